//! The values that an answer forces on the other variables, found in linear time.
//!
//! Most variables that a solver does not print are defined by a constraint on those that it does.
//! What is left after these is a smaller problem, for the search.

use std::collections::VecDeque;

use rug::Rational;

use super::{Cause, cover};
use crate::oracle::model::{Answer, Expr, NoValue, Op, Point, Problem, Sort, Undefined};

/// A longer value is left to the search, since a chain of squares would fill any memory.
const MOST_FORCED_BITS: u32 = 1 << 16;

/// Which variables each constraint has, and the other way round.
pub struct Occurrences {
    pub variables_of: Vec<Vec<usize>>,
    constraints_of: Vec<Vec<usize>>,
}

impl Occurrences {
    pub fn of(problem: &Problem) -> Occurrences {
        let variables_of: Vec<_> = problem.formulas().map(variables_in).collect();
        let mut constraints_of = vec![Vec::new(); problem.variables.len()];
        for (constraint, variables) in variables_of.iter().enumerate() {
            variables.iter().for_each(|&variable| constraints_of[variable].push(constraint));
        }
        Occurrences { variables_of, constraints_of }
    }
}

/// In increasing order, each once.
pub fn variables_in(expr: &Expr) -> Vec<usize> {
    let mut variables = Vec::new();
    expr.visit(&mut |part| {
        if let Expr::Var(variable) = part {
            variables.push(*variable);
        }
    });
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// Values for some of the variables of a problem.
pub struct Assignment<'a> {
    problem: &'a Problem,
    /// A variable that is not known has an arbitrary value here.
    pub point: Vec<Expr>,
    is_known: Vec<bool>,
    /// The constraints that are not known to hold.
    pub left: Vec<usize>,
    /// Why no solution has these values.
    pub refutation: Option<Cause>,
}

/// What is left of a problem when some of its variables have values.
pub struct Residual {
    pub problem: Problem,
    /// The index of each of its variables in the whole problem, in increasing order.
    variables: Vec<usize>,
}

impl<'a> Assignment<'a> {
    /// The values that an answer fixes, with no constraint looked at.
    pub fn given(problem: &'a Problem, answer: &Answer) -> Self {
        let fixed: Vec<Option<Expr>> = answer.iter().map(|value| value.fixed()).collect();
        let misfit = fixed.iter().zip(&problem.variables).position(|(value, variable)| {
            value.as_ref().is_some_and(|value| !Point::is_of_sort(value, variable.sort))
        });
        Assignment {
            problem,
            is_known: fixed.iter().map(Option::is_some).collect(),
            point: fixed.into_iter().map(|value| value.unwrap_or_else(|| Expr::int(0))).collect(),
            left: (0..problem.constraints.len()).collect(),
            refutation: misfit.map(Cause::WrongSort),
        }
    }

    /// The values that an answer fixes, and those that one constraint then leaves no choice for.
    pub fn forced(problem: &'a Problem, occurrences: &Occurrences, answer: &Answer) -> Self {
        let mut assignment = Assignment::given(problem, answer);
        if assignment.refutation.is_none() {
            assignment.refutation = assignment.propagate(occurrences, answer).map(Cause::Violates);
        }
        assignment
    }

    pub fn values(&self) -> Vec<Option<Expr>> {
        let pairs = self.point.iter().zip(&self.is_known);
        pairs.map(|(value, is_known)| is_known.then(|| value.clone())).collect()
    }

    pub fn knows(&self, variables: &[usize]) -> bool {
        variables.iter().all(|&variable| self.is_known[variable])
    }

    pub fn unknowns(&self) -> Vec<usize> {
        (0..self.point.len()).filter(|&variable| !self.is_known[variable]).collect()
    }

    /// Gives a violated constraint, if it meets one. Those with no unknown are looked at first.
    fn propagate(&mut self, occurrences: &Occurrences, answer: &Answer) -> Option<usize> {
        let count = |all: &Vec<usize>| all.iter().filter(|&&it| !self.is_known[it]).count();
        let mut unknowns: Vec<usize> = occurrences.variables_of.iter().map(count).collect();
        let having =
            |count| self.left.iter().copied().filter(|&it| unknowns[it] == count).collect();
        let mut closed: VecDeque<usize> = having(0);
        let mut almost_closed: VecDeque<usize> = having(1);
        let mut holds = vec![false; unknowns.len()];
        loop {
            while let Some(index) = closed.pop_front() {
                let truth = Point(&self.point).holds(&self.problem.constraints[index].formula);
                if self.is_failure(truth) {
                    return Some(index);
                }
                holds[index] = truth == Ok(true);
            }
            let Some(index) = almost_closed.pop_front() else { break };
            let mut variables = occurrences.variables_of[index].iter().copied();
            let Some(variable) = variables.find(|&it| !self.is_known[it]) else { continue };
            let Some(value) = self.only_value(index, variable).filter(is_short).map(Expr::Num)
            else {
                continue;
            };
            let is_of_sort = Point::is_of_sort(&value, self.problem.variables[variable].sort);
            self.point[variable] = value;
            let limits = cover::admits(variable, &answer[variable]);
            if !is_of_sort || limits.iter().any(|it| Point(&self.point).holds(it) == Ok(false)) {
                return Some(index);
            }
            self.is_known[variable] = true;
            for &other in &occurrences.constraints_of[variable] {
                unknowns[other] -= 1;
                match unknowns[other] {
                    0 => closed.push_back(other),
                    1 => almost_closed.push_back(other),
                    _ => {}
                }
            }
        }
        self.left.retain(|&index| !holds[index]);
        None
    }

