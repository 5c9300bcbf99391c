//! Built-ins that no clause defines. The kernel works out the result of a call when it is taken,
//! and the steps that follow must state just that. A call that it cannot work out is reported.

mod arithmetic;
mod bags;
mod inspection;
mod meta_call;
mod ordering;
mod sub_domains;
mod terms;

use std::ops::Range;

pub use bags::Bag;
pub use meta_call::MetaCall;
use rustc_hash::{FxHashMap, FxHashSet};
pub use sub_domains::Split;
pub use terms::Terms;

use super::Cases;
use super::calls::Call;
use super::library::unaliased;
use super::pending::Pending;
use super::search::choice_at;
use crate::proof::{Fact, FactId};
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, Cells, Graph};
use crate::reference::kernel::report::{Callee, Checked, Reason, require};
use crate::reference::kernel::statement::Statement;
use crate::syntax::{Atom, Mode, Relation};

pub enum Effect {
    Fails,
    /// Each argument here is unified with its result. With none, the call just succeeds.
    Unifies(Vec<(Cell, Cell)>),
}

impl Effect {
    fn of_test(holds: bool) -> Effect {
        if holds { Effect::Unifies(Vec::new()) } else { Effect::Fails }
    }

    fn giving(argument: Cell, result: Cell) -> Effect {
        Effect::Unifies(vec![(argument, result)])
    }
}

#[derive(Clone, Copy)]
pub enum Undecided {
    /// It looks at a variable that is under constraints.
    Pending,
    /// It raises an error, is too large, or has a result that differs from one Prolog to another.
    Other,
}

type Decided<T = Effect> = Result<T, Undecided>;

#[derive(Clone, Copy)]
pub enum Meaning {
    Function(Function),
    Bag(bags::Operation),
}

/// The table of the built-ins that are checked.
pub fn find(name: Atom, arity: usize) -> Option<Meaning> {
    let families = [arithmetic::find, inspection::find, ordering::find];
    let function = |name| families.iter().find_map(|find| find(name, arity));
    let function = function(name.name()).or_else(|| function(unaliased(name)));
    function.map(Meaning::Function).or_else(|| bags::find(name.name(), arity).map(Meaning::Bag))
}

type Function = fn(&mut Terms, &[Cell], Mode) -> Decided;

/// What the steps have still to say of the last call.
pub struct Expected {
    pub call: FactId,
    pub callee: Callee,
    pub effect: Effect,
    /// The kernel's own cells. The solver has new nodes for the variables among them.
    pub new: Range<Cell>,
    /// The variables that no goal of a meta-call holds. Each may be given any value, once.
    pub unused: Cells,
    /// Whether another result may be due to rounding, and is then reported and not refused.
    pub is_approximate: bool,
}

impl Expected {
    pub fn new(call: FactId, callee: Callee, effect: Effect, graph: &Graph) -> Expected {
        let new = graph.next_cell()..graph.next_cell();
        Expected { call, callee, effect, new, unused: Cells::new(), is_approximate: false }
    }

    /// Strikes off the result that `argument = value` states, if it is one.
    fn strike(&mut self, terms: &Terms, argument: Cell, value: Cell) -> bool {
        let Effect::Unifies(results) = &mut self.effect else { return false };
        let is_stated = |&(it, result): &(Cell, Cell)| {
            terms.graph.same(it, argument) && is_variant(terms, &self.new, result, value)
        };
        results.iter().position(is_stated).map(|at| results.swap_remove(at)).is_some()
            || (self.unused.contains(&argument) && terms.graph.is_alone(argument))
    }
}

