//! What a solver prints for a script: a status for each `check-sat`, with its model and values.

use rustc_hash::FxHashMap;

use super::sexp::{Kind, Reader, Sexp};
use super::{Request, Script, Status, values};
use crate::oracle::formats::model_file::{Remark, Response};
use crate::oracle::model::{Sort, Value};
use crate::syntax::{Diagnostic, Source};

/// An error that answers a request for output, and has one of these words, changed no assertion.
const HARMLESS: [&str; 8] =
    ["model", "value", "core", "proof", "assignment", "assumptions", "assertions", "info"];

struct Output<'a> {
    script: &'a Script,
    /// The requests that have had no reply yet.
    pending: &'a [Request],
    responses: Vec<Response>,
    /// After an error, the solver may have been answering another question than the script's.
    failure: Option<String>,
}

pub fn read(script: &Script, source: &Source) -> Result<Vec<Response>, Diagnostic> {
    let mut output =
        Output { script, pending: &script.requests, responses: Vec::new(), failure: None };
    let mut reader = Reader::new(source);
    loop {
        if let Some(length) = output.echo_at(reader.rest()) {
            reader.offset += length;
            continue;
        }
        match reader.read() {
            Ok(Some(item)) => output.take(item)?,
            Ok(None) => break,
            Err(_) if output.failure.is_some() => break,
            Err(diagnostic) => return Err(diagnostic),
        }
    }
    let reason = output.failure.unwrap_or_else(|| "the output ends before this answer".to_owned());
    output.responses.resize(script.questions.len(), Response::silent(reason));
    Ok(output.responses)
}

