//! Basic formulas: a pattern less some exceptions.

use super::graph::Id;
use super::pattern::{Key, Pattern};
use super::store::{SolvedStore, Store};
use crate::decide::{Budget, GaveUp};

/// `∃u (c ∧ ¬∃u₁ c₁ ∧ … ∧ ¬∃uₙ cₙ)`. The default is `true`.
#[derive(Clone, Debug, Default)]
pub struct Basic {
    /// Its keys are variables of the formula.
    pub positive: Pattern,
    /// Their keys are the parameters of `positive`. Each holds for some of its solutions.
    pub exceptions: Vec<Pattern>,
}

/// Exceptions, with the number that a store gives to the first node of their positive part.
type Placed<'a> = (&'a [Pattern], Id);

impl Basic {
    /// The solved forms of a store, as seen from `roots`, less the exceptions.
    pub fn solve(
        store: Store,
        roots: &[(Key, Id)],
        exceptions: &[Placed],
        budget: &Budget,
    ) -> Result<Vec<Basic>, GaveUp> {
        let mut basics = Vec::new();
        for solved in store.solve(budget)? {
            basics.extend(Basic::of(&solved, roots, exceptions, budget)?.map(|found| found.0));
        }
        Ok(basics)
    }

    /// Nothing if an exception covers the whole. Also gives the nodes behind the positive part.
    fn of(
        solved: &SolvedStore,
        roots: &[(Key, Id)],
        exceptions: &[Placed],
        budget: &Budget,
    ) -> Result<Option<(Basic, Vec<Id>)>, GaveUp> {
        let (positive, origins) = solved.pattern(roots, budget)?;
        let mut basic = Basic { positive, exceptions: Vec::new() };
        for &(exceptions, base) in exceptions {
            for exception in exceptions {
                for both in solved.meet(exception, |key| base + key, budget)? {
                    if !basic.exclude(both.beyond(&basic.positive, |id| origins[id], budget)?) {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(Some((basic, origins)))
    }

    /// Adds an exception. False if it says nothing, and so leaves no solution.
    #[must_use]
    pub fn exclude(&mut self, exception: Pattern) -> bool {
        if exception.roots.is_empty() {
            return false;
        }
        if !self.exceptions.iter().any(|known| known.generalises(&exception)) {
            self.exceptions.retain(|known| !exception.generalises(known));
            self.exceptions.push(exception);
        }
        true
    }

    /// The part of this formula in which the parameter has the value that `value` builds.
    pub fn refine(
        &self,
        parameter: Id,
        value: impl FnOnce(&mut Store) -> Id,
        budget: &Budget,
    ) -> Result<Vec<Basic>, GaveUp> {
        let mut store = Store::of(&self.positive);
        let value = value(&mut store);
        store.equate(parameter, value);
        Basic::solve(store, &self.roots(), &[(&self.exceptions, 0)], budget)
    }

    pub fn and(&self, other: &Basic, budget: &Budget) -> Result<Vec<Basic>, GaveUp> {
        budget.tick()?;
        if self.positive.clashes(&other.positive) {
            return Ok(Vec::new());
        }
        let (store, roots, base) = self.join(other);
        Basic::solve(store, &roots, &[(&self.exceptions, 0), (&other.exceptions, base)], budget)
    }

    /// `self ∧ ¬other`: what lies outside the positive part of `other`, and the parts that lie in
    /// its exceptions. This is exact because the variables determine all that `other` quantifies.
    pub fn and_not(
        mut self,
        other: &Basic,
        budget: &Budget,
    ) -> Result<(Option<Basic>, Vec<Basic>), GaveUp> {
        budget.tick()?;
        if self.positive.clashes(&other.positive) {
            return Ok((Some(self), Vec::new()));
        }
        for root in &other.positive.roots {
            self.positive.declare(root.key);
        }
        let (store, roots, base) = self.join(other);
        let (mut removed, mut spared) = (Vec::new(), Vec::new());
        for both in store.solve(budget)? {
            let theirs = [(&other.exceptions[..], base)];
            let Some((common, origins)) = Basic::of(&both, &roots, &theirs, budget)? else {
                continue;
            };
            removed.push(both.beyond(&self.positive, |id| id, budget)?);
            for exception in &common.exceptions {
                for part in both.meet(exception, |key| origins[key], budget)? {
                    let part = Basic::of(&part, &roots, &[(&self.exceptions, 0)], budget)?;
                    spared.extend(part.map(|found| found.0));
                }
            }
        }
        let remains = removed.into_iter().all(|exception| self.exclude(exception));
        Ok((remains.then_some(self), spared))
    }

    /// A sufficient test that every solution of `self` is one of `other`.
    pub fn implies(&self, other: &Basic, budget: &Budget) -> Result<bool, GaveUp> {
        if !other.positive.generalises(&self.positive) {
            return Ok(false);
        }
        if other.exceptions.is_empty() {
            return Ok(true);
        }
        let (store, roots, base) = self.join(other);
        for both in store.solve(budget)? {
            for exception in &other.exceptions {
                for part in both.meet(exception, |key| base + key, budget)? {
                    if Basic::of(&part, &roots, &[(&self.exceptions, 0)], budget)?.is_some() {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    fn roots(&self) -> Vec<(Key, Id)> {
        self.positive.roots.iter().map(|root| (root.key, root.node)).collect()
    }

    /// A store with both positive parts, the roots of both, and where the nodes of `other` start.
    fn join(&self, other: &Basic) -> (Store, Vec<(Key, Id)>, Id) {
        let (mut store, mut roots) = (Store::of(&self.positive), self.roots());
        let base = store.load(&other.positive);
        for root in &other.positive.roots {
            match self.positive.root(root.key) {
                Some(own) => store.equate(base + root.node, own.node),
                None => roots.push((root.key, base + root.node)),
            }
        }
        (store, roots, base)
    }
}
