//! What the solvers of FlatZinc share, whether they are programs or Python libraries: a query
//! becomes a document, and what comes back is FlatZinc's output.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::{MOST_ANSWERS, NoReply, Profile, Query, Reproducer, Run, Solver};
use crate::oracle::formats::Format;
use crate::oracle::formats::flatzinc::document::Document;
use crate::oracle::formats::flatzinc::{self, Style, Vocabulary};
use crate::oracle::formats::model_file::{ModelFile, Remark};
use crate::oracle::model::{Expr, Op, Problem, Reply, Sort, Undefined};
use crate::syntax::Source;

/// The builtins on integers and booleans that every solver of FlatZinc is meant to have.
pub const BUILTINS: &str = "int_eq int_ne int_le int_lt int_lin_eq int_lin_ne int_lin_le set_in \
    int_eq_reif int_ne_reif int_le_reif int_lt_reif int_lin_eq_reif int_lin_ne_reif \
    int_lin_le_reif set_in_reif int_abs int_plus int_times int_div int_mod int_min int_max \
    array_int_element array_var_int_element array_bool_element array_var_bool_element \
    array_int_maximum array_int_minimum bool2int bool_eq bool_eq_reif bool_not bool_le \
    bool_le_reif bool_lt bool_lt_reif bool_and bool_or bool_clause bool_clause_reif \
    array_bool_and array_bool_or array_bool_xor bool_lin_eq";

/// These tie other constraints together, and are blamed only where there is no other.
const GLUE: &str = "bool2int bool_clause set_in int_eq int_ne int_le int_lt int_lin_eq int_lin_le";

/// Gecode's greatest integer, which solvers of 32 bits all take.
pub const MOST_32_BITS: i64 = i32::MAX as i64 - 1;

/// The writer restates these in the terms of others, where a solver lacks them.
const RESTATED: &[Op] = {
    use Op::*;
    &[
        Add, Sub, Neg, Scale, Sum, Linear, Dist, Min, Max, Ite, TruncRem, Eq, Ne, Le, Lt, Ge, Gt,
        Not, And, Or, Xor, Iff, Implies, All, Any, Card, Clause, Odd, Range, Member,
    ]
};

/// How a solver is asked.
#[derive(Clone, Copy)]
pub struct Request {
    /// For every solution, and not just one. With an objective: for each better one.
    pub wants_all: bool,
    pub most: usize,
    pub style: u32,
}

/// The text that a solver is given.
pub struct Input {
    pub extension: &'static str,
    pub text: String,
}

pub trait Backend {
    /// Asked once, and only if there are queries to write.
    fn vocabulary(&self) -> Vocabulary;

    /// `None` if a document holds something that the solver's language lacks.
    fn input(&self, document: &Document, request: Request) -> Option<Input>;

    fn run(&mut self, input: &Input, request: Request) -> Run;

    fn run_model(&mut self, model: &Source, request: Request) -> Run;

    /// The shell command that runs the solver on a file.
    fn command(&self, file: &str, request: Request) -> String;

    fn restart(&mut self) {}
}

pub struct FlatZincSolver<B> {
    backend: B,
    /// The profile, but for the operations.
    identity: Profile,
    abilities: OnceCell<(Profile, Vocabulary)>,
}

pub fn solver(
    backend: impl Backend + 'static,
    name: &str,
    version: &str,
    program: String,
) -> Box<dyn Solver> {
    let identity = Profile {
        program,
        bounded: true,
        has_stronger: true,
        has_styles: true,
        optimises: true,
        searches: true,
        fits: has_something_to_solve,
        takes_empty_arrays: true,
        undefined: Undefined::Fails,
        ..Profile::new(name, version, &[Sort::Int, Sort::Int, Sort::Int, Sort::Bool], Vec::new())
    };
    Box::new(FlatZincSolver { backend, identity, abilities: OnceCell::new() })
}

/// A finding on constants alone would say little to a solver's authors.
fn has_something_to_solve(query: &Query) -> bool {
    query.expressions().any(|it| it.has_variable() && !matches!(it, Expr::Op(Op::Range, _)))
}

