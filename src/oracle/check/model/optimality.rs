//! Whether any solution is better than the last answer.

use std::ops::ControlFlow;

use rug::Rational;

use super::forcing::{Assignment, Occurrences, variables_in};
use super::search::{Goal, Task, better_than, is_solution};
use super::{Ending, Fault, Judge, Remainder, Verdict, cover, solve};
use crate::oracle::model::{Answer, Direction, Expr, Objective, Point, Sort};

impl Judge<'_> {
    /// `earlier` are the solutions that the reply itself lists.
    pub(super) fn optimality<'b>(
        &self,
        occurrences: &Occurrences,
        objective: &Objective,
        last: &Answer,
        earlier: impl Iterator<Item = &'b Vec<Expr>>,
    ) -> Remainder {
        let last = cover::on_outputs(self.problem, last);
        let claimed = match self.best_value(occurrences, objective, &last) {
            Ok(value) => value,
            Err(reason) => {
                let reason = format!("the last solution's objective is not known: {reason}");
                return Remainder { verdict: Verdict::Unknown(reason), is_tested: false };
            }
        };
        let is_real = |it: &usize| self.problem.variables[*it].sort == Sort::Real;
        let tolerance =
            self.rounding().filter(|_| variables_in(&objective.value).iter().any(is_real));
        let margin = tolerance.map(|it| cover::margin(&claimed, it)).unwrap_or_default();
        let bar = match objective.direction {
            Direction::Minimize => &claimed - margin,
            Direction::Maximize => &claimed + margin,
        };
        let better = [better_than(objective, bar)];
        let is_better = |point: &&Vec<Expr>| Point(point).holds(&better[0]) == Ok(true);
        let hints = self.hints.iter().filter(|hint| is_solution(self.problem, hint));
        let mut witnesses: Vec<Vec<Expr>> = hints.filter(is_better).cloned().collect();
        witnesses.extend(earlier.filter(is_better).cloned());
        let mut ending = Ending::Stopped;
        if witnesses.is_empty() {
            let task = Task::new(self.problem, Goal::One, self.effort);
            ending = Task { also: &better, ..task }.run(&mut |point| {
                witnesses.push(point.to_vec());
                ControlFlow::Break(())
            });
        }
        let excuse = witnesses.first().and_then(|point| self.excuse_for(point));
        let witness = witnesses.into_iter().find(|point| self.excuse_for(point).is_none());
        let valued = witness.and_then(|it| Some((Point(&it).number(&objective.value).ok()?, it)));
        let verdict = match (valued, excuse, ending) {
            (Some((value, point)), ..) => {
                Verdict::Unsound(Fault::NotOptimal { point, value, claimed })
            }
            (_, Some(excuse), _) => Verdict::Excused(excuse),
            (.., Ending::Complete) => Verdict::Sound,
            (.., ending) => Verdict::Unknown(format!("{claimed} was not proved optimal: {ending}")),
        };
        Remainder { is_tested: !matches!(verdict, Verdict::Unknown(_)), verdict }
    }

    /// The best objective among the solutions that an answer admits. It need not print the
    /// objective, and is then right if any of them is optimal.
    fn best_value(
        &self,
        occurrences: &Occurrences,
        objective: &Objective,
        answer: &Answer,
    ) -> Result<Rational, String> {
        let needed = variables_in(&objective.value);
        let value_at = |point: &[Expr]| Point(point).number(&objective.value);
        let given = Assignment::given(self.problem, answer);
        if given.knows(&needed) {
            return value_at(&given.point).map_err(|error| error.to_string());
        }
        let wide = self.rounding().map(|it| cover::widened(self.problem, answer, it));
        let answer = wide.as_ref().unwrap_or(answer);
        let forced = Assignment::forced(self.problem, occurrences, answer);
        if forced.knows(&needed) {
            return value_at(&forced.point).map_err(|error| error.to_string());
        }
        let mut residual = forced.residual(&forced.left, forced.unknowns(), answer);
        let value = residual.restate(&objective.value, &forced.point);
        residual.problem.objective = Some(Objective { value: value.clone(), ..*objective });
        let mut best = None;
        let ending = solve(&residual.problem, self.effort, &mut |point| {
            best = Point(point).number(&value).ok();
            ControlFlow::Continue(())
        });
        match ending {
            Ending::Complete => best.ok_or_else(|| "it admits no exact solution".to_owned()),
            Ending::Unattained(limit) if self.rounding().is_some() => Ok(limit),
            ending => Err(ending.to_string()),
        }
    }
}
