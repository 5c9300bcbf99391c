//! The search against brute force, on random problems of every record on integers.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::super::search::is_solution;
use super::*;
use crate::oracle::model::{
    Branch, Direction, Objective, Parameter, Phase, Pick, Planter, Planting, Yields,
};
use crate::testing::property::{Dice, Property};

const VALUES: [i64; 5] = [-1, 0, 1, 2, 3];
const COMPARISONS: [Op; 5] = [Op::Ne, Op::Le, Op::Lt, Op::Ge, Op::Eq];

struct Generator<'a> {
    dice: &'a mut Dice,
    variables: usize,
}

impl Generator<'_> {
    fn constant(&mut self) -> Expr {
        Expr::int(self.dice.below(8) as i64 - 3)
    }

    fn simple(&mut self) -> Expr {
        if self.dice.one_in(4) {
            self.constant()
        } else {
            Expr::Var(self.dice.below(self.variables))
        }
    }

    fn operation(&mut self, yields: &[Yields], depth: usize) -> Expr {
        let fits =
            |op: &Op| yields.contains(&op.yields()) && op.record().sorts.contains(&Sort::Int);
        let ops: Vec<Op> = Op::ALL.iter().copied().filter(fits).collect();
        let op = ops[self.dice.below(ops.len())];
        let record = op.record();
        if let Planting::With(plant) = record.plant {
            let rng = &mut fastrand::Rng::with_seed(self.dice.below(1000) as u64);
            let mut arguments = plant(&mut Planter { rng, is_natural: false, favourites: &[] });
            arguments
                .iter_mut()
                .zip(record.parameters)
                .for_each(|(it, &kind)| self.loosen(it, kind));
            return Expr::Op(op, arguments);
        }
        let length = self.dice.below(4);
        Expr::Op(op, record.parameters.iter().map(|&it| self.argument(it, length, depth)).collect())
    }

    /// Puts variables in some places of a planted argument.
    fn loosen(&mut self, argument: &mut Expr, parameter: Parameter) {
        match parameter {
            Parameter::Array(&inner) => {
                argument.arguments_mut().iter_mut().for_each(|it| self.loosen(it, inner))
            }
            _ if self.dice.one_in(2) && parameter != Parameter::Constant => {
                *argument = self.argument(parameter, 0, 0)
            }
            _ => {}
        }
    }

    fn argument(&mut self, parameter: Parameter, length: usize, depth: usize) -> Expr {
        match parameter {
            Parameter::Constant => self.constant(),
            Parameter::Number if depth > 0 && self.dice.one_in(2) => {
                self.operation(&[Yields::Number], depth - 1)
            }
            Parameter::Number | Parameter::Simple | Parameter::Term => self.simple(),
            Parameter::Flag => Expr::Var(0),
            Parameter::Truth | Parameter::Attempt => self.formula(depth),
            Parameter::Array(&inner) => {
                Expr::Array((0..length).map(|_| self.argument(inner, length, depth)).collect())
            }
        }
    }

    fn formula(&mut self, depth: usize) -> Expr {
        if depth > 0 && self.dice.one_in(2) {
            return self.operation(&[Yields::Formula, Yields::Global], depth - 1);
        }
        let comparison = COMPARISONS[self.dice.below(COMPARISONS.len())];
        Expr::op(comparison, [(); 2].map(|()| self.argument(Parameter::Number, 0, depth)))
    }

    /// A truth value, then numbers. A list of values hides the range, and so brings in the simplex.
    fn problem(&mut self) -> Problem {
        let mut problem = Problem::default();
        problem.declare("b", Sort::Bool, true);
        for _ in 1..self.variables {
            let is_output = !self.dice.one_in(4);
            if self.dice.one_in(4) {
                let sort = if self.dice.one_in(2) { Sort::Real } else { Sort::Int };
                let variable = problem.declare("x", sort, is_output);
                problem.require(binary(Op::Member, &variable, &Expr::integers(VALUES)));
            } else {
                ranged(&mut problem, "x", VALUES[0], VALUES[4], is_output);
            }
        }
        (0..1 + self.dice.below(4)).for_each(|_| problem.require(self.formula(2)));
        if self.dice.one_in(3) {
            let pick = [Pick::InputOrder, Pick::FirstFail, Pick::Largest][self.dice.below(3)];
            let branch = [Branch::Min, Branch::Max, Branch::Split][self.dice.below(3)];
            problem.strategy.push(Phase {
                variables: (0..self.variables).rev().collect(),
                pick,
                branch,
            });
        }
        problem
    }
}

