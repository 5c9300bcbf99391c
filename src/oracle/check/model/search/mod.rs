//! Solutions that the records confirm, and refutations that the reference accepts.

mod by_prover;
mod certified;
mod confirmer;
mod referee;

use std::fmt;
use std::ops::ControlFlow;
use std::time::Instant;

use rug::Rational;

use crate::decide::bounds::Halt;
use crate::oracle::model::{
    Answer, Direction, Expr, Lowering, NoValue, Objective, Op, Point, Problem, Yields,
};
use crate::reference::kernel::circuit::encode;
use certified::Certified;

/// The most pairs of variables in all global constraints, since a lowering may relate each pair.
const MOST_PAIRS: usize = 3_000_000;
/// The prover takes over a search only if it has no more than this many solutions to set aside.
const MOST_SET_ASIDE: usize = 500;

const UNCONFIRMED: &str = "the values that were found could not be confirmed";

/// How much one search may do. Without a deadline, its outcome is the same on every run.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub steps: u64,
    pub deadline: Option<Instant>,
}

impl Effort {
    /// For a generated case of a few constraints.
    pub const QUICK: Effort = Effort { steps: 200_000, deadline: None };
    pub const THOROUGH: Effort = Effort { steps: 20_000_000, deadline: None };

    pub fn until(deadline: Instant) -> Effort {
        Effort { steps: u64::MAX, deadline: Some(deadline) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Found {
    Solution(Vec<Expr>),
    /// This box holds a solution, at which a variable or an operation has an irrational value.
    Irrational(Answer),
    /// There is certainly no solution.
    Nothing,
    Unknown(String),
}

/// Why a search gives no further solution.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// There is certainly no other solution or, with an objective, no better one.
    Complete,
    /// Solutions get better without limit.
    Unbounded,
    /// Solutions come as near to this objective as one likes, and none reaches it.
    Unattained(Rational),
    /// The next solution lies in this box, and has an irrational value.
    Irrational(Answer),
    /// The caller asked for no more.
    Stopped,
    Unknown(String),
}

pub type Receiver<'a> = &'a mut dyn FnMut(&[Expr]) -> ControlFlow<()>;

/// Looks for any solution, whatever the objective.
pub fn find(problem: &Problem, effort: Effort) -> Found {
    let mut solution = None;
    let ending = Task::new(problem, Goal::One, effort).run(&mut |point| {
        solution = Some(point.to_vec());
        ControlFlow::Break(())
    });
    match (solution, ending) {
        (Some(point), _) => Found::Solution(point),
        (None, Ending::Complete) => Found::Nothing,
        (None, Ending::Irrational(enclosure)) => Found::Irrational(enclosure),
        (None, ending) => Found::Unknown(ending.to_string()),
    }
}

/// Gives one solution for each value of the outputs or, with an objective, better and better ones.
pub fn solve(problem: &Problem, effort: Effort, receiver: Receiver) -> Ending {
    let goal = problem.objective.as_ref().map_or(Goal::All, Goal::Best);
    Task::new(problem, goal, effort).run(receiver)
}

#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// The receiver stops at the first solution.
    One,
    All,
    Best(&'a Objective),
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub problem: &'a Problem,
    /// Further constraints.
    pub also: &'a [Expr],
    pub goal: Goal<'a>,
    pub effort: Effort,
}

impl<'a> Task<'a> {
    pub fn new(problem: &'a Problem, goal: Goal<'a>, effort: Effort) -> Self {
        Task { problem, also: &[], goal, effort }
    }

    pub fn run(self, receiver: Receiver) -> Ending {
        if self.problem.formulas().map(pairs_in).sum::<usize>() > MOST_PAIRS {
            return Ending::Unknown("the global constraints are too large to search".to_owned());
        }
        let encoded = match self.lower_with_objective() {
            Ok(lowering) => encode(&lowering),
            Err(error) => return Ending::Unknown(error.to_string()),
        };
        let Some((system, objective)) = encoded else { return by_prover::run(self, &[], receiver) };
        let mut seen = Vec::new();
        let mut noting = |point: &[Expr]| {
            if matches!(self.goal, Goal::Best(_)) {
                seen.clear();
            }
            seen.extend((seen.len() <= MOST_SET_ASIDE).then(|| point.to_vec()));
            receiver(point)
        };
        match Certified::start(self, system, objective).and_then(|it| it.run(&mut noting)) {
            Ok(ending) => ending,
            Err(Halt::NoExactValue | Halt::NonLinear) if seen.len() <= MOST_SET_ASIDE => {
                by_prover::run(self, &seen, receiver)
            }
            Err(halt) => Ending::Unknown(halt.to_string()),
        }
    }

    fn lower_with_objective(self) -> Result<Lowering, NoValue> {
        let mut lowering = self.lower()?;
        if let Goal::Best(objective) = self.goal {
            lowering.objective = Some(lowering.expression(&objective.value)?);
        }
        Ok(lowering)
    }

    fn lower(self) -> Result<Lowering, NoValue> {
        let mut lowering = self.problem.lower()?;
        self.also.iter().try_for_each(|formula| lowering.require(formula))?;
        Ok(lowering)
    }

    fn accepts(self, point: &[Expr]) -> bool {
        is_solution(self.problem, point)
            && self.also.iter().all(|formula| Point(point).holds(formula) == Ok(true))
    }
}

/// The square of the number of variables in each global constraint of a formula, summed.
fn pairs_in(formula: &Expr) -> usize {
    let mut pairs = 0;
    formula.visit(&mut |part| {
        if matches!(part, Expr::Op(op, _) if op.yields() == Yields::Global && *op != Op::Element) {
            let mut variables = 0usize;
            part.visit(&mut |leaf| variables += usize::from(matches!(leaf, Expr::Var(_))));
            pairs += variables.pow(2);
        }
    });
    pairs
}

/// Whether the records give every constraint the value true at this point.
pub fn is_solution(problem: &Problem, point: &[Expr]) -> bool {
    point.len() == problem.variables.len()
        && problem.variables.iter().zip(point).all(|(it, value)| Point::is_of_sort(value, it.sort))
        && problem.formulas().all(|formula| Point(point).holds(formula) == Ok(true))
}

pub fn better_than(objective: &Objective, bar: Rational) -> Expr {
    let comparison = match objective.direction {
        Direction::Minimize => Op::Lt,
        Direction::Maximize => Op::Gt,
    };
    Expr::op(comparison, [objective.value.clone(), Expr::Num(bar)])
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Complete => f.write_str("the search is complete"),
            Ending::Unbounded => f.write_str("the objective is unbounded"),
            Ending::Unattained(limit) => {
                write!(f, "the objective nears {limit} and never gets there")
            }
            Ending::Irrational(_) => f.write_str("a solution has an irrational value"),
            Ending::Stopped => f.write_str("the search was stopped"),
            Ending::Unknown(reason) => f.write_str(reason),
        }
    }
}
