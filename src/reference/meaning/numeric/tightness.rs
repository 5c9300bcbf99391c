//! For tests of a narrowing: that it is the best one, and that a relation is entailed.

use super::meaning::{everywhere, solvable};
use super::region::{self, Region};
use super::{Answer, Known, NumericError};
use crate::proof::Interval;
use crate::syntax::Relation;

/// The first slice at an end of a piece of `kept` that a better narrowing would remove: a closed
/// bound that no solution attains, or the solution-free gap between an open bound and the next
/// binary32 number. `None` means that every bound is the best.
pub fn slack(
    relation: Relation,
    known: &[Known],
    position: usize,
    kept: &[Interval],
) -> Result<Option<Interval>, NumericError> {
    region::validate(kept)?;
    let mut region = Region::new(relation, known)?;
    for &Interval { low, high, low_open, high_open } in kept {
        let edge = |low, high, open| Interval { low, high, low_open: open, high_open: open };
        let lowest = edge(low, if low_open { low.next_up() } else { low }, low_open);
        let highest = edge(if high_open { high.next_down() } else { high }, high, high_open);
        for edge in [lowest, highest] {
            let slice = region.slice(position, &region::span(&edge));
            let found = region.any_in(position, slice, &|spans| solvable(relation, spans));
            if !shown(relation, found)? {
                return Ok(Some(edge));
            }
        }
    }
    Ok(None)
}

/// Whether every point of the box is a solution.
pub fn is_entailed(relation: Relation, known: &[Known]) -> Result<bool, NumericError> {
    let found = Region::new(relation, known)?.any(&|spans| Ok(!everywhere(relation, spans)?));
    Ok(!shown(relation, found)?)
}

fn shown(relation: Relation, answer: Answer) -> Result<bool, NumericError> {
    answer.map_err(|limit| NumericError::NotShown { relation, limit })
}
