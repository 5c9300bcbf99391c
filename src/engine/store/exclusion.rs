//! Disequalities between two integer variables. They sleep through every change but a binding.

use super::{Cell, Constraint, ConstraintId, Role, Store, VariableId};
use crate::engine::log::Log;
use crate::exact::Rational;

/// Once its variable has a value, `other` must differ from that value plus `offset`.
#[derive(Clone, Copy, Debug)]
pub struct Exclusion {
    pub other: VariableId,
    pub offset: i32,
    pub constraint: ConstraintId,
}

#[derive(Debug, Default)]
pub(super) struct Exclusions {
    /// Only as long as the last variable that has ever had one.
    by_variable: Vec<Vec<Exclusion>>,
    /// The constraints that have exclusions, oldest first, with their variables.
    linked: Vec<(ConstraintId, [VariableId; 2])>,
    /// Variables that have been bound, and whose exclusions are still to be applied.
    pub due: Vec<VariableId>,
}

impl Exclusions {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.by_variable[..])
            + size_of_val(&self.linked[..])
            + 2 * size_of::<Exclusion>() * self.linked.len()
    }

    /// Forgets the constraints from this one on.
    #[inline]
    pub fn truncate(&mut self, first: ConstraintId) {
        while let Some((_, variables)) = self.linked.pop_if(|(id, _)| *id >= first) {
            for variable in variables {
                self.by_variable[variable as usize].pop();
            }
        }
    }
}

impl<L: Log> Store<L> {
    #[inline(always)]
    pub fn exclusions(&self, id: VariableId) -> &[Exclusion] {
        self.exclusions.by_variable.get(id as usize).map_or(&[], Vec::as_slice)
    }

    #[inline(always)]
    pub fn pop_due_exclusions(&mut self) -> Option<VariableId> {
        self.exclusions.due.pop()
    }

    /// Gives exclusions to a constraint of [`Role::Apart`] that is newer than all that have them, if
    /// its sides are two variables. Says whether they are.
    pub fn link(&mut self, constraint: ConstraintId) -> bool {
        let (x, y, offset) = self.constraint(constraint).sides();
        let ((_, Some(x)), (_, Some(y))) = (self.resolve(x), self.resolve(y)) else { return false };
        if x == y {
            return false;
        }
        let Exclusions { by_variable, linked, .. } = &mut self.exclusions;
        by_variable.resize(by_variable.len().max(x.max(y) as usize + 1), Vec::new());
        by_variable[y as usize].push(Exclusion { other: x, offset, constraint });
        by_variable[x as usize].push(Exclusion { other: y, offset: -offset, constraint });
        linked.push((constraint, [x, y]));
        true
    }

    /// The value that a disequality with one fixed side forbids its other side, and that side.
    pub fn forbidden(&self, constraint: &Constraint) -> Option<(Cell, Rational)> {
        let (x, y, offset) = constraint.sides();
        let offset = Rational::from(i64::from(offset));
        let [x, y] = [x, y].map(|side| self.deref(side));
        let above = self.number(y).map(|y| (x, &y + &offset));
        above.or_else(|| self.number(x).map(|x| (y, &x - &offset)))
    }

    /// Whether a constraint still says something. An exclusion that has been applied does not,
    /// although it is not worth the trouble of retiring it.
    pub fn is_in_force(&self, id: ConstraintId) -> bool {
        let constraint = self.constraint(id);
        let is_spent = |(side, value): (_, Rational)| {
            self.known_of(side).is_none_or(|known| !known.domain.contains(&value))
        };
        self.is_pending(id)
            && !(constraint.role == Role::Apart && self.forbidden(constraint).is_some_and(is_spent))
    }

    /// The constraints in force on a variable, oldest first.
    pub fn constraints_on(&self, id: VariableId) -> Vec<ConstraintId> {
        let watching = self.watchers(id).iter().map(|watcher| watcher.constraint);
        let excluding = self.exclusions(id).iter().map(|exclusion| exclusion.constraint);
        let mut all: Vec<_> =
            watching.chain(excluding).filter(|&it| self.is_in_force(it)).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}
