//! Other solvers' problems, replies and promises, with one record for each constraint.

mod expr;
mod functions;
mod lowering;
mod magnitudes;
pub mod numerals;
mod planter;
mod point;
mod problem;
mod query;
mod record;
mod records;
mod reply;
mod strategy;
#[cfg(test)]
mod tests;

pub use crate::reference::kernel::circuit::Sort;
pub use expr::{Expr, MAX_DEPTH};
pub use lowering::Lowering;
pub use planter::Planter;
pub use point::Point;
pub use problem::{Constraint, Direction, Objective, Origin, Problem, Undefined, Variable};
pub use query::as_query;
pub use record::{NoValue, Parameter, Planting, Yields};
pub use records::Op;
pub use reply::{Answer, Promise, Reply, Value};
pub use strategy::{Branch, Phase, Pick};
