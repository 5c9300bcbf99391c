//! Writing the proof of a query, with the text of the program that it ran against.

#[cfg(test)]
mod finite_domain_tests;
#[cfg(test)]
mod look_up_tests;
#[cfg(test)]
mod standard_tests;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Answers, Outcome, Session};
use crate::proof::file::{Line, Notation, Writer};
use crate::syntax::{Clause, Mode, Operators, Term, quote_atom};

/// A clause as it was written, and what it was read with.
pub struct ClauseText {
    clause: Arc<Clause>,
    text: String,
    operators: Operators,
}

impl Session {
    /// Keeps the text of the clauses that are loaded from now on, which `prove` needs.
    pub fn keep_texts(&mut self) {
        self.texts.get_or_insert_default();
    }

    pub(super) fn note_text(&mut self, clause: &Arc<Clause>, text: &str) {
        let operators = self.texts.is_some().then(|| self.operators(clause.mode));
        if let Some((texts, operators)) = self.texts.as_mut().zip(operators) {
            texts.push(ClauseText { clause: Arc::clone(clause), text: text.to_owned(), operators });
        }
    }

    /// Solves a query that was read from `text`, and writes its part of the proof file, if any.
    pub fn prove(
        &mut self,
        (text, query): (&str, &Term),
        mode: Mode,
        proof: Option<&mut Writer<impl Write>>,
        answers: Answers<'_>,
    ) -> Outcome {
        let (Some(proof), Ok(normal)) = (proof, self.normal_query(query, mode)) else {
            return self.solve(query, mode, answers);
        };
        let mut current = None;
        let mut write = |operators: &Operators, line: Line| {
            let notation = Notation::of(operators);
            if current.replace(notation.clone()).as_ref() != Some(&notation) {
                proof.write(&Line::Notation(notation));
            }
            proof.write(&line);
        };
        let mut cases = FxHashMap::default();
        for ClauseText { clause, text, operators } in self.texts.iter().flatten() {
            // A clause that was since replaced, or is dynamic, is not the next of its predicate.
            let case = cases.entry((clause.name, clause.head.len())).or_insert(0);
            if self.resolution.is_case(clause, *case) {
                *case += 1;
                write(operators, Line::Clause(text.clone()));
            }
        }
        for &(name, arity) in self.reference.hiding() {
            let declaration = format!(":- dynamic(({})/{arity})", quote_atom(name));
            write(&Operators::new(mode), Line::Clause(declaration));
        }
        write(&self.operators(mode), Line::Query(text.to_owned()));
        self.observe(Arc::new(normal), proof, answers)
    }
}
