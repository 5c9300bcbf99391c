//! What a solver says of a problem, and what it promises by saying so.

use rug::Rational;

use super::Expr;
use crate::reference::meaning::numeric::{Real, Span};

/// What an answer says of one variable.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Exact(Rational),
    Interval(Span),
    /// A finite tree with no variable in it.
    Tree(Expr),
    Open,
}

impl Value {
    /// The reals between two bounds, of which a missing one allows anything.
    pub fn between(low: Option<Real>, high: Option<Real>) -> Value {
        let closed =
            Span::closed(low.unwrap_or(Real::NEG_INFINITY), high.unwrap_or(Real::INFINITY));
        Value::Interval(closed.meet(&Span::ALL))
    }

    /// The one value that it allows.
    pub fn fixed(&self) -> Option<Expr> {
        match self {
            Value::Exact(number) => Some(Expr::Num(number.clone())),
            Value::Tree(tree) => Some(tree.clone()),
            Value::Interval(_) | Value::Open => None,
        }
    }
}

/// A value for each variable of the problem, in order.
pub type Answer = Vec<Value>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reply {
    pub answers: Vec<Answer>,
    /// The search ran to its end. With no answer there is no solution. Otherwise the answers cover
    /// every solution or, if the problem has an objective, the last of them is optimal.
    pub is_exhaustive: bool,
}

/// What each answer promises. Every one includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Promise {
    /// An answer that fixes every output is a solution.
    #[default]
    Encloses,
    /// With its pending goals, an answer admits nothing but solutions.
    Exact,
    /// Every answer has a solution.
    Complete,
}
