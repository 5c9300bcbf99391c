use std::time::Duration;

use super::*;
use crate::decide::Formula;
use crate::decide::boolean::{conjunctive_form, disjunctive_form, truth_table};
use crate::testing::property::{Dice, Property};

const NAMES: [&str; 4] = ["P", "Q", "R", "S"];

fn budget() -> Budget {
    Budget::new(Some(Duration::from_secs(3600)), Some(u32::MAX))
}

fn subject(text: &str) -> Subject {
    let term = read_back(text).unwrap();
    Subject { proposition: Proposition::new(&Formula::from_term(&term).unwrap()).unwrap(), term }
}

fn column(value: impl Fn(usize) -> bool) -> u16 {
    (0..16).map(|row| u16::from(value(row)) << row).sum()
}

/// A text with its truth table, worked out here: bit `r` is its value when the bits of `r` are
/// the values of the names.
fn random_formula(random: &mut Dice, depth: u32) -> (String, u16) {
    let (index, other) = (random.below(4), random.below(4));
    let (name, variable) = (NAMES[index], |index: usize| column(|row| row >> index & 1 == 1));
    if depth == 0 {
        return match random.below(16) {
            0 => ("true".to_owned(), u16::MAX),
            1 => ("0".to_owned(), 0),
            2 => (format!("{name} = _"), u16::MAX),
            3 => (format!("{name} = {}", NAMES[other]), !(variable(index) ^ variable(other))),
            _ => (name.to_owned(), variable(index)),
        };
    }
    let ((a, x), (b, y)) = (random_formula(random, depth - 1), random_formula(random, depth - 1));
    let cases = |row: usize| [row & !(1 << index), row | 1 << index].map(|row| x >> row & 1 == 1);
    let (some, every) = (column(|r| cases(r).contains(&true)), column(|r| cases(r) == [true; 2]));
    match random.below(12) {
        0 => (format!("(\\+ {a})"), !x),
        1..=3 => (format!("({a}, {b})"), x & y),
        4 | 5 => (format!("({a} ; {b})"), x | y),
        6 => (format!("({a} => {b})"), !x | y),
        7 | 8 => (format!("({a} <=> {b})"), !(x ^ y)),
        9 => (format!("({name} ex {a})"), some),
        10 => (format!("({name} all {a})"), every),
        _ => (format!("(\\+ {name} ex {a})"), !some),
    }
}

fn table_of(text: &str) -> u16 {
    let all_names = subject(&format!("(S ; R ; Q ; P ; true), ({text})"));
    let values = truth_table(&all_names.proposition, &budget()).unwrap();
    column(|row| values[row])
}

#[test]
fn formulas_agree_with_brute_force() {
    Property::cases(1500).roll(|random| {
        let budget = budget();
        let judge = Judge::new(&budget);
        let depth = random.below(5) as u32;
        let (text, table) = random_formula(random, depth);
        let formula = subject(&text);
        assert_eq!(table_of(&text), table, "{text}");
        let short = judge.simplify(&formula).unwrap();
        assert_eq!([short == "false", short == "true"], [table == 0, table == u16::MAX], "{text}");
        let body = &formula.proposition.body;
        let forms = [
            Expression::all_of(&conjunctive_form(body, &budget).unwrap()),
            disjunctive_form(body, &budget).unwrap(),
            body.clone(),
        ];
        for result in forms.iter().map(|form| judge.confirm(&formula, form).unwrap()).chain([short])
        {
            assert_eq!(table_of(&result), table, "{text} gave {result}");
        }
        for (value, rows) in [(true, table), (false, !table)] {
            let example = judge.example(&[(&formula, value)]).unwrap();
            assert_eq!(example.is_some(), rows != 0, "{text}");
            if let Some(example) = example {
                let bit = |index: usize| usize::from(example.get(NAMES[index]) == Some(&true));
                let row: usize = (0..4).map(|index| bit(index) << index).sum();
                assert_eq!(rows >> row & 1, 1, "{text} at {example:?}");
            }
        }
        let (_, evidence) = judge.saturate(&formula).unwrap();
        assert_eq!(matches!(evidence, Evidence::Model(_)), table != 0, "{text}");
        assert!(judge.checked());
    });
}

