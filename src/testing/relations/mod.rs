//! The engine's relations against the reference, MPFR and public test vectors.

mod boxes;
mod construction;
mod forms;
mod hard;
mod itf1788;
mod linear;
mod narrowing;
mod posting;
mod sub_domains;
mod sweep;
mod trees;

use super::queries::Trouble;
use crate::syntax::{Intervals, Relation};
use crate::testing::property::{Dice, Property};

/// The variables that stand for a relation's arguments in a query.
const NAMES: [&str; 4] = ["W", "X", "Y", "Z"];

/// Whether a case that passed had a solution.
type Verdict = Result<bool, Trouble>;

fn is_numeric(relation: Relation) -> bool {
    !relation.is_on_trees() && !relation.is_linear()
}

fn call(relation: Relation) -> String {
    format!("{}({})", relation.name(), NAMES[..relation.arity()].join(","))
}

/// Runs a property on each relation with a seed of its own. Some case of each must have a solution.
fn for_each_relation(
    cases: impl Fn(Relation) -> usize,
    property: impl Fn(Relation, &mut Dice) -> Verdict + Copy + 'static,
) {
    for relation in Relation::ALL.into_iter().filter(|&relation| cases(relation) > 0) {
        let solved = Property::cases(cases(relation)).seed(relation as u64).roll(move |random| {
            property(relation, random).unwrap_or_else(|fault| panic!("{relation}: {fault}"))
        });
        let is_tried = solved.contains(&true) || relation == Relation::Ntree;
        assert!(is_tried, "{relation}: no case had a solution");
    }
}

fn every_relation_is_sound_and_tight(intervals: Intervals, numeric_cases: usize) {
    let cases = |relation: Relation| match relation.arity() {
        _ if is_numeric(relation) => numeric_cases,
        arity => 10 * arity * arity.min(3),
    };
    for_each_relation(cases, move |relation, random| match relation {
        _ if relation.is_on_trees() => trees::is_sound_and_tight(relation, intervals, random),
        _ if relation.is_linear() => linear::is_sound_and_tight(relation, intervals, random),
        _ => narrowing::is_sound_and_tight(relation, intervals, random),
    });
}

#[test]
fn every_relation_is_sound_and_tight_on_intervals() {
    every_relation_is_sound_and_tight(Intervals::Simple, 1000);
}

#[test]
fn every_relation_is_sound_and_tight_on_unions() {
    every_relation_is_sound_and_tight(Intervals::Union, 60);
}
