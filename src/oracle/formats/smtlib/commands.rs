//! Follows the commands of a script, to learn what each `check-sat` asks and what is printed.

use super::problems::{Check, Fact};
use super::scope::Scope;
use super::sexp::{Kind, Reader, Sexp};
use super::terms::TermId;
use super::{CommandError, Request, Status};
use crate::oracle::formats::model_file::Unsupported;
use crate::oracle::model::Sort;
use crate::syntax::{Diagnostic, Source};

/// The most assertions and constants in all the questions of a script together.
const MOST_FACTS: usize = 5_000_000;

/// Where a `push` was, and how many levels it added.
#[derive(Clone, Copy, Default)]
struct Level {
    count: usize,
    assertions: usize,
    constants: usize,
    names: usize,
}

#[derive(Default)]
pub struct Interpreter {
    pub scope: Scope,
    pub checks: Vec<Check>,
    pub requests: Vec<Request>,
    assertions: Vec<Result<Fact, Unsupported>>,
    constants: Vec<(String, TermId)>,
    levels: Vec<Level>,
    status: Option<Status>,
    has_global_declarations: bool,
    /// Whether nothing was asserted or declared since the last `check-sat`.
    has_model: bool,
    /// A command that may have changed anything.
    unknown_command: Option<Unsupported>,
    facts: usize,
}

impl Interpreter {
    pub fn run(source: &Source) -> Result<Interpreter, Diagnostic> {
        let mut interpreter = Interpreter::default();
        let mut reader = Reader::new(source);
        while let Some(command) = reader.read()?.filter(|it| it.head() != Some("exit")) {
            match interpreter.obey(command) {
                Ok(()) => {}
                Err(CommandError::Invalid(diagnostic)) => return Err(diagnostic),
                Err(CommandError::Unsupported(unsupported)) => {
                    interpreter.assertions.push(Err(unsupported))
                }
            }
        }
        Ok(interpreter)
    }

    fn obey(&mut self, command: Sexp) -> Result<(), CommandError> {
        let name =
            command.head().ok_or_else(|| command.error("expected a command in parentheses"))?;
        let items = command.items();
        let is_list = |it: Sexp| it.kind() == Kind::List;
        self.has_model &= name.starts_with("get-") || name.starts_with("set-") || name == "echo";
        match (name, &items[1..]) {
            ("set-logic", [logic]) => {
                let logic = logic.text();
                self.scope.has_no_integers =
                    ["LRA", "NRA", "RDL"].iter().any(|it| logic.ends_with(it));
            }
            ("set-info" | "set-option", [key, rest @ ..]) => {
                self.set(key.text(), rest.first().and_then(|it| it.symbol()))
            }
            ("declare-const", &[name, sort]) => self.declare(name, &[], sort)?,
            ("declare-fun", &[name, domain, sort]) if is_list(domain) => {
                self.declare(name, &domain.items(), sort)?
            }
            ("define-const", &[name, sort, body]) => self.scope.define(name, &[], sort, body)?,
            ("define-fun", &[name, parameters, sort, body]) if is_list(parameters) => {
                self.scope.define(name, &parameters.items(), sort, body)?;
            }
            ("declare-sort" | "define-sort", [name, rest @ ..]) => {
                self.scope.name_sort(*name, rest)?
            }
            ("assert", &[formula]) => {
                let fact = self.fact(formula, command.line(), "the assertion")?;
                self.assertions.push(Ok(fact));
            }
            ("check-sat", assumptions) => self.check(command, assumptions)?,
            ("check-sat-assuming", &[assumptions]) if is_list(assumptions) => {
                self.check(command, &assumptions.items())?
            }
            ("push", [] | [_]) => self.push(count(&items)?),
            ("pop", [] | [_]) => self
                .pop(count(&items)?)
                .ok_or_else(|| command.error("this pops more than was pushed"))?,
            ("reset" | "reset-assertions", []) => self.reset(name == "reset"),
            ("get-model", []) => self.requests.push(Request::Model { is_allowed: self.has_model }),
            ("get-value", &[terms]) if is_list(terms) => self.ask_values(&terms.items())?,
            ("echo", &[text]) if text.kind() == Kind::Text => {
                self.requests.push(Request::Echo(text.text().to_owned()))
            }
            _ if name.starts_with("get-") && !COMMANDS.contains(&name) => {
                self.requests.push(Request::Other)
            }
            _ if COMMANDS.contains(&name) => {
                return Err(command.error(format!("these are not the arguments of {name}")).into());
            }
            _ => self.skip(command, name),
        }
        Ok(())
    }

