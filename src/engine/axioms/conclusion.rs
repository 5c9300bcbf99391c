//! Basic formulas that a rule concludes: stated in one step, then put into the store.

use super::{a06_decomposition, a08_construction_domains as a08};
use crate::engine::domain::{IntervalSet, Kinds, VariableDomain, stated_reals};
use crate::engine::limit::{Deduce, Stop};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::proof::{self, Axiom, Derivation, Fact, FactId};

pub enum Restriction {
    Variable(VariableDomain),
    /// Lists of this size, or of at least this size.
    Size {
        size: usize,
        exact: bool,
    },
    Vector(Vec<IntervalSet>),
}

pub enum Conclusion {
    In(Cell, Restriction),
    Equal(Cell, Cell),
}

impl Conclusion {
    pub fn kinds(term: Cell, kinds: Kinds) -> Conclusion {
        Conclusion::In(term, Restriction::Variable(VariableDomain::of_kinds(kinds)))
    }

    fn stated<L: Log>(&self, store: &Store<L>) -> Fact {
        let (term, restriction) = match self {
            Conclusion::Equal(one, other) => {
                return Fact::Equal(store.stated(*one), store.stated(*other));
            }
            Conclusion::In(term, restriction) => (term, restriction),
        };
        let domain = match restriction {
            Restriction::Variable(flat) => flat.stated(),
            Restriction::Size { size, exact: true } => proof::Domain::Lists(*size),
            Restriction::Size { size, exact: false } => proof::Domain::ListsFrom(*size),
            Restriction::Vector(sets) => {
                proof::Domain::Vectors(sets.iter().map(|set| stated_reals(set.pieces())).collect())
            }
        };
        Fact::In(store.stated(*term), domain)
    }
}

pub fn conclude<L: Log>(
    store: &mut Store<L>,
    axiom: Axiom,
    premises: &[FactId],
    conclusions: impl AsRef<[Conclusion]> + IntoIterator<Item = Conclusion>,
) -> Deduce {
    let mut first = 0;
    if L::ACTIVE && !conclusions.as_ref().is_empty() {
        let stated: Vec<_> =
            conclusions.as_ref().iter().map(|conclusion| conclusion.stated(store)).collect();
        first =
            store.record(Derivation { premises, conclusions: &stated, ..Derivation::of(axiom) });
    }
    // Equalities go first: the reference merges their sides as soon as they are stated.
    for conclusion in conclusions.as_ref() {
        if let Conclusion::Equal(one, other) = conclusion {
            a06_decomposition::unify(store, *one, *other)?;
        }
    }
    for (fact, conclusion) in (first..).zip(conclusions) {
        match conclusion {
            Conclusion::In(term, Restriction::Variable(flat)) => {
                a08::restrict(store, term, &flat, fact)?
            }
            Conclusion::In(term, Restriction::Size { size, exact }) => {
                a08::restrict_size(store, term, size, exact, fact)?
            }
            Conclusion::In(term, Restriction::Vector(sets)) => {
                a08::restrict_vector(store, term, sets, fact)?
            }
            Conclusion::Equal(..) => {}
        }
    }
    Ok(())
}

#[inline]
pub fn conclude_equal<L: Log>(
    store: &mut Store<L>,
    axiom: Axiom,
    premises: &[FactId],
    one: Cell,
    other: Cell,
) -> Deduce {
    store.derive(axiom, premises, |store| Fact::Equal(store.stated(one), store.stated(other)));
    a06_decomposition::unify(store, one, other)
}

pub fn conclude_false<L: Log>(store: &mut Store<L>, axiom: Axiom, premises: &[FactId]) -> Stop {
    store.derive(axiom, premises, |_| Fact::False);
    Stop::Fail
}
