//! The privileged sub-domains.

mod interval;
mod interval_set;
mod kinds;
mod lattice;
mod variable_domain;

pub use interval::Interval;
pub use interval_set::{IntervalSet, MAX_PIECES, widenings};
pub use kinds::Kinds;
pub use lattice::{Domain, Ground, Grounds, Lattice};
pub use variable_domain::{VariableDomain, stated_reals};
