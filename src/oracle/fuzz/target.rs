//! What a campaign needs from the thing that it tests.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::case::{Case, Probe};
use super::generate::Plan;
use super::symbol::Symbol;
use crate::oracle::formats::prolog4;
use crate::oracle::solvers::{Death, NoReply, Query, Reproducer};

/// Who is being tested.
pub struct Identity {
    pub name: String,
    pub version: String,
    /// The program that is run, if there is one.
    pub program: String,
}

pub trait Target {
    fn identity(&self) -> Identity;

    /// What its cases are made of.
    fn alphabet(&self) -> Vec<Symbol>;

    fn generate(&self, rng: &mut Rng, plan: &Plan) -> Case;

    /// The query on one line, in its own syntax.
    fn spell(&self, query: &Query) -> String;

    /// Forgets whatever earlier cases have taught it that could change a later reply.
    fn begin_block(&mut self) {}

    /// Runs the case, and puts the result to every oracle.
    fn examine(&mut self, case: &Case) -> Outcome;

    /// A death that came after the reply to the last case.
    fn end_block(&mut self) -> Option<Suspect> {
        None
    }

    /// The steps that the reference checked in the last case, by axiom from 1.
    fn steps(&self) -> &[u64] {
        &[]
    }

    /// The function of the last case and the slack of its reply, if that was a sound enclosure.
    fn slack(&self) -> Option<(&str, u64)> {
        None
    }

    /// A smaller suspect, from a target whose cases have a shape of their own.
    fn shrunk(&mut self, _suspect: &Suspect) -> Option<Suspect> {
        None
    }

    /// Of the queries that came before a death, leaves those that it needs, and says whether it
    /// comes again.
    fn trace(&mut self, _death: &mut Suspect) {}

    /// Shows the fault again from a fresh start, and has `check` judge it. The reproducer has a
    /// transcript.
    fn confirm(&mut self, suspect: &Suspect) -> Option<Reproducer>;
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Pass,
    /// The case is outside what the solver supports, and was not run.
    Unsupported,
    Unknown,
    /// The reply claims nothing that could be tested.
    Empty,
    Timeout,
    /// A limit that the solver's manual states, or a promise that it never made.
    Limit(String),
    Error(String),
    /// An error that every later case would meet too.
    Hopeless(String),
    Suspect(Box<Suspect>),
}

impl Outcome {
    pub fn of(no_reply: NoReply, case: &Case) -> Outcome {
        match no_reply {
            NoReply::Unknown => Outcome::Unknown,
            NoReply::Timeout => Outcome::Timeout,
            NoReply::Limit(limit) => Outcome::Limit(limit),
            NoReply::Error(error) => Outcome::Error(error),
            NoReply::Hopeless(error) => Outcome::Hopeless(error),
            NoReply::Died(death) => Suspect::died(case, death).into(),
        }
    }
}

impl From<Suspect> for Outcome {
    fn from(suspect: Suspect) -> Outcome {
        Outcome::Suspect(Box::new(suspect))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Pass => f.write_str("passed"),
            Outcome::Unsupported => f.write_str("not supported"),
            Outcome::Unknown => f.write_str("left undecided"),
            Outcome::Empty => f.write_str("nothing in the reply could be tested"),
            Outcome::Timeout => f.write_str("timed out"),
            Outcome::Limit(limit) => write!(f, "no fault: {limit}"),
            Outcome::Error(error) | Outcome::Hopeless(error) => write!(f, "error: {error}"),
            Outcome::Suspect(suspect) => match &suspect.death {
                Some(death) => write!(f, "suspect: crash: {death}"),
                None => write!(f, "suspect: {}", suspect.kind.name()),
            },
        }
    }
}

/// A case that seems to show a fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Suspect {
    pub kind: Kind,
    pub case: Case,
    /// Whether the case's point is the solution that was lost, or the false one that was given.
    pub has_witness: bool,
    /// What the solver, or the reference, had to say.
    pub detail: String,
    pub death: Option<Death>,
    /// For a death: the queries that the same process got first.
    pub before: Vec<Query>,
    /// Whether a fresh process shows it again. Only a death is reported without that.
    pub repeats: bool,
    /// What may be the cause, where the operations of the case do not tell it.
    pub features: Option<BTreeSet<String>>,
    /// A witness that is not the case's point, since it may be irrational.
    pub values: Option<BTreeMap<String, String>>,
}

impl Suspect {
    pub fn described(kind: Kind, case: &Case, detail: impl Into<String>) -> Suspect {
        Suspect {
            kind,
            case: case.clone(),
            has_witness: false,
            detail: detail.into(),
            death: None,
            before: Vec::new(),
            repeats: true,
            features: None,
            values: None,
        }
    }

    pub fn witnessed(kind: Kind, case: Case) -> Suspect {
        let case = Case { probe: None, ..case };
        Suspect { has_witness: true, ..Suspect::described(kind, &case, "") }
    }

    pub fn died(case: &Case, death: Death) -> Suspect {
        let case = Case { probe: None, ..case.clone() };
        let suspect = Suspect::described(Kind::Crash, &case, death.to_string());
        Suspect { death: Some(death), ..suspect }
    }

    /// The value of each variable, in Prolog IV.
    pub fn witness(&self) -> Option<BTreeMap<String, String>> {
        if self.values.is_some() {
            return self.values.clone();
        }
        let names = self.has_witness.then(|| self.case.query.names())?;
        let values = self.case.point.iter().map(|value| prolog4::value(value, &names));
        names.iter().zip(values).map(|(name, value)| Some((name.clone(), value?))).collect()
    }

    pub fn witness_text(&self) -> Option<String> {
        self.witness().as_ref().map(bindings)
    }
}

/// Values as a query, such as `X = 1, Y = 0`.
pub fn bindings(values: &BTreeMap<String, String>) -> String {
    let equations: Vec<_> =
        values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if equations.is_empty() { "true".to_owned() } else { equations.join(", ") }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    LostSolution,
    FalseSolution,
    NotOptimal,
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
            Kind::NotOptimal => "not-optimal",
            Kind::RefusedStep => "refused-step",
            Kind::OrderDependent => "order-dependent",
            Kind::NotMonotonic => "not-monotonic",
            Kind::NameDependent => "name-dependent",
            Kind::UncheckedDiffers => "unchecked-differs",
            Kind::Crash => "crash",
        }
    }

    /// The other kinds are about what the solver does, whatever the query means.
    pub fn is_wrong_answer(self) -> bool {
        matches!(self, Kind::LostSolution | Kind::FalseSolution | Kind::NotOptimal)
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
