//! The second opinions: the reference at a point, and the decision procedures on a whole query.

use std::time::Duration;

use super::case::{Case, Expr, Query, Sort};
use super::meaning::Meaning;
use super::op::Op;
use super::target::{Fault, Kind};
use crate::decide::trees::decide_trees;
use crate::decide::{Budget, Decision, Formula, Procedure, linear};
use crate::reference::kernel::Program;
use crate::reference::prover::{Effort, Witness, evaluate};
use crate::session::{End, Session, Settings};
use crate::syntax::{Clause, Mode, Relation, read_term};

/// A case is a few goals. One that needs more than this is left without an opinion.
const EFFORT: Effort = Effort { steps: 200_000, boxes: 50 };
const DECISION_TIME: Duration = Duration::from_secs(5);

/// Whether a constraint in Prolog IV holds at the case's point, in the reference.
pub fn holds_at(case: &Case, constraint: &str) -> Option<bool> {
    let names = case.query.names();
    let meaning = Meaning { sort: case.query.sort, names: &names };
    let mut text = String::new();
    for (name, value) in names.iter().zip(&case.point) {
        text.extend([name, " = ", &meaning.term(value), ", "]);
    }
    is_satisfiable(&(text + constraint))
}

fn is_satisfiable(text: &str) -> Option<bool> {
    let query = Clause::query(&read_term(text, Mode::Prolog4).ok()?, Mode::Prolog4).ok()?;
    evaluate(&Program::default(), &query, &Witness::default(), EFFORT).truth()
}

/// Whether the query lies in a decidable theory, whose procedure finds that it has no solution.
pub fn is_refuted(query: &Query) -> bool {
    let constraints = |goal: &Expr| match goal {
        Expr::Op(Op::Undone | Op::Label, _) => Vec::new(),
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
    let is_on_trees = |op| matches!(op, Op::Unify | Op::Either | Op::Dif | Op::Pi4(Relation::Dif));
    let is_linear = |op| is_on_trees(op) || matches!(op, Op::Pi4(relation) if relation.is_linear());
    match query.sort {
        Sort::Tree if !query.uses(|op| !is_on_trees(op)) => {
            Some((decide_trees, without_dif(query)))
        }
        Sort::Tree if !query.uses(|op| !is_linear(op)) => {
            Some((linear::decide, query.in_prolog4()))
        }
        Sort::Real => Some((linear::decide, query.in_prolog4())),
        _ => None,
    }
}

/// The theory of trees has negation in place of `dif`.
fn without_dif(query: &Query) -> String {
    let meaning = Meaning { sort: query.sort, names: &query.names() };
    let literal = |goal: &Expr| match (goal, goal.arguments()) {
        (Expr::Op(Op::Dif | Op::Pi4(_), _), [a, b]) => {
            format!("\\+ {}", meaning.goal(&Expr::unify(a, b)))
        }
        _ => meaning.goal(goal),
    };
    query.goals.iter().map(literal).collect::<Vec<_>>().join(", ")
}

/// Whether the reference, which knows nothing of the fuzzer's evaluation, sees the same fault.
pub fn reference_agrees(fault: &Fault) -> bool {
    let query = fault.case.query.in_prolog4();
    match (fault.kind, fault.has_witness) {
        (Kind::LostSolution, _) => holds_at(&fault.case, &query) == Some(true),
        (Kind::FalseSolution, true) => holds_at(&fault.case, &query) == Some(false),
        (Kind::FalseSolution, false) => match is_satisfiable(&query) {
            Some(has_solution) => !has_solution,
            None => has_checked_refutation(&query),
        },
        // The other kinds are about what the solver does, whatever the query means.
        _ => true,
    }
}

/// Whether our engine answers `false`, by steps that the reference accepts.
fn has_checked_refutation(query: &str) -> bool {
    let Ok(term) = read_term(query, Mode::Prolog4) else { return false };
    let settings = Settings { check: true, timeout: Some(DECISION_TIME), ..Settings::default() };
    let mut has_answer = false;
    let outcome = Session::new(settings).solve(&term, Mode::Prolog4, &mut |_| {
        has_answer = true;
        false
    });
    let is_certified =
        outcome.report.is_some_and(|it| it.refusal.is_none() && it.uncertified.is_empty());
    !has_answer && is_certified && matches!(outcome.end, End::Complete)
}
