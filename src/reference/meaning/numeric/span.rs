//! Intervals with exact ends, open or closed. Each operation gives exactly the set that it names.

use std::fmt;

use super::real::Real;

/// A value, moved by an infinitesimal: +1 for an open lower end, -1 for an open upper end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub value: Real,
    pub nudge: i8,
}

impl End {
    #[inline]
    pub fn lower(value: Real, open: bool) -> End {
        End { value, nudge: i8::from(open) }
    }

    #[inline]
    pub fn upper(value: Real, open: bool) -> End {
        End { value, nudge: -i8::from(open) }
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.nudge != 0
    }

    #[inline]
    fn negated(&self) -> End {
        End { value: -&self.value, nudge: -self.nudge }
    }

    /// The least integer at or above a lower end.
    #[inline]
    fn next_integer(&self) -> End {
        let floor = self.value.floor();
        if self.value.is_infinite() || (floor == self.value && !self.is_open()) {
            return self.clone();
        }
        End::lower(&floor + &Real::ONE, false)
    }
}

/// The reals from `low` to `high`. An infinite end is open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub low: End,
    pub high: End,
}

impl Span {
    pub const ALL: Span = Span {
        low: End { value: Real::NEG_INFINITY, nudge: 1 },
        high: End { value: Real::INFINITY, nudge: -1 },
    };
    pub const EMPTY: Span =
        Span { low: End { value: Real::ONE, nudge: 0 }, high: End { value: Real::ZERO, nudge: 0 } };

    #[inline]
    pub fn closed(low: impl Into<Real>, high: impl Into<Real>) -> Span {
        Span { low: End::lower(low.into(), false), high: End::upper(high.into(), false) }
    }

    pub fn open(low: impl Into<Real>, high: impl Into<Real>) -> Span {
        Span { low: End::lower(low.into(), true), high: End::upper(high.into(), true) }
    }

    #[inline]
    pub fn point(value: impl Into<Real>) -> Span {
        let value = value.into();
        Span::closed(value.clone(), value)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low > self.high
    }

    #[inline]
    pub fn as_point(&self) -> Option<&Real> {
        (self.low == self.high).then_some(&self.low.value)
    }

    #[inline]
    pub fn is(&self, value: i32) -> bool {
        self.as_point() == Some(&value.into())
    }

    #[inline]
    pub fn has(&self, value: impl Into<Real>) -> bool {
        let end = End::lower(value.into(), false);
        self.low <= end && end <= self.high
    }

    #[inline]
    pub fn is_within(&self, other: &Span) -> bool {
        self.is_empty() || (other.low <= self.low && self.high <= other.high)
    }

    #[inline]
    pub fn meet(&self, other: &Span) -> Span {
        Span {
            low: (&self.low).max(&other.low).clone(),
            high: (&self.high).min(&other.high).clone(),
        }
    }

