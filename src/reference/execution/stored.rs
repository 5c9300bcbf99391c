//! Terms outside the heap: copies that outlive backtracking, and the terms of `syntax`.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::heap::limbs;
use super::{Cell, Heap};
use crate::reference::meaning::number::{from_exact, to_exact};
use crate::syntax::{Atom, Number, Term, TermId, View};

/// A term as an empty heap would hold it. Sharing and cycles are kept.
#[derive(Clone, Debug)]
pub struct Stored {
    cells: Vec<Cell>,
    numbers: Vec<Rational>,
    root: Cell,
}

impl Stored {
    /// The cells that it takes.
    pub fn size(&self) -> usize {
        1 + self.cells.len() + self.numbers.iter().map(limbs).sum::<usize>()
    }

    /// The subterm that a path of argument positions leads to. A variable on the way ends it, and
    /// another term that lacks the position leads to none.
    pub(super) fn at(&self, path: &[usize]) -> Option<Cell> {
        path.iter().try_fold(self.root, |term, &position| match term {
            Cell::Compound { arity, first, .. } if position < arity as usize => {
                Some(self.cells[first as usize + position])
            }
            Cell::Var(_) | Cell::Opaque(_) => Some(term),
            _ => None,
        })
    }

    /// The top of each subterm.
    pub(super) fn functors(&self) -> impl Iterator<Item = Cell> {
        self.cells.iter().copied().chain([self.root])
    }
}

impl Heap {
    pub fn store(&self, term: Cell) -> Stored {
        let mut stored = Stored { cells: Vec::new(), numbers: Vec::new(), root: Cell::NIL };
        let mut copies: FxHashMap<Cell, Cell> = FxHashMap::default();
        let mut pending = vec![(None, self.resolve(term))];
        while let Some((place, term)) = pending.pop() {
            let first = stored.cells.len() as u32;
            let copy = match term {
                Cell::Var(_) => *copies.entry(term).or_insert_with(|| {
                    stored.cells.push(Cell::Var(first));
                    Cell::Var(first)
                }),
                Cell::Compound { name, arity, .. } => *copies.entry(term).or_insert_with(|| {
                    stored.cells.resize((first + arity) as usize, Cell::NIL);
                    let places = (first..first + arity).rev().map(Some);
                    pending.extend(places.zip(self.arguments(term).rev()));
                    Cell::Compound { name, arity, first }
                }),
                Cell::Big(index) => {
                    stored.numbers.push(self.numbers[index as usize].clone());
                    Cell::Big(stored.numbers.len() as u32 - 1)
                }
                Cell::Atom(_) | Cell::Small(_) | Cell::Float(_) | Cell::Text(_) => term,
                Cell::Opaque(_) => term,
            };
            *place.map_or(&mut stored.root, |at: u32| &mut stored.cells[at as usize]) = copy;
        }
        stored
    }

    /// A copy with fresh variables.
    pub fn load(&mut self, stored: &Stored) -> Cell {
        let base = self.top();
        let first_number = self.numbers.len() as u32;
        let moved = |cell: Cell| match cell {
            Cell::Var(address) => Cell::Var(base + address),
            Cell::Big(index) => Cell::Big(first_number + index),
            Cell::Compound { name, arity, first } => {
                Cell::Compound { name, arity, first: base + first }
            }
            constant => constant,
        };
        self.limbs += stored.numbers.iter().map(limbs).sum::<usize>();
        self.numbers.extend_from_slice(&stored.numbers);
        self.cells.extend(stored.cells.iter().copied().map(moved));
        moved(stored.root)
    }

    /// Builds a term that was read, and gives its variables and its subterms, each by index.
    /// A compound with the label `strings` around an atom is a string.
    pub fn import(&mut self, term: &Term, strings: Option<Atom>) -> (Vec<Cell>, Vec<Cell>) {
        let variables: Vec<Cell> = term.variables().iter().map(|_| self.fresh()).collect();
        let mut cells: Vec<Cell> = Vec::with_capacity(term.ids().len());
        for id in term.ids() {
            cells.push(match term.view(id) {
                View::Variable(index) => variables[index],
                View::Atom(name) => Cell::Atom(name),
                View::Number(Number::Exact(value)) => self.number(from_exact(value)),
                View::Number(Number::Float(value)) => Cell::Float(value.to_bits()),
                View::Compound(name, &[only])
                    if Some(name) == strings
                        && let View::Atom(text) = term.view(only) =>
                {
                    Cell::Text(text)
                }
                View::Compound(name, parts) => {
                    let parts: Vec<Cell> = parts.iter().map(|part| cells[part.index()]).collect();
                    self.compound(name, &parts)
                }
            });
        }
        (variables, cells)
    }

    /// Adds a finite term to one of `syntax`. `special` is asked first for each distinct subterm,
    /// and must deal with variables, strings and opaque terms. `None` if it does not, or on a cycle.
    pub fn export(
        &self,
        root: Cell,
        into: &mut Term,
        label: impl Fn(Atom, usize) -> Atom,
        mut special: impl FnMut(&mut Term, Cell) -> Option<TermId>,
    ) -> Option<TermId> {
        // A compound has no copy while its arguments are being copied.
        let mut copies: FxHashMap<Cell, Option<TermId>> = FxHashMap::default();
        let root = self.resolve(root);
        let mut pending = vec![(root, false)];
        while let Some((term, is_ready)) = pending.pop() {
            let copy = match term {
                Cell::Compound { name, arity, .. } if is_ready => {
                    let parts: Option<Vec<_>> =
                        self.arguments(term).map(|it| copies[&it]).collect();
                    into.compound(label(name, arity as usize), &parts?)
                }
                _ if copies.contains_key(&term) => continue,
                _ if let Some(copy) = special(into, term) => copy,
                Cell::Compound { .. } => {
                    copies.insert(term, None);
                    pending.push((term, true));
                    pending.extend(self.arguments(term).rev().map(|part| (part, false)));
                    continue;
                }
                Cell::Atom(name) => into.atom(label(name, 0)),
                Cell::Float(bits) => into.number(Number::Float(f64::from_bits(bits))),
                _ => into.number(Number::Exact(to_exact(&self.exact(term)?))),
            };
            copies.insert(term, Some(copy));
        }
        copies[&root]
    }

    /// The compounds that close a cycle. With a name for each, the terms can be written out.
    pub fn cycles(&self, terms: &[Cell]) -> Vec<Cell> {
        let mut is_finished: FxHashMap<Cell, bool> = FxHashMap::default();
        let mut found = indexmap::IndexSet::new();
        let mut pending: Vec<_> = terms.iter().rev().map(|&it| (self.resolve(it), false)).collect();
        while let Some((term, is_leaving)) = pending.pop() {
            match is_finished.get(&term) {
                _ if is_leaving => drop(is_finished.insert(term, true)),
                Some(false) => drop(found.insert(term)),
                Some(true) => {}
                None => {
                    is_finished.insert(term, false);
                    pending.push((term, true));
                    pending.extend(self.arguments(term).rev().map(|part| (part, false)));
                }
            }
        }
        found.into_iter().collect()
    }
}
