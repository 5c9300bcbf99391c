//! One view of the three forms that a head comes in: a call, a clause's text, and an asserted fact.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::engine::log::Log;
use crate::engine::store::{Boxed, Cell, Shape, Snapshot, Store};
use crate::syntax::{Clause, Term, TermId, View};

pub trait Subterm: Copy {
    /// A cell that is the same for equal roots, or `None` for a variable.
    fn label(self) -> Option<Cell>;

    /// An argument, from 0, of a term whose label has that many.
    fn part(self, position: usize) -> Self;
}

pub fn arity(label: Cell) -> usize {
    if label.is_functor() { label.arity() } else { 0 }
}

fn label_of_boxed(constant: &Boxed) -> Cell {
    let hash = match constant {
        Boxed::Exact(number) => FxBuildHasher.hash_one(number),
        Boxed::Float(float) => FxBuildHasher.hash_one(float.to_bits()),
    };
    Cell::boxed(hash as usize)
}

/// A dereferenced term of the store.
pub struct Live<'a, L>(pub &'a Store<L>, pub Cell);

impl<L> Clone for Live<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for Live<'_, L> {}

impl<L: Log> Subterm for Live<'_, L> {
    fn label(self) -> Option<Cell> {
        let Live(store, term) = self;
        match term.shape() {
            Shape::Variable(_) => None,
            Shape::Compound(address) => Some(store.at(address)),
            Shape::Boxed(index) => Some(label_of_boxed(store.boxed(index))),
            Shape::Atom(_) | Shape::Integer(_) => Some(term),
        }
    }

    fn part(self, position: usize) -> Self {
        Live(self.0, self.0.argument(self.1.address(), position))
    }
}

/// The head of a stored clause, or a part of it.
#[derive(Clone, Copy)]
pub enum Stored<'a> {
    Head(&'a Clause),
    Written(&'a Term, TermId),
    Copied(&'a Snapshot, Cell),
}

impl Subterm for Stored<'_> {
    fn label(self) -> Option<Cell> {
        match self {
            Stored::Head(clause) => Some(Cell::functor(clause.name, clause.head.len())),
            Stored::Written(terms, id) => match terms.view(id) {
                View::Variable(_) => None,
                View::Atom(name) => Some(Cell::atom(name)),
                View::Compound(name, parts) => Some(Cell::functor(name, parts.len())),
                View::Number(number) => {
                    Some(Boxed::unless_small(number).unwrap_or_else(|it| label_of_boxed(&it)))
                }
            },
            Stored::Copied(copy, term) => match term.shape() {
                Shape::Variable(_) => None,
                Shape::Compound(address) => Some(copy.at(address)),
                Shape::Boxed(index) => Some(label_of_boxed(copy.boxed(index))),
                Shape::Atom(_) | Shape::Integer(_) => Some(term),
            },
        }
    }

    fn part(self, position: usize) -> Self {
        match self {
            Stored::Head(clause) => Stored::Written(&clause.terms, clause.head[position]),
            Stored::Written(terms, id) => {
                let parts = terms.callable(id).map_or(&[][..], |(_, parts)| parts);
                Stored::Written(terms, parts[position])
            }
            Stored::Copied(copy, term) => {
                Stored::Copied(copy, copy.at(term.address() + 1 + position as u32))
            }
        }
    }
}
