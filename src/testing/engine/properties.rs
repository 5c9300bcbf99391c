//! What holds for every query: tested on random conjunctions that mix all the theories.

use super::conjuncts::{Theme, conjunct};
use crate::syntax::Intervals::{self, Simple, Union};
use crate::testing::property::{Dice, Property};
use crate::testing::queries::{Trouble, answer, ensure, expect, meaning, solution};

type Law = fn(&[String], Intervals, &mut Dice) -> Result<(), Trouble>;

/// Most random conjunctions fail early, so a conjunct that fails is drawn again, unless it is last.
fn conjunction(random: &mut Dice, theme: Theme, intervals: Intervals) -> Vec<String> {
    let mut goals = Vec::new();
    for _ in 0..random.below(7) {
        goals.push(conjunct(random, theme));
        if matches!(answer(&goals.join(", "), intervals), Ok(None) | Err(Trouble::Limit(_))) {
            goals.pop();
        }
    }
    goals.push(conjunct(random, theme));
    goals
}

/// Runs a law on seeded conjunctions, in both interval modes.
fn for_conjunctions(seed: u64, law: Law) {
    let limits = Property::cases(600).seed(seed).roll(move |random| {
        let intervals = random.pick(&[Simple, Simple, Simple, Union, Union]);
        let theme = random.pick(&Theme::ALL);
        let goals = conjunction(random, theme, intervals);
        match law(&goals, intervals, random) {
            Err(Trouble::Fault(fault)) => panic!("{} ({intervals:?}): {fault}", goals.join(", ")),
            outcome => usize::from(outcome.is_err()),
        }
    });
    assert!(limits.iter().sum::<usize>() < limits.len() / 20, "too many met a limit");
}

#[test]
fn the_order_of_conjuncts_does_not_change_an_answer() {
    for_conjunctions(1, |goals, intervals, random| {
        let expected = answer(&goals.join(", "), intervals)?;
        let reversed: Vec<_> = goals.iter().rev().cloned().collect();
        expect(&reversed.join(", "), intervals, expected.as_deref())?;
        expect(&random.shuffled(goals).join(", "), intervals, expected.as_deref())
    });
}

#[test]
fn an_answer_read_back_is_the_same_answer() {
    for_conjunctions(2, |goals, intervals, _| match answer(&goals.join(", "), intervals)? {
        Some(found) => expect(&found, intervals, Some(&found)),
        None => Ok(()),
    });
}

#[test]
fn backtracking_restores_the_store() {
    for_conjunctions(3, |goals, intervals, random| {
        let (before, after) = goals.split_at(random.below(goals.len()));
        let detour = [&random.shuffled(after)[..], &[conjunct(random, Theme::Mixed)]].concat();
        let resumed = format!("({}, false ; {})", detour.join(", "), after.join(", "));
        let expected = answer(&goals.join(", "), intervals)?;
        expect(&[before, &[resumed]].concat().join(", "), intervals, expected.as_deref())
    });
}

/// The fixpoint is reached: saying again what is known cannot wake anything that has more to say.
#[test]
fn adding_its_own_answer_does_not_change_a_query() {
    for_conjunctions(4, |goals, intervals, _| {
        let query = goals.join(", ");
        let Some(found) = answer(&query, intervals)? else { return Ok(()) };
        expect(&format!("({found}), {query}"), intervals, Some(&found))
    });
}

#[test]
fn a_solution_that_the_reference_finds_is_kept() {
    for_conjunctions(5, |goals, intervals, _| {
        let query = goals.join(", ");
        let Some(witness) = solution(&query).filter(|it| it.is_exact()) else { return Ok(()) };
        let (point, found) = (witness.to_string(), answer(&query, intervals)?);
        let kept = meaning(found.as_deref().unwrap_or("false"))?;
        ensure(meaning(&point)?.implies(&kept), || format!("{found:?} loses {point}"))?;
        let is_accepted = answer(&format!("{query}, {point}"), intervals)?.is_some();
        ensure(is_accepted, || format!("{point} is refused"))
    });
}

/// The axioms do not see the labels inside these arguments, so the reference must allow an answer.
#[test]
fn a_relation_may_wait_on_unknown_parts_though_it_has_no_solution() {
    expect("inlist(f(X),[g(X),a])", Simple, Some("X ~ tree")).unwrap();
    expect("inlist(f(X),[g(X),a]), X = a", Simple, None).unwrap();
}

#[test]
fn a_copy_of_an_infinite_compound_is_infinite() {
    for (goals, expected) in [
        ("infinite(f(X,Y)); bfinite(B,g(f(X,Y)))", Some("B = 0")),
        ("infinite(f(X,Z)); bfinite(B,f(X,Y)); Z = Y", Some("B = 0, Z = Y")),
        ("infinite(f(X,Y)); beq(B,g(f(X,Y),Z),g(f(finite,finite),Z))", Some("B = 0")),
        ("infinite(f(X,Y)); Z = f(X,Y)", Some("Z = f(X,Y), Z ~ infinite")),
        ("infinite(f(X,Y)); infinite(f(X,Y)); finite(X)", Some("X ~ finite, Y ~ infinite")),
        ("infinite(f(X,Y)); u(f(X,Y),finite,a)", None),
    ] {
        let goals: Vec<_> = goals.split("; ").map(str::to_owned).collect();
        Property::cases(12).roll(move |random| {
            expect(&random.shuffled(&goals).join(", "), Simple, expected).unwrap();
        });
    }
}
