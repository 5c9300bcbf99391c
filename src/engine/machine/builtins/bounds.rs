//! The built-ins of Prolog IV, which read a sub-domain or split it.

use super::{Native, Natives};
use crate::engine::domain::{Interval, Kinds, VariableDomain};
use crate::engine::limit::Stop;
use crate::engine::log::Log;
use crate::engine::machine::labelling::Method;
use crate::engine::machine::{Done, Machine};
use crate::exact::Rational;

impl<'a, L: Log> Natives<'a, L> {
    pub const BOUNDS: &'a [Native<L>] = &[
        ("glb", 2, |m, _| m.measure(|bounds| Some([bounds.low?]))),
        ("lub", 2, |m, _| m.measure(|bounds| Some([bounds.high?]))),
        ("bounds", 3, |m, _| m.measure(|bounds| Some([bounds.low?, bounds.high?]))),
        ("int_size", 2, |m, _| m.measure(|bounds| Some([bounds.integers?]))),
        ("enum", 1, |m, _| m.label(Method::Enumerate)),
        ("intsplit", 1, |m, _| m.label(Method::Integers)),
        ("intsplit", 2, |m, _| m.label(Method::Integers)),
        ("boolsplit", 1, |m, _| m.label(Method::Booleans)),
        ("boolsplit", 2, |m, _| m.label(Method::Booleans)),
        ("realsplit", 1, |m, _| m.label(Method::Reals)),
        ("realsplit", 2, |m, _| m.label(Method::Reals)),
    ];
}

impl<L: Log> Machine<L> {
    /// Unifies the other arguments with measures of the first one's sub-domain.
    fn measure<const N: usize>(
        &mut self,
        pick: impl FnOnce(Measures) -> Option<[Rational; N]>,
    ) -> Done {
        let term = self.argument(0);
        let known = self.store.known_of(term).filter(|known| known.domain.kinds() == Kinds::REAL);
        let premise = known.map(|known| known.fact);
        let measures = known
            .map(|known| Measures::of_domain(&known.domain))
            .or_else(|| self.store.number(term).map(Measures::of_number));
        for (position, value) in (1..).zip(measures.and_then(pick).ok_or(Stop::Fail)?) {
            let value = self.store.number_cell(value);
            self.assume_equal(self.goal, premise.as_slice(), self.arguments[position], value)?;
        }
        Ok(())
    }
}

/// The bounds of a set of reals and its count of integers, each `None` when infinite.
struct Measures {
    low: Option<Rational>,
    high: Option<Rational>,
    integers: Option<Rational>,
}

impl Measures {
    fn of_number(number: Rational) -> Measures {
        let integers = Some(i64::from(number.is_integer()).into());
        Measures { low: Some(number.clone()), high: Some(number), integers }
    }

    fn of_domain(domain: &VariableDomain) -> Measures {
        let count = |total: Rational, &piece: &Interval| {
            let (least, greatest) = integer_range(piece);
            Some(total + (greatest? - least? + Rational::ONE).max(Rational::ZERO))
        };
        Measures {
            low: Rational::from_f32(domain.interval().low()),
            high: Rational::from_f32(domain.interval().high()),
            integers: domain.set().pieces().iter().try_fold(Rational::ZERO, count),
        }
    }
}

/// The least and the greatest integer of an interval, exactly, even where bounds are coarse.
pub(in crate::engine::machine) fn integer_range(
    interval: Interval,
) -> (Option<Rational>, Option<Rational>) {
    let least =
        |low: Rational| if interval.low_open() { low.floor() + Rational::ONE } else { low.ceil() };
    let greatest = |high: Rational| {
        if interval.high_open() { high.ceil() - Rational::ONE } else { high.floor() }
    };
    (
        Rational::from_f32(interval.low()).map(least),
        Rational::from_f32(interval.high()).map(greatest),
    )
}
