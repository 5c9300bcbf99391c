//! An answer as a constraint, with its negation.

use std::cell::OnceCell;

use crate::reference::prover::Negation;
use crate::syntax::{
    Clause, Diagnostic, Mode, Operators, Source, Span, Term, crossed_reading, elided_reading,
    read_answer,
};

pub struct Answer {
    pub clause: Clause,
    negation: OnceCell<Negation>,
    /// With its numbers read as those of the other mode, if any could be, and how many.
    pub crossed: Option<(Clause, usize)>,
    /// With anything in place of each `...`, if it has one.
    pub elided: Option<Clause>,
}

impl Answer {
    pub fn new(clause: Clause) -> Answer {
        Answer { clause, negation: OnceCell::new(), crossed: None, elided: None }
    }

    pub fn read(source: &Source, span: Span, operators: &Operators) -> Result<Answer, Diagnostic> {
        let normal = |term: &Term| {
            Clause::query(term, Mode::Prolog4)
                .map_err(|error| source.diagnostic(span, format!("this is not an answer: {error}")))
        };
        let term = read_answer(source, span, operators)?;
        let (crossed, count) = crossed_reading(&term, source, operators.mode());
        Ok(Answer {
            crossed: if count > 0 { Some((normal(&crossed)?, count)) } else { None },
            elided: elided_reading(&term).as_ref().map(normal).transpose()?,
            ..Answer::new(normal(&term)?)
        })
    }

    /// The variables are those of the query that it answers, so they are the same at each call.
    pub fn negation(&self, variables: &[String]) -> &Negation {
        self.negation.get_or_init(|| Negation::of(&self.clause, variables))
    }
}
