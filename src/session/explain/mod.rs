//! Explanations: the steps that matter, the conjuncts that conflict, and the machine of §5.3.

mod conflict;
mod formula;
pub mod machine;
mod narrate;
mod scope;
mod slice;
#[cfg(test)]
mod tests;
mod wording;

use std::sync::Arc;

pub use conflict::Conflict;
pub use slice::Told;

use super::{End, Session};
use crate::proof::file::Line;
use crate::proof::{Derivation, FactId, Observer, Step};
use crate::reference::kernel::{Checker, Report};
use crate::syntax::{ClauseError, Mode, Term};

/// The most steps that are kept in order to be shown.
pub const STEP_LIMIT: usize = 500_000;

pub struct Explanation {
    /// `None` if there were more than [`STEP_LIMIT`] steps.
    pub steps: Option<Vec<Told>>,
    pub answers: Vec<String>,
    /// For a query with no answer.
    pub conflict: Option<Conflict>,
    pub end: End,
    /// What the query wrote.
    pub output: String,
    pub report: Report,
}

/// Keeps the steps that the reference accepts.
struct Recorder {
    checker: Checker,
    lines: Option<Vec<Line>>,
}

/// A line for each conclusion, unless they share new nodes, so that each can be left out alone.
fn separately(id: FactId, step: Step<'_>) -> Vec<Line> {
    match step {
        Step::Derive(whole) if whole.fresh.is_empty() && !whole.conclusions.is_empty() => {
            let line =
                |(id, conclusions)| Line::of(id, Step::Derive(Derivation { conclusions, ..whole }));
            (id..).zip(whole.conclusions.chunks(1)).map(line).collect()
        }
        _ => vec![Line::of(id, step)],
    }
}

impl Observer for Recorder {
    fn observe(&mut self, id: FactId, step: Step<'_>) -> bool {
        let is_accepted = self.checker.observe(id, step);
        self.lines.take_if(|lines| lines.len() >= STEP_LIMIT);
        match &mut self.lines {
            Some(lines) if is_accepted => lines.extend(separately(id, step)),
            // Past the limit, only a failure is still worth waiting for: it has a conflict to show.
            None if matches!(step, Step::Answer { .. }) => return false,
            _ => {}
        }
        is_accepted
    }
}

impl Session {
    pub fn explain(&mut self, query: &Term, mode: Mode) -> Result<Explanation, ClauseError> {
        let normal = Arc::new(self.normal_query(query, mode)?);
        let (program, operators) = (self.reference.clone(), self.operators(mode));
        let mut recorder = Recorder { checker: self.checker(&normal), lines: Some(Vec::new()) };
        let mut answers = Vec::new();
        let outcome = self.observe(Arc::clone(&normal), &mut recorder, &mut |answer| {
            answers.push(answer.text.clone());
            true
        });
        let report = recorder.checker.finish();
        let steps = recorder.lines.map(|lines| {
            let definer =
                |name, arity| self.program.defines(name, arity) && !self.imports.has(name, arity);
            let entries = narrate::entries(&lines, &normal, (&program, &definer), &operators);
            let checker =
                || Checker::new(program.clone(), normal.clone()).with_operators(&operators);
            slice::essentials(&lines, entries, &checker)
        });
        let is_false = answers.is_empty() && matches!(outcome.end, End::Complete);
        let conflict = (is_false && report.refusal.is_none())
            .then(|| conflict::minimal(self, query, mode, &report));
        Ok(Explanation {
            steps,
            answers,
            conflict,
            end: outcome.end,
            output: outcome.output,
            report,
        })
    }
}
