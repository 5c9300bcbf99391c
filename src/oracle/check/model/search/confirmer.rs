//! Confirms one point after another by the records, without evaluating the same thing twice.

use rustc_hash::FxHashSet;

use super::Task;
use crate::oracle::check::model::forcing::variables_in;
use crate::oracle::model::{Expr, Point};

/// Values at which a constraint holds are remembered if it has no more variables than this.
const FEW: usize = 4;
const MOST_REMEMBERED: usize = 1 << 18;

/// For points of numbers alone.
pub struct Confirmer<'a> {
    task: Task<'a>,
    /// Each constraint with its variables. They are listed once there is a second point.
    constraints: Vec<(&'a Expr, Vec<usize>)>,
    /// The last point that was confirmed.
    last: Option<Vec<Expr>>,
    /// Constraints by their indices, each with values of its variables at which it holds.
    holding: FxHashSet<(usize, [i32; FEW])>,
}

impl<'a> Confirmer<'a> {
    pub fn new(task: Task<'a>) -> Self {
        Confirmer { task, constraints: Vec::new(), last: None, holding: FxHashSet::default() }
    }

    /// Gives the point back if it is a solution.
    pub fn confirm(&mut self, point: Vec<Expr>) -> Option<&[Expr]> {
        let is_solution = match self.last.take().filter(|last| last.len() == point.len()) {
            Some(last) => self.holds_after(&last, &point),
            None => self.task.accepts(&point),
        };
        self.last = is_solution.then_some(point);
        self.last.as_deref()
    }

    fn holds_after(&mut self, last: &[Expr], point: &[Expr]) -> bool {
        let Task { problem, also, .. } = self.task;
        if self.constraints.is_empty() {
            self.constraints =
                problem.formulas().chain(also).map(|it| (it, variables_in(it))).collect();
        }
        let is_same: Vec<bool> = last.iter().zip(point).map(|(a, b)| a == b).collect();
        let small = |value: &Expr| value.number().filter(|it| it.is_integer())?.numer().to_i32();
        let small: Vec<Option<i32>> = point.iter().map(small).collect();
        let key = |index: usize, variables: &[usize]| {
            let mut values = [0; FEW];
            for (rank, &variable) in variables.iter().enumerate() {
                *values.get_mut(rank)? = small[variable]?;
            }
            Some((index, values))
        };
        for (index, (formula, variables)) in self.constraints.iter().enumerate() {
            if variables.iter().all(|&it| is_same[it]) {
                continue;
            }
            let key = key(index, variables);
            if key.is_some_and(|key| self.holding.contains(&key)) {
                continue;
            }
            if Point(point).holds(formula) != Ok(true) {
                return false;
            }
            self.holding.extend(key.filter(|_| self.holding.len() < MOST_REMEMBERED));
        }
        problem.variables.iter().zip(point).all(|(it, value)| Point::is_of_sort(value, it.sort))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oracle::check::model::search::{Effort, Goal, is_solution};
    use crate::oracle::model::{Op, Problem, Sort};
    use crate::testing::property::Property;

    #[test]
    fn what_it_remembers_confirms_no_other_point() {
        Property::cases(50).roll(|dice| {
            let mut problem = Problem::default();
            let all: Vec<_> = (0..5)
                .map(|it| problem.declare("x", [Sort::Bool, Sort::Int][it.min(1)], true))
                .collect();
            problem.require(Expr::op(Op::Le, [all[1].clone(), all[2].clone()]));
            problem.require(Expr::op(Op::Ne, [all[2].clone(), all[3].clone()]));
            problem
                .require(Expr::op(Op::Ne, [Expr::op(Op::Sum, [Expr::Array(all)]), Expr::int(4)]));
            let mut confirmer = Confirmer::new(Task::new(&problem, Goal::All, Effort::QUICK));
            let mut point = vec![Expr::int(0); 5];
            for _ in 0..100 {
                point[dice.below(5)] = Expr::int(dice.below(3) as i64);
                assert_eq!(
                    confirmer.confirm(point.clone()).is_some(),
                    is_solution(&problem, &point)
                );
            }
        });
    }
}
