//! The oracles for our own engine.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;

use super::case::{Case, Expr, Probe, Query};
use super::generate::{self, Plan};
use super::op::Op;
use super::point::Point;
use super::relations::is_irrational;
use super::target::{Fault, Kind, Outcome, Target};
use super::verdict::{holds_at, is_refuted, reference_agrees};
use crate::engine::domain::{MAX_PIECES, widenings};
use crate::engine::limit::Limit;
use crate::oracle::replay::compare::{Likeness, Reading, compare};
use crate::oracle::replay::solved_form::Solved;
use crate::oracle::solvers::{Reproducer, shell_word};
use crate::proof::{FactId, Observer, Step};
use crate::reference::kernel::{Checker, Program, Reason};
use crate::session::{Answer, End, Session, Settings};
use crate::syntax::{Clause, Intervals, Mode, Relation, Term, read_term};

/// Narrowing can take a step for each binary32 number. A count ends the same cases everywhere.
const MOST_STEPS: u64 = 300;

pub struct Engine {
    session: Session,
    /// Without it, the cases are half in one mode and half in the other.
    intervals: Option<Intervals>,
    steps: [u64; 25],
}

struct Counted {
    checker: Checker,
    steps_left: u64,
}

impl Observer for Counted {
    fn observe(&mut self, id: FactId, step: Step<'_>) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.checker.observe(id, step) && self.steps_left > 0
    }
}

impl Engine {
    pub fn new(intervals: Option<Intervals>, timeout: Duration) -> Engine {
        let session = Session::new(Settings { timeout: Some(timeout), ..Settings::default() });
        Engine { session, intervals, steps: [0; 25] }
    }

    fn read(&mut self, query: &Query) -> Result<Term, Outcome> {
        self.session.set_intervals(if query.stronger {
            Intervals::Union
        } else {
            Intervals::Simple
        });
        read_term(&query.in_prolog4(), Mode::Prolog4).map_err(|_| Outcome::Unsupported)
    }

    fn run_unchecked(&mut self, query: &Query) -> Result<Vec<String>, Outcome> {
        let (term, mut answers) = (self.read(query)?, Vec::new());
        let outcome = self.session.solve(&term, Mode::Prolog4, &mut collect(&mut answers));
        ended(outcome.end).map(|()| answers)
    }

    fn run_checked(&mut self, case: &Case) -> Result<Vec<String>, Outcome> {
        let clause = Clause::query(&self.read(&case.query)?, Mode::Prolog4);
        let (clause, mut answers) =
            (Arc::new(clause.map_err(|_| Outcome::Unsupported)?), Vec::new());
        let checker = Checker::new(Program::default(), Arc::clone(&clause));
        let mut observer = Counted { checker, steps_left: MOST_STEPS };
        let outcome = self.session.observe(clause, &mut observer, &mut collect(&mut answers));
        let report = observer.checker.finish();
        self.steps.iter_mut().zip(&report.by_axiom).for_each(|(total, steps)| *total += steps);
        match report.refusal {
            Some(refusal) if matches!(refusal.reason, Reason::TooLarge) => {
                return Err(Outcome::Unknown);
            }
            Some(refusal) => {
                return Err(Fault::described(Kind::RefusedStep, case, refusal.to_string()));
            }
            None if observer.steps_left == 0 => {
                return Err(Outcome::Limit(format!(
                    "still at work after {MOST_STEPS} steps, all accepted"
                )));
            }
            None => ended(outcome.end)?,
        }
        match report.uncertified.first() {
            Some(gap) => Err(Fault::described(Kind::RefusedStep, case, gap.to_string())),
            None => Ok(answers),
        }
    }

    /// Gives the answers, if they are right as far as we can tell.
    fn judge(&mut self, case: &Case) -> Result<Vec<String>, Outcome> {
        let answers = self.run_checked(case)?;
        let truth = Point(&case.point).satisfies(&case.query.goals);
        if truth != Some(false) {
            let is_lost = answers.iter().all(|answer| holds_at(case, answer) == Some(false));
            if is_lost && holds_at(case, &case.query.in_prolog4()) == Some(true) {
                return Err(Fault::witnessed(Kind::LostSolution, case.clone()));
            }
        } else if !answers.is_empty() {
            // An irrational result is only enclosed, so the axioms may be unable to refute the point.
            let is_exact = !case.query.uses(|op| matches!(op, Op::Pi4(r) if is_irrational(r)));
            if is_exact && case.is_pinned() {
                return Err(Fault::witnessed(Kind::FalseSolution, case.clone()));
            }
            if is_refuted(&case.query) {
                return Err(Fault::described(
                    Kind::FalseSolution,
                    case,
                    "there is no solution at all",
                ));
            }
        }
        Ok(answers)
    }

