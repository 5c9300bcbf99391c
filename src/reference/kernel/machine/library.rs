//! The library's clauses, and the test that a clause which a step brings is the expected one.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashSet;

use crate::proof::library::{TEXTS, read};
use crate::reference::kernel::program::{Predicate, Program};
use crate::syntax::{Atom, Clause, Goal, TermId, View};

/// The name of which `$name` is an alias. By an alias the library reaches what a program may hide.
pub fn unaliased(name: Atom) -> &'static str {
    let name = name.name();
    name.strip_prefix('$').unwrap_or(name)
}

pub fn predicate(name: Atom, arity: usize) -> Option<&'static Predicate> {
    static LIBRARY: LazyLock<Program> = LazyLock::new(|| {
        let mut library = Program::default();
        let clauses = TEXTS.iter().flat_map(|&(text, mode)| read(text, mode)).flatten();
        clauses.for_each(|clause| library.add(Arc::new(clause)));
        library
    });
    LIBRARY.predicate(name, arity).or_else(|| LIBRARY.predicate(Atom::new(unaliased(name)), arity))
}

/// Whether a clause is the library's, but for aliases.
pub fn is_copy(own: &Clause, given: &Clause) -> bool {
    let is_alias = |own: Atom, given: Atom| own == given || own.name() == unaliased(given);
    own.terms.variables().len() == given.terms.variables().len()
        && correspond(own, given, is_alias, |own, given| own == given)
}

/// Whether two clauses are alike, given tests of the names that they call and of their variables.
pub fn correspond(
    own: &Clause,
    given: &Clause,
    names: impl Fn(Atom, Atom) -> bool,
    mut variables: impl FnMut(usize, usize) -> bool,
) -> bool {
    let mut pairs = Vec::new();
    let mut pair_up = |xs: &[TermId], ys: &[TermId]| {
        pairs.extend(xs.iter().copied().zip(ys.iter().copied()));
        xs.len() == ys.len()
    };
    let mut goals = own.blocks.iter().flatten().zip(given.blocks.iter().flatten());
    let is_alike = own.mode == given.mode
        && own.blocks.iter().map(Vec::len).eq(given.blocks.iter().map(Vec::len))
        && pair_up(&own.head, &given.head)
        && goals.all(|goals| match goals {
            (Goal::Unify(xs), Goal::Unify(ys)) => pair_up(xs, ys),
            (Goal::Relation(r, xs), Goal::Relation(s, ys)) => r == s && pair_up(xs, ys),
            (Goal::Call(p, xs), Goal::Call(q, ys)) => names(*p, *q) && pair_up(xs, ys),
            (own, given) => own == given,
        });
    let mut seen = FxHashSet::default();
    while let Some((x, y)) = pairs.pop().filter(|_| is_alike) {
        match (own.terms.view(x), given.terms.view(y)) {
            (View::Variable(i), View::Variable(j)) if variables(i, j) => {}
            (View::Compound(f, xs), View::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
                if seen.insert((x, y)) {
                    pairs.extend(xs.iter().copied().zip(ys.iter().copied()));
                }
            }
            (own @ (View::Atom(_) | View::Number(_)), given) if own == given => {}
            _ => return false,
        }
    }
    is_alike
}
