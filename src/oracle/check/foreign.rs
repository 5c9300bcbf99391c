//! The claims that follow `%! solver NAME`, in that solver's own syntax.

use std::time::Instant;

use super::transcript::Judged;
use super::{Claim, FaultKind, Promise, Verdict};
use crate::oracle::solvers::pasted::{self, Pasted, Unread};
use crate::session::Session;
use crate::syntax::transcript::Foreign;
use crate::syntax::{Diagnostic, Mode, Source};

pub fn check_foreign(
    session: &mut Session,
    source: &Source,
    foreign: &Foreign,
    announce: &dyn Fn(usize),
) -> Result<Vec<Judged>, Diagnostic> {
    let judged = |Pasted { span, claim }| {
        let (line, start) = (source.line(span.start), Instant::now());
        announce(line);
        let verdict =
            claim.and_then(|claim| judge(session, &claim)).unwrap_or_else(Verdict::unknown);
        let query = source.slice(span).to_owned();
        Judged { line, query, verdict, answer_line: None, time: start.elapsed() }
    };
    Ok(pasted::read(source, foreign)?.into_iter().map(judged).collect())
}

fn judge(session: &mut Session, pasted: &pasted::Claim) -> Result<Verdict, Unread> {
    let promise = Promise { partial: !pasted.exhaustive, exact: pasted.complete };
    let claim = Claim { promise, ..Claim::new(&pasted.query, &pasted.answers) };
    let verdict = session.check(&claim, Mode::Prolog4);
    let verdict = verdict.map_err(|error| Unread::Syntax(error.message.clone()))?;
    if let Verdict::Unsound { kind: FaultKind::LostSolution, witness, .. } = &verdict
        && let Some(limit) = pasted.excuse(witness.as_ref().map_or(&[], |it| it.values()))
    {
        return Err(Unread::Limit(limit));
    }
    Ok(verdict)
}
