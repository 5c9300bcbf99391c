//! Order, membership of a range and its negation, each also with its truth as a boolean.

use super::boolean::{bit, is_not_boolean, reify};
use super::{Cases, Construction, Status, restrict};
use crate::engine::domain::{Ends, Interval};
use crate::exact::Rational;
use crate::syntax::Relation;

/// `<` or `≤`.
#[derive(Clone, Copy)]
struct Order {
    strict: bool,
}

/// The condition that a lies between b and c.
#[derive(Clone, Copy)]
struct Range {
    low: Order,
    high: Order,
}

#[derive(Clone, Copy)]
enum Condition {
    Order(Order),
    Range(Range),
}

/// The relation's condition, and whether it asserts that or denies it. An extra first argument is a flag.
#[inline(always)]
fn meaning(relation: Relation) -> (Condition, bool) {
    use Relation::*;
    let order = |strict| Condition::Order(Order { strict });
    let range = |low, high| {
        Condition::Range(Range { low: Order { strict: low }, high: Order { strict: high } })
    };
    match relation {
        Lt | Blt => (order(true), true),
        Le | Ble => (order(false), true),
        Ge | Bge => (order(true), false),
        Gt | Bgt => (order(false), false),
        Cc | Bcc => (range(false, false), true),
        Co | Bco => (range(false, true), true),
        Oc | Boc => (range(true, false), true),
        Oo | Boo => (range(true, true), true),
        Outcc | Boutcc => (range(false, false), false),
        Outco | Boutco => (range(false, true), false),
        Outoc | Boutoc => (range(true, false), false),
        _ => (range(true, true), false),
    }
}

pub fn compared(relation: Relation) -> usize {
    if let (Condition::Order(_), _) = meaning(relation) { 2 } else { 3 }
}

impl Order {
    /// The order that holds of (b, a) when this one fails of (a, b).
    #[inline(always)]
    fn converse(self) -> Self {
        Self { strict: !self.strict }
    }

    #[inline(always)]
    fn under(self, bound: Interval) -> Interval {
        if self.strict { bound.below() } else { bound.at_most() }
    }

    #[inline(always)]
    fn over(self, bound: Interval) -> Interval {
        if self.strict { bound.above() } else { bound.at_least() }
    }

    #[inline(always)]
    fn can_be(self, truth: bool, a: Interval, b: Interval) -> bool {
        if truth { a.meets(self.under(b)) } else { b.meets(self.converse().under(a)) }
    }

    #[inline(always)]
    fn impose(self, truth: bool, a: &mut Interval, b: &mut Interval) -> Status {
        let (order, a, b) = if truth { (self, a, b) } else { (self.converse(), b, a) };
        let possible = restrict(a, order.under(*b)) && restrict(b, order.over(*a));
        Status::of(possible, !order.can_be(false, *a, *b))
    }

    fn decide(self, a: &Option<Rational>, b: &Option<Rational>) -> Option<bool> {
        let (a, b) = (a.as_ref()?, b.as_ref()?);
        Some(if self.strict { a < b } else { a <= b })
    }
}

impl Range {
    #[inline(always)]
    fn inside(self, a: Interval, b: Interval, c: Interval) -> Interval {
        a.intersect(self.low.over(b)).intersect(self.high.under(c))
    }

    /// The parts of a that can lie to the left of the range, and to its right.
    #[inline(always)]
    fn outside(self, a: Interval, b: Interval, c: Interval) -> [Interval; 2] {
        [a.intersect(self.low.converse().under(b)), a.intersect(self.high.converse().over(c))]
    }

    #[inline(always)]
    fn can_be(self, truth: bool, a: Interval, b: Interval, c: Interval) -> bool {
        if truth {
            !self.inside(a, b, c).is_empty()
        } else {
            self.low.can_be(false, b, a) | self.high.can_be(false, a, c)
        }
    }

    #[inline(always)]
    fn impose(self, truth: bool, a: &mut Interval, b: &mut Interval, c: &mut Interval) -> Status {
        if truth {
            *a = self.inside(*a, *b, *c);
            let possible = restrict(b, self.low.under(*a)) & restrict(c, self.high.over(*a));
            return Status::of(possible, !self.can_be(false, *a, *b, *c));
        }
        match self.outside(*a, *b, *c) {
            [left, _] if left.is_empty() => self.high.impose(false, a, c),
            [_, right] if right.is_empty() => self.low.impose(false, b, a),
            [left, right] => {
                *a = left.hull(right);
                Status::of(true, !self.can_be(true, *a, *b, *c))
            }
        }
    }

