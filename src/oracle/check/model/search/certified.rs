//! The search on numbers. The searcher is believed in nothing: the records confirm each solution,
//! and the reference's system checks each step toward "there is no other".

use std::time::Instant;

use rug::Rational;

use super::confirmer::Confirmer;
use super::referee::{rational, real};
use super::{Ending, Goal, Receiver, Task, UNCONFIRMED};
use crate::decide::bounds::{Aim, Halt, Outcome, Phase, Plan, Searcher, Select, Solution, Split};
use crate::oracle::model::{self, Branch, Direction, Expr, Objective, Pick, Point};
use crate::proof::bounds::{Bound, Constraint, Reach, Unknown};
use crate::reference::kernel::circuit::System;
use crate::reference::meaning::numeric::Real;

/// The steps between two looks at the clock.
const SLICE: u64 = 20_000;
/// Propagation gets a head start of this many steps for each constraint, and then this many for
/// each one of the search by the simplex.
const HEAD_START: u64 = 300;
const SHARE: u64 = 4;
/// A larger system is not given to the simplex whole.
const MOST_RELAXED: usize = 50_000;

pub struct Certified<'a> {
    task: Task<'a>,
    confirmer: Confirmer<'a>,
    /// The encoding of the problem, for a searcher that has yet to start.
    spare: Option<System>,
    /// The number of constraints in the encoding.
    size: usize,
    objective: Option<Unknown>,
    /// One that propagates and, if that takes long, one that gives every row to the simplex.
    searchers: Vec<Searcher<System>>,
    /// The clause that asks for a better solution than the last.
    demand: Option<Vec<Bound<Real>>>,
    /// An objective that solutions come as near to as one likes, with none yet found to reach it.
    approached: Option<Rational>,
}

impl<'a> Certified<'a> {
    pub fn start(task: Task<'a>, system: System, objective: Option<Unknown>) -> Result<Self, Halt> {
        let size = system.next_id();
        let is_relaxable = size <= MOST_RELAXED && system.integers().contains(&true);
        let mut search = Certified {
            task,
            confirmer: Confirmer::new(task),
            spare: is_relaxable.then(|| system.clone()),
            size,
            objective,
            searchers: Vec::new(),
            demand: None,
            approached: None,
        };
        search.add_searcher(system)?;
        Ok(search)
    }

