//! What an interval library is asked: bounds on some variables, and one equation between them.

use rug::Rational;

use super::Query;
use crate::oracle::model::{Expr, Op, Sort};

/// A lower and an upper bound, which may be infinite or a negative zero.
pub type Bounds = [f64; 2];

pub const ENTIRE: Bounds = [f64::NEG_INFINITY, f64::INFINITY];

/// The last variable equals a term in the others. With no bounds on it, this asks for an enclosure
/// of the term. With bounds, it asks a contractor to narrow the others.
#[derive(Clone, Debug, PartialEq)]
pub struct Narrowing {
    pub bounds: Vec<Bounds>,
    pub term: Expr,
}

impl Narrowing {
    pub fn result(&self) -> usize {
        self.bounds.len().saturating_sub(1)
    }

    pub fn is_forward(&self) -> bool {
        self.bounds.last() == Some(&ENTIRE)
    }

    pub fn equation(&self) -> Expr {
        Expr::op(Op::Eq, [Expr::Var(self.result()), self.term.clone()])
    }

    pub fn operations(&self) -> Vec<Op> {
        let mut operations = Vec::new();
        self.term.visit(&mut |part| {
            if let Expr::Op(op, _) = part {
                operations.push(*op);
            }
        });
        operations
    }

    /// The sign of a zero has no meaning, so it travels in the style: one bit for each bound.
    pub fn query(&self) -> Query {
        let mut query = Query::new(Sort::Real, vec![Sort::Real; self.bounds.len()], Vec::new());
        for (rank, bound) in self.bounds.as_flattened().iter().enumerate() {
            let sides = Rational::from_f64(*bound).map(|it| [Expr::Var(rank / 2), Expr::Num(it)]);
            query.goals.extend(sides.map(|sides| Expr::op([Op::Ge, Op::Le][rank % 2], sides)));
            if *bound == 0.0 && bound.is_sign_negative() {
                query.style |= sign_bit(rank);
            }
        }
        query.goals.push(self.equation());
        query
    }

    /// What [`Narrowing::query`] was made from.
    pub fn of(query: &Query) -> Option<Narrowing> {
        let (Expr::Op(Op::Eq, sides), limits) = query.goals.split_last()? else { return None };
        let mut bounds = vec![ENTIRE; query.variables.len()];
        for limit in limits {
            let Expr::Op(op @ (Op::Ge | Op::Le), parts) = limit else { return None };
            let [Expr::Var(variable), Expr::Num(bound)] = &parts[..] else { return None };
            let rank = 2 * variable + usize::from(*op == Op::Le);
            let is_negative_zero = query.style & sign_bit(rank) != 0;
            *bounds.as_flattened_mut().get_mut(rank)? =
                if is_negative_zero { -0.0 } else { bound.to_f64() };
        }
        Some(Narrowing { bounds, term: sides.get(1)?.clone() }).filter(|it| it.query() == *query)
    }
}

fn sign_bit(rank: usize) -> u32 {
    1u32.checked_shl(rank as u32).unwrap_or(0)
}
