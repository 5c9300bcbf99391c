//! Answers whose text has more than one reading. A claim is unsound only if it is so in each.

use super::answers::Answer;
use super::{FaultKind, Judge, Verdict};
use crate::session::Session;
use crate::syntax::{Clause, Mode};

/// The answers in another reading, if any of them has it.
fn reread(answers: &[Answer], other: fn(&Answer) -> Option<&Clause>) -> Option<Vec<Answer>> {
    answers.iter().find_map(other)?;
    Some(answers.iter().map(|it| Answer::new(other(it).unwrap_or(&it.clause).clone())).collect())
}

impl Judge {
    pub(super) fn verdict(&self, session: &mut Session, answers: &[Answer]) -> Verdict {
        let literal = self.literal_verdict(session, answers);
        if !literal.is_unsound() {
            return literal;
        }
        let Some(elided) = reread(answers, |answer| answer.elided.as_ref()) else {
            return self.across_modes(session, answers, literal);
        };
        let verdict = self.literal_verdict(session, &elided);
        let blames_the_gap = matches!(verdict, Verdict::Unsound {
            kind: FaultKind::FalseSolution, answer: Some(index), ..
        } if answers[index].elided.is_some());
        let may_be_crossed =
            self.survey.crosses_modes && answers.iter().any(|answer| answer.crossed.is_some());
        match verdict {
            Verdict::Unsound { .. } if !blames_the_gap && !may_be_crossed => verdict,
            _ => Verdict::unknown("an answer is cut short with ..., so it cannot be judged whole"),
        }
    }

    /// Weighs a finding against the reading in which `1/3` in ISO mode is a number, and `0.5` in
    /// Prolog IV mode is a float.
    fn across_modes(&self, session: &mut Session, answers: &[Answer], finding: Verdict) -> Verdict {
        // Any relation can make a fraction, but a float comes only from a clause in ISO mode.
        let may_cross = self.query.mode == Mode::Iso || self.survey.crosses_modes;
        let crossed = reread(answers, |answer| answer.crossed.as_ref().map(|it| &it.0));
        let Some(crossed) = crossed.filter(|_| may_cross) else { return finding };
        let numbers: usize = answers.iter().filter_map(|it| Some(it.crossed.as_ref()?.1)).sum();
        match self.literal_verdict(session, &crossed) {
            Verdict::Unsound { .. } if numbers > 1 && self.survey.crosses_modes => {
                Verdict::unknown(
                    "the answers may mix the numbers of both modes, which their text does not tell apart",
                )
            }
            Verdict::Unsound { .. } => finding,
            // Our own answers have two readings too, so they are not compared.
            Verdict::Sound { trusted, .. } => {
                Verdict::Sound { strength: None, trusted, slack: None }
            }
            unknown @ Verdict::Unknown { .. } => unknown,
        }
    }
}
