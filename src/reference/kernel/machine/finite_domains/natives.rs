//! What the library's natives may state. Each owes one fact, but for `'$fd_linearising'`.

use rug::Rational;

use super::linear;
use crate::proof::{FactId, Interval};
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, Graph, Label};
use crate::reference::kernel::machine::Cases;
use crate::reference::kernel::machine::calls::Call;
use crate::reference::kernel::machine::library::unaliased;
use crate::reference::kernel::machine::search::choice_at;
use crate::reference::kernel::report::{Callee, Checked};
use crate::reference::kernel::statement::{Statement, cited_set};
use crate::reference::meaning::trees::REAL;
use crate::syntax::{Atom, Relation};

#[derive(Clone, Copy, PartialEq)]
pub enum Native {
    /// Means the relation that is its argument.
    Post,
    /// Lets linear consequences of the facts be stated, from then on.
    Linearising,
    /// Gives the elements of a list in some order.
    Together,
    /// Gives the integers of a cited sub-domain, as ranges.
    Pieces,
    /// Gives some cited relations, as terms.
    Pending,
    /// `glb/2`, whose failure gives a variable the lower bound 0.
    LowerBound,
    /// `lub/2` and `int_size/2`. The library only asks for them in conditions whose two
    /// branches mean the same, or before it raises an error.
    Measure,
}

impl Native {
    pub fn find(name: Atom, arity: usize) -> Option<Native> {
        Some(match (unaliased(name), arity) {
            ("with_holes" | "fd_apart", 1) => Native::Post,
            ("fd_linearising", 0) => Native::Linearising,
            ("fd_together", 2) => Native::Together,
            ("pieces", 2) => Native::Pieces,
            ("pending", 1 | 2) => Native::Pending,
            ("glb", 2) => Native::LowerBound,
            ("lub" | "int_size", 2) => Native::Measure,
            _ => return None,
        })
    }
}

impl Checker {
    /// Takes a call of a native, and gives the register of its duty.
    pub(in crate::reference::kernel::machine) fn call_native(
        &mut self,
        native: Native,
        call: &Call,
    ) -> Option<usize> {
        let subject = *call.arguments.first().filter(|_| native != Native::Linearising)?;
        let is_variable = self.graph.class_label(subject).is_none();
        let is_free = is_variable && !self.search.pending.bears_on(&self.graph, subject);
        self.search.branch.failure = match native {
            Native::Measure => Failure::Allowed,
            Native::LowerBound | Native::Pieces if is_free => Failure::Allowed,
            Native::Pieces if !is_variable => Failure::Allowed,
            Native::LowerBound | Native::Pieces if is_variable => Failure::Doubtful(call.callee()),
            _ => Failure::Unexplained,
        };
        Some(self.search.duty())
    }

    /// Whether a call of a native gives this fact. `None` for any other call, and for a reading
    /// that cites nothing, as in the proofs of the first release.
    pub(in crate::reference::kernel::machine) fn judge_native_result(
        &mut self,
        call: FactId,
        premises: &[FactId],
        stated: &Statement,
    ) -> Checked<Option<bool>> {
        let choice = choice_at(self.facts.claims(), self.facts.position(call)?)?;
        let &Cases::Opaque { ref arguments, duty, native: Some(native), .. } = &choice.cases else {
            return Ok(None);
        };
        let cited = self.facts.premises(premises)?;
        let graph = &self.graph;
        let result = match (stated, arguments.last()) {
            (&Statement::Equal(x, list), Some(&last)) if graph.same(x, last) => {
                graph.elements(list)
            }
            _ => None,
        };
        let is_right = match native {
            // Two readings of one sub-domain might contradict each other.
            _ if duty.is_some_and(|register| self.search.registers[register] != 0) => false,
            Native::Post => is_relation(graph, arguments[0], stated),
            Native::Linearising => linear::follows(graph, &cited, stated),
            Native::Together => {
                result.zip(graph.elements(arguments[0])).is_some_and(|it| is_permutation(graph, it))
            }
            Native::Pieces | Native::Pending if cited.is_empty() && result != Some(Vec::new()) => {
                return Ok(None);
            }
            Native::Pieces => result.is_some_and(|it| are_pieces(graph, &it, &cited, arguments[0])),
            Native::Pending => result.is_some_and(|terms| {
                terms.len() == cited.len()
                    && terms.iter().zip(&cited).all(|(&term, it)| is_relation(graph, term, it))
            }),
            Native::LowerBound | Native::Measure => {
                drop(cited);
                self.judge_sub_domain_result(call, premises, stated)? == Some(true)
            }
        };
        if let Some(register) = duty {
            self.search.discharge(register);
        }
        Ok(Some(is_right))
    }
}

/// What it means if the branch ends at the last goal.
#[derive(Clone, Copy, Default)]
pub enum Failure {
    #[default]
    Unexplained,
    Allowed,
    /// Another solver might have known a bound, in this call of the program.
    Doubtful(Callee),
}

/// Whether a fact is the relation that a term spells.
fn is_relation(graph: &Graph, term: Cell, fact: &Statement) -> bool {
    let (Some(Label::Compound(name, parts)), Statement::Relation(relation, cells)) =
        (graph.class_label(term), fact)
    else {
        return false;
    };
    Relation::find(*name, parts.len()) == Some(*relation)
        && cells.iter().zip(parts).all(|(&x, &y)| graph.same(x, y))
}

fn is_permutation(graph: &Graph, lists: (Vec<Cell>, Vec<Cell>)) -> bool {
    let [one, other] = <[_; 2]>::from(lists).map(|list| {
        let mut roots: Vec<Cell> = list.into_iter().map(|it| graph.root(it)).collect();
        roots.sort_unstable();
        roots
    });
    one == other
}

/// Whether the ranges are `Least-Greatest` for each piece of the sub-domain cited for `x`.
fn are_pieces(graph: &Graph, ranges: &[Cell], cited: &[&Statement], x: Cell) -> bool {
    let is_end = |cell: Cell, end: Option<Rational>| match (graph.class_label(cell), end) {
        (Some(Label::Number(value)), Some(end)) => **value == end,
        (Some(Label::Atom(name)), None) => name.name() == "none",
        _ => false,
    };
    let is_piece = |(&range, piece): (&Cell, &Interval)| {
        let least = Rational::from_f32(piece.low)
            .map(|it| if piece.low_open { it.floor() + 1u8 } else { it.ceil() });
        let greatest = Rational::from_f32(piece.high)
            .map(|it| if piece.high_open { it.ceil() - 1u8 } else { it.floor() });
        matches!(graph.class_label(range), Some(Label::Compound(Atom::MINUS, ends))
            if ends.len() == 2 && is_end(ends[0], least) && is_end(ends[1], greatest))
    };
    let set = cited_set(graph, cited, x);
    let pieces = set.reals.intervals();
    set.kinds == REAL && ranges.len() == pieces.len() && ranges.iter().zip(&pieces).all(is_piece)
}
