//! The lines of a proof file. Most are a [`Step`] that owns its parts.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Notation;
use crate::proof::{Axiom, Definition, Derivation, Fact, FactId, Node, Number, Step, Term};
use crate::syntax::{BlockId, Clause};

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Line {
    Proof {
        version: u32,
    },
    /// How the texts after it are read.
    Notation(Notation),
    /// The text of a clause of the program, for the next query.
    Clause(String),
    /// The text of a query, whose steps follow.
    Query(String),
    /// [`Step::Query`].
    Start {
        id: FactId,
        variables: Vec<Node>,
    },
    Enter {
        id: FactId,
        call: FactId,
        case: usize,
        variables: Vec<Node>,
        #[serde(default, skip_serializing_if = "Option::is_none", with = "super::clause")]
        clause: Option<Arc<Clause>>,
    },
    Head {
        id: FactId,
        instance: FactId,
        position: usize,
        term: Term,
    },
    Take {
        id: FactId,
        instance: FactId,
        block: BlockId,
        goal: usize,
        arguments: Vec<Term>,
    },
    Case {
        id: FactId,
        choice: FactId,
        case: usize,
    },
    Bisect {
        id: FactId,
        premises: Vec<FactId>,
        term: Term,
        point: Number,
        point_goes_low: bool,
    },
    Assume {
        id: FactId,
        call: FactId,
        premises: Vec<FactId>,
        fact: Fact,
    },
    Derive {
        id: FactId,
        axiom: Axiom,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        premises: Vec<FactId>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        terms: Vec<Term>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        multipliers: Vec<Number>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        fresh: Vec<Definition>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        conclusions: Vec<Fact>,
    },
    Answer {
        premises: Vec<FactId>,
        text: String,
    },
    Exhausted {},
    /// Counts the lines of the file, itself included.
    End {
        lines: u64,
    },
}

impl Line {
    pub fn of(id: FactId, step: Step<'_>) -> Line {
        match step {
            Step::Query { variables } => Line::Start { id, variables: variables.into() },
            Step::Enter { call, case, variables, clause } => {
                Line::Enter { id, call, case, variables: variables.into(), clause: clause.cloned() }
            }
            Step::Head { instance, position, term } => {
                Line::Head { id, instance, position, term: term.clone() }
            }
            Step::Take { instance, block, goal, arguments } => {
                Line::Take { id, instance, block, goal, arguments: arguments.into() }
            }
            Step::Case { choice, case } => Line::Case { id, choice, case },
            Step::Bisect { premises, term, point, point_goes_low } => {
                let (premises, term, point) = (premises.into(), term.clone(), point.clone());
                Line::Bisect { id, premises, term, point, point_goes_low }
            }
            Step::Assume { call, premises, fact } => {
                Line::Assume { id, call, premises: premises.into(), fact: fact.clone() }
            }
            Step::Derive(derivation) => Line::Derive {
                id,
                axiom: derivation.axiom,
                premises: derivation.premises.into(),
                terms: derivation.terms.into(),
                multipliers: derivation.multipliers.into(),
                fresh: derivation.fresh.into(),
                conclusions: derivation.conclusions.into(),
            },
            Step::Answer { premises, text } => {
                Line::Answer { premises: premises.into(), text: text.into() }
            }
            Step::Exhausted => Line::Exhausted {},
        }
    }

    /// The step on this line and its number, which is 0 for those that make no fact.
    pub fn step(&self) -> Option<(FactId, Step<'_>)> {
        Some(match *self {
            Line::Start { id, ref variables } => (id, Step::Query { variables }),
            Line::Enter { id, call, case, ref variables, ref clause } => {
                (id, Step::Enter { call, case, variables, clause: clause.as_ref() })
            }
            Line::Head { id, instance, position, ref term } => {
                (id, Step::Head { instance, position, term })
            }
            Line::Take { id, instance, block, goal, ref arguments } => {
                (id, Step::Take { instance, block, goal, arguments })
            }
            Line::Case { id, choice, case } => (id, Step::Case { choice, case }),
            Line::Bisect { id, ref premises, ref term, ref point, point_goes_low } => {
                (id, Step::Bisect { premises, term, point, point_goes_low })
            }
            Line::Assume { id, call, ref premises, ref fact } => {
                (id, Step::Assume { call, premises, fact })
            }
            Line::Derive {
                id,
                axiom,
                ref premises,
                ref terms,
                ref multipliers,
                ref fresh,
                ref conclusions,
            } => (
                id,
                Step::Derive(Derivation {
                    axiom,
                    premises,
                    terms,
                    multipliers,
                    fresh,
                    conclusions,
                }),
            ),
            Line::Answer { ref premises, ref text } => (0, Step::Answer { premises, text }),
            Line::Exhausted {} => (0, Step::Exhausted),
            Line::Proof { .. }
            | Line::Notation(_)
            | Line::Clause(_)
            | Line::Query(_)
            | Line::End { .. } => return None,
        })
    }
}
