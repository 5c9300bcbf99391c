//! Shrinking: fewer constraints, then smaller terms, then smaller numbers.
//!
//! No change has to preserve the fault, or even make sense: each is examined from scratch.

use rug::Rational;

use super::case::Case;
use super::planted::Planted;
use super::symbol::{Symbol, relation_of};
use super::target::{Outcome, Suspect, Target};
use crate::oracle::model::{Expr, Op, Parameter, Yields};

const MOST_ATTEMPTS: usize = 1500;
const MOST_TIMEOUTS: usize = 3;

pub fn shrink(
    target: &mut dyn Target,
    mut suspect: Suspect,
    is_stopped: &dyn Fn() -> bool,
) -> Suspect {
    const STAGES: [fn(&Case) -> Vec<Case>; 3] = [fewer_goals, smaller_terms, smaller_numbers];
    if let Some(small) = target.shrunk(&suspect) {
        return small;
    }
    let (mut attempts, mut timeouts) = (0, 0);
    loop {
        let before = size(&suspect.case);
        for stage in STAGES {
            // After a success the earlier candidates would most likely fail again, so go on from here.
            let (mut candidates, mut next) = (stage(&suspect.case), 0);
            while let Some(candidate) = candidates.get(next) {
                if attempts == MOST_ATTEMPTS || timeouts == MOST_TIMEOUTS || is_stopped() {
                    return suspect;
                }
                let candidate = candidate.clone().tidied();
                next += 1;
                if size(&candidate) >= size(&suspect.case) {
                    continue;
                }
                attempts += 1;
                match target.examine(&candidate) {
                    Outcome::Suspect(found)
                        if found.kind == suspect.kind
                            && size(&found.case) < size(&suspect.case) =>
                    {
                        suspect = *found;
                        (candidates, next) = (stage(&suspect.case), next - 1);
                    }
                    Outcome::Timeout => timeouts += 1,
                    _ => {}
                }
            }
        }
        if size(&suspect.case) == before {
            return suspect;
        }
    }
}

/// The weight of the goals, then the heights of all the numbers.
pub fn size(case: &Case) -> (usize, Rational) {
    let mut weight = usize::from(case.query.stronger) + usize::from(case.query.style != 0);
    let mut height = Rational::new();
    let mut measure = |part: &Expr| {
        if let Expr::Num(number) = part {
            height += (number.clone().abs() + 1) * number.denom() + u8::from(*number < 0);
        }
    };
    for expr in case.query.expressions() {
        expr.visit(&mut measure);
        expr.visit(&mut |part| weight += weight_of(part));
    }
    case.point.iter().for_each(|value| value.visit(&mut measure));
    (weight, height)
}

fn weight_of(part: &Expr) -> usize {
    match Symbol::of(part) {
        None if part.number().is_some() => 2,
        None | Some(Symbol::Op(Op::Eq | Op::Unify | Op::Add)) => 3,
        Some(Symbol::Op(op)) if op.is_linear() || op.is_comparison() || op == Op::Range => 4,
        Some(Symbol::Op(Op::Mul)) => 8,
        Some(Symbol::Op(Op::Label)) => 30,
        Some(_) => 12,
    }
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
    let mut plainer = [(); 3].map(|()| case.clone());
    plainer[0].query.objective = None;
    plainer[1].query.stronger = false;
    plainer[2].query.style = 0;
    cases.extend(plainer);
    cases
}

