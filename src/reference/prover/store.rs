//! Rational trees with unknowns, the constraints that wait on them, and the way back.

use std::rc::Rc;

use crate::reference::meaning::number::from_exact;
use crate::reference::meaning::numeric::Real;
use crate::syntax::{Atom, Number, Relation, Term, View};

/// Bounds the memory of one evaluation.
pub const MOST_CELLS: usize = 2_000_000;

/// An index into the store.
pub type Id = usize;

#[derive(Clone, Debug)]
pub enum Cell {
    Free,
    /// Unknown, but a real.
    SomeReal,
    Link(Id),
    Number(Real),
    Float(u64),
    Node(Atom, Rc<[Id]>),
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub relation: Relation,
    pub arguments: Rc<[Id]>,
    pub holds: bool,
}

enum Change {
    Cell(Id, Cell),
    Watch(Id),
    Holds(usize),
    Apart,
    Unlike,
}

#[derive(Clone, Copy)]
pub struct Mark {
    cells: usize,
    constraints: usize,
    trail: usize,
}

#[derive(Default)]
pub struct Store {
    cells: Vec<Cell>,
    watchers: Vec<Vec<usize>>,
    pub constraints: Vec<Constraint>,
    /// Constraints to look at again.
    pub woken: Vec<usize>,
    /// Pairs of reals that a constraint keeps different.
    apart: Vec<[Id; 2]>,
    /// Trees, each with a node whose label it must lack.
    pub unlike: Vec<[Id; 2]>,
    trail: Vec<Change>,
    pub steps: std::cell::Cell<u64>,
}

impl Store {
    pub fn size(&self) -> usize {
        self.cells.len()
    }

    pub fn is_spent(&self, steps: u64) -> bool {
        self.steps.get() > steps || self.size() > MOST_CELLS
    }

    pub fn add(&mut self, cell: Cell) -> Id {
        self.steps.update(|steps| steps + 1);
        self.cells.push(cell);
        self.watchers.push(Vec::new());
        self.cells.len() - 1
    }

    pub fn node(&mut self, name: Atom, arguments: &[Id]) -> Id {
        self.add(Cell::Node(name, arguments.into()))
    }

    pub fn number(&mut self, value: impl Into<Real>) -> Id {
        self.add(Cell::Number(value.into()))
    }

    pub fn list(&mut self, elements: &[Id], tail: Id) -> Id {
        elements.iter().rev().fold(tail, |rest, &element| self.node(Atom::DOT, &[element, rest]))
    }

    /// A list of new unknowns, ending in `tail`.
    pub fn unknowns(&mut self, length: usize, tail: Cell) -> Id {
        let elements: Vec<Id> = (0..length).map(|_| self.add(Cell::Free)).collect();
        let tail = self.add(tail);
        self.list(&elements, tail)
    }

    /// Copies the terms with new variables. Subterm number i is then at the result plus i.
    pub fn instantiate(&mut self, terms: &Term) -> Id {
        let variables = self.size();
        for _ in terms.variables() {
            self.add(Cell::Free);
        }
        let base = self.size();
        for id in terms.ids() {
            self.add(match terms.view(id) {
                View::Variable(index) => Cell::Link(variables + index),
                View::Atom(name) => Cell::atom(name),
                View::Number(Number::Exact(value)) => Cell::Number(from_exact(value).into()),
                View::Number(Number::Float(value)) => Cell::Float(value.to_bits()),
                View::Compound(name, parts) => {
                    Cell::Node(name, parts.iter().map(|part| base + part.index()).collect())
                }
            });
        }
        base
    }

    pub fn root(&self, mut id: Id) -> Id {
        loop {
            self.steps.update(|steps| steps + 1);
            let Cell::Link(next) = self.cells[id] else { return id };
            id = next;
        }
    }

    pub fn cell(&self, id: Id) -> &Cell {
        &self.cells[self.root(id)]
    }

    pub fn value(&self, id: Id) -> Option<&Real> {
        if let Cell::Number(value) = self.cell(id) { Some(value) } else { None }
    }

    fn set(&mut self, root: Id, cell: Cell) {
        self.woken.extend(&self.watchers[root]);
        self.trail.push(Change::Cell(root, std::mem::replace(&mut self.cells[root], cell)));
    }

