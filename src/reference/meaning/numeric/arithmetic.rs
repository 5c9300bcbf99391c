//! Absolute values, quotients, minima and square roots. Each function asks whether `a = f(b, …)`
//! somewhere in the box.

use super::span::Span;

pub fn abs(a: &Span, b: &Span) -> bool {
    seed!("absolute value of a negative number lost", return a.at_least(0).meets(b));
    let a = a.at_least(0);
    a.meets(b) || a.meets(&b.negated())
}

pub fn div(a: &Span, b: &Span, c: &Span) -> bool {
    seed!("negative divisors lost", return b.meets(&a.times(&c.positive())));
    b.meets(&a.times(&c.positive())) || b.negated().meets(&a.times(&c.negated().positive()))
}

pub fn min(a: &Span, b: &Span, c: &Span) -> bool {
    a.meet(b).meets(&c.below(false)) || a.meet(c).meets(&b.below(false))
}

pub fn sqrt(a: &Span, b: &Span) -> bool {
    seed!("negative square root allowed", return b.meets(&a.times(a)));
    // Over numbers of one sign, the products are the squares.
    let a = a.at_least(0);
    b.meets(&a.times(&a))
}
