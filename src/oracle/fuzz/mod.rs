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
mod investigation;
mod planted;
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
pub use solver_target::SolverTarget;
pub use target::Target;
