//! Z3 and cvc5, through SMT-LIB 2.

use std::time::Duration;

use super::process::{Launch, Process};
use super::{Answer, Profile, Reply, Reproducer, Solver, StartError, piped};
use crate::exact::Rational;
use crate::oracle::fuzz::Op::{self, *};
use crate::oracle::fuzz::{Class, Expr, Query, Sort, is_formula};

pub struct System {
    /// Also the name of its package.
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
    pub fn start(system: &'static System, timeout: Duration) -> Result<Smt, StartError> {
        let launch = Launch {
            program: system.program.to_owned(),
            arguments: system.arguments.iter().map(|&word| word.to_owned()).collect(),
            package: Some(system.program),
            greeting: format!("{PREAMBLE}(get-info :version){END}"),
            ends_reply: |line| line.contains("@end"),
        };
        let (process, reply) = Process::start(launch, timeout)?;
        let number = reply.iter().find_map(|line| line.split('"').nth(1)).unwrap_or_default();
        let version = format!("{} {number}", system.program);
        let ops = SPELLINGS.iter().map(|spelling| spelling.0).collect();
        let profile =
            Profile::new(system.program, &version, &[Sort::Int, Sort::Real, Sort::Bool], ops);
        Ok(Smt {
            system,
            profile: Profile { well_behaved: true, learns: true, ..profile },
            process,
        })
    }

    fn script(&self, query: &Query) -> String {
        let mut text = format!("(push 1){}", self.system.effort);
        for (name, sort) in query.names().iter().zip(&query.variables) {
            text += &format!("(declare-const {name} {sort:?})");
        }
        text + &assertions(query, &query.goals) + "(check-sat)"
    }

    fn ask(&mut self, commands: &str) -> Result<Vec<String>, Reply> {
        let mut reply = self.process.ask(&format!("{commands}{END}"))?;
        reply.pop();
        match reply.iter().find(|line| line.starts_with("(error")) {
            // A command may have been skipped, so the solver's state is no longer known.
            Some(error) => {
                self.restart();
                let is_spent = error.contains("resource") || error.contains("canceled");
                Err(if is_spent { Reply::Unknown } else { Reply::Error(error.clone()) })
            }
            None => Ok(reply),
        }
    }

    fn decide(&mut self, query: &Query) -> Result<Reply, Reply> {
        let status = self.ask(&self.script(query))?.pop().unwrap_or_default();
        let reply = match status.as_str() {
            "unsat" => Reply::Answers { answers: Vec::new(), exhaustive: true },
            "sat" => {
                let values = self.ask(&value_requests(query))?;
                let model: Answer = values.iter().map(|line| value(line)).collect();
                Reply::Answers { answers: vec![model], exhaustive: false }
            }
            _ => Reply::Unknown,
        };
        self.ask("(pop 1)")?;
        Ok(reply)
    }
}

impl Solver for Smt {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Reply {
        self.decide(query).unwrap_or_else(|failure| failure)
    }

    fn restart(&mut self) {
        self.process.stop();
    }

    fn spell(&self, query: &Query) -> String {
        assertions(query, &query.goals)
    }

    fn reproduce(&mut self, query: &Query) -> Reproducer {
        let script = format!("{PREAMBLE}{}{}", self.script(query), value_requests(query));
        let words = [&[self.system.program], self.system.arguments].concat();
        Reproducer { command: piped(&[&script], &words), transcript: None }
    }
}

fn value_requests(query: &Query) -> String {
    query.names().iter().map(|name| format!("(get-value ({name}))")).collect()
}

fn assertions(query: &Query, goals: &[Expr]) -> String {
    let assertion = |goal: &Expr| match goal {
        Expr::Op(Undone, goals) => {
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
        Expr::Num(value) if as_formula => value.is_one().to_string(),
        Expr::Num(value) => number(value),
        Expr::Tree(..) => {
            let elements = expr.cells().0.into_iter().map(|element| term(query, element, false));
            elements.collect::<Vec<_>>().join(" ")
        }
        Expr::Op(AllDifferent, list) if list.iter().all(|list| list.cells().0.len() < 2) => {
            "true".to_owned()
        }
        Expr::Op(op, arguments) => {
            let takes_formula = |i| match op.class() {
                Class::Conditional => i == 0,
                class => is_formula(*op) && class != Class::Comparison,
            };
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
    let digits = value.abs().to_string();
    let size = match digits.split_once('/') {
        Some((above, below)) => format!("(/ {above}.0 {below}.0)"),
        None => format!("{digits}{point}"),
    };
    if value.is_negative() { format!("(- {size})") } else { size }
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
