//! The constraints on reals that are left at the end of a branch.

mod narrowing;
mod part;
mod roots;
mod simplex;

use std::collections::BTreeMap;
use std::time::Instant;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::connected::connected;
use super::store::{Id, Store};
use crate::reference::kernel::boxes::Constraint;
use crate::reference::kernel::farkas::Row;
use crate::reference::kernel::linearisation;
use crate::reference::meaning::numeric::{Span, is_function};
use crate::syntax::Relation::{self, *};
use part::Part;

/// A span whose ends agree to this many bits is taken to enclose one irrational number.
const TIGHT: i32 = 46;

pub enum Solvability {
    /// There is a solution in this box, whose spans are points or enclosures.
    Yes(Vec<Span>),
    /// The kernel has accepted a refutation.
    No,
    /// Every solution is in this box.
    Unknown(Vec<Span>),
}

/// How many more boxes may be examined, and until when.
pub struct Allowance {
    pub boxes: u32,
    /// The most that one part of a system may take of them.
    pub share: u32,
    pub deadline: Option<Instant>,
    /// Whether some part was given up for want of a greater share.
    pub fell_short: bool,
}

impl Allowance {
    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

pub struct System {
    constraints: Vec<Constraint>,
    spans: Vec<Span>,
    unknowns: FxHashMap<Id, usize>,
}

impl System {
    pub fn of(store: &Store) -> System {
        let (mut spans, mut unknowns, mut values) =
            (Vec::new(), FxHashMap::default(), BTreeMap::new());
        let mut place = |&id: &Id| {
            let value = store.value(id);
            let add = || {
                spans.push(value.cloned().map_or(Span::ALL, Span::point));
                spans.len() - 1
            };
            match value {
                Some(value) => *values.entry(value).or_insert_with(add),
                None => *unknowns.entry(store.root(id)).or_insert_with(add),
            }
        };
        let waiting = store.constraints.iter().filter(|it| !it.holds && !it.relation.is_on_trees());
        let constraints = waiting
            .map(|it| (it.relation.interval_twin(), it.arguments.iter().map(&mut place).collect()))
            .collect();
        let mut system = System { constraints, spans, unknowns };
        while system.merge_equal_results() {}
        // Such as `X = 1 .*. X`, which is what remains of an equation that was used.
        let is_void = |(relation, places): &Constraint| {
            let rows = linearisation::exact(*relation, places, &system.spans);
            rows.is_some_and(|rows| rows.iter().all(Row::always_holds))
        };
        system.constraints.retain(|constraint| !is_void(constraint));
        system
    }

    /// One function of the same inputs has one result. Says whether two places became one.
    fn merge_equal_results(&mut self) -> bool {
        let mut merged = FxHashMap::<usize, usize>::default();
        let find = |merged: &FxHashMap<usize, usize>, at: usize| {
            std::iter::successors(Some(at), |at| merged.get(at).copied()).last().unwrap_or(at)
        };
        let (mut results, mut kept) = (FxHashMap::default(), IndexSet::new());
        for (relation, places) in std::mem::take(&mut self.constraints) {
            let places = places.into_iter().map(|at| find(&merged, at)).collect();
            let (relation, places) = canonical(relation, places);
            if is_function(relation) {
                let first = *results.entry((relation, places[1..].to_vec())).or_insert(places[0]);
                let pair = [places[0], find(&merged, first)];
                let unknown = pair.iter().position(|&at| self.spans[at].as_point().is_none());
                if let Some(side) = unknown.filter(|_| pair[0] != pair[1]) {
                    merged.insert(pair[side], pair[1 - side]);
                }
            }
            kept.insert((relation, places));
        }
        self.constraints = kept.into_iter().collect();
        let places = self.constraints.iter_mut().flat_map(|(_, places)| places);
        places.chain(self.unknowns.values_mut()).for_each(|at| *at = find(&merged, *at));
        !merged.is_empty()
    }

    pub fn size(&self) -> usize {
        self.constraints.len()
    }

    /// What a box gives to an unknown real, unless nothing constrains it.
    pub fn span(&self, spans: &[Span], id: Id) -> Option<Span> {
        self.unknowns.get(&id).map(|&index| spans[index].clone())
    }

    /// The parts that share no unknown, the smallest first, each with its places in the whole.
    fn parts(&self) -> Vec<(Part, IndexSet<usize>)> {
        let unknowns = |(_, places): &Constraint| {
            places.iter().copied().filter(|&at| self.spans[at].as_point().is_none()).collect()
        };
        let mut groups = connected(self.constraints.clone(), unknowns);
        groups.sort_by_key(Vec::len);
        let part = |mut constraints: Vec<Constraint>| {
            let mut own = IndexSet::new();
            let places = constraints.iter_mut().flat_map(|(_, places)| places);
            places.for_each(|at| *at = own.insert_full(*at).0);
            let spans = own.iter().map(|&at| self.spans[at].clone()).collect();
            (Part::new(constraints, spans), own)
        };
        groups.into_iter().map(part).collect()
    }

    /// Whether it is seen to have no solution without any case split.
    pub fn is_refuted(&self) -> bool {
        let parts = self.parts();
        have_crossed_bounds(&parts) || parts.iter().any(|(part, _)| part.is_refuted())
    }

    pub fn solve(&self, allowance: &mut Allowance) -> Solvability {
        let parts = self.parts();
        if have_crossed_bounds(&parts) {
            return Solvability::No;
        }
        let simplest = self.spans.iter().map(|span| Span::point(span.simplest()));
        let mut solution: Vec<Span> = simplest.collect();
        let (mut hull, mut is_solved) = (self.spans.clone(), true);
        for (part, places) in parts {
            let (spans, whole) = match part.solve(allowance) {
                Solvability::No => return Solvability::No,
                Solvability::Yes(spans) => (spans, &mut solution),
                Solvability::Unknown(spans) => {
                    is_solved = false;
                    (spans, &mut hull)
                }
            };
            places.into_iter().zip(spans).for_each(|(at, span)| whole[at] = span);
        }
        if is_solved { Solvability::Yes(solution) } else { Solvability::Unknown(hull) }
    }
}

/// A test that is quick and often succeeds, so that every part has it before any is searched.
fn have_crossed_bounds(parts: &[(Part, IndexSet<usize>)]) -> bool {
    parts.iter().any(|(part, _)| part.has_crossed_bounds())
}

fn canonical(relation: Relation, mut places: Vec<usize>) -> Constraint {
    if matches!(relation, Plus | Times | Min | Max | Gcd | Lcm) {
        places[1..].sort_unstable();
    }
    match (relation, &places[..]) {
        (Times, &[a, b, c]) if b == c => (Square, vec![a, b]),
        _ => (relation, places),
    }
}
