//! The vocabulary of steps: all that the engine and the reference say to each other.

mod axiom;
pub mod bounds;
pub mod clausal;
mod fact;
pub mod file;
pub mod library;
pub mod schema;
mod step;

pub use axiom::Axiom;
pub use fact::{
    Definition, Domain, Fact, FactId, Interval, Kinds, Linear, Node, Number, Reals, Term,
};
pub use step::{Derivation, Observer, Step};