    fn decide(
        self,
        a: &Option<Rational>,
        b: &Option<Rational>,
        c: &Option<Rational>,
    ) -> Option<bool> {
        let ends = Order { strict: self.low.strict | self.high.strict };
        match (self.low.decide(b, a), self.high.decide(a, c), ends.decide(b, c)) {
            (Some(false), ..) | (_, Some(false), _) | (.., Some(false)) => Some(false),
            (low, high, _) => low.and(high),
        }
    }
}

#[inline(always)]
pub fn narrow(relation: Relation, arguments: &mut [Interval]) -> Status {
    let (condition, asserted) = meaning(relation);
    match (condition, arguments) {
        (Condition::Order(order), [a, b]) => order.impose(asserted, a, b),
        (Condition::Range(range), [a, b, c]) => range.impose(asserted, a, b, c),
        (Condition::Order(order), [flag, a, b]) => {
            let (holds, fails) = (order.can_be(asserted, *a, *b), order.can_be(!asserted, *a, *b));
            reify(flag, holds, fails, |truth| order.impose(truth == asserted, a, b))
        }
        (Condition::Range(range), [flag, a, b, c]) => {
            let (holds, fails) =
                (range.can_be(asserted, *a, *b, *c), range.can_be(!asserted, *a, *b, *c));
            reify(flag, holds, fails, |truth| range.impose(truth == asserted, a, b, c))
        }
        _ => Status::Pending,
    }
}

/// Whether the relation's condition can hold, and whether it can fail, between small integer ends.
/// `None` unless the arguments are just those that it compares.
#[inline(always)]
pub fn truths(relation: Relation, compared: &[Ends]) -> Option<[bool; 2]> {
    // With the ends doubled, a strict order leaves a gap of one.
    let least = |order: Order, bound: Ends| 2 * bound.low + i32::from(order.strict);
    let greatest = |order: Order, bound: Ends| 2 * bound.high - i32::from(order.strict);
    let can_fail = |order: Order, a: Ends, b: Ends| least(order.converse(), b) <= 2 * a.high;
    let (condition, asserted) = meaning(relation);
    let [holds, fails] = match (condition, compared) {
        (Condition::Order(order), &[a, b]) => {
            [2 * a.low <= greatest(order, b), can_fail(order, a, b)]
        }
        (Condition::Range(Range { low, high }), &[a, b, c]) => [
            least(low, b).max(2 * a.low) <= greatest(high, c).min(2 * a.high),
            can_fail(low, b, a) | can_fail(high, a, c),
        ],
        _ => return None,
    };
    Some(if asserted { [holds, fails] } else { [fails, holds] })
}

pub fn construct(relation: Relation, fixed: &[Option<Rational>]) -> Construction {
    let (condition, asserted) = meaning(relation);
    let (decided, flag) = match (condition, fixed) {
        (Condition::Order(order), [flag @ .., a, b]) => (order.decide(a, b), flag.first()),
        (Condition::Range(range), [flag @ .., a, b, c]) => (range.decide(a, b, c), flag.first()),
        _ => return Construction::None,
    };
    let required = match (decided, flag) {
        (Some(truth), None) => return Construction::truth(truth == asserted),
        (Some(truth), Some(_)) => return Construction::value(fixed, 0, bit(truth == asserted)),
        (None, None) => asserted,
        (None, Some(flag)) if is_not_boolean(flag) => return Construction::False,
        (None, Some(Some(flag))) => flag.is_one() == asserted,
        (None, Some(None)) => return Construction::None,
    };
    match (condition, fixed) {
        // Undecided between equal ends, the range is closed.
        (Condition::Range(_), [.., Some(low), Some(high)]) if required && low == high => {
            Construction::value(fixed, fixed.len() - 3, low.clone())
        }
        _ => Construction::None,
    }
}

pub fn cases(relation: Relation, narrowed: &[Interval]) -> Cases {
    let ((Condition::Range(range), asserted), [flag @ .., a, b, c]) = (meaning(relation), narrowed)
    else {
        return Cases::Connected;
    };
    let denying = if asserted { Interval::ZERO } else { Interval::ONE };
    if *flag.first().unwrap_or(&Interval::ONE) != denying {
        return Cases::Connected;
    }
    Cases::at_gaps(narrowed, flag.len(), range.outside(*a, *b, *c))
}
