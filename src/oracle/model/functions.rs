//! The operations that are real functions, which the reference can enclose on a box.

use super::Op;
use crate::reference::meaning::function::Function;

macro_rules! namesakes {
    ($($name:ident)*) => { &[$((Op::$name, Function::$name),)*] };
}

const NAMESAKES: &[(Op, Function)] = namesakes! {
    Neg Add Sub Mul Fma Abs Min Max Sqrt Cbrt Pown Rootn Hypot Exp Exp2 Exp10 Expm1 Ln Log2 Log10
    Log1p Sin Cos Tan Asin Acos Atan Atan2 Sinh Cosh Tanh Asinh Acosh Atanh Sign Floor Ceil
    Trunc Round RoundEven
};
const OTHERS: &[(Op, Function)] =
    &[(Op::Divide, Function::Div), (Op::RealPow, Function::Pow), (Op::Sqr, Function::Square)];

impl Op {
    pub fn function(self) -> Option<Function> {
        NAMESAKES.iter().chain(OTHERS).find(|pair| pair.0 == self).map(|pair| pair.1)
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::super::{Expr, NoValue, Problem, as_query};
    use super::*;
    use crate::reference::kernel::Program;
    use crate::reference::meaning::numeric::{Real, Span};
    use crate::reference::prover::{Effort, Witness, evaluate};
    use crate::syntax::{Clause, Mode};

    fn is_solvable(formulas: impl IntoIterator<Item = Expr>) -> Result<Option<bool>, NoValue> {
        let mut problem = Problem::default();
        formulas.into_iter().for_each(|formula| problem.require(formula));
        let query = Clause::query(&as_query(&*problem.lower()?, &[]), Mode::Prolog4).unwrap();
        Ok(evaluate(&Program::default(), &query, &Witness::default(), Effort::default()).truth())
    }

    /// The lowering to π₄ and MPFR's own function are two definitions that share nothing.
    #[test]
    fn each_lowering_lies_in_the_enclosure_of_its_function() {
        let points =
            [[(3, 7), (3, 1), (1, 3)], [(-5, 2), (-3, 1), (2, 1)], [(9, 4), (-2, 1), (0, 1)]];
        for (&(op, function), point) in
            NAMESAKES.iter().chain(OTHERS).flat_map(|it| points.map(|at| (it, at)))
        {
            let point: Vec<Rational> =
                point[..function.arity()].iter().map(|&it| it.into()).collect();
            let value = function.at(&point.iter().collect::<Vec<_>>(), 53);
            let term = Expr::Op(op, point.into_iter().map(Expr::Num).collect());
            let room = if value.is_empty() {
                Span::closed(-999, 999)
            } else {
                value.plus(&Span::closed(Real::Inline(-1e-9), Real::Inline(1e-9)))
            };
            let bound = |(comparison, end): (Op, &Real)| {
                Expr::op(
                    comparison,
                    [term.clone(), Expr::Num(end.rational().unwrap().into_owned())],
                )
            };
            let bounds = [(Op::Ge, &room.low.value), (Op::Le, &room.high.value)].map(bound);
            assert_eq!(is_solvable(bounds), Ok(Some(!value.is_empty())), "{term:?}");
        }
    }
}
