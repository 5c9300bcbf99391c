//! A goal or a clause that a Prolog IV text hands to a built-in. It is normalised only when it is
//! run, and must then mean what it would have meant in place.

use std::collections::BTreeMap;

use super::{Atom, Term, TermId, View, is_reserved};

/// Gives `'$written'(T)`, where T has `'$value'(X)` for each variable X, so that what X is bound to
/// is not taken for more text. A term that reads the same in ISO mode is left as it is.
pub(super) fn mark_written(terms: &mut Term, callee: Atom, mut root: TermId) -> TermId {
    // `bagof/3` must still see the variables that are quantified in front. In a clause they are
    // the arguments of a head.
    let is_clause = callee.name().starts_with("assert");
    let mut quantified = Vec::new();
    while let View::Compound(Atom::CARET, &[variables, goal]) = terms.view(root)
        && !is_clause
    {
        quantified.push(variables);
        root = goal;
    }
    let mut copies = subterms(terms, root);
    let differs = |(name, arguments): (Atom, &[TermId])| {
        matches!(name, Atom::EX | Atom::IS) || is_reserved(name, arguments.len())
    };
    if copies.keys().any(|&id| terms.callable(id).is_some_and(differs)) {
        for id in copies.keys().copied().collect::<Vec<_>>() {
            let (name, arguments) = match terms.view(id) {
                View::Variable(_) => (Atom::VALUE, vec![id]),
                View::Compound(name, parts) => (name, parts.iter().map(|it| copies[it]).collect()),
                View::Atom(_) | View::Number(_) => continue,
            };
            let copy = terms.compound(name, &arguments);
            terms.set_span(copy, terms.span(id));
            copies.insert(id, copy);
        }
        let span = terms.span(root);
        root = terms.compound(Atom::WRITTEN, &[copies[&root]]);
        terms.set_span(root, span);
    }
    quantified.iter().rev().fold(root, |goal, &first| terms.compound(Atom::CARET, &[first, goal]))
}

/// Each subterm mapped to itself, arguments before their parents.
fn subterms(terms: &Term, root: TermId) -> BTreeMap<TermId, TermId> {
    let (mut found, mut work) = (BTreeMap::new(), vec![root]);
    while let Some(id) = work.pop() {
        if found.insert(id, id).is_none() {
            work.extend(terms.callable(id).map_or(&[][..], |(_, arguments)| arguments));
        }
    }
    found
}
