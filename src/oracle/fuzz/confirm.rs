//! A suspect becomes a finding only once `check` has judged it.

use std::time::Duration;

use super::target::{Kind, Suspect};
use crate::oracle::check::transcript::{Checked, check_source};
use crate::oracle::check::{Claim, Promise, Verdict};
use crate::session::{Session, Settings};
use crate::syntax::{Mode, Source};

pub const CHECK_TIME: Duration = Duration::from_secs(20);

fn session() -> Session {
    Session::new(Settings { timeout: Some(CHECK_TIME), ..Settings::default() })
}

/// What `pi4 check` says of a transcript with one claim.
pub fn verdict_on(transcript: &str) -> Option<Verdict> {
    let mut checked = Checked::default();
    check_source(&mut session(), &Source::new("<finding>", transcript), &|_| (), &mut checked)
        .ok()?;
    checked.claims.pop().map(|claim| claim.verdict)
}

/// What a wrong reply to a query in Prolog IV amounts to, as a transcript.
pub fn claim_in_prolog4(suspect: &Suspect, query: &str) -> String {
    match (suspect.kind, suspect.witness_text()) {
        (Kind::LostSolution | Kind::NotOptimal, Some(witness)) => {
            format!(">> {query}, {witness}.\nfalse.")
        }
        (Kind::LostSolution, None) => format!(">> {query}.\nfalse."),
        (Kind::FalseSolution, witness) => {
            let answer = witness.as_deref().unwrap_or("true");
            format!("%! first 1\n%! promise exact\n>> {query}.\n{answer}.")
        }
        _ => format!(">> {query}."),
    }
}

/// Whether `check` gives the witness, or else the whole query, the truth that the suspicion needs.
/// It is asked about the query alone, so a fault in our engine cannot excuse itself.
pub fn is_upheld(suspect: &Suspect, query: &str) -> bool {
    let verdict = |claim: Claim| session().check(&claim, Mode::Prolog4).ok();
    let as_solution = |witness: String| {
        let promise = Promise { partial: true, exact: true };
        verdict(Claim { promise, ..Claim::new(query, [witness]) })
    };
    match (suspect.kind, suspect.witness_text()) {
        (Kind::LostSolution, Some(witness)) => as_solution(witness).is_some_and(|it| it.is_sound()),
        (Kind::FalseSolution, Some(witness)) => {
            as_solution(witness).is_some_and(|it| it.is_unsound())
        }
        (Kind::FalseSolution, None) => {
            verdict(Claim::no_solution(query)).is_some_and(|it| it.is_sound())
        }
        (kind, _) => !kind.is_wrong_answer(),
    }
}
