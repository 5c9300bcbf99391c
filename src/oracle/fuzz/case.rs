//! A case: a conjunction of goals, and a point at which we know its truth.

use serde::{Deserialize, Serialize};

use super::op::Op;
use crate::exact::Rational;
use crate::syntax::{Atom, Number, Relation, Term, TermId, View};

/// The most levels in a term that was read. Each goal of a conjunction or element of a list is one.
pub const MAX_DEPTH: usize = 300;

/// A goal or a term. Generated ones are a few levels deep, and read ones have a stated limit.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Var(usize),
    Num(Rational),
    Tree(Atom, Vec<Expr>),
    Op(Op, Vec<Expr>),
}

impl Expr {
    pub fn int(value: i64) -> Expr {
        Expr::Num(value.into())
    }

    pub fn truth(value: bool) -> Expr {
        Expr::int(value.into())
    }

    pub fn op(op: Op, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::Op(op, arguments.into())
    }

    pub fn relation(relation: Relation, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::op(Op::Pi4(relation), arguments)
    }

    pub fn unify(left: &Expr, right: &Expr) -> Expr {
        Expr::op(Op::Unify, [left.clone(), right.clone()])
    }

    pub fn leaf(name: &str) -> Expr {
        Expr::Tree(Atom::new(name), Vec::new())
    }

    pub fn list(elements: Vec<Expr>) -> Expr {
        let nil = Expr::Tree(Atom::NIL, Vec::new());
        elements.into_iter().rev().fold(nil, |tail, head| Expr::Tree(Atom::DOT, vec![head, tail]))
    }

    /// A term that was read, with every compound as a plain tree. `None` if it is too deep.
    pub fn from_term(term: &Term, id: TermId) -> Option<Expr> {
        fn convert(term: &Term, id: TermId, room: usize) -> Option<Expr> {
            Some(match term.view(id) {
                View::Variable(variable) => Expr::Var(variable),
                View::Atom(name) => Expr::Tree(name, Vec::new()),
                View::Number(Number::Exact(number)) => Expr::Num(number.clone().into()),
                View::Number(Number::Float(number)) => Expr::Num(Rational::from_f64(*number)?),
                View::Compound(name, arguments) => {
                    let room = room.checked_sub(1)?;
                    let arguments = arguments.iter().map(|&id| convert(term, id, room));
                    Expr::Tree(name, arguments.collect::<Option<_>>()?)
                }
            })
        }
        convert(term, id, MAX_DEPTH)
    }

    /// The elements that are written out, and what follows them.
    pub fn cells(&self) -> (Vec<&Expr>, &Expr) {
        let (mut elements, mut rest) = (Vec::new(), self);
        while let Expr::Tree(Atom::DOT, cell) = rest
            && let [head, tail] = &cell[..]
        {
            elements.push(head);
            rest = tail;
        }
        (elements, rest)
    }

    /// The elements of a list that is written out to its end.
    pub fn elements(&self) -> Option<Vec<&Expr>> {
        let (elements, rest) = self.cells();
        rest.is_nil().then_some(elements)
    }

    pub fn is_nil(&self) -> bool {
        matches!(self, Expr::Tree(Atom::NIL, arguments) if arguments.is_empty())
    }

    pub fn number(&self) -> Option<&Rational> {
        if let Expr::Num(number) = self { Some(number) } else { None }
    }

    pub fn arguments(&self) -> &[Expr] {
        match self {
            Expr::Tree(_, arguments) | Expr::Op(_, arguments) => arguments,
            Expr::Var(_) | Expr::Num(_) => &[],
        }
    }

    /// Visits every subterm, parents first.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Expr)) {
        visitor(self);
        self.arguments().iter().for_each(|argument| argument.visit(visitor));
    }

    /// Visits every subterm, parents last.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        if let Expr::Tree(_, arguments) | Expr::Op(_, arguments) = self {
            arguments.iter_mut().for_each(|argument| argument.rewrite(change));
        }
        change(self);
    }

    pub fn any(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.arguments().iter().any(|argument| argument.any(test))
    }

    pub fn has_variable(&self) -> bool {
        self.any(&|part| matches!(part, Expr::Var(_)))
    }

    /// The pairs of terms that a unification equates: those of two lists, else its two sides.
    pub fn equations(&self) -> Vec<(&Expr, &Expr)> {
        let Expr::Op(Op::Unify, sides) = self else { return Vec::new() };
        let [left, right] = &sides[..] else { return Vec::new() };
        match (left.elements(), right.elements()) {
            (Some(left), Some(right)) if left.len() == right.len() => {
                left.into_iter().zip(right).collect()
            }
            _ => vec![(left, right)],
        }
    }
}

/// What a variable ranges over. A case has the sort of its variables, apart from its booleans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sort {
    Bool,
    Int,
    Real,
    Tree,
}

/// What a solver is asked. It does not hold the planted solution.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub sort: Sort,
    pub variables: Vec<Sort>,
    pub goals: Vec<Expr>,
    /// Asks for the solver's stronger propagation: unions of intervals, or arc consistency.
    pub stronger: bool,
}

impl Query {
    pub fn name(variable: usize) -> String {
        const NAMES: [&str; 12] = ["X", "Y", "Z", "U", "V", "W", "P", "Q", "R", "S", "T", "K"];
        NAMES.get(variable).map_or_else(|| format!("X{variable}"), |&name| name.to_owned())
    }

    pub fn names(&self) -> Vec<String> {
        (0..self.variables.len()).map(Query::name).collect()
    }

    pub fn any(&self, test: impl Fn(&Expr) -> bool) -> bool {
        self.goals.iter().any(|goal| goal.any(&test))
    }

    pub fn uses(&self, test: impl Fn(Op) -> bool) -> bool {
        self.any(|part| matches!(part, Expr::Op(op, _) if test(*op)))
    }
}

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
        self.query.goals.iter().for_each(|goal| note(&mut order, goal));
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
        let everything = self.query.goals.iter_mut().chain(&mut self.point);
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
