//! Bounds on integer expressions, for the domains of the variables that stand for them.

use rug::Integer;
use rug::ops::Pow;

use crate::oracle::model::{Expr, Op, Yields};

/// The greatest exponent whose powers are worth bounding.
const MOST_EXPONENT: u32 = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    pub low: Integer,
    pub high: Integer,
}

impl Bounds {
    pub fn truth() -> Bounds {
        Bounds { low: 0.into(), high: 1.into() }
    }

    fn around(values: impl IntoIterator<Item = Integer>) -> Option<Bounds> {
        let values: Vec<Integer> = values.into_iter().collect();
        Some(Bounds { low: values.iter().min()?.clone(), high: values.iter().max()?.clone() })
    }

    fn hull(all: Vec<Bounds>) -> Option<Bounds> {
        Bounds::around(all.into_iter().flat_map(|it| [it.low, it.high]))
    }

    fn symmetric(size: Integer) -> Bounds {
        Bounds { low: -size.clone(), high: size }
    }

    /// The greatest absolute value.
    pub fn size(&self) -> Integer {
        self.low.clone().abs().max(self.high.clone().abs())
    }

    /// The bounds of an operation that is monotonic in each operand.
    fn corners(&self, other: &Bounds, apply: fn(Integer, Integer) -> Integer) -> Option<Bounds> {
        let with = |a: &Integer| [&other.low, &other.high].map(|b| apply(a.clone(), b.clone()));
        Bounds::around([&self.low, &self.high].into_iter().flat_map(with))
    }
}

/// `None` where a variable has no bounds, or we know none for an operation.
pub fn of(expr: &Expr, variable: &impl Fn(usize) -> Option<Bounds>) -> Option<Bounds> {
    let (op, arguments) = match expr {
        Expr::Var(index) => return variable(*index),
        Expr::Num(number) if number.is_integer() => {
            return Bounds::around([number.numer().clone()]);
        }
        Expr::Op(op, _) if op.yields() != Yields::Number => return Some(Bounds::truth()),
        Expr::Op(op, arguments) => (*op, &arguments[..]),
        Expr::Num(_) | Expr::Array(_) | Expr::Tree(..) => return None,
    };
    let all = |parts: &[Expr]| parts.iter().map(|it| of(it, variable)).collect::<Option<Vec<_>>>();
    let sum = |terms: Vec<Bounds>| {
        terms.iter().try_fold(Bounds::symmetric(0.into()), |sum, it| sum.corners(it, |a, b| a + b))
    };
    match (op, arguments) {
        (Op::Sum, [terms]) => return sum(all(terms.arguments())?),
        (Op::Linear, [factors, terms]) => {
            let pairs = all(factors.arguments())?.into_iter().zip(all(terms.arguments())?);
            return sum(pairs.map(|(a, b)| a.corners(&b, |a, b| a * b)).collect::<Option<_>>()?);
        }
        (Op::Ite, [_, branches @ ..]) => return Bounds::hull(all(branches)?),
        _ => {}
    }
    match (op, &all(arguments)?[..]) {
        (Op::Neg, [a]) => a.corners(a, |a, _| -a),
        (Op::Abs, [a]) => Bounds::around([0.into(), a.size()]),
        (Op::Dist, [a, b]) => Bounds::around([0.into(), a.corners(b, |a, b| a - b)?.size()]),
        (Op::Add, [a, b]) => a.corners(b, |a, b| a + b),
        (Op::Sub, [a, b]) => a.corners(b, |a, b| a - b),
        (Op::Mul | Op::Scale, [a, b]) => a.corners(b, |a, b| a * b),
        (Op::Min, [a, b]) => a.corners(b, Integer::min),
        (Op::Max, [a, b]) => a.corners(b, Integer::max),
        (Op::TruncDiv | Op::TruncRem, [dividend, _]) => Some(Bounds::symmetric(dividend.size())),
        (Op::IntPow, [base, exponent]) => {
            let exponent =
                exponent.high.clone().max(0.into()).to_u32().filter(|&it| it <= MOST_EXPONENT)?;
            Some(Bounds::symmetric(base.size().pow(exponent).max(1.into())))
        }
        _ => None,
    }
}

/// A variable that a goal confines, with its bounds.
pub fn implied(
    goal: &Expr,
    variable: &impl Fn(usize) -> Option<Bounds>,
) -> Option<(usize, Bounds)> {
    let hull = |parts: &[Expr]| {
        Bounds::hull(parts.iter().map(|it| of(it, variable)).collect::<Option<_>>()?)
    };
    let Expr::Op(op, arguments) = goal else { return None };
    match (op, &arguments[..]) {
        (Op::Range | Op::Eq, [Expr::Var(x), values @ ..]) => Some((*x, hull(values)?)),
        (Op::Member, [Expr::Var(x), values]) => Some((*x, hull(values.arguments())?)),
        (Op::Any, [cases]) => {
            let cases = cases.arguments().iter().map(|case| implied(case, variable));
            let (variables, all): (Vec<_>, Vec<_>) =
                cases.collect::<Option<Vec<_>>>()?.into_iter().unzip();
            let x = *variables.first().filter(|&x| variables.iter().all(|it| it == x))?;
            Some((x, Bounds::hull(all)?))
        }
        _ => None,
    }
}
