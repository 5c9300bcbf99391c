//! Exact algorithms for the untrusted side: the engine and the decision procedures.

mod minimise;
mod rational;
pub mod simplex;
mod unreduced;

pub use minimise::refine;
pub use rational::Rational;
