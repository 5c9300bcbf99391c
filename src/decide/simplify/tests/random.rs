//! Conjunctions against the two first-order theories, and the properties of canonical forms.

use super::{Question, ask, simplified};
use crate::decide::testing::{ample, read};
use crate::decide::{Decision, Procedure, linear, trees};
use crate::testing::property::{Dice, Property};

const VARIABLES: [&str; 4] = ["A", "B", "C", "X"];

fn tree(dice: &mut Dice, depth: usize) -> String {
    match dice.below(if depth == 0 { 5 } else { 8 }) {
        0 => "a".to_owned(),
        1..5 => dice.pick(&VARIABLES).to_owned(),
        5 => format!("g({},{})", tree(dice, depth - 1), tree(dice, depth - 1)),
        _ => format!("f({})", tree(dice, depth - 1)),
    }
}

fn tree_equation(dice: &mut Dice) -> String {
    format!("{} = {}", dice.pick(&VARIABLES), tree(dice, 2))
}

fn comparison(dice: &mut Dice) -> String {
    dice.comparison(&VARIABLES)
}

/// Compares conjunctions that differ in one constraint, and so are often equivalent.
fn check_pairs(constraint: fn(&mut Dice) -> String, most: usize, theory: Procedure) {
    let implies = move |a: &str, b: &str| {
        let claim = read(&format!("A all B all C all (({a}) => ({b}))"));
        theory(&claim, &ample()).unwrap() == Decision::Constant(true)
    };
    let outcomes = Property::cases(400).roll(move |dice| {
        let mut parts: Vec<_> = (0..=dice.below(most)).map(|_| constraint(dice)).collect();
        let a = format!("X ex {}", parts.join(", "));
        parts.reverse();
        parts.drain(..dice.below(2));
        parts.push(constraint(dice));
        let b = format!("X ex {}", parts.join(", "));
        let (forward, backward) = (implies(&a, &b), implies(&b, &a));
        assert_eq!(ask(Question::Implies, &a, &b), Some(forward), "{a} implies {b}");
        assert_eq!(ask(Question::Implies, &b, &a), Some(backward), "{b} implies {a}");
        let canonical = simplified(&a, None);
        assert_eq!(canonical == simplified(&b, None), forward && backward, "{a} and {b}");
        assert_eq!(simplified(&canonical, None), canonical, "{a}");
        assert!(implies(&a, &canonical) && implies(&canonical, &a), "{a} gave {canonical}");
        (canonical != "false").then_some(forward && backward)
    });
    for outcome in [Some(false), Some(true)] {
        assert!(outcomes.iter().filter(|&&it| it == outcome).count() > 20, "{outcome:?}");
    }
}

#[test]
fn linear_constraints_print_the_same_just_when_they_are_equivalent() {
    check_pairs(comparison, 7, linear::decide);
}

#[test]
fn tree_equations_print_the_same_just_when_they_are_equivalent() {
    check_pairs(tree_equation, 4, trees::decide_trees);
}

#[test]
fn no_linear_constraint_of_a_result_follows_from_the_others() {
    Property::cases(200).roll(|dice| {
        let text = dice.comparisons(6, &VARIABLES).join(", ");
        let canonical = simplified(&text, None);
        let parts: Vec<_> = canonical.split(", ").collect();
        for (index, part) in parts.iter().enumerate().filter(|(_, part)| **part != "true") {
            let others = [&parts[..index], &parts[index + 1..], &["true"]].concat().join(", ");
            assert_eq!(ask(Question::Implies, &others, part), Some(false), "{part} in {canonical}");
        }
    });
}

#[test]
fn disequations_on_trees_agree_with_the_theory_of_trees() {
    let settled = Property::cases(400).roll(|dice| {
        let [(a, a_plain), (b, b_plain)] = [2, 1].map(|count| {
            let equations: Vec<_> = (0..count).map(|_| tree_equation(dice)).collect();
            let (left, right) = (tree(dice, 2), tree(dice, 2));
            let start = format!(
                "X ex a = a, {}",
                equations[dice.below(2)..].iter().fold(String::new(), |all, one| all + one + ", ")
            );
            (format!("{start}dif({left},{right})"), format!(r"{start}\+ {left} = {right}"))
        });
        let claim = read(&format!("A all B all C all (({a_plain}) => ({b_plain}))"));
        let verdict = ask(Question::Implies, &a, &b);
        if let Some(verdict) = verdict {
            assert_eq!(
                trees::decide_trees(&claim, &ample()),
                Ok(Decision::Constant(verdict)),
                "{a} implies {b}"
            );
        }
        usize::from(verdict.is_some())
    });
    assert!(settled.iter().sum::<usize>() * 20 > settled.len() * 19, "{settled:?}");
}