    /// The smallest span that holds both.
    pub fn hull(&self, other: &Span) -> Span {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Span {
                low: (&self.low).min(&other.low).clone(),
                high: (&self.high).max(&other.high).clone(),
            },
        }
    }

    #[inline]
    pub fn meets(&self, other: &Span) -> bool {
        (&self.low).max(&other.low) <= (&self.high).min(&other.high)
    }

    /// The reals above some member, or equal to one unless `strictly`.
    #[inline]
    pub fn above(&self, strictly: bool) -> Span {
        if self.is_empty() {
            return Span::EMPTY;
        }
        let low = End::lower(self.low.value.clone(), strictly || self.low.is_open());
        Span { low, high: Span::ALL.high }
    }

    /// The reals below some member, or equal to one unless `strictly`.
    #[inline]
    pub fn below(&self, strictly: bool) -> Span {
        if self.is_empty() {
            return Span::EMPTY;
        }
        let high = End::upper(self.high.value.clone(), strictly || self.high.is_open());
        Span { low: Span::ALL.low, high }
    }

    /// The reals below every member, and those above every member. It must have one.
    #[inline]
    pub fn outside(&self) -> [Span; 2] {
        let high = End::upper(self.low.value.clone(), !self.low.is_open());
        let low = End::lower(self.high.value.clone(), !self.high.is_open());
        [Span { low: Span::ALL.low, high }, Span { low, high: Span::ALL.high }]
    }

    pub fn at_least(&self, bound: i32) -> Span {
        self.meet(&Span::point(bound).above(false))
    }

    pub fn positive(&self) -> Span {
        self.meet(&Span::point(0).above(true))
    }

    pub fn negative(&self) -> Span {
        self.meet(&Span::point(0).below(true))
    }

    /// The absolute values of the members.
    pub fn magnitudes(&self) -> Span {
        self.at_least(0).hull(&self.negated().at_least(0))
    }

    /// The span with its finite ends. It must have a member.
    pub fn closure(&self) -> Span {
        let [low, high] = [&self.low.value, &self.high.value];
        Span::closed(low.clone(), high.clone()).meet(&Span::ALL)
    }

    /// The point halfway between the ends. Of an unbounded span, a finite end, or else zero.
    pub fn midpoint(&self) -> Real {
        match [&self.low.value, &self.high.value].map(|end| (!end.is_infinite()).then_some(end)) {
            [Some(low), Some(high)] if low != high => &(low + high) * &Real::Inline(0.5),
            [low, high] => low.or(high).cloned().unwrap_or(Real::ZERO),
        }
    }

    /// The span without its ends.
    pub fn interior(&self) -> Span {
        Span::open(self.low.value.clone(), self.high.value.clone())
    }

    /// The smallest span with the same integers.
    #[inline]
    pub fn integers(&self) -> Span {
        Span { low: self.low.next_integer(), high: self.high.negated().next_integer().negated() }
    }

    #[inline]
    pub fn negated(&self) -> Span {
        Span { low: self.high.negated(), high: self.low.negated() }
    }

    #[inline]
    pub fn plus(&self, other: &Span) -> Span {
        if self.is_empty() || other.is_empty() {
            return Span::EMPTY;
        }
        let sum = |x: &End, y: &End| End { value: &x.value + &y.value, nudge: x.nudge | y.nudge };
        Span { low: sum(&self.low, &other.low), high: sum(&self.high, &other.high) }
    }

    pub fn minus(&self, other: &Span) -> Span {
        self.plus(&other.negated())
    }

    /// The extremes are at the corners. A factor that can be zero attains its corners.
    pub fn times(&self, other: &Span) -> Span {
        if self.is_empty() || other.is_empty() {
            return Span::EMPTY;
        }
        let is_zero = |end: &End| !end.is_open() && end.value.is_zero();
        let corner = |x: &End, y: &End| {
            let open = (x.is_open() || y.is_open()) && !is_zero(x) && !is_zero(y);
            let value = &x.value * &y.value;
            Span { low: End::lower(value.clone(), open), high: End::upper(value, open) }
        };
        let hull = |x: Span, y: Span| Span { low: x.low.min(y.low), high: x.high.max(y.high) };
        let side = |x: &End| hull(corner(x, &other.low), corner(x, &other.high));
        hull(side(&self.low), side(&self.high))
    }

    /// The inverses of the positive members.
    pub fn inverses(&self) -> Span {
        let positive = self.positive();
        if positive.is_empty() {
            return Span::EMPTY;
        }
        let inverse = |end: &End| End { value: end.value.inverse(), nudge: -end.nudge };
        Span { low: inverse(&positive.high), high: inverse(&positive.low) }
    }

    /// The quotients by the positive members of `divisor`.
    pub fn over(&self, divisor: &Span) -> Span {
        self.times(&divisor.inverses())
    }

    pub fn is_bounded(&self) -> bool {
        !self.low.value.is_infinite() && !self.high.value.is_infinite()
    }

    /// Whether the ends agree to about this many bits.
    pub fn is_tight(&self, bits: i32) -> bool {
        let [low, high] = [&self.low, &self.high].map(|end| end.value.approximation());
        self.is_bounded() && high - low <= (low.abs() * 0.5f64.powi(bits)).max(f64::MIN_POSITIVE)
    }

    /// The member with the least denominator that is nearest to zero, by continued fractions.
    pub fn simplest(&self) -> Real {
        if self.is_empty() || self.has(0) {
            return Real::ZERO;
        }
        if self.high.value <= Real::ZERO {
            return -&self.negated().simplest();
        }
        if let Some(value) = self.as_point() {
            return value.clone();
        }
        let (mut rest, mut wholes) = (self.clone(), Vec::new());
        while rest.integers().is_empty() {
            let whole = rest.low.value.floor();
            rest = rest.minus(&Span::point(whole.clone())).inverses();
            wholes.push(whole);
        }
        wholes.iter().rev().fold(rest.integers().low.value, |tail, whole| whole + &tail.inverse())
    }

    /// A simple member well away from both ends. Toward an infinite end it at least doubles.
    pub fn middle(&self) -> Real {
        if self.low.value < Real::ZERO && self.high.value > Real::ZERO {
            return Real::ZERO;
        }
        if self.high.value <= Real::ZERO && self.low.value < Real::ZERO {
            return -&self.negated().middle();
        }
        let (low, high) = (&self.low.value, &self.high.value);
        // Squaring without end would double the length of the number at every split.
        let next = &low.floor() + &Real::ONE;
        let near = &next * (&next).min(&Real::Inline(2f64.powi(64)));
        if &near + &near < *high {
            return near;
        }
        let quarter = &(high + &-low) * &Real::Inline(0.25);
        Span::closed(low + &quarter, high + &-&quarter).simplest()
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(value) = self.as_point() {
            return write!(f, "{{{value}}}");
        }
        let opening = if self.low.is_open() { '(' } else { '[' };
        let closing = if self.high.is_open() { ')' } else { ']' };
        write!(f, "{opening}{}, {}{closing}", self.low.value, self.high.value)
    }
}
