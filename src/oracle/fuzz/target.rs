//! What a campaign needs from the thing that it tests.

use std::fmt;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::case::{Case, Probe, Query};
use super::generate::Plan;
use super::op::Op;
use crate::oracle::solvers::Reproducer;

pub trait Target {
    /// Its name and its version.
    fn identity(&self) -> (String, String);

    /// The operations that its cases are made of.
    fn alphabet(&self) -> Vec<Op>;

    fn generate(&self, rng: &mut Rng, plan: &Plan) -> Case;

    /// The query on one line, in its own syntax.
    fn spell(&self, query: &Query) -> String;

    /// Forgets whatever earlier cases have taught it that could change a later reply.
    fn begin_block(&mut self) {}

    /// Runs the case, and puts the result to every oracle.
    fn examine(&mut self, case: &Case) -> Outcome;

    /// The steps that the reference checked in the last case, by axiom from 1.
    fn steps(&self) -> &[u64] {
        &[]
    }

    /// Shows the fault again from a fresh start, and has the reference evaluate its witness.
    fn confirm(&mut self, fault: &Fault) -> Option<Reproducer>;
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Pass,
    /// The case is outside what the solver supports, and was not run.
    Unsupported,
    Unknown,
    Timeout,
    /// A limit that the solver's manual states, or a promise that it never made.
    Limit(String),
    Error(String),
    Fault(Box<Fault>),
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Pass => f.write_str("passed"),
            Outcome::Unsupported => f.write_str("not supported"),
            Outcome::Unknown => f.write_str("left undecided"),
            Outcome::Timeout => f.write_str("timed out"),
            Outcome::Limit(limit) => write!(f, "no fault: {limit}"),
            Outcome::Error(error) => write!(f, "error: {error}"),
            Outcome::Fault(fault) => write!(f, "suspect: {}", fault.kind.name()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub kind: Kind,
    pub case: Case,
    /// Whether the case's point is the solution that was lost, or the false one that was given.
    pub has_witness: bool,
    /// What the solver, or the reference, had to say.
    pub detail: String,
}

impl Fault {
    pub fn witnessed(kind: Kind, case: Case) -> Outcome {
        let case = Case { probe: None, ..case };
        Outcome::Fault(Box::new(Fault { kind, case, has_witness: true, detail: String::new() }))
    }

    pub fn described(kind: Kind, case: &Case, detail: impl Into<String>) -> Outcome {
        let (case, detail) = (case.clone(), detail.into());
        Outcome::Fault(Box::new(Fault { kind, case, has_witness: false, detail }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    LostSolution,
    FalseSolution,
    RefusedStep,
    OrderDependent,
    NotMonotonic,
    NameDependent,
    UncheckedDiffers,
    Crash,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::LostSolution => "lost-solution",
            Kind::FalseSolution => "false-solution",
            Kind::RefusedStep => "refused-step",
            Kind::OrderDependent => "order-dependent",
            Kind::NotMonotonic => "not-monotonic",
            Kind::NameDependent => "name-dependent",
            Kind::UncheckedDiffers => "unchecked-differs",
            Kind::Crash => "crash",
        }
    }
}

impl Probe {
    /// The kind of fault, if any, given whether the case failed and whether its variant did.
    pub fn breach(self, case_failed: bool, variant_failed: bool) -> Option<Kind> {
        let kind = self.kind();
        let is_allowed = kind == Kind::NotMonotonic && case_failed;
        (case_failed != variant_failed && !is_allowed).then_some(kind)
    }

    pub fn kind(self) -> Kind {
        match self {
            Probe::Reordered => Kind::OrderDependent,
            Probe::Shortened => Kind::NotMonotonic,
            Probe::Renamed => Kind::NameDependent,
            Probe::Unchecked => Kind::UncheckedDiffers,
        }
    }
}
