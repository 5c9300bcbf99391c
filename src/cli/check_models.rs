//! `pi4 check` on models: gets their answers, and reports the rulings.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use indexmap::IndexMap;
use rug::Rational;
use serde_json::json;

use super::against::Against;
use super::transcripts::{self, InputError};
use super::{Common, Exit, Failure, junit, limits};
use crate::oracle::check::model_file::{Outcome, Ruling, Standards};
use crate::oracle::formats::{Format, flatzinc};
use crate::oracle::models::{self, Answer, MOST_SOLUTIONS, Model, ModelError};
use crate::oracle::solvers;
use crate::syntax::Source;

#[derive(Args)]
pub struct Floats {
    /// How far a float in a FlatZinc solution may be off, relative to its size [default: 1e-6]
    #[arg(long, value_name = "NUMBER", value_parser = tolerance)]
    tolerance: Option<Rational>,
}

fn tolerance(text: &str) -> Result<Rational, &'static str> {
    flatzinc::decimal(text)
        .filter(|it| *it >= 0 && *it < 1)
        .ok_or("expected a number from 0 to below 1")
}

/// How the commands on models run solvers and judge them.
pub struct Bench<'a> {
    pub against: &'a Against,
    pub standards: Standards,
    most_solutions: usize,
}

impl<'a> Bench<'a> {
    pub fn new(against: &'a Against, floats: &Floats, common: &Common) -> Bench<'a> {
        let defaults = Standards::default();
        let standards = Standards {
            time: common.timeout.unwrap_or(defaults.time),
            tolerance: floats.tolerance.clone().unwrap_or(defaults.tolerance),
        };
        Bench {
            against,
            standards,
            most_solutions: common.max_answers.map_or(MOST_SOLUTIONS, usize::from),
        }
    }

    pub fn start(&self, name: &str) -> Result<Box<dyn solvers::Solver>, ModelError> {
        let options = self.against.build.options(self.standards.time);
        solvers::start(name, &options).map_err(|error| ModelError::Solver(error.to_string()))
    }

    pub fn ask(&self, name: &str, model: &Model) -> Result<Answer, ModelError> {
        model.answer_of(name, &mut *self.start(name)?, self.most_solutions)
    }
}

/// The ruling on one answer to one question of a model.
pub struct Row {
    pub file: String,
    pub line: usize,
    pub question: String,
    pub answer: String,
    pub ruling: Ruling,
    /// The line of the output that holds a false solution.
    answer_line: Option<usize>,
    /// The witness as the solver would print it, and by name.
    shown: String,
    named: Vec<(String, String)>,
    pub time: Duration,
}

/// Whether a file is taken for a model, and not for a transcript.
pub fn is_model(path: &Path, has_answers: bool) -> bool {
    Format::of(path).is_some() || (has_answers && !transcripts::is_transcript(path))
}

/// Whether a model in a folder has an answer without a solver. One that cannot be read is kept, so
/// that its error is reported.
pub fn has_own_answer(path: &Path) -> bool {
    let states_one = || {
        Source::load(path).is_ok_and(|it| it.text.contains(":status"))
            && !Model::load(path).is_ok_and(|model| model.file.stated().is_none())
    };
    models::stored_answer(path).is_some()
        || (Format::of(path) == Some(Format::SmtLib) && states_one())
}

pub fn check(
    paths: &[PathBuf],
    outputs: &[PathBuf],
    bench: &Bench,
    common: &Common,
) -> Result<(Vec<Row>, Vec<InputError>), Failure> {
    let outputs: Vec<Source> =
        outputs.iter().map(|it| limits::load(it)).collect::<Result<_, _>>()?;
    let bar = transcripts::progress(paths.len());
    let checked = transcripts::in_parallel(common, paths, |path| {
        bar.set_message(path.display().to_string());
        let mut errors = Vec::new();
        let rows = check_one(path, &outputs, bench, &mut errors).unwrap_or_else(|error| {
            errors.push(error);
            Vec::new()
        });
        bar.inc(1);
        (rows, errors.iter().map(|it| InputError::new(path.display(), it)).collect::<Vec<_>>())
    })?;
    bar.finish_and_clear();
    let (rows, errors): (Vec<_>, Vec<_>) = checked.into_iter().unzip();
    Ok((rows.into_iter().flatten().collect(), errors.into_iter().flatten().collect()))
}

/// An answer that cannot be had goes to `errors`, and the others are still judged.
fn check_one(
    path: &Path,
    outputs: &[Source],
    bench: &Bench,
    errors: &mut Vec<ModelError>,
) -> Result<Vec<Row>, ModelError> {
    let model = Model::load(path)?;
    let given = outputs.iter().map(|output| model.answer_in(output));
    let obtained = bench.against.solvers.iter().map(|name| bench.ask(name, &model));
    let answers =
        given.chain(obtained).filter_map(|it| it.map_err(|error| errors.push(error)).ok());
    let mut answers: Vec<Answer> = answers.collect();
    if outputs.is_empty() && bench.against.solvers.is_empty() {
        answers.push(model.own_answer(path)?);
    }
    Ok(rows(&model, &answers, &bench.standards))
}

pub fn rows(model: &Model, answers: &[Answer], standards: &Standards) -> Vec<Row> {
    let mut rows = Vec::new();
    for (index, question) in model.file.questions().iter().enumerate() {
        let started = Instant::now();
        for (ruling, answer) in model.rulings(index, answers, standards).into_iter().zip(answers) {
            let evidence = ruling.evidence();
            let witness = evidence.and_then(|it| it.witness.as_ref());
            let rank = evidence.and_then(|it| it.answer);
            rows.push(Row {
                file: model.source.name.clone(),
                line: question.line,
                question: question.text.clone(),
                answer: answer.name.clone(),
                answer_line: rank.and_then(|it| answer.responses[index].lines.get(it).copied()),
                shown: witness.map(|point| model.file.show(index, point)).unwrap_or_default(),
                named: witness.map(|point| model.file.named(index, point)).unwrap_or_default(),
                time: started.elapsed() / answers.len() as u32,
                ruling,
            });
        }
    }
    rows
}

impl Row {
    pub fn exit(&self) -> Exit {
        match self.ruling.outcome {
            Outcome::Sound => Exit::Done,
            Outcome::Unsound(_) => Exit::Finding,
            Outcome::Unknown => Exit::Undecided,
        }
    }

