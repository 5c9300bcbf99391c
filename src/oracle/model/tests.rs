//! Walks the table of records: each one's value at a point is that of its lowering.

use fastrand::Rng;

use super::*;
use crate::reference::kernel::Program;
use crate::reference::prover::{Effort, Witness, evaluate};
use crate::syntax::{Clause, Mode};
use crate::testing::property::Property;

fn any_argument(planter: &mut Planter, parameter: Parameter, is_real: bool, length: usize) -> Expr {
    match parameter {
        Parameter::Number | Parameter::Simple | Parameter::Constant if is_real => {
            Expr::Num((planter.value(), planter.within(1..=2)).into())
        }
        Parameter::Number | Parameter::Simple | Parameter::Constant => Expr::int(planter.value()),
        Parameter::Truth | Parameter::Attempt | Parameter::Flag => Expr::int(planter.within(0..=1)),
        Parameter::Term if planter.below(2) == 0 => Expr::int(planter.within(0..=1)),
        Parameter::Term => Expr::list(vec![Expr::int(planter.within(0..=1))]),
        Parameter::Array(&inner) => Expr::Array(
            (0..length).map(|_| any_argument(planter, inner, is_real, length)).collect(),
        ),
    }
}

fn planted(planter: &mut Planter, op: Op) -> Vec<Expr> {
    let record = op.record();
    let is_real = record.sorts.contains(&Sort::Real) && planter.below(2) == 0;
    let length = planter.length(0);
    match record.plant {
        Planting::With(plant) => plant(planter),
        Planting::AnyArguments => {
            record.parameters.iter().map(|&it| any_argument(planter, it, is_real, length)).collect()
        }
    }
}

/// Moves some numbers by a step or two, so that a constraint just fails.
fn disturb(planter: &mut Planter, expr: &mut Expr) {
    let mut count = 0;
    expr.visit(&mut |part| count += usize::from(part.number().is_some()));
    expr.rewrite(&mut |part| {
        if let Expr::Num(number) = part
            && planter.below(count) == 0
        {
            *number += planter.within(-2..=2);
        }
    });
}

/// What the reference makes of the lowering of a formula with no variable.
fn lowered_truth(formula: Expr) -> Option<bool> {
    let mut problem = Problem::default();
    problem.require(formula);
    let query = as_query(&*problem.lower().ok()?, &[]);
    let query = Clause::query(&query, Mode::Prolog4).unwrap();
    evaluate(&Program::default(), &query, &Witness::default(), Effort::default()).truth()
}

#[test]
fn every_record_has_the_value_of_its_lowering() {
    for (seed, &op) in (0..).zip(Op::ALL) {
        let compared = Property::cases(60).seed(seed).roll(move |dice| {
            let rng = &mut Rng::with_seed(dice.up_to(u64::MAX));
            let planter = &mut Planter { rng, is_natural: false, favourites: &[] };
            let mut term = Expr::Op(op, planted(planter, op));
            if !dice.one_in(3) {
                disturb(planter, &mut term);
            }
            let (value, is_defined) = match Point(&[]).number(&term) {
                Ok(value) => (value, true),
                Err(NoValue::Undefined) => (0.into(), false),
                Err(NoValue::Irrational | NoValue::TooLarge | NoValue::IllFormed(_)) => return 0,
            };
            for (comparison, holds) in [(Op::Eq, is_defined), (Op::Ne, false)] {
                let formula = Expr::op(comparison, [term.clone(), Expr::Num(value.clone())]);
                assert_eq!(lowered_truth(formula.clone()), Some(holds), "{formula:?}");
                let denial = Expr::op(Op::Not, [Expr::op(Op::DefinedAnd, [formula])]);
                assert_eq!(Point(&[]).holds(&denial), Ok(!holds), "{denial:?}");
                assert_eq!(lowered_truth(denial.clone()), Some(!holds), "{denial:?}");
            }
            1
        });
        let compared: usize = compared.iter().sum();
        assert!(compared >= 10, "{op:?} had a value {compared} times");
    }
}

#[test]
fn every_planted_constraint_holds() {
    for (seed, &op) in (0..).zip(Op::ALL) {
        let Planting::With(plant) = op.record().plant else { continue };
        Property::cases(100).seed(seed).roll(move |dice| {
            let rng = &mut Rng::with_seed(dice.up_to(u64::MAX));
            let planter = &mut Planter { rng, is_natural: dice.one_in(2), favourites: &[] };
            let term = Expr::Op(op, plant(planter));
            match op.record().yields {
                Yields::Number => assert!(Point(&[]).number(&term).is_ok(), "{term:?}"),
                _ => assert_eq!(Point(&[]).holds(&term), Ok(true), "{term:?}"),
            }
        });
    }
}

#[test]
fn every_record_is_found_by_its_own_name() {
    for &op in Op::ALL {
        assert_eq!(Op::from_name(op.name()), Some(op));
    }
}

#[test]
fn arguments_of_the_wrong_shape_have_no_meaning() {
    for formula in [
        Expr::op(Op::Le, [Expr::int(1)]),
        Expr::op(Op::AllDifferent, [Expr::int(1)]),
        Expr::op(Op::Not, [Expr::integers([0])]),
    ] {
        assert!(matches!(Point(&[]).holds(&formula), Err(NoValue::IllFormed(_))), "{formula:?}");
        let mut problem = Problem::default();
        problem.require(formula);
        assert!(matches!(problem.lower().err(), Some(NoValue::IllFormed(_))));
    }
}
