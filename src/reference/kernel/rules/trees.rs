//! Axioms 1 to 10: sub-domains, constructions, and how they meet.

use super::Inference;
use crate::reference::kernel::graph::{Cell, Label};
use crate::reference::kernel::report::{Checked, Reason, require};
use crate::reference::kernel::set::Set;
use crate::reference::kernel::statement::{Statement, Subdomain, cited_set, domains};
use crate::reference::meaning::spans::as_bound;
use crate::reference::meaning::trees::{INFINITE, LIST, TREE};

/// Axiom 1: `in(x, ∅) ⇔ false`
pub fn empty_domain(step: &Inference) -> Checked {
    step.concludes_false()?;
    let has_empty = domains(step.premises).any(|(_, domain)| domain.set().kinds == 0);
    require(has_empty, Reason::MissingPremise("an empty sub-domain"))
}

/// Checks conclusions of the form `in(x, A)`, where A must hold the set that `known` gives for x.
fn widenings(step: &Inference, known: impl Fn(Cell) -> Set) -> Checked {
    step.each(|conclusion| match conclusion {
        Statement::In(x, domain) => require(known(*x).is_within(&domain.set()), Reason::NotImplied),
        _ => Err(Reason::WrongForm),
    })
}

/// Axiom 2: `in(x, tree)`
pub fn universal_domain(step: &Inference) -> Checked {
    widenings(step, |_| Set::kinds(TREE))
}

/// Axiom 3: `in(x, A) ∧ in(x, B) ⇔ in(x, A ∩ B)`
pub fn intersection(step: &Inference) -> Checked {
    widenings(step, |x| cited_set(step.graph, step.premises, x))
}

fn equal_terms(step: &Inference) -> Checked<(Cell, Cell)> {
    match *step.terms {
        [x, y] if step.graph.same(x, y) => Ok((x, y)),
        _ => Err(Reason::MissingPremise("two equal terms")),
    }
}

/// Axiom 4: `x = y ∧ x = f(u1,…,um) ∧ y = g(v1,…,vn) ⇔ false`
pub fn distinct_labels(step: &Inference) -> Checked {
    step.concludes_false()?;
    let (x, _) = equal_terms(step)?;
    seed!("equal labels taken for distinct", return Ok(()));
    require(step.graph.clashes(x), Reason::SideCondition("the labels must differ"))
}

/// Axiom 5: `∃x1…xn (x1 = t1 ∧ … ∧ xn = tn)`
pub fn existence(step: &Inference) -> Checked {
    // Making the fresh nodes was the whole step.
    step.each(|_| Err(Reason::WrongForm))
}

/// Axiom 6: `x = f(u1,…,un) ∧ y = f(v1,…,vn) ⇒ (x = y ⇔ u1 = v1 ∧ … ∧ un = vn)`
pub fn decomposition(step: &Inference) -> Checked {
    let (x, y) = equal_terms(step)?;
    let labels = step.graph.label(x).zip(step.graph.label(y));
    let (xs, ys) = (labels.and_then(|(a, b)| a.align(b)))
        .ok_or(Reason::SideCondition("the terms must be built with one label"))?;
    // Conclusions mostly come in the order of the arguments.
    let mut last = 0;
    step.each(|conclusion| {
        let Statement::Equal(u, v) = *conclusion else { return Err(Reason::WrongForm) };
        let mut positions = (last..xs.len()).chain(0..last);
        let found = positions.find(|&at| step.same_pair((u, v), (xs[at], ys[at])));
        last = found.ok_or(Reason::NotImplied)?;
        Ok(())
    })
}

/// Axiom 7: `x = t ⇔ in(x, {t})`
pub fn singleton(step: &mut Inference) -> Checked {
    if let ([Statement::In(x, Subdomain::Interval(only))], &[Statement::Equal(y, number)]) =
        (step.premises, step.conclusions)
        && only.low == only.high
        && step.graph.same(*x, y)
        && step.graph.value(number).and_then(as_bound) == Some(only.low.into())
    {
        return Ok(());
    }
    let is_constant = |x: Cell| !matches!(step.graph.label(x), None | Some(Label::Compound(..)));
    step.each(|conclusion| match *conclusion {
        Statement::Equal(x, y) if is_constant(x) || is_constant(y) => Ok(()),
        Statement::In(x, _) if step.graph.label(x).is_some() => Ok(()),
        _ => Err(Reason::WrongForm),
    })?;
    step.by_tree_entailment(|entailment, goals| entailment.show(goals))
}

/// Axiom 8: `x0 = f(x1,…,xn) ∧ in(x0, A0) ∧ … ∧ in(xn, An) ⇔ x0 = f(x1,…,xn) ∧ in(x0, A0′) ∧ … ∧
/// in(xn, An′)`
pub fn construction_domains(step: &mut Inference) -> Checked {
    step.by_tree_entailment(|entailment, goals| entailment.show(goals))
}

/// Checks that `is_next` links each term to the next and the last to the first. The first then
/// belongs to `kinds`.
fn cycle(step: &Inference, kinds: u8, is_next: impl Fn(&Label, Cell) -> bool) -> Checked {
    let broken = Reason::SideCondition("the terms must form a cycle");
    let Some(&first) = step.terms.first() else { return Err(broken) };
    let mut links = step.terms.iter().zip(step.terms[1..].iter().chain([&first]));
    let links_to = |label: Option<&Label>, next| label.is_some_and(|label| is_next(label, next));
    require(links.all(|(&x, &next)| links_to(step.graph.label(x), next)), broken)?;
    widenings(step, |x| Set::kinds(if step.graph.same(x, first) { kinds } else { TREE }))
}

/// Axiom 9: `x1 = s1(x2) ∧ … ∧ xn = sn(x1) ⇒ in(x1, infinite)`
pub fn infinite_trees(step: &Inference) -> Checked {
    cycle(step, INFINITE, |label, next| label.arguments().iter().any(|&x| step.graph.same(x, next)))
}

/// Axiom 10: `y1 = [x1|y2] ∧ … ∧ yn = [xn|y1] ⇒ in(y1, nlist)`
pub fn finite_lists(step: &Inference) -> Checked {
    cycle(step, INFINITE & !LIST, |label, next| {
        label.cons().is_some_and(|(_, tail)| step.graph.same(tail, next))
    })
}