/// Whether `given` is `own` with a new node, of which nothing is known, for each new variable.
fn is_variant(terms: &Terms, new: &Range<Cell>, own: Cell, given: Cell) -> bool {
    let graph = &*terms.graph;
    let (mut renaming, mut taken) = (FxHashMap::default(), FxHashSet::default());
    let mut seen = FxHashSet::default();
    let mut pairs = vec![(own, given)];
    while let Some((own, given)) = pairs.pop() {
        let (own, given) = (graph.root(own), graph.root(given));
        if own == given || !seen.insert((own, given)) {
            continue;
        }
        seed!("two new variables taken for one", taken.clear());
        let fits = match (graph.class_label(own), graph.class_label(given)) {
            (Some(a), Some(b)) => a.align(b).is_some_and(|(xs, ys)| {
                pairs.extend(xs.iter().copied().zip(ys.iter().copied()));
                true
            }),
            (None, None) => {
                new.contains(&own)
                    && given >= new.end
                    && graph.is_alone(given)
                    && !terms.pending.bears_on(graph, given)
                    && renaming.insert(own, given).is_none()
                    && taken.insert(given)
            }
            _ => false,
        };
        if !fits {
            return false;
        }
    }
    true
}

impl Checker {
    /// Works out what the call that will be the fact `id` does.
    pub(super) fn expect(&mut self, id: FactId, call: &Call, meaning: Meaning) {
        let callee = call.callee();
        let first = self.graph.next_cell();
        let mut is_approximate = false;
        let effect = match meaning {
            _ if !self.search.rely_on_order() => Err(Undecided::Other),
            Meaning::Bag(operation) => self.use_bag(operation, call),
            Meaning::Function(function) => {
                let none = Pending::default();
                let pending =
                    if call.is_in_finite_domains() { &none } else { &self.search.pending };
                let mut terms = Terms::new(&mut self.graph, pending);
                function(&mut terms, &call.arguments, call.mode)
                    .inspect(|_| is_approximate = terms.is_approximate)
            }
        };
        match effect {
            Ok(effect) => {
                let expected = Expected::new(id, callee, effect, &self.graph);
                let new = first..expected.new.end;
                self.search.expected = Some(Expected { new, is_approximate, ..expected });
            }
            Err(why) => self.search.distrust(callee, why),
        }
    }

    pub(in crate::reference::kernel) fn assume(
        &mut self,
        call: FactId,
        premises: &[FactId],
        fact: &Fact,
    ) -> Checked<Statement> {
        let position = self.facts.position(call)?;
        let callee = choice_at(self.facts.claims(), position)?.built_in();
        let callee = callee.ok_or(Reason::MissingPremise("a call of a built-in"))?;
        self.facts.premises(premises)?;
        let stated = Statement::read(&mut self.graph, fact)?;
        let is_right = if self.search.expected.as_ref().is_some_and(|it| it.call == call) {
            self.is_expected(&stated)
        } else if let Some(is_right) = self.judge_native_result(call, premises, &stated)? {
            is_right
        } else if let Some(is_right) = self.judge_sub_domain_result(call, premises, &stated)? {
            is_right
        } else {
            self.restate_or_trust(position, &stated)?;
            true
        };
        require(is_right, Reason::WrongResult(callee.0, callee.1))?;
        Ok(stated)
    }

    fn is_expected(&mut self, stated: &Statement) -> bool {
        self.require_solved_equations();
        let Some(mut expected) = self.search.expected.take() else { return false };
        let terms = Terms::new(&mut self.graph, &self.search.pending);
        if matches!(*stated, Statement::Equal(x, y) if expected.strike(&terms, x, y)) {
            self.search.expected = Some(expected);
            return true;
        }
        self.search.distrust(expected.callee, Undecided::Other);
        expected.is_approximate
    }

    /// A relation that is called by name gives that relation. Any other fact is taken on trust.
    fn restate_or_trust(&mut self, position: usize, stated: &Statement) -> Checked {
        let choice = choice_at(self.facts.claims(), position)?;
        match (&choice.cases, stated) {
            (
                Cases::Opaque { name, arguments, duty: Some(register), .. },
                Statement::Relation(relation, cells),
            ) if Relation::find(*name, arguments.len()) == Some(*relation)
                && cells.iter().zip(arguments).all(|(&x, &y)| self.graph.same(x, y)) =>
            {
                self.search.discharge(*register);
            }
            _ => self.search.trust(choice),
        }
        Ok(())
    }
}
