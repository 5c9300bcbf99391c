//! Complete decision procedures.

pub mod boolean;
pub mod bounds;
pub mod budget;
pub mod formula;
pub mod linear;
pub mod simplify;
#[cfg(test)]
pub mod testing;
pub mod trees;

use crate::syntax::Span;
pub use budget::{Budget, GaveUp};
pub use formula::Formula;

/// A theory: the one function that `pi4 decide` calls, on a large stack.
pub type Procedure = fn(&Formula, &Budget) -> Result<Decision, DecideError>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// The formula has this value whatever its free variables are.
    Constant(bool),
    /// The text of an equivalent formula, which reads back.
    Equivalent(String),
}

impl std::fmt::Display for Decision {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Decision::Constant(value) => value.fmt(f),
            Decision::Equivalent(text) => text.fmt(f),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecideError {
    /// Ends in `unknown` and exit code 3.
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
    /// The input is no formula of the theory: exit code 2.
    #[error("{message}")]
    Invalid { span: Span, message: String },
}
