//! The real functions of interval libraries, and their images of a box at any precision.
//!
//! The set semantics is that of IEEE 1788: points outside a function's domain are left out. An end
//! that was rounded is open, so a value is told from a bound as soon as their roundings differ.

mod circular;
mod power;
mod rounding;
mod slopes;
mod steps;

use rug::{Float, Rational};
use smallvec::{SmallVec, smallvec};

use super::numeric::{Real, Span};
pub use rounding::{BINARY64, shortened, to_float, to_real};
use rounding::{Mpfr, falling, rising};

macro_rules! functions {
    ($($variant:ident $name:literal $arity:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Function { $($variant,)* }

        impl Function {
            pub const ALL: &[Function] = &[$(Function::$variant,)*];

            pub const fn name(self) -> &'static str {
                match self { $(Function::$variant => $name,)* }
            }

            pub const fn arity(self) -> usize {
                match self { $(Function::$variant => $arity,)* }
            }
        }
    };
}

functions! {
    Pi "pi" 0, Neg "neg" 1, Add "add" 2, Sub "sub" 2, Mul "mul" 2, Div "div" 2, Recip "recip" 1,
    Fma "fma" 3, Abs "abs" 1, Min "min" 2, Max "max" 2, Square "sqr" 1, Sqrt "sqrt" 1,
    Cbrt "cbrt" 1, Pown "pown" 2, Rootn "rootn" 2, Pow "pow" 2, Hypot "hypot" 2,
    Exp "exp" 1, Exp2 "exp2" 1, Exp10 "exp10" 1, Expm1 "expm1" 1,
    Ln "ln" 1, Log2 "log2" 1, Log10 "log10" 1, Log1p "log1p" 1,
    Sin "sin" 1, Cos "cos" 1, Tan "tan" 1, Cot "cot" 1,
    Asin "asin" 1, Acos "acos" 1, Atan "atan" 1, Atan2 "atan2" 2,
    Sinh "sinh" 1, Cosh "cosh" 1, Tanh "tanh" 1, Coth "coth" 1,
    Asinh "asinh" 1, Acosh "acosh" 1, Atanh "atanh" 1,
    Sign "sign" 1, Floor "floor" 1, Ceil "ceil" 1, Trunc "trunc" 1,
    Round "round" 1, RoundEven "roundeven" 1,
}

/// What is proved of a function all over a box. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regularity {
    MaybeUndefined,
    Defined,
    Continuous,
}

type Pieces = SmallVec<[Span; 2]>;

/// Spans that together hold every value of a function on a box.
pub struct Image {
    pieces: Pieces,
    is_integral: bool,
    pub regularity: Regularity,
}

impl Image {
    fn new(pieces: Pieces, is_continuous: bool) -> Image {
        let regularity =
            if is_continuous { Regularity::Continuous } else { Regularity::MaybeUndefined };
        Image { pieces, is_integral: false, regularity }
    }

    fn continuous(values: Span) -> Image {
        Image::new(smallvec![values], true)
    }

    /// One span that holds those of the values that are in `allowed`.
    pub fn within(&self, allowed: &Span) -> Span {
        let parts = self.pieces.iter().map(|piece| piece.meet(allowed));
        let parts = parts.map(|part| if self.is_integral { part.integers() } else { part });
        parts.fold(Span::EMPTY, |hull, part| hull.hull(&part))
    }

    pub fn hull(&self) -> Span {
        self.within(&Span::ALL)
    }
}

impl Function {
    /// Whether its second argument must be an integer.
    pub fn takes_integer(self) -> bool {
        matches!(self, Function::Pown | Function::Rootn)
    }

