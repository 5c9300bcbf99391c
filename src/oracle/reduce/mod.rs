//! Shrinks a file on which a solver is wrong, or crashes, while it stays so in the same way.

mod brackets;
mod flatzinc;
mod passes;
mod smtlib;
mod transcript;

use std::collections::HashMap;
use std::time::Duration;

use super::check::model_file::{Hearing, Standards};
use super::formats::Format;
use super::model::{Expr, Problem};
use super::models::{MOST_SOLUTIONS, Model, ModelError, describe};
use super::solvers::{NoReply, Solver};
use crate::syntax::Source;
pub use transcript::transcript;

/// The time for judging a candidate, beyond four times what the first verdict took.
const SPARE_TIME: Duration = Duration::from_secs(1);

/// What is wrong. A smaller file must show the same `way`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symptom {
    /// The kind of a wrong answer, or how the solver died.
    pub way: String,
    pub message: String,
}

pub struct Reduced {
    pub text: String,
    pub symptom: Symptom,
    /// How often the solver was run.
    pub runs: usize,
}

/// Runs a solver on the texts of candidates.
trait Examiner {
    /// `None` if the text is ill-formed, or nothing is found wrong.
    fn symptom(&mut self, text: &str) -> Option<Symptom>;

    /// The value of a variable in the witness of the last text that was kept.
    fn witness(&self, _name: &str) -> Option<Expr> {
        None
    }

    /// The last text is kept.
    fn keep(&mut self) {}
}

/// The smallest text so far, and the way to try another.
struct Trials<'a> {
    examiner: &'a mut dyn Examiner,
    best: Reduced,
    refused: std::collections::HashSet<u64>,
    /// Hears of each smaller text, and says whether to go on.
    progress: Progress<'a>,
    is_stopped: bool,
}

pub type Progress<'a> = &'a mut dyn FnMut(&Reduced) -> std::ops::ControlFlow<()>;

impl<'a> Trials<'a> {
    fn new(
        examiner: &'a mut dyn Examiner,
        text: &str,
        symptom: Symptom,
        progress: Progress<'a>,
    ) -> Self {
        examiner.keep();
        let best = Reduced { text: text.to_owned(), symptom, runs: 1 };
        Trials { examiner, best, refused: Default::default(), progress, is_stopped: false }
    }

    /// Keeps a text if it shows the symptom.
    fn accepts(&mut self, text: String) -> bool {
        let digest = std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, &text);
        if self.is_stopped || text == self.best.text || self.refused.contains(&digest) {
            return false;
        }
        self.best.runs += 1;
        let symptom = self.examiner.symptom(&text).filter(|it| it.way == self.best.symptom.way);
        let is_kept = symptom.is_some();
        // A text that was kept is not tried again either, so that no two edits undo each other.
        self.refused.insert(digest);
        if let Some(symptom) = symptom {
            self.examiner.keep();
            self.best = Reduced { text, symptom, runs: self.best.runs };
        }
        self.is_stopped = (self.progress)(&self.best).is_break();
        is_kept
    }
}

/// How a solver died or failed. A limit, and a time-out, are no fault.
fn failure_symptom(failure: &NoReply) -> Option<Symptom> {
    let way = match failure {
        NoReply::Died(death) => format!("crash, {}", death.way()),
        NoReply::Error(error) => {
            format!("error, {}", error.replace(|c: char| c.is_ascii_digit(), ""))
        }
        NoReply::Unknown | NoReply::Limit(_) | NoReply::Timeout | NoReply::Hopeless(_) => {
            return None;
        }
    };
    Some(Symptom { way, message: describe(failure) })
}

struct ModelExaminer<'a> {
    name: &'a str,
    solver: &'a mut dyn Solver,
    format: Format,
    standards: Standards,
    /// The witnesses of the last text, and of the last that was kept.
    latest: HashMap<String, Expr>,
    kept: HashMap<String, Expr>,
}

impl ModelExaminer<'_> {
    fn examine(&mut self, model: &Model) -> Result<Option<Symptom>, ModelError> {
        let answer = model.answer_of(self.name, self.solver, MOST_SOLUTIONS)?;
        self.latest.clear();
        for (index, question) in model.file.questions().iter().enumerate() {
            let Ok(problem) = &question.problem else { continue };
            let hearing =
                Hearing { model: &*model.file, question: index, standards: &self.standards };
            let ruling = hearing.ruling(&answer.responses[index], self.hint(problem).as_slice());
            if let Some(evidence) = ruling.evidence() {
                let names = problem.variables.iter().map(|it| it.name.clone());
                self.latest = names.zip(evidence.witness.iter().flatten().cloned()).collect();
                return Ok(Some(Symptom {
                    way: evidence.kind.to_owned(),
                    message: ruling.message,
                }));
            }
        }
        Ok(answer.run.failure.as_ref().and_then(failure_symptom))
    }

    /// A solution that was lost is often lost from the smaller model too.
    fn hint(&self, problem: &Problem) -> Option<Vec<Expr>> {
        problem.variables.iter().map(|it| self.witness(&it.name)).collect()
    }
}

impl Examiner for ModelExaminer<'_> {
    fn symptom(&mut self, text: &str) -> Option<Symptom> {
        self.examine(&Model::read(self.format, Source::new("", text)).ok()?).ok()?
    }

    fn witness(&self, name: &str) -> Option<Expr> {
        self.kept.get(name).cloned()
    }

    fn keep(&mut self) {
        self.kept = std::mem::take(&mut self.latest);
    }
}

/// `None` if the solver is not found wrong on the model itself.
pub fn model(
    model: &Model,
    name: &str,
    solver: &mut dyn Solver,
    standards: &Standards,
    progress: Progress,
) -> Result<Option<Reduced>, ModelError> {
    let mut examiner = ModelExaminer {
        name,
        solver,
        format: model.format,
        standards: standards.clone(),
        latest: HashMap::new(),
        kept: HashMap::new(),
    };
    let started = std::time::Instant::now();
    let Some(symptom) = examiner.examine(model)? else { return Ok(None) };
    examiner.standards.time = standards.time.min(4 * started.elapsed() + SPARE_TIME);
    let mut trials = Trials::new(&mut examiner, &model.source.text, symptom, progress);
    match model.format {
        Format::FlatZinc => flatzinc::shrink(&model.source, &mut trials)?,
        Format::SmtLib => smtlib::shrink(&model.source.text, &mut trials),
    }
    Ok(Some(trials.best))
}
