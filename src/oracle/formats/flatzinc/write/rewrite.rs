//! Plainer ways to say what a solver has no constraint for. Every formula but a global comes down
//! to linear constraints.

use rug::Rational;

use crate::oracle::model::{Expr, Op};

/// A sum of multiples, and a constant. A term that occurs twice is kept twice, since solvers err there.
#[derive(Default)]
pub struct Sum {
    terms: Vec<(Rational, Expr)>,
    constant: Rational,
}

impl Sum {
    pub fn difference(left: &Expr, right: &Expr) -> Sum {
        let mut sum = Sum::default();
        sum.add(1.into(), left);
        sum.add((-1).into(), right);
        sum
    }

    fn add(&mut self, factor: Rational, expr: &Expr) {
        match (expr, expr.arguments()) {
            (Expr::Num(number), _) => self.constant += factor * number,
            (Expr::Op(Op::Neg, _), [a]) => self.add(-factor, a),
            (Expr::Op(op @ (Op::Add | Op::Sub), _), [a, b]) => {
                self.add(factor.clone(), a);
                self.add(if *op == Op::Sub { -factor } else { factor }, b);
            }
            (Expr::Op(Op::Scale, _), [Expr::Num(scale), a]) => self.add(factor * scale, a),
            (Expr::Op(Op::Sum, _), [terms]) => {
                terms.arguments().iter().for_each(|term| self.add(factor.clone(), term));
            }
            (Expr::Op(Op::Linear, _), [scales, terms]) => {
                for (scale, term) in scales.arguments().iter().zip(terms.arguments()) {
                    self.add(factor.clone(), &Expr::op(Op::Scale, [scale.clone(), term.clone()]));
                }
            }
            _ => self.terms.push((factor, expr.clone())),
        }
    }

    /// The sum compared with 0, by `Eq`, `Ne` or `Le`. All the terms are integers.
    pub fn compared(mut self, comparison: Op) -> Expr {
        if matches!(comparison, Op::Ge | Op::Gt) {
            self.terms.iter_mut().for_each(|(factor, _)| *factor *= -1);
            self.constant *= -1;
        }
        let bound = -self.constant - u8::from(matches!(comparison, Op::Lt | Op::Gt));
        self.terms.retain(|(factor, _)| *factor != 0);
        if self.terms.is_empty() {
            self.terms.push((1.into(), Expr::int(0)));
        }
        let (factors, terms) = self.terms.into_iter().map(|(a, b)| (Expr::Num(a), b)).unzip();
        let linear = Expr::op(Op::Linear, [Expr::Array(factors), Expr::Array(terms)]);
        let op = if matches!(comparison, Op::Eq | Op::Ne) { comparison } else { Op::Le };
        Expr::op(op, [linear, Expr::Num(bound)])
    }
}

pub fn is_linear(expr: &Expr) -> bool {
    matches!(expr, Expr::Op(op, _) if op.is_linear())
}

fn on_array(op: Op, elements: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::op(op, [Expr::Array(elements.into_iter().collect())])
}

pub fn clause(positive: &[Expr], negative: &[Expr]) -> Expr {
    Expr::op(Op::Clause, [positive, negative].map(|it| Expr::Array(it.to_vec())))
}

/// An equivalent formula that is one step plainer.
pub fn plainer(formula: &Expr) -> Option<Expr> {
    let Expr::Op(op, arguments) = formula else {
        return Some(clause(std::slice::from_ref(formula), &[]));
    };
    let pair = |op, a: &Expr, b: &Expr| Expr::op(op, [a.clone(), b.clone()]);
    let count = |flags: &Expr| Expr::op(Op::Sum, [flags.clone()]);
    let length = |array: &Expr| Expr::int(array.arguments().len() as i64);
    Some(match (op, &arguments[..]) {
        (_, [a, b]) if op.is_comparison() => {
            Some(Sum::difference(a, b).compared(*op)).filter(|it| it != formula)?
        }
        (Op::Not, _) => clause(&[], arguments),
        (Op::Or, _) => clause(arguments, &[]),
        (Op::Any, [flags]) => clause(flags.arguments(), &[]),
        (Op::Implies, [_, _]) => clause(&arguments[1..], &arguments[..1]),
        (Op::And, _) => on_array(Op::All, arguments.clone()),
        (Op::Iff, [a, b]) => pair(Op::Eq, a, b),
        (Op::Xor, [a, b]) => pair(Op::Ne, a, b),
        (Op::All, [flags]) => pair(Op::Eq, &count(flags), &length(flags)),
        (Op::Card, [wanted, flags]) => pair(Op::Eq, &count(flags), wanted),
        (Op::Clause, [positive, negative]) => {
            pair(Op::Lt, &pair(Op::Sub, &count(negative), &count(positive)), &length(negative))
        }
        (Op::Odd, [flags]) => {
            flags.arguments().iter().fold(Expr::truth(false), |rest, it| pair(Op::Xor, &rest, it))
        }
        (Op::Range, [x, low, high]) => pair(Op::And, &pair(Op::Le, low, x), &pair(Op::Le, x, high)),
        (Op::Member, [x, values]) | (Op::Contains, [values, x]) => {
            on_array(Op::Any, values.arguments().iter().map(|it| pair(Op::Eq, x, it)))
        }
        (Op::Table, [tuple, rows]) => {
            let is_row = |row: &Expr| {
                let pairs = tuple.arguments().iter().zip(row.arguments());
                on_array(Op::All, pairs.map(|(a, b)| pair(Op::Eq, a, b)))
            };
            on_array(Op::Any, rows.arguments().iter().map(is_row))
        }
        _ => return None,
    })
}

/// Another formula that gives a variable the value of an operation.
pub fn definition(variable: &Expr, value: &Expr) -> Option<Expr> {
    let equal = |value| Expr::op(Op::Eq, [variable.clone(), value]);
    let Expr::Op(op, arguments) = value else { return None };
    let listed = Expr::Array(arguments.clone());
    Some(match (op, &arguments[..]) {
        _ if op.is_linear() => Sum::difference(value, variable).compared(Op::Eq),
        (Op::Max, _) => Expr::op(Op::Maximum, [variable.clone(), listed]),
        (Op::Min, _) => Expr::op(Op::Minimum, [variable.clone(), listed]),
        (Op::Dist, _) => equal(Expr::op(Op::Abs, [Expr::op(Op::Sub, arguments.clone())])),
        (Op::TruncRem, [a, b]) => {
            let multiple =
                Expr::op(Op::Mul, [b.clone(), Expr::op(Op::TruncDiv, arguments.clone())]);
            equal(Expr::op(Op::Sub, [a.clone(), multiple]))
        }
        (Op::Ite, [test, a, b]) => {
            let index = Expr::op(Op::Sub, [Expr::int(2), test.clone()]);
            Expr::op(
                Op::Element,
                [index, Expr::Array(vec![a.clone(), b.clone()]), variable.clone()],
            )
        }
        _ => return None,
    })
}
