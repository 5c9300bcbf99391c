//! `pi4 solve`: prints what a FlatZinc solver or an SMT solver would.

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use indexmap::IndexMap;
use serde_json::json;

use super::{Common, Exit, Failure, limits};
use crate::decide::budget::DEFAULT_TIME;
use crate::oracle::check::model::{self, Effort, Ending, Found};
use crate::oracle::formats::model_file::{ModelFile, Question};
use crate::oracle::formats::smtlib::{Request, Script, Status};
use crate::oracle::formats::{Format, flatzinc, smtlib};
use crate::oracle::model::{Answer, Expr, Value};
use crate::oracle::models::ModelError;

/// Solutions that come faster than this are written out together.
const FLUSH_PERIOD: Duration = Duration::from_millis(50);
/// An irrational float is printed if this many of its bits are known.
const FLOAT_BITS: i32 = 30;

#[derive(Args)]
#[command(after_help = "The default of --timeout is 60 here.")]
pub struct Arguments {
    /// A FlatZinc model or an SMT-LIB script; - is standard input
    model: PathBuf,
    /// Print every solution of a FlatZinc model or, with an objective, each better one
    #[arg(short, long)]
    all_solutions: bool,
    /// Stop after this many solutions of a FlatZinc model
    #[arg(short, long, value_name = "N")]
    num_solutions: Option<NonZeroUsize>,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, Failure> {
    let source = limits::load(&arguments.model)?;
    let most = arguments.num_solutions.or(common.max_answers).map(usize::from);
    let most = most.or(arguments.all_solutions.then_some(usize::MAX));
    let mut out = BufWriter::new(io::stdout().lock());
    let exit = match Format::of(&arguments.model).unwrap_or_else(|| Format::of_text(&source.text)) {
        Format::FlatZinc => {
            solve_model(&flatzinc::read(&source).map_err(Failure::input)?, most, common, &mut out)?
        }
        Format::SmtLib if most.is_some_and(|it| it > 1) => {
            return Err(Failure::usage(
                "a script gets one model for each check-sat; -a and -n are for FlatZinc",
            ));
        }
        Format::SmtLib => {
            let script = smtlib::read(&source).map_err(Failure::input)?;
            if script.questions().is_empty() {
                return Err(Failure::input(ModelError::NoQuestion(source.name)));
            }
            run_script(&script, common, &mut out)?
        }
    };
    out.flush()?;
    Ok(exit)
}

fn effort(common: &Common) -> Effort {
    Effort::until(Instant::now() + common.timeout.unwrap_or(DEFAULT_TIME))
}

fn find(question: &Question, common: &Common) -> Found {
    match &question.problem {
        Ok(problem) => model::find(problem, effort(common)),
        Err(unsupported) => Found::Unknown(unsupported.to_string()),
    }
}

fn named(file: &dyn ModelFile, question: usize, point: &[Expr]) -> IndexMap<String, String> {
    file.named(question, point).into_iter().collect()
}

/// Without `most`, prints one solution: the first, or with an objective the best.
fn solve_model(
    file: &flatzinc::Model,
    most: Option<usize>,
    common: &Common,
    out: &mut impl Write,
) -> io::Result<Exit> {
    let mut count = 0;
    let mut flushed = Instant::now();
    let mut outcome = Ok(());
    let ending = search(&file.questions()[0], most, common, &mut |point| {
        count += 1;
        outcome = match common.json {
            true => writeln!(out, "{}", json!({"solution": named(file, 0, point)})),
            false => write!(out, "{}", file.show(0, point)),
        };
        if outcome.is_ok() && (count == 1 || flushed.elapsed() > FLUSH_PERIOD) {
            flushed = Instant::now();
            outcome = out.flush();
        }
        if outcome.is_err() || Some(count) == most {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    outcome?;
    let (status, marker, exit) = match ending {
        Ending::Complete if count == 0 => ("unsat", Some(flatzinc::UNSATISFIABLE), Exit::Done),
        Ending::Complete => ("complete", Some(flatzinc::COMPLETE), Exit::Done),
        Ending::Unbounded => ("unbounded", Some(flatzinc::UNBOUNDED), Exit::Done),
        Ending::Stopped => ("sat", None, Exit::Done),
        _ if count == 0 => ("unknown", Some(flatzinc::UNKNOWN), Exit::Undecided),
        _ => ("sat", None, Exit::Undecided),
    };
    let reason =
        (exit == Exit::Undecided).then(|| ending.to_string().replace(char::is_control, " "));
    if common.json {
        writeln!(out, "{}", json!({"status": status, "solutions": count, "reason": reason}))?;
    } else {
        reason.iter().try_for_each(|reason| writeln!(out, "% {reason}"))?;
        marker.iter().try_for_each(|marker| writeln!(out, "{marker}"))?;
    }
    Ok(exit)
}

/// Hands on the solutions of a FlatZinc model that are to be printed.
fn search(
    question: &Question,
    most: Option<usize>,
    common: &Common,
    print: &mut dyn FnMut(&[Expr]) -> ControlFlow<()>,
) -> Ending {
    let problem = match &question.problem {
        Ok(problem) => problem,
        Err(unsupported) => return Ending::Unknown(unsupported.to_string()),
    };
    if most.is_some() {
        return model::solve(problem, effort(common), print);
    }
    let mut last = None;
    let ending = if problem.objective.is_some() {
        model::solve(problem, effort(common), &mut |point| {
            last = Some(point.to_vec());
            ControlFlow::Continue(())
        })
    } else {
        match find(question, common) {
            Found::Solution(point) => {
                last = Some(point);
                Ending::Stopped
            }
            Found::Irrational(enclosure) => {
                last = rounded(&enclosure);
                if last.is_some() { Ending::Stopped } else { Ending::Irrational(enclosure) }
            }
            Found::Nothing => Ending::Complete,
            Found::Unknown(reason) => Ending::Unknown(reason),
        }
    };
    if let Some(point) = last.filter(|_| ending != Ending::Unbounded) {
        let _ = print(&point);
    }
    ending
}

/// A point of a box that is too small for printed floats to tell its points apart by much.
fn rounded(enclosure: &Answer) -> Option<Vec<Expr>> {
    let value = |value: &Value| match value {
        Value::Interval(span) if span.is_tight(FLOAT_BITS) => {
            Some(Expr::Num(span.low.value.rational()?.into_owned()))
        }
        _ => value.fixed(),
    };
    enclosure.iter().map(value).collect()
}

fn run_script(script: &Script, common: &Common, out: &mut impl Write) -> io::Result<Exit> {
    let mut exit = Exit::Done;
    // The last question, if it has a model of rationals.
    let mut solved: Option<(usize, Vec<Expr>)> = None;
    let or_error = |text: Option<String>| {
        text.unwrap_or("(error \"no model of rationals is available\")\n".to_owned())
    };
    for request in &script.requests {
        let text = match request {
            Request::Check(index) => {
                let question = &script.questions()[*index];
                let (status, point, reason) = match find(question, common) {
                    Found::Solution(point) => (Status::Sat, Some(point), None),
                    Found::Irrational(_) => (Status::Sat, None, None),
                    Found::Nothing => (Status::Unsat, None, None),
                    Found::Unknown(reason) => (Status::Unknown, None, Some(reason)),
                };
                if let Some(reason) = &reason {
                    exit = Exit::Undecided;
                    writeln!(io::stderr(), "; {reason}")?;
                }
                let model = point.as_ref().map(|point| named(script, *index, point));
                solved = point.map(|point| (*index, point));
                match common.json {
                    true => format!(
                        "{}\n",
                        json!({"line": question.line, "status": status.name(), "solution": model, "reason": reason})
                    ),
                    false => format!("{}\n", status.name()),
                }
            }
            _ if common.json => continue,
            Request::Model { is_allowed } => or_error(
                solved.as_ref().filter(|_| *is_allowed).map(|it| script.model(it.0, &it.1)),
            ),
            Request::Values(asked) => {
                or_error(solved.as_ref().and_then(|it| script.values(it.0, asked, &it.1)))
            }
            Request::Echo(text) => format!("{text}\n"),
            Request::Other => "unsupported\n".to_owned(),
        };
        out.write_all(text.as_bytes())?;
        out.flush()?;
    }
    Ok(exit)
}
