//! Axiom 24, propagation of `dif`: trees built alike have `¬dif` just when all their parts do.

use smallvec::SmallVec;

use super::a20_equality_detection::{constant_difference, state_equal};
use super::posting;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::proof::{Axiom, Fact, FactId};
use crate::syntax::Relation;

type Pairs = SmallVec<[(Cell, Cell); 2]>;

/// The places where two trees stop being built alike.
#[derive(Default)]
pub struct Frontier {
    /// Pairs that the linear system makes equal.
    equal: Pairs,
    /// The other pairs, from left to right, up to the first with two labels.
    pub open: Pairs,
    /// Compounds built alike, one of which is known to be infinite for no reason in its parts.
    pub marked: Pairs,
}

impl Frontier {
    /// With `two_suffice`, stops at the second open pair, after which a `dif` can only wait.
    pub fn between<L: Log>(store: &Store<L>, x: Cell, y: Cell, two_suffice: bool) -> Frontier {
        let mut frontier = Frontier::default();
        let mut infinite = Vec::new();
        if store.has_infinite_constraints {
            infinite.extend([x, y].iter().flat_map(|&z| store.infinite_parts(&store.survey(z))));
        }
        store.align(x, y, |u, v, alike| {
            if alike {
                if infinite.iter().any(|&(part, _)| part == u || part == v) {
                    frontier.marked.push((u, v));
                }
                return true;
            }
            if constant_difference(store, u, v).is_some_and(|(_, difference)| difference.is_zero())
            {
                frontier.equal.push((u, v));
            } else if frontier.open.first().is_none_or(|&first| first != (u, v) && first != (v, u))
            {
                frontier.open.push((u, v));
            }
            (u.is_reference() || v.is_reference()) && !(two_suffice && frontier.open.len() == 2)
        });
        frontier
    }

    /// From left to right: derives `¬dif x y` when no pair is open.
    pub fn join<L: Log>(&self, store: &mut Store<L>, x: Cell, y: Cell) -> Option<FactId> {
        if !self.open.is_empty() {
            return None;
        }
        if x == y || !x.is_compound() {
            return Some(state_equal(store, x, y));
        }
        let premises: Vec<_> = self.equal.iter().map(|&(u, v)| state_equal(store, u, v)).collect();
        Some(store.derive(Axiom::DifPropagation, &premises, |store| {
            Fact::NotDif(store.stated(x), store.stated(y))
        }))
    }

    /// The contrapositive: passes `dif x y` down to the one open pair, if that is inside them.
    pub fn pass_dif_down<L: Log>(
        &self,
        store: &mut Store<L>,
        x: Cell,
        y: Cell,
        dif: FactId,
    ) -> bool {
        let &[(u, v)] = self.open.as_slice() else { return false };
        if (u, v) == (x, y) {
            return false;
        }
        let equalities = self.equal.iter().map(|&(u, v)| state_equal(store, u, v));
        let premises: Vec<_> = std::iter::once(dif).chain(equalities).collect();
        let fact = store.derive(Axiom::DifPropagation, &premises, |store| {
            store.stated_relation(Relation::Dif, &[u, v])
        });
        posting::defer_dif(store, [u, v], fact);
        true
    }
}
