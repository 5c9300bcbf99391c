//! Axiom 22, detection of disequalities: `dif' x y` follows from disjoint category (a)
//! sub-domains, from different labels, or from a constant difference other than zero.

use super::domain_reader::{Detail, DomainReader, lattice};
use super::{a14_sum, a20_equality_detection};
use crate::engine::domain::{Interval, Kinds, VariableDomain};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::proof::{Axiom, Fact, FactId};

/// Derives `dif' x y` for two dereferenced terms, if it follows without looking at their parts
/// side by side. Otherwise `reading` learns what could change that.
pub(super) fn separate<L: Log>(
    store: &mut Store<L>,
    x: Cell,
    y: Cell,
    reading: &mut DomainReader,
) -> Option<FactId> {
    let state = |store: &mut Store<L>, premises: &[FactId]| {
        Some(store.derive(Axiom::DisequalityDetection, premises, |store| {
            Fact::DifPrime(store.stated(x), store.stated(y))
        }))
    };
    if !x.is_reference() && !y.is_reference() && !store.same_label(x, y) {
        return state(store, &[]);
    }
    if let Some(([x, y], difference)) = a20_equality_detection::constant_difference(store, x, y)
        && !difference.is_zero()
    {
        let premises = a14_sum::pin(store, x, Some(y));
        return state(store, &premises);
    }
    let cited = reading.premises.len();
    if are_disjoint(store, x, y, reading) { state(store, &reading.premises[cited..]) } else { None }
}

/// The intervals of two dereferenced terms, if each is a small integer or a variable that has one
/// interval, and the linear system cannot relate them.
#[inline(always)]
pub(super) fn plain_intervals<L: Log>(store: &Store<L>, x: Cell, y: Cell) -> Option<[Interval; 2]> {
    let read = |term: Cell| match store.known_of(term) {
        Some(known) => Some((known.domain.as_interval()?, known.unknown.is_some())),
        None => Some((Interval::of_integer(term.as_integer()?), false)),
    };
    let ((a, a_is_linear), (b, b_is_linear)) = (read(x)?, read(y)?);
    (!(a_is_linear && b_is_linear)).then_some([a, b])
}

/// Derives `dif' x y` for two such terms whose intervals are disjoint.
#[inline(always)]
pub(super) fn state_disjoint<L: Log>(store: &mut Store<L>, x: Cell, y: Cell) -> FactId {
    if !L::ACTIVE {
        return 0;
    }
    let premises: Vec<_> = [x, y].iter().filter_map(|&it| Some(store.known_of(it)?.fact)).collect();
    store.derive(Axiom::DisequalityDetection, &premises, |store| {
        Fact::DifPrime(store.stated(x), store.stated(y))
    })
}

fn are_disjoint<L: Log>(store: &Store<L>, x: Cell, y: Cell, reading: &mut DomainReader) -> bool {
    let kinds = [x, y].map(|term| store.root_kinds(term));
    if x.is_compound() || y.is_compound() {
        seed!("compounds taken to differ", return true);
        // A variable that may be any tree meets every compound, so the compound is not read.
        let any = [x, y].into_iter().zip(kinds).find(|&(_, kinds)| kinds == Kinds::TREE);
        if let Some((variable, _)) = any {
            reading.note(store, variable);
            return false;
        }
        let marked = x.is_compound() && y.is_compound();
        let on_finiteness =
            marked || kinds.iter().any(|&kinds| kinds != kinds.ignoring_finiteness());
        let detail = if on_finiteness { Detail::Whole } else { Detail::Spine };
        let (a, b) = (reading.domain(store, x, detail), reading.domain(store, y, detail));
        return !lattice(store).meets(&a, &b);
    }
    let flat = |term, kinds| match (store.known_of(term), store.number(term)) {
        (Some(known), _) => known.domain.clone(),
        (None, Some(number)) => VariableDomain::of_interval(Interval::enclosing(&number)),
        (None, None) => VariableDomain::of_kinds(kinds),
    };
    reading.note(store, x);
    reading.note(store, y);
    flat(x, kinds[0]).intersect(&flat(y, kinds[1])).is_empty()
}
