//! Axioms 20 to 25: `dif`, `beq` and `bdif`, and the equalities and differences that decide them.

use rustc_hash::FxHashSet;

use super::Inference;
use super::linear::comparisons;
use crate::reference::kernel::form::{Comparison, Form};
use crate::reference::kernel::graph::{Cell, Graph};
use crate::reference::kernel::report::{Checked, Reason, require};
use crate::reference::kernel::statement::Statement;
use crate::reference::kernel::tree_entailment::{Entailment, Halt, verdict};
use crate::syntax::Relation;

type Pair = (Cell, Cell);

fn not_dif(claim: &Statement) -> Option<Pair> {
    if let Statement::NotDif(x, y) = *claim { Some((x, y)) } else { None }
}

fn dif_prime(claim: &Statement) -> Option<Pair> {
    if let Statement::DifPrime(x, y) = *claim { Some((x, y)) } else { None }
}

fn dif(claim: &Statement) -> Option<Pair> {
    if let Statement::Relation(Relation::Dif, sides) = claim {
        Some((sides[0], sides[1]))
    } else {
        None
    }
}

/// The classes of a pair, in a fixed order.
fn classes(graph: &Graph, (x, y): Pair) -> Pair {
    let (x, y) = (graph.root(x), graph.root(y));
    (x.min(y), x.max(y))
}

fn cited(step: &Inference, sort: fn(&Statement) -> Option<Pair>) -> impl Iterator<Item = Pair> {
    step.premises.iter().filter_map(move |premise| sort(premise))
}

fn cites(step: &Inference, sort: fn(&Statement) -> Option<Pair>, pair: Pair) -> bool {
    cited(step, sort).any(|other| step.same_pair(pair, other))
}

/// Axiom 20: `x = y ∨ (x - y ≥ 0 ∧ y - x ≥ 0) ⇒ ¬dif(x, y)`
pub fn equality_detection(step: &Inference) -> Checked {
    let premises = comparisons(step);
    step.each(|conclusion| match *conclusion {
        Statement::NotDif(x, y) => {
            let claimed = Comparison::equation(Form::difference(step.graph, x, y));
            require(claimed.follows_from(&premises), Reason::NotImplied)
        }
        Statement::False => require(
            cited(step, dif).any(|pair| cites(step, not_dif, pair)),
            Reason::MissingPremise("dif and notdif of the same terms"),
        ),
        _ => Err(Reason::WrongForm),
    })
}

/// The boolean of a cited `beq` or `bdif`, the terms compared, and its value if they are equal.
fn boolean(step: &Inference) -> Checked<(Cell, Pair, bool)> {
    match step.relation(|relation| matches!(relation, Relation::Beq | Relation::Bdif)) {
        Some((relation, &[truth, x, y])) => Ok((truth, (x, y), relation == Relation::Beq)),
        _ => Err(Reason::MissingPremise("beq or bdif")),
    }
}

/// Checks that `claimed` is the equality of `truth` and a boolean.
fn sets_boolean(step: &mut Inference, claimed: Pair, truth: Cell, value: bool) -> Checked {
    let value = step.graph.integer(value.into());
    require(step.same_pair(claimed, (truth, value)), Reason::NotImplied)
}

/// Axiom 21: `¬dif(x, y) ⇒ (beq(b, x, y) ⇒ b = 1) ∧ (bdif(b, x, y) ⇒ b = 0)`
pub fn equality_booleans(step: &mut Inference) -> Checked {
    let (truth, pair, if_equal) = boolean(step)?;
    for conclusion in step.conclusions {
        if let Statement::Equal(x, y) = *conclusion {
            require(cites(step, not_dif, pair), Reason::MissingPremise("notdif of the terms"))?;
            sets_boolean(step, (x, y), truth, if_equal)?;
        } else {
            let claimed = dif(conclusion).ok_or(Reason::WrongForm)?;
            let if_different = step.graph.integer((!if_equal).into());
            let is_set = step.graph.same(truth, if_different);
            require(is_set, Reason::MissingPremise("the value of the boolean"))?;
            require(step.same_pair(claimed, pair), Reason::NotImplied)?;
        }
    }
    Ok(())
}

/// Whether the linear premises make `x - y` a constant other than zero.
fn are_offset(graph: &Graph, premises: &[Comparison], (x, y): Pair) -> bool {
    let difference = Form::difference(graph, x, y);
    Comparison::contradict(premises)
        || premises.iter().any(|premise| {
            let ratio = premise.form.ratio(&difference);
            ratio.and_then(|ratio| premise.form.constant.over(&ratio)).is_some_and(|constant| {
                let shifted = Form { constant, terms: difference.terms.clone() };
                shifted != difference && Comparison::equation(shifted).follows_from(premises)
            })
        })
}

