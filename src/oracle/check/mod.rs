//! Judging claims. The engine proposes branches; the reference alone decides.
//!
//! No solution is lost when the reference has certified our search, and has refuted "this branch
//! and none of the answers" for each branch; or has refuted that of the query itself.

mod answers;
mod certified_search;
pub mod enclosure;
mod falsehood;
mod general;
mod loss;
pub mod model;
pub mod model_file;
pub mod program;
mod readings;
mod slack;
mod solver_hint;
mod subject;
#[cfg(test)]
mod tests;
pub mod transcript;
mod verdict;

use std::cell::RefCell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::reference::kernel::Program;
use crate::reference::prover::{self, Effort, Evaluation, Negation, Search, variables};
use crate::session::Session;
pub use crate::syntax::Numbers;
use crate::syntax::{Clause, Diagnostic, Mode, Reader, Source, Span};
use answers::Answer;
use certified_search::{CertifiedSearch, Coverage, Wanted};
pub use enclosure::{Slack, VariableSlack};
pub use subject::Subject;
pub use verdict::{Claim, FaultKind, Promise, Strength, Verdict, Witness};

/// For one claim, unless the settings give another time. Our own search may take three quarters.
const DEFAULT_TIME: Duration = Duration::from_secs(120);
/// For a search for a witness, and for an evaluation at one.
const SEARCH: Effort = Effort { steps: 50_000_000, boxes: 5_000 };
const EVALUATION: Effort = Effort { steps: 50_000_000, boxes: 500 };

impl Session {
    /// Judges a claim about the program as it stands. The query is run, with its side effects.
    pub fn check(&mut self, claim: &Claim, mode: Mode) -> Result<Verdict, Diagnostic> {
        let (query, answers) = self.read_claim(claim, mode)?;
        Ok(program::Mirror::default().judge(self, &query, &answers, claim.promise, claim.numbers))
    }

    fn read_query(&self, source: &Source, span: Span, mode: Mode) -> Result<Clause, Diagnostic> {
        let goal = Reader::range(source, span).only(&self.operators(mode))?;
        self.normal_query(&goal, mode)
            .map_err(|error| source.diagnostic(error.span(), error.to_string()))
    }
}

/// A query, and what is known of its solutions whatever is claimed.
struct Judge {
    program: Program,
    /// Whether the query leaves the program as it was, so that its clauses can be followed.
    unfolds: bool,
    query: Arc<Clause>,
    variables: Vec<String>,
    promise: Promise,
    survey: CertifiedSearch,
    deadline: Option<Instant>,
    /// The truth of the query at each witness where it was evaluated.
    truths: RefCell<FxHashMap<String, Option<bool>>>,
}

impl Judge {
    fn new(session: &mut Session, query: Clause, claimed: usize, promise: Promise) -> Judge {
        let time = session.settings.timeout.unwrap_or(DEFAULT_TIME);
        let (deadline, program) = (Instant::now().checked_add(time), session.reference.clone());
        let wanted = if promise.partial { Wanted::First(claimed) } else { Wanted::All(claimed) };
        let query = Arc::new(query);
        let survey = CertifiedSearch::of(session, &query, wanted, time / 4 * 3);
        let (unfolds, variables) = (program.is_clone_of(&session.reference), variables(&query));
        let truths = RefCell::default();
        Judge { program, unfolds, query, variables, promise, survey, deadline, truths }
    }

    /// Each check gives the verdict if it fails, and a finding comes before a doubt.
    fn literal_verdict(&self, session: &mut Session, answers: &[Answer]) -> Verdict {
        if let Coverage::Broken(reason) = &self.survey.coverage {
            return Verdict::unknown(reason);
        }
        let mut doubt = match (!self.promise.partial).then(|| self.loses_nothing(answers)) {
            Some(Err(finding @ Verdict::Unsound { .. })) => return finding,
            outcome => outcome.and_then(Result::err),
        };
        let mut is_trusting = false;
        for (index, answer) in answers.iter().enumerate() {
            match self.gives_nothing_false(session, index, answer) {
                Ok(on_trust) => is_trusting |= on_trust,
                Err(finding @ Verdict::Unsound { .. }) => return finding,
                Err(unknown) => doubt = doubt.or(Some(unknown)),
            }
        }
        let trusted = if is_trusting { self.survey.trusted.clone() } else { Vec::new() };
        doubt.unwrap_or_else(|| Verdict::Sound {
            strength: self.strength(answers),
            trusted,
            slack: None,
        })
    }

