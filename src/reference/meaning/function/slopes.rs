//! Enclosures of partial derivatives, for the mean value theorem.

use super::{Function, HALF};
use crate::reference::meaning::numeric::Span;

impl Function {
    /// Holds the partial derivative in one argument, wherever it exists on a box where the function
    /// is continuous. `values` holds the function's values on the box.
    pub fn slope(self, position: usize, arguments: &[Span], values: &Span, precision: u32) -> Span {
        use Function::*;
        let of = |function: Function, arguments: &[&Span]| {
            let arguments: Vec<Span> = arguments.iter().copied().cloned().collect();
            let is_empty = arguments.iter().any(Span::is_empty);
            if is_empty { Span::ALL } else { function.image(&arguments, precision).hull() }
        };
        let one = &Span::point(1);
        let square = |x: &Span| of(Square, &[x]);
        let recip = |x: &Span| of(Recip, &[x]);
        let over_root = |x: &Span| recip(&of(Sqrt, &[x]));
        let ln = |base: i32| of(Ln, &[&Span::point(base)]);
        let slope = match (self, position, arguments) {
            (Add, ..) | (Sub, 0, _) | (Fma, 2, _) => one.clone(),
            (Neg | Sub, ..) => one.negated(),
            (Mul | Fma, 0, [_, other, ..]) | (Mul | Fma, 1, [other, ..]) => other.clone(),
            (Div, 0, [_, y]) => recip(y),
            (Div, 1, [_, y]) => of(Div, &[values, y]).negated(),
            (Recip, ..) => square(values).negated(),
            (Abs, _, [x]) => of(Sign, &[x]),
            (Min, _, [x, y]) => choice(if position == 0 { x.minus(y) } else { y.minus(x) }),
            (Max, _, [x, y]) => choice(if position == 0 { y.minus(x) } else { x.minus(y) }),
            (Square, _, [x]) => x.plus(x),
            (Sqrt, ..) => recip(values).times(&HALF),
            (Cbrt, ..) => recip(&square(values).times(&Span::point(3))),
            (Pown, 0, [x, n]) => n.times(&of(Pown, &[x, &n.minus(one)])),
            (Rootn, 0, [_, n]) => of(Div, &[&of(Pown, &[values, &one.minus(n)]), n]),
            (Pow, 0, [x, y]) => y.times(&of(Pow, &[x, &y.minus(one)])),
            (Pow, 1, [x, _]) => values.times(&of(Ln, &[x])),
            (Hypot, _, [x, y]) => {
                of(Div, &[if position == 0 { x } else { y }, values]).meet(&Span::closed(-1, 1))
            }
            (Exp, ..) => values.clone(),
            (Exp2, ..) => values.times(&ln(2)),
            (Exp10, ..) => values.times(&ln(10)),
            (Expm1, ..) => values.plus(one),
            (Ln, _, [x]) => recip(x),
            (Log2, _, [x]) => recip(&x.times(&ln(2))),
            (Log10, _, [x]) => recip(&x.times(&ln(10))),
            (Log1p, _, [x]) => recip(&x.plus(one)),
            (Sin, _, [x]) => of(Cos, &[x]),
            (Cos, _, [x]) => of(Sin, &[x]).negated(),
            (Tan, ..) => one.plus(&square(values)),
            (Cot, ..) => one.plus(&square(values)).negated(),
            (Asin, _, [x]) => over_root(&one.minus(&square(x))),
            (Acos, _, [x]) => over_root(&one.minus(&square(x))).negated(),
            (Atan, _, [x]) => recip(&one.plus(&square(x))),
            (Atan2, 0, [y, x]) => of(Div, &[x, &square(x).plus(&square(y))]),
            (Atan2, 1, [y, x]) => of(Div, &[y, &square(x).plus(&square(y))]).negated(),
            (Sinh, _, [x]) => of(Cosh, &[x]),
            (Cosh, _, [x]) => of(Sinh, &[x]),
            (Tanh | Coth, ..) => one.minus(&square(values)),
            (Asinh, _, [x]) => over_root(&square(x).plus(one)),
            (Acosh, _, [x]) => over_root(&square(x).minus(one)),
            (Atanh, _, [x]) => recip(&one.minus(&square(x))),
            // Where a step function is continuous, it is constant.
            (Sign | Floor | Ceil | Trunc | Round | RoundEven, ..) => Span::point(0),
            _ => Span::ALL,
        };
        if slope.is_empty() { Span::ALL } else { slope }
    }
}

/// The slope of a choice in an argument that is chosen where `margin` is negative.
fn choice(margin: Span) -> Span {
    Span::closed(i32::from(margin == margin.negative()), i32::from(margin != margin.positive()))
}