/// Axiom 22: `(in(x, A) ∧ in(y, B)) ∨ (x = f(…) ∧ y = g(…)) ∨ (a + x - y ≥ 0 ∧ y - x - a ≥ 0) ⇒
/// dif′(x, y)`
pub fn disequality_detection(step: &mut Inference) -> Checked {
    let premises = comparisons(step);
    for conclusion in step.conclusions {
        let (x, y) = dif_prime(conclusion).ok_or(Reason::WrongForm)?;
        let labels = step.graph.label(x).zip(step.graph.label(y));
        if labels.is_some_and(|(a, b)| a.align(b).is_none())
            || are_offset(step.graph, &premises, (x, y))
        {
            continue;
        }
        let mut entailment = Entailment::new(step.graph);
        verdict((|| {
            entailment.suppose_domains(step.premises)?;
            entailment.unify(x, y)?;
            entailment.settle()?;
            Err(Halt::Unshown)
        })())?;
    }
    Ok(())
}

/// Axiom 23: `dif′(x, y) ⇒ (beq(b, x, y) ⇒ b = 0) ∧ (bdif(b, x, y) ⇒ b = 1)`
pub fn disequality_booleans(step: &mut Inference) -> Checked {
    let (truth, pair, if_equal) = boolean(step)?;
    require(cites(step, dif_prime, pair), Reason::MissingPremise("difprime of the terms"))?;
    step.conclusions.iter().try_for_each(|conclusion| match *conclusion {
        Statement::Equal(x, y) => sets_boolean(step, (x, y), truth, !if_equal),
        _ => Err(Reason::WrongForm),
    })
}

/// Goes down two terms for as long as they are built alike, and stops at the pairs in `stops`.
/// Tells whether it met one of those, and whether it met any other pair that is not equal.
fn walk(graph: &Graph, start: Pair, stops: &FxHashSet<Pair>) -> (bool, bool) {
    let (mut met_stop, mut met_other) = (false, false);
    let mut seen = FxHashSet::default();
    let mut pairs = vec![start];
    while let Some(pair) = pairs.pop() {
        let (x, y) = classes(graph, pair);
        if stops.contains(&(x, y)) {
            met_stop = true;
        } else if x != y && seen.insert((x, y)) {
            match graph.class_label(x).zip(graph.class_label(y)).and_then(|(a, b)| a.align(b)) {
                Some((xs, ys)) => pairs.extend(xs.iter().copied().zip(ys.iter().copied())),
                None => met_other = true,
            }
        }
    }
    (met_stop, met_other)
}

/// Axiom 24: `x = t(u1,…,um) ∧ y = t(v1,…,vm) ⇒ (¬dif(x, y) ⇔ ¬dif(u1, v1) ∧ … ∧ ¬dif(um, vm))`
pub fn dif_propagation(step: &Inference) -> Checked {
    let graph = &*step.graph;
    step.each(|conclusion| {
        let mut equal: FxHashSet<_> = cited(step, not_dif).map(|p| classes(graph, p)).collect();
        let whole = match (not_dif(conclusion), dif(conclusion)) {
            (Some(pair), _) => pair,
            // If the two parts were equal too, the cited `dif` would be false.
            (_, Some(parts)) => {
                equal.insert(classes(graph, parts));
                cited(step, dif).next().ok_or(Reason::MissingPremise("dif of the whole terms"))?
            }
            _ => return Err(Reason::WrongForm),
        };
        let (_, met_other) = walk(graph, whole, &equal);
        require(!met_other, Reason::MissingPremise("notdif for a place where the terms may differ"))
    })
}

/// Axiom 25: `x = t(u1,…,um) ∧ y = t(v1,…,vm) ⇒ (dif′(x, y) ⇔ dif′(u1, v1) ∨ … ∨ dif′(um, vm))`
pub fn dif_prime_propagation(step: &Inference) -> Checked {
    let different = cited(step, dif_prime).map(|pair| classes(step.graph, pair)).collect();
    step.each(|conclusion| {
        let whole = dif_prime(conclusion).ok_or(Reason::WrongForm)?;
        let (met_stop, _) = walk(step.graph, whole, &different);
        require(met_stop, Reason::MissingPremise("difprime of two parts at the same place"))
    })
}
