//! The command line: arguments, reports and exit codes.

mod against;
mod against_transcripts;
mod axioms;
mod check;
mod check_models;
mod decide;
mod decide_boolean;
mod exit;
mod explain;
mod fuzz;
mod junit;
mod limits;
mod manual;
mod option_values;
mod plot;
mod printer;
mod proof_file;
mod queries;
mod reduce;
mod refutation;
mod replay;

mod replay_models;
mod run;
mod sat;
mod simplify;
mod solve;
mod solver_options;
mod solvers;
mod top_level;
mod transcripts;
mod usage;
mod verify;

use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use crate::decide::simplify::Question;
use crate::session::Settings;
use crate::syntax::Mode;
pub use exit::{Exit, Failure};

#[derive(Parser)]
#[command(
    name = "pi4",
    version,
    about,
    after_help = "Without a command, pi4 starts the top level."
)]
struct Cli {
    #[command(flatten)]
    common: Common,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Consult programs, and answer queries
    Run(run::Arguments),
    /// Run transcripts, compare their answers, and check every step
    Replay(replay::Arguments),
    /// Judge the answers in transcripts, and solvers' answers to FlatZinc and SMT-LIB models
    Check(check::Arguments),
    /// Shrink a model or a transcript on which a solver is wrong, or crashes
    Reduce(reduce::Arguments),
    /// List the solvers, whether each is installed, and how to get it
    Solvers,
    /// Solve a FlatZinc model or an SMT-LIB script, with every answer checked by the reference
    Solve(solve::Arguments),
    /// Draw where the solutions of a query lie, as SVG
    Plot(plot::Arguments),
    /// List the axiom schemas, or show one
    Axioms(axioms::Arguments),
    /// Show the derivation of a query's answers, axiom by axiom
    Explain(explain::Arguments),
    /// Check a proof file with the reference alone
    Verify(verify::Arguments),
    /// Decide a first-order formula, or simplify it if it has free variables
    Decide(decide::Arguments),
    /// Print the canonical form of a constraint, or its projection on some variables
    Simplify(simplify::Arguments),
    /// Decide whether every solution of A is a solution of B
    Implies(simplify::Pair),
    /// Decide whether A and B have the same solutions
    Equiv(simplify::Pair),
    /// Decide whether the clauses of a DIMACS file have a model
    Sat(sat::Arguments),
    /// Hunt for wrong answers, in another solver or in our own engine
    Fuzz(fuzz::Fuzz),
    /// Add up the shards of a fuzzing campaign
    Merge(fuzz::Merge),
    /// Print the completion script of a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in the format of man
    Manual,
}

/// The options that every command takes.
#[derive(Args, Clone, Debug)]
pub struct Common {
    /// Print JSON Lines, and nothing else, on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// The language of programs and queries [default: iso for .pl files, else prolog4]
    #[arg(long, global = true, value_enum)]
    pub mode: Option<Mode>,
    /// Keep one interval for a number, or a union of intervals [default: simple, but fuzz tries both]
    #[arg(long, global = true, value_enum)]
    pub intervals: Option<crate::syntax::Intervals>,
    /// Stop each query after this many answers
    #[arg(long, global = true, value_name = "N")]
    pub max_answers: Option<std::num::NonZeroUsize>,
    /// Give up on each query or problem after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<std::time::Duration>,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub jobs: Option<std::num::NonZeroUsize>,
}

impl Common {
    fn settings(&self) -> Settings {
        Settings {
            mode: self.mode,
            intervals: self.intervals.unwrap_or_default(),
            timeout: self.timeout,
            max_answers: self.max_answers.map(usize::from),
            ..Settings::default()
        }
    }

    /// The mode of queries on the command line, after these programs.
    fn query_mode(&self, files: &[std::path::PathBuf]) -> Mode {
        let is_iso = |file: &std::path::PathBuf| Mode::of_file(file) == Some(Mode::Iso);
        let all_iso = !files.is_empty() && files.iter().all(is_iso);
        self.mode.unwrap_or(if all_iso { Mode::Iso } else { Mode::Prolog4 })
    }
}

fn seconds(text: &str) -> Result<std::time::Duration, String> {
    const CENTURY: f64 = 3.2e9;
    match text.parse::<f64>() {
        Ok(value) if value > 0.0 => Ok(std::time::Duration::from_secs_f64(value.min(CENTURY))),
        _ => Err("expected a positive number of seconds".to_owned()),
    }
}

pub fn main() -> ExitCode {
    exit::conclude(usage::parse().and_then(|Cli { common, command }| dispatch(command, &common)))
}

fn dispatch(command: Option<Command>, common: &Common) -> Result<Exit, Failure> {
    match command.unwrap_or_else(|| Command::Run(run::Arguments::default())) {
        Command::Run(arguments) => run::run(arguments, common),
        Command::Replay(arguments) => replay::run(arguments, common),
        Command::Check(arguments) => check::run(&arguments, common),
        Command::Reduce(arguments) => reduce::run(&arguments, common),
        Command::Solvers => solvers::run(common),
        Command::Solve(arguments) => solve::run(&arguments, common),
        Command::Plot(arguments) => plot::run(&arguments, common),
        Command::Explain(arguments) => explain::run(&arguments, common),
        Command::Verify(arguments) => verify::run(&arguments, common),
        Command::Axioms(arguments) => axioms::run(&arguments, common),
        Command::Decide(arguments) => decide::run(arguments, common),
        Command::Simplify(arguments) => simplify::run(arguments, common),
        Command::Implies(pair) => simplify::compare(Question::Implies, pair, common),
        Command::Equiv(pair) => simplify::compare(Question::Equivalent, pair, common),
        Command::Sat(arguments) => sat::run(arguments, common),
        Command::Fuzz(arguments) => fuzz::fuzz(&arguments, common),
        Command::Merge(arguments) => fuzz::merge(&arguments, common),
        Command::Completions { shell } => manual::completions(shell),
        Command::Manual => manual::page(),
    }
}
