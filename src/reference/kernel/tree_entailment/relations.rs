//! The 36 relations of trees (table 5), each as a case analysis.

use rustc_hash::FxHashSet;

use super::{Entailment, Flow, Halt};
use crate::reference::kernel::graph::{Cell, Label};
use crate::reference::kernel::set::Set;
use crate::reference::kernel::statement::Statement;
use crate::reference::meaning::spans::{Spans, as_bound};
use crate::reference::meaning::trees::{NIL, TREE, kinds_tested, opposite, tested_by};
use crate::syntax::{Atom, Relation};

impl Entailment<'_> {
    /// Shows the conclusions in every case of a relation.
    pub fn show_given(
        &mut self,
        relation: Relation,
        arguments: &[Cell],
        goals: &[&Statement],
    ) -> Flow {
        use Relation::*;
        self.propagate()?;
        match (relation, arguments, kinds_tested(relation)) {
            (_, &[x], Some(kinds)) => self.constrain(x, &Set::kinds(kinds))?,
            (_, &[truth, ref rest @ ..], _) if let Some(test) = tested_by(relation) => {
                return self.either(truth, |entailment, holds| {
                    let stated = if holds { test } else { opposite(test).ok_or(Halt::Unshown)? };
                    entailment.show_given(stated, rest, goals)
                });
            }
            (Eq, &[x, y], _) => self.unify(x, y)?,
            (Dif, &[x, y], _) => self.separate(x, y)?,
            (N, &[x, y, z], _) => [y, z].into_iter().try_for_each(|each| self.unify(x, each))?,
            (U, &[x, y, z], _) => {
                self.case(|entailment| entailment.show_given(Eq, &[x, y], goals))?;
                return self.show_given(Eq, &[x, z], goals);
            }
            (If, &[x, truth, y, z], _) => {
                return self.either(truth, |entailment, holds| {
                    entailment.show_given(Eq, &[x, if holds { y } else { z }], goals)
                });
            }
            (Inlist, &[x, list], _) => {
                let position = self.graph.push(None);
                return self.index(x, list, position, goals);
            }
            (Index, &[x, list, position], _) => return self.index(x, list, position, goals),
            (Outlist, &[x, list], _) => return self.outlist(x, list, goals, 1),
            (Size, &[size, list], _) => self.size(size, list)?,
            (Conc, &[whole, front, back], _) => return self.conc([whole, front, back], goals),
            _ => return Err(Halt::Unshown),
        }
        self.show(goals)
    }

    /// Whether a relation is seen to hold, whatever its variables are.
    pub fn holds_already(&mut self, relation: Relation, arguments: &[Cell]) -> Flow<bool> {
        let graph = &*self.graph;
        let count = |cell| graph.value(cell).filter(|it| it.is_integer())?.numer().to_usize();
        let equal_pairs = || match (relation, arguments) {
            (Relation::Eq, &[x, y]) => Some(vec![(x, y)]),
            (Relation::Size, &[size, list]) => {
                (count(size)? == graph.elements(list)?.len()).then(Vec::new)
            }
            (Relation::Index, &[x, list, rank]) => {
                Some(vec![(x, *graph.elements(list)?.get(count(rank)?.checked_sub(1)?)?)])
            }
            (Relation::Conc, &[whole, front, back]) => {
                let joined = [graph.elements(front)?, graph.elements(back)?].concat();
                let whole = graph.elements(whole).filter(|it| it.len() == joined.len())?;
                Some(whole.into_iter().zip(joined).collect())
            }
            _ => None,
        };
        match (equal_pairs(), arguments, kinds_tested(relation)) {
            (Some(pairs), ..) => {
                pairs.iter().try_fold(true, |all, &(x, y)| Ok(all && self.equal(x, y)?))
            }
            (None, &[x], Some(kinds)) => self.within(x, &Set::kinds(kinds)),
            _ => Ok(false),
        }
    }

    /// The two cases of a boolean.
    fn either(&mut self, truth: Cell, mut each: impl FnMut(&mut Self, bool) -> Flow) -> Flow {
        [false, true].into_iter().try_for_each(|holds| {
            self.case(|entailment| {
                let value = entailment.graph.integer(holds.into());
                entailment.unify(truth, value)?;
                each(entailment, holds)
            })
        })
    }

    /// Supposes that two terms differ. That tells something when they can differ in one place only.
    pub(super) fn separate(&mut self, x: Cell, y: Cell) -> Flow {
        self.propagate()?;
        let mut place = None;
        let mut seen = FxHashSet::default();
        let mut pairs = vec![(x, y)];
        while let Some((x, y)) = pairs.pop() {
            self.burn(10)?;
            let (x, y) = (self.graph.root(x), self.graph.root(y));
            if x == y || !seen.insert((x.min(y), x.max(y))) {
                continue;
            }
            match (self.unfold(x)?, self.unfold(y)?) {
                (Some(a), Some(b)) => {
                    let Some((xs, ys)) = a.align(&b) else { return Ok(()) };
                    pairs.extend(xs.iter().copied().zip(ys.iter().copied()).rev());
                }
                (None, Some(label)) if place.is_none() => place = Some((x, label)),
                (Some(label), None) if place.is_none() => place = Some((y, label)),
                _ => return Ok(()),
            }
        }
        let (unknown, label) = place.ok_or(Halt::Absurd)?;
        let mut rest = Set::kinds(TREE);
        match label {
            Label::Atom(Atom::NIL) => rest.kinds &= !NIL,
            Label::Number(value) => match as_bound(&value) {
                Some(point) => rest.reals = Spans::closed(point, point).complement(),
                None => return Ok(()),
            },
            _ => return Ok(()),
        }
        self.constrain(unknown, &rest)
    }
}
