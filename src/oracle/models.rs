//! Models on disk, and their answers: stored beside them, or got by running a solver.

use std::path::{Path, PathBuf};

use super::check::model_file::{Hearing, Outcome, Ruling, Standards};
use super::formats::Format;
use super::formats::model_file::{ModelFile, Response};
use super::solvers::{NoReply, Run, Solver};
use crate::syntax::{Diagnostic, Source, SourceError};

/// How many solutions a solver is left to list, unless the user says otherwise.
pub const MOST_SOLUTIONS: usize = 10_000;

#[derive(Debug, thiserror::Error)]
pub enum ModelError {
    #[error(transparent)]
    Source(#[from] SourceError),
    #[error(transparent)]
    Syntax(#[from] Diagnostic),
    #[error("error: {solver} does not read {}", format.name())]
    Format { solver: String, format: Format },
    #[error("error: {0}")]
    Solver(String),
    #[error("error: {0} asks nothing")]
    NoQuestion(String),
    #[error(
        "error: {0} has no answer: give --answer or --against, or put a .expected or .out file beside it"
    )]
    NoAnswer(String),
}

pub struct Model {
    pub source: Source,
    pub format: Format,
    pub file: Box<dyn ModelFile>,
}

/// One solver's answer to a model.
pub struct Answer {
    /// The file that holds it, or the solver that gave it.
    pub name: String,
    /// One for each question.
    pub responses: Vec<Response>,
    /// For a solver that was run: what it printed, and how it ended.
    pub run: Run,
}

impl Answer {
    /// The same solutions, with no claim about others.
    pub fn solutions_only(mut self) -> Answer {
        for response in &mut self.responses {
            response.reply.is_exhaustive = false;
            response.remark = None;
        }
        self
    }
}

/// The path of a model's answer with this extension. `a.fzn.json` has `a.expected`.
pub fn answer_path(model: &Path, extension: &str) -> PathBuf {
    let stem = model.with_extension("");
    let is_double = stem.extension().is_some_and(|it| it.eq_ignore_ascii_case("fzn"));
    if is_double { stem.with_extension(extension) } else { model.with_extension(extension) }
}

pub fn stored_answer(model: &Path) -> Option<PathBuf> {
    let paths = |end| [answer_path(model, end), model.with_extension(end)];
    ["expected", "out"].into_iter().flat_map(paths).find(|path| path.is_file())
}

/// Whether a file that was met in a folder is a model. Not every JSON file is.
pub fn is_model(path: &Path) -> bool {
    let is_json = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
    let is_marked =
        || Format::of(&path.with_extension("")).is_some() || stored_answer(path).is_some();
    Format::of(path).is_some() && (!is_json || is_marked())
}

impl Model {
    pub fn load(path: &Path) -> Result<Model, ModelError> {
        let source = Source::load(path)?;
        Model::read(Format::of(path).unwrap_or_else(|| Format::of_text(&source.text)), source)
    }

    pub fn read(format: Format, source: Source) -> Result<Model, ModelError> {
        let file = format.read(&source)?;
        match file.questions() {
            [] => Err(ModelError::NoQuestion(source.name)),
            _ => Ok(Model { source, format, file }),
        }
    }

    pub fn answer_in(&self, output: &Source) -> Result<Answer, ModelError> {
        let responses = self.file.read_output(output)?;
        Ok(Answer { name: output.name.clone(), responses, run: Run::default() })
    }

    /// The answer that lies beside the model at this path, or else the one that it states itself.
    pub fn own_answer(&self, path: &Path) -> Result<Answer, ModelError> {
        if let Some(stored) = stored_answer(path) {
            return self.answer_in(&Source::load(&stored)?);
        }
        let responses =
            self.file.stated().ok_or_else(|| ModelError::NoAnswer(self.source.name.clone()))?;
        Ok(Answer { name: ":status".to_owned(), responses, run: Run::default() })
    }

    /// Runs a solver. An optimisation is not cut short for listing many solutions.
    pub fn answer_of(
        &self,
        name: &str,
        solver: &mut dyn Solver,
        most: usize,
    ) -> Result<Answer, ModelError> {
        let optimises = self
            .file
            .questions()
            .iter()
            .flat_map(|it| &it.problem)
            .any(|it| it.objective.is_some());
        let run =
            solver.run_model(self.format, &self.source, if optimises { usize::MAX } else { most });
        let run =
            run.ok_or_else(|| ModelError::Format { solver: name.to_owned(), format: self.format })?;
        if let Some(NoReply::Hopeless(cause)) = run.failure {
            return Err(ModelError::Solver(cause));
        }
        let output = Source::new(format!("the output of {name}"), run.output.as_str());
        let responses = match self.file.read_output(&output) {
            Err(_) if run.failure.is_some() => {
                vec![Response::silent(""); self.file.questions().len()]
            }
            responses => responses?,
        };
        Ok(Answer { name: name.to_owned(), responses, run })
    }

    pub fn hearing<'a>(&'a self, question: usize, standards: &'a Standards) -> Hearing<'a> {
        Hearing { model: &*self.file, question, standards }
    }

    /// The ruling on each answer to one question.
    pub fn rulings(
        &self,
        question: usize,
        answers: &[Answer],
        standards: &Standards,
    ) -> Vec<Ruling> {
        let responses: Vec<_> = answers.iter().map(|answer| &answer.responses[question]).collect();
        let rulings = self.hearing(question, standards).rulings(&responses);
        let is_last = question + 1 == self.file.questions().len();
        let noted = |(ruling, answer): (Ruling, &Answer)| match &answer.run.failure {
            _ if self.file.questions()[question].problem.is_err() => ruling,
            Some(failure) if is_last || ruling.outcome == Outcome::Unknown => {
                after_failure(ruling, failure)
            }
            _ => ruling,
        };
        rulings.into_iter().zip(answers).map(noted).collect()
    }
}

/// A run that failed is not called sound, though what it did print may be unsound.
fn after_failure(ruling: Ruling, failure: &NoReply) -> Ruling {
    let cause = describe(failure);
    let message = match (&ruling.outcome, ruling.confirmed) {
        (Outcome::Unsound(_), _) => return ruling,
        (_, 0) => cause,
        (..) => format!("{}; {cause}", ruling.message),
    };
    Ruling { outcome: Outcome::Unknown, message, ..ruling }
}

pub fn describe(failure: &NoReply) -> String {
    match failure {
        NoReply::Unknown => "the solver could not tell".to_owned(),
        NoReply::Timeout => "the solver ran out of time".to_owned(),
        NoReply::Limit(limit) => format!("the solver met a limit: {limit}"),
        NoReply::Error(error) | NoReply::Hopeless(error) => format!("the solver failed: {error}"),
        NoReply::Died(death) => format!("the solver crashed: {}", death.summary()),
    }
}
