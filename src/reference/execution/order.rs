//! The standard order of terms.

use std::cmp::Ordering;

use rug::Rational;
use rustc_hash::FxHashSet;

use super::{Cell, Doubt, Heap, System};
use crate::syntax::Atom;

impl Heap {
    pub(super) fn compare(
        &self,
        left: Cell,
        right: Cell,
        system: System,
    ) -> Result<Ordering, Doubt> {
        let mut pending = vec![(self.resolve(left), self.resolve(right))];
        let mut met = FxHashSet::default();
        let mut has_met_again = false;
        while let Some((left, right)) = pending.pop() {
            if left == right {
                continue;
            }
            match self.compare_roots(left, right, system)? {
                Ordering::Equal if left.functor().is_none() => {}
                Ordering::Equal if met.insert((left, right)) => {
                    pending.extend(self.arguments(left).rev().zip(self.arguments(right).rev()));
                }
                Ordering::Equal => {
                    has_met_again = has_met_again || !self.cycles(&[left]).is_empty()
                }
                _ if has_met_again => return Err(Doubt::Differs("the order of cyclic terms")),
                order => return Ok(order),
            }
        }
        Ok(Ordering::Equal)
    }

    fn compare_roots(&self, left: Cell, right: Cell, system: System) -> Result<Ordering, Doubt> {
        let ranks = [rank(left, system)?, rank(right, system)?];
        let value = |term| match term {
            Cell::Float(bits) => Rational::from_f64(f64::from_bits(bits)),
            exact => self.exact(exact),
        };
        let label = |term: Cell| {
            term.functor().map(|(name, arity)| match (name, arity, system) {
                (Atom::DOT, 2, System::Swi) => (arity, "[|]"),
                _ => (arity, name.name()),
            })
        };
        Ok(match (left, right) {
            _ if ranks[0] != ranks[1] => ranks[0].cmp(&ranks[1]),
            (Cell::Var(_), _) => return Err(Doubt::Differs("the order of two variables")),
            (Cell::Small(left), Cell::Small(right)) => left.cmp(&right),
            (Cell::Float(left), Cell::Float(right)) => {
                f64::from_bits(left).total_cmp(&f64::from_bits(right))
            }
            (Cell::Text(left), Cell::Text(right)) => left.name().cmp(right.name()),
            (Cell::Atom(_) | Cell::Compound { .. }, _) => label(left).cmp(&label(right)),
            // Of two equal numbers, the float comes first.
            _ => {
                let is_exact = |term| !matches!(term, Cell::Float(_));
                (value(left), is_exact(left)).cmp(&(value(right), is_exact(right)))
            }
        })
    }
}

fn rank(term: Cell, system: System) -> Result<u8, Doubt> {
    Ok(match term {
        Cell::Var(_) => 0,
        Cell::Float(_) if system != System::Swi => 1,
        Cell::Float(_) | Cell::Small(_) | Cell::Big(_) => 2,
        Cell::Text(_) => 3,
        Cell::NIL if system == System::Swi => 4,
        Cell::Atom(_) => 5,
        Cell::Compound { .. } => 6,
        Cell::Opaque(_) => return Err(Doubt::Opaque),
    })
}
