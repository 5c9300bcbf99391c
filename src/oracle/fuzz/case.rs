//! A case: a conjunction of goals, and a point at which we know its truth.

use crate::oracle::model::{Expr, Op};
use crate::oracle::solvers::Query;

/// A second run whose result must agree with the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    /// The goals in the opposite order, the first of them twice.
    Reordered,
    /// All the goals but the last.
    Shortened,
    /// The variables under each other's names.
    Renamed,
    /// Our own engine with no observer.
    Unchecked,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub query: Query,
    /// A value for each variable. Inside a tree, a variable stands for its own value: `X = f(X)`.
    pub point: Vec<Expr>,
    pub probe: Option<Probe>,
}

impl Case {
    /// Whether the goals bind every variable to its value, so that nothing else can be a solution.
    pub fn is_pinned(&self) -> bool {
        let equations: Vec<_> = self.query.goals.iter().flat_map(Expr::equations).collect();
        let mut values = self.point.iter().enumerate();
        values.all(|(variable, value)| equations.contains(&(&Expr::Var(variable), value)))
    }

    /// Drops the variables that nothing mentions, and numbers the rest by first appearance.
    pub fn tidied(self) -> Case {
        fn note(order: &mut Vec<usize>, expr: &Expr) {
            expr.visit(&mut |part| match part {
                Expr::Var(variable) if !order.contains(variable) => order.push(*variable),
                _ => {}
            });
        }
        let mut order = Vec::new();
        self.query.expressions().for_each(|goal| note(&mut order, goal));
        let mut next = 0;
        while let Some(&variable) = order.get(next) {
            note(&mut order, &self.point[variable]);
            next += 1;
        }
        self.renumbered(&order)
    }

    /// Keeps the variables of `order`, which has all those that are mentioned, in that order.
    fn renumbered(mut self, order: &[usize]) -> Case {
        let mut position = vec![0; self.point.len()];
        order.iter().enumerate().for_each(|(new, &old)| position[old] = new);
        self.point = order.iter().map(|&old| self.point[old].clone()).collect();
        self.query.variables = order.iter().map(|&old| self.query.variables[old]).collect();
        self.rewrite(|part| {
            if let Expr::Var(variable) = part {
                *variable = position[*variable];
            }
        });
        self
    }

    /// Changes the goals and the point alike.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Expr)) {
        let objective = self.query.objective.iter_mut().map(|it| &mut it.value);
        let everything = self.query.goals.iter_mut().chain(objective).chain(&mut self.point);
        everything.for_each(|expr| expr.rewrite(&mut change));
    }

    /// The case to run second.
    pub fn variant(&self, probe: Probe) -> Case {
        let mut variant = Case { probe: None, ..self.clone() };
        let goals = &mut variant.query.goals;
        match probe {
            Probe::Reordered => {
                // Labelling is no constraint: it needs its domains first.
                let end = goals.iter().position(|goal| matches!(goal, Expr::Op(Op::Label, _)));
                let end = end.unwrap_or(goals.len());
                goals[..end].reverse();
                if end > 0 {
                    goals.insert(end, goals[0].clone());
                }
            }
            Probe::Shortened => goals.truncate((goals.len().max(2)) - 1),
            Probe::Renamed => {
                let order: Vec<usize> = (0..self.point.len()).rev().collect();
                return variant.renumbered(&order);
            }
            Probe::Unchecked => {}
        }
        variant
    }
}
