//! What the suppositions imply.

use rustc_hash::FxHashSet;

use super::{Entailment, Flow, Halt};
use crate::proof::Kinds;
use crate::reference::kernel::graph::{Cell, Cells, Label};
use crate::reference::kernel::set::Set;
use crate::reference::kernel::statement::Statement;
use crate::reference::meaning::trees::{CONS, FINITE, INFINITE, LIST, OTHER, TREE};
use crate::syntax::Atom;

impl Entailment<'_> {
    /// Shows all the conclusions, or that the suppositions are absurd.
    pub fn show(&mut self, conclusions: &[&Statement]) -> Flow {
        // A step about the first cells of a long list should not pay for all of it.
        for effort in [0, 4, 64] {
            for _ in 0..effort {
                self.propagate_once()?;
            }
            if conclusions.iter().all(|conclusion| self.is_evident(conclusion)) {
                return Ok(());
            }
            if self.pending.is_empty() {
                break;
            }
        }
        self.propagate()?;
        // Equalities go first, because they give the existential cells their values.
        let is_equality = |claim: &&&Statement| matches!(claim, Statement::Equal(..));
        let others = conclusions.iter().filter(|claim| !is_equality(claim));
        for conclusion in conclusions.iter().filter(is_equality).chain(others) {
            let shown = match conclusion {
                Statement::Equal(x, y) => self.equal(*x, *y)?,
                Statement::In(x, domain) => self.within(*x, &domain.set())?,
                _ => false,
            };
            if !shown {
                self.settle()?;
                return Err(Halt::Unshown);
            }
        }
        Ok(())
    }

    /// Whether a conclusion shows without looking inside any term.
    pub(super) fn is_evident(&self, conclusion: &Statement) -> bool {
        match conclusion {
            Statement::Equal(x, y) => self.graph.same(*x, *y),
            Statement::In(x, domain) => self.is_plainly_within(*x, &domain.set()),
            _ => false,
        }
    }

    fn is_plainly_within(&self, cell: Cell, set: &Set) -> bool {
        let constant = self.graph.class_label(cell).and_then(|label| set.holds(label));
        constant.unwrap_or_else(|| self.set(cell).is_within(set))
    }

    /// Whether the cell is existential and has no value yet.
    pub fn is_open(&self, cell: Cell) -> bool {
        self.existential.contains(&self.graph.root(cell)) && self.graph.class_label(cell).is_none()
    }

    /// The label of a class. An unknown that must be a non-empty list is given its first cell.
    pub fn unfold(&mut self, cell: Cell) -> Flow<Option<Label>> {
        if self.graph.class_label(cell).is_none() && self.set(cell).kinds & !CONS == 0 {
            // Unfolding takes memory as well as time.
            self.burn(40)?;
            let parts = Cells::from_slice(&[self.graph.push(None), self.graph.push(None)]);
            let cons = self.graph.push(Some(Label::Compound(Atom::DOT, parts)));
            self.unify(cell, cons)?;
            self.propagate()?;
        }
        Ok(self.graph.class_label(cell).cloned())
    }

    /// Whether two terms are equal, for some values of the existential cells in them.
    pub fn equal(&mut self, x: Cell, y: Cell) -> Flow<bool> {
        let mut supposed = FxHashSet::default();
        let mut pairs = vec![(x, y)];
        while let Some((x, y)) = pairs.pop() {
            self.burn(1)?;
            let (x, y) = (self.graph.root(x), self.graph.root(y));
            if x == y {
                continue;
            }
            if self.is_open(x) {
                self.graph.attach(x, y);
            } else if self.is_open(y) {
                self.graph.attach(y, x);
            } else if supposed.insert((x, y)) {
                self.burn(10)?;
                let (Some(a), Some(b)) = (self.unfold(x)?, self.unfold(y)?) else {
                    return Ok(false);
                };
                let Some((xs, ys)) = a.align(&b) else { return Ok(false) };
                pairs.extend(xs.iter().copied().zip(ys.iter().copied()).rev());
            }
        }
        Ok(true)
    }

    /// Whether a term belongs to a set.
    pub fn within(&mut self, cell: Cell, set: &Set) -> Flow<bool> {
        if self.is_plainly_within(cell, set) {
            return Ok(true);
        }
        if let Some(elements) = set.elements() {
            let mut rest = cell;
            for element in elements {
                let cons = self.unfold(rest)?.and_then(|label| label.cons());
                let Some((head, tail)) = cons else { return Ok(false) };
                if !self.is_plainly_within(head, &Set::reals(element.clone())) {
                    return Ok(false);
                }
                rest = tail;
            }
            return Ok(self.is_plainly_within(rest, &Set::lists(0, 0)));
        }
        let outline = match self.graph.class_label(cell) {
            None => self.set(cell),
            Some(label) if label.cons().is_some() => match self.spine(cell)? {
                Some(spine) => self.outline_of_end(spine.end).behind(spine.items.len()),
                None => Set::kinds(Kinds::INFINITE_OTHER),
            },
            Some(Label::Compound(..)) => Set::kinds(OTHER),
            Some(_) => return Ok(false),
        };
        let outside = outline.intersection(&self.set(cell)).kinds_outside(set);
        for kinds in [outside & FINITE, outside & INFINITE] {
            if kinds != 0
                && !self.refutes(|entailment| entailment.constrain(cell, &Set::kinds(kinds)))?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A set that says whether the end of a spine is a list, and of what size.
    pub(super) fn outline_of_end(&self, end: Cell) -> Set {
        match self.graph.class_label(end) {
            None => self.set(end),
            Some(Label::Atom(Atom::NIL)) => Set::lists(0, 0),
            Some(_) => Set::kinds(TREE & !LIST),
        }
    }
}