    fn probe(&mut self, case: &Case) -> Result<(), Outcome> {
        let widened_before = widenings();
        let answers = self.judge(case)?;
        let Some(probe) = case.probe else { return Ok(()) };
        let variant = case.variant(probe);
        let others = match probe {
            Probe::Unchecked => self.run_unchecked(&case.query)?,
            _ => self.judge(&variant)?,
        };
        let has_choices = case.query.uses(|op| op == Op::Either);
        let must_be_same = probe == Probe::Unchecked || (probe == Probe::Reordered && !has_choices);
        let differs = must_be_same && !are_same(&case.query, &answers, &others);
        let breach = probe.breach(answers.is_empty(), others.is_empty());
        let has_widened = widenings() > widened_before;
        if differs && breach.is_none() && probe == Probe::Reordered && has_widened {
            return Err(Outcome::Limit(format!(
                "a union of over {MAX_PIECES} pieces kept other gaps"
            )));
        }
        match breach.or(differs.then_some(probe.kind())) {
            None => Ok(()),
            Some(kind) => {
                let other = match probe {
                    Probe::Unchecked => "with no reference it".to_owned(),
                    _ => variant.query.in_prolog4(),
                };
                let detail = format!(
                    "it answers {} but {other} answers {}",
                    shown(&answers),
                    shown(&others)
                );
                Err(Fault::described(kind, case, detail))
            }
        }
    }
}

pub fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let message = panic.downcast_ref::<String>().map(String::as_str);
    message.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}

fn collect(answers: &mut Vec<String>) -> impl FnMut(&Answer) -> bool {
    |answer| {
        answers.push(answer.text.clone());
        true
    }
}

fn ended(end: End) -> Result<(), Outcome> {
    match end {
        End::Complete => Ok(()),
        End::Enough | End::Limit(Limit::Time) => Err(Outcome::Timeout),

        End::Limit(limit) => Err(Outcome::Limit(limit.to_string())),
        End::Error(error) => Err(Outcome::Error(error.to_string())),
    }
}

fn are_same(query: &Query, answers: &[String], others: &[String]) -> bool {
    let names = query.names();
    let reading = |text: &String| {
        let term = read_term(text, Mode::Prolog4).ok()?;
        Some(Reading { text: text.clone(), meaning: Solved::new(&term, &names) })
    };
    let readings = |texts: &[String]| texts.iter().map(reading).collect::<Option<Vec<_>>>();
    answers == others
        || readings(answers)
            .zip(readings(others))
            .is_some_and(|(a, b)| compare(&a, &b) == Likeness::Same)
}

fn shown(answers: &[String]) -> String {
    if answers.is_empty() { "false".to_owned() } else { answers.join(";\n") }
}

impl Target for Engine {
    fn identity(&self) -> (String, String) {
        ("pi4".to_owned(), concat!("pi4 ", env!("CARGO_PKG_VERSION")).to_owned())
    }

    fn alphabet(&self) -> Vec<Op> {
        Relation::ALL.map(Op::Pi4).to_vec()
    }

    fn generate(&self, rng: &mut Rng, plan: &Plan) -> Case {
        let either = rng.bool();
        generate::for_engine(
            rng,
            plan,
            self.intervals.map_or(either, |mode| mode == Intervals::Union),
        )
    }

    fn spell(&self, query: &Query) -> String {
        query.in_prolog4()
    }

    fn examine(&mut self, case: &Case) -> Outcome {
        self.steps = [0; 25];
        if !case.query.is_prolog4() {
            return Outcome::Unsupported;
        }
        match catch_unwind(AssertUnwindSafe(|| self.probe(case))) {
            Ok(result) => result.err().unwrap_or(Outcome::Pass),
            Err(panic) => Fault::described(Kind::Crash, case, panic_message(&*panic)),
        }
    }

    fn steps(&self) -> &[u64] {
        &self.steps
    }

    fn confirm(&mut self, fault: &Fault) -> Option<Reproducer> {
        self.session = Session::new(self.session.settings.clone());
        let is_repeated =
            matches!(self.examine(&fault.case), Outcome::Fault(again) if *again == *fault);
        if !is_repeated || !reference_agrees(fault) {
            return None;
        }
        let query = fault.case.query.in_prolog4();
        let intervals = if fault.case.query.stronger { "union" } else { "simple" };
        let answers = catch_unwind(AssertUnwindSafe(|| self.run_unchecked(&fault.case.query)));
        let answers = answers.ok().and_then(Result::ok).map(|answers| shown(&answers) + ".");
        Some(Reproducer {
            command: format!("pi4 run --intervals {intervals} -q {}", shell_word(&query)),
            transcript: Some(format!(
                "%! intervals {intervals}\n\n>> {query}.\n{}",
                answers.unwrap_or_default()
            )),
        })
    }
}

impl Query {
    /// Whether goals stand where goals belong, and terms where terms do. Shrinking can mix them up.
    fn is_prolog4(&self) -> bool {
        fn is_goal(goal: &Expr) -> bool {
            let is_term = |term: &Expr| {
                !term.any(&|part| match part {
                    Expr::Op(Op::Pi4(relation), arguments) => {
                        arguments.len() + 1 != relation.arity()
                    }
                    _ => matches!(part, Expr::Op(..)),
                })
            };
            match goal {
                Expr::Op(Op::Undone | Op::Either, goals) => goals.iter().all(is_goal),
                Expr::Op(Op::Unify, sides) => sides.iter().all(is_term),
                Expr::Op(Op::Pi4(relation), arguments) => {
                    arguments.len() == relation.arity() && arguments.iter().all(is_term)
                }
                _ => false,
            }
        }
        !self.goals.is_empty() && self.goals.iter().all(is_goal)
    }
}
