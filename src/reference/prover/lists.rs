//! `size`, `conc` and `index`, on lists that may still have an unknown tail.

use super::store::{Cell, Id, Store};
use super::trees::{Need, Progress, Tail, one_of, wait};
use crate::syntax::{Atom, Relation};

/// The longest list that is built from its size alone.
const LONGEST_LIST: usize = 100_000;

impl Store {
    /// The value of a known real as a count; `None` if it is not a natural number.
    fn count(&self, id: Id) -> Option<usize> {
        let count = self.value(id)?.integer().filter(|count| *count >= 0)?;
        Some(count.to_usize().unwrap_or(usize::MAX))
    }

    /// Makes an unknown tail a list of `length` unknowns, ending in `end`.
    fn grow(&mut self, tail: Id, length: usize, end: Cell) -> Progress {
        if length > LONGEST_LIST {
            return wait(&[tail], Need::Room);
        }
        let list = self.unknowns(length, end);
        Ok(self.unify(tail, list))
    }

    pub(super) fn size_of(&mut self, size: Id, list: Id) -> Progress {
        if !self.make_real(size) {
            return Ok(false);
        }
        let (elements, tail) = self.spine(list);
        seed!("size of a list unchecked", return Ok(true));
        let length = rug::Integer::from(elements.len());
        match (tail, self.value(size).is_some()) {
            (Tail::Unknown(tail), false) if elements.is_empty() => {
                wait(&[size, tail], Need::Length(tail))
            }
            (Tail::Unknown(tail), false) => {
                let (length, rest) = (self.number(length), self.add(Cell::SomeReal));
                self.post(Relation::Plus, &[size, length, rest]);
                self.constrain(Relation::Size, &[rest, tail]);
                Ok(true)
            }
            (Tail::Unknown(tail), true) => {
                match self.count(size).and_then(|n| n.checked_sub(elements.len())) {
                    Some(missing) => self.grow(tail, missing, Cell::atom(Atom::NIL)),
                    None => Ok(false),
                }
            }
            _ => {
                let length = self.number(length);
                Ok(self.unify(size, length))
            }
        }
    }

    pub(super) fn concatenate(&mut self, whole: Id, front: Id, back: Id) -> Progress {
        let (elements, Tail::Unknown(tail)) = self.spine(front) else {
            let joined = self.list(&self.spine(front).0, back);
            return Ok(self.unify(whole, joined));
        };
        let ((all, whole_tail), (last, back_tail)) = (self.spine(whole), self.spine(back));
        let room = all.len().checked_sub(elements.len() + last.len());
        match (whole_tail, back_tail, room) {
            (_, Tail::Nil, _) if last.is_empty() => Ok(self.unify(whole, front)),
            (Tail::Unknown(other), _, _) if elements.is_empty() => {
                wait(&[tail, other], Need::Length(tail))
            }
            (Tail::Unknown(other), _, None) if other == tail => Ok(false),
            (Tail::Unknown(_), _, _) => {
                let rest = self.add(Cell::Free);
                let start = self.list(&elements, rest);
                self.constrain(Relation::Conc, &[rest, tail, back]);
                Ok(self.unify(whole, start))
            }
            (_, _, None) => Ok(false),
            (_, Tail::Unknown(other), Some(_)) => {
                let lists = [self.node(Atom::NIL, &[]), self.unknowns(1, Cell::Free)];
                wait(&[tail, other], one_of(lists.map(|list| [tail, list])))
            }
            (_, _, Some(room)) => Ok(self.grow(tail, room, Cell::atom(Atom::NIL))?
                && self.concatenate(whole, front, back)?),
        }
    }

    pub(super) fn index(&mut self, element: Id, list: Id, rank: Id) -> Progress {
        let (elements, tail) = self.spine(list);
        if self.make_real(rank) && self.value(rank).is_none() {
            if let Tail::Unknown(tail) = tail {
                return wait(&[rank, tail], Need::Length(tail));
            }
            let ranks = (1..=elements.len()).map(|n| [rank, self.number(rug::Integer::from(n))]);
            return wait(&[rank], one_of(ranks));
        }
        let Some(at) = self.count(rank).and_then(|rank| rank.checked_sub(1)) else {
            return Ok(false);
        };
        match (elements.get(at), tail) {
            (Some(&found), _) => Ok(self.unify(element, found)),
            (None, Tail::Unknown(tail)) => {
                Ok(self.grow(tail, at - elements.len() + 1, Cell::Free)?
                    && self.index(element, list, rank)?)
            }
            (None, _) => Ok(false),
        }
    }
}
