//! Garbage collection of all that is younger than the newest mark. Survivors slide down in order,
//! so variables keep their standard order. Steps name nodes by address, so only a search that
//! nobody observes may collect.

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraint::State;
use super::trail::{Change, Extent, Lengths};
use super::{Address, Cell, Mark, Role, Store, Watcher};
use crate::engine::log::Log;

/// Which entries of a table survive, from `first` on. All earlier ones do.
struct Survivors {
    first: u32,
    words: Vec<u64>,
    /// Where the first survivor of each word goes.
    places: Vec<u32>,
}

impl Survivors {
    fn new(first: u32, end: usize) -> Survivors {
        Survivors { first, words: vec![0; (end - first as usize).div_ceil(64)], places: Vec::new() }
    }

    fn has(&self, index: u32) -> bool {
        index
            .checked_sub(self.first)
            .is_none_or(|at| self.words[at as usize / 64] >> (at % 64) & 1 == 1)
    }

    /// Says whether the entry was not known to survive.
    fn keep(&mut self, index: u32) -> bool {
        let is_new = !self.has(index);
        if is_new {
            let at = index - self.first;
            self.words[at as usize / 64] |= 1 << (at % 64);
        }
        is_new
    }

    fn count(&mut self) {
        let mut next = self.first;
        let place = |word: &u64| {
            next += word.count_ones();
            next - word.count_ones()
        };
        self.places = self.words.iter().map(place).collect();
    }

    fn place(&self, index: u32) -> u32 {
        let Some(at) = index.checked_sub(self.first) else { return index };
        let earlier = self.words[at as usize / 64] & ((1 << (at % 64)) - 1);
        self.places[at as usize / 64] + earlier.count_ones()
    }

    fn compact<T>(&self, table: &mut Vec<T>) {
        let mut next = self.first as usize;
        for (start, mut word) in (next..).step_by(64).zip(self.words.iter().copied()) {
            while word != 0 {
                table.swap(next, start + word.trailing_zeros() as usize);
                word &= word - 1;
                next += 1;
            }
        }
        table.truncate(next);
    }
}

struct Collection {
    heap: Survivors,
    boxed: Survivors,
    variables: Survivors,
    constraints: Survivors,
}

impl Collection {
    fn moved(&self, cell: Cell) -> Cell {
        match cell.address() {
            at if cell.is_reference() => Cell::reference(self.heap.place(at)),
            at if cell.is_compound() => Cell::compound(self.heap.place(at)),
            at if cell.is_boxed() => Cell::boxed(self.boxed.place(at) as usize),
            id if cell.is_constrained() => Cell::constrained(self.variables.place(id)),
            _ => cell,
        }
    }
}

fn start_of(newest: Option<&Mark>) -> (Extent, Lengths) {
    newest.map(|mark| (mark.extent, mark.lengths)).unwrap_or_default()
}

impl<L: Log> Store<L> {
    /// How many entries a collection would look at.
    pub fn young_entries(&self, newest: Option<&Mark>) -> usize {
        let (extent, lengths) = start_of(newest);
        let digits = |count: usize| count.checked_sub(1).map_or(0, |at| self.boxed_bytes[at]);
        self.heap.len() + self.boxed.len() + self.constraints.len() + self.trail.changes.len()
            - [extent.heap, lengths.boxed, extent.constraints, lengths.changes]
                .map(|length| length as usize)
                .iter()
                .sum::<usize>()
            + (digits(self.boxed.len()) - digits(lengths.boxed as usize)) / size_of::<Cell>()
    }

    /// Collects in a settled store, and updates the roots. They may include stale cells.
    pub fn collect(&mut self, newest: Option<&Mark>, roots: &mut [Cell]) {
        let (extent, lengths) = start_of(newest);
        self.tidy_trail(extent, lengths);
        for root in roots.iter_mut().filter(|root| self.is_dangling(**root)) {
            *root = Cell::NIL;
        }
        let mut live = Collection {
            heap: Survivors::new(extent.heap, self.heap.len()),
            boxed: Survivors::new(lengths.boxed, self.boxed.len()),
            variables: Survivors::new(extent.variables, self.variables.len()),
            constraints: Survivors::new(extent.constraints, self.constraints.len()),
        };
        let mut work = roots.to_vec();
        self.own_roots(lengths, &mut live.constraints, &mut work);
        self.trace(&mut live, work);
        for table in [&mut live.heap, &mut live.boxed, &mut live.variables, &mut live.constraints] {
            table.count();
        }
        roots.iter_mut().for_each(|root| *root = live.moved(*root));
        self.slide_terms(&live, lengths);
        self.slide_constraints(&live, lengths);
    }

    fn is_dangling(&self, cell: Cell) -> bool {
        let is_functor = self.heap.get(cell.address() as usize).map(|it| it.is_functor());
        cell.is_reference() && is_functor != Some(false)
            || cell.is_compound() && is_functor != Some(true)
            || cell.is_boxed() && cell.address() as usize >= self.boxed.len()
    }

