//! Clauses of literals, each watched at two of them.

use super::trail::{Entry, Literal, Reason, Trail};
use crate::proof::bounds::ConstraintId;

/// A learned clause that spans no more levels than this is kept for good.
const GLUE_KEPT: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Permanent,
    /// It spans this many levels.
    Learned(u32),
    /// It is not watched, and lives only while it is the reason of a literal.
    Passing,
    /// As `Passing`, but it alone keeps solutions from being found twice.
    Exhausted,
    Deleted,
}

pub struct Clause {
    pub id: ConstraintId,
    pub literals: Vec<Literal>,
    pub kind: Kind,
    /// The number of the last conflict that it had a part in.
    pub used: u64,
}

#[derive(Clone, Copy)]
struct Watch {
    /// The watched literal is false once the view is at least this.
    threshold: i64,
    clause: u32,
    /// Another literal of the clause. While it is true, the clause is not looked at.
    blocker: Literal,
}

#[derive(Default)]
pub struct Clauses {
    pub all: Vec<Clause>,
    free: Vec<u32>,
    /// For each view.
    watches: Vec<Vec<Watch>>,
}

impl Clauses {
    pub fn add_cell(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Stores a clause, and watches its first two literals if its kind asks for that.
    pub fn add(&mut self, clause: Clause) -> Reason {
        let index = self.free.pop().unwrap_or(self.all.len() as u32);
        if let (&[first, second, ..], Kind::Permanent | Kind::Learned(_)) =
            (&clause.literals[..], clause.kind)
        {
            self.watch(first, index, second);
            self.watch(second, index, first);
        }
        match self.all.get_mut(index as usize) {
            Some(slot) => *slot = clause,
            None => self.all.push(clause),
        }
        Reason::Clause(index)
    }

    fn watch(&mut self, literal: Literal, clause: u32, blocker: Literal) {
        let denial = !literal;
        self.watches[denial.view.index()].push(Watch { threshold: denial.least, clause, blocker });
    }

    /// Looks at the clauses that watch a literal which this entry makes false.
    pub fn propagate(
        &mut self,
        entry: Entry,
        trail: &mut Trail,
        steps: &mut u64,
    ) -> Result<(), Reason> {
        let view = entry.literal.view;
        *steps += self.watches[view.index()].len() as u64 / 8;
        let mut at = 0;
        while let Some(&watch) = self.watches[view.index()].get(at) {
            at += 1;
            let is_crossed =
                entry.before < watch.threshold && watch.threshold <= entry.literal.least;
            if !is_crossed || trail.is_true(watch.blocker) {
                continue;
            }
            *steps += 1;
            let literals = &mut self.all[watch.clause as usize].literals;
            if literals[0] == !view.at_least(watch.threshold) {
                literals.swap(0, 1);
            }
            let other = literals[0];
            let replacement = match trail.is_true(other) {
                true => None,
                false => (2..literals.len()).find(|&it| !trail.is_false(literals[it])),
            };
            if let Some(position) = replacement {
                literals.swap(1, position);
                let literal = literals[1];
                at -= 1;
                self.watches[view.index()].swap_remove(at);
                self.watch(literal, watch.clause, other);
            } else {
                self.watches[view.index()][at - 1].blocker = other;
                trail.infer(other, Reason::Clause(watch.clause))?;
            }
        }
        Ok(())
    }

    /// Deletes the clauses that have passed, and the less useful half of those that were learned.
    /// No reason of a literal goes. Gives their ids.
    pub fn reduce(&mut self, trail: &Trail) -> Vec<ConstraintId> {
        let mut is_reason = vec![false; self.all.len()];
        for entry in &trail.entries {
            if let Reason::Clause(index) = entry.reason {
                is_reason[index as usize] = true;
            }
        }
        let unused = |is_of_kind: fn(Kind) -> bool| -> Vec<usize> {
            (0..self.all.len())
                .filter(|&it| !is_reason[it] && is_of_kind(self.all[it].kind))
                .collect()
        };
        let mut doomed = unused(|kind| matches!(kind, Kind::Learned(glue) if glue > GLUE_KEPT));
        doomed.sort_by_key(|&it| self.all[it].used);
        doomed.truncate(doomed.len() / 2);
        doomed.extend(unused(|kind| matches!(kind, Kind::Passing | Kind::Exhausted)));
        for &index in &doomed {
            self.all[index].kind = Kind::Deleted;
            self.all[index].literals = Vec::new();
            self.free.push(index as u32);
        }
        for watches in &mut self.watches {
            watches.retain(|watch| self.all[watch.clause as usize].kind != Kind::Deleted);
        }
        doomed.into_iter().map(|index| self.all[index].id).collect()
    }
}
