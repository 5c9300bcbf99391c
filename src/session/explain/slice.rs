//! Cuts a derivation down to the steps that its answers and contradictions rest on.

use rustc_hash::{FxHashMap, FxHashSet};

use super::narrate::{Entry, Role};
use crate::proof::file::Line;
use crate::proof::{Axiom, FactId, Observer};
use crate::reference::kernel::{Checker, Uncertified};

/// The most steps that the reference checks again, in all, to find the equalities that can go.
const RECHECK_LIMIT: usize = 2_000_000;

/// One line of an explanation.
#[derive(Debug, PartialEq)]
pub struct Told {
    pub fact: String,
    pub axiom: Option<Axiom>,
    /// For a step of the machine: `query`, `case`, `head`, `body`, `split`, `built-in` or `answer`;
    /// or why a call fails.
    pub reason: String,
    /// The lines that it cites, numbered from 1.
    pub from: Vec<usize>,
}

/// Which entries stay when those in `dropped` go, and the facts that they cite.
fn closure(entries: &[Entry], dropped: &FxHashSet<usize>) -> (Vec<usize>, FxHashSet<FactId>) {
    let (mut kept, mut cited) = (Vec::new(), FxHashSet::default());
    for (at, entry) in entries.iter().enumerate().rev() {
        let is_cited = entry.facts.iter().any(|(id, ..)| cited.contains(id));
        if is_cited || (entry.role != Role::Lemma && !dropped.contains(&at)) {
            cited.extend(&entry.premises);
            kept.push(at);
        }
    }
    kept.reverse();
    (kept, cited)
}

pub fn essentials(lines: &[Line], entries: Vec<Entry>, checker: &dyn Fn() -> Checker) -> Vec<Told> {
    // Leaving a goal out is the very purpose. What is taken on trust may rest on any equality.
    let is_proof = |kept: &[usize]| {
        let mut checker = checker().logical_only();
        let mut steps = kept.iter().filter_map(|&at| lines[at].step());
        let is_harmless = |it| matches!(it, Uncertified::UnsolvedGoal | Uncertified::StoppedEarly);
        steps.all(|(id, step)| checker.observe(id, step))
            && checker.finish().uncertified.into_iter().all(is_harmless)
    };
    let mut dropped = FxHashSet::default();
    let (kept, _) = closure(&entries, &dropped);
    let equalities: Vec<_> =
        kept.iter().filter(|&&at| entries[at].role == Role::Equality).collect();
    if equalities.len().saturating_mul(entries.len()) <= RECHECK_LIMIT && is_proof(&kept) {
        for &at in equalities.into_iter().rev() {
            dropped.insert(at);
            if !is_proof(&closure(&entries, &dropped).0) {
                dropped.remove(&at);
            }
        }
    }

    let (kept, cited) = closure(&entries, &dropped);
    let (mut told, mut numbers) = (Vec::new(), FxHashMap::default());
    for entry in kept.into_iter().map(|at| &entries[at]) {
        if let Some((call, reason)) = entry.failure {
            let from = Vec::from_iter(numbers.get(&call).copied());
            told.push(Told {
                fact: "false".to_owned(),
                axiom: None,
                reason: reason.to_owned(),
                from,
            });
        }
        numbers.extend(entry.alias.and_then(|(fact, call)| Some((fact, *numbers.get(&call)?))));
        let mut from: Vec<usize> =
            entry.premises.iter().filter_map(|id| numbers.get(id).copied()).collect();
        from.sort_unstable();
        from.dedup();
        for (id, text, _) in
            entry.facts.iter().filter(|(id, _, stays)| *stays || cited.contains(id))
        {
            let (fact, reason) = (text.clone(), entry.reason.clone());
            told.push(Told { fact, axiom: entry.axiom, reason, from: from.clone() });
            numbers.insert(*id, told.len());
        }
    }
    told
}
