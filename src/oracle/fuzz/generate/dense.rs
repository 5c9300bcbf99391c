//! Cases for a solver that searches: a few flat constraints on very few variables, whose domains
//! hold both signs. Variables then repeat inside a constraint, and the whole list of solutions is
//! judged, so no point is planted.

use super::for_solver::Generator;
use crate::oracle::model::{Expr, Op, Parameter, Planter, Planting, Sort, Yields};

impl Generator<'_> {
    /// Declares the variables, and adds their domains and the goals.
    pub(super) fn dense_goals(&mut self, focus: &[Op]) {
        for _ in 0..1 + self.draft.below(4) {
            let value = Expr::Num(self.constant());
            let variable = self.draft.declare(Sort::Int, &value);
            let domain = self.dense_domain(variable, value);
            self.draft.goals.push(domain);
        }
        let first = self.draft.below(focus.len());
        for rank in 0..[1, 1, 2, 2, 3][self.draft.below(5)] {
            let op = match focus.get(first + rank) {
                _ if rank > 0 && self.draft.chance(35) => Some(Op::Linear),
                Some(&op) if self.supports(op) => Some(op),
                _ => self.enabled(|op| op.yields() != Yields::Control),
            };
            let goal = op.and_then(|op| self.flat_goal(op));
            self.draft.goals.extend(goal);
        }
    }

    fn dense_domain(&mut self, variable: Expr, value: Expr) -> Expr {
        let value = value.number().cloned().unwrap_or_default();
        let low = value.clone().min(1.into()) - self.draft.rng.i64(0..5);
        let high = value.clone().max(1.into()) + self.draft.rng.i64(0..5);
        match self.draft.below(8) {
            0 => {
                let others = (0..1 + self.draft.below(4)).map(|_| self.constant());
                let values = others.collect::<Vec<_>>().into_iter().chain([value]).map(Expr::Num);
                Expr::op(Op::Member, [variable, Expr::Array(values.collect())])
            }
            choice if choice < 3 || (choice < 7 && *value.as_abs() > 100) => {
                self.range(variable, self.draft.numbers).unwrap_or(Expr::truth(true))
            }
            _ => Expr::op(Op::Range, [variable, Expr::Num(low), Expr::Num(high)]),
        }
    }

    fn flat_goal(&mut self, op: Op) -> Option<Expr> {
        let term = self.flat_application(op)?;
        let formula = match op.yields() {
            Yields::Number if op.is_linear() => {
                let comparison = [Op::Eq, Op::Eq, Op::Ne, Op::Le][self.draft.below(4)];
                Expr::op(comparison, [term, Expr::Num(self.constant())])
            }
            Yields::Number => {
                return Some(Expr::op(Op::Eq, [term, self.flat_argument(Parameter::Simple, 0)?]));
            }
            Yields::Formula => term,
            Yields::Global | Yields::Control => return Some(term),
        };
        Some(match self.draft.below(5) {
            0 => Expr::op(Op::Iff, [self.flat_argument(Parameter::Flag, 0)?, formula]),
            1 => Expr::op(Op::Implies, [self.flat_argument(Parameter::Flag, 0)?, formula]),
            _ => formula,
        })
    }

    fn flat_application(&mut self, op: Op) -> Option<Expr> {
        let record = op.record();
        let planter = &mut Planter { rng: self.draft.rng, is_natural: false, favourites: &[] };
        let arguments: Option<_> = match record.plant {
            Planting::AnyArguments => {
                let length = planter.length(1) - planter.below(2);
                record.parameters.iter().map(|&it| self.flat_argument(it, length.max(1))).collect()
            }
            Planting::With(plant) => {
                let planted = plant(planter);
                let has_fixed_rest = self.draft.chance(30);
                let pairs = record.parameters.iter().zip(planted).enumerate();
                let loosened =
                    pairs.map(|(at, (&parameter, value))| match at > 0 && has_fixed_rest {
                        true => Some(value),
                        false => self.loosened(parameter, value),
                    });
                loosened.collect()
            }
        };
        Some(Expr::Op(op, arguments?))
    }

    /// A planted argument, with any variables in some of its places.
    fn loosened(&mut self, parameter: Parameter, value: Expr) -> Option<Expr> {
        match (parameter, value) {
            (Parameter::Array(&inner), Expr::Array(elements)) => elements
                .into_iter()
                .map(|it| self.loosened(inner, it))
                .collect::<Option<_>>()
                .map(Expr::Array),
            (Parameter::Simple, _) if self.draft.chance(60) => self.integer_variable(),
            (_, value) => Some(value),
        }
    }

    fn flat_argument(&mut self, parameter: Parameter, length: usize) -> Option<Expr> {
        match parameter {
            Parameter::Constant => Some(Expr::Num(self.constant())),
            Parameter::Number | Parameter::Simple | Parameter::Term => {
                match self.draft.chance(20) {
                    true => Some(Expr::Num(self.constant())),
                    false => self.integer_variable(),
                }
            }
            Parameter::Truth | Parameter::Attempt | Parameter::Flag => {
                Some(self.boolean_variable())
            }
            Parameter::Array(&inner) => (0..length)
                .map(|_| self.flat_argument(inner, length))
                .collect::<Option<_>>()
                .map(Expr::Array),
        }
    }

    fn integer_variable(&mut self) -> Option<Expr> {
        self.draft.variable_where(|draft, it| draft.variables[it] == Sort::Int)
    }

    fn boolean_variable(&mut self) -> Expr {
        let known = self.draft.variable_where(|draft, it| draft.variables[it] == Sort::Bool);
        known.filter(|_| self.draft.chance(60)).unwrap_or_else(|| {
            let variable = self.draft.declare(Sort::Bool, &Expr::truth(false));
            self.draft
                .goals
                .push(Expr::op(Op::Range, [variable.clone(), Expr::int(0), Expr::int(1)]));
            variable
        })
    }
}
