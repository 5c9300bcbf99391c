//! The relations of π₄ at a point, as far as planting a solution needs them.

use rug::Rational;
use rug::ops::Pow;

use super::planted::{Planted, as_truth};
use crate::oracle::model::Expr;
use crate::syntax::Relation::{self, *};

/// The relation whose truth value is the first argument of this one.
pub fn reified(relation: Relation) -> Option<Relation> {
    Some(match relation {
        Bfinite => Finite,
        Binfinite => Infinite,
        Blist => List,
        Bnlist => Nlist,
        Bleaf => Leaf,
        Bnleaf => Nleaf,
        Breal => Real,
        Bnreal => Nreal,
        Bidentifier => Identifier,
        Bnidentifier => Nidentifier,
        Beq => Eq,
        Bdif => Dif,
        Binlist => Inlist,
        Boutlist => Outlist,
        Bnot => Not,
        Bxor => Xor,
        Bor => Or,
        Band => And,
        Bimpl => Impl,
        Bequiv => Equiv,
        Bint => Int,
        Bnint => Nint,
        Bprime => Prime,
        Bnprime => Nprime,
        Bgt => Gt,
        Blt => Lt,
        Bge => Ge,
        Ble => Le,
        Bcc => Cc,
        Bco => Co,
        Boc => Oc,
        Boo => Oo,
        Boutcc => Outcc,
        Boutco => Outco,
        Boutoc => Outoc,
        Boutoo => Outoo,
        _ => return None,
    })
}

/// Whether the other arguments determine the first.
pub fn is_function(relation: Relation) -> bool {
    relation >= Floor
        || matches!(relation, Size | Conc | Index | N | If)
        || reified(relation).is_some()
}

/// Whether rational arguments can give an irrational result.
pub fn is_irrational(relation: Relation) -> bool {
    relation >= Pi && !matches!(relation, Square | Power)
}

/// The result of such a relation, roughly.
pub fn approximate(relation: Relation, arguments: &[Rational]) -> Option<f64> {
    let argument = |i: usize| arguments.get(i).map_or(0.0, Rational::to_f64);
    let x = argument(0);
    let result = match relation {
        Pi => std::f64::consts::PI,
        Sqrt => x.sqrt(),
        Root => libm::pow(x.abs(), argument(1).recip()).copysign(x),
        Arccos => libm::acos(x),
        Arcsin => libm::asin(x),
        Arctan => libm::atan(x),
        Cos => libm::cos(x),
        Cosh => libm::cosh(x),
        Cot => libm::tan(x).recip(),
        Coth => libm::tanh(x).recip(),
        Exp => libm::exp(x),
        Ln => libm::log(x),
        Log => libm::log10(x),
        Sin => libm::sin(x),
        Sinh => libm::sinh(x),
        Tan => libm::tan(x),
        Tanh => libm::tanh(x),
        _ => return None,
    };
    result.is_finite().then_some(result)
}

fn is_prime(number: &Rational) -> Option<bool> {
    let n = number.numer().to_i64().filter(|&n| n < 1 << 36)?;
    Some(n >= 2 && (2..=n.isqrt()).all(|divisor| n % divisor != 0))
}

impl Planted<'_> {
    fn numbers(self, values: &[Expr]) -> Option<Vec<Rational>> {
        values.iter().map(|value| self.resolve(value).number().cloned()).collect()
    }

    pub fn relation_holds(self, relation: Relation, values: &[Expr]) -> Option<bool> {
        let (first, rest) = values.split_first()?;
        if is_function(relation) {
            return Some(self.equal(first, &self.relation_result(relation, rest)?));
        }
        if !relation.is_on_trees() {
            return numbers_satisfy(relation, &self.numbers(values)?);
        }
        let top = self.resolve(first);
        let is_leaf = top.arguments().is_empty();
        Some(match (relation, rest) {
            (Tree | Ntree, []) => relation == Tree,
            (Finite | Infinite, []) => self.is_finite(first) == (relation == Finite),
            (List | Nlist, []) => self.list(first).is_some() == (relation == List),
            (Leaf | Nleaf, []) => is_leaf == (relation == Leaf),
            (Real | Nreal, []) => top.number().is_some() == (relation == Real),
            (Identifier | Nidentifier, []) => {
                (is_leaf && top.number().is_none()) == (relation == Identifier)
            }
            (Eq | Dif, [other]) => self.equal(first, other) == (relation == Eq),
            (Inlist | Outlist, [list]) => {
                self.list(list)?.iter().any(|at| self.equal(first, at)) == (relation == Inlist)
            }
            (U, [a, b]) => self.equal(first, a) || self.equal(first, b),
            _ => return None,
        })
    }

    /// The first argument, given the others.
    pub fn relation_result(self, relation: Relation, values: &[Expr]) -> Option<Expr> {
        if let Some(base) = reified(relation) {
            return self.relation_holds(base, values).map(Expr::truth);
        }
        match (relation, values) {
            (Size, [list]) => Some(Expr::int(self.list(list)?.len() as i64)),
            (Conc, [a, b]) => Some(Expr::list([self.list(a)?, self.list(b)?].concat())),
            (Index, [list, index]) => {
                let index = small_natural(&self.number(index)?)? as usize;
                self.list(list)?.get(index.checked_sub(1)?).cloned()
            }
            (N, [a, b]) => self.equal(a, b).then(|| a.clone()),
            (If, [test, a, b]) => Some(if self.holds(test)? { a } else { b }.clone()),
            _ => numeric_result(relation, &self.numbers(values)?).map(Expr::Num),
        }
    }
}

