//! Room for rounding in the floats that a solver computes and does not print.

use rug::Rational;

use crate::oracle::model::{Expr, Op, Problem, Sort};

/// The problem in which each comparison on an unprinted real may be off by a tolerance, relative to
/// its right side. The new variables come last. `None` if there is no such comparison.
pub fn with_slack(problem: &Problem, tolerance: &Rational) -> Option<Problem> {
    let is_hidden_real = |part: &Expr| {
        let variable =
            if let Expr::Var(index) = part { problem.variables.get(*index) } else { None };
        variable.is_some_and(|it| it.sort == Sort::Real && !it.is_output)
    };
    let mut loose = Problem { constraints: Vec::new(), ..problem.clone() };
    for mut constraint in problem.constraints.iter().cloned() {
        constraint.formula.rewrite(&mut |part| {
            let has_hidden = part.arguments().iter().any(|side| side.any(&is_hidden_real));
            if let Expr::Op(op, sides) = part
                && op.is_comparison()
                && has_hidden
                && let [_, right] = &mut sides[..]
            {
                let error = loose.declare("error", Sort::Real, false);
                let size = Expr::op(Op::Max, [Expr::int(1), Expr::op(Op::Abs, [right.clone()])]);
                let room = Expr::op(Op::Scale, [Expr::Num(tolerance.clone()), size]);
                let is_beyond = Expr::op(Op::Gt, [Expr::op(Op::Abs, [error.clone()]), room]);
                loose.require(Expr::op(Op::Not, [Expr::op(Op::DefinedAnd, [is_beyond])]));
                *right = Expr::op(Op::Add, [right.clone(), error]);
            }
        });
        loose.constraints.push(constraint);
    }
    (loose.variables.len() > problem.variables.len()).then_some(loose)
}