fn random_cnf(random: &mut Dice, variables: usize, lengths: &[usize], clauses: usize) -> Cnf {
    let mut clause = |_| {
        let length = random.pick(lengths);
        (0..length).map(|_| (1 + random.below(variables) as i32) * random.pick(&[1, -1])).collect()
    };
    Cnf { variables, clauses: (0..clauses).map(&mut clause).collect() }
}

fn has_model(cnf: &Cnf, method: Method) -> Result<bool, GaveUp> {
    Ok(matches!(solve(cnf, method, Sampling::DEFAULT, &budget())?, Evidence::Model(_)))
}

#[test]
fn every_method_agrees_with_brute_force() {
    let outcomes = Property::cases(1000).roll(|random| {
        let variables = 1 + random.below(9);
        let clauses = random.below(40);
        let mut cnf = random_cnf(random, variables, &[1, 2, 2, 3, 3, 3, 3, 3, 4, 4], clauses);
        cnf.clauses.extend(random.one_in(97).then(Vec::new));
        let expected = (0..1 << variables).any(|row: i32| {
            let holds = |literal: &i32| (row >> (literal.abs() - 1) & 1 == 1) == (*literal > 0);
            cnf.clauses.iter().all(|clause| clause.iter().any(holds))
        });
        for method in [Method::Table, Method::Quine, Method::Consensus, Method::Cdcl] {
            assert_eq!(has_model(&cnf, method), Ok(expected), "{method:?} on {cnf:?}");
        }
        let at_random = has_model(&cnf, Method::Random);
        let is_found = expected && at_random == Ok(true);
        assert!(is_found || matches!(at_random, Err(GaveUp::Incomplete(_))), "{cnf:?}");
        [expected, is_found]
    });
    let percent = |at: usize| outcomes.iter().filter(|it| it[at]).count() * 100 / outcomes.len();
    assert!((30..70).contains(&percent(0)) && percent(1) > 20);
}

#[test]
fn long_proofs_that_forget_lemmas_are_accepted() {
    Property::cases(12).roll(|random| {
        let cnf = random_cnf(random, 100, &[3], 440);
        assert_eq!(has_model(&cnf, Method::Cdcl).unwrap(), has_model(&cnf, Method::Quine).unwrap());
    });
}

#[test]
fn every_method_stops_by_itself_at_the_time_limit() {
    let (mut random, limit) = (Dice::new(7), Duration::from_millis(50));
    let hard = random_cnf(&mut random, 1000, &[3], 4600);
    for method in [Method::Quine, Method::Consensus, Method::Cdcl] {
        let budget = Budget::new(Some(limit), Some(u32::MAX));
        assert_eq!(solve(&hard, method, Sampling::DEFAULT, &budget), Err(GaveUp::Time(limit)));
    }
}

#[test]
fn wrong_results_never_come_out() {
    let (cnf, budget) = (Cnf { variables: 1, clauses: vec![vec![1]] }, budget());
    let forged = |evidence| accept(&cnf, evidence, &budget);
    assert_eq!(forged(Evidence::Model(vec![false])), Err(refused(Refusal::FalseClause(0))));
    assert_eq!(forged(Evidence::Lemmas(vec![])), Err(refused(Refusal::NoContradiction)));
    for too_weak_or_strong in ["p ; q", "p, q"] {
        let result = subject(too_weak_or_strong).proposition.body;
        assert_eq!(
            Judge::new(&budget).confirm(&subject("p, (q ; true)"), &result),
            Err(refused("it is not equivalent to the formula"))
        );
    }
}

#[test]
fn the_reference_gives_no_meaning_to_other_terms() {
    for text in ["f(p)", "p, 2", "p ex p"] {
        let error = reference::meaning(&[(&read_back(text).unwrap(), true)]).unwrap_err();
        assert_eq!(error, MeaningError::NotBoolean, "{text}");
    }
}