    fn set(&mut self, key: &str, value: Option<&str>) {
        match key {
            ":status" => self.status = value.and_then(Status::named),
            ":global-declarations" | ":global-decls" => {
                self.has_global_declarations = value == Some("true")
            }
            _ => {}
        }
    }

    /// A declaration of datatypes only binds names. Any other command may have changed anything.
    fn skip(&mut self, command: Sexp, name: &str) {
        let line = command.line();
        let unsupported = if name.starts_with("declare-datatype") {
            Unsupported { line, reason: format!("the theory of datatypes is not known: {name}") }
        } else {
            let reason = format!("the command {name:.60} is not known");
            self.unknown_command.get_or_insert(Unsupported { line, reason }).clone()
        };
        self.scope.unfollowed.get_or_insert(unsupported);
    }

    fn declare(&mut self, name: Sexp, domain: &[Sexp], sort: Sexp) -> Result<(), CommandError> {
        let constant = self.scope.declare(name, domain, sort)?;
        self.constants.extend(constant.map(|term| (name.text().to_owned(), term)));
        Ok(())
    }

    fn fact(
        &mut self,
        formula: Sexp,
        line: usize,
        name: &'static str,
    ) -> Result<Fact, CommandError> {
        Ok(Fact { term: self.scope.term_of_sort(formula, Sort::Bool)?, line, name })
    }

    fn check(&mut self, command: Sexp, assumptions: &[Sexp]) -> Result<(), CommandError> {
        let line = command.line();
        let mut assumed = Vec::new();
        for &assumption in assumptions {
            assumed.push(match self.fact(assumption, line, "the assumption") {
                Err(CommandError::Unsupported(unsupported)) => Err(unsupported),
                fact => Ok(fact?),
            });
        }
        self.facts += self.assertions.len() + self.constants.len();
        let facts = match &self.unknown_command {
            Some(unsupported) => Err(unsupported.clone()),
            None if self.facts > MOST_FACTS => Err(Check::too_large(line)),
            None => self.assertions.iter().cloned().chain(assumed).collect(),
        };
        let constants = if facts.is_ok() { self.constants.clone() } else { Vec::new() };
        self.requests.push(Request::Check(self.checks.len()));
        let status = self.status.take();
        self.checks.push(Check {
            line,
            text: command.excerpt(),
            status,
            facts,
            constants,
            asked: Vec::new(),
        });
        self.has_model = true;
        Ok(())
    }

    fn ask_values(&mut self, terms: &[Sexp]) -> Result<(), CommandError> {
        let mut values = Vec::new();
        for &sexp in terms {
            let term = match self.scope.term(sexp) {
                Err(CommandError::Unsupported(_)) => None,
                term => Some(term?),
            };
            let check = self.checks.last_mut().filter(|_| self.has_model);
            let rank = check.zip(term).map(|(check, term)| {
                check.asked.push((
                    sexp.excerpt(),
                    Fact { term, line: sexp.line(), name: "the value of the term" },
                ));
                check.asked.len() - 1
            });
            values.push((sexp.text().to_owned(), rank));
        }
        self.requests.push(Request::Values(values));
        Ok(())
    }

    fn push(&mut self, count: usize) {
        let names = self.scope.depth();
        let level = Level {
            count,
            assertions: self.assertions.len(),
            constants: self.constants.len(),
            names,
        };
        self.levels.extend((count > 0).then_some(level));
    }

    fn pop(&mut self, mut count: usize) -> Option<()> {
        while count > 0 {
            let level = self.levels.pop()?;
            self.return_to(level);
            self.push(level.count.saturating_sub(count));
            count = count.saturating_sub(level.count);
        }
        Some(())
    }

    fn reset(&mut self, is_whole: bool) {
        self.has_global_declarations &= !is_whole;
        self.scope.has_no_integers &= !is_whole;
        self.levels.clear();
        self.return_to(Level::default());
    }

    fn return_to(&mut self, level: Level) {
        self.assertions.truncate(level.assertions);
        if !self.has_global_declarations {
            self.constants.truncate(level.constants);
            self.scope.unbind_to(level.names);
        }
    }
}

/// The commands that we follow, whose arguments are checked.
const COMMANDS: &[&str] = &[
    "assert",
    "check-sat-assuming",
    "declare-const",
    "declare-fun",
    "declare-sort",
    "define-const",
    "define-fun",
    "define-sort",
    "echo",
    "get-value",
    "pop",
    "push",
    "reset",
    "reset-assertions",
    "set-info",
    "set-logic",
    "set-option",
];

/// The number of levels in a `push` or a `pop`.
fn count(items: &[Sexp]) -> Result<usize, Diagnostic> {
    items
        .get(1)
        .map_or(Ok(1), |it| it.text().parse().map_err(|_| it.error("expected a number of levels")))
}
