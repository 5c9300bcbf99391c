//! A claim as it was read, for whoever wants to look at it again after its verdict.

use super::answers::Answer;
use super::{Claim, Numbers};
use crate::reference::kernel::Program;
use crate::session::Session;
use crate::syntax::{Clause, Diagnostic, Mode, Source, Span};

pub struct Subject {
    pub program: Program,
    pub query: Clause,
    pub answers: Vec<Clause>,
    pub numbers: Numbers,
}

impl Session {
    pub fn subject(&self, claim: &Claim, mode: Mode) -> Result<Subject, Diagnostic> {
        let (query, answers) = self.read_claim(claim, mode)?;
        Ok(self.subject_of(query, answers, claim.numbers))
    }

    pub(super) fn subject_of(
        &self,
        query: Clause,
        answers: Vec<Answer>,
        numbers: Numbers,
    ) -> Subject {
        let answers = answers.into_iter().map(|answer| answer.clause).collect();
        Subject { program: self.reference.clone(), query, answers, numbers }
    }

    pub(super) fn read_claim(
        &self,
        claim: &Claim,
        mode: Mode,
    ) -> Result<(Clause, Vec<Answer>), Diagnostic> {
        let whole = |source: &Source| Span { start: 0, end: source.text.len() };
        let operators = self.operators(mode);
        let source = Source::new("<query>", &claim.query).with(claim.numbers);
        let query = self.read_query(&source, whole(&source), mode)?;
        let answer = |(text, rank): (&String, usize)| {
            let source = Source::new(format!("<answer {rank}>"), text).with(claim.numbers);
            Answer::read(&source, whole(&source), &operators)
        };
        Ok((query, claim.answers.iter().zip(1..).map(answer).collect::<Result<_, _>>()?))
    }
}
