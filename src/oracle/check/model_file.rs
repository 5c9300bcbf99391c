//! Judging the answers to a model: each by itself, and each solution against the other answers.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use rug::Rational;

use super::model::{Cause, Effort, Ending, Fault, Judge, Judgement, Standing, Verdict, solve};
use super::slack::with_slack;
use crate::oracle::formats::model_file::{ModelFile, Remark, Response};
use crate::oracle::model::{Answer, Expr, Origin, Point, Problem, Promise, Reply, Sort, Value};

/// Solvers bound an integer that has no domain. Chuffed's bound is the least that we know of.
const MACHINE_INTEGER: i32 = 500_000_000;

#[derive(Clone, Debug)]
pub struct Standards {
    /// For each answer to each question.
    pub time: Duration,
    /// How far a printed float may be from a solution, relative to its size.
    pub tolerance: Rational,
}

/// The verdict on one response, as a report gives it.
#[derive(Clone, Debug, PartialEq)]
pub struct Ruling {
    pub outcome: Outcome,
    pub message: String,
    /// How many of the listed solutions were found to be right.
    pub confirmed: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Sound,
    Unsound(Box<Evidence>),
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evidence {
    pub kind: &'static str,
    /// The solution that is lost or better, or the one that is false.
    pub witness: Option<Vec<Expr>>,
    /// For a false solution: its index in the reply, and the constraint that it breaks.
    pub answer: Option<usize>,
    pub violated: Option<Origin>,
}

/// One question of a model, put to the judge.
pub struct Hearing<'a> {
    pub model: &'a dyn ModelFile,
    pub question: usize,
    pub standards: &'a Standards,
}

impl Default for Standards {
    fn default() -> Standards {
        Standards { time: Duration::from_secs(60), tolerance: (1, 1_000_000).into() }
    }
}

impl Standards {
    /// For when a witness is likely at hand, and a proof is not needed.
    pub fn hurried(&self) -> Standards {
        Standards { time: self.time.min(Duration::from_secs(2)), ..self.clone() }
    }
}

impl Ruling {
    fn unknown(message: String) -> Ruling {
        Ruling { outcome: Outcome::Unknown, message, confirmed: 0 }
    }

    pub fn verdict(&self) -> &'static str {
        match self.outcome {
            Outcome::Sound => "sound",
            Outcome::Unsound(_) => "unsound",
            Outcome::Unknown => "unknown",
        }
    }

    pub fn evidence(&self) -> Option<&Evidence> {
        if let Outcome::Unsound(evidence) = &self.outcome { Some(evidence) } else { None }
    }
}

