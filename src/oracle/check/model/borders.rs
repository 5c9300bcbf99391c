//! An irrational value is known only by an enclosure. A solution in that enclosure does not show
//! the value to be one if it may lie on the border of a strict comparison: `x*x < 2` holds just
//! below √2, and not at it.

use super::forcing::variables_in;
use super::{Effort, Found, cover, find};
use crate::oracle::model::{Answer, Expr, Op, Problem, Value};

/// Whether a formula must hold, must fail, or may have to do either.
#[derive(Clone, Copy, PartialEq)]
enum Polarity {
    Holds,
    Fails,
    Either,
}

impl Polarity {
    fn opposite(self) -> Polarity {
        match self {
            Polarity::Holds => Polarity::Fails,
            Polarity::Fails => Polarity::Holds,
            Polarity::Either => Polarity::Either,
        }
    }
}

/// Whether the two sides of some strict comparison may be equal within the answer's enclosures.
pub fn may_lie_on_a_border(problem: &Problem, answer: &Answer, effort: Effort) -> bool {
    if !answer.iter().any(|value| matches!(value, Value::Interval(_))) {
        return false;
    }
    let mut borders = Vec::new();
    problem.formulas().for_each(|formula| collect(formula, Polarity::Holds, &mut borders));
    borders.into_iter().any(|border| {
        if variables_in(&border).iter().all(|&it| answer[it].fixed().is_some()) {
            return false;
        }
        let mut touching = Problem { variables: problem.variables.clone(), ..Problem::default() };
        let bounds = answer.iter().enumerate().flat_map(|(it, value)| cover::admits(it, value));
        // Equations tie the variables that the answer leaves out to those that it gives.
        let equations =
            problem.formulas().filter(|it| matches!(it, Expr::Op(Op::Eq | Op::Unify, _)));
        bounds.chain(equations.cloned()).chain([border]).for_each(|it| touching.require(it));
        !matches!(find(&touching, effort), Found::Nothing)
    })
}

/// Adds the equation of the sides of each comparison that excludes that equation.
fn collect(expr: &Expr, polarity: Polarity, borders: &mut Vec<Expr>) {
    let parts = expr.arguments();
    let inner = match expr {
        Expr::Op(Op::Lt | Op::Gt | Op::Ne, _) if polarity != Polarity::Fails => {
            borders.push(Expr::op(Op::Eq, parts));
            Polarity::Either
        }
        Expr::Op(Op::Le | Op::Ge | Op::Eq, _) if polarity != Polarity::Holds => {
            borders.push(Expr::op(Op::Eq, parts));
            Polarity::Either
        }
        Expr::Op(Op::AllDifferent, _) => {
            let numbers: Vec<&Expr> = parts.iter().flat_map(Expr::arguments).collect();
            for (at, &first) in numbers.iter().enumerate() {
                let equal = |&other: &&Expr| Expr::op(Op::Eq, [first.clone(), other.clone()]);
                borders.extend(numbers[at + 1..].iter().map(equal));
            }
            Polarity::Either
        }
        Expr::Op(Op::Not, _) => polarity.opposite(),
        Expr::Array(_) | Expr::Op(Op::And | Op::Or | Op::All | Op::Any, _) => polarity,
        _ => Polarity::Either,
    };
    parts.iter().for_each(|part| collect(part, inner, borders));
}