    pub fn label(&self) -> String {
        match self.ruling.evidence() {
            Some(evidence) => format!("unsound ({})", evidence.kind),
            None => self.ruling.verdict().to_owned(),
        }
    }

    /// A false solution is in the answer already, so only its place is given.
    pub fn explanation(&self) -> String {
        match self.answer_line {
            Some(line) => format!("line {line} of the answer: {}", self.ruling.message),
            None if self.shown.is_empty() => self.ruling.message.clone(),
            None => format!("{}:\n{}", self.ruling.message, self.shown.trim_end()),
        }
    }

    pub fn json(&self) -> serde_json::Value {
        let mut object = json!({
            "file": self.file,
            "line": self.line,
            "query": self.question,
            "from": self.answer,
            "verdict": self.ruling.verdict(),
            "message": self.ruling.message,
            "confirmed": self.ruling.confirmed,
        });
        if self.ruling.outcome == Outcome::Unknown {
            object["reason"] = json!(self.ruling.message);
        }
        if let Some(evidence) = self.ruling.evidence() {
            object["kind"] = json!(evidence.kind);
            object["witness"] = json!(self.named.iter().cloned().collect::<IndexMap<_, _>>());
            object["witness_text"] = json!(self.shown);
            object["answer"] = json!(evidence.answer.map(|index| index + 1));
            object["answer_line"] = json!(self.answer_line);
            object["constraint"] = json!(evidence.violated.as_ref().map(|it| &it.name));
            object["constraint_line"] = json!(evidence.violated.as_ref().map(|it| it.line));
        }
        object
    }

    pub fn case(&self) -> junit::Case {
        let problem = (self.exit() != Exit::Done).then(|| junit::Problem {
            is_finding: self.exit() == Exit::Finding,
            message: self.label(),
            detail: self.explanation(),
        });
        let name = format!("{}: {}", self.question, self.answer);
        junit::Case { file: self.file.clone(), line: self.line, name, time: self.time, problem }
    }

    pub fn print(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}:{}: {}: {}", self.file, self.line, self.label(), self.answer)?;
        self.explanation().lines().try_for_each(|line| writeln!(out, "  {line}"))
    }
}
