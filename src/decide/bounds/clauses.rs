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
    clause: u32,
    /// Another literal of the clause. While it is true, the clause is not looked at.
    blocker: Literal,
}

#[derive(Default)]
pub struct Clauses {
    pub all: Vec<Clause>,
    free: Vec<u32>,
    /// For each view, in increasing order: a lower bound, and the watches whose literal it makes false.
    watches: Vec<Vec<(i64, Vec<Watch>)>>,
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
        let groups = &mut self.watches[denial.view.index()];
        let at = groups.partition_point(|group| group.0 < denial.least);
        if groups.get(at).is_none_or(|group| group.0 != denial.least) {
            groups.insert(at, (denial.least, Vec::new()));
        }
        groups[at].1.push(Watch { clause, blocker });
    }

    /// Looks at the clauses that watch a literal which this entry makes false.
    pub fn propagate(
        &mut self,
        entry: Entry,
        trail: &mut Trail,
        steps: &mut u64,
    ) -> Result<(), Reason> {
        let Literal { view, least } = entry.literal;
        let mut at = self.watches[view.index()].partition_point(|group| group.0 <= entry.before);
        while let Some(group) = self.watches[view.index()].get_mut(at).filter(|it| it.0 <= least) {
            let failed = !view.at_least(group.0);
            let mut watches = std::mem::take(&mut group.1);
            *steps += watches.len() as u64;
            let mut outcome = Ok(());
            // No clause has two literals on one view, so no watch moves to this one.
            watches.retain_mut(|watch| {
                if outcome.is_err() || trail.is_true(watch.blocker) {
                    return true;
                }
                let stays = !self.moves(watch, failed, trail);
                if stays {
                    outcome = trail.infer(watch.blocker, Reason::Clause(watch.clause));
                }
                stays
            });
            self.watches[view.index()][at].1 = watches;
            outcome?;
            at += 1;
        }
        Ok(())
    }

    /// Whether a clause now watches another literal than the one that failed. If not, the blocker
    /// becomes its other watched literal, which must hold.
    fn moves(&mut self, watch: &mut Watch, failed: Literal, trail: &Trail) -> bool {
        let literals = &mut self.all[watch.clause as usize].literals;
        if literals[0] == failed {
            literals.swap(0, 1);
        }
        watch.blocker = literals[0];
        if trail.is_true(watch.blocker) {
            return false;
        }
        let Some(position) = (2..literals.len()).find(|&it| !trail.is_false(literals[it])) else {
            return false;
        };
        literals.swap(1, position);
        let literal = literals[1];
        self.watch(literal, watch.clause, watch.blocker);
        true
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
        for groups in &mut self.watches {
            groups.retain_mut(|(_, watches)| {
                watches.retain(|watch| self.all[watch.clause as usize].kind != Kind::Deleted);
                !watches.is_empty()
            });
        }
        doomed.into_iter().map(|index| self.all[index].id).collect()
    }
}
