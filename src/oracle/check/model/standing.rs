//! Whether one answer admits a solution.

use rug::Rational;

use super::borders::may_lie_on_a_border;
use super::forcing::{Assignment, Occurrences};
use super::{Cause, Found, Judge, Standing, cover, find};
use crate::oracle::model::{Answer, Expr, Op, Point, Problem, Promise, Undefined};

pub enum AnswerTest {
    Stands(Standing),
    Refuted { values: Vec<Option<Expr>>, cause: Cause },
}

impl Judge<'_> {
    pub(super) fn try_answer(&self, occurrences: &Occurrences, answer: &Answer) -> AnswerTest {
        let variables = &self.problem.variables;
        if answer.len() != variables.len() {
            return doubtful("it does not have a value for each variable".to_owned());
        }
        let is_open = variables.iter().zip(answer).any(|(a, b)| a.is_output && b.fixed().is_none());
        if is_open && self.promise < Promise::Complete {
            return AnswerTest::Stands(Standing::Unclaimed);
        }
        let answer = cover::on_outputs(self.problem, answer);
        let forced = Assignment::forced(self.problem, occurrences, &answer);
        match (self.complete(forced, &answer), self.rounding()) {
            (AnswerTest::Stands(standing), None)
                if standing.is_right()
                    && may_lie_on_a_border(self.problem, &answer, self.effort) =>
            {
                doubtful(
                    "an irrational value may lie on the border of a strict comparison".to_owned(),
                )
            }
            (trial @ AnswerTest::Stands(Standing::Confirmed(_)), _) | (trial, None) => trial,
            (trial, Some(tolerance)) => {
                self.try_rounded(occurrences, &answer, tolerance).unwrap_or(trial)
            }
        }
    }

    /// Looks for values of the variables that are still unknown.
    fn complete(&self, mut assignment: Assignment, answer: &Answer) -> AnswerTest {
        if let Some(cause) = assignment.refutation {
            return AnswerTest::Refuted { values: assignment.values(), cause };
        }
        let unknowns = assignment.unknowns();
        if unknowns.is_empty() && assignment.left.is_empty() {
            return AnswerTest::Stands(Standing::Confirmed(assignment.point));
        }
        let residual = assignment.residual(&assignment.left, unknowns, answer);
        match find(&residual.problem, self.effort) {
            Found::Solution(solution) => {
                residual.fill(solution, &mut assignment.point);
                AnswerTest::Stands(Standing::Confirmed(assignment.point))
            }
            Found::Irrational(_) => AnswerTest::Stands(Standing::Approximate),
            Found::Unknown(reason) => doubtful(reason),
            Found::Nothing => {
                let cause = match assignment.left[..] {
                    [only] => Cause::Violates(only),
                    _ => Cause::NoCompletion,
                };
                self.unless_unspecified(residual.problem)
                    .unwrap_or_else(|| AnswerTest::Refuted { values: assignment.values(), cause })
            }
        }
    }

    /// For a problem with no solution: whether the solver may have counted a point at which an
    /// operation has no value.
    fn unless_unspecified(&self, mut problem: Problem) -> Option<AnswerTest> {
        if self.problem.undefined == Undefined::Fails {
            return None;
        }
        for constraint in &mut problem.constraints {
            let denial = Expr::op(Op::Not, [constraint.formula.clone()]);
            constraint.formula = Expr::op(Op::Not, [Expr::op(Op::DefinedAnd, [denial])]);
        }
        match find(&problem, self.effort) {
            Found::Nothing => None,
            Found::Solution(_) | Found::Irrational(_) => {
                Some(AnswerTest::Stands(Standing::Unclaimed))
            }
            Found::Unknown(reason) => Some(doubtful(reason)),
        }
    }

    /// Tries an answer again with room around its reals. `None` if it has none.
    fn try_rounded(
        &self,
        occurrences: &Occurrences,
        answer: &Answer,
        tolerance: &Rational,
    ) -> Option<AnswerTest> {
        let wide =
            Some(cover::widened(self.problem, answer, tolerance)).filter(|it| it != answer)?;
        let centre = Assignment::given(self.problem, answer);
        let room = Assignment::given(self.problem, &wide);
        if let Some(cause) = room.refutation {
            return Some(AnswerTest::Refuted { values: centre.values(), cause });
        }
        // A solver with a tolerance grants it to each constraint by itself.
        for (index, variables) in occurrences.variables_of.iter().enumerate() {
            let holds = || Point(&centre.point).holds(&self.problem.constraints[index].formula);
            if !centre.knows(variables) || holds() == Ok(true) {
                continue;
            }
            let reals = variables.iter().copied().filter(|&it| !room.knows(&[it])).collect();
            let alone = room.residual(&[index], reals, &wide).problem;
            match find(&alone, self.effort) {
                Found::Solution(_) | Found::Irrational(_) => {}
                Found::Unknown(reason) => return Some(doubtful(reason)),
                Found::Nothing => {
                    let cause = Cause::Violates(index);
                    let refuted = AnswerTest::Refuted { values: centre.values(), cause };
                    return Some(self.unless_unspecified(alone).unwrap_or(refuted));
                }
            }
        }
        let mut rest = room;
        rest.left.retain(|&index| !centre.knows(&occurrences.variables_of[index]));
        Some(match self.complete(rest, &wide) {
            AnswerTest::Stands(Standing::Confirmed(_)) => AnswerTest::Stands(Standing::Approximate),
            AnswerTest::Refuted { cause, .. } => {
                AnswerTest::Refuted { values: centre.values(), cause }
            }
            trial => trial,
        })
    }
}

fn doubtful(reason: String) -> AnswerTest {
    AnswerTest::Stands(Standing::Doubtful(reason))
}
