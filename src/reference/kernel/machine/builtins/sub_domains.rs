//! The built-ins that split a sub-domain, or read one.

use std::sync::LazyLock;

use rug::Rational;

use crate::proof::FactId;
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, Graph, Label};
use crate::reference::kernel::machine::Cases;
use crate::reference::kernel::machine::search::choice_at;
use crate::reference::kernel::report::Checked;
use crate::reference::kernel::statement::{Statement, cited_set};
use crate::reference::meaning::trees::REAL;
use crate::syntax::{Atom, Relation};

/// A built-in that means a constraint. The order in which it then splits is only a strategy.
#[derive(Clone, Copy, PartialEq)]
pub enum Split {
    Enum,
    Integers,
    Booleans,
    Reals,
}

/// A built-in that reads a sub-domain.
#[derive(Clone, Copy)]
enum BoundQuery {
    Glb,
    Lub,
    Bounds,
    IntSize,
}

impl Split {
    pub fn find(name: Atom, arity: usize) -> Option<Split> {
        static NAMES: LazyLock<[Atom; 4]> =
            LazyLock::new(|| ["enum", "intsplit", "boolsplit", "realsplit"].map(Atom::new));
        let rank = NAMES.iter().position(|&known| known == name)?;
        let split = [Split::Enum, Split::Integers, Split::Booleans, Split::Reals][rank];
        (arity == 1 || (arity == 2 && split != Split::Enum)).then_some(split)
    }

    /// Whether it allows this constant as a value.
    pub fn allows(self, label: &Label) -> bool {
        let Label::Number(value) = label else { return false };
        match self {
            Split::Enum | Split::Integers => value.is_integer(),
            Split::Booleans => **value == 0 || **value == 1,
            Split::Reals => true,
        }
    }

    /// Whether a term is one that a call on `argument` splits.
    pub fn divides(self, graph: &Graph, argument: Cell, term: Cell) -> bool {
        match self {
            Split::Enum => graph.same(argument, term),
            _ => after(graph, argument, term).is_some(),
        }
    }

    /// Whether every term that a call on `argument` splits has a value that it allows.
    pub fn is_done(self, graph: &Graph, argument: Cell) -> bool {
        let is_allowed = |&cell: &Cell| graph.class_label(cell).is_some_and(|it| self.allows(it));
        match self {
            Split::Enum => is_allowed(&argument),
            _ => graph.elements(argument).is_some_and(|all| all.iter().all(is_allowed)),
        }
    }

    /// The term of which a claim says what this built-in says of each element.
    fn subject(self, graph: &Graph, claim: &Statement) -> Option<Cell> {
        let is = |cell: Cell, value: i32| graph.value(cell).is_some_and(|it| *it == value);
        let Statement::Relation(relation, cells) = claim else { return None };
        match (relation, &cells[..]) {
            (Relation::Real, &[x]) => Some(x),
            (Relation::Int, &[x]) if self != Split::Reals => Some(x),
            (Relation::Cc, &[x, low, high]) if self == Split::Booleans => {
                (is(low, 0) && is(high, 1)).then_some(x)
            }
            _ => None,
        }
    }
}

impl BoundQuery {
    fn find(name: Atom, arity: usize) -> Option<BoundQuery> {
        const NAMES: [(&str, usize); 4] = [("glb", 2), ("lub", 2), ("bounds", 3), ("int_size", 2)];
        // The solver's library calls them with a `$` in front.
        let name = name.name().strip_prefix('$').unwrap_or(name.name());
        let rank = NAMES.iter().position(|&known| known == (name, arity))?;
        Some([BoundQuery::Glb, BoundQuery::Lub, BoundQuery::Bounds, BoundQuery::IntSize][rank])
    }

    /// The values of the arguments after the first, where they exist.
    fn results(self, graph: &Graph, premises: &[&Statement], x: Cell) -> [Option<Rational>; 2] {
        let (low, high, count) = if let Some(value) = graph.value(x) {
            (Some(value.clone()), Some(value.clone()), Some(u8::from(value.is_integer()).into()))
        } else {
            let set = cited_set(graph, premises, x);
            let Some((low, high)) = set.reals.bounds().filter(|_| set.kinds == REAL) else {
                return [None, None];
            };
            (Rational::from_f64(low), Rational::from_f64(high), set.reals.count_integers())
        };
        match self {
            BoundQuery::Glb => [low, None],
            BoundQuery::Lub => [high, None],
            BoundQuery::Bounds => [low, high],
            BoundQuery::IntSize => [count, None],
        }
    }
}

