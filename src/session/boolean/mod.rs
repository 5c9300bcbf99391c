//! The boolean procedures, with each result checked by the reference before it is given.

use std::cell::Cell;

use indexmap::IndexMap;

use crate::decide::boolean::{self, Expression, Method, Proposition, Sampling};
use crate::decide::{Budget, GaveUp, formula};
use crate::proof::clausal::{Cnf, Evidence};
use crate::reference::kernel::boolean::{self as reference, MeaningError, Refusal};
use crate::syntax::{Source, Term};

/// A model or a refutation that the reference has accepted.
pub fn solve(
    cnf: &Cnf,
    method: Method,
    sampling: Sampling,
    budget: &Budget,
) -> Result<Evidence, GaveUp> {
    accept(cnf, boolean::solve(cnf, method, sampling, budget)?, budget)
}

fn accept(cnf: &Cnf, evidence: Evidence, budget: &Budget) -> Result<Evidence, GaveUp> {
    match reference::check(cnf, &evidence, &|| budget.tick().is_err()) {
        Ok(()) => Ok(evidence),
        Err(refusal) => {
            if refusal == Refusal::Interrupted {
                budget.check()?;
            }
            Err(refused(refusal))
        }
    }
}

fn refused(reason: impl std::fmt::Display) -> GaveUp {
    GaveUp::Internal(format!("the reference refused the result: {reason}"))
}

fn read_back(text: &str) -> Result<Term, GaveUp> {
    formula::read(&Source::new("<result>", text)).map_err(|error| refused(&error.message))
}

/// A formula, as the procedures read it and as the reference does.
pub struct Subject {
    pub proposition: Proposition,
    pub term: Term,
}

impl Subject {
    /// For a proposition that no user wrote out, such as the result of a substitution.
    pub fn written(proposition: Proposition) -> Result<Subject, GaveUp> {
        Ok(Subject { term: read_back(&proposition.write(&proposition.body))?, proposition })
    }
}

pub type Assignment = IndexMap<String, bool>;

enum Search {
    Found(Assignment),
    Impossible,
    /// The reference cannot expand the quantifiers.
    TooLarge,
}

/// Answers questions on formulas. Its work needs a large stack.
pub struct Judge<'a> {
    budget: &'a Budget,
    checked: Cell<bool>,
}

impl<'a> Judge<'a> {
    pub fn new(budget: &'a Budget) -> Judge<'a> {
        Judge { budget, checked: Cell::new(true) }
    }

    /// False once a result rests on an elimination of quantifiers too large for the reference.
    pub fn checked(&self) -> bool {
        self.checked.get()
    }

    fn search(&self, formulas: &[(&Term, bool)]) -> Result<Search, GaveUp> {
        let meaning = match reference::meaning(formulas) {
            Err(MeaningError::TooLarge) => return Ok(Search::TooLarge),
            meaning => meaning.map_err(refused)?,
        };
        Ok(match solve(&meaning.cnf, Method::Cdcl, Sampling::DEFAULT, self.budget)? {
            Evidence::Model(values) => {
                let value = |(name, variable)| (name, values[variable as usize - 1]);
                Search::Found(meaning.free.into_iter().map(value).collect())
            }
            _ => Search::Impossible,
        })
    }

    /// Values of all the free variables that give each formula the stated value.
    pub fn example(&self, wanted: &[(&Subject, bool)]) -> Result<Option<Assignment>, GaveUp> {
        let terms = Vec::from_iter(wanted.iter().map(|&(subject, value)| (&subject.term, value)));
        let mut search = self.search(&terms)?;
        if matches!(search, Search::TooLarge) {
            let eliminated = wanted.iter().map(|(subject, _)| read_back(&self.shorten(subject)?));
            let eliminated = eliminated.collect::<Result<Vec<_>, _>>()?;
            let values = wanted.iter().map(|&(_, value)| value);
            search = self.search(&Vec::from_iter(eliminated.iter().zip(values)))?;
        }
        match search {
            Search::Found(found) => {
                let names = wanted.iter().flat_map(|(subject, _)| &subject.proposition.names);
                Ok(Some(names.map(|name| (name.clone(), found.get(name) == Some(&true))).collect()))
            }
            Search::Impossible => Ok(None),
            Search::TooLarge => Err(refused(MeaningError::TooLarge)),
        }
    }

    /// The text of `result`, once that text is shown to be equivalent to the subject.
    pub fn confirm(&self, subject: &Subject, result: &Expression) -> Result<String, GaveUp> {
        let text = subject.proposition.write(result);
        let term = read_back(&text)?;
        for value in [true, false] {
            match self.search(&[(&subject.term, value), (&term, !value)])? {
                Search::Found(_) => return Err(refused("it is not equivalent to the formula")),
                Search::Impossible => {}
                Search::TooLarge => self.checked.set(false),
            }
        }
        Ok(text)
    }

    /// `true` or `false` if the formula is constant, else a short equivalent with no quantifier.
    pub fn simplify(&self, subject: &Subject) -> Result<String, GaveUp> {
        // Clause learning settles many formulas whose diagram would be too large.
        for value in [true, false] {
            match self.search(&[(&subject.term, value)])? {
                Search::Impossible => return Ok((!value).to_string()),
                Search::Found(free) if free.is_empty() => return Ok(value.to_string()),
                Search::Found(_) | Search::TooLarge => {}
            }
        }
        self.shorten(subject)
    }

    fn shorten(&self, subject: &Subject) -> Result<String, GaveUp> {
        self.confirm(subject, &boolean::simplify(&subject.proposition.body, self.budget)?)
    }

    /// The clauses of the formula, and what saturation by consensus makes of them.
    pub fn saturate(&self, subject: &Subject) -> Result<(Cnf, Evidence), GaveUp> {
        let clauses = boolean::conjunctive_form(&subject.proposition.body, self.budget)?;
        self.confirm(subject, &Expression::all_of(&clauses))?;
        let cnf = Cnf { variables: subject.proposition.names.len(), clauses };
        let evidence = solve(&cnf, Method::Consensus, Sampling::DEFAULT, self.budget)?;
        Ok((cnf, evidence))
    }
}

#[cfg(test)]
mod tests;
