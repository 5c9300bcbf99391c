//! SMT-LIB scripts over Int, Real and Bool, and what solvers print for them.

mod algebraic;
mod commands;
mod definitions;
pub mod edit;
mod output;
mod problems;
mod scope;
mod sexp;
mod terms;
#[cfg(test)]
mod tests;
mod theories;
mod values;
mod write;

use super::model_file::{ModelFile, Question, Response, Unsupported};
use crate::oracle::model::{Expr, Reply, Value, Variable};
use crate::syntax::{Diagnostic, Source};
use commands::Interpreter;

pub use output::value_list;
use problems::Check;
use sexp::Sexp;
pub use write::{SPELLINGS, Writer};

/// The most terms in all the problems of a script together.
const MOST_TERMS: usize = 4_000_000;

pub struct Script {
    questions: Vec<Question>,
    checks: Vec<Check>,
    scope: scope::Scope,
    pub requests: Vec<Request>,
}

/// A command that makes a solver print something.
pub enum Request {
    /// The index of its question.
    Check(usize),
    /// It is not allowed once the assertions have changed.
    Model {
        is_allowed: bool,
    },
    /// The text of each term and, if it has a value, its rank among those asked of that question.
    Values(Vec<(String, Option<usize>)>),
    /// With its quotes.
    Echo(String),
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Sat,
    Unsat,
    Unknown,
}

/// Why a command or a term gets no meaning.
enum CommandError {
    /// It is not SMT-LIB.
    Invalid(Diagnostic),
    Unsupported(Unsupported),
}

pub fn read(source: &Source) -> Result<Script, Diagnostic> {
    let Interpreter { scope, checks, requests, .. } = Interpreter::run(source)?;
    let mut room = MOST_TERMS;
    let question = |check: &Check| Question {
        line: check.line,
        text: check.text.clone(),
        problem: check.problem(&scope.terms, &mut room),
    };
    Ok(Script { questions: checks.iter().map(question).collect(), checks, scope, requests })
}

impl Script {
    /// The reply to `get-model` at a solution.
    pub fn model(&self, question: usize, point: &[Expr]) -> String {
        let definitions = self.constants(question, point).map(|(variable, value)| {
            format!(
                "  (define-fun {} () {} {value})\n",
                variable.name,
                values::sort_name(variable.sort)
            )
        });
        format!("(\n{})\n", definitions.collect::<String>())
    }

    /// The reply to `get-value` at a solution, if each of its terms has a value.
    pub fn values(
        &self,
        question: usize,
        asked: &[(String, Option<usize>)],
        point: &[Expr],
    ) -> Option<String> {
        let pair = |(text, rank): &(String, Option<usize>)| {
            let variable = self.checks[question].constants.len() + (*rank)?;
            let sort = self.variables(question).get(variable)?.sort;
            Some(format!("({text} {})", values::write(point.get(variable)?.number()?, sort)))
        };
        Some(format!("({})\n", asked.iter().map(pair).collect::<Option<Vec<_>>>()?.join("\n ")))
    }

    fn variables(&self, question: usize) -> &[Variable] {
        self.questions[question].problem.as_ref().map_or(&[], |it| &it.variables)
    }

    /// Each declared constant, with its value as it is written.
    fn constants(
        &self,
        question: usize,
        point: &[Expr],
    ) -> impl Iterator<Item = (&Variable, String)> {
        let pairs =
            self.variables(question).iter().zip(point).take(self.checks[question].constants.len());
        pairs.filter_map(|(variable, value)| {
            Some((variable, values::write(value.number()?, variable.sort)))
        })
    }

    /// What a status alone says. `sat` is an answer that leaves every variable open.
    fn response(&self, question: usize, status: Status, line: usize) -> Response {
        let answers = match status {
            Status::Sat => vec![vec![Value::Open; self.variables(question).len()]],
            Status::Unsat => Vec::new(),
            Status::Unknown => return Response::silent("the answer is unknown"),
        };
        Response {
            lines: vec![line; answers.len()],
            reply: Reply { answers, is_exhaustive: status == Status::Unsat },
            remark: None,
        }
    }
}

impl ModelFile for Script {
    fn questions(&self) -> &[Question] {
        &self.questions
    }

    fn read_output(&self, output: &Source) -> Result<Vec<Response>, Diagnostic> {
        output::read(self, output)
    }

    fn stated(&self) -> Option<Vec<Response>> {
        let response = |(question, check): (usize, &Check)| match check.status {
            Some(status) => self.response(question, status, check.line),
            None => Response::silent("no :status is given for it"),
        };
        let has_status = self.checks.iter().any(|it| it.status.is_some());
        has_status.then(|| self.checks.iter().enumerate().map(response).collect())
    }

    fn show(&self, question: usize, point: &[Expr]) -> String {
        format!("sat\n{}", self.model(question, point))
    }

    fn named(&self, question: usize, point: &[Expr]) -> Vec<(String, String)> {
        self.constants(question, point)
            .map(|(variable, value)| (variable.name.clone(), value))
            .collect()
    }
}

impl Status {
    fn named(word: &str) -> Option<Status> {
        [Status::Sat, Status::Unsat, Status::Unknown].into_iter().find(|it| it.name() == word)
    }

    pub fn name(self) -> &'static str {
        match self {
            Status::Sat => "sat",
            Status::Unsat => "unsat",
            Status::Unknown => "unknown",
        }
    }
}

impl CommandError {
    fn unsupported(at: Sexp, reason: impl Into<String>) -> CommandError {
        CommandError::Unsupported(Unsupported { line: at.line(), reason: reason.into() })
    }
}

impl From<Diagnostic> for CommandError {
    fn from(diagnostic: Diagnostic) -> CommandError {
        CommandError::Invalid(diagnostic)
    }
}
