//! The points that an answer admits, as formulas.

use rug::Rational;

use crate::oracle::model::{Answer, Expr, Op, Problem, Sort, Value};
use crate::reference::meaning::numeric::{End, Span};

/// The answer, less what it says of variables that are no outputs.
pub fn on_outputs(problem: &Problem, answer: &Answer) -> Answer {
    let pairs = problem.variables.iter().zip(answer);
    pairs.map(|(it, value)| if it.is_output { value.clone() } else { Value::Open }).collect()
}

/// Formulas that all hold exactly where a variable has a value that this one allows.
pub fn admits(variable: usize, value: &Value) -> Vec<Expr> {
    let variable = Expr::Var(variable);
    let bound = |end: &End, [closed, open]: [Op; 2]| {
        let limit = Expr::Num(end.value.rational()?.into_owned());
        Some(Expr::op(if end.is_open() { open } else { closed }, [variable.clone(), limit]))
    };
    match value {
        Value::Exact(number) => vec![Expr::unify(&variable, &Expr::Num(number.clone()))],
        Value::Tree(tree) => vec![Expr::unify(&variable, tree)],
        Value::Interval(span) if span.is_empty() => vec![Expr::truth(false)],
        Value::Interval(span) => {
            let ends = [bound(&span.low, [Op::Ge, Op::Gt]), bound(&span.high, [Op::Le, Op::Lt])];
            ends.into_iter().flatten().collect()
        }
        Value::Open => Vec::new(),
    }
}

/// The formula that holds at the points that the answer does not admit.
pub fn outside(answer: &Answer) -> Expr {
    let parts = answer.iter().enumerate().flat_map(|(variable, value)| admits(variable, value));
    let inside = Expr::op(Op::All, [Expr::Array(parts.collect())]);
    Expr::op(Op::Not, [Expr::op(Op::DefinedAnd, [inside])])
}

/// How far a number may lie from this one.
pub fn margin(number: &Rational, tolerance: &Rational) -> Rational {
    number.clone().abs().max(1.into()) * tolerance
}

/// The answer with room for rounding around the value of each real.
pub fn widened(problem: &Problem, answer: &Answer, tolerance: &Rational) -> Answer {
    let moved = |number: &Rational, sign: i32| margin(number, tolerance) * sign + number;
    let end = |end: &End, sign| match end.value.rational() {
        Some(number) => End { value: moved(&number, sign).into(), nudge: 0 },
        None => end.clone(),
    };
    let widen = |sort, value: &Value| match (sort, value) {
        (Sort::Real, Value::Exact(number)) => {
            Value::Interval(Span::closed(moved(number, -1), moved(number, 1)))
        }
        (Sort::Real, Value::Interval(span)) => {
            Value::Interval(Span { low: end(&span.low, -1), high: end(&span.high, 1) })
        }
        _ => value.clone(),
    };
    problem.variables.iter().zip(answer).map(|(it, value)| widen(it.sort, value)).collect()
}
