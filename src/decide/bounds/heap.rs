//! Cells in the order of their priority, which can change.

use super::trail::Cell;

const ABSENT: usize = usize::MAX;

#[derive(Default)]
pub struct Heap {
    /// For each cell: whether it goes before all that do not, and its activity.
    priorities: Vec<(bool, f64)>,
    positions: Vec<usize>,
    cells: Vec<Cell>,
}

impl Heap {
    pub fn add_cell(&mut self) {
        self.priorities.push((false, 0.0));
        self.positions.push(ABSENT);
        self.insert(self.positions.len() - 1);
    }

    pub fn insert(&mut self, cell: Cell) {
        if self.positions[cell] == ABSENT {
            self.cells.push(cell);
            self.rise(cell, self.cells.len() - 1);
        }
    }

    pub fn top(&self) -> Option<Cell> {
        self.cells.first().copied()
    }

    pub fn pop(&mut self) {
        let Some(top) = self.top() else { return };
        self.cells.swap_remove(0);
        self.positions[top] = ABSENT;
        let Some(cell) = self.top() else { return };
        let mut at = 0;
        while let Some(mut child) = Some(2 * at + 1).filter(|&it| it < self.cells.len()) {
            if self.cells.get(child + 1).is_some_and(|&it| self.precedes(it, self.cells[child])) {
                child += 1;
            }
            if !self.precedes(self.cells[child], cell) {
                break;
            }
            self.place(self.cells[child], at);
            at = child;
        }
        self.place(cell, at);
    }

    pub fn put_first(&mut self, cell: Cell) {
        self.priorities[cell].0 = true;
        self.reorder(cell);
    }

    pub fn bump(&mut self, cell: Cell, amount: f64) {
        self.priorities[cell].1 += amount;
        self.reorder(cell);
    }

    pub fn scale(&mut self, factor: f64) {
        self.priorities.iter_mut().for_each(|priority| priority.1 *= factor);
    }

    fn reorder(&mut self, cell: Cell) {
        if self.positions[cell] != ABSENT {
            self.rise(cell, self.positions[cell]);
        }
    }

    /// Among equals the earlier cell goes first, since later ones are often defined by it.
    fn precedes(&self, a: Cell, b: Cell) -> bool {
        (self.priorities[a], b) > (self.priorities[b], a)
    }

    fn rise(&mut self, cell: Cell, mut at: usize) {
        while at > 0 && self.precedes(cell, self.cells[(at - 1) / 2]) {
            self.place(self.cells[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        self.place(cell, at);
    }

    fn place(&mut self, cell: Cell, at: usize) {
        self.cells[at] = cell;
        self.positions[cell] = at;
    }
}
