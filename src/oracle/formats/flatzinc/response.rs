//! A solver's output: solutions as assignments or as JSON objects, and the markers between them.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::document::Term;
use super::outputs::Output;
use super::parse_json::{Json, located};
use super::scanner::Scanner;
use crate::oracle::formats::model_file::{Remark, Response};
use crate::oracle::model::{Expr, Objective, Problem, Reply, Value};
use crate::syntax::{Diagnostic, Source, Span};

pub const SEPARATOR: &str = "----------";
pub const COMPLETE: &str = "==========";
pub const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====";
pub const UNBOUNDED: &str = "=====UNBOUNDED=====";
pub const UNKNOWN: &str = "=====UNKNOWN=====";
pub const ERROR: &str = "=====ERROR=====";

/// Each marker that ends an output, and the status that MiniZinc's JSON stream gives for it.
const ENDINGS: [(&str, &str); 7] = [
    (COMPLETE, "ALL_SOLUTIONS"),
    (COMPLETE, "OPTIMAL_SOLUTION"),
    (UNSATISFIABLE, "UNSATISFIABLE"),
    (UNBOUNDED, "UNBOUNDED"),
    ("=====UNSATorUNBOUNDED=====", "UNSAT_OR_UNBOUNDED"),
    (UNKNOWN, "UNKNOWN"),
    (ERROR, "ERROR"),
];

/// What MiniZinc may add to a solution.
const EXTRAS: [&str; 3] = ["_objective", "_output", "_checker"];

/// Each solution takes room for every variable. No more are read than fill this many places.
const MOST_VALUES: usize = 20_000_000;

/// A name, its printed value, and where it stands.
type Assignment = (String, Term, usize);

/// A line of MiniZinc's `--json-stream`.
#[derive(Deserialize)]
struct Message {
    r#type: String,
    #[serde(default)]
    output: Sections,
    status: Option<String>,
}

#[derive(Default, Deserialize)]
struct Sections {
    json: Option<IndexMap<String, Json>>,
    dzn: Option<String>,
    default: Option<String>,
}

struct Reader<'a> {
    source: &'a Source,
    outputs: &'a [Output],
    ranks: FxHashMap<&'a str, usize>,
    problem: &'a Problem,
    response: Response,
    ending: Option<&'static str>,
}

pub fn read(
    source: &Source,
    outputs: &[Output],
    problem: &Problem,
) -> Result<Response, Diagnostic> {
    let variables = problem.variables.len();
    let ranks = outputs.iter().enumerate().map(|(rank, it)| (it.name.as_str(), rank)).collect();
    let response = Response { reply: Reply::default(), lines: Vec::new(), remark: None };
    let mut reader = Reader { source, outputs, ranks, problem, response, ending: None };
    let (mut pending, mut end) = (0, 0);
    for line in source.text.split_inclusive('\n') {
        let start = end;
        end += line.len();
        let before = Span { start: pending, end: start };
        let marker = line.split('%').next().unwrap_or_default().trim();
        if marker == SEPARATOR {
            let first = Scanner::new(source, before).offset;
            reader.solution(assignments(source, before)?, first)?;
        } else if let Some((ending, _)) = ENDINGS.iter().find(|(ending, _)| *ending == marker) {
            expect_nothing(source, before)?;
            reader.end(ending, start)?;
        } else if let Some(message) = message(line) {
            expect_nothing(source, before)?;
            reader.message(message, start)?;
        } else {
            continue;
        }
        pending = end;
        let count = reader.response.lines.len();
        if count * variables > MOST_VALUES && source.text[end..].contains(SEPARATOR) {
            let remark = Remark::Unread(format!("only the first {count} solutions fit in memory"));
            return Ok(Response { remark: Some(remark), ..reader.response });
        }
    }
    expect_nothing(source, Span { start: pending, end })?;
    Ok(reader.response)
}

fn message(line: &str) -> Option<Message> {
    line.starts_with('{').then(|| serde_json::from_str(line).ok()).flatten()
}

fn expect_nothing(source: &Source, span: Span) -> Result<(), Diagnostic> {
    let scanner = Scanner::new(source, span);
    if scanner.rest().is_empty() {
        return Ok(());
    }
    assignments(source, span)?;
    let message = format!("no line {SEPARATOR} ends this solution");
    let span = Span { start: scanner.offset, end: span.end };
    Err(source.diagnostic(span, message).with_hint("is the output cut short?"))
}

