//! The fuzzer's own quick evaluation, which plants solutions and raises suspicions.
//! It accuses nobody: the reference evaluates every witness again.

use std::cmp::Ordering;

use super::case::Expr;
use super::op::{Class, Op};
use crate::exact::Rational;
use crate::syntax::Atom;

/// A value for each variable. `None` from any method is "no opinion": a division by zero, on which
/// solvers differ, or an irrational number.
#[derive(Clone, Copy)]
pub struct Point<'a>(pub &'a [Expr]);

impl<'a> Point<'a> {
    pub fn satisfies(self, goals: &[Expr]) -> Option<bool> {
        let mut all = Some(true);
        for goal in goals {
            match self.holds(goal) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => all = None,
            }
        }
        all
    }

    pub fn holds(self, goal: &Expr) -> Option<bool> {
        let Expr::Op(op, arguments) = goal else { return as_truth(&self.number(goal)?) };
        let truth = |argument| self.holds(argument);
        Some(match (*op, &arguments[..]) {
            (Op::Pi4(relation), _) => self.relation_holds(relation, &self.values(arguments)?)?,
            (Op::Label | Op::Undone, _) => true,
            (Op::Either, [a, b]) => match (truth(a), truth(b)) {
                (Some(true), _) | (_, Some(true)) => true,
                (a, b) => a? | b?,
            },
            (Op::Not, [a]) => !truth(a)?,
            (Op::And, [a, b]) => truth(a)? & truth(b)?,
            (Op::Or, [a, b]) => truth(a)? | truth(b)?,
            (Op::Xor, [a, b]) => truth(a)? != truth(b)?,
            (Op::Iff, [a, b]) => truth(a)? == truth(b)?,
            (Op::Implies, [a, b]) => truth(a)? <= truth(b)?,
            (Op::Card, [count, list]) => {
                let truths = list.elements()?.into_iter().map(|part| truth(part).map(i64::from));
                self.number(count)? == truths.sum::<Option<i64>>()?.into()
            }
            (Op::Unify, [a, b]) => self.equal(&self.value(a)?, &self.value(b)?),
            (Op::Dif, [a, b]) => !self.equal(&self.value(a)?, &self.value(b)?),
            (Op::Range, [x, low, high]) => {
                (self.number(low)?..=self.number(high)?).contains(&self.number(x)?)
            }
            (Op::Member | Op::Table, [x, list]) => {
                list.elements()?.into_iter().any(|element| self.equal(x, element))
            }
            (Op::AllDifferent, [list]) => {
                let all = list.elements()?;
                (0..all.len()).all(|i| all[..i].iter().all(|other| !self.equal(all[i], other)))
            }
            (Op::Element, [index, list, x]) => {
                let index = self.number(index)?;
                (1..).zip(list.elements()?).any(|(i, at)| index == i.into() && self.equal(at, x))
            }
            (op, [a, b]) => compares(op, self.number(a)?.cmp(&self.number(b)?))?,
            _ => return None,
        })
    }

    pub fn number(self, term: &Expr) -> Option<Rational> {
        let Expr::Op(op, arguments) = term else { return self.resolve(term).number().cloned() };
        match (op.class(), &arguments[..]) {
            (Class::Arithmetic(_), [a]) => calculate(*op, &self.number(a)?, &0.into()),
            (Class::Arithmetic(_), [a, b]) => calculate(*op, &self.number(a)?, &self.number(b)?),
            (Class::Conditional, [test, a, b]) => {
                let (a, b) = (self.number(a)?, self.number(b)?);
                Some(if self.holds(test)? { a } else { b })
            }
            _ => self.resolve(&self.value(term)?).number().cloned(),
        }
    }

    /// The term with its operations carried out.
    pub fn value(self, term: &Expr) -> Option<Expr> {
        match term {
            Expr::Var(_) | Expr::Num(_) => Some(term.clone()),
            Expr::Tree(label, arguments) => Some(Expr::Tree(*label, self.values(arguments)?)),
            Expr::Op(Op::Pi4(relation), arguments) => {
                self.relation_result(*relation, &self.values(arguments)?)
            }
            Expr::Op(op, _) if matches!(op.class(), Class::Arithmetic(_) | Class::Conditional) => {
                self.number(term).map(Expr::Num)
            }
            Expr::Op(..) => self.holds(term).map(Expr::truth),
        }
    }

    pub fn values(self, terms: &[Expr]) -> Option<Vec<Expr>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    pub fn resolve<'b>(self, value: &'b Expr) -> &'b Expr
    where
        'a: 'b,
    {
        if let Expr::Var(variable) = value { &self.0[*variable] } else { value }
    }

    /// Equality of rational trees: a pair that is met again is taken to be equal.
    pub fn equal(self, left: &Expr, right: &Expr) -> bool {
        if let (Expr::Num(a), Expr::Num(b)) = (self.resolve(left), self.resolve(right)) {
            return a == b;
        }
        let (mut pending, mut met) = (vec![(left, right)], Vec::new());
        while let Some((left, right)) = pending.pop() {
            match (self.resolve(left), self.resolve(right)) {
                (Expr::Num(a), Expr::Num(b)) if a == b => {}
                (Expr::Tree(f, xs), Expr::Tree(g, ys)) if f == g && xs.len() == ys.len() => {
                    let pair = (xs.as_ptr(), ys.as_ptr());
                    if !met.contains(&pair) {
                        met.push(pair);
                        pending.extend(xs.iter().zip(ys));
                    }
                }
                _ => return false,
            }
        }
        true
    }

    pub fn is_finite(self, value: &Expr) -> bool {
        fn ends(point: Point, value: &Expr, path: &mut Vec<usize>) -> bool {
            let Expr::Var(variable) = value else {
                return value.arguments().iter().all(|argument| ends(point, argument, path));
            };
            if path.contains(variable) {
                return false;
            }
            path.push(*variable);
            let finite = ends(point, &point.0[*variable], path);
            path.pop();
            finite
        }
        ends(self, value, &mut Vec::new())
    }

    /// The elements of a value that is a list.
    pub fn list(self, value: &Expr) -> Option<Vec<Expr>> {
        let (mut elements, mut rest) = (Vec::new(), value);
        // A spine that passes more variables than there are is a cycle.
        for _ in 0..=self.0.len() {
            let (cells, tail) = self.resolve(rest).cells();
            elements.extend(cells.into_iter().cloned());
            match tail {
                Expr::Var(_) => rest = tail,
                Expr::Tree(Atom::NIL, _) => return Some(elements),
                _ => break,
            }
        }
        None
    }
}

