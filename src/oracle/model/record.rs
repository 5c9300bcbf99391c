//! The fields that every constraint and operation must fill in.

use rug::Rational;

use super::lowering::{Lowering, Nodes};
use super::point::Values;
use super::{Expr, Planter, Sort};
use crate::reference::kernel::circuit::Node;

pub struct Record {
    /// Its name in the adapter protocol, in findings and in coverage.
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub yields: Yields,
    /// The sorts of the problems in which it has a place.
    pub sorts: &'static [Sort],
    /// Its value at a point. A constraint gives 1 where it holds, and 0 where it does not.
    pub evaluate: fn(Values) -> Result<Rational, NoValue>,
    /// The same value, as a function in π₄ of the arguments.
    pub lower: fn(&mut Lowering, &Nodes) -> Result<Node, NoValue>,
    pub plant: Planting,
}

/// What an argument must be. Typing, generation and shrinking all follow from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// Any expression that yields a number.
    Number,
    /// A formula, or a variable or constant that is 0 or 1.
    Truth,
    /// A formula that counts as false wherever a part of it has no value.
    Attempt,
    /// A variable or a number.
    Simple,
    /// A variable or a number that is 0 or 1.
    Flag,
    Constant,
    /// A tree, which may hold variables and numbers.
    Term,
    Array(&'static Parameter),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yields {
    Number,
    /// A truth value that solvers let other operations take.
    Formula,
    /// A truth value that solvers take only as a constraint on its own.
    Global,
    /// Unification and search, which Prolog has beside its constraints.
    Control,
}

/// How to get arguments at which an operation has a value, or a constraint holds.
#[derive(Clone, Copy)]
pub enum Planting {
    /// Whatever fits the parameters will often do.
    AnyArguments,
    /// Gives ground arguments. The generator puts variables where the parameters allow them.
    With(fn(&mut Planter) -> Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoValue {
    /// The arguments are outside the domain of the operation.
    #[error("an operation has no value there")]
    Undefined,
    #[error("a value is irrational")]
    Irrational,
    #[error("a value is too large to compute")]
    TooLarge,
    #[error("the arguments of an operation are ill-formed: {0}")]
    IllFormed(&'static str),
}

pub const WRONG_SHAPE: NoValue = NoValue::IllFormed("they do not fit its parameters");
pub const UNEQUAL_LENGTHS: NoValue = NoValue::IllFormed("its arrays differ in length");

pub const NUMERIC: &[Sort] = &[Sort::Int, Sort::Real];
pub const INTEGER: &[Sort] = &[Sort::Int];
pub const REAL: &[Sort] = &[Sort::Real];
pub const LOGICAL: &[Sort] = &[Sort::Bool, Sort::Int, Sort::Real];
pub const ANY_SORT: &[Sort] = &[Sort::Bool, Sort::Int, Sort::Real, Sort::Tree];

/// The number that stands for a truth value, as `evaluate` gives it.
pub fn truth(holds: bool) -> Result<Rational, NoValue> {
    Ok(u8::from(holds).into())
}