    pub fn run(mut self, receiver: Receiver) -> Result<Ending, Halt> {
        while !self.searchers.iter().any(|searcher| searcher.referee.is_refuted()) {
            if self.task.effort.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Ok(Ending::Unknown("the time limit was reached".to_owned()));
            }
            if self.searchers.iter().map(|it| it.steps).sum::<u64>() >= self.task.effort.steps {
                return Ok(Ending::Unknown("the search ran out of steps".to_owned()));
            }
            let turn = self.next_turn()?;
            match self.searchers[turn].run(SLICE)? {
                Outcome::Paused => {}
                Outcome::Refuted if self.searchers[turn].referee.is_refuted() => {}
                Outcome::Refuted => return Err(Halt::Inconsistent),
                Outcome::Solution(solution) => {
                    if let Some(ending) = self.take(turn, &solution, receiver)? {
                        return Ok(ending);
                    }
                }
            }
        }
        Ok(self.approached.map_or(Ending::Complete, Ending::Unattained))
    }

    fn next_turn(&mut self) -> Result<usize, Halt> {
        let lead = self.searchers[0].steps.saturating_sub(SLICE + HEAD_START * self.size as u64);
        if let Some(system) = self.spare.take_if(|_| lead > 0) {
            self.add_searcher(system)?;
        }
        Ok(usize::from(self.searchers.get(1).is_some_and(|it| it.steps * SHARE < lead)))
    }

    fn add_searcher(&mut self, mut system: System) -> Result<(), Halt> {
        if let Some(demand) = &self.demand {
            system.assume(Constraint::Clause(demand.clone(), None));
        }
        let relaxes_all = !self.searchers.is_empty();
        let aim = match (self.task.goal, self.objective) {
            (Goal::All, _) => Aim::Each(self.outputs().collect()),
            (Goal::Best(Objective { direction: Direction::Minimize, .. }), Some(it)) => {
                Aim::Least(it)
            }
            (Goal::Best(Objective { direction: Direction::Maximize, .. }), Some(it)) => {
                Aim::Greatest(it)
            }
            (Goal::One | Goal::Best(_), _) => Aim::Any,
        };
        let phases =
            self.task.problem.strategy.iter().filter(|_| !relaxes_all).map(phase).collect();
        self.searchers.push(Searcher::new(system, Plan { aim, phases, relaxes_all })?);
        Ok(())
    }

    fn outputs(&self) -> impl Iterator<Item = Unknown> {
        let variables = &self.task.problem.variables;
        (0..variables.len()).filter(|&it| variables[it].is_output)
    }

    /// Hands on a solution, and asks for what is wanted next. Gives an ending if that is nothing.
    fn take(
        &mut self,
        turn: usize,
        solution: &Solution,
        receiver: Receiver,
    ) -> Result<Option<Ending>, Halt> {
        let values = solution.values.iter().take(self.task.problem.variables.len());
        let Some(point) =
            self.confirmer.confirm(values.map(|it| Expr::Num(rational(it))).collect())
        else {
            return Ok(Some(Ending::Unknown(UNCONFIRMED.to_owned())));
        };
        self.searchers[turn].steps += 4 * self.task.problem.constraints.len() as u64;
        if receiver(point).is_break() {
            return Ok(Some(Ending::Stopped));
        }
        let demand = if let (Goal::Best(objective), Some(unknown)) =
            (self.task.goal, self.objective)
        {
            let is_lower = objective.direction == Direction::Maximize;
            let reached = Point(point).number(&objective.value).map_err(|_| Halt::NoExactValue)?;
            self.approached = match self.checked_path(turn, solution, unknown, is_lower) {
                Some((Reach::Ray, _)) => return Ok(Some(Ending::Unbounded)),
                Some((Reach::Segment, end)) => Some(end),
                None => None,
            };
            let is_strict = self.approached.is_none();
            vec![Bound {
                unknown,
                is_lower,
                is_strict,
                value: self.approached.clone().unwrap_or(reached).into(),
            }]
        } else {
            // Two searchers would each have to exclude every solution that the other lists.
            self.spare = None;
            self.searchers.swap(0, turn);
            self.searchers.truncate(1);
            self.outputs()
                .flat_map(|it| Bound::other_than(it, real(&solution.values[it])))
                .collect()
        };
        for searcher in &mut self.searchers {
            let id = searcher.referee.assume(Constraint::Clause(demand.clone(), None));
            searcher.exclude(id)?;
        }
        self.demand = Some(demand);
        Ok(None)
    }

    /// If the reference agrees that the objective improves along the solution's path: how far that
    /// goes, and the objective one step on.
    fn checked_path(
        &self,
        turn: usize,
        solution: &Solution,
        objective: Unknown,
        is_up: bool,
    ) -> Option<(Reach, Rational)> {
        let (step, reach) = solution.path.as_ref()?;
        let gain =
            Some(rational(step.get(objective)?)).filter(|it| *it != 0 && (*it > 0) == is_up)?;
        let [start, step] =
            [&solution.values, step].map(|it| it.iter().map(real).collect::<Vec<_>>());
        let holds = self.searchers[turn].referee.holds_along(self.size, &start, &step, *reach);
        holds.then(|| (*reach, gain + rational(&solution.values[objective])))
    }
}

fn phase(phase: &model::Phase) -> Phase {
    let select = match phase.pick {
        Pick::InputOrder => Select::First,
        Pick::FirstFail => Select::Narrowest,
        Pick::AntiFirstFail => Select::Widest,
        Pick::Smallest => Select::Lowest,
        Pick::Largest => Select::Highest,
    };
    let split = match phase.branch {
        Branch::Min => Split::Least,
        Branch::Max => Split::Greatest,
        Branch::Split => Split::LowerHalf,
        Branch::ReverseSplit => Split::UpperHalf,
    };
    Phase { unknowns: phase.variables.clone(), select, split }
}