    /// Encloses the values on a box whose sides are not empty, with ends of about `precision` bits.
    pub fn image(self, arguments: &[Span], precision: u32) -> Image {
        use Function::*;
        let exact = |values: Span| Image::continuous(shortened(values, precision));
        let on = |domain: Span, function: Mpfr, x: &Span| {
            let values = rising(function, &x.meet(&domain), precision);
            Image::new(smallvec![values], x.is_within(&domain))
        };
        let raised = |x: &Span, y: &Span| power::real(x, y, precision);
        match (self, arguments) {
            (Pi, []) => Image::continuous(circular::pi(precision)),
            (Neg, [x]) => Image::continuous(x.negated()),
            (Add, [x, y]) => exact(x.plus(y)),
            (Sub, [x, y]) => exact(x.minus(y)),
            (Mul, [x, y]) => exact(x.times(y)),
            (Div, [x, y]) => quotients(x, y, precision),
            (Recip, [x]) => quotients(&Span::point(1), x, precision),
            (Fma, [x, y, z]) => exact(x.times(y).plus(z)),
            (Abs, [x]) => Image::continuous(x.magnitudes()),
            (Min, [x, y]) => Image::continuous(minima(x, y)),
            (Max, [x, y]) => Image::continuous(minima(&x.negated(), &y.negated()).negated()),
            (Square, [x]) => exact(squares(x)),
            (Sqrt, [x]) => raised(x, &HALF),
            (Cbrt, [x]) => power::root(x, &Span::point(3), precision),
            (Pown, [x, n]) => power::integer(x, n, precision),
            (Rootn, [x, n]) => power::root(x, n, precision),
            (Pow, [x, y]) => raised(x, y),
            (Hypot, [x, y]) => raised(&squares(x).plus(&squares(y)), &HALF),
            (Exp, [x]) => on(Span::ALL, Float::exp_round, x),
            (Exp2, [x]) => on(Span::ALL, Float::exp2_round, x),
            (Exp10, [x]) => raised(&Span::point(10), x),
            (Expm1, [x]) => on(Span::ALL, Float::exp_m1_round, x),
            (Ln, [x]) => on(Span::ALL.positive(), Float::ln_round, x),
            (Log2, [x]) => on(Span::ALL.positive(), Float::log2_round, x),
            (Log10, [x]) => power::log10(x, precision),
            (Log1p, [x]) => on(Span::point(-1).above(true), Float::ln_1p_round, x),
            (Sin, [x]) => circular::wave(Float::sin_round, 1, x, precision),
            (Cos, [x]) => circular::wave(Float::cos_round, 0, x, precision),
            (Tan, [x]) => circular::tangent(x, precision),
            (Cot, [x]) => odd_off_zero(x, |x| circular::cotangent(x, precision)),
            (Asin, [x]) => on(Span::closed(-1, 1), Float::asin_round, x),
            (Acos, [x]) => {
                let domain = Span::closed(-1, 1);
                let values = falling(Float::acos_round, &x.meet(&domain), precision);
                Image::new(smallvec![values], x.is_within(&domain))
            }
            (Atan, [x]) => on(Span::ALL, Float::atan_round, x),
            (Atan2, [y, x]) => circular::angle(y, x, precision),
            (Sinh, [x]) => on(Span::ALL, Float::sinh_round, x),
            (Cosh, [x]) => on(Span::ALL, Float::cosh_round, &x.magnitudes()),
            (Tanh, [x]) => on(Span::ALL, Float::tanh_round, x),
            (Coth, [x]) => {
                odd_off_zero(x, |x| Image::continuous(falling(Float::coth_round, x, precision)))
            }
            (Asinh, [x]) => on(Span::ALL, Float::asinh_round, x),
            (Acosh, [x]) => on(Span::ALL.at_least(1), Float::acosh_round, x),
            (Atanh, [x]) => on(Span::open(-1, 1), Float::atanh_round, x),
            (Sign, [x]) => steps::image(steps::sign(x)),
            (Floor, [x]) => steps::image(steps::floor(x)),
            (Ceil, [x]) => steps::image(steps::floor(&x.negated()).negated()),
            (Trunc, [x]) => steps::image(steps::toward_zero(x, &Span::point(0))),
            (Round, [x]) => steps::image(steps::toward_zero(x, &HALF)),
            (RoundEven, [x]) => steps::image(steps::nearest_even(x)),
            // With the wrong number of arguments, nothing is known.
            _ => Image::new(smallvec![Span::ALL], false),
        }
    }

    /// Encloses the value at a point. The span is empty where there is none.
    pub fn at(self, arguments: &[&Rational], precision: u32) -> Span {
        let points = arguments.iter().map(|&it| Span::point(Real::compact(it.clone())));
        self.image(&points.collect::<Vec<_>>(), precision).hull()
    }
}

const HALF: Span = {
    use super::numeric::End;
    Span {
        low: End { value: Real::Inline(0.5), nudge: 0 },
        high: End { value: Real::Inline(0.5), nudge: 0 },
    }
};

fn squares(x: &Span) -> Span {
    let sizes = x.magnitudes();
    sizes.times(&sizes)
}

fn minima(x: &Span, y: &Span) -> Span {
    Span { low: (&x.low).min(&y.low).clone(), high: (&x.high).min(&y.high).clone() }
}

fn quotients(x: &Span, y: &Span, precision: u32) -> Image {
    odd_off_zero(y, |y| Image::continuous(shortened(x.over(y), precision)))
}

/// An odd function with no value at zero, from its images of positive spans.
fn odd_off_zero(x: &Span, on_positive: impl Fn(&Span) -> Image) -> Image {
    let mut whole = Image::new(Pieces::new(), !x.has(0));
    for (part, is_mirrored) in [(x.positive(), false), (x.negated().positive(), true)] {
        if !part.is_empty() {
            let image = on_positive(&part);
            let signed = |piece: Span| if is_mirrored { piece.negated() } else { piece };
            whole.pieces.extend(image.pieces.into_iter().map(signed));
            whole.regularity = whole.regularity.min(image.regularity);
        }
    }
    whole
}