impl Hearing<'_> {
    /// Judges each response. A solution that one gives is a witness against the others.
    pub fn rulings(&self, responses: &[&Response]) -> Vec<Ruling> {
        let mut hints = Vec::new();
        for response in responses.iter().filter(|_| responses.len() > 1) {
            hints
                .extend(self.solutions_in(response).iter().flat_map(Judgement::confirmed).cloned());
        }
        responses.iter().map(|response| self.ruling(response, &hints)).collect()
    }

    /// Judges the listed solutions alone. `None` if the question has no meaning for us.
    pub fn solutions_in(&self, response: &Response) -> Option<Judgement> {
        let problem = self.model.questions()[self.question].problem.as_ref().ok()?;
        Some(self.judge(problem).confirm(&response.reply))
    }

    pub fn ruling(&self, response: &Response, hints: &[Vec<Expr>]) -> Ruling {
        let problem = match &self.model.questions()[self.question].problem {
            Ok(problem) => problem,
            Err(unsupported) => return Ruling::unknown(unsupported.to_string()),
        };
        let judgement = self.judgement(problem, response, hints);
        let confirmed = judgement.answers.iter().filter(|it| it.is_right()).count();
        let listed = self.praise(&judgement, &response.reply.answers);
        let claims_nothing = response.reply.answers.is_empty() && !response.reply.is_exhaustive;
        let (outcome, remainder) = match (judgement.verdict, &response.remark) {
            (Verdict::Unsound(fault), _) => {
                return Ruling { confirmed, ..accusation(problem, fault) };
            }
            (verdict, Some(Remark::Unbounded)) if claims_nothing || verdict == Verdict::Sound => {
                self.unboundedness(problem)
            }
            (_, Some(Remark::Unread(reason) | Remark::Failed(reason))) => {
                (Outcome::Unknown, reason.clone())
            }
            (_, Some(Remark::GaveUp(reason))) if claims_nothing => {
                (Outcome::Unknown, reason.clone())
            }
            (Verdict::Unknown(reason) | Verdict::Excused(reason), _) => (Outcome::Unknown, reason),
            (Verdict::Sound, _) => (Outcome::Sound, proved(problem, response).to_owned()),
        };
        let message = listed.into_iter().chain([remainder]).collect::<Vec<_>>().join("; ");
        Ruling { outcome, message, confirmed }
    }

    fn judge<'a>(&self, problem: &'a Problem) -> Judge<'a> {
        let effort = Effort::until(Instant::now() + self.standards.time);
        Judge { tolerance: self.tolerance(), ..Judge::new(problem, Promise::Complete, effort) }
    }

    /// Only a problem with floats has one.
    fn tolerance(&self) -> Option<Rational> {
        self.model.machine_numbers(self.question).rounded.map(|_| self.standards.tolerance.clone())
    }

    /// A model's own precision is a width. This is the least relative tolerance that grants it to
    /// every float of a reply, if that is more than they get anyway.
    fn coarse_tolerance(&self, problem: &Problem, reply: &Reply) -> Option<Rational> {
        let precision = self.model.machine_numbers(self.question).precision?;
        let pairs = reply.answers.iter().flat_map(|answer| problem.variables.iter().zip(answer));
        let sizes = pairs.filter_map(|(variable, value)| match value {
            Value::Exact(number) if variable.sort == Sort::Real => Some(number.clone().abs()),
            _ => None,
        });
        let least = sizes.min().unwrap_or_default().max(Rational::from(1));
        Some(precision.clone() / least).filter(|it| *it > self.standards.tolerance)
    }

    /// With floats, a fault counts only if it is one whether or not the constants are rounded.
    fn judgement(&self, problem: &Problem, response: &Response, hints: &[Vec<Expr>]) -> Judgement {
        let numbers = self.model.machine_numbers(self.question);
        let excuse = |point: &[Expr]| {
            let is_huge =
                |&&it: &&usize| point[it].number().is_some_and(|n| *n.as_abs() > MACHINE_INTEGER);
            let name = &problem.variables[*numbers.unbounded.iter().find(is_huge)?].name;
            Some(format!(
                "{name} has no domain, and a solution needs it beyond a solver's own bounds"
            ))
        };
        let judged = |problem, tolerance| {
            let mut judge = Judge { hints, tolerance, ..self.judge(problem) };
            if !numbers.unbounded.is_empty() {
                judge.excuse = Some(&excuse);
            }
            judge.judge(&response.reply)
        };
        let is_unsound = |judgement: &Judgement| matches!(judgement.verdict, Verdict::Unsound(_));
        let mut judgement = judged(problem, self.tolerance());
        if is_unsound(&judgement)
            && let Some(coarse) = self.coarse_tolerance(problem, &response.reply)
            && !is_unsound(&judged(problem, Some(coarse)))
        {
            let reason = "the answer is off, but perhaps by no more than the model's own precision";
            judgement.verdict = Verdict::Unknown(reason.to_owned());
        }
        if is_unsound(&judgement)
            && numbers.rounded.is_some_and(|it| !is_unsound(&judged(it, self.tolerance())))
        {
            let reason = "the answer is wrong on exact decimals, and may be right on rounded ones";
            judgement.verdict = Verdict::Unknown(reason.to_owned());
        }
        if let Verdict::Unsound(Fault::FalseSolution { answer, .. }) = judgement.verdict
            && self.may_be_rounding(problem, &response.reply.answers[answer])
        {
            let reason = "may be right if the floats that are not printed are rounded";
            judgement.verdict =
                Verdict::Unknown(format!("solution {} is not exact, but {reason}", answer + 1));
        }
        judgement
    }

    fn may_be_rounding(&self, problem: &Problem, answer: &Answer) -> bool {
        self.tolerance().and_then(|it| with_slack(problem, &it)).is_some_and(|loose| {
            let mut answer = answer.clone();
            answer.resize(loose.variables.len(), Value::Open);
            let reply = Reply { answers: vec![answer], is_exhaustive: false };
            !matches!(self.judge(&loose).confirm(&reply).verdict, Verdict::Unsound(_))
        })
    }

    /// Says so, if every listed solution is right.
    fn praise(&self, judgement: &Judgement, answers: &[Answer]) -> Option<String> {
        let listed = answers.len();
        let right = judgement.answers.iter().filter(|it| it.is_right()).count();
        let subject = match listed {
            _ if right < listed => return None,
            0 => return None,
            1 if answers[0].iter().all(|it| *it == Value::Open) => "there is a solution".to_owned(),
            1 => "the solution is right".to_owned(),
            _ => format!("each of the {listed} solutions is right"),
        };
        Some(
            match self.tolerance().filter(|_| judgement.answers.contains(&Standing::Approximate)) {
                Some(tolerance) => {
                    format!("{subject} within a tolerance of {:e}", tolerance.to_f64() as f32)
                }
                None => subject,
            },
        )
    }

    fn unboundedness(&self, problem: &Problem) -> (Outcome, String) {
        let Some(objective) = &problem.objective else {
            return (
                Outcome::Unknown,
                "it calls unbounded a model that has no objective".to_owned(),
            );
        };
        let mut best = None;
        let ending = solve(problem, self.judge(problem).effort, &mut |point| {
            best = Some(point.to_vec());
            ControlFlow::Continue(())
        });
        let optimum = best.as_ref().and_then(|point| Point(point).number(&objective.value).ok());
        let truth = match (ending, optimum) {
            (Ending::Unbounded, _) => {
                return (Outcome::Sound, "the objective is unbounded".to_owned());
            }
            (Ending::Complete, Some(optimum)) => format!("its optimum is {optimum}"),
            (Ending::Complete, None) => "there is no solution".to_owned(),
            (Ending::Unattained(limit), _) => format!("it never passes {limit}"),
            (ending, _) => {
                return (
                    Outcome::Unknown,
                    format!("the objective was not proved unbounded: {ending}"),
                );
            }
        };
        let evidence = Evidence { kind: "false-solution", ..Evidence::default() };
        (
            Outcome::Unsound(evidence.into()),
            format!("it calls the objective unbounded, but {truth}"),
        )
    }
}

