//! The privileged sub-domains.

mod ends;
mod interval;
mod interval_set;
mod kinds;
mod lattice;
mod small_set;
mod variable_domain;

pub use ends::Ends;
pub use interval::Interval;
pub use interval_set::{IntervalSet, MAX_PIECES, widenings};
pub use kinds::Kinds;
pub use lattice::{Domain, Ground, Grounds, Lattice};
pub use small_set::SmallSet;
pub use variable_domain::{Bits, VariableDomain, stated_interval, stated_reals};
