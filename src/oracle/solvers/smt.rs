//! Z3 and cvc5, through SMT-LIB 2.

use rug::Rational;

use super::process::{Launch, Process};
use super::shell::piped;
use super::table::Entry;
use super::{Death, NoReply, Options, Profile, Query, Reproducer, Solver, StartError};
use crate::oracle::formats::protocol;
use crate::oracle::model::Op::{self, *};
use crate::oracle::model::{Expr, Parameter, Reply, Sort};

pub const Z3_ENTRY: Entry = Entry {
    name: "z3",
    install: "Debian and Ubuntu have it in the package z3",
    start: |_, options| Smt::start(&Z3, options),
};

pub const CVC5_ENTRY: Entry = Entry {
    name: "cvc5",
    install: "Debian and Ubuntu have it in the package cvc5",
    start: |_, options| Smt::start(&CVC5, options),
};

pub struct System {
    pub program: &'static str,
    arguments: &'static [&'static str],
    /// Bounds the work on the next problem by a count, which unlike a clock is the same everywhere.
    effort: &'static str,
}

pub const Z3: System =
    System { program: "z3", arguments: &["-in"], effort: "(set-option :rlimit 100000)" };

pub const CVC5: System = System {
    program: "cvc5",
    arguments: &["--lang=smt2", "--incremental", "--rlimit-per=10000"],
    effort: "",
};

const PREAMBLE: &str = "(set-option :produce-models true)(set-logic ALL)";
const END: &str = r#"(echo "@end")"#;

/// Division by zero is left open by the standard, and the fuzzer has no opinion on it either.
const SPELLINGS: &[(Op, &str)] = &[
    (Add, "+"),
    (Sub, "-"),
    (Neg, "-"),
    (Scale, "*"),
    (Mul, "*"),
    (Abs, "abs"),
    (Divide, "/"),
    (EuclidDiv, "div"),
    (EuclidMod, "mod"),
    (Ite, "ite"),
    (Eq, "="),
    (Ne, "distinct"),
    (Lt, "<"),
    (Le, "<="),
    (Gt, ">"),
    (Ge, ">="),
    (Not, "not"),
    (And, "and"),
    (Or, "or"),
    (Xor, "xor"),
    (Implies, "=>"),
    (Iff, "="),
    (Range, "<="),
    (AllDifferent, "distinct"),
    (Undone, "push"),
];

pub struct Smt {
    system: &'static System,
    profile: Profile,
    process: Process,
}

impl Smt {
    fn start(system: &'static System, options: &Options) -> Result<Box<dyn Solver>, StartError> {
        let launch = Launch {
            greeting: format!("{PREAMBLE}(get-info :version){END}"),
            ends_reply: |line| line.contains("@end"),
            ..Launch::of(system.program, system.arguments, options)
        };
        let (process, reply) = Process::start(launch, options)?;
        let number = reply.iter().find_map(|line| line.split('"').nth(1)).unwrap_or_default();
        let version = format!("{} {number}", system.program);
        let ops = SPELLINGS.iter().map(|spelling| spelling.0).collect();
        let profile =
            Profile::new(system.program, &version, &[Sort::Int, Sort::Real, Sort::Bool], ops);
        let program = process.launch().program();
        let profile = Profile { program, well_behaved: true, learns: true, ..profile };
        Ok(Box::new(Smt { system, profile, process }))
    }

    fn script(&self, query: &Query) -> String {
        let mut text = format!("(push 1){}", self.system.effort);
        for (name, sort) in query.names().iter().zip(&query.variables) {
            text += &format!("(declare-const {name} {sort:?})");
        }
        text + &assertions(query, &query.goals) + "(check-sat)"
    }

    fn ask(&mut self, commands: &str) -> Result<Vec<String>, NoReply> {
        let mut reply = self.process.ask(&format!("{commands}{END}"))?;
        reply.pop();
        match reply.iter().find(|line| line.starts_with("(error")) {
            // A command may have been skipped, so the solver's state is no longer known.
            Some(error) => {
                self.restart();
                let is_spent = error.contains("resource") || error.contains("canceled");
                Err(if is_spent { NoReply::Unknown } else { NoReply::Error(error.clone()) })
            }
            None => Ok(reply),
        }
    }

