//! Looking into terms as a built-in does, and building its results.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::{Decided, Undecided};
use crate::reference::kernel::graph::{Cell, Graph, Label};
use crate::reference::kernel::machine::pending::Pending;
use crate::syntax::Atom;

/// The most arguments or elements that one call is asked to make from a number.
const MOST_MADE: usize = 1 << 20;

pub struct Terms<'a> {
    pub graph: &'a mut Graph,
    pub pending: &'a Pending,
    /// Whether a float was rounded by a function that not every library rounds correctly.
    pub is_approximate: bool,
}

/// The distinct subterms of a term, from left to right, each after its arguments.
pub struct Subterms {
    pub roots: Vec<Cell>,
    pub is_cyclic: bool,
}

/// A term that outlives its branch: for each subterm, its label and the ranks of its arguments.
pub struct Snapshot(Vec<(Option<Label>, Vec<usize>)>);

pub fn unless(is_error: bool) -> Decided<()> {
    if is_error { Err(Undecided::Other) } else { Ok(()) }
}

impl<'a> Terms<'a> {
    pub fn new(graph: &'a mut Graph, pending: &'a Pending) -> Terms<'a> {
        Terms { graph, pending, is_approximate: false }
    }

    /// The label of a term, or `None` for a variable.
    pub fn label(&self, cell: Cell) -> Decided<Option<&Label>> {
        match self.graph.class_label(cell) {
            None if self.pending.bears_on(self.graph, cell) => Err(Undecided::Pending),
            label => Ok(label),
        }
    }

    /// The label of a term that would be an error as a variable.
    pub fn bound(&self, cell: Cell) -> Decided<&Label> {
        self.label(cell)?.ok_or(Undecided::Other)
    }

    pub fn count(&self, cell: Cell) -> Decided<usize> {
        let Label::Number(value) = self.bound(cell)? else { return Err(Undecided::Other) };
        let count = value.numer().to_usize().filter(|&it| value.is_integer() && it <= MOST_MADE);
        count.ok_or(Undecided::Other)
    }

    pub fn elements(&self, list: Cell) -> Decided<Vec<Cell>> {
        let (elements, end) = self.graph.spine(list);
        unless(!matches!(self.bound(end.ok_or(Undecided::Other)?)?, Label::Atom(Atom::NIL)))?;
        Ok(elements)
    }

    /// It is an error to ask for a list in a term that cannot become one.
    pub fn may_be_list(&self, list: Cell) -> Decided<()> {
        let end = self.graph.spine(list).1.ok_or(Undecided::Other)?;
        unless(!matches!(self.label(end)?, None | Some(Label::Atom(Atom::NIL))))
    }

    pub fn subterms(&self, term: Cell) -> Decided<Subterms> {
        let mut found = Subterms { roots: Vec::new(), is_cyclic: false };
        let mut is_left = FxHashMap::default();
        let mut path = vec![(self.graph.root(term), false)];
        while let Some((root, is_leaving)) = path.pop() {
            if is_leaving {
                is_left.insert(root, true);
                found.roots.push(root);
            } else if let Some(&is_left) = is_left.get(&root) {
                found.is_cyclic |= !is_left;
            } else {
                is_left.insert(root, false);
                path.push((root, true));
                let parts = self.label(root)?.map_or(&[][..], Label::arguments);
                path.extend(parts.iter().rev().map(|&part| (self.graph.root(part), false)));
            }
        }
        Ok(found)
    }

    /// The subterms of a term for which a cycle is an error, or leaves the result open.
    pub fn finite_subterms(&self, term: Cell) -> Decided<Vec<Cell>> {
        let Subterms { roots, is_cyclic } = self.subterms(term)?;
        unless(is_cyclic).map(|()| roots)
    }

    pub fn integer(&mut self, count: usize) -> Cell {
        self.graph.number(Rational::from(count))
    }

    pub fn variables(&mut self, count: usize) -> Vec<Cell> {
        (0..count).map(|_| self.graph.push(None)).collect()
    }

    pub fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        self.graph.push(Some(Label::Compound(name, arguments.into())))
    }

    pub fn list(&mut self, elements: &[Cell]) -> Cell {
        let nil = self.graph.atom(Atom::NIL);
        self.list_before(elements, nil)
    }

    pub fn list_before(&mut self, elements: &[Cell], tail: Cell) -> Cell {
        elements.iter().rev().fold(tail, |tail, &head| self.compound(Atom::DOT, &[head, tail]))
    }

    pub fn snapshot(&self, term: Cell) -> Decided<Snapshot> {
        let roots = self.subterms(term)?.roots;
        let ranks: FxHashMap<Cell, usize> = roots.iter().copied().zip(0..).collect();
        let piece = |&root: &Cell| {
            let label = self.graph.class_label(root);
            let parts = label.map_or(&[][..], Label::arguments);
            (label.cloned(), parts.iter().map(|&part| ranks[&self.graph.root(part)]).collect())
        };
        Ok(Snapshot(roots.iter().map(piece).collect()))
    }

    /// A copy with new variables.
    pub fn restore(&mut self, Snapshot(pieces): &Snapshot) -> Cell {
        let cell = |(label, _): &(Option<Label>, _)| match label {
            Some(Label::Atom(name)) => self.graph.atom(*name),
            Some(Label::Float(bits)) => self.graph.float(*bits),
            Some(Label::Number(value)) => self.graph.number((**value).clone()),
            Some(Label::Compound(..)) | None => self.graph.push(None),
        };
        let cells: Vec<Cell> = pieces.iter().map(cell).collect();
        for (&cell, (label, parts)) in cells.iter().zip(pieces) {
            if let Some(Label::Compound(name, _)) = label {
                self.graph.construct(cell, *name, parts.iter().map(|&rank| cells[rank]).collect());
            }
        }
        cells[cells.len() - 1]
    }
}