/// What a sound response has been shown to be, beyond its solutions.
fn proved(problem: &Problem, response: &Response) -> &'static str {
    match (response.reply.is_exhaustive, response.reply.answers.len(), &problem.objective) {
        (false, ..) => "nothing is claimed of other solutions",
        (true, 0, _) => "there is no solution",
        (true, _, None) => "there is no other",
        (true, _, Some(_)) => "none is better than the last",
    }
}

fn accusation(problem: &Problem, fault: Fault) -> Ruling {
    let mut evidence = Evidence { kind: fault.kind(), ..Evidence::default() };
    let description = fault.describe(problem);
    let message = match fault {
        Fault::FalseSolution { answer, values, cause } => {
            evidence.answer = Some(answer);
            if let Cause::Violates(index) = cause {
                evidence.violated.clone_from(&problem.constraints[index].origin);
            }
            let has_outputs =
                problem.variables.iter().zip(&values).all(|(a, b)| !a.is_output || b.is_some());
            let point = values.into_iter().map(|value| value.unwrap_or(Expr::int(0)));
            evidence.witness = has_outputs.then(|| point.collect());
            description
        }
        Fault::LostSolution { point } => {
            evidence.witness = Some(point);
            "this solution is lost".to_owned()
        }
        Fault::NotOptimal { point, value, claimed } => {
            evidence.witness = Some(point);
            format!("it calls {claimed} optimal, but this solution gives {value}")
        }
        Fault::LostIrrational { .. } => description,
    };
    Ruling { outcome: Outcome::Unsound(evidence.into()), message, confirmed: 0 }
}
