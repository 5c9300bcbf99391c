//! `pi4 replay --against` on models: runs the solver, and compares with the stored answers.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::json;

use super::check_models::{self, Bench};
use super::transcripts::{self, Found, InputError};
use super::{Common, Exit, Failure, junit};
use crate::oracle::models::{self, Answer, Model, ModelError};
use crate::oracle::replay::models::{Comparison, compare};
use crate::syntax::{SourceError, replace_file};

/// What became of one model.
pub struct Row {
    file: String,
    /// The first question on which the answers part, or else the last.
    line: usize,
    question: String,
    outcome: Outcome,
    detail: String,
    time: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Same,
    Blessed,
    Differs,
    Stopped,
    /// The answer was to be stored, and is not judged sound.
    Unsound,
    Unproved,
}

/// The transcripts and the models that some paths name. In a folder, a model that has no answer
/// counts only if it is to be given one.
pub fn find(paths: &[PathBuf], recursive: bool, may_bless: bool) -> Found {
    let is_wanted = |path: &Path| {
        transcripts::is_transcript(path)
            || (models::is_model(path) && (may_bless || check_models::has_own_answer(path)))
    };
    let wanted = "transcript (.p4t), and no model with an answer";
    transcripts::find_with(paths, recursive, &is_wanted, wanted)
}

pub fn run(
    paths: &[PathBuf],
    bench: &Bench,
    may_bless: bool,
    common: &Common,
) -> Result<(Vec<Row>, Vec<InputError>), Failure> {
    let solver = match &bench.against.solvers[..] {
        _ if paths.is_empty() => return Ok(Default::default()),
        [solver] => solver,
        _ => return Err(Failure::usage("to replay a model, name one solver with --against")),
    };
    let replayed = transcripts::in_parallel(common, paths, |path| {
        replay(path, solver, bench, may_bless).map_err(|it| InputError::new(path.display(), it))
    })?;
    let mut errors = Vec::new();
    let rows = replayed.into_iter().filter_map(|it| it.map_err(|error| errors.push(error)).ok());
    Ok((rows.collect(), errors))
}

fn replay(path: &Path, solver: &str, bench: &Bench, may_bless: bool) -> Result<Row, ModelError> {
    let started = Instant::now();
    let model = Model::load(path)?;
    let stored = match model.own_answer(path) {
        Ok(answer) => Some(answer),
        Err(ModelError::NoAnswer(_)) => None,
        Err(ModelError::Syntax(_)) if may_bless => None,
        Err(error) => return Err(error),
    };
    let fresh = bench.ask(solver, &model)?;
    let (mut index, mut outcome, mut detail) = compared(&model, stored.as_ref(), &fresh, bench);
    // A script's own `:status` is no stored answer.
    let is_stored = models::stored_answer(path).is_some();
    if may_bless && (outcome != Outcome::Same || !is_stored) {
        (index, outcome, detail) = blessed(path, &model, stored, fresh, bench)?;
    }
    let question = &model.file.questions()[index];
    let (line, question) = (question.line, question.text.clone());
    Ok(Row {
        file: model.source.name.clone(),
        line,
        question,
        outcome,
        detail,
        time: started.elapsed(),
    })
}

/// The index of a question, what became of it, and why.
type Finding = (usize, Outcome, String);

fn compared(model: &Model, stored: Option<&Answer>, fresh: &Answer, bench: &Bench) -> Finding {
    let mut finding = (fresh.responses.len() - 1, Outcome::Same, String::new());
    let Some(stored) = stored else {
        return (finding.0, Outcome::Differs, "no answer is stored; --bless stores one".to_owned());
    };
    // Identical answers need no search, and others get little: `check` is there for that.
    let standards = bench.standards.hurried();
    for (index, (old, new)) in stored.responses.iter().zip(&fresh.responses).enumerate().rev() {
        match compare(&model.hearing(index, &standards), old, new) {
            Comparison::Differs(detail) => finding = (index, Outcome::Differs, detail),
            Comparison::Undecided(detail) if finding.1 != Outcome::Differs => {
                finding = (index, Outcome::Stopped, detail)
            }
            Comparison::Undecided(_) | Comparison::Same => {}
        }
    }
    match &fresh.run.failure {
        Some(failure) if finding.1 != Outcome::Differs => {
            let outcome = if failure.is_breakdown() { Outcome::Differs } else { Outcome::Stopped };
            (finding.0, outcome, models::describe(failure))
        }
        _ => finding,
    }
}

