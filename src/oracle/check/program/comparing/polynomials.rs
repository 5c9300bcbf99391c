//! Comparisons in a normal form. A solver prints a constraint rearranged, and no search can show that
//! two non-linear ones agree on all the integers, where multiplying them out does.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rug::Rational;

use crate::oracle::model::{Expr, Op};

/// The most terms of a product that is multiplied out, and the greatest exponent.
const MOST_TERMS: usize = 200;
const GREATEST_EXPONENT: u8 = 8;

/// The coefficient of each product of factors, which are sorted.
type Polynomial = BTreeMap<Vec<usize>, Rational>;

/// Two formulas with the same form hold at the same points.
#[derive(PartialEq, Eq, Hash)]
pub enum Form {
    /// `polynomial op 0`, where each of the factors has a value, even one that has cancelled.
    Comparison {
        op: Op,
        polynomial: Polynomial,
        operations: BTreeSet<usize>,
    },
    AsWritten(Expr),
}

/// Numbers the variables and the operations that are not multiplied out.
#[derive(Default)]
pub struct Forms {
    factors: IndexSet<Expr>,
    operations: BTreeSet<usize>,
}

impl Forms {
    pub fn of(&mut self, formula: &Expr) -> Form {
        self.operations.clear();
        self.comparison(formula).unwrap_or_else(|| Form::AsWritten(formula.clone()))
    }

    fn comparison(&mut self, formula: &Expr) -> Option<Form> {
        let (op, left, right) = match (formula, formula.arguments()) {
            (Expr::Op(op @ (Op::Eq | Op::Ne | Op::Lt | Op::Le), _), [left, right]) => {
                (*op, left, right)
            }
            (Expr::Op(Op::Gt, _), [left, right]) => (Op::Lt, right, left),
            (Expr::Op(Op::Ge, _), [left, right]) => (Op::Le, right, left),
            _ => return None,
        };
        let difference = sum(self.polynomial(left)?, scaled(self.polynomial(right)?, &(-1).into()));
        let last = difference.values().next_back()?.clone();
        let unit = if matches!(op, Op::Eq | Op::Ne) { last } else { last.abs() };
        let polynomial = scaled(difference, &unit.recip());
        Some(Form::Comparison { op, polynomial, operations: self.operations.clone() })
    }

    fn polynomial(&mut self, expression: &Expr) -> Option<Polynomial> {
        let minus = |it| scaled(it, &(-1).into());
        Some(match (expression, expression.arguments()) {
            (Expr::Num(value), _) => scaled([(Vec::new(), 1.into())].into(), value),
            (Expr::Op(Op::Add, _), [x, y]) => sum(self.polynomial(x)?, self.polynomial(y)?),
            (Expr::Op(Op::Sub, _), [x, y]) => sum(self.polynomial(x)?, minus(self.polynomial(y)?)),
            (Expr::Op(Op::Neg, _), [x]) => minus(self.polynomial(x)?),
            (Expr::Op(Op::Mul | Op::Scale, _), [x, y]) => {
                product(&self.polynomial(x)?, &self.polynomial(y)?)?
            }
            (Expr::Op(Op::Divide, _), [top, bottom]) if *top != Expr::int(1) => {
                let inverse = Expr::op(Op::Divide, [Expr::int(1), bottom.clone()]);
                product(&self.polynomial(top)?, &self.polynomial(&inverse)?)?
            }
            (Expr::Op(Op::Sum, _), [terms]) => terms
                .arguments()
                .iter()
                .try_fold(Polynomial::new(), |total, it| Some(sum(total, self.polynomial(it)?)))?,
            (Expr::Op(Op::ExactPow | Op::Pown, _), [base, Expr::Num(exponent)])
                if let Some(times) = (1..=GREATEST_EXPONENT).find(|it| exponent == it) =>
            {
                let base = self.polynomial(base)?;
                (1..times).try_fold(base.clone(), |power, _| product(&power, &base))?
            }
            _ => {
                let (factor, _) = self.factors.insert_full(expression.clone());
                self.operations.extend(matches!(expression, Expr::Op(..)).then_some(factor));
                [(vec![factor], 1.into())].into()
            }
        })
    }
}

fn scaled(mut polynomial: Polynomial, factor: &Rational) -> Polynomial {
    polynomial.values_mut().for_each(|coefficient| *coefficient *= factor);
    sum(Polynomial::new(), polynomial)
}

fn sum(
    mut total: Polynomial,
    terms: impl IntoIterator<Item = (Vec<usize>, Rational)>,
) -> Polynomial {
    for (factors, coefficient) in terms {
        *total.entry(factors).or_default() += coefficient;
    }
    total.retain(|_, coefficient| *coefficient != 0);
    total
}

fn product(left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
    let terms = left.iter().flat_map(|(x, a)| {
        right.iter().map(move |(y, b)| {
            let mut factors = [&x[..], y].concat();
            factors.sort_unstable();
            (factors, Rational::from(a * b))
        })
    });
    (left.len() * right.len() <= MOST_TERMS).then(|| sum(Polynomial::new(), terms))
}