/// The tail after `x` in a list.
fn after(graph: &Graph, mut list: Cell, x: Cell) -> Option<Cell> {
    // A spine with more cells than the graph has is a cycle.
    for _ in graph.cells() {
        let (head, tail) = graph.label(list)?.cons()?;
        if graph.same(head, x) {
            return Some(tail);
        }
        list = tail;
    }
    None
}

/// Whether the premises leave an integer `x` no other value. Above 2²⁴ a sub-domain cannot say so,
/// and the exact points of the bisections are needed.
fn is_last_integer(graph: &Graph, premises: &[&Statement], x: Cell, value: &Rational) -> bool {
    let says = |wanted: Relation, holds: &dyn Fn(&[Cell]) -> bool| {
        premises.iter().any(|claim| {
            matches!(claim, Statement::Relation(relation, cells)
                if *relation == wanted && graph.same(cells[0], x) && holds(&cells[1..]))
        })
    };
    let (before, after) = (value.clone() - 1u8, value.clone() + 1u8);
    let reals = cited_set(graph, premises, x).reals;
    let (low, high) = reals.bounds().unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
    let none_below = (before <= low && !reals.contains(&before))
        || says(Relation::Gt, &|point| graph.value(point[0]).is_some_and(|it| *it >= before));
    let none_above = (after >= high && !reals.contains(&after))
        || says(Relation::Le, &|point| graph.value(point[0]).is_some_and(|it| *it < after));
    value.is_integer() && says(Relation::Int, &|_| true) && none_below && none_above
}

impl Checker {
    /// Whether a call that splits or reads a sub-domain gives this fact. `None` for any other call.
    pub(in crate::reference::kernel::machine) fn judge_sub_domain_result(
        &mut self,
        call: FactId,
        premises: &[FactId],
        claim: &Statement,
    ) -> Checked<Option<bool>> {
        let choice = choice_at(self.facts.claims(), self.facts.position(call)?)?;
        let Cases::Opaque { name, arguments, .. } = &choice.cases else { return Ok(None) };
        let premises = self.facts.premises(premises)?;
        let graph = &self.graph;
        // No checked built-in has cases, so a call with one open is of a dynamic predicate, and is
        // already trusted.
        let is_built_in = self.search.registers[choice.register] == 0;
        let split = Split::find(*name, arguments.len()).filter(|_| is_built_in);
        let reading = BoundQuery::find(*name, arguments.len()).filter(|_| is_built_in);
        let is_right = if let (Some(_), &Statement::Equal(x, value)) = (split, claim) {
            graph.value(value).is_some_and(|value| is_last_integer(graph, &premises, x, value))
        } else if let Some(split) = split {
            split.subject(graph, claim).is_some_and(|x| {
                if split == Split::Enum {
                    return graph.same(x, arguments[0]);
                }
                // Elements mostly come in order, so the search starts after the last one.
                let resumed = self.search.cursor.filter(|(owner, _)| *owner == call);
                let tail = (resumed.and_then(|(_, tail)| after(graph, tail, x)))
                    .or_else(|| after(graph, arguments[0], x));
                self.search.cursor = tail.map(|tail| (call, tail));
                tail.is_some()
            })
        } else if let Some(reading) = reading {
            let results = reading.results(graph, &premises, arguments[0]);
            let gives = |output: Cell, number: Cell| {
                let Some(Label::Number(value)) = graph.label(number) else { return false };
                (arguments[1..].iter().zip(&results))
                    .any(|(&it, result)| graph.same(it, output) && result.as_ref() == Some(value))
            };
            matches!(*claim, Statement::Equal(x, y) if gives(x, y) || gives(y, x))
        } else {
            return Ok(None);
        };
        Ok(Some(is_right))
    }
}
