//! A confirmed fault, as it is saved, and what makes two of them the same.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use serde::{Deserialize, Serialize};

use super::case::Expr;
use super::meaning::Meaning;
use super::op::{Class, Op};
use super::shrink::size;
use super::target::{Fault, Kind};
use crate::oracle::solvers::Reproducer;

/// The version of the format of findings and of campaign records.
pub const FORMAT: u32 = 1;

/// A guess at the cause of a fault, from what was left after shrinking.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Signature {
    pub kind: Kind,
    pub features: BTreeSet<String>,
}

impl Signature {
    /// Takes the features of the most telling sort that the case has, and ignores the others.
    pub fn of(fault: &Fault) -> Signature {
        let query = &fault.case.query;
        let mut ranked: BTreeMap<u8, BTreeSet<String>> = BTreeMap::new();
        let mut note = |rank, name: &str| {
            ranked.entry(rank).or_default().insert(name.to_owned());
        };
        for goal in &query.goals {
            goal.visit(&mut |part| match part {
                Expr::Num(number)
                    if number.abs().floor().bits() > 24 && !query.uses(is_relation) =>
                {
                    note(1, "large-number");
                }
                Expr::Op(Op::Unify, _) => match part.equations()[..] {
                    [(Expr::Var(_), Expr::Var(_))] => note(1, "aliasing"),
                    [_] => note(3, "unify"),
                    _ => note(1, "several-bindings"),
                },
                Expr::Op(Op::Undone | Op::Either, _) => note(1, "backtracking"),
                Expr::Op(Op::Lt | Op::Le | Op::Gt | Op::Ge, _) => note(2, "inequality"),
                Expr::Op(op @ (Op::Eq | Op::Ne), _) => note(2, op.name()),
                Expr::Op(op @ (Op::Range | Op::Label), _) => note(3, op.name()),
                Expr::Op(op, _) if matches!(op.class(), Class::Connective(_)) => {
                    note(1, "connective")
                }
                Expr::Op(op, _) if !op.is_linear() => note(1, op.name()),
                _ => {}
            });
        }
        Signature { kind: fault.kind, features: ranked.into_values().next().unwrap_or_default() }
    }

    /// Whether the other has all of these features, and so may well have the same cause.
    pub fn explains(&self, other: &Signature) -> bool {
        self.kind == other.kind && self.features.is_subset(&other.features)
    }
}

fn is_relation(op: Op) -> bool {
    matches!(op, Op::Pi4(_))
}

/// Of the faults with one signature, the one with the least rank is kept.
pub type Rank = (usize, usize, String);

pub fn rank(fault: &Fault) -> Rank {
    let text = format!("{} at {:?}", fault.case.query.in_prolog4(), witness(fault));
    (size(&fault.case).0, text.len(), text)
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    #[serde(flatten)]
    pub signature: Signature,
    pub query: String,
    pub witness: Option<BTreeMap<String, String>>,
    pub command: String,
    pub transcript: String,
    pub rank: Rank,
}

fn witness(fault: &Fault) -> Option<BTreeMap<String, String>> {
    let names = fault.case.query.names();
    let meaning = Meaning { sort: fault.case.query.sort, names: &names };
    let values = fault.case.point.iter().map(|value| meaning.term(value));
    fault.has_witness.then(|| names.iter().cloned().zip(values).collect())
}

impl Finding {
    pub fn new(fault: &Fault, query: String, version: &str, reproducer: Reproducer) -> Finding {
        let Reproducer { command, transcript } = reproducer;
        let mut finding = Finding {
            signature: Signature::of(fault),
            query,
            witness: witness(fault),
            command,
            transcript: String::new(),
            rank: rank(fault),
        };
        let fields = [
            ("pi4 finding, format", FORMAT.to_string()),
            ("kind", fault.kind.name().to_owned()),
            ("solver", version.to_owned()),
            ("query", finding.query.clone()),
            ("witness", finding.witness_text().unwrap_or_default()),
            ("detail", fault.detail.clone()),
            ("reproduce", finding.command.clone()),
        ];
        for (name, value) in fields.iter().filter(|(_, value)| !value.is_empty()) {
            // Whatever a solver says stays inside its comment.
            let _ =
                writeln!(finding.transcript, "% {name}: {}", value.replace(char::is_control, " "));
        }
        let body = transcript.unwrap_or_else(|| claim_in_prolog4(fault, &finding));
        let _ = writeln!(finding.transcript, "\n{body}");
        finding
    }

    pub fn witness_text(&self) -> Option<String> {
        let bindings =
            self.witness.as_ref()?.iter().map(|(name, value)| format!("{name} = {value}"));
        let text = bindings.collect::<Vec<_>>().join(", ");
        Some(if text.is_empty() { "true".to_owned() } else { text })
    }

    /// Made of our own words only, so that it is safe on any file system.
    pub fn file_name(&self) -> String {
        let features = self.signature.features.iter().map(String::as_str);
        let words: Vec<&str> = [self.signature.kind.name()].into_iter().chain(features).collect();
        let name = words.join("-").replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
        format!("{name:.200}.p4t")
    }
}

/// What the solver's reply amounts to, for a solver whose own syntax `pi4 check` does not read.
fn claim_in_prolog4(fault: &Fault, finding: &Finding) -> String {
    let query = fault.case.query.in_prolog4();
    match (fault.kind, finding.witness_text()) {
        (Kind::LostSolution, Some(witness)) => format!(">> {query}, {witness}.\nfalse."),
        (Kind::FalseSolution, Some(witness)) => format!(">> {query}.\n{witness}."),
        _ => format!(">> {query}."),
    }
}