    /// Drops what was trailed for choices that have been cut: all but the first change of each old thing.
    fn tidy_trail(&mut self, extent: Extent, lengths: Lengths) {
        let trail = &mut self.trail;
        let mut seen = FxHashSet::default();
        retain_from(&mut trail.cells, lengths.cells, |&(at, _)| {
            at < extent.heap && seen.insert(at)
        });
        let (mut seen, mut bounds_seen) = (FxHashSet::default(), FxHashSet::default());
        retain_from(&mut trail.changes, lengths.changes, |change| match *change {
            Change::Known(id, _) => id < extent.variables && seen.insert(id),
            Change::Bounds(id, ..) => {
                id < extent.variables && !seen.contains(&id) && bounds_seen.insert(id)
            }
            Change::Bits(id, _) => {
                id < extent.variables && !seen.contains(&id) && !bounds_seen.contains(&id)
            }
            Change::Watcher(id) | Change::Binding(id, _) => id < extent.variables,
            Change::Linearising => true,
        });
        retain_from(&mut trail.retired, lengths.retired, |&id| id < extent.constraints);
        trail.epoch += 1;
    }

    fn own_roots(&self, lengths: Lengths, constraints: &mut Survivors, roots: &mut Vec<Cell>) {
        let changed = &self.trail.cells[lengths.cells as usize..];
        roots.extend(changed.iter().map(|&(address, _)| self.at(address)));
        let forms = self.asserted[lengths.asserted as usize..].iter().map(|it| &it.form.terms);
        let nodes = forms.flatten().map(|(node, _)| node);
        let nodes = nodes.chain(&self.unknowns[lengths.unknowns as usize..]);
        roots.extend(nodes.map(|&node| Cell::reference(node)));
        for id in constraints.first..self.constraints.len() as u32 {
            let constraint = self.constraint(id);
            let serves = if let Role::Spine(waiting) = constraint.role { waiting } else { id };
            if self.is_in_force(id) && self.is_pending(serves) {
                constraints.keep(id);
                roots.extend(constraint.cells);
            }
        }
    }

    fn trace(&self, live: &mut Collection, mut work: Vec<Cell>) {
        while let Some(cell) = work.pop() {
            let at = cell.address();
            if cell.is_reference() && live.heap.keep(at) {
                work.push(self.at(at));
            } else if cell.is_compound() && live.heap.keep(at) {
                work.extend(
                    (at + 1..=at + self.at(at).arity() as Address).rev().map(Cell::reference),
                );
            } else if cell.is_boxed() {
                live.boxed.keep(at);
            } else if cell.is_constrained() {
                live.variables.keep(at);
            }
        }
    }

    fn slide_terms(&mut self, live: &Collection, lengths: Lengths) {
        live.heap.compact(&mut self.heap);
        let changed = self.trail.cells[lengths.cells as usize..].iter().map(|&(at, _)| at);
        for address in changed.chain(live.heap.first..self.heap.len() as Address) {
            self.heap[address as usize] = live.moved(self.heap[address as usize]);
        }
        live.boxed.compact(&mut self.boxed);
        self.boxed_bytes.truncate(lengths.boxed as usize);
        for constant in self.boxed.split_off(lengths.boxed as usize) {
            self.push_boxed(constant);
        }
        let forms = self.asserted[lengths.asserted as usize..].iter_mut();
        let nodes = forms.flat_map(|it| &mut it.form.terms).map(|(node, _)| node);
        for node in nodes.chain(&mut self.unknowns[lengths.unknowns as usize..]) {
            *node = live.heap.place(*node);
        }
    }

    fn slide_constraints(&mut self, live: &Collection, lengths: Lengths) {
        live.constraints.compact(&mut self.constraints);
        self.states.truncate(live.constraints.first as usize);
        self.states.resize(self.constraints.len(), State::Idle);
        for constraint in &mut self.constraints[live.constraints.first as usize..] {
            constraint.cells = constraint.cells.map(|cell| live.moved(cell));
            if let Role::Spine(waiting) = &mut constraint.role {
                *waiting = live.constraints.place(*waiting);
            }
        }
        // The watchers added since the mark are taken off, and the surviving ones added again.
        let mut added = FxHashMap::default();
        retain_from(&mut self.trail.changes, lengths.changes, |change| {
            let Change::Watcher(id) = *change else { return true };
            *added.entry(id).or_insert(0) += 1;
            false
        });
        live.variables.compact(&mut self.variables);
        let young = (live.variables.first..self.variables.len() as u32).map(|id| (id, usize::MAX));
        for (id, count) in added.into_iter().chain(young) {
            let variable = &mut self.variables[id as usize];
            variable.address = live.heap.place(variable.address);
            let kept = variable.watchers.len().saturating_sub(count);
            let recent: Vec<_> = variable.watchers.drain(kept..).collect();
            for watcher in recent.into_iter().filter(|it| live.constraints.has(it.constraint)) {
                self.watch(
                    id,
                    Watcher { constraint: live.constraints.place(watcher.constraint), ..watcher },
                );
            }
        }
        let changes = self.trail.changes[lengths.changes as usize..].iter();
        let bound =
            changes.filter_map(|it| if let Change::Binding(id, _) = *it { Some(id) } else { None });
        self.recopy((live.variables.first, live.constraints.first), &bound.collect::<Vec<_>>());
    }
}

fn retain_from<T>(table: &mut Vec<T>, first: u32, mut keep: impl FnMut(&T) -> bool) {
    table.extract_if(first as usize.., |entry| !keep(entry)).for_each(drop);
}
