//! The finite-domain library. Its clauses are its definition, and end in relations of π₄.
//!
//! They test variables that are under constraints, but are written so that they mean the same
//! whichever of those have been fixed so far. So their tests go by the graph as it stands. What
//! does depend on propagation is still reported: reading a domain, the order that a heuristic
//! gives, and whether a variable under other constraints has a lower bound.

mod linear;
mod natives;

pub use natives::{Failure, Native};

use super::builtins::Undecided;
use super::calls::Call;
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::report::Callee;

/// The predicates whose results are what a solver happens to know of their first argument.
const READERS: [&str; 5] = ["fd_var", "fd_min", "fd_max", "fd_size", "fd_dom"];

/// What the library's own clauses reach by `call/N`, which makes the program seem to be the caller.
const CLOSURES: [&str; 8] = [
    "$fd_equal",
    "$fd_supported",
    "$fd_if_chosen",
    "$fd_check_option",
    "$fd_mirror",
    "$fd_mirror_bounds",
    "$fd_exact_ends",
    "$fd_better",
];

/// A trial inside a `findall/3` of the library, which only needs something of what that finds.
#[derive(Clone, Copy, Default)]
pub enum TrialPosting {
    #[default]
    None,
    /// Of where a coarse domain ends. Only what it refutes is left out, so any success will do.
    Ends,
    /// Of a better cost, which any true solution gives. Its own choices are those up to this depth.
    Improvement(usize),
}

impl Call {
    /// Whether this is a goal of the library, run for a constraint, a search or a reading.
    pub(super) fn is_in_finite_domains(&self) -> bool {
        self.caller.is_some_and(|Callee(name, _)| {
            let name = name.name();
            name.starts_with("fd_") || name.starts_with('#') || CLOSURES.contains(&name)
        })
    }
}

impl Checker {
    /// Notes what the call of a library predicate makes depend on propagation, or frees from it.
    pub(super) fn note_finite_domain_call(&mut self, call: &Call) {
        let depth = self.search.depth();
        let is_in_own_bag = self.search.bags.last().is_some_and(|bag| bag.is_of_finite_domains);
        match call.name.name() {
            name if READERS.contains(&name)
                && self.graph.class_label(call.arguments[0]).is_none() =>
            {
                self.search.distrust(call.callee(), Undecided::Pending);
            }
            "$fd_heuristic" | "$fd_pick" => self.search.branch.heuristic_depth = depth,
            "$fd_exact_ends" if is_in_own_bag => self.search.branch.trial = TrialPosting::Ends,
            "$fd_better" if is_in_own_bag => {
                self.search.branch.trial = TrialPosting::Improvement(depth)
            }
            _ => {}
        }
    }
}
