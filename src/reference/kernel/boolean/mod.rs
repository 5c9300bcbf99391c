//! Checks models and refutations of clauses, and says which clauses a boolean formula means.

mod meaning;
mod propagation;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use crate::proof::clausal::{Clause, Cnf, Evidence, LemmaStep, Literal, Resolution};
pub use meaning::{MeaningError, meaning};
use propagation::Propagator;

/// Clauses and steps are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("{0} is no literal of the problem")]
    UnknownLiteral(Literal),
    #[error("the model has {0} values, which is not one for each variable")]
    ModelLength(usize),
    #[error("the model makes clause {0} false")]
    FalseClause(usize),
    #[error("a row of the truth table is true")]
    TrueRow,
    #[error("step {0} uses a clause that is not there")]
    MissingClause(usize),
    #[error("step {0} does not follow from the clauses before it")]
    DoesNotFollow(usize),
    #[error("the refutation reaches no contradiction")]
    NoContradiction,
    #[error("the check was interrupted")]
    Interrupted,
}

/// Accepts the evidence or refuses it. `interrupted` is asked between steps.
pub fn check(
    cnf: &Cnf,
    evidence: &Evidence,
    interrupted: &dyn Fn() -> bool,
) -> Result<(), Refusal> {
    cnf.clauses.iter().try_for_each(|clause| check_literals(cnf, clause))?;
    let proceed = || if interrupted() { Err(Refusal::Interrupted) } else { Ok(()) };
    match evidence {
        Evidence::Model(values) if values.len() != cnf.variables => {
            Err(Refusal::ModelLength(values.len()))
        }
        Evidence::Model(values) => {
            false_clause(cnf, values).map_or(Ok(()), |index| Err(Refusal::FalseClause(index)))
        }
        Evidence::Table => check_table(cnf, proceed),
        Evidence::Lemmas(steps) => check_lemmas(cnf, steps, proceed),
        Evidence::Resolutions(steps) => check_resolutions(cnf, steps, proceed),
    }
}

fn check_literals(cnf: &Cnf, clause: &[Literal]) -> Result<(), Refusal> {
    match clause.iter().find(|&&literal| literal == 0 || position(literal) >= cnf.variables) {
        Some(&literal) => Err(Refusal::UnknownLiteral(literal)),
        None => Ok(()),
    }
}

fn position(literal: Literal) -> usize {
    literal.unsigned_abs() as usize - 1
}

fn false_clause(cnf: &Cnf, values: &[bool]) -> Option<usize> {
    let is_false = |&literal: &Literal| values[position(literal)] != (literal > 0);
    cnf.clauses.iter().position(|clause| clause.iter().all(is_false))
}

fn check_table(cnf: &Cnf, proceed: impl Fn() -> Result<(), Refusal>) -> Result<(), Refusal> {
    let used: BTreeSet<usize> = cnf.clauses.iter().flatten().copied().map(position).collect();
    let mut values = vec![false; cnf.variables];
    while false_clause(cnf, &values).is_some() {
        proceed()?;
        // Counts in binary: flips values until one becomes true.
        let has_next_row = used.iter().any(|&variable| {
            values[variable] ^= true;
            values[variable]
        });
        if !has_next_row {
            return Ok(());
        }
    }
    Err(Refusal::TrueRow)
}

fn check_lemmas(
    cnf: &Cnf,
    steps: &[LemmaStep],
    proceed: impl Fn() -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let mut propagator = Propagator::new(cnf.variables);
    cnf.clauses.iter().for_each(|clause| propagator.add(clause));
    for (number, step) in steps.iter().enumerate() {
        proceed()?;
        match step {
            LemmaStep::Learn(clause) => {
                check_literals(cnf, clause)?;
                if !propagator.implies(clause) {
                    return Err(Refusal::DoesNotFollow(number));
                }
                propagator.add(clause);
            }
            LemmaStep::Forget(lemma) => {
                let index = lemma.saturating_add(cnf.clauses.len());
                propagator.forget(index).ok_or(Refusal::MissingClause(number))?;
            }
        }
    }
    if propagator.implies(&[]) { Ok(()) } else { Err(Refusal::NoContradiction) }
}

fn check_resolutions(
    cnf: &Cnf,
    steps: &[Resolution],
    proceed: impl Fn() -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let mut known: Vec<&Clause> = cnf.clauses.iter().collect();
    for (number, Resolution { parents, resolvent }) in steps.iter().enumerate() {
        proceed()?;
        check_literals(cnf, resolvent)?;
        let [Some(left), Some(right)] = parents.map(|parent| known.get(parent)) else {
            return Err(Refusal::MissingClause(number));
        };
        let keeps = |parent: &Clause, pivot| {
            parent.iter().all(|literal| *literal == pivot || resolvent.contains(literal))
        };
        let resolves = |&pivot: &Literal| {
            right.contains(&-pivot) && keeps(left, pivot) && keeps(right, -pivot)
        };
        if !left.iter().any(resolves) {
            return Err(Refusal::DoesNotFollow(number));
        }
        known.push(resolvent);
    }
    if known.iter().any(|clause| clause.is_empty()) {
        Ok(())
    } else {
        Err(Refusal::NoContradiction)
    }
}
