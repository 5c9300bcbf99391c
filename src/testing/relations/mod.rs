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

use quickcheck::Gen;

use super::queries::{Trouble, one_in, pick, scaled};
use crate::syntax::{Intervals, Relation};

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

/// Runs a property on each relation with a seed of its own, and reports every relation's first
/// fault. Some case of each must have a solution.
fn for_each_relation(
    cases: impl Fn(Relation) -> usize,
    mut property: impl FnMut(Relation, &mut Gen) -> Verdict,
) {
    let mut faults = Vec::new();
    for relation in Relation::ALL.into_iter().filter(|&relation| cases(relation) > 0) {
        let mut random = Gen::from_size_and_seed(100, relation as u64);
        let solved =
            (0..scaled(cases(relation))).map(|_| property(relation, &mut random).map(usize::from));
        match solved.sum::<Result<usize, Trouble>>() {
            Ok(0) if relation != Relation::Ntree => {
                faults.push(format!("{relation}: no case had a solution"));
            }
            Ok(_) => {}
            Err(fault) => faults.push(format!("{relation}: {fault}")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn every_relation_is_sound_and_tight(intervals: Intervals, numeric_cases: usize) {
    let cases = |relation: Relation| match relation.arity() {
        _ if is_numeric(relation) => numeric_cases,
        arity => 10 * arity * arity.min(3),
    };
    for_each_relation(cases, |relation, random| match relation {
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
