//! Axiom 11 for sums and multiples whose bounds are small integers. These need no rounding, and
//! narrow just as the relations do on binary32 bounds, in a fraction of the time.

use super::a03_intersection;
use super::a11_narrowing::{Narrowed, refute};
use super::kernels::{Argument, state};
use crate::engine::domain::Ends;
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::relations::numeric::Status;
use crate::engine::store::{ConstraintId, Store, VariableId};
use crate::syntax::Relation;

/// Narrows by a ternary constraint, if it is one of those.
#[inline(always)]
pub(super) fn narrow<L: Log>(store: &mut Store<L>, id: ConstraintId) -> Option<Deduce<Narrowed>> {
    let kernel = store.kernel(id);
    let relation = kernel.relation;
    let (a, x) = store.read_ends(kernel.operands[0]);
    let (b, y) = store.read_ends(kernel.operands[1]);
    let (c, z) = store.read_ends(kernel.operands[2]);
    let has_alias = ((x == y) | (x == z)) & !a.is_point() | (y == z) & !b.is_point();
    if a.is_empty() | b.is_empty() | c.is_empty() | has_alias {
        return None;
    }
    let after = match relation {
        Relation::Plus => sum(a, b, c),
        Relation::Minus => sum(b, a, c).map(|[b, a, c]| [a, b, c]),
        Relation::Times => Some([multiple(a, b, c)?, b, c]),
        _ => return None,
    };
    let Some(after) = after else { return Some(Err(refute(store, id))) };
    Some(apply(store, id, relation, [x, y, z], [a, b, c], after))
}

/// `a = b + c`.
#[inline(always)]
fn sum(a: Ends, b: Ends, c: Ends) -> Option<[Ends; 3]> {
    let a = a.intersect(b + c);
    (!a.is_empty()).then(|| [a, b.intersect(a - c), c.intersect(a - b)])
}

/// The ends of `a = b·c`, if one factor is a positive constant and `a` allows all of the other.
#[inline(always)]
fn multiple(a: Ends, b: Ends, c: Ends) -> Option<Ends> {
    let (factor, other) = if c.is_point() && c.low > 0 { (c, b) } else { (b, c) };
    let products =
        Ends { low: other.low.checked_mul(factor.low)?, high: other.high.checked_mul(factor.low)? };
    (factor.is_point() && factor.low > 0 && a.intersect(products) == products).then_some(products)
}

#[inline(always)]
fn apply<L: Log>(
    store: &mut Store<L>,
    id: ConstraintId,
    relation: Relation,
    variables: [VariableId; 3],
    before: [Ends; 3],
    after: [Ends; 3],
) -> Deduce<Narrowed> {
    let mut fact = 0;
    if L::ACTIVE {
        let argument = |at: usize| Argument {
            variable: variables[at],
            before: before[at].into(),
            after: after[at].into(),
        };
        fact = state(store, id, &[argument(0), argument(1), argument(2)]);
    }
    let mut changed =
        (0..3).fold(0_u32, |bits, at| bits | u32::from(after[at] != before[at]) << at);
    let mut overshot = false;
    let mut has_bound = false;
    while changed != 0 {
        let at = changed.trailing_zeros() as usize;
        let left = a03_intersection::tighten_ends(store, variables[at], after[at], fact)?;
        overshot |= left != after[at];
        has_bound |= left.is_point();
        changed &= changed - 1;
        fact += 1;
    }
    let [a, b, c] = after;
    let status =
        if a.is_point() & b.is_point() & c.is_point() { Status::Entailed } else { Status::Pending };
    // With a neutral argument, axiom 12 may make the two others equal.
    let neutral = Ends::point(i32::from(relation == Relation::Times));
    let may_construct = overshot | (a == neutral) | (b == neutral) | (c == neutral);
    Ok(Narrowed::new(status, overshot, has_bound, may_construct))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::domain::Interval;
    use crate::engine::relations::numeric;
    use crate::testing::property::{Dice, Property};

    fn ends(dice: &mut Dice) -> Ends {
        let far = [-Ends::LIMIT, Ends::LIMIT, 4097];
        let mut end = || if dice.one_in(8) { dice.pick(&far) } else { dice.within(-6..7) as i32 };
        let [one, other] = [end(), end()];
        if dice.one_in(3) {
            Ends::point(one)
        } else {
            Ends { low: one.min(other), high: one.max(other) }
        }
    }

    /// What the relation itself makes of the box.
    fn narrowed(relation: Relation, arguments: [Ends; 3]) -> Option<[Interval; 3]> {
        let mut intervals = arguments.map(Interval::from);
        (numeric::narrow(relation, &mut intervals) != Status::Failed).then_some(intervals)
    }

    #[test]
    fn small_integers_narrow_as_binary32_bounds_do() {
        let multiples = Property::cases(5000).roll(|dice| {
            let [a, b, c] = [(); 3].map(|()| ends(dice));
            let intervals = |after: [Ends; 3]| after.map(Interval::from);
            assert_eq!(sum(a, b, c).map(intervals), narrowed(Relation::Plus, [a, b, c]));
            let product = multiple(a, b, c).map(|product| intervals([product, b, c]));
            assert!(product.is_none() || product == narrowed(Relation::Times, [a, b, c]));
            product.is_some()
        });
        assert!(
            multiples.iter().filter(|&&is_multiple| is_multiple).count() > multiples.len() / 100
        );
    }
}