fn assignments(source: &Source, span: Span) -> Result<Vec<Assignment>, Diagnostic> {
    let mut scanner = Scanner::new(source, span);
    if scanner.rest().starts_with('{') {
        let start = scanner.offset;
        let mut objects = serde_json::Deserializer::from_str(scanner.rest()).into_iter();
        let object = objects.next().transpose().map_err(|error| located(source, start, &error))?;
        let after = Scanner::new(source, Span { start: start + objects.byte_offset(), ..span });
        return match after.rest() {
            "" => Ok(fields(object.unwrap_or_default(), start)),
            _ => Err(after.expected(SEPARATOR)),
        };
    }
    let mut assignments = Vec::new();
    while !scanner.rest().is_empty() {
        let offset = scanner.offset;
        let name = scanner.name().and_then(|name| scanner.expect("=").map(|()| name));
        let name =
            name.map_err(|it| it.with_hint("a FlatZinc solver prints lines like `x = 1;`"))?;
        assignments.push((name.to_owned(), scanner.term()?, offset));
        scanner.expect(";")?;
    }
    Ok(assignments)
}

fn fields(object: IndexMap<String, Json>, offset: usize) -> Vec<Assignment> {
    object.into_iter().map(|(name, Json(value))| (name, value, offset)).collect()
}

impl Reader<'_> {
    fn error(&self, start: usize, message: String) -> Diagnostic {
        self.source.diagnostic(Span { start, end: start }, message)
    }

    fn expect_open(&self, offset: usize) -> Result<(), Diagnostic> {
        match self.ending {
            Some(ending) => Err(self.error(offset, format!("only comments may follow {ending}"))),
            None => Ok(()),
        }
    }

    fn solution(&mut self, assignments: Vec<Assignment>, start: usize) -> Result<(), Diagnostic> {
        self.expect_open(start)?;
        let foreign = |offset, message| {
            self.error(offset, message).with_hint("is this the output for another model?")
        };
        let mut answer = vec![Value::Open; self.problem.variables.len()];
        let stated = assignments.iter().find(|(name, ..)| name == "_objective").cloned();
        let mut is_given = vec![false; self.outputs.len()];
        for (name, value, offset) in assignments {
            let Some(&rank) = self.ranks.get(name.as_str()) else {
                if EXTRAS.contains(&name.as_str()) {
                    continue;
                }
                return Err(foreign(offset, format!("{name} is not an output of the model")));
            };
            if std::mem::replace(&mut is_given[rank], true) {
                return Err(self.error(offset, format!("one solution gives {name} twice")));
            }
            self.outputs[rank].read(&value, &mut answer).map_err(|it| foreign(offset, it))?;
        }
        if let Some(missing) = is_given.iter().position(|is_given| !is_given) {
            let name = &self.outputs[missing].name;
            return Err(foreign(start, format!("this solution gives no value to {name}")));
        }
        if let Some((_, Term::Int(stated), offset)) = stated
            && let Some(Objective { value: Expr::Var(variable), .. }) = self.problem.objective
            && let Value::Exact(given) = &answer[variable]
            && *given != stated
        {
            return Err(self.error(
                offset,
                format!("the objective is {given} in this solution, not {stated}"),
            ));
        }
        self.response.reply.answers.push(answer);
        self.response.lines.push(self.source.line(start));
        Ok(())
    }

    fn end(&mut self, ending: &'static str, offset: usize) -> Result<(), Diagnostic> {
        self.expect_open(offset)?;
        self.ending = Some(ending);
        match ending {
            UNSATISFIABLE if !self.response.lines.is_empty() => {
                return Err(self.error(offset, format!("{ending} cannot follow a solution")));
            }
            COMPLETE | UNSATISFIABLE => self.response.reply.is_exhaustive = true,
            ERROR if !self.response.lines.is_empty() => {
                self.response.remark =
                    Some(Remark::Failed(format!("then the solver printed {ending}")));
            }
            UNBOUNDED => self.response.remark = Some(Remark::Unbounded),
            _ => {
                self.response.remark = Some(Remark::GaveUp(format!("the solver printed {ending}")))
            }
        }
        Ok(())
    }

    fn message(&mut self, message: Message, offset: usize) -> Result<(), Diagnostic> {
        let Sections { json, dzn, default } = message.output;
        match (message.r#type.as_str(), json, dzn.or(default)) {
            ("solution", Some(object), _) => self.solution(fields(object, offset), offset),
            ("solution", None, text) => {
                let inner = Source::new("", text.unwrap_or_default());
                let found = assignments(&inner, Span { start: 0, end: inner.text.len() });
                let found = found.map_err(|error| self.error(offset, error.message.clone()))?;
                let placed = found.into_iter().map(|(name, value, _)| (name, value, offset));
                self.solution(placed.collect(), offset)
            }
            ("status", ..) => {
                let status = message.status.unwrap_or_default();
                match ENDINGS.iter().find(|(_, name)| *name == status) {
                    Some((ending, _)) => self.end(ending, offset),
                    None if status == "SATISFIED" => Ok(()),
                    None => Err(self.error(offset, format!("the status {status} is not known"))),
                }
            }
            // Statistics, warnings and the like claim nothing.
            _ => Ok(()),
        }
    }
}
