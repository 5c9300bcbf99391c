//! Constraints and their parts, whatever the solver.

use rug::Rational;

use super::Op;
use crate::reference::meaning::number::from_exact;
use crate::syntax::{Atom, Number, Term, TermId, View};

/// The most levels in an expression. Work on one recurses, so a format must not build a deeper one.
pub const MAX_DEPTH: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// An index into the variables of the problem.
    Var(usize),
    /// A truth value is the number 0 or 1.
    Num(Rational),
    /// An argument of an operation, of any length. It is no value that a variable can have.
    Array(Vec<Expr>),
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

    pub fn integers(values: impl IntoIterator<Item = i64>) -> Expr {
        Expr::Array(values.into_iter().map(Expr::int).collect())
    }

    pub fn unify(left: &Expr, right: &Expr) -> Expr {
        Expr::op(Op::Unify, [left.clone(), right.clone()])
    }

    pub fn leaf(name: &str) -> Expr {
        Expr::Tree(Atom::new(name), Vec::new())
    }

    /// A Prolog list, as a tree of cells.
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
                View::Number(Number::Exact(number)) => Expr::Num(from_exact(number)),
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

    /// The heads of the list cells that are written out, and what follows them.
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

    /// The elements of an array, or of a list that is written out to its end.
    pub fn elements(&self) -> Option<Vec<&Expr>> {
        if let Expr::Array(elements) = self {
            return Some(elements.iter().collect());
        }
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
            Expr::Array(parts) | Expr::Tree(_, parts) | Expr::Op(_, parts) => parts,
            Expr::Var(_) | Expr::Num(_) => &[],
        }
    }

    pub fn arguments_mut(&mut self) -> &mut [Expr] {
        match self {
            Expr::Array(parts) | Expr::Tree(_, parts) | Expr::Op(_, parts) => parts,
            Expr::Var(_) | Expr::Num(_) => &mut [],
        }
    }

    /// Visits every subterm, parents first.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Expr)) {
        visitor(self);
        self.arguments().iter().for_each(|argument| argument.visit(visitor));
    }

    /// Visits every subterm, parents last.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        self.arguments_mut().iter_mut().for_each(|argument| argument.rewrite(change));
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
