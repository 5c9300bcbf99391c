//! The decision procedures' opinion of a case for our engine. It only raises a suspicion.

use std::time::Duration;

use super::engine_query::engine_text;
use super::symbol::Symbol;
use crate::decide::trees::decide_trees;
use crate::decide::{Budget, Decision, Formula, Procedure, linear};
use crate::oracle::model::{Expr, Op};
use crate::oracle::solvers::Query;
use crate::syntax::{Mode, Relation, read_term};

const DECISION_TIME: Duration = Duration::from_secs(5);

/// Whether the query lies in a decidable theory, whose procedure finds that it has no solution.
pub fn is_refuted(query: &Query) -> bool {
    let constraints = |goal: &Expr| match goal {
        Expr::Op(Op::Undone, _) => Vec::new(),
        Expr::Op(Op::Unify, _) => goal.equations().iter().map(|(a, b)| Expr::unify(a, b)).collect(),
        _ => vec![goal.clone()],
    };
    let query =
        Query { goals: query.goals.iter().flat_map(constraints).collect(), ..query.clone() };
    let Some((procedure, text)) = formula(&query) else { return false };
    let quantifiers: String = query.names().iter().map(|name| format!("{name} ex ")).collect();
    let closed = read_term(&(quantifiers + &text), Mode::Prolog4);
    let formula = closed.ok().and_then(|term| Formula::from_term(&term).ok());
    let budget = Budget::new(Some(DECISION_TIME), None);
    formula.is_some_and(|formula| procedure(&formula, &budget) == Ok(Decision::Constant(false)))
}

/// The linear procedure itself refuses a product of two variables, and any tree.
fn formula(query: &Query) -> Option<(Procedure, String)> {
    let has_only = |test: fn(Relation) -> bool| {
        !query.any(|part| Symbol::of(part).and_then(Symbol::relation).is_some_and(|it| !test(it)))
    };
    if has_only(|relation| relation == Relation::Dif) {
        Some((decide_trees, without_dif(query)))
    } else if has_only(|relation| relation == Relation::Dif || relation.is_linear()) {
        Some((linear::decide, engine_text(query)))
    } else {
        None
    }
}

/// The theory of trees has negation in place of `dif`.
fn without_dif(query: &Query) -> String {
    let text = |goal: Expr| engine_text(&Query { goals: vec![goal], ..query.clone() });
    let literal = |goal: &Expr| match goal {
        Expr::Tree(_, sides) if let [a, b] = &sides[..] => {
            format!("\\+ {}", text(Expr::unify(a, b)))
        }
        _ => text(goal.clone()),
    };
    query.goals.iter().map(literal).collect::<Vec<_>>().join(", ")
}