fn numbers_satisfy(relation: Relation, numbers: &[Rational]) -> Option<bool> {
    match (relation, numbers) {
        (Not, [a]) => Some(!as_truth(a)?),
        (Int | Nint, [a]) => Some(a.is_integer() == (relation == Int)),
        (Prime | Nprime, [a]) => Some(a.is_integer() && is_prime(a)? == (relation == Prime)),
        (Xor, [a, b]) => Some(as_truth(a)? != as_truth(b)?),
        (Or, [a, b]) => Some(as_truth(a)? | as_truth(b)?),
        (And, [a, b]) => Some(as_truth(a)? & as_truth(b)?),
        (Impl, [a, b]) => Some(as_truth(a)? <= as_truth(b)?),
        (Equiv, [a, b]) => Some(as_truth(a)? == as_truth(b)?),
        (Gt | Gtlin, [a, b]) => Some(a > b),
        (Lt | Ltlin, [a, b]) => Some(a < b),
        (Ge | Gelin, [a, b]) => Some(a >= b),
        (Le | Lelin, [a, b]) => Some(a <= b),
        (Cc | Outcc, [x, a, b]) => Some((a <= x && x <= b) == (relation == Cc)),
        (Co | Outco, [x, a, b]) => Some((a <= x && x < b) == (relation == Co)),
        (Oc | Outoc, [x, a, b]) => Some((a < x && x <= b) == (relation == Oc)),
        (Oo | Outoo, [x, a, b]) => Some((a < x && x < b) == (relation == Oo)),
        _ => None,
    }
}

fn small_natural(number: &Rational) -> Option<u32> {
    number.numer().to_u32().filter(|_| number.is_integer())
}

fn numeric_result(relation: Relation, numbers: &[Rational]) -> Option<Rational> {
    const MOST_BITS: u32 = 4096;
    let natural = |n: &Rational| (n.is_integer() && *n >= 0).then(|| n.numer().clone());
    let quotient = |a: &Rational, b: &Rational| (*b != 0).then(|| a.clone() / b);
    match (relation, numbers) {
        (Floor, [a]) => Some(a.clone().floor()),
        (Ceil, [a]) => Some(a.clone().ceil()),
        (Uplus | Upluslin, [a]) => Some(a.clone()),
        (Uminus | Uminuslin, [a]) => Some(-a.clone()),
        (Abs, [a]) => Some(a.clone().abs()),
        (Square, [a]) => Some(a.clone().square()),
        (Gcd, [a, b]) => Some(natural(a)?.gcd(&natural(b)?).into()),
        (Lcm, [a, b]) => Some(natural(a)?.lcm(&natural(b)?).into()),
        (Intdiv, [a, b]) if a.is_integer() && natural(b).is_some() => Some(quotient(a, b)?.floor()),
        (Plus | Pluslin, [a, b]) => Some(a.clone() + b),
        (Minus | Minuslin, [a, b]) => Some(a.clone() - b),
        (Times | Timeslin, [a, b]) => Some(a.clone() * b),
        (Div | Divlin, [a, b]) => quotient(a, b),
        (Mod, [a, b]) if *b > 0 => Some(a - quotient(a, b)?.floor() * b),
        (Min, [a, b]) => Some(a.min(b).clone()),
        (Max, [a, b]) => Some(a.max(b).clone()),
        (Power, [a, b]) => {
            let bits = a.numer().significant_bits() + a.denom().significant_bits();
            Some(a.clone().pow(small_natural(b).filter(|it| it.saturating_mul(bits) <= MOST_BITS)?))
        }
        (Sqrt, [a]) => exact_root(a, 2),
        (Root, [a, b]) => exact_root(a, small_natural(b)?),
        (Cos | Cosh | Exp, [a]) if *a == 0 => Some(1.into()),
        (Sin | Sinh | Tan | Tanh | Arcsin | Arctan, [a]) if *a == 0 => Some(0.into()),
        (Ln | Log | Arccos, [a]) if *a == 1 => Some(0.into()),
        _ => None,
    }
}

fn exact_root(radicand: &Rational, degree: u32) -> Option<Rational> {
    if !(1..=16).contains(&degree) || (degree.is_multiple_of(2) && *radicand < 0) {
        return None;
    }
    let (above, below) = radicand.clone().into_numer_denom();
    let root = Rational::from((above.root(degree), below.root(degree)));
    (root.clone().pow(degree) == *radicand).then_some(root)
}
