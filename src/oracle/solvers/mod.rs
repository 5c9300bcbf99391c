//! Other people's solvers, behind one small trait.

mod command;
mod declared;
mod dialect;
mod gprolog;
pub mod pasted;
mod process;
mod profile;
mod prolog;
mod smt;
mod swipl;

use std::time::Duration;

use super::fuzz::Query;
pub use declared::Declared;
pub use profile::{Profile, is_short_binary};

/// A solver under test: a query in, a reply out.
pub trait Solver {
    fn profile(&self) -> &Profile;

    fn solve(&mut self, query: &Query) -> Reply;

    /// Forgets everything, so that the next query is the first of a fresh process.
    fn restart(&mut self);

    /// The query on one line, in the solver's own syntax.
    fn spell(&self, query: &Query) -> String;

    /// How to put the query to the solver without pi4.
    fn reproduce(&mut self, query: &Query) -> Reproducer;
}

/// The value that an answer gives each variable, as text, or `None` where it gives none.
pub type Answer = Vec<Option<String>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// With `exhaustive`, the solver claims that these answers cover every solution.
    Answers {
        answers: Vec<Answer>,
        exhaustive: bool,
    },
    /// The solver says that it cannot tell.
    Unknown,
    /// The solver met a limit that its manual states.
    Limit(String),
    Error(String),
    Timeout,
    Crash(String),
}

#[derive(Clone, Debug, Default)]
pub struct Reproducer {
    /// A shell command.
    pub command: String,
    /// The query and its answers as the solver's top level shows them, if `pi4 check` reads that.
    pub transcript: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("no solver is called {0}; there are {names} and cmd:PROGRAM", names = NAMES.join(", "))]
    UnknownName(String),
    #[error("{program} is not installed; Debian and Ubuntu have it in the package {package}")]
    Missing { program: String, package: &'static str },
    #[error("cannot run {program}: {cause}")]
    Spawn { program: String, cause: std::io::Error },
    #[error("{program} did not start properly: {cause}")]
    Greeting { program: String, cause: String },
}

const NAMES: [&str; 8] =
    ["swipl-clpq", "swipl-clpr", "swipl-clpfd", "swipl-clpb", "swipl-dif", "gprolog", "z3", "cvc5"];

/// The most answers that a solver is asked for.
pub const MOST_ANSWERS: usize = 300;

const DIALECTS: [&dialect::Dialect; 6] =
    [&swipl::CLPQ, &swipl::CLPR, &swipl::CLPFD, &swipl::CLPB, &swipl::DIF, &gprolog::FD];

/// Starts the solver that `--against` names, with `timeout` for each query.
pub fn start(name: &str, timeout: Duration) -> Result<Box<dyn Solver>, StartError> {
    if let Some(command) = name.strip_prefix("cmd:") {
        return Ok(Box::new(command::Command::start(command, timeout)?));
    }
    if let Some(dialect) = DIALECTS.iter().find(|dialect| dialect.name == name) {
        return Ok(Box::new(prolog::Prolog::start(dialect, timeout)?));
    }
    match [&smt::Z3, &smt::CVC5].iter().find(|system| system.program == name) {
        Some(system) => Ok(Box::new(smt::Smt::start(system, timeout)?)),
        None => Err(StartError::UnknownName(name.to_owned())),
    }
}

/// One word of a POSIX shell command.
pub fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_=./:".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// A shell command that gives `lines` to a program as its input.
fn piped(lines: &[&str], words: &[impl AsRef<str>]) -> String {
    let lines: Vec<String> = lines.iter().map(|line| shell_word(line)).collect();
    let words: Vec<String> = words.iter().map(|word| shell_word(word.as_ref())).collect();
    format!(r"printf '%s\n' {} | {}", lines.join(" "), words.join(" "))
}