    /// Whether the tree can be a real, which it then is.
    pub fn make_real(&mut self, id: Id) -> bool {
        if let Cell::Free = self.cell(id) {
            self.set(self.root(id), Cell::SomeReal);
        }
        matches!(self.cell(id), Cell::SomeReal | Cell::Number(_))
    }

    /// Two nodes are merged before their arguments are, so that cycles end.
    pub fn unify(&mut self, x: Id, y: Id) -> bool {
        let mut pairs = vec![(x, y)];
        while let Some((x, y)) = pairs.pop() {
            let (x, y) = (self.root(x), self.root(y));
            let (newer, older) = (x.max(y), x.min(y));
            let (from, to) = match (&self.cells[newer], &self.cells[older]) {
                _ if x == y => continue,
                (Cell::Free, _) | (Cell::SomeReal, Cell::SomeReal | Cell::Number(_)) => {
                    (newer, older)
                }
                (_, Cell::Free) | (Cell::Number(_), Cell::SomeReal) => (older, newer),
                (a, b) if a.has_label_of(b) => {
                    pairs.extend(a.parts().iter().copied().zip(b.parts().iter().copied()));
                    (newer, older)
                }
                _ => return false,
            };
            self.set(from, Cell::Link(to));
            // What was apart from one is now apart from the other.
            if !self.apart.is_empty() {
                self.woken.extend(&self.watchers[to]);
            }
        }
        true
    }

    pub fn post(&mut self, relation: Relation, arguments: &[Id]) {
        self.woken.push(self.constraints.len());
        self.constraints.push(Constraint { relation, arguments: arguments.into(), holds: false });
    }

    /// Posts `x < y`.
    pub fn order(&mut self, x: Id, y: Id) {
        self.post(Relation::Lt, &[x, y]);
        self.apart.push([x, y]);
        self.trail.push(Change::Apart);
        self.woken.extend([x, y].map(|id| self.root(id)).iter().flat_map(|&id| &self.watchers[id]));
    }

    /// Whether the tree can lack the label of this node, which it then must.
    pub fn forbid_label(&mut self, tree: Id, model: Id) -> bool {
        self.unlike.push([tree, model]);
        self.trail.push(Change::Unlike);
        !self.cell(tree).has_label_of(self.cell(model))
    }

    pub fn are_apart(&self, x: Id, y: Id) -> bool {
        let mut pairs = self.apart.iter().map(|pair| pair.map(|id| self.root(id)));
        pairs.any(|pair| pair == [x, y] || pair == [y, x])
    }

    pub fn watch(&mut self, id: Id, constraint: usize) {
        let root = self.root(id);
        if !self.watchers[root].contains(&constraint) {
            self.watchers[root].push(constraint);
            self.trail.push(Change::Watch(root));
        }
    }

    pub fn discharge(&mut self, constraint: usize) {
        self.constraints[constraint].holds = true;
        self.trail.push(Change::Holds(constraint));
    }

    pub fn mark(&self) -> Mark {
        Mark { cells: self.size(), constraints: self.constraints.len(), trail: self.trail.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for change in self.trail.drain(mark.trail..).rev() {
            match change {
                Change::Cell(id, cell) => self.cells[id] = cell,
                Change::Watch(id) => drop(self.watchers[id].pop()),
                Change::Holds(constraint) => self.constraints[constraint].holds = false,
                Change::Apart => drop(self.apart.pop()),
                Change::Unlike => drop(self.unlike.pop()),
            }
        }
        self.cells.truncate(mark.cells);
        self.watchers.truncate(mark.cells);
        self.constraints.truncate(mark.constraints);
        self.woken.clear();
    }
}

impl Cell {
    pub fn atom(name: Atom) -> Cell {
        Cell::Node(name, Rc::default())
    }

    pub fn parts(&self) -> &[Id] {
        if let Cell::Node(_, parts) = self { parts } else { &[] }
    }

    pub fn has_label_of(&self, other: &Cell) -> bool {
        match (self, other) {
            (Cell::Number(x), Cell::Number(y)) => x == y,
            (Cell::Float(x), Cell::Float(y)) => x == y,
            (Cell::Node(f, xs), Cell::Node(g, ys)) => f == g && xs.len() == ys.len(),
            _ => false,
        }
    }
}
