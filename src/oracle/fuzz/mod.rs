//! The fuzzer: it plants solutions, and looks for answers that lose them or that give false ones.

mod campaign;
mod case;
mod confirm;
mod coverage;
mod decided;
mod engine_query;
mod engine_target;
mod finding;
mod generate;
mod intervals;
mod investigation;
mod planted;
#[cfg(test)]
mod real_output;
mod record;
mod relations;
mod shrink;
mod signature;
mod solver_target;
mod symbol;
mod tally;
mod target;
#[cfg(test)]
mod tests;
mod tracker;

pub use campaign::{Campaign, CampaignError, Shard};
pub use engine_target::{EngineTarget, panic_message};
pub use finding::Finding;
pub use record::{Record, RecordError};
pub use target::Target;

use super::solvers::Solver;

/// The target that suits a solver's profile.
pub fn target<'a>(solver: Box<dyn Solver + 'a>) -> Box<dyn Target + 'a> {
    match solver.profile().intervals {
        true => Box::new(intervals::IntervalTarget::new(solver)),
        false => Box::new(solver_target::SolverTarget::new(solver)),
    }
}