pub fn as_truth(number: &Rational) -> Option<bool> {
    (number.is_zero() || number.is_one()).then(|| number.is_one())
}

pub fn compares(op: Op, order: Ordering) -> Option<bool> {
    Some(match op {
        Op::Eq => order.is_eq(),
        Op::Ne => order.is_ne(),
        Op::Lt => order.is_lt(),
        Op::Le => order.is_le(),
        Op::Gt => order.is_gt(),
        Op::Ge => order.is_ge(),
        _ => return None,
    })
}

/// An operation with one argument ignores `b`.
pub fn calculate(op: Op, a: &Rational, b: &Rational) -> Option<Rational> {
    const MOST_BITS: u64 = 4096;
    let remainder = |division| Some(a - &(b * &calculate(division, a, b)?));
    Some(match op {
        Op::Add => a + b,
        Op::Sub => a - b,
        Op::Neg => -a,
        Op::Mul | Op::Scale => a * b,
        Op::Abs => a.abs(),
        Op::Min => a.min(b).clone(),
        Op::Max => a.max(b).clone(),
        Op::Dist => (a - b).abs(),
        Op::Pow => {
            let exponent = u64::try_from(b.to_i64()?).ok()?;
            // No manual says what 0^0 is.
            if exponent.saturating_mul(a.bits().max(1)) > MOST_BITS || (a.is_zero() && b.is_zero())
            {
                return None;
            }
            (0..exponent).fold(1.into(), |product: Rational, _| &product * a)
        }
        Op::Divide => a.checked_div(b)?,
        Op::ExactDiv => a.checked_div(b).filter(Rational::is_integer)?,
        Op::FloorDiv => a.checked_div(b)?.floor(),
        Op::TruncDiv if a.is_negative() != b.is_negative() => a.checked_div(b)?.ceil(),
        Op::EuclidDiv if b.is_negative() => a.checked_div(b)?.ceil(),
        Op::TruncDiv | Op::EuclidDiv => a.checked_div(b)?.floor(),
        Op::TruncRem => remainder(Op::TruncDiv)?,
        Op::FloorMod => remainder(Op::FloorDiv)?,
        Op::EuclidMod => remainder(Op::EuclidDiv)?,
        _ => return None,
    })
}
