//! The steps of the machine: they must restate the program, and together cover the search.

mod answer;
pub mod answer_numbers;
mod audit;
mod branch;
mod builtins;
mod clauses;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use search::Search;

use super::graph::{Cell, Cells};
use super::program::Predicate;
use crate::syntax::{Atom, BlockId, Clause};

/// A copy of a clause, or of the query, on fresh cells.
pub struct Instance {
    clause: Arc<Clause>,
    variables: Cells,
    /// The arguments of the call that it answers.
    arguments: Cells,
    /// Its first register. There is one for each argument, set once it is unified. Then comes one
    /// for each block, which is 0 until the block opens, and then leads to one for each goal.
    registers: usize,
}

/// A fact with numbered cases.
pub struct Choice {
    cases: Cases,
    /// Holds the depth of its frame, from 1, once a case is open.
    register: usize,
}

enum Cases {
    Clauses {
        name: Atom,
        arguments: Cells,
        clauses: Predicate,
    },
    /// A call that the program's text does not define.
    Opaque {
        name: Atom,
        arguments: Cells,
        /// If it names a relation, as in ISO mode: the register of the duty to state it.
        duty: Option<usize>,
    },
    /// The blocks to open, of the instance at this position among the facts.
    Or {
        instance: usize,
        blocks: Vec<BlockId>,
    },
    IfThenElse {
        instance: usize,
        blocks: [BlockId; 3],
    },
    Bisection {
        term: Cell,
        point: Cell,
        point_goes_low: bool,
    },
}
