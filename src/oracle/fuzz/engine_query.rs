//! A case for our own engine, as the query that it is in Prolog IV.

use super::symbol::relation_of;
use crate::oracle::formats::prolog4::{add_tree, goals, with_variables};
use crate::oracle::model::{Expr, Op};
use crate::oracle::solvers::Query;
use crate::syntax::{Atom, Term, TermId};

/// `None` unless goals stand where goals belong, and terms where terms do. Shrinking can mix them up.
pub fn engine_term(query: &Query) -> Option<Term> {
    let mut term = with_variables(&query.names());
    let root = conjunction(&mut term, &query.goals, None)?;
    term.set_root(root);
    Some(term)
}

pub fn engine_text(query: &Query) -> String {
    engine_term(query).as_ref().map(goals).unwrap_or_default()
}

fn conjunction(term: &mut Term, parts: &[Expr], last: Option<TermId>) -> Option<TermId> {
    let ids: Vec<TermId> = parts.iter().map(|it| goal(term, it)).collect::<Option<_>>()?;
    ids.into_iter().chain(last).rev().reduce(|rest, it| term.compound(Atom::COMMA, &[it, rest]))
}

fn goal(term: &mut Term, expr: &Expr) -> Option<TermId> {
    let (name, sides) = match (expr, expr.arguments()) {
        (Expr::Op(Op::Either, _), [a, b]) => (Atom::SEMICOLON, [goal(term, a)?, goal(term, b)?]),
        (Expr::Op(Op::Undone, _), [Expr::Array(parts)]) => {
            let failure = term.atom(Atom::FALSE);
            (Atom::SEMICOLON, [conjunction(term, parts, Some(failure))?, term.atom(Atom::TRUE)])
        }
        (Expr::Op(Op::Unify, _), [a, b]) if is_term(a) && is_term(b) => {
            (Atom::EQUALS, [add_tree(term, a)?, add_tree(term, b)?])
        }
        (_, arguments) => {
            let is_goal = relation_of(expr)?.arity() == arguments.len();
            return add_tree(term, expr).filter(|_| is_goal && arguments.iter().all(is_term));
        }
    };
    Some(term.compound(name, &sides))
}

fn is_term(term: &Expr) -> bool {
    !term.any(&|part| relation_of(part).is_some_and(|it| it.arity() == part.arguments().len()))
}
