//! Axioms 13 to 19: linear constraints, and the relations that become linear constraints.

use super::Inference;
use crate::reference::kernel::form::{Comparison, Form};
use crate::reference::kernel::fraction::Fraction;
use crate::reference::kernel::graph::{Cell, Graph};
use crate::reference::kernel::report::{Checked, Reason, require};
use crate::reference::kernel::set::Set;
use crate::reference::kernel::statement::{Statement, is_real};
use crate::reference::meaning::trees::REAL;
use crate::syntax::Relation;

const NO_COMPARISON: Reason = Reason::MissingPremise("an inequality or an equation");

/// The linear premises, up to classes and fixed values.
pub fn comparisons(step: &Inference) -> Vec<Comparison> {
    let reduce = |premise: &&Statement| match premise {
        Statement::Linear(comparison) => Some(comparison.reduced(step.graph)),
        _ => None,
    };
    step.premises.iter().filter_map(reduce).collect()
}

/// Axiom 13: `a0 + Σ ai·xi ≥ 0 ⇔ k·a0 + Σ k·ai·xi ≥ 0`
pub fn scaling(step: &Inference) -> Checked {
    require(step.premises.len() <= 1, Reason::SideCondition("there must be one premise"))?;
    sum(step)
}

/// Axiom 14: `a0 + Σ ai·xi ≥ 0 ∧ b0 + Σ bi·xi ≥ 0 ⇒ a0 + b0 + Σ (ai + bi)·xi ≥ 0`
pub fn sum(step: &Inference) -> Checked {
    require(!step.premises.is_empty(), NO_COMPARISON)?;
    let is_paired = step.multipliers.len() == step.premises.len();
    require(is_paired, Reason::Multipliers("each premise needs one"))?;
    let (mut constant, mut terms, mut is_equation) = (Fraction::ZERO, Vec::new(), true);
    terms.reserve(step.premises.len() * 3);
    for (premise, multiplier) in step.premises.iter().zip(step.multipliers) {
        let Statement::Linear(premise) = premise else { return Err(NO_COMPARISON) };
        let multiplier = Fraction::read(multiplier)?;
        let keeps_order = premise.is_equation || multiplier >= Fraction::ZERO;
        require(keeps_order, Reason::Multipliers("that of an inequality is negative"))?;
        is_equation &= premise.is_equation || multiplier.is_zero();
        constant = &constant + &(&premise.form.constant * &multiplier);
        let weigh = |(cell, factor): &(Cell, Fraction)| (*cell, factor * &multiplier);
        terms.extend(premise.form.terms.iter().map(weigh));
    }
    let sum = Form::new(constant, terms);
    step.each(|conclusion| {
        let Statement::Linear(claimed) = conclusion else { return Err(Reason::WrongForm) };
        let matches = claimed.form.terms == sum.terms;
        require(matches, Reason::Multipliers("they give other coefficients"))?;
        seed!("constant of a sum ignored", return Ok(()));
        let follows = if claimed.is_equation {
            is_equation && claimed.form.constant == sum.constant
        } else {
            claimed.form.constant >= sum.constant
        };
        require(follows, Reason::NotImplied)
    })
}

/// Axiom 15: `-a0 ≥ 0 ⇔ false`
pub fn order(step: &Inference) -> Checked {
    step.concludes_false()?;
    let premises = comparisons(step);
    require(!premises.is_empty(), NO_COMPARISON)?;
    let reason = Reason::SideCondition("the premise must be a false comparison of constants");
    require(Comparison::contradict(&premises), reason)
}

/// Axiom 16: `a0 + a1·x ≥ 0 ∧ -a0 - a1·x ≥ 0 ⇔ x = -a0/a1`
pub fn hidden_constant(step: &Inference) -> Checked {
    let premises = comparisons(step);
    step.each(|conclusion| match *conclusion {
        Statement::Equal(x, y) if step.graph.value(x).or(step.graph.value(y)).is_some() => {
            let claimed = Comparison::equation(Form::difference(step.graph, x, y));
            require(claimed.follows_from(&premises), Reason::NotImplied)
        }
        _ => Err(Reason::WrongForm),
    })
}

/// Checks a linear conclusion, whose nodes must be numbers or equal to one of `reals`.
fn follows(graph: &Graph, claimed: &Comparison, known: &[Comparison], reals: &[Cell]) -> Checked {
    let is_real = |&(x, _): &(Cell, Fraction)| {
        graph.value(x).is_some() || reals.iter().any(|&real| graph.same(x, real))
    };
    let holds =
        claimed.form.terms.iter().all(is_real) && claimed.reduced(graph).follows_from(known);
    require(holds, Reason::NotImplied)
}

