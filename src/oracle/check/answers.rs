//! An answer as a constraint, with its negation.

use std::cell::OnceCell;

use crate::reference::prover::Negation;
use crate::syntax::{Clause, Diagnostic, Mode, Operators, Source, Span, read_answer};

pub struct Answer {
    pub clause: Clause,
    negation: OnceCell<Negation>,
}

impl Answer {
    pub fn new(clause: Clause) -> Answer {
        Answer { clause, negation: OnceCell::new() }
    }

    pub fn read(source: &Source, span: Span, operators: &Operators) -> Result<Answer, Diagnostic> {
        Clause::query(&read_answer(source, span, operators)?, Mode::Prolog4)
            .map(Answer::new)
            .map_err(|error| source.diagnostic(span, format!("this is not an answer: {error}")))
    }

    /// The variables are those of the query that it answers, so they are the same at each call.
    pub fn negation(&self, variables: &[String]) -> &Negation {
        self.negation.get_or_init(|| Negation::of(&self.clause, variables))
    }
}
