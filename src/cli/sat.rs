//! `pi4 sat`: the satisfiability of a DIMACS file, reported as SAT solvers do.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::limits::{self, Limits};
use super::refutation::{self, Line};
use super::{Common, Exit, Failure};
use crate::decide::boolean::{Method, Sampling, dimacs};
use crate::decide::{Budget, GaveUp};
use crate::proof::clausal::{Cnf, Evidence, Literal};
use crate::session::boolean::solve;

const LITERALS_PER_LINE: usize = 16;

#[derive(Args)]
pub struct Arguments {
    /// A problem in DIMACS CNF, or - for standard input
    file: PathBuf,
    /// How to search
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// The seed of the random method
    #[arg(long, value_name = "N", default_value_t = Sampling::DEFAULT.seed)]
    seed: u64,
    /// Between 0 and 1: the smaller it is, the more assignments the random method tries
    #[arg(long, value_name = "E", default_value_t = Sampling::DEFAULT.epsilon)]
    #[arg(value_parser = epsilon)]
    epsilon: f64,
    #[command(flatten)]
    limits: Limits,
}

fn epsilon(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|&value| 0.0 < value && value < 1.0);
    value.ok_or("expected a number strictly between 0 and 1")
}

#[derive(Serialize)]
#[serde(tag = "result", rename_all = "lowercase")]
enum Report {
    Satisfiable {
        model: Vec<Literal>,
    },
    Unsatisfiable {
        #[serde(skip_serializing_if = "Vec::is_empty")]
        refutation: Vec<Line>,
    },
    Unknown {
        reason: String,
    },
}

pub fn run(arguments: Arguments, common: &Common) -> Result<Exit, Failure> {
    let cnf = read(&arguments)?;
    let report = (arguments.limits.budget(common))
        .supervise(move |budget| settle(&cnf, &arguments, budget))
        .flatten()
        .unwrap_or_else(|reason| Report::Unknown { reason: reason.to_string() });
    let mut out = BufWriter::new(io::stdout().lock());
    if common.json {
        serde_json::to_writer(&mut out, &report).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        write_text(&mut out, &report)?;
    }
    out.flush()?;
    Ok(match report {
        Report::Satisfiable { .. } => Exit::Code(10),
        Report::Unsatisfiable { .. } => Exit::Code(20),
        Report::Unknown { .. } => Exit::Undecided,
    })
}

fn read(arguments: &Arguments) -> Result<Cnf, Failure> {
    let source = limits::load(&arguments.file)?;
    let problem = dimacs::parse(&source.text)
        .map_err(|error| Failure::input(source.diagnostic(error.span, error.to_string())))?;
    for warning in problem.warnings {
        writeln!(io::stderr(), "warning: {}: {warning}", source.name)?;
    }
    Ok(problem.cnf)
}

fn settle(cnf: &Cnf, arguments: &Arguments, budget: &Budget) -> Result<Report, GaveUp> {
    let sampling = Sampling { seed: arguments.seed, epsilon: arguments.epsilon };
    Ok(match solve(cnf, arguments.method, sampling, budget)? {
        Evidence::Model(values) => {
            let literal =
                |(variable, value): (Literal, _)| if value { variable } else { -variable };
            Report::Satisfiable { model: (1..).zip(values).map(literal).collect() }
        }
        Evidence::Resolutions(steps) => {
            let write = |clause: &[Literal]| format!("{{{}}}", spaced(clause));
            Report::Unsatisfiable { refutation: refutation::lines(cnf, &steps, write) }
        }
        Evidence::Table | Evidence::Lemmas(_) => Report::Unsatisfiable { refutation: Vec::new() },
    })
}

fn spaced(literals: &[Literal]) -> String {
    literals.iter().map(Literal::to_string).collect::<Vec<_>>().join(" ")
}

fn write_text(out: &mut impl Write, report: &Report) -> io::Result<()> {
    match report {
        Report::Satisfiable { model } => {
            writeln!(out, "s SATISFIABLE")?;
            let closed = [&model[..], &[0]].concat();
            closed
                .chunks(LITERALS_PER_LINE)
                .try_for_each(|line| writeln!(out, "v {}", spaced(line)))
        }
        Report::Unsatisfiable { refutation } => {
            writeln!(out, "s UNSATISFIABLE")?;
            refutation::layout(refutation).try_for_each(|line| writeln!(out, "c {line}"))
        }
        Report::Unknown { reason } => writeln!(out, "s UNKNOWN\nc {reason}"),
    }
}
