//! Tests of the judge and of the search.

mod differential;
mod searches;
mod verdicts;

use super::*;
use crate::oracle::model::{Op, Value};

fn ranged(problem: &mut Problem, name: &str, low: i64, high: i64, is_output: bool) -> Expr {
    let variable = problem.declare(name, Sort::Int, is_output);
    problem.require(Expr::op(Op::Range, [variable.clone(), Expr::int(low), Expr::int(high)]));
    variable
}

fn binary(op: Op, left: &Expr, right: &Expr) -> Expr {
    Expr::op(op, [left.clone(), right.clone()])
}

/// An exhaustive reply that gives these values to the first variables.
fn listing(problem: &Problem, rows: &[&[i64]]) -> Reply {
    let value =
        |row: &[i64], at| row.get(at).map_or(Value::Open, |&it: &i64| Value::Exact(it.into()));
    let answer = |row: &&[i64]| (0..problem.variables.len()).map(|at| value(row, at)).collect();
    Reply { answers: rows.iter().map(answer).collect(), is_exhaustive: true }
}
