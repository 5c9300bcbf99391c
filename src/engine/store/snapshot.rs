//! A copy of a term that outlives backtracking.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Address, Boxed, Cell, Known, Shape, Store};
use crate::engine::log::Log;
use crate::syntax::{Term, View};

/// Cells as the heap would hold them from address 0. Sharing and cycles are kept.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// The first is the root.
    cells: Vec<Cell>,
    boxed: Vec<Boxed>,
    /// The variables that were constrained.
    pub known: Vec<(Address, Known)>,
}

impl Snapshot {
    fn new() -> Snapshot {
        Snapshot { cells: vec![Cell::NIL], boxed: Vec::new(), known: Vec::new() }
    }

    fn push_boxed(&mut self, constant: Boxed) -> Cell {
        self.boxed.push(constant);
        Cell::boxed(self.boxed.len() - 1)
    }

    /// The variable of index `i` in `term` is at address `i + 1`.
    pub fn of_term(term: &Term) -> Snapshot {
        let mut copy = Snapshot::new();
        copy.cells.extend((1..=term.variables().len() as Address).map(Cell::reference));
        let mut made: Vec<Cell> = Vec::new();
        for id in term.ids() {
            let cell = match term.view(id) {
                View::Variable(index) => Cell::reference(index as Address + 1),
                View::Atom(name) => Cell::atom(name),
                View::Number(number) => {
                    Boxed::unless_small(number).unwrap_or_else(|boxed| copy.push_boxed(boxed))
                }
                View::Compound(name, parts) => {
                    let compound = Cell::compound(copy.cells.len() as Address);
                    copy.cells.push(Cell::functor(name, parts.len()));
                    copy.cells.extend(parts.iter().map(|part| made[part.index()]));
                    compound
                }
            };
            made.push(cell);
        }
        copy.cells[0] = made.get(term.root().index()).copied().unwrap_or(Cell::NIL);
        copy
    }

    /// The cell at an address. The root is at 0.
    pub fn at(&self, address: Address) -> Cell {
        self.cells[address as usize]
    }

    pub fn boxed(&self, index: usize) -> &Boxed {
        &self.boxed[index]
    }

    pub fn bytes(&self) -> usize {
        size_of::<Snapshot>()
            + size_of_val(&self.cells[..])
            + size_of_val(&self.known[..])
            + self.boxed.iter().map(|boxed| size_of::<Boxed>() + boxed.bytes()).sum::<usize>()
    }
}

impl<L: Log> Store<L> {
    pub fn snapshot(&self, term: Cell) -> Snapshot {
        let mut copy = Snapshot::new();
        let mut made = FxHashMap::default();
        let mut work: SmallVec<[_; 8]> = smallvec![(0, self.deref(term))];
        while let Some((place, term)) = work.pop() {
            copy.cells[place as usize] = match term.shape() {
                Shape::Variable(_) => *made.entry(term).or_insert_with(|| {
                    copy.known.extend(self.known_of(term).map(|known| (place, known.clone())));
                    Cell::reference(place)
                }),
                Shape::Compound(address) => *made.entry(term).or_insert_with(|| {
                    let (start, functor) = (copy.cells.len() as Address, self.at(address));
                    copy.cells.resize(copy.cells.len() + 1 + functor.arity(), functor);
                    let places = start + 1..start + 1 + functor.arity() as Address;
                    work.extend(places.zip(self.arguments(address)).rev());
                    Cell::compound(start)
                }),
                Shape::Boxed(index) => copy.push_boxed(self.boxed(index).clone()),
                Shape::Atom(_) | Shape::Integer(_) => term,
            };
        }
        copy
    }

    /// Pushes the copy, with free variables, and gives the address at which it starts.
    pub fn push_snapshot(&mut self, copy: &Snapshot) -> Address {
        let (start, first_boxed) = (self.top(), self.boxed.len());
        for constant in &copy.boxed {
            self.push_boxed(constant.clone());
        }
        self.heap.extend(copy.cells.iter().map(|&cell| match cell.shape() {
            _ if cell.is_functor() => cell,
            Shape::Variable(address) => Cell::reference(start + address),
            Shape::Compound(address) => Cell::compound(start + address),
            Shape::Boxed(index) => Cell::boxed(first_boxed + index),
            Shape::Atom(_) | Shape::Integer(_) => cell,
        }));
        start
    }
}
