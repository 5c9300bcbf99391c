//! The commands that bind a name: declarations, and definitions of functions and sorts.

use super::scope::{Meaning, Scope, is_within, named};
use super::sexp::Sexp;
use super::terms::TermId;
use super::{CommandError, values};
use crate::oracle::model::{Op, Sort};

impl Scope {
    /// Binds a name for good, to a meaning or to the reason why it has none.
    fn introduce(
        &mut self,
        name: Sexp,
        prefix: &str,
        meaning: Result<Meaning, CommandError>,
    ) -> Result<(), CommandError> {
        let key = prefix.to_owned() + name.symbol().ok_or_else(|| name.error("expected a name"))?;
        if self.meaning(&key).is_some() {
            return Err(name.error(format!("{} is already declared", name.excerpt())).into());
        }
        let meaning = match meaning {
            Err(CommandError::Unsupported(unsupported)) => Meaning::Unsupported(unsupported.reason),
            meaning => meaning?,
        };
        self.bind(&key, meaning);
        Ok(())
    }

    /// Gives the term, if it declares a constant of a sort that we know.
    pub fn declare(
        &mut self,
        name: Sexp,
        domain: &[Sexp],
        sort: Sexp,
    ) -> Result<Option<TermId>, CommandError> {
        let term = if domain.is_empty() {
            self.sort(sort).map(|sort| self.terms.symbol(sort))
        } else {
            let reason =
                format!("the theory of uninterpreted functions is not known: {}", name.excerpt());
            Err(CommandError::unsupported(name, reason))
        };
        let constant = term.as_ref().ok().copied();
        self.introduce(name, "", term.map(|term| Meaning::Function(Vec::new(), term)))?;
        Ok(constant)
    }

    pub fn define(
        &mut self,
        name: Sexp,
        parameters: &[Sexp],
        sort: Sexp,
        body: Sexp,
    ) -> Result<(), CommandError> {
        let depth = self.depth();
        let meaning = self.function(parameters, sort, body);
        if !parameters.is_empty() {
            self.unbind_to(depth);
        }
        self.introduce(name, "", meaning)
    }

    fn function(
        &mut self,
        parameters: &[Sexp],
        sort: Sexp,
        body: Sexp,
    ) -> Result<Meaning, CommandError> {
        let mut symbols = Vec::new();
        for &parameter in parameters {
            let (name, sort) = named(parameter)?;
            let symbol = self.sort(sort).map(|sort| self.terms.symbol(sort))?;
            self.bind(name, Meaning::Function(Vec::new(), symbol));
            symbols.push(symbol);
        }
        let sort = self.sort(sort)?;
        let term = self.term_of_sort(body, sort)?;
        let terms = &mut self.terms;
        Ok(Meaning::Function(
            symbols,
            if terms.sort(term) == sort { term } else { terms.apply(Op::Sum, [term], sort) },
        ))
    }

    pub fn name_sort(&mut self, name: Sexp, rest: &[Sexp]) -> Result<(), CommandError> {
        let meaning = match rest {
            [parameters, sort] if parameters.items().is_empty() => {
                self.sort(*sort).map(Meaning::Sort)
            }
            _ => Ok(Meaning::Unsupported(format!(
                "the theory of the sort {} is not known",
                name.excerpt()
            ))),
        };
        self.introduce(name, " ", meaning)
    }

    pub fn term_of_sort(&mut self, sexp: Sexp, wanted: Sort) -> Result<TermId, CommandError> {
        let term = self.term(sexp)?;
        let [given, name] = [self.terms.sort(term), wanted].map(values::sort_name);
        if !is_within(self.terms.sort(term), wanted) {
            return Err(sexp.error(format!("this term is of the sort {given}, not {name}")).into());
        }
        Ok(term)
    }
}