impl Output<'_> {
    /// The number of requests before the next `check-sat`.
    fn before_check(&self) -> usize {
        self.pending.iter().take_while(|it| !matches!(it, Request::Check(_))).count()
    }

    /// If the text begins with what the script echoes next, takes that as printed and gives its
    /// length. z3 leaves the quotes out, so an echo can look like anything.
    fn echo_at(&mut self, text: &str) -> Option<usize> {
        let mut due =
            self.pending.iter().take_while(|it| !matches!(it, Request::Check(_))).enumerate();
        let (at, length) = due.find_map(|(at, request)| {
            let Request::Echo(quoted) = request else { return None };
            let bare = quoted[1..quoted.len() - 1].replace("\"\"", "\"");
            let is_next = |it: &&str| {
                text.strip_prefix(it)
                    .is_some_and(|rest| rest.lines().next().is_none_or(|it| it.trim().is_empty()))
            };
            [quoted.as_str(), bare.trim()]
                .into_iter()
                .filter(|it| !it.is_empty())
                .find(is_next)
                .map(|it| (at, it.len()))
        })?;
        self.pending = &self.pending[at + 1..];
        Some(length)
    }

    fn take(&mut self, item: Sexp) -> Result<(), Diagnostic> {
        match (item.word(), item.head()) {
            (Some("unsupported"), _) if matches!(self.pending.first(), Some(Request::Other)) => {
                self.pending = &self.pending[1..];
            }
            (Some("success" | "unsupported"), _) => {}
            (Some(word), _) if let Some(status) = Status::named(word) => {
                self.take_status(item, status)?
            }
            (Some("timeout" | "memout"), _) => self.fail(item),
            (_, Some("error")) => self.take_error(item),
            _ if self.failure.is_some() => {}
            _ if is_model(item) => self.take_model(item)?,
            _ if item.kind() == Kind::List && self.take_values(item)? => {}
            _ if self.skip_request(|it| matches!(it, Request::Other)) => {}
            (_, Some(head)) if head.starts_with(':') => {}
            _ => return Err(item.error("this is no reply to a command of the script")),
        }
        Ok(())
    }

    /// Takes as answered the first request of some kind before the next `check-sat`, if any.
    fn skip_request(&mut self, is_of_kind: impl Fn(&Request) -> bool) -> bool {
        let position = self.pending[..self.before_check()].iter().position(is_of_kind);
        position.map(|at| self.pending = &self.pending[at + 1..]).is_some()
    }

    fn fail(&mut self, item: Sexp) {
        let words: Vec<&str> = item.text().split_whitespace().collect();
        self.failure.get_or_insert_with(|| format!("the solver printed {:.200}", words.join(" ")));
    }

    fn take_error(&mut self, item: Sexp) {
        let text = item.text().to_lowercase();
        let is_harmless = HARMLESS.iter().any(|word| text.contains(word));
        // z3 complains, after its answer, when that differs from the script's `:status`.
        if !(text.contains("check annotation")
            || is_harmless && self.skip_request(|it| !matches!(it, Request::Echo(_))))
        {
            self.fail(item);
        }
    }

    fn take_status(&mut self, item: Sexp, status: Status) -> Result<(), Diagnostic> {
        let Some([Request::Check(question), rest @ ..]) = self.pending.get(self.before_check()..)
        else {
            let is_past_reading = self.failure.is_some()
                || self.script.questions.iter().any(|it| it.problem.is_err());
            return if is_past_reading {
                Ok(())
            } else {
                Err(item.error("the script has no check-sat for this answer"))
            };
        };
        self.pending = rest;
        self.responses.push(match &self.failure {
            Some(failure) => Response::silent(failure),
            None => self.script.response(*question, status, item.line()),
        });
        Ok(())
    }

    fn take_model(&mut self, model: Sexp) -> Result<(), Diagnostic> {
        let Some(question) = self.responses.len().checked_sub(1) else {
            return if model.items().is_empty() {
                Ok(())
            } else {
                Err(model.error("expected sat before a model"))
            };
        };
        if matches!(self.pending.first(), Some(Request::Model { .. })) {
            self.pending = &self.pending[1..];
        }
        let names = self.script.checks[question].constants.iter().map(|it| it.0.trim_matches('|'));
        let variables: FxHashMap<&str, usize> = names.zip(0..).collect();
        let definitions =
            if model.head() == Some("define-fun") { vec![model] } else { model.items() };
        for definition in definitions.into_iter().filter(|it| it.head() == Some("define-fun")) {
            let [_, name, parameters, _, value] = definition.items()[..] else {
                return Err(definition.error("expected a name, parameters, a sort and a value"));
            };
            let symbol = name.symbol().unwrap_or_default();
            match variables.get(symbol) {
                _ if !parameters.items().is_empty() => {}
                Some(&variable) => self.assign(variable, value)?,
                // Solvers also print defined and named terms, and helpers of their own.
                None if self.script.scope.has_seen(symbol) || symbol.contains(['!', '@']) => {}
                None => {
                    return Err(
                        name.error(format!("the script does not declare {}", name.excerpt()))
                    );
                }
            }
        }
        Ok(())
    }

    /// Whether this is a reply to a `get-value`, which is then taken.
    fn take_values(&mut self, reply: Sexp) -> Result<bool, Diagnostic> {
        let pair = |it: &Sexp<'_>| it.items().len() == 2;
        let items = reply.items();
        let due = &self.pending[..self.before_check()];
        // A solver prints a compound term in its own way, but a name as it is.
        let is_echoed = |(item, (text, _)): (&Sexp, &(String, _))| {
            text.starts_with('(')
                || text.starts_with(|c: char| c.is_ascii_digit())
                || item.items()[0].symbol() == Some(text.trim_matches('|'))
        };
        let fitting = due.iter().enumerate().find_map(|(at, request)| match request {
            Request::Values(asked) if asked.len() == items.len() && items.iter().all(pair) => {
                items.iter().zip(asked).all(is_echoed).then_some((at, asked))
            }
            _ => None,
        });
        // `get-assignment` also prints pairs.
        let is_ambiguous = |at| {
            matches!(due[..at], [.., Request::Other])
                && items.iter().all(|it| values::truth(it.items()[1]).is_some())
        };
        let Some((at, asked)) = fitting.filter(|it| !is_ambiguous(it.0)) else { return Ok(false) };
        self.pending = &self.pending[at + 1..];
        for (item, rank) in items.iter().zip(asked).filter_map(|(item, it)| Some((item, it.1?))) {
            let Some(check) = self.script.checks[..self.responses.len()].last() else { break };
            self.assign(check.constants.len() + rank, item.items()[1])?;
        }
        Ok(true)
    }

    /// Gives a value to a variable in the answer to the latest question, if that is `sat`.
    fn assign(&mut self, variable: usize, sexp: Sexp) -> Result<(), Diagnostic> {
        let problem = self.script.questions[..self.responses.len()]
            .last()
            .and_then(|it| it.problem.as_ref().ok());
        let (Some(problem), Some(response)) = (problem, self.responses.last_mut()) else {
            return Ok(());
        };
        let Some(answer) = response.reply.answers.first_mut() else { return Ok(()) };
        let declared = &problem.variables[variable];
        let unread = |why| {
            Some(Remark::Unread(format!(
                "the value of {} on line {} {why}",
                declared.name,
                sexp.line()
            )))
        };
        match values::read(sexp) {
            None => response.remark = unread("could not be read"),
            Some(_) if values::truth(sexp).is_some() != (declared.sort == Sort::Bool) => {
                return Err(sexp.error(format!(
                    "{} is of the sort {}",
                    declared.name,
                    values::sort_name(declared.sort)
                )));
            }
            Some(value) if answer[variable] == Value::Open => answer[variable] = value,
            Some(value) if answer[variable] != value => {
                response.remark = unread("differs from an earlier one")
            }
            Some(_) => {}
        }
        Ok(())
    }
}

fn is_model(item: Sexp) -> bool {
    let is_entry = |it: &Sexp| {
        it.head().is_some_and(|head| {
            head.starts_with("define-") || head.starts_with("declare-") || head == "forall"
        })
    };
    item.kind() == Kind::List
        && (matches!(item.head(), Some("model" | "define-fun"))
            || item.items().iter().all(is_entry))
}

/// The values in a reply to one `get-value`, in order. One that cannot be read is open.
pub fn value_list(text: &str) -> Option<Vec<Value>> {
    let source = Source::new("", text);
    let mut reader = Reader::new(&source);
    let value = |pair: Sexp| pair.items().get(1).map(|&it| values::read(it).unwrap_or(Value::Open));
    reader.read().ok()??.items().into_iter().map(value).collect()
}
