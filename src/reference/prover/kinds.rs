//! What the waiting constraints say of the kind of each unknown tree.

use rustc_hash::FxHashMap;

use super::store::{Cell, Id, Store};
use crate::reference::meaning::trees::{CONS, NIL, REAL, TREE, kinds_tested};
use crate::syntax::{Atom, Relation};

impl Store {
    /// Advances constraints and kinds until nothing moves. Gives `false` when they fail.
    pub fn settle(&mut self, steps: u64) -> bool {
        while self.propagate(steps) && self.settle_kinds() {
            if self.woken.is_empty() || self.is_spent(steps) {
                return true;
            }
        }
        false
    }

    /// Gives `false` if some tree has no kind left, or has a label that it must lack. An unknown
    /// that can only be a real, or `[]`, becomes one.
    fn settle_kinds(&mut self) -> bool {
        seed!("kinds that exclude each other allowed", return true);
        let mut kinds = FxHashMap::<Id, u8>::default();
        let mut restrict = |id: Id, allowed: u8| {
            if let Cell::Free = self.cell(id) {
                *kinds.entry(self.root(id)).or_insert(TREE) &= allowed;
            }
        };
        let is_node = |id: Id, name: Atom, arity: usize| matches!(self.cell(id), Cell::Node(it, parts) if *it == name && parts.len() == arity);
        for constraint in self.constraints.iter().filter(|it| !it.holds) {
            match (constraint.relation, &constraint.arguments[..]) {
                (relation, &[only]) => restrict(only, kinds_tested(relation).unwrap_or(TREE)),
                (Relation::Dif, &[x, y]) if is_node(y, Atom::NIL, 0) => restrict(x, !NIL),
                (Relation::Dif, &[x, y]) if is_node(x, Atom::NIL, 0) => restrict(y, !NIL),
                _ => {}
            }
        }
        for &[tree, model] in &self.unlike {
            if self.cell(tree).has_label_of(self.cell(model)) {
                return false;
            }
            restrict(tree, if is_node(model, Atom::DOT, 2) { !CONS } else { TREE });
        }
        kinds.into_iter().all(|(id, kinds)| match kinds {
            REAL => self.make_real(id),
            NIL => {
                let nil = self.node(Atom::NIL, &[]);
                self.unify(id, nil)
            }
            _ => kinds != 0,
        })
    }
}