/// Reads what a solver printed for a document that was written from a problem of so many variables.
pub fn reply_to(document: &Document, output: &str, variables: usize) -> Result<Reply, NoReply> {
    let unreadable = |error: crate::syntax::Diagnostic| NoReply::Error(error.message.clone());
    let model = Source::new("the model", document.text().unwrap_or_default());
    let model = flatzinc::read(&model).map_err(unreadable)?;
    let responses = model.read_output(&Source::new("the output", output)).map_err(unreadable)?;
    let mut response = responses.into_iter().next().ok_or(NoReply::Unknown)?;
    if response.reply.answers.is_empty() && matches!(response.remark, Some(Remark::GaveUp(_))) {
        return Err(NoReply::Unknown);
    }
    response.reply.answers.iter_mut().for_each(|answer| answer.truncate(variables));
    Ok(response.reply)
}

pub fn write(
    problem: &Problem,
    vocabulary: &Vocabulary,
    style: Style,
) -> Result<Document, NoReply> {
    flatzinc::write(problem, Query::name, vocabulary, style)
        .map_err(|it| NoReply::Limit(it.to_string()))
}

fn request(query: &Query) -> Request {
    let most = if query.objective.is_some() { 10 * MOST_ANSWERS } else { MOST_ANSWERS };
    Request { wants_all: (query.style >> 1) % 8 != 7, most, style: query.style }
}

impl<B: Backend> FlatZincSolver<B> {
    fn abilities(&self) -> &(Profile, Vocabulary) {
        self.abilities.get_or_init(|| {
            let vocabulary = self.backend.vocabulary();
            let ops =
                Op::ALL.iter().copied().filter(|op| RESTATED.contains(op) || vocabulary.has(*op));
            (
                Profile {
                    ops: ops.collect(),
                    most_bits: vocabulary.most.ilog2() + 1,
                    ..self.identity.clone()
                },
                vocabulary,
            )
        })
    }

    fn written(&self, query: &Query) -> Result<(Document, Input), NoReply> {
        let style = Style { seed: query.style, is_stronger: query.stronger };
        let document = write(&self.identity.problem(query), &self.abilities().1, style)?;
        let input = self.backend.input(&document, request(query));
        Ok((
            document,
            input.ok_or_else(|| NoReply::Limit("it has no way to state the query".to_owned()))?,
        ))
    }
}

impl<B: Backend> Solver for FlatZincSolver<B> {
    fn profile(&self) -> &Profile {
        &self.abilities().0
    }

    fn solve(&mut self, query: &Query) -> Result<Reply, NoReply> {
        let (document, input) = self.written(query)?;
        let Run { output, failure } = self.backend.run(&input, request(query));
        failure.map_or_else(|| reply_to(&document, &output, query.variables.len()), Err)
    }

    fn run_model(&mut self, format: Format, model: &Source, most: usize) -> Option<Run> {
        let request = Request { wants_all: true, most, style: 0 };
        (format == Format::FlatZinc).then(|| self.backend.run_model(model, request))
    }

    fn restart(&mut self) {
        self.backend.restart();
    }

    fn spell(&self, query: &Query) -> String {
        let text = self.written(query).ok().and_then(|(document, _)| document.text());
        let text =
            text.unwrap_or_default().replace(" :: output_var", "").replace("constraint ", "");
        text.trim_end().replace('\n', " ")
    }

    fn telling_constraints(&self, query: &Query) -> Option<BTreeSet<String>> {
        let (document, _) = self.written(query).ok()?;
        let names = document.constraints.into_iter().map(|call| call.name);
        let (plain, telling): (BTreeSet<_>, BTreeSet<_>) =
            names.partition(|name| GLUE.split(' ').any(|it| it == name));
        Some(if telling.is_empty() { plain } else { telling })
    }

    fn reproduce(&mut self, _: &[Query], query: &Query) -> Reproducer {
        let Ok((document, input)) = self.written(query) else { return Reproducer::default() };
        let file = format!("case.{}", input.extension);
        let short_command = self.backend.command(&file, request(query));
        let lines: Vec<&str> = input.text.lines().collect();
        let command = format!("{} > {file} && {short_command}", super::shell::printed(&lines));
        let mut files = vec![("out", self.backend.run(&input, request(query)).output)];
        if input.extension != "fzn" {
            files.extend(document.text().map(|text| ("fzn", text)));
        }
        let sign = if input.extension == "py" { '#' } else { '%' };
        let short_command = short_command.replace(char::is_control, " ");
        files.push((
            input.extension,
            format!("{}\n{sign} run, as {file}: {short_command}\n", input.text),
        ));
        Reproducer { command, files, ..Reproducer::default() }
    }
}