/// Axiom 17: `x = y ∧ in(x, real) ∧ in(y, real) ⇒ x - y ≥ 0 ∧ y - x ≥ 0`
pub fn linear_equality(step: &Inference) -> Checked {
    let graph = &*step.graph;
    let x = match *step.terms {
        [x, y] if graph.same(x, y) => x,
        _ => return Err(Reason::MissingPremise("two equal terms")),
    };
    require(is_real(graph, step.premises, x), Reason::MissingPremise("a sub-domain of reals"))?;
    step.each(|conclusion| match conclusion {
        Statement::Linear(claimed) => follows(graph, claimed, &[], &[x]),
        _ => Err(Reason::WrongForm),
    })
}

fn linear_relation<'a>(step: &Inference<'a>) -> Checked<(Relation, &'a [Cell])> {
    step.relation(Relation::is_linear).ok_or(Reason::MissingPremise("a linear relation"))
}

/// Axiom 18: `r(x1,…,xn) ⇒ in(x1, real) ∧ … ∧ in(xn, real)`
pub fn numeric_typing(step: &Inference) -> Checked {
    let (_, arguments) = linear_relation(step)?;
    step.each(|conclusion| {
        let Statement::In(x, domain) = conclusion else { return Err(Reason::WrongForm) };
        let is_argument = arguments.iter().any(|&argument| step.graph.same(argument, *x));
        require(is_argument && Set::kinds(REAL).is_within(&domain.set()), Reason::NotImplied)
    })
}

/// What a linear relation says with the values known so far: comparisons, and two terms that differ.
fn meaning(
    graph: &mut Graph,
    relation: Relation,
    arguments: &[Cell],
) -> (Vec<Comparison>, Option<(Cell, Cell)>) {
    use Relation::*;
    let zero = graph.integer(0);
    let graph = &*graph;
    let sum = |signs: &[i32]| {
        let signed = |(&x, &sign)| (x, Fraction::Small(sign, 1));
        let terms: Vec<_> = arguments.iter().zip(signs).map(signed).collect();
        Form::of(graph, &terms)
    };
    let at_least = |signs| vec![Comparison { form: sum(signs), is_equation: false }];
    let equation = |signs| vec![Comparison::equation(sum(signs))];
    let product = |a: Cell, b: Cell, c: Cell| -> Vec<Comparison> {
        let scaled = |(x, factor): (Cell, Cell)| {
            let terms = [(a, Fraction::MINUS_ONE), (x, graph.value(factor)?.into())];
            Some(Comparison::equation(Form::of(graph, &terms)))
        };
        [(b, c), (c, b)].into_iter().filter_map(scaled).collect()
    };
    match (relation, arguments) {
        (Gelin, _) => (at_least(&[1, -1]), None),
        (Lelin, _) => (at_least(&[-1, 1]), None),
        (Gtlin, &[a, b]) => (at_least(&[1, -1]), Some((a, b))),
        (Ltlin, &[a, b]) => (at_least(&[-1, 1]), Some((a, b))),
        (Upluslin, _) => (equation(&[1, -1]), None),
        (Uminuslin, _) => (equation(&[1, 1]), None),
        (Pluslin, _) => (equation(&[1, -1, -1]), None),
        (Minuslin, _) => (equation(&[1, -1, 1]), None),
        (Timeslin, &[a, b, c]) => (product(a, b, c), None),
        (Divlin, &[a, b, c]) => {
            let mut known = product(b, a, c);
            if graph.same(b, zero) {
                known.extend(equation(&[1]));
            }
            (known, Some((c, zero)))
        }
        _ => (Vec::new(), None),
    }
}

/// Axiom 19: `r(x1,…,xn) ∧ in(x1, B1) ∧ … ∧ in(xn, Bn) ⇔ c(x1,…,xn)`
pub fn linearisation(step: &mut Inference) -> Checked {
    let (relation, arguments) = linear_relation(step)?;
    let (known, apart) = meaning(step.graph, relation, arguments);
    let graph = &*step.graph;
    let is_absurd = Comparison::contradict(&known)
        || apart.is_some_and(|(x, y)| graph.same(x, y))
        || arguments.iter().any(|&x| graph.class_label(x).is_some() && graph.value(x).is_none());
    step.each(|conclusion| match conclusion {
        Statement::False | Statement::Linear(_) | Statement::Relation(Relation::Dif, _)
            if is_absurd =>
        {
            Ok(())
        }
        Statement::False => Err(Reason::NotImplied),
        Statement::Linear(claimed) => follows(graph, claimed, &known, arguments),
        Statement::Relation(Relation::Dif, sides) => {
            let matches = apart.is_some_and(|pair| step.same_pair(pair, (sides[0], sides[1])));
            require(matches, Reason::NotImplied)
        }
        _ => Err(Reason::WrongForm),
    })
}
