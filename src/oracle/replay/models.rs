//! Compares a solver's answer to a model with the stored one, by meaning.

use rustc_hash::FxHashSet;

use crate::oracle::check::model::{Judgement, Verdict};
use crate::oracle::check::model_file::Hearing;
use crate::oracle::formats::model_file::{Remark, Response};
use crate::oracle::model::{Expr, Point, Problem, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    Same,
    Differs(String),
    /// The solver stopped short of the stored answer, or the two could not be compared.
    Undecided(String),
}

/// The order of solutions does not matter, nor which are listed on the way to an optimum. Where
/// neither answer claims to be complete, any right solutions will do.
pub fn compare(hearing: &Hearing, stored: &Response, fresh: &Response) -> Comparison {
    let problem = match &hearing.model.questions()[hearing.question].problem {
        Ok(problem) => problem,
        Err(unsupported) => return Comparison::Undecided(unsupported.to_string()),
    };
    let (old, new) = (Claim::of(stored), Claim::of(fresh));
    let is_unread = |it: &Response| matches!(it.remark, Some(Remark::Unread(_)));
    if new == Claim::Nothing || is_unread(stored) || is_unread(fresh) {
        return Comparison::Undecided("the solver gave no whole answer".to_owned());
    }
    let is_last_same =
        problem.objective.is_none() || stored.reply.answers.last() == fresh.reply.answers.last();
    if old == new && is_last_same && listed(stored) == listed(fresh) {
        return Comparison::Same;
    }
    if old.has_solutions() != new.has_solutions()
        || old == Claim::Nothing
        || (old != new && new == Claim::Unbounded)
    {
        return Comparison::Differs(format!(
            "the stored answer says {}, and the solver {}",
            old.words(),
            new.words()
        ));
    }
    let both = [stored, fresh].map(|response| hearing.solutions_in(response));
    let [Some(before), Some(after)] = &both else { return Comparison::Undecided(String::new()) };
    if let Some(difference) = difference(hearing, [stored, fresh], [before, after]) {
        return Comparison::Differs(difference);
    }
    let are_right = after.answers.iter().all(|it| it.is_right());
    match (old, new) {
        (Claim::Complete | Claim::Unbounded, Claim::Some) => {
            Comparison::Undecided("the solver did not finish its search".to_owned())
        }
        (Claim::Unbounded, _) => {
            Comparison::Differs("the stored answer says that the objective is unbounded".to_owned())
        }
        (Claim::Complete, _) if !agree(problem, [stored, fresh], [before, after]) => {
            Comparison::Undecided("the answers differ, and neither was found wrong".to_owned())
        }
        _ if are_right => Comparison::Same,
        _ => Comparison::Undecided("a solution of the solver could not be confirmed".to_owned()),
    }
}

/// What the solutions of either answer show to be wrong with one of them.
fn difference(
    hearing: &Hearing,
    responses: [&Response; 2],
    listed: [&Judgement; 2],
) -> Option<String> {
    let hints: Vec<Vec<Expr>> = listed.iter().flat_map(|it| it.confirmed()).cloned().collect();
    let whose = ["the stored answer", "the solver's answer"];
    whose.into_iter().zip(responses).zip(listed).rev().find_map(|((whose, response), listed)| {
        let is_suspect =
            response.reply.is_exhaustive || matches!(listed.verdict, Verdict::Unsound(_));
        let ruling = is_suspect.then(|| hearing.ruling(response, &hints))?;
        let evidence = ruling.evidence()?;
        let witness =
            evidence.witness.iter().map(|point| hearing.model.show(hearing.question, point));
        Some(
            format!("in {whose}, {}:\n{}", ruling.message, witness.collect::<String>())
                .trim_end_matches([':', '\n'])
                .to_owned(),
        )
    })
}

/// For two complete answers that are not identical: whether they still say the same.
fn agree(problem: &Problem, responses: [&Response; 2], listed: [&Judgement; 2]) -> bool {
    let optimum = |it: &Judgement| {
        Point(it.confirmed().last()?).number(&problem.objective.as_ref()?.value).ok()
    };
    let [stored, fresh] = listed.map(optimum);
    let is_rounded = |it: &Judgement| it.confirmed().count() < it.answers.len();
    (stored.is_some() && stored == fresh)
        || (listed.into_iter().any(is_rounded)
            && responses[0].reply.answers.len() == responses[1].reply.answers.len())
}

fn listed(response: &Response) -> FxHashSet<Vec<Option<Expr>>> {
    response.reply.answers.iter().map(|answer| answer.iter().map(Value::fixed).collect()).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Claim {
    Nothing,
    NoSolution,
    Some,
    /// These are all the solutions, or the last is optimal.
    Complete,
    Unbounded,
}

impl Claim {
    fn of(response: &Response) -> Claim {
        match (response.reply.answers.is_empty(), response.reply.is_exhaustive) {
            _ if response.remark == Some(Remark::Unbounded) => Claim::Unbounded,
            (true, false) => Claim::Nothing,
            (true, true) => Claim::NoSolution,
            (false, false) => Claim::Some,
            (false, true) => Claim::Complete,
        }
    }

    fn has_solutions(self) -> bool {
        !matches!(self, Claim::Nothing | Claim::NoSolution)
    }

    fn words(self) -> &'static str {
        match self {
            Claim::Nothing => "nothing",
            Claim::NoSolution => "that there is no solution",
            Claim::Some | Claim::Complete => "that there is a solution",
            Claim::Unbounded => "that the objective is unbounded",
        }
    }
}
