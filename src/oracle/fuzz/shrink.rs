//! Shrinking: fewer constraints, then smaller terms, then smaller numbers.
//!
//! No change has to preserve the fault, or even make sense: each is examined from scratch.

use super::case::{Case, Expr};
use super::op::{Class, Op};
use super::point::Point;
use super::target::{Fault, Outcome, Target};
use crate::exact::Rational;

const MOST_ATTEMPTS: usize = 1500;
const MOST_TIMEOUTS: usize = 3;

pub fn shrink(target: &mut dyn Target, mut fault: Fault, is_stopped: &dyn Fn() -> bool) -> Fault {
    const STAGES: [fn(&Case) -> Vec<Case>; 3] = [fewer_goals, smaller_terms, smaller_numbers];
    let (mut attempts, mut timeouts) = (0, 0);
    loop {
        let before = size(&fault.case);
        for stage in STAGES {
            // After a success the earlier candidates would most likely fail again, so go on from here.
            let (mut candidates, mut next) = (stage(&fault.case), 0);
            while let Some(candidate) = candidates.get(next) {
                if attempts == MOST_ATTEMPTS || timeouts == MOST_TIMEOUTS || is_stopped() {
                    return fault;
                }
                let candidate = candidate.clone().tidied();
                next += 1;
                if size(&candidate) >= size(&fault.case) {
                    continue;
                }
                attempts += 1;
                match target.examine(&candidate) {
                    Outcome::Fault(found)
                        if found.kind == fault.kind && size(&found.case) < size(&fault.case) =>
                    {
                        fault = *found;
                        (candidates, next) = (stage(&fault.case), next - 1);
                    }
                    Outcome::Timeout => timeouts += 1,
                    _ => {}
                }
            }
        }
        if size(&fault.case) == before {
            return fault;
        }
    }
}

/// The weight of the goals, then the heights of all the numbers.
pub fn size(case: &Case) -> (usize, Rational) {
    let mut weight = usize::from(case.query.stronger);
    let mut height = Rational::from(0);
    let mut measure = |part: &Expr| {
        if let Expr::Num(number) = part {
            let denominator = Rational::from(number.to_big().denom().clone());
            let sign = i64::from(number.is_negative());
            height = &(&height + &(&(&number.abs() + &1.into()) * &denominator)) + &sign.into();
        }
    };
    for goal in &case.query.goals {
        goal.visit(&mut measure);
        goal.visit(&mut |part| {
            weight += match part {
                Expr::Num(_) => 2,
                Expr::Var(_) | Expr::Tree(..) | Expr::Op(Op::Eq | Op::Unify | Op::Add, _) => 3,
                Expr::Op(Op::Label, _) => 30,
                Expr::Op(op, _) if op.is_linear() || op.class() == Class::Comparison => 4,
                Expr::Op(Op::Range, _) => 4,
                Expr::Op(Op::Mul, _) => 8,
                Expr::Op(..) => 12,
            }
        });
    }
    case.point.iter().for_each(|value| value.visit(&mut measure));
    (weight, height)
}

fn with_goals(case: &Case, at: usize, goals: impl IntoIterator<Item = Expr>) -> Case {
    let mut changed = case.clone();
    changed.query.goals.splice(at..=at, goals);
    changed
}

fn fewer_goals(case: &Case) -> Vec<Case> {
    let goals = &case.query.goals;
    let mut cases: Vec<Case> = (0..goals.len()).rev().map(|at| with_goals(case, at, [])).collect();
    for (at, goal) in goals.iter().enumerate() {
        let equations = goal.equations();
        if equations.len() > 1 {
            cases.push(with_goals(case, at, equations.iter().map(|(a, b)| Expr::unify(a, b))));
        }
        if let Expr::Op(Op::Label, _) = goal {
            let values = case.point.iter().enumerate();
            cases.push(with_goals(
                case,
                at,
                values.map(|(x, value)| Expr::unify(&Expr::Var(x), value)),
            ));
        }
    }
    let mut weaker = case.clone();
    weaker.query.stronger = false;
    cases.push(weaker);
    cases
}

/// Each way to change one subterm of `expr` by `change`.
fn variations(expr: &Expr, change: &dyn Fn(&Expr) -> Vec<Expr>) -> Vec<Expr> {
    let mut all = change(expr);
    for (at, argument) in expr.arguments().iter().enumerate() {
        for changed in variations(argument, change) {
            let mut parent = expr.clone();
            if let Expr::Tree(_, arguments) | Expr::Op(_, arguments) = &mut parent {
                arguments[at] = changed;
            }
            all.push(parent);
        }
    }
    all
}

fn goal_variations(case: &Case, change: &dyn Fn(&Expr) -> Vec<Expr>) -> Vec<Case> {
    let mut cases = Vec::new();
    for (at, goal) in case.query.goals.iter().enumerate() {
        for changed in variations(goal, change) {
            push_with_repair(&mut cases, case, with_goals(case, at, [changed]));
        }
    }
    cases
}

