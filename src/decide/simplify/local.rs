//! Local propagation: what one relation determines, given the values that are known.

use crate::decide::linear::{Constraint, Form, meaning};
use crate::exact::Rational;
use crate::syntax::Relation::{self, *};

pub enum Progress {
    /// These constraints say all that the relation does.
    Solved(Vec<Constraint>),
    /// These follow, and the relation still has more to say.
    Pending(Vec<Constraint>),
}

pub fn propagate(relation: Relation, arguments: &[Form]) -> Progress {
    if let Some(constraints) = meaning::relation(relation, arguments) {
        return Progress::Solved(constraints);
    }
    let values: Option<Vec<_>> = arguments.iter().skip(1).map(Form::value).collect();
    if let Some(result) = values.and_then(|values| evaluate(relation, &values)) {
        return Progress::Solved(vec![fix(&arguments[0], result)]);
    }
    match (relation, arguments[0].value()) {
        (Int | Nint, Some(value)) if value.is_integer() == (relation == Int) => {
            Progress::Solved(Vec::new())
        }
        (Int | Nint, Some(_)) => Progress::Solved(vec![Constraint::FALSE]),
        _ => boolean(relation, arguments).unwrap_or(Progress::Pending(Vec::new())),
    }
}

fn fix(form: &Form, value: Rational) -> Constraint {
    Constraint::Zero(form.clone().minus(&Form::number(value)))
}

fn evaluate(function: Relation, operands: &[&Rational]) -> Option<Rational> {
    Some(match (function, operands) {
        (Abs, [a]) => a.abs(),
        (Floor, [a]) => a.floor(),
        (Ceil, [a]) => a.ceil(),
        (Square, &[a]) => a * a,
        (Min, &[a, b]) => a.min(b).clone(),
        (Max, &[a, b]) => a.max(b).clone(),
        _ => return None,
    })
}

fn truth(relation: Relation, row: &[bool]) -> Option<bool> {
    Some(match (relation, row) {
        (Not, &[a]) => !a,
        (And, &[a, b]) => a && b,
        (Or, &[a, b]) => a || b,
        (Xor | Bnot, &[a, b]) => a != b,
        (Impl, &[a, b]) => !a || b,
        (Equiv, &[a, b]) => a == b,
        (Band, &[a, b, c]) => a == (b && c),
        (Bor, &[a, b, c]) => a == (b || c),
        (Bxor, &[a, b, c]) => a == (b != c),
        (Bimpl, &[a, b, c]) => a == (!b || c),
        (Bequiv, &[a, b, c]) => a == (b == c),
        _ => return None,
    })
}

/// Fixes each argument on which the remaining rows of the truth table agree.
fn boolean(relation: Relation, arguments: &[Form]) -> Option<Progress> {
    let number = |bit: bool| Rational::from(i64::from(bit));
    let mut rows = Vec::new();
    for bits in 0..1 << arguments.len() {
        let row: Vec<_> = (0..arguments.len()).map(|place| bits >> place & 1 == 1).collect();
        let fits =
            |(form, &bit): (&Form, _)| form.value().is_none_or(|value| *value == number(bit));
        if truth(relation, &row)? && arguments.iter().zip(&row).all(fits) {
            rows.push(row);
        }
    }
    let Some(first) = rows.first() else { return Some(Progress::Solved(vec![Constraint::FALSE])) };
    let open = (0..arguments.len()).filter(|&place| arguments[place].value().is_none());
    let agreed = open.filter(|&place| rows.iter().all(|row| row[place] == first[place]));
    let facts = agreed.map(|place| fix(&arguments[place], number(first[place]))).collect();
    Some(if rows.len() == 1 { Progress::Solved(facts) } else { Progress::Pending(facts) })
}
