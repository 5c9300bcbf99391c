//! The steps of the machine: they must restate the program, and together cover the search.

mod answer;
pub mod answer_numbers;
mod audit;
mod branch;
mod builtins;
mod calls;
mod cases;
mod clauses;
mod control;
mod finite_domains;
mod library;
mod pending;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use search::Search;

use super::graph::{Cell, Cells};
use super::program::Predicate;
use super::report::Callee;
use crate::syntax::{Atom, BlockId, Clause};

/// A copy of a clause, or of the query, on fresh cells.
pub struct Instance {
    clause: Arc<Clause>,
    variables: Cells,
    /// The arguments of the call that it answers.
    arguments: Cells,
    /// Its first register. There is one for each argument, set once it is unified. Then comes one
    /// for each block, which is 0 until the block opens, and then leads to those of the block.
    registers: usize,
    /// For a clause of the library: the predicate that the program called.
    caller: Option<Callee>,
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
        /// For a predicate of the library: the one that the program called.
        library: Option<Callee>,
    },
    /// A meta-call, whose only case is its goal.
    Goal {
        goal: Box<builtins::MetaCall>,
        callee: Callee,
    },
    /// A call that the program's text does not define.
    Opaque {
        name: Atom,
        arguments: Cells,
        /// If it names a relation, as in ISO mode, or is a native: the register of the duty to
        /// state its result.
        duty: Option<usize>,
        native: Option<finite_domains::Native>,
        callee: Callee,
    },
    /// The blocks to open, of the instance at this position among the facts. A cut in one of
    /// them removes the choices from the depth `barrier` on.
    Or {
        instance: usize,
        blocks: Vec<BlockId>,
        barrier: usize,
    },
    IfThenElse {
        instance: usize,
        blocks: [BlockId; 3],
        barrier: usize,
    },
    Bisection {
        term: Cell,
        point: Cell,
        point_goes_low: bool,
        /// Whether the solver chose which variable to split, and so the order of the solutions.
        is_heuristic: bool,
    },
}
