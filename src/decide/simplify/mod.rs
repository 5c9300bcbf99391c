//! Simplification of constraints: canonical form, projection, implication and equivalence.

mod conjunction;
mod entail;
mod load;
mod local;
mod print;
mod solve;
#[cfg(test)]
mod tests;

use super::{Budget, DecideError, Formula, GaveUp, formula, linear};
use crate::syntax::{Operators, Reader, Relation, Source, Term};
use load::{Loaded, load};

/// How a conjunction is read and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    /// Nothing mentions trees, so every variable is a number and that goes without saying.
    Numbers,
    /// Variables range over all the trees of π₄.
    Trees,
    /// A form for the engine to read back: it treats interval relations in its own way.
    Answer,
}

impl Purpose {
    fn of<'a>(parts: impl IntoIterator<Item = &'a Loaded>) -> Purpose {
        if parts.into_iter().any(|part| part.mentions_trees) {
            Purpose::Trees
        } else {
            Purpose::Numbers
        }
    }

    /// Whether a relation on numbers gives way to linear constraints wherever it can.
    fn reads(self, relation: Relation) -> bool {
        self != Purpose::Answer || relation.is_linear()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Implies,
    Equivalent,
}

/// An error, with the position of the constraint that it is about.
pub type Located = (usize, DecideError);

/// The canonical form of a constraint. With `onto`, it is projected on those variables, and
/// equations are solved for the earlier ones; without, the order is alphabetical.
pub fn simplify(
    term: &Term,
    onto: Option<&[String]>,
    budget: &Budget,
) -> Result<String, DecideError> {
    let names = onto.map_or_else(|| variables([term]), <[String]>::to_vec);
    let Some(loaded) = load(term, Purpose::Trees)? else {
        let cases = linear::normal_form(&first_order(term, &names, budget)?, budget)?;
        return Ok(linear::write::cases(&cases, &names));
    };
    let purpose = Purpose::of([&loaded]);
    Ok(solved_text(loaded, &names, purpose, &formula::operators(), budget)?)
}

/// An exact answer of the engine, with all that can be projected away gone. `variables` are the
/// query's. Past the budget there is nothing, and the answer as it stands is still exact.
pub fn answer(
    text: &str,
    variables: &[String],
    operators: &Operators,
    budget: &Budget,
) -> Option<String> {
    let term = Reader::new(&Source::new("<answer>", text)).only(operators).ok()?;
    let loaded = load(&term, Purpose::Answer).ok()??;
    let shown: Vec<_> =
        variables.iter().filter(|&name| loaded.free.contains_key(name)).cloned().collect();
    solved_text(loaded, &shown, Purpose::Answer, operators, budget).ok()
}

pub fn compare(question: Question, terms: [&Term; 2], budget: &Budget) -> Result<bool, Located> {
    let names = variables(terms);
    let loaded = |side: usize| load(terms[side], Purpose::Trees).map_err(|error| (side, error));
    let outcome = if let (Some(a), Some(b)) = (loaded(0)?, loaded(1)?) {
        let purpose = Purpose::of([&a, &b]);
        question
            .ask([a.onto(&names), b.onto(&names)], |a, b| entail::implies(a, b, purpose, budget))
    } else {
        let read =
            |side: usize| first_order(terms[side], &names, budget).map_err(|error| (side, error));
        question.ask([read(0)?, read(1)?], |a, b| {
            Ok(!linear::is_satisfiable([a, &b.negated()], budget)?)
        })
    };
    outcome.map_err(|reason| (0, reason.into()))
}

impl Question {
    fn ask<T>(
        self,
        [a, b]: [T; 2],
        implies: impl Fn(&T, &T) -> Result<bool, GaveUp>,
    ) -> Result<bool, GaveUp> {
        let forward = implies(&a, &b);
        if self == Question::Implies || forward == Ok(false) {
            return forward;
        }
        if implies(&b, &a)? { forward } else { Ok(false) }
    }
}

fn solved_text(
    loaded: Loaded,
    names: &[String],
    purpose: Purpose,
    operators: &Operators,
    budget: &Budget,
) -> Result<String, GaveUp> {
    let solved = loaded.onto(names).solve(purpose, budget)?;
    Ok(solved.map_or_else(
        || "false".to_owned(),
        |solved| print::print(&solved, names, purpose, operators),
    ))
}

/// A constraint that is no conjunction belongs to the linear theory.
fn first_order(
    term: &Term,
    names: &[String],
    budget: &Budget,
) -> Result<linear::Condition, DecideError> {
    linear::quantifier_free(&Formula::from_term(term)?, names, budget).map_err(
        |error| match error {
            DecideError::Invalid { span, message } => {
                let scope =
                    "connectives other than `,` and `ex` need linear constraints throughout";
                DecideError::Invalid {
                    span,
                    message: format!("{message} ({scope}; for trees, see pi4 decide)"),
                }
            }
            gave_up => gave_up,
        },
    )
}

/// The names of the variables in alphabetical order, with X2 before X10.
fn variables<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<String> {
    let mut names: Vec<_> =
        terms.into_iter().flat_map(Term::variables).filter(|name| *name != "_").cloned().collect();
    names.sort_by_cached_key(|name| {
        (name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned(), name.len(), name.clone())
    });
    names.dedup();
    names
}
