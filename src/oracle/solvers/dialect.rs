//! How a Prolog solver spells each operation. One table serves to write queries and to read them.

use super::Query;
use super::profile::Profile;
use crate::oracle::model::{Expr, Op, Sort, Yields};
use crate::syntax::Atom;

/// An operation, its template over `A`, `B` and `C`, and the template's priority (0 if it is no
/// operator). An operation's first spelling is the usual one, and its second the stronger one.
pub type Spelling = (Op, &'static str, u16);

/// A Prolog system.
pub struct System {
    pub program: &'static str,
    /// The arguments that go before a goal to run at the start.
    pub before_goal: &'static [&'static str],
    /// The clauses that the common driver needs from this system.
    pub driver: &'static str,
    pub prompt: &'static str,
    /// How the top level shows these answers.
    pub show: fn(&[&str]) -> String,
    /// The other way round.
    pub read: fn(&str) -> super::pasted::Answers,
    /// Its operators beyond the standard's: a priority, a specifier, and names.
    pub operators: &'static [(u16, &'static str, &'static str)],
}

pub struct Dialect {
    pub name: &'static str,
    pub system: &'static System,
    pub library: Option<&'static str>,
    pub sort: Sort,
    pub spellings: &'static [Spelling],
    /// What goes around a formula to make it a goal.
    pub wrapper: &'static str,
    pub promises: fn(Profile) -> Profile,
}

impl Dialect {
    pub fn profile(&self, version: &str) -> Profile {
        let mut ops = vec![Op::Unify, Op::Undone];
        for &(op, ..) in self.spellings {
            if !ops.contains(&op) {
                ops.push(op);
            }
        }
        (self.promises)(Profile::new(self.name, version, &[self.sort], ops))
    }
}

/// In a template, `A`, `B` and `C` stand for the arguments.
pub fn placeholder(character: char) -> Option<usize> {
    "ABC".find(character)
}

pub struct Writer<'a> {
    pub dialect: &'a Dialect,
    pub stronger: bool,
    pub floating: bool,
}

impl Writer<'_> {
    pub fn goals(&self, goals: &[Expr]) -> String {
        let goals: Vec<String> = goals.iter().map(|goal| self.goal(goal)).collect();
        goals.join(", ")
    }

    fn goal(&self, goal: &Expr) -> String {
        match goal {
            Expr::Op(Op::Undone, arguments) if let [Expr::Array(goals)] = &arguments[..] => {
                format!("({}, fail ; true)", self.goals(goals))
            }
            Expr::Op(op, _) if op.yields() == Yields::Formula => {
                self.dialect.wrapper.replace('A', &self.term(goal, 999))
            }
            _ => self.term(goal, 999),
        }
    }

    fn term(&self, term: &Expr, most: u16) -> String {
        let (text, priority) = match term {
            Expr::Var(variable) => (Query::name(*variable), 0),
            Expr::Num(number) => {
                let text = match self.floating {
                    true => format!("{:?}", number.to_f64()),
                    false => number.to_string().replace('/', "r"),
                };
                (text, if *number < 0 { 600 } else { 0 })
            }
            Expr::Array(elements) => (format!("[{}]", self.all(elements)), 0),
            Expr::Tree(Atom::DOT, _) => match term.cells() {
                (elements, rest) if rest.is_nil() => (format!("[{}]", self.all(elements)), 0),
                (elements, rest) => {
                    (format!("[{}|{}]", self.all(elements), self.term(rest, 999)), 0)
                }
            },
            Expr::Tree(label, arguments) if arguments.is_empty() => (label.name().to_owned(), 0),
            Expr::Tree(label, arguments) => {
                (format!("{}({})", label.name(), self.all(arguments)), 0)
            }
            Expr::Op(op, arguments) => self.application(*op, arguments),
        };
        if priority > most { format!("({text})") } else { text }
    }

    fn application(&self, op: Op, arguments: &[Expr]) -> (String, u16) {
        let mut spellings = self.dialect.spellings.iter().filter(|spelling| spelling.0 == op);
        let usual = spellings.next();
        let stronger = spellings.next().filter(|_| self.stronger);
        let &(_, template, priority) = stronger.or(usual).unwrap_or(&(Op::Unify, "A = B", 700));
        let mut text = String::new();
        for character in template.chars() {
            let Some(argument) = placeholder(character).and_then(|at| arguments.get(at)) else {
                text.push(character);
                continue;
            };
            let most = match priority {
                0 => 999,
                400 | 500 if text.is_empty() => priority,
                // The bounds of `A in B..C` are operands of `..`.
                _ if matches!(op, Op::Range | Op::Member) => 0,
                // Connectives group differently from one system to the next.
                _ => priority.min(701) - 1,
            };
            match argument.elements() {
                Some(values) if op == Op::Member && priority > 0 => {
                    let values: Vec<String> = values.iter().map(|v| self.term(v, most)).collect();
                    text += &values.join("\\/");
                }
                _ => {
                    let operand = self.term(argument, most);
                    // `X+-(Y)` would have an operator called `+-`.
                    let would_fuse = operand.starts_with(['-', '~'])
                        && text.ends_with(['+', '-', '*', '/', '^', '#']);
                    text += &if would_fuse { format!("({operand})") } else { operand };
                }
            }
        }
        (text, priority)
    }

    fn all<'e>(&self, terms: impl IntoIterator<Item = &'e Expr>) -> String {
        let terms: Vec<String> = terms.into_iter().map(|term| self.term(term, 999)).collect();
        terms.join(",")
    }
}
