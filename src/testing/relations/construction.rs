//! Axiom 12: each deduction is forced, a complete one loses nothing, and no value is overlooked.

use num_rational::BigRational;

use super::{for_each_relation, is_numeric};
use crate::engine::relations::numeric::{Construction, Deduction, construct};
use crate::exact::Rational;
use crate::proof::Interval;
use crate::reference::meaning::number::from_exact;
use crate::reference::meaning::numeric::{Judge, Known, holds};
use crate::syntax::Relation;
use crate::testing::property::Dice;

const REALS: [Interval; 1] =
    [Interval { low: f32::NEG_INFINITY, low_open: true, high: f32::INFINITY, high_open: true }];

const COMMON: [&str; 6] = ["0", "1", "0", "1", "2", "3"];
const RARE: [&str; 24] = [
    "4",
    "5",
    "6",
    "10",
    "12",
    "36",
    "97",
    "100",
    "1/2",
    "1/3",
    "2/3",
    "4/9",
    "8/27",
    "7/2",
    "1/1000",
    "22/7",
    "11/7",
    "355/113",
    "16777217",
    "16777259",
    "9223372036854775807",
    "18446744073709551629",
    "100000000000000000001/100000000000000000000",
    "1/100000000000000000000000000000000000000000000000000",
];

fn number(random: &mut Dice) -> Rational {
    let pool: &[&str] = if random.one_in(2) { &COMMON } else { &RARE };
    let value = Rational::from(random.pick(pool).parse::<BigRational>().unwrap());
    if random.one_in(5) { -value } else { value }
}

fn in_gmp(value: &Rational) -> rug::Rational {
    from_exact(&value.to_big())
}

pub fn is_solution(relation: Relation, values: &[Rational]) -> Option<bool> {
    holds(relation, &values.iter().map(in_gmp).collect::<Vec<_>>())
}

fn apply(deductions: &[Deduction], values: &mut [Rational]) {
    for deduction in deductions {
        match deduction {
            Deduction::Value(at, value) => values[*at] = value.clone(),
            Deduction::Equal(first, second) => values[*first] = values[*second].clone(),
        }
    }
}

/// Random values, the first of them often computed from the others so that they are a solution.
pub fn values(random: &mut Dice, relation: Relation) -> Vec<Rational> {
    let mut values: Vec<_> = (0..relation.arity()).map(|_| number(random)).collect();
    let mut operands: Vec<_> = values.iter().cloned().map(Some).collect();
    operands[usize::from(matches!(relation, Relation::Root | Relation::Sqrt))] = None;
    if let (false, Construction::Basic { deductions, .. }) =
        (random.one_in(3), construct(relation, &operands))
    {
        apply(&deductions, &mut values);
    }
    values
}

/// `values` are a sample of the free arguments, and those of the fixed ones.
fn judge(
    relation: Relation,
    fixed: &[Option<Rational>],
    mut values: Vec<Rational>,
) -> Result<(), String> {
    let exact: Vec<_> = values.iter().map(in_gmp).collect();
    let known = fixed.iter().zip(&exact);
    let known: Vec<_> = known
        .map(
            |(fixed, value)| {
                if fixed.is_some() { Known::Value(value) } else { Known::Within(&REALS) }
            },
        )
        .collect();
    let free: Vec<_> = (0..fixed.len()).filter(|&at| fixed[at].is_none()).collect();
    let mut judge = Judge::default();
    let ensure = |holds: bool, fault: &str| if holds { Ok(()) } else { Err(fault.to_owned()) };
    match construct(relation, fixed) {
        Construction::False => judge.refutes(relation, &known).map_err(|error| error.to_string()),
        Construction::Basic { deductions, complete } => {
            for deduction in &deductions {
                let forced = match deduction {
                    Deduction::Value(at, value) => {
                        judge.forces_value(relation, &known, *at, &in_gmp(value))
                    }
                    Deduction::Equal(first, second) => {
                        judge.forces_equal(relation, &known, *first, *second)
                    }
                };
                forced.map_err(|error| error.to_string())?;
            }
            apply(&deductions, &mut values);
            ensure(!complete || is_solution(relation, &values) == Some(true), "it is not complete")
        }
        Construction::None => {
            ensure(judge.refutes(relation, &known).is_err(), "it has no solution")?;
            let forced = |&at: &usize| judge.forces_value(relation, &known, at, &exact[at]).is_ok();
            ensure(!free.iter().all(forced), "it has one solution, which is rational")
        }
        Construction::TooLarge => {
            let large = fixed.iter().flatten().any(|value| value.abs() > Rational::from(1000));
            ensure(large, "no argument is large")
        }
    }
}

#[test]
fn constructions_are_forced_and_none_is_missed() {
    let cases = |relation| if is_numeric(relation) { 200 } else { 0 };
    for_each_relation(cases, |relation, random| {
        let values = values(random, relation);
        let fixed: Vec<_> =
            values.iter().map(|value| (!random.one_in(3)).then(|| value.clone())).collect();
        let result = construct(relation, &fixed);
        judge(relation, &fixed, values)
            .map_err(|fault| format!("{fixed:?} gave {result:?}: {fault}"))?;
        Ok(result != Construction::False)
    });
}