    fn search<'a>(&'a self, within: &'a [&'a Clause], outside: &'a [&'a Negation]) -> Search<'a> {
        let search = Search::new(&self.program, &self.variables, within);
        Search { outside, unfolds: self.unfolds, deadline: self.deadline, ..search }
    }

    fn evaluate(&self, clauses: &[&Clause], witness: &prover::Witness) -> Evaluation {
        self.search(clauses, &[]).run(witness, EVALUATION).0
    }

    fn query_holds(&self, witness: &prover::Witness) -> Option<bool> {
        let evaluate = || self.evaluate(&[&self.query], witness).truth();
        *self.truths.borrow_mut().entry(format!("{witness:?}")).or_insert_with(evaluate)
    }

    /// The negations of some answers, from one place on and round again. An answer is most often
    /// covered by the one at its own place.
    fn negations<'a>(&self, answers: &[&'a Answer], first: usize) -> Vec<&'a Negation> {
        let (before, after) = answers.split_at(first.min(answers.len()));
        after.iter().chain(before).map(|answer| answer.negation(&self.variables)).collect()
    }

    fn strength(&self, claimed: &[Answer]) -> Option<Strength> {
        let is_whole = matches!(self.survey.coverage, Coverage::Certified | Coverage::Trusted);
        if self.promise.partial || !is_whole {
            return None;
        }
        let ours: Vec<&Answer> = self.survey.branches.iter().map(|it| &it.answer).collect();
        let theirs: Vec<&Answer> = claimed.iter().collect();
        Some(match (self.exceeds(&theirs, &ours)?, self.exceeds(&ours, &theirs)?) {
            (false, false) => Strength::Same,
            (true, false) => Strength::Weaker,
            (false, true) => Strength::Tighter,
            (true, true) => Strength::Incomparable,
        })
    }

    /// Whether some answers admit a value that the others do not.
    fn exceeds(&self, answers: &[&Answer], others: &[&Answer]) -> Option<bool> {
        let mut outcome = Some(false);
        for (place, answer) in answers.iter().enumerate() {
            let confirm = |witness| self.is_outside(others, &witness).then_some(witness);
            let (within, outside) = ([&answer.clause], self.negations(others, place));
            let search = Search { confirm: Some(&confirm), ..self.search(&within, &outside) };
            match search.run(&Default::default(), EVALUATION).0.truth() {
                Some(true) => return Some(true),
                Some(false) => {}
                None => outcome = None,
            }
        }
        outcome
    }

    fn is_outside(&self, answers: &[&Answer], witness: &prover::Witness) -> bool {
        answers.iter().all(|it| self.evaluate(&[&it.clause], witness).truth() == Some(false))
    }
}

/// The witness with as few digits in its enclosures as still pass the test.
fn shortest(
    witness: prover::Witness,
    passes: impl Fn(&prover::Witness) -> bool,
) -> Option<prover::Witness> {
    let digits: &[i32] = if witness.is_exact() { &[] } else { &[6, 9, 13] };
    digits.iter().map(|&digits| witness.rounded(digits)).chain([witness.clone()]).find(passes)
}

fn unsound(kind: FaultKind, witness: Option<&prover::Witness>, answer: Option<usize>) -> Verdict {
    let plain = |it: &prover::Witness| Witness {
        text: it.to_string(),
        values: it.values(),
        is_exact: it.is_exact(),
    };
    Verdict::Unsound { kind, witness: witness.map(plain), answer }
}
