//! Evaluation at the planted point, which steers generation and shrinking. It accuses nobody.

use rug::Rational;

use super::symbol::relation_of;
use crate::oracle::model::{Expr, Op, Point};
use crate::syntax::Atom;

/// A value for each variable. `None` from any method is "no opinion", as on an irrational number.
/// It knows the relations of π₄ too, and leaves all operations to their records.
#[derive(Clone, Copy)]
pub struct Planted<'a>(pub &'a [Expr]);

impl<'a> Planted<'a> {
    pub fn satisfies(self, goals: &[Expr]) -> Option<bool> {
        let mut all = Some(true);
        for goal in goals {
            match self.holds(goal) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => all = None,
            }
        }
        all
    }

    pub fn holds(self, goal: &Expr) -> Option<bool> {
        match (goal, goal.arguments()) {
            (Expr::Op(Op::Undone, _), _) => Some(true),
            (Expr::Op(Op::Either, _), [a, b]) => match (self.holds(a), self.holds(b)) {
                (Some(true), _) | (_, Some(true)) => Some(true),
                (a, b) => Some(a? | b?),
            },
            (Expr::Op(Op::Unify, _), [a, b]) => Some(self.equal(&self.value(a)?, &self.value(b)?)),
            (Expr::Tree(..), arguments) => {
                self.relation_holds(relation_of(goal)?, &self.values(arguments)?)
            }
            _ => Point(self.0).holds(goal).ok(),
        }
    }

    pub fn number(self, term: &Expr) -> Option<Rational> {
        self.resolve(&self.value(term)?).number().cloned()
    }

    /// The term with its operations carried out.
    pub fn value(self, term: &Expr) -> Option<Expr> {
        match (term, relation_of(term)) {
            (_, Some(relation)) => self.relation_result(relation, &self.values(term.arguments())?),
            (Expr::Tree(label, parts), None) => Some(Expr::Tree(*label, self.values(parts)?)),
            _ => Point(self.0).value(term).ok(),
        }
    }

    pub fn values(self, terms: &[Expr]) -> Option<Vec<Expr>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    pub fn resolve<'b>(self, value: &'b Expr) -> &'b Expr
    where
        'a: 'b,
    {
        Point(self.0).resolve(value)
    }

    pub fn equal(self, left: &Expr, right: &Expr) -> bool {
        Point(self.0).equal(left, right)
    }

    pub fn is_finite(self, value: &Expr) -> bool {
        fn ends(point: Planted, value: &Expr, path: &mut Vec<usize>) -> bool {
            let Expr::Var(variable) = value else {
                return value.arguments().iter().all(|argument| ends(point, argument, path));
            };
            if path.contains(variable) {
                return false;
            }
            path.push(*variable);
            let finite = ends(point, &point.0[*variable], path);
            path.pop();
            finite
        }
        ends(self, value, &mut Vec::new())
    }

    /// The elements of a value that is a list.
    pub fn list(self, value: &Expr) -> Option<Vec<Expr>> {
        let (mut elements, mut rest) = (Vec::new(), value);
        // A spine that passes more variables than there are is a cycle.
        for _ in 0..=self.0.len() {
            let (cells, tail) = self.resolve(rest).cells();
            elements.extend(cells.into_iter().cloned());
            match tail {
                Expr::Var(_) => rest = tail,
                Expr::Tree(Atom::NIL, _) => return Some(elements),
                _ => break,
            }
        }
        None
    }
}

pub fn as_truth(number: &Rational) -> Option<bool> {
    (*number == 0 || *number == 1).then_some(*number == 1)
}
