//! Being an integer or a prime, and rounding to an integer.

use super::boolean::{bit, is_not_boolean, reify};
use super::union::MAX_CUTS;
use super::{Cases, Construction, Status, restrict};
use crate::engine::domain::Interval;
use crate::engine::number::exact;
use crate::exact::Rational;
use crate::syntax::Relation;

/// From here on a gap between binary32 numbers is taken to hold primes and composites: it is at least
/// 4096 wide, and below 2⁶⁴ no two consecutive primes are more than 1550 apart.
const WIDE_GAPS: f32 = (1u64 << 35) as f32;

/// A set of reals, by the kinds that it includes.
#[derive(Clone, Copy)]
struct Kinds {
    primes: bool,
    other_integers: bool,
    non_integers: bool,
}

impl Kinds {
    fn of(relation: Relation) -> Self {
        use Relation::*;
        Self {
            primes: matches!(relation, Int | Bint | Prime | Bprime),
            other_integers: matches!(relation, Int | Bint | Nprime | Bnprime),
            non_integers: matches!(relation, Nint | Bnint),
        }
    }

    fn complement(self) -> Self {
        Self {
            primes: !self.primes,
            other_integers: !self.other_integers,
            non_integers: !self.non_integers,
        }
    }

    /// `None` if the value is too large to tell.
    fn includes(self, value: &Rational) -> Option<bool> {
        if !value.is_integer() {
            return Some(self.non_integers);
        }
        let as_prime = self.primes != self.other_integers && exact::is_prime(value)?;
        Some(if as_prime { self.primes } else { self.other_integers })
    }

    /// Whether a cell has a member. Unless non-integers count, the cell must hold an integer.
    fn meets(self, cell: Interval) -> bool {
        let includes = |value: Rational| self.includes(&value) != Some(false);
        if let Some(point) = cell.as_point() {
            return Rational::from_f32(point).is_some_and(includes);
        }
        self.non_integers
            || cell.low().abs() >= WIDE_GAPS
            || (cell.low() as i64 + 1..cell.high() as i64).map(Rational::from).any(includes)
    }

    /// The hull of the members in `x`.
    fn hull_in(self, mut x: Interval) -> Interval {
        let snap = |x: Interval| if self.non_integers { x } else { x.integers() };
        if !self.non_integers && !self.other_integers {
            x = x.intersect(Interval::POSITIVE);
        }
        x = snap(x);
        while !x.is_empty() && !self.meets(x.first_cell()) {
            x = snap(x.intersect(x.first_cell().after()));
        }
        while !x.is_empty() && !self.meets(x.last_cell()) {
            x = snap(x.intersect(x.last_cell().before()));
        }
        x
    }
}

#[inline]
pub fn narrow(relation: Relation, arguments: &mut [Interval]) -> Status {
    match (relation, arguments) {
        (Relation::Int, [a]) => {
            *a = a.integers();
            Status::of(!a.is_empty(), a.is_point())
        }
        (Relation::Floor, [a, b]) => floor(a, b),
        (Relation::Ceil, [a, b]) => {
            (*a, *b) = (-*a, -*b);
            let status = floor(a, b);
            (*a, *b) = (-*a, -*b);
            status
        }
        (_, [a]) => impose(Kinds::of(relation), a),
        (_, [flag, a]) => {
            let (kinds, others) = (Kinds::of(relation), Kinds::of(relation).complement());
            let [holds, fails] = [kinds, others].map(|kinds| !kinds.hull_in(*a).is_empty());
            reify(flag, holds, fails, |truth| impose(if truth { kinds } else { others }, a))
        }
        _ => Status::Pending,
    }
}

fn impose(kinds: Kinds, a: &mut Interval) -> Status {
    *a = kinds.hull_in(*a);
    Status::of(!a.is_empty(), kinds.complement().hull_in(*a).is_empty())
}

fn floor(a: &mut Interval, b: &mut Interval) -> Status {
    *a = a.intersect(Interval::new(b.low().floor(), false, b.high(), b.high_open())).integers();
    if a.is_empty() {
        return Status::Failed;
    }
    // An open end h is a large integer, so a ≤ h - 1 and b < h.
    let with_fraction = if a.high_open() { *a } else { a.plus(Interval::UNIT.without(1.0)) };
    Status::of(restrict(b, with_fraction), a.is_point() && b.is_subset(within_one_of(*a)))
}

/// The cells that lie wholly in [n, n + 1), for a point n.
fn within_one_of(point: Interval) -> Interval {
    let next = point.plus(Interval::ONE);
    if next.is_point() { point.hull(next).intersect(next.before()) } else { point }
}

pub fn construct(relation: Relation, fixed: &[Option<Rational>]) -> Construction {
    match (relation, fixed) {
        (Relation::Floor, [_, Some(b)]) => Construction::value(fixed, 0, b.floor()),
        (Relation::Ceil, [_, Some(b)]) => Construction::value(fixed, 0, b.ceil()),
        (Relation::Floor | Relation::Ceil, [Some(a), None]) => {
            Construction::false_if(!a.is_integer())
        }
        (_, [flag, _]) if is_not_boolean(flag) && fixed[1].is_none() => Construction::False,
        (_, [flag @ .., Some(a)]) => match Kinds::of(relation).includes(a) {
            Some(truth) if flag.is_empty() => Construction::truth(truth),
            Some(truth) => Construction::value(fixed, 0, bit(truth)),
            None => Construction::TooLarge,
        },
        _ => Construction::None,
    }
}

pub fn cases(relation: Relation, narrowed: &[Interval]) -> Cases {
    let (x, kinds) = match (relation, narrowed) {
        (Relation::Int | Relation::Floor | Relation::Ceil, _) => return Cases::Connected,
        (_, &[x] | &[Interval::ONE, x]) => (x, Kinds::of(relation)),
        (_, &[Interval::ZERO, x]) => (x, Kinds::of(relation).complement()),
        _ => return Cases::Connected,
    };
    // Where only primes make a difference, no negative number does.
    let mixed =
        if kinds.other_integers == kinds.non_integers { Interval::POSITIVE } else { Interval::ALL };
    let dense = x.intersect(mixed).intersect(Interval::DENSE).integers();
    // The cut is a binary32 integer. One near the middle keeps the tree of cases shallow.
    let cut = match x.halves() {
        _ if dense.high() - dense.low() > MAX_CUTS as f32 => return Cases::Connected,
        Some(_) if !dense.is_empty() => dense.low().midpoint(dense.high()).floor(),
        Some((lower, _)) if !x.meets(Interval::DENSE) && x.cell_count() <= MAX_CUTS => lower.high(),
        _ => return Cases::Connected,
    };
    let cut = Interval::point(cut);
    Cases::split(narrowed, narrowed.len() - 1, [cut.before(), cut, cut.after()])
}