fn smaller_terms(case: &Case) -> Vec<Case> {
    let point = Point(&case.point);
    let mut cases = Vec::new();
    for (variable, value) in case.point.iter().enumerate() {
        let constant = (!value.has_variable()).then(|| value.clone());
        for replacement in constant.into_iter().chain((0..variable).map(Expr::Var)) {
            let mut changed = case.clone();
            changed.rewrite(|part| {
                if *part == Expr::Var(variable) {
                    part.clone_from(&replacement);
                }
            });
            let goals = &mut changed.query.goals;
            goals.retain(|goal| !matches!(goal.equations()[..], [(a, b)] if a == b));
            cases.push(changed);
        }
    }
    cases.extend(goal_variations(case, &|part| {
        let mut simpler = part.arguments().to_vec();
        let Expr::Op(op, arguments) = part else { return simpler };
        simpler.extend(point.value(part));
        let plainer: &[Op] = match op.class() {
            Class::Arithmetic(2) => &[Op::Add, Op::Scale],
            Class::Comparison => &[Op::Eq],
            _ => &[],
        };
        simpler.extend(plainer.iter().map(|&plain| Expr::op(plain, arguments.clone())));
        // A fault that any non-linear term would show then always ends in the same one.
        if matches!(op.class(), Class::Arithmetic(_)) && !op.is_linear() {
            let variables = arguments.iter().filter(|x| matches!(x, Expr::Var(_)));
            simpler.extend(variables.map(|x| Expr::op(Op::Mul, [x.clone(), x.clone()])));
        }
        if *op == Op::Undone && arguments.len() > 1 {
            simpler.extend(arguments.iter().map(|goal| Expr::op(*op, [goal.clone()])));
        }
        if let (Op::Not, [Expr::Op(inner, sides)]) = (op, &arguments[..]) {
            simpler.extend(inner.opposite().map(|opposite| Expr::op(opposite, sides.clone())));
        }
        simpler.extend((0..4).filter_map(|column| without_column(part, column)));
        simpler
    }));
    cases
}

/// Drops the same position from lists that go together.
fn without_column(goal: &Expr, column: usize) -> Option<Expr> {
    let without = |list: &Expr| {
        let mut elements: Vec<Expr> = list.elements()?.into_iter().cloned().collect();
        (column < elements.len()).then(|| elements.remove(column))?;
        Some(Expr::list(elements))
    };
    match (goal, goal.arguments()) {
        (Expr::Op(Op::Unify, _), [left, right]) => {
            Some(Expr::unify(&without(left)?, &without(right)?))
        }
        (Expr::Op(Op::Table, _), [row, rows]) => {
            let rows = rows.elements()?.into_iter().map(without).collect::<Option<_>>()?;
            Some(Expr::op(Op::Table, [without(row)?, Expr::list(rows)]))
        }
        _ => None,
    }
}

fn simpler_numbers(term: &Expr) -> Vec<Expr> {
    let Expr::Num(number) = term else { return Vec::new() };
    let toward_zero = |n: Rational| if n.is_negative() { n.ceil() } else { n.floor() };
    let half = number.checked_div(&2.into()).map(toward_zero);
    let mut simpler: Vec<Rational> = vec![0.into(), 1.into(), 2.into(), number.abs()];
    simpler.extend(half.into_iter().chain([toward_zero(number.clone())]));
    if number.bits() < 6 {
        simpler.push(number + &(if number.is_negative() { 1 } else { -1 }).into());
    }
    simpler.sort();
    simpler.dedup();
    simpler.into_iter().filter(|other| other != number).map(Expr::Num).collect()
}

fn smaller_numbers(case: &Case) -> Vec<Case> {
    let mut cases = Vec::new();
    for value in &case.point {
        for simpler in simpler_numbers(value) {
            let mut everywhere = case.clone();
            everywhere.rewrite(|part| {
                if part == value {
                    part.clone_from(&simpler);
                }
            });
            cases.push(Case { point: everywhere.point.clone(), ..case.clone() });
            push_with_repair(&mut cases, case, everywhere);
        }
    }
    cases.extend(goal_variations(case, &simpler_numbers));
    cases
}

/// Adds the changed case, and also a copy whose constant bounds are as far from the point as they were.
fn push_with_repair(cases: &mut Vec<Case>, old: &Case, changed: Case) {
    let mut repaired = changed.clone();
    for (before, goal) in old.query.goals.iter().zip(&mut repaired.query.goals) {
        let Expr::Op(op, arguments) = goal else { continue };
        let Some((subject, bounds)) = arguments.split_first_mut() else { continue };
        let Some((old_subject, old_bounds)) = before.arguments().split_first() else { continue };
        let values = (Point(&changed.point).number(subject), Point(&old.point).number(old_subject));
        let (Some(now), Some(was)) = values else { continue };
        for (bound, old_bound) in bounds.iter_mut().zip(old_bounds) {
            if let (Expr::Num(bound), Expr::Num(old_bound)) = (bound, old_bound)
                && (*op == Op::Range || op.class() == Class::Comparison)
                && now != was
            {
                *bound = &(old_bound - &was) + &now;
            }
        }
    }
    if repaired != changed {
        cases.push(repaired);
    }
    cases.push(changed);
}