/// Stores the solver's answer if it is sound. The stored solutions serve as witnesses.
fn blessed(
    path: &Path,
    model: &Model,
    stored: Option<Answer>,
    fresh: Answer,
    bench: &Bench,
) -> Result<Finding, ModelError> {
    let mut answers = vec![fresh];
    answers.extend(stored.map(Answer::solutions_only));
    let rows = check_models::rows(model, &answers, &bench.standards);
    let own = rows.iter().step_by(answers.len()).enumerate();
    if let Some((index, row)) =
        own.filter(|(_, row)| row.exit() != Exit::Done).max_by_key(|(_, row)| row.exit())
    {
        let outcome =
            if row.exit() == Exit::Finding { Outcome::Unsound } else { Outcome::Unproved };
        return Ok((index, outcome, row.explanation()));
    }
    let target =
        models::stored_answer(path).unwrap_or_else(|| models::answer_path(path, "expected"));
    replace_file(&target, answers[0].run.output.as_bytes())
        .map_err(|cause| SourceError::Write { name: target.display().to_string(), cause })?;
    Ok((answers[0].responses.len() - 1, Outcome::Blessed, String::new()))
}

impl Row {
    pub fn exit(&self) -> Exit {
        match self.outcome {
            Outcome::Same | Outcome::Blessed => Exit::Done,
            Outcome::Differs | Outcome::Unsound => Exit::Finding,
            Outcome::Stopped | Outcome::Unproved => Exit::Undecided,
        }
    }

    fn label(&self) -> &'static str {
        match self.outcome {
            Outcome::Same => "same",
            Outcome::Blessed => "blessed",
            Outcome::Differs => "differs",
            Outcome::Stopped => "stopped",
            Outcome::Unsound => "unsound, so not blessed",
            Outcome::Unproved => "unknown, so not blessed",
        }
    }

    fn json(&self) -> serde_json::Value {
        let result = match self.outcome {
            Outcome::Same => "same",
            Outcome::Blessed | Outcome::Differs | Outcome::Unsound => "differs",
            Outcome::Stopped | Outcome::Unproved => "error",
        };
        json!({
            "file": self.file,
            "line": self.line,
            "query": self.question,
            "result": result,
            "passed": self.exit() == Exit::Done,
            "steps_checked": 0,
            "blessed": self.outcome == Outcome::Blessed,
            "detail": self.detail,
        })
    }

    pub fn case(&self) -> junit::Case {
        let problem = (self.exit() != Exit::Done).then(|| junit::Problem {
            is_finding: self.exit() == Exit::Finding,
            message: self.label().to_owned(),
            detail: self.detail.clone(),
        });
        junit::Case {
            file: self.file.clone(),
            line: self.line,
            name: self.question.clone(),
            time: self.time,
            problem,
        }
    }
}

pub fn print(rows: &[Row], as_json: bool) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if as_json || rows.is_empty() {
        return rows.iter().try_for_each(|row| writeln!(out, "{}", row.json()));
    }
    let mut counts = indexmap::IndexMap::<_, usize>::new();
    for row in rows {
        *counts.entry(row.label()).or_default() += 1;
        if row.outcome != Outcome::Same {
            writeln!(out, "{}:{}: {}: {}", row.file, row.line, row.label(), row.question)?;
            row.detail.lines().try_for_each(|line| writeln!(out, "  {line}"))?;
        }
    }
    let counts: Vec<_> = counts.iter().map(|(label, count)| format!("{count} {label}")).collect();
    let passed = rows.iter().filter(|row| row.exit() == Exit::Done).count();
    writeln!(out, "{passed} of {} models passed ({})", rows.len(), counts.join("; "))
}
