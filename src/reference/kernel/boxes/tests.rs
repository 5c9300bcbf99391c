//! Genuine refutations of boxes are accepted, and forged ones refused for the stated reason.

use super::BoxRefusal::*;
use super::BoxStep::*;
use super::*;
use crate::syntax::Relation::{Cc, Ge, Gt, Int, Le, Lt, Oc, Oo, Times};

/// The places 0 and 1 are unknowns, and the places 2, 3 and 4 hold 0, 1 and 2.
fn system(constraints: &[(Relation, &[usize])]) -> BoxSystem {
    let constraints = constraints.iter().map(|(it, places)| (*it, places.to_vec())).collect();
    let spans = [Span::ALL, Span::ALL].into_iter().chain([0, 1, 2].map(Span::point));
    BoxSystem::new(constraints, spans.collect())
}

fn farkas(multipliers: &[i32]) -> BoxStep {
    Farkas { multipliers: multipliers.iter().map(|&it| it.into()).collect() }
}

fn narrow(constraint: usize, kept: Span) -> BoxStep {
    Narrow { constraint, position: 0, kept }
}

#[test]
fn multipliers_must_give_a_contradiction() {
    let strict = system(&[(Gt, &[0, 1]), (Ge, &[1, 0])]);
    assert_eq!(strict.refute(&[farkas(&[1, 1])]), Ok(()));
    for forged in [[1, 2], [1, 0], [0, 0], [-1, -1]] {
        assert_eq!(strict.refute(&[farkas(&forged)]), Err(NotRefuted), "{forged:?}");
    }
    let loose = system(&[(Ge, &[0, 1]), (Ge, &[1, 0]), (Gt, &[0, 2])]);
    assert_eq!(loose.refute(&[farkas(&[1, 1, 0])]), Err(NotRefuted));
    let alike = system(&[(Gt, &[0, 1]), (Ge, &[0, 1])]);
    assert_eq!(alike.refute(&[farkas(&[1, -1])]), Err(NotRefuted));
}

#[test]
fn only_integers_are_rounded() {
    let steps = [narrow(0, Span::open(0, 1)), Round { place: 0 }, Empty];
    assert_eq!(system(&[(Oo, &[0, 2, 3]), (Int, &[0])]).refute(&steps), Ok(()));
    assert_eq!(system(&[(Oo, &[0, 2, 3]), (Int, &[1])]).refute(&steps), Err(NotAnInteger));
    let half = system(&[(Oo, &[0, 2, 3]), (Times, &[3, 0, 4])]);
    assert_eq!(half.refute(&steps), Err(NotAnInteger));

    let rounded = [farkas(&[1, 1])];
    assert_eq!(system(&[(Oo, &[0, 2, 3]), (Int, &[0])]).refute(&rounded), Ok(()));
    assert_eq!(system(&[(Oo, &[0, 2, 3])]).refute(&rounded), Err(NotRefuted));
    assert_eq!(system(&[(Oc, &[0, 2, 3]), (Int, &[0])]).refute(&rounded), Err(NotRefuted));
    assert_eq!(system(&[(Cc, &[0, 3, 3]), (Int, &[0])]).refute(&rounded), Err(NotRefuted));
}

#[test]
fn a_narrowing_keeps_every_solution() {
    let closed = system(&[(Cc, &[0, 2, 3]), (Ge, &[0, 3])]);
    let ending = |kept| [narrow(0, kept), Unsolvable { constraint: 1 }];
    assert_eq!(closed.refute(&ending(Span::open(0, 1))), Err(LostSolution));
    assert_eq!(closed.refute(&ending(Span::EMPTY)), Err(LostSolution));
    assert_eq!(closed.refute(&ending(Span::closed(0, 1))), Err(NotRefuted));
    assert_eq!(closed.refute(&[narrow(2, Span::ALL)]), Err(Missing));
    assert_eq!(closed.refute(&[Empty]), Err(NotRefuted));
}

#[test]
fn every_side_of_a_split_is_refuted() {
    let split = Split { place: 0, point: Real::ZERO };
    let [first, second] = [0, 1].map(|constraint| Unsolvable { constraint });
    let steps = [split, first.clone(), second, first];
    let absurd = system(&[(Gt, &[0, 2]), (Lt, &[0, 2])]);
    assert_eq!(absurd.refute(&steps), Ok(()));
    assert_eq!(absurd.refute(&steps[..3]), Err(Unfinished));
    assert_eq!(absurd.refute(&[]), Err(Unfinished));
    assert_eq!(system(&[(Ge, &[0, 2]), (Le, &[0, 2])]).refute(&steps), Err(NotRefuted));
}

#[test]
fn seeded_faults_are_caught() {
    crate::seeded::assert_caught(&[
        ("strict sum of loose rows", multipliers_must_give_a_contradiction),
        ("loose row rounded as strict", only_integers_are_rounded),
        ("any place rounded", only_integers_are_rounded),
        ("factor of an integer taken for one", only_integers_are_rounded),
        ("narrowing of a box believed", a_narrowing_keeps_every_solution),
        ("last side of a split forgotten", every_side_of_a_split_is_refuted),
    ]);
}
