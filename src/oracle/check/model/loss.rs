//! Whether the answers cover every solution.

use std::ops::ControlFlow;

use rug::Rational;
use rustc_hash::FxHashSet;

use super::search::{Goal, Receiver, Task, is_solution};
use super::{Ending, Fault, Judge, Remainder, Verdict, cover};
use crate::oracle::model::{Answer, Expr, Point, Sort, Value};

/// After this many lost solutions that a limit excuses, no more are looked for.
const MOST_EXCUSED: usize = 64;

/// The points that some answers admit.
struct Covered<'a> {
    outputs: Vec<usize>,
    /// The outputs of each answer that gives a number for them all.
    listed: FxHashSet<Vec<&'a Rational>>,
    /// For each other answer, the formula that holds outside it.
    outside: Vec<Expr>,
}

impl<'a> Covered<'a> {
    fn by(judge: &Judge, answers: &'a [Answer]) -> Self {
        let variables = &judge.problem.variables;
        let outputs = (0..variables.len()).filter(|&it| variables[it].is_output).collect();
        let mut covered = Covered { outputs, listed: FxHashSet::default(), outside: Vec::new() };
        for answer in answers {
            let number =
                |&it: &usize| if let Value::Exact(n) = &answer[it] { Some(n) } else { None };
            if let Some(numbers) = covered.outputs.iter().map(number).collect() {
                covered.listed.insert(numbers);
            } else {
                covered.outside.push(cover::outside(&cover::on_outputs(judge.problem, answer)));
            }
        }
        covered
    }

    fn misses(&self, point: &[Expr]) -> bool {
        let numbers: Option<Vec<_>> = self.outputs.iter().map(|&it| point[it].number()).collect();
        !numbers.is_some_and(|numbers| self.listed.contains(&numbers))
            && self.outside.iter().all(|formula| Point(point).holds(formula) == Ok(true))
    }
}

impl Judge<'_> {
    pub(super) fn completeness(&self, answers: &[Answer]) -> Remainder {
        let Some(tolerance) = self.rounding() else { return self.coverage(answers) };
        let wide: Vec<_> =
            answers.iter().map(|it| cover::widened(self.problem, it, tolerance)).collect();
        let strict = self.coverage(&wide);
        if answers.is_empty() || !matches!(strict.verdict, Verdict::Unsound(_)) {
            return strict;
        }
        // No solver can list a range of floats, so only the other outputs can show a loss.
        let without_reals = |answer: &Answer| -> Answer {
            let pairs = self.problem.variables.iter().zip(answer);
            pairs.map(|(a, b)| if a.sort == Sort::Real { Value::Open } else { b.clone() }).collect()
        };
        match self.coverage(&answers.iter().map(without_reals).collect::<Vec<_>>()) {
            Remainder { verdict: Verdict::Sound, is_tested } => {
                let reason = "there are solutions that differ from the listed ones in floats alone";
                Remainder { verdict: Verdict::Unknown(reason.to_owned()), is_tested }
            }
            other => other,
        }
    }

    /// Goes through the solutions that no open answer admits. With no list to go through, a search
    /// for just one comes first, since it is free to take the variables in any order.
    fn search_outside(&self, covered: &Covered, examine: Receiver) -> Ending {
        let task =
            |goal| Task { also: &covered.outside, ..Task::new(self.problem, goal, self.effort) };
        if covered.listed.is_empty() {
            let mut flow = ControlFlow::Break(());
            let ending = task(Goal::One).run(&mut |point| {
                flow = examine(point);
                ControlFlow::Break(())
            });
            if flow.is_break() {
                return ending;
            }
        }
        task(Goal::All).run(examine)
    }

    fn coverage(&self, answers: &[Answer]) -> Remainder {
        let covered = Covered::by(self, answers);
        let mut is_tested = false;
        let mut excuses = Vec::new();
        let mut lost = None;
        let mut examine = |point: &[Expr]| {
            is_tested = true;
            if covered.misses(point) {
                match self.excuse_for(point) {
                    Some(excuse) => excuses.push(excuse),
                    None => lost = Some(point.to_vec()),
                }
            }
            let is_over = lost.is_some() || excuses.len() >= MOST_EXCUSED;
            if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut witnesses = self.hints.iter().filter(|hint| is_solution(self.problem, hint));
        let ending = match witnesses.try_for_each(|hint| examine(hint)) {
            ControlFlow::Break(()) => Ending::Stopped,
            ControlFlow::Continue(()) => self.search_outside(&covered, &mut examine),
        };
        let verdict = match (lost, excuses.pop(), ending) {
            (Some(point), ..) => Verdict::Unsound(Fault::LostSolution { point }),
            (_, Some(excuse), _) => Verdict::Excused(excuse),
            (.., Ending::Complete) => Verdict::Sound,
            // An enclosure can neither be looked up in a list nor be offered for an excuse.
            (.., Ending::Irrational(enclosure))
                if covered.listed.is_empty() && self.excuse.is_none() =>
            {
                Verdict::Unsound(Fault::LostIrrational { enclosure })
            }
            (.., ending) if answers.is_empty() => {
                Verdict::Unknown(format!("no solution was found, nor ruled out: {ending}"))
            }
            (.., ending) => Verdict::Unknown(format!("the list was not proved complete: {ending}")),
        };
        let is_tested = is_tested || !matches!(verdict, Verdict::Unknown(_));
        Remainder { verdict, is_tested }
    }
}