fn brute_force(problem: &Problem) -> Vec<Vec<Expr>> {
    let count = problem.variables.len() as u32;
    let point =
        |code: usize| (0..count).map(|at| Expr::int(VALUES[code / 5usize.pow(at) % 5])).collect();
    (0..5usize.pow(count)).map(point).filter(|it: &Vec<Expr>| is_solution(problem, it)).collect()
}

fn searched(problem: &Problem) -> (Vec<Vec<Expr>>, Ending) {
    let mut points = Vec::new();
    let ending = solve(problem, Effort::THOROUGH, &mut |point| {
        points.push(point.to_vec());
        ControlFlow::Continue(())
    });
    if let Ending::Unknown(reason) = &ending {
        assert!(
            !["refused", "lost track", "confirmed"].iter().any(|it| reason.contains(it)),
            "{reason}: {problem:?}"
        );
    }
    (points, ending)
}

fn assert_mostly(decided: &[bool]) {
    let count = decided.iter().filter(|&&it| it).count();
    assert!(count * 100 >= decided.len() * 97, "{count} of {} were decided", decided.len());
}

#[test]
fn each_solution_is_listed_once() {
    assert_mostly(&Property::cases(600).roll(|dice| {
        let variables = 2 + dice.below(4);
        let problem = Generator { dice, variables }.problem();
        let projected = |point: &Vec<Expr>| -> Vec<Option<Rational>> {
            point
                .iter()
                .zip(&problem.variables)
                .map(|(value, it)| value.number().filter(|_| it.is_output).cloned())
                .collect()
        };
        let (points, ending) = searched(&problem);
        let listed: BTreeSet<_> = points.iter().map(projected).collect();
        assert_eq!(listed.len(), points.len(), "{problem:?}");
        if ending == Ending::Complete {
            assert_eq!(
                listed,
                brute_force(&problem).iter().map(projected).collect(),
                "{problem:?}"
            );
        }
        ending == Ending::Complete
    }));
}

#[test]
fn the_last_solution_is_the_best() {
    assert_mostly(&Property::cases(400).roll(|dice| {
        let variables = 2 + dice.below(3);
        let is_maximised = dice.one_in(2);
        let mut generator = Generator { dice, variables };
        let mut problem = generator.problem();
        let value = generator.argument(Parameter::Number, 0, 2);
        let direction = if is_maximised { Direction::Maximize } else { Direction::Minimize };
        problem.objective = Some(Objective { direction, value: value.clone() });
        let value_at = |point: &Vec<Expr>| crate::oracle::model::Point(point).number(&value).ok();
        let (points, ending) = searched(&problem);
        let values: BTreeSet<Rational> =
            brute_force(&problem).iter().filter_map(value_at).collect();
        if ending == Ending::Complete {
            let best = if is_maximised { values.last() } else { values.first() };
            assert_eq!(points.last().and_then(value_at).as_ref(), best, "{problem:?}");
        }
        ending == Ending::Complete
    }));
}

/// Nothing bounds these variables, so brute force cannot judge them.
#[test]
fn a_planted_solution_of_linear_constraints_is_never_denied() {
    assert_mostly(&Property::cases(200).roll(|dice| {
        let mut problem = Problem::default();
        let count = 2 + dice.below(4);
        let variables: Vec<_> = (0..count)
            .map(|_| problem.declare("x", [Sort::Int, Sort::Real][dice.below(3) / 2], true))
            .collect();
        let planted: Vec<i64> = (0..count).map(|_| dice.below(21) as i64 - 10).collect();
        for _ in 0..2 + dice.below(6) {
            let factors: Vec<i64> = (0..count).map(|_| dice.below(19) as i64 - 9).collect();
            let value: i64 = factors.iter().zip(&planted).map(|(a, b)| a * b).sum();
            let sum = binary(Op::Linear, &Expr::integers(factors), &Expr::Array(variables.clone()));
            let (comparison, offset) =
                [(Op::Le, 0), (Op::Lt, 1), (Op::Eq, 0), (Op::Ne, 1)][dice.below(4)];
            problem.require(binary(comparison, &sum, &Expr::int(value + offset)));
        }
        match find(&problem, Effort::THOROUGH) {
            Found::Solution(_) => true,
            other => {
                assert_eq!(
                    other,
                    Found::Unknown("the search ran out of steps".to_owned()),
                    "{problem:?}"
                );
                false
            }
        }
    }));
}
