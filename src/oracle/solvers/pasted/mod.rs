//! Transcripts pasted from another Prolog's top level, read as claims in Prolog IV.

mod goals;
mod layout;
#[cfg(test)]
mod tests;

use super::dialect::Dialect;
use super::profile::Excuse;
use super::{Query, gprolog, swipl};
use crate::oracle::formats::prolog4;
use crate::oracle::model::{Expr, Op, Problem, Sort};
use crate::syntax::transcript::Foreign;
use crate::syntax::{Diagnostic, Mode, Source, Span, read_term};
use goals::Translator;
pub(super) use layout::{Answers, gprolog_answers, swipl_answers};

const DIALECTS: [&Dialect; 6] =
    [&swipl::CLPQ, &swipl::CLPR, &swipl::CLPFD, &swipl::CLPB, &swipl::DIF, &gprolog::FD];

/// A query and what the solver printed for it.
#[derive(Debug)]
pub struct Pasted {
    /// The query as it was typed, without its prompt and its full stop.
    pub span: Span,
    pub claim: Result<Claim, Unread>,
}

#[derive(Debug)]
pub struct Claim {
    pub query: String,
    pub answers: Vec<String>,
    /// Whether the user asked for every answer.
    pub exhaustive: bool,
    /// Whether the solver promises that each answer has solutions, and nothing else.
    pub complete: bool,
    goals: Query,
    names: Vec<String>,
    excuse: Excuse,
}

/// Why a query makes no claim that can be judged.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unread {
    #[error("the solver gave no answer: {0}")]
    NoAnswer(String),
    #[error("the solver met a limit that its manual states: {0}")]
    Limit(&'static str),
    #[error("the text cannot be read: {0}")]
    Syntax(String),
    #[error("pi4 does not know what {0} means to this solver")]
    Unsupported(String),
    #[error("a term is too long or too deep")]
    TooLarge,
}

impl Claim {
    /// The limit in the solver's manual that excuses the loss of this solution, if there is one.
    pub fn excuse(&self, witness: &[(String, String)]) -> Option<&'static str> {
        let value = |name: &String| {
            let (_, text) = witness.iter().find(|(known, _)| known == name)?;
            let term = read_term(text, Mode::Prolog4).ok()?;
            Expr::from_term(&term, term.root()).filter(|value| !value.has_variable())
        };
        let point: Vec<Expr> =
            self.names.iter().map(|x| value(x).unwrap_or(Expr::int(0))).collect();
        (self.excuse)(&self.goals, &point)
    }
}

/// Reads what follows `%! solver NAME`. Queries that only load a library are left out.
pub fn read(source: &Source, foreign: &Foreign) -> Result<Vec<Pasted>, Diagnostic> {
    let Some(dialect) = DIALECTS.iter().find(|dialect| dialect.name == foreign.solver) else {
        let names = DIALECTS.map(|dialect| dialect.name).join(", ");
        let error = source.diagnostic(foreign.span, "pi4 cannot read this solver's transcripts");
        return Err(error.with_hint(format!("it reads {names}")));
    };
    let exchanges = layout::exchanges(source, foreign.body, dialect.system.prompt)?;
    let is_claim = |(query, _): &(Span, &str)| !source.slice(*query).starts_with("use_module(");
    let pasted =
        |(span, response)| Pasted { span, claim: claim(dialect, source.slice(span), response) };
    Ok(exchanges.into_iter().filter(is_claim).map(pasted).collect())
}

fn claim(dialect: &Dialect, query: &str, response: &str) -> Result<Claim, Unread> {
    let (answers, exhaustive) = (dialect.system.read)(response)?;
    let profile = dialect.profile("");
    let translator = Translator::new(dialect, &profile);
    let (mut goals, names) = translator.goals(query)?;
    let variables = vec![dialect.sort; names.len()];
    let as_typed = Query {
        stronger: query.contains("=#"),
        ..Query::new(dialect.sort, variables, goals.clone())
    };
    if profile.natural {
        let typed = numeric_variables(&goals);
        let most = Expr::int(gprolog::MAX_INTEGER);
        goals.splice(
            0..0,
            typed.iter().map(|&x| Expr::op(Op::Range, [Expr::Var(x), Expr::int(0), most.clone()])),
        );
    }
    let answer = |text: &String| {
        let (goals, own) = translator.goals(text)?;
        text_of(dialect.sort, &goals, &own, |name| name != "_" && names.iter().any(|x| x == name))
    };
    Ok(Claim {
        query: text_of(dialect.sort, &goals, &names, |name| !name.starts_with('_'))?,
        answers: answers.iter().map(answer).collect::<Result<_, Unread>>()?,
        exhaustive,
        complete: profile.complete && as_typed.is_decidable(),
        goals: as_typed,
        names,
        excuse: profile.excuse,
    })
}

/// The goals in Prolog IV, with `ex` for each variable that is not free.
fn text_of(
    sort: Sort,
    goals: &[Expr],
    names: &[String],
    is_free: impl Fn(&str) -> bool,
) -> Result<String, Unread> {
    let is_free = |name: &str| is_free(name) && !name.starts_with('_');
    let mut helpers = (1..).map(|n| format!("_H{n}"));
    let mut text = String::new();
    let mut rename = |name: &String| match is_free(name) {
        true => name.clone(),
        false => {
            helpers.next().inspect(|helper| text += &format!("{helper} ex ")).unwrap_or_default()
        }
    };
    let names: Vec<String> = names.iter().map(&mut rename).collect();
    let (mut problem, numeric) = (Problem::default(), numeric_variables(goals));
    for (variable, name) in names.into_iter().enumerate() {
        problem.declare(name, if numeric.contains(&variable) { sort } else { Sort::Tree }, true);
    }
    goals.iter().for_each(|goal| problem.require(goal.clone()));
    Ok(text + &prolog4::query(&problem).map_err(|error| Unread::Unsupported(error.to_string()))?)
}

/// A solver of numbers takes each variable of its own constraints to be one.
fn numeric_variables(goals: &[Expr]) -> Vec<usize> {
    let mut found = Vec::new();
    for goal in goals.iter().filter(|goal| !matches!(goal, Expr::Op(Op::Dif | Op::Unify, _))) {
        goal.visit(&mut |part| match part {
            Expr::Var(variable) if !found.contains(variable) => found.push(*variable),
            _ => {}
        });
    }
    found
}