    fn decide(&mut self, query: &Query) -> Result<Reply, NoReply> {
        let status = self.ask(&self.script(query))?.pop().unwrap_or_default();
        let reply = match status.as_str() {
            "unsat" => Ok(Reply { answers: Vec::new(), is_exhaustive: true }),
            "sat" => {
                let ask = |name: &String| {
                    Ok(value(&self.ask(&format!("(get-value ({name}))"))?.join(" ")))
                };
                let texts: Vec<_> =
                    query.names().iter().map(ask).collect::<Result<_, NoReply>>()?;
                let model = protocol::answer(&self.profile.problem(query), &texts, false);
                let model = model.map_err(|error| NoReply::Error(error.to_string()));
                model.map(|model| Reply { answers: vec![model], is_exhaustive: false })
            }
            _ => Err(NoReply::Unknown),
        };
        self.ask("(pop 1)")?;
        reply
    }
}

impl Solver for Smt {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Result<Reply, NoReply> {
        self.decide(query)
    }

    fn restart(&mut self) {
        self.process.stop();
    }

    fn spell(&self, query: &Query) -> String {
        assertions(query, &query.goals)
    }

    fn late_death(&mut self) -> Option<Death> {
        self.process.late_death()
    }

    fn reproduce(&mut self, before: &[Query], query: &Query) -> Reproducer {
        let before: String = before.iter().map(|query| self.script(query) + "(pop 1)").collect();
        let script = format!("{PREAMBLE}{before}{}{}", self.script(query), value_requests(query));
        let command = piped(&[&script], &self.process.launch().words);
        Reproducer { command, sent: Some(self.script(query)), ..Reproducer::default() }
    }
}

fn value_requests(query: &Query) -> String {
    query.names().iter().map(|name| format!("(get-value ({name}))")).collect()
}

fn assertions(query: &Query, goals: &[Expr]) -> String {
    let assertion = |goal: &Expr| match goal {
        Expr::Op(Undone, arguments) if let [Expr::Array(goals)] = &arguments[..] => {
            format!("(push 1){}(check-sat)(pop 1)", assertions(query, goals))
        }
        _ => format!("(assert {})", term(query, goal, true)),
    };
    goals.iter().map(assertion).collect()
}

fn term(query: &Query, expr: &Expr, as_formula: bool) -> String {
    let number = |value: &Rational| numeral(value, query.sort == Sort::Real);
    match expr {
        Expr::Var(variable) if query.variables[*variable] == Sort::Bool && !as_formula => {
            format!("(ite {} {} {})", Query::name(*variable), number(&1.into()), number(&0.into()))
        }
        Expr::Var(variable) => Query::name(*variable),
        Expr::Num(value) if as_formula => (*value == 1).to_string(),
        Expr::Num(value) => number(value),
        Expr::Array(_) | Expr::Tree(..) => {
            let elements = expr.arguments().iter().map(|element| term(query, element, false));
            elements.collect::<Vec<_>>().join(" ")
        }
        Expr::Op(AllDifferent, list) if list.iter().all(|list| list.arguments().len() < 2) => {
            "true".to_owned()
        }
        Expr::Op(op, arguments) => {
            let takes_formula = |i| op.record().parameters.get(i) == Some(&Parameter::Truth);
            let mut parts: Vec<String> = arguments
                .iter()
                .enumerate()
                .map(|(i, x)| term(query, x, takes_formula(i)))
                .collect();
            if *op == Range {
                parts.swap(0, 1);
            }
            let name = SPELLINGS.iter().find(|spelling| spelling.0 == *op).map_or("", |s| s.1);
            format!("({name} {})", parts.join(" "))
        }
    }
}

fn numeral(value: &Rational, is_real: bool) -> String {
    let point = if is_real { ".0" } else { "" };
    let digits = value.as_abs().to_string();
    let size = match digits.split_once('/') {
        Some((above, below)) => format!("(/ {above}.0 {below}.0)"),
        None => format!("{digits}{point}"),
    };
    if *value < 0 { format!("(- {size})") } else { size }
}

/// Reads `((X (- (/ 1.0 3.0))))`. An algebraic number is no value that we can use.
fn value(line: &str) -> Option<String> {
    let words = line.split(['(', ')', ' ']).filter(|word| !word.is_empty()).skip(1);
    let words: Vec<&str> = words.map(|word| word.strip_suffix(".0").unwrap_or(word)).collect();
    let is_digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    match words[..] {
        ["true"] => Some("1".to_owned()),
        ["false"] => Some("0".to_owned()),
        [n] if is_digits(n) => Some(n.to_owned()),
        ["-", n] if is_digits(n) => Some(format!("-{n}")),
        ["/", n, d] if is_digits(n) && is_digits(d) => Some(format!("{n}/{d}")),
        ["-", "/", n, d] | ["/", "-", n, d] if is_digits(n) && is_digits(d) => {
            Some(format!("-{n}/{d}"))
        }
        _ => None,
    }
}
