//! The reference's own evaluator: does a query or an answer hold at a witness?
//!
//! It is a plain interpreter. Constraints wait for their arguments; what still waits at the end of
//! a branch is settled by cases, by trying values, or by a change of sign. It says yes only with a
//! value for every variable, and no only when every branch has failed.

mod cases;
mod conclude;
mod connected;
pub mod enclosure;
mod kinds;
mod lists;
mod machine;
mod negation;
mod reals;
mod store;
#[cfg(test)]
mod tests;
mod trees;
mod witness;

use std::time::Instant;

use super::kernel::Program;
use crate::syntax::{Atom, Clause};
pub use negation::Negation;
pub use witness::{Node as WitnessNode, Witness};

/// How much work one evaluation may do.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// Nodes built or visited.
    pub steps: u64,
    /// Boxes of real numbers examined.
    pub boxes: u32,
}

impl Default for Effort {
    fn default() -> Effort {
        Effort { steps: 20_000_000, boxes: 200 }
    }
}

#[derive(Clone, Debug)]
pub enum Evaluation {
    /// It holds, with these values of the variables of its head.
    True(Witness),
    False,
    Unknown(Doubt),
}

impl Evaluation {
    pub fn truth(&self) -> Option<bool> {
        match self {
            Evaluation::True(_) => Some(true),
            Evaluation::False => Some(false),
            Evaluation::Unknown(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    #[error("the evaluation ran out of steps")]
    Steps,
    #[error("the time limit was reached")]
    Time,
    #[error("{}/{} has no logical meaning", .0.name(), .1)]
    BuiltIn(Atom, usize),
    #[error("a cut, a negation or an if-then-else has no logical meaning")]
    Control,
    #[error("some constraints were neither satisfied nor refuted")]
    Unsettled,
    #[error("the values that were found could not be confirmed")]
    Unconfirmed,
}

/// Whether a query has a solution that agrees with the witness. An answer is read as a query.
///
/// The variables of the head take the witness's values by name; all others are existential, so the
/// empty witness asks for any solution. To supply a hidden variable, add it to the head. An
/// enclosure stands for some real within it: `False` then covers every such real.
pub fn evaluate(
    program: &Program,
    query: &Clause,
    witness: &Witness,
    effort: Effort,
) -> Evaluation {
    Search::new(program, &variables(query), &[query]).run(witness, effort).0
}

/// The names of the variables in the head of a query.
pub fn variables(query: &Clause) -> Vec<String> {
    witness::head_names(query).map(|(name, _)| name.to_owned()).collect()
}

/// A search for values that satisfy some queries and none of some answers.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub program: &'a Program,
    /// Whether calls of the program's predicates are followed. Skipping them only adds solutions.
    pub unfolds: bool,
    /// The variables that the clauses share, by name.
    pub variables: &'a [String],
    /// One at least.
    pub within: &'a [&'a Clause],
    pub outside: &'a [&'a Negation],
    /// Has the last word on each solution. It is needed with a negation, which may hold of more
    /// than it should, and with it a doubtful solution is offered too.
    pub confirm: Option<&'a dyn Fn(Witness) -> Option<Witness>>,
    pub deadline: Option<Instant>,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, variables: &'a [String], within: &'a [&'a Clause]) -> Self {
        let (unfolds, confirm, deadline) = (true, None, None);
        Search { program, unfolds, variables, within, outside: &[], confirm, deadline }
    }

    /// Looks for a solution that agrees with the witness. With `Unknown` come bounds that hold of
    /// every solution, for the variables that have some.
    pub fn run(&self, witness: &Witness, effort: Effort) -> (Evaluation, Witness) {
        machine::run(self, witness, effort)
    }

    fn clause(&self, stage: usize) -> Option<&'a Clause> {
        match stage.checked_sub(self.within.len()) {
            None => Some(self.within[stage]),
            Some(rank) => self.outside.get(rank).map(|negation| &negation.0),
        }
    }
}
