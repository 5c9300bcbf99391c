//! Taking terms apart, building them, and ordering them.

use super::arguments::MAX_ARITY;
use super::{Native, Natives, require};
use crate::engine::limit::{Limit, MAX_LIST_SIZE};
use crate::engine::log::Log;
use crate::engine::machine::exception::{Exception, atom};
use crate::engine::machine::{Control, Done, Machine};
use crate::engine::store::{Cell, Shape, SpineEnd};
use crate::syntax::Atom;

impl<'a, L: Log> Natives<'a, L> {
    pub const TERMS: &'a [Native<L>] = &[
        ("functor", 3, |m, _| m.functor()),
        ("arg", 3, |m, _| m.arg()),
        ("=..", 2, |m, _| m.univ()),
        ("copy_term", 2, |m, _| {
            let copy = m.restore(&m.store.snapshot(m.argument(0)))?;
            m.give(1, copy)
        }),
        ("term_variables", 2, |m, _| {
            m.partial_list(m.argument(1))?;
            m.give_list(1, &m.store.survey(m.argument(0)).variables)
        }),
        ("ground", 1, |m, _| require(m.store.survey(m.argument(0)).variables.is_empty())),
        ("acyclic_term", 1, |m, _| require(m.store.survey(m.argument(0)).cycle.is_none())),
        ("cyclic_term", 1, |m, _| require(m.store.survey(m.argument(0)).cycle.is_some())),
        ("is_list", 1, |m, _| require(m.store.spine(m.argument(0)).1 == SpineEnd::Nil)),
        ("compare", 3, |m, _| m.compare()),
        ("msort", 2, |m, _| m.sort(|_, term| Ok(term), false)),
        ("sort", 2, |m, _| m.sort(|_, term| Ok(term), true)),
        ("keysort", 2, |m, _| m.sort(Machine::key, false)),
        ("$skip_list", 3, |m, _| m.skip_list()),
        ("$fresh_list", 2, |m, _| m.fresh_list()),
    ];
}

impl<L: Log> Machine<L> {
    fn push_variables(&mut self, count: usize) -> Done {
        for _ in 0..count {
            self.store.push_variable();
        }
        Ok(self.store.check_size(0)?)
    }

    /// The name for a term of this arity.
    fn label_for(&self, name: Cell, arity: usize) -> Done<Option<Atom>> {
        match self.bound(name)?.shape() {
            Shape::Compound(_) => Err(Exception::Type("atomic", name).into()),
            _ if arity == 0 => Ok(None),
            Shape::Atom(name) => Ok(Some(name)),
            _ => Err(Exception::Type("atom", name).into()),
        }
    }

    fn root_of(&self, term: Cell) -> (Cell, usize) {
        self.store.functor_of(term).map_or((term, 0), |it| (Cell::atom(it.name()), it.arity()))
    }

    fn functor(&mut self) -> Done {
        if !self.argument(0).is_reference() {
            let (name, arity) = self.root_of(self.argument(0));
            return self.give_all([(1, name), (2, Cell::small(arity as u32))]);
        }
        let (name, arity) = (self.bound(self.argument(1))?, self.arity(self.argument(2))?);
        let Some(label) = self.label_for(name, arity)? else { return self.give(0, name) };
        let term = Cell::compound(self.store.top());
        self.store.push(Cell::functor(label, arity));
        self.push_variables(arity)?;
        self.give(0, term)
    }

    fn arg(&mut self) -> Done {
        let (position, term) = (self.bound(self.argument(0))?, self.bound(self.argument(1))?);
        let position = self.natural(position)?;
        if !term.is_compound() {
            return Err(Exception::Type("compound", term).into());
        }
        require((1..=self.root_of(term).1).contains(&position))?;
        self.give(2, self.store.argument(term.address(), position - 1))
    }

    fn univ(&mut self) -> Done {
        let term = self.argument(0);
        if !term.is_reference() {
            self.partial_list(self.argument(1))?;
            return self
                .give_list(1, &[vec![self.root_of(term).0], self.store.parts(term)].concat());
        }
        let elements = self.list(self.argument(1))?;
        let (&name, parts) =
            elements.split_first().ok_or(Exception::Domain("non_empty_list", Cell::NIL))?;
        if parts.len() > MAX_ARITY {
            return Err(Exception::Representation("max_arity").into());
        }
        if name.is_compound() && !parts.is_empty() {
            return Err(Exception::Type("atom", name).into());
        }
        let term = self
            .label_for(name, parts.len())?
            .map_or(name, |it| self.store.push_compound(it, parts));
        self.give(0, term)
    }

    fn compare(&mut self) -> Done {
        const SIGNS: [&str; 3] = ["<", "=", ">"];
        if self.optional(self.argument(0), Self::atom)?.is_some_and(|sign| !SIGNS.contains(&sign)) {
            return Err(Exception::Domain("order", self.argument(0)).into());
        }
        let order = self.store.order(self.argument(1), self.argument(2));
        self.give(0, atom(SIGNS[(order as i8 + 1) as usize]))
    }

    pub(super) fn key(&self, pair: Cell) -> Done<Cell> {
        let parts = self.store.parts_if(self.bound(pair)?, Atom::MINUS);
        let [key, _] = parts.ok_or(Exception::Type("pair", pair))?;
        Ok(key)
    }

    pub(super) fn sort(&mut self, key: fn(&Self, Cell) -> Done<Cell>, drops_repeats: bool) -> Done {
        let keyed =
            self.list(self.argument(0))?.into_iter().map(|term| Ok((key(self, term)?, term)));
        let keyed = keyed.collect::<Done<Vec<_>>>()?;
        self.partial_list(self.argument(1))?;
        let mut sorted = merge_sort(keyed, |a, b| self.store.order(a.0, b.0).is_le());
        sorted.dedup_by(|a, b| drops_repeats && self.store.order(a.0, b.0).is_eq());
        self.give_list(1, &sorted.into_iter().map(|(_, term)| term).collect::<Vec<_>>())
    }

    /// `'$skip_list'(List, Count, Rest)`, where the rest of a cyclic list is one of its cells.
    fn skip_list(&mut self) -> Done {
        let (count, _) = self.store.spine(self.argument(0));
        let last = self.store.cells(self.argument(0)).take(count).last();
        let (count, rest) =
            (self.count_cell(count), last.map_or(self.argument(0), |(_, tail)| tail));
        self.give_all([(1, count), (2, rest)])
    }

    /// `'$fresh_list'(Count, List)`.
    fn fresh_list(&mut self) -> Done {
        let count = self.natural(self.argument(0))?;
        if count > MAX_LIST_SIZE {
            return Err(Control::from(Limit::ListSize));
        }
        let mut list = Cell::NIL;
        let start = self.store.top();
        for remaining in (0..count).rev() {
            list = Cell::compound(start);
            self.store.push(Cell::CONS);
            self.store.push_variable();
            self.store.push(if remaining == 0 {
                Cell::NIL
            } else {
                Cell::compound(self.store.top() + 1)
            });
        }
        self.store.check_size(0)?;
        self.give(1, list)
    }
}

/// A stable sort that, unlike the standard one, may be given an order that is not transitive, as
/// that of cyclic terms can be.
fn merge_sort<T: Copy>(mut items: Vec<T>, in_order: impl Fn(&T, &T) -> bool) -> Vec<T> {
    let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
    while width < items.len() {
        for pair in items.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let (Some(a), Some(b)) = (left.first(), right.first()) {
                let side = if in_order(a, b) { &mut left } else { &mut right };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut items, &mut merged);
        merged.clear();
        width *= 2;
    }
    items
}