/// Each way to change one subterm of `expr` by `change`.
fn variations(expr: &Expr, change: &dyn Fn(&Expr) -> Vec<Expr>) -> Vec<Expr> {
    let mut all = change(expr);
    for (at, argument) in expr.arguments().iter().enumerate() {
        for changed in variations(argument, change) {
            let mut parent = expr.clone();
            parent.arguments_mut()[at] = changed;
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
    for value in case.query.objective.iter().flat_map(|it| variations(&it.value, change)) {
        let mut changed = case.clone();
        changed.query.objective.iter_mut().for_each(|objective| objective.value = value.clone());
        cases.push(changed);
    }
    cases
}

fn smaller_terms(case: &Case) -> Vec<Case> {
    let point = Planted(&case.point);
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
    cases.extend(goal_variations(case, &|part| simpler_terms(point, part)));
    cases
}

fn simpler_terms(point: Planted, part: &Expr) -> Vec<Expr> {
    let mut simpler = part.arguments().to_vec();
    if relation_of(part).is_some() {
        simpler.extend(point.value(part));
    }
    let Expr::Op(op, arguments) = part else { return simpler };
    simpler.extend(point.value(part));
    simpler.extend(
        arguments
            .iter()
            .filter(|it| matches!(it, Expr::Array(_)))
            .flat_map(Expr::arguments)
            .cloned(),
    );
    let is_arithmetic = op.yields() == Yields::Number;
    let plainer: &[Op] = match op.record().parameters {
        [Parameter::Number, Parameter::Number] if is_arithmetic => &[Op::Add, Op::Scale],
        _ if op.is_comparison() => &[Op::Eq],
        _ => &[],
    };
    simpler.extend(plainer.iter().map(|&plain| Expr::op(plain, arguments.clone())));
    // A fault that any non-linear term would show then always ends in the same one.
    if is_arithmetic && !op.is_linear() {
        let variables = arguments.iter().filter(|x| matches!(x, Expr::Var(_)));
        simpler.extend(variables.map(|x| Expr::op(Op::Mul, [x.clone(), x.clone()])));
    }
    if let (Op::Not, [Expr::Op(inner, sides)]) = (op, &arguments[..]) {
        simpler.extend(inner.opposite().map(|opposite| Expr::op(opposite, sides.clone())));
    }
    simpler.extend(with_shorter_arrays(*op, arguments));
    simpler
}

/// Drops a position from one array, or from all the arrays that are as long and so may go together.
fn with_shorter_arrays(op: Op, arguments: &[Expr]) -> Vec<Expr> {
    let mut all = Vec::new();
    for (at, array) in arguments.iter().enumerate() {
        let length = array.elements().map_or(0, |elements| elements.len());
        for column in 0..length {
            let mut alone = arguments.to_vec();
            alone[at] = without(array, length, column);
            let together = arguments.iter().map(|other| without_in_rows(other, length, column));
            all.extend([Expr::Op(op, together.collect()), Expr::Op(op, alone)]);
        }
    }
    all.dedup();
    all
}

fn without_in_rows(array: &Expr, length: usize, column: usize) -> Expr {
    match array {
        Expr::Array(rows) if rows.iter().any(|row| matches!(row, Expr::Array(_))) => {
            Expr::Array(rows.iter().map(|row| without(row, length, column)).collect())
        }
        _ => without(array, length, column),
    }
}

/// An array or a list of this length, less one element. Anything else stays as it is.
fn without(array: &Expr, length: usize, column: usize) -> Expr {
    let Some(elements) = array.elements().filter(|it| it.len() == length) else {
        return array.clone();
    };
    let mut elements: Vec<Expr> = elements.into_iter().cloned().collect();
    elements.remove(column);
    if matches!(array, Expr::Array(_)) { Expr::Array(elements) } else { Expr::list(elements) }
}

fn simpler_numbers(term: &Expr) -> Vec<Expr> {
    let Expr::Num(number) = term else { return Vec::new() };
    let mut simpler: Vec<Rational> = vec![0.into(), 1.into(), 2.into(), number.clone().abs()];
    simpler.extend([(number.clone() / 2u8).trunc(), number.clone().trunc()]);
    if *number.as_abs() < 32 {
        simpler.push(number.clone() - number.clone().signum());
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
        let values =
            (Planted(&changed.point).number(subject), Planted(&old.point).number(old_subject));
        let (Some(now), Some(was)) = values else { continue };
        for (bound, old_bound) in bounds.iter_mut().zip(old_bounds) {
            if let (Expr::Num(bound), Expr::Num(old_bound)) = (bound, old_bound)
                && (*op == Op::Range || op.is_comparison())
                && now != was
            {
                *bound = old_bound.clone() - &was + &now;
            }
        }
    }
    if repaired != changed {
        cases.push(repaired);
    }
    cases.push(changed);
}