    fn is_failure(&self, truth: Result<bool, NoValue>) -> bool {
        truth == Ok(false)
            || (truth == Err(NoValue::Undefined) && self.problem.undefined == Undefined::Fails)
    }

    /// A value such that the constraint fails at every other, when this is its last unknown.
    fn only_value(&mut self, index: usize, variable: usize) -> Option<Rational> {
        let formula = &self.problem.constraints[index].formula;
        match (self.problem.variables[variable].sort, formula, formula.arguments()) {
            (Sort::Tree, ..) => None,
            (Sort::Bool, ..) => {
                let failing = [0, 1].into_iter().find(|&value| {
                    self.point[variable] = Expr::int(value);
                    self.is_failure(Point(&self.point).holds(formula))
                });
                failing.map(|value| (1 - value).into())
            }
            (_, Expr::Op(Op::Eq, _), [left, right])
                if is_affine(left, variable) && is_affine(right, variable) =>
            {
                let mut difference = |value| {
                    self.point[variable] = Expr::int(value);
                    let point = Point(&self.point);
                    Some(point.number(left).ok()? - point.number(right).ok()?)
                };
                let at_zero = difference(0)?;
                let fall = &at_zero - difference(1)?;
                (fall != 0).then(|| at_zero / fall)
            }
            (_, Expr::Op(Op::Element, _), [index, array, _])
                if !mentions(index, variable) && !mentions(array, variable) =>
            {
                let point = Point(&self.point);
                let rank = point.number(index).ok().filter(Rational::is_integer)?;
                let element = array.arguments().get(rank.numer().to_usize()?.checked_sub(1)?)?;
                point.number(element).ok().filter(|_| formula.arguments()[2] == Expr::Var(variable))
            }
            (_, Expr::Op(op @ (Op::Maximum | Op::Minimum), _), [Expr::Var(_), array])
                if !mentions(array, variable) =>
            {
                let numbers = array.arguments().iter().map(|it| Point(&self.point).number(it).ok());
                let numbers = numbers.collect::<Option<Vec<_>>>()?.into_iter();
                if *op == Op::Maximum { numbers.max() } else { numbers.min() }
            }
            _ => None,
        }
    }

    /// The problem of some constraints over these unknowns, which must include all of theirs, and
    /// which keep to what the answer allows them.
    pub fn residual(
        &self,
        constraints: &[usize],
        variables: Vec<usize>,
        answer: &Answer,
    ) -> Residual {
        let mut residual = Residual { problem: Problem::default(), variables };
        for (rank, &variable) in residual.variables.iter().enumerate() {
            residual.problem.variables.push(self.problem.variables[variable].clone());
            let limits = cover::admits(rank, &answer[variable]);
            limits.into_iter().for_each(|limit| residual.problem.require(limit));
        }
        for &index in constraints {
            let formula = residual.restate(&self.problem.constraints[index].formula, &self.point);
            residual.problem.require(formula);
        }
        residual
    }
}

impl Residual {
    /// An expression of the whole problem, with each known variable replaced by its value.
    pub fn restate(&self, expr: &Expr, point: &[Expr]) -> Expr {
        let mut expr = expr.clone();
        expr.rewrite(&mut |part| {
            if let Expr::Var(variable) = *part {
                let rank = self.variables.binary_search(&variable);
                *part = rank.map_or_else(|_| point[variable].clone(), Expr::Var);
            }
        });
        expr
    }

    /// Writes one of its solutions into a point of the whole problem.
    pub fn fill(&self, solution: Vec<Expr>, point: &mut [Expr]) {
        for (&variable, mut value) in self.variables.iter().zip(solution) {
            value.rewrite(&mut |part| {
                if let Expr::Var(rank) = part {
                    *rank = self.variables[*rank];
                }
            });
            point[variable] = value;
        }
    }
}

fn is_short(number: &Rational) -> bool {
    number.numer().significant_bits().max(number.denom().significant_bits()) <= MOST_FORCED_BITS
}

fn mentions(expr: &Expr, variable: usize) -> bool {
    expr.any(&|part| *part == Expr::Var(variable))
}

/// Whether the expression is `a * variable + b`, whatever the other variables are.
fn is_affine(expr: &Expr, variable: usize) -> bool {
    match (expr, expr.arguments()) {
        (Expr::Var(_) | Expr::Num(_), _) => true,
        (Expr::Op(Op::Scale | Op::Linear | Op::Mul, _), [factor, term]) => {
            match mentions(factor, variable) {
                true => !mentions(term, variable) && is_affine(factor, variable),
                false => is_affine(term, variable),
            }
        }
        (Expr::Array(_) | Expr::Op(Op::Add | Op::Sub | Op::Neg | Op::Sum, _), parts) => {
            parts.iter().all(|part| is_affine(part, variable))
        }
        _ => !mentions(expr, variable),
    }
}
