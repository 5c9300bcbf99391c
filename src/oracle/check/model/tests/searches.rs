//! Problems that each need one part of the search.

use std::ops::ControlFlow;

use super::*;
use crate::oracle::model::{Direction, Objective};

fn all(problem: &Problem) -> (Vec<Vec<Expr>>, Ending) {
    let mut points = Vec::new();
    let ending = solve(problem, Effort::THOROUGH, &mut |point| {
        points.push(point.to_vec());
        ControlFlow::Continue(())
    });
    (points, ending)
}

/// Rows of factors for some new variables, each compared with a number.
fn linear(sort: Sort, rows: &[(&[i64], Op, i64)]) -> Problem {
    let mut problem = Problem::default();
    let variables: Vec<_> = rows[0].0.iter().map(|_| problem.declare("x", sort, true)).collect();
    for &(factors, comparison, limit) in rows {
        let sum =
            binary(Op::Linear, &Expr::integers(factors.to_vec()), &Expr::Array(variables.clone()));
        problem.require(binary(comparison, &sum, &Expr::int(limit)));
    }
    problem
}

fn maximised(problem: Problem) -> (Option<Expr>, Ending) {
    let objective = Some(Objective { direction: Direction::Maximize, value: Expr::Var(0) });
    let (points, ending) = all(&Problem { objective, ..problem });
    (points.last().map(|point| point[0].clone()), ending)
}

fn queens(count: usize) -> Problem {
    let mut problem = Problem::default();
    let queens: Vec<_> =
        (0..count).map(|_| ranged(&mut problem, "q", 1, count as i64, true)).collect();
    for (i, j) in (0..count).flat_map(|i| (0..i).map(move |j| (i, j))) {
        for offset in [-1, 0, 1].map(|slope| Expr::int(slope * (i - j) as i64)) {
            problem.require(binary(Op::Ne, &binary(Op::Add, &queens[i], &offset), &queens[j]));
        }
    }
    problem
}

/// Ten queens take long enough for restarts, and for clauses to be deleted.
#[test]
fn queens_have_their_known_numbers_of_solutions() {
    for (count, solutions) in [(3, 0), (8, 92), (10, 724)] {
        let (points, ending) = all(&queens(count));
        assert_eq!((points.len(), ending), (solutions, Ending::Complete));
    }
}

#[test]
fn unbounded_integers_are_refuted_by_sums_that_cannot_be_whole() {
    let parity = linear(Sort::Int, &[(&[1, -2, 0], Op::Eq, 0), (&[1, 0, -2], Op::Eq, 1)]);
    let cycle =
        linear(Sort::Int, &[(&[1, -1], Op::Lt, 0), (&[-1, 1], Op::Lt, 0), (&[1, 0], Op::Ge, 0)]);
    let strip = linear(Sort::Int, &[(&[3, -3], Op::Ge, 1), (&[3, -3], Op::Le, 2)]);
    let prism = [(&[-3, 3, 1][..], Op::Le, -1), (&[3, -3, 1], Op::Le, 2), (&[0, 0, 1], Op::Ge, 0)];
    for problem in [parity, cycle, strip, linear(Sort::Int, &prism)] {
        assert_eq!(find(&problem, Effort::QUICK), Found::Nothing, "{problem:?}");
    }
}

#[test]
fn an_objective_is_reached_or_approached_or_unbounded() {
    let below = |sort, comparison| {
        maximised(linear(sort, &[(&[2, 1], comparison, 7), (&[0, 1], Op::Ge, 0)]))
    };
    let half = Rational::from((7, 2));
    assert_eq!(below(Sort::Real, Op::Le), (Some(Expr::Num(half.clone())), Ending::Complete));
    assert_eq!(below(Sort::Real, Op::Lt).1, Ending::Unattained(half));
    assert_eq!(below(Sort::Int, Op::Le), (Some(Expr::int(3)), Ending::Complete));
    for sort in [Sort::Int, Sort::Real] {
        assert_eq!(maximised(linear(sort, &[(&[2, -3], Op::Eq, 1)])).1, Ending::Unbounded);
    }
}

#[test]
fn numbers_beyond_a_machine_word_are_exact() {
    let factor = i64::MAX;
    let problem = linear(
        Sort::Int,
        &[(&[1, -factor], Op::Eq, 1), (&[0, 1], Op::Ge, factor - 1), (&[0, 1], Op::Le, factor)],
    );
    let (points, ending) = all(&problem);
    assert_eq!((points.len(), ending), (2, Ending::Complete));
}

#[test]
fn products_of_reals_are_refuted_by_tangents() {
    let mut problem = Problem::default();
    let [x, y] = ["x", "y"].map(|name| problem.declare(name, Sort::Real, true));
    let squares = binary(Op::Add, &binary(Op::Mul, &x, &x), &binary(Op::Mul, &y, &y));
    problem.require(binary(Op::Lt, &squares, &Expr::int(3)));
    problem.require(binary(Op::Gt, &binary(Op::Mul, &x, &y), &Expr::int(1)));
    assert!(matches!(find(&problem, Effort::THOROUGH), Found::Solution(_)));
    problem.require(binary(Op::Gt, &binary(Op::Mul, &y, &x), &Expr::int(2)));
    assert_eq!(find(&problem, Effort::THOROUGH), Found::Nothing);
}
