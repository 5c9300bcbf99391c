//! The images and slopes of the real functions, against their values at points and against the
//! meaning of the relations of π₄, which is computed in another way; and the search on them.

use rug::Rational;

use super::property::{Dice, Property};
use crate::reference::kernel::enclosure::{Place, System};
use crate::reference::meaning::function::{BINARY64, Function, Regularity};
use crate::reference::meaning::numeric::{End, Real, Span, solvable};
use crate::reference::prover::enclosure::{Outcome, Search};
use crate::syntax::Relation;

const FINE: u32 = 300;

fn number(dice: &mut Dice) -> Real {
    let small = dice.below(25) as i32 - 12;
    match dice.below(5) {
        0 => (small / 4).into(),
        1 => Real::Inline(f64::from(small) / 4.0),
        2 => Rational::from((small, 7)).into(),
        3 => Real::Inline(f64::from(small) * std::f64::consts::FRAC_PI_2),
        _ => Real::Inline(f64::from(small.signum()) * 2f64.powi(dice.below(21) as i32 - 10)),
    }
}

fn span(dice: &mut Dice) -> Span {
    let mut ends = [number(dice), number(dice)];
    ends.sort();
    let [low, high] = ends;
    let mut span =
        Span { low: End::lower(low, dice.one_in(3)), high: End::upper(high, dice.one_in(3)) };
    match dice.below(10) {
        _ if span.is_empty() => span = Span::point(span.low.value),
        7 => span = Span::point(span.low.value),
        8 => span.low = Span::ALL.low,
        9 => span.high = Span::ALL.high,
        _ => {}
    }
    span
}

fn sides(dice: &mut Dice, function: Function) -> Vec<Span> {
    let side = |position| match position == 1 && function.takes_integer() {
        true => Span::point(dice.below(9) as i32 - 4),
        false => span(dice),
    };
    (0..function.arity()).map(side).collect()
}

fn point_in(dice: &mut Dice, side: &Span) -> Span {
    let candidates = [
        number(dice),
        side.low.value.clone(),
        side.high.value.clone(),
        side.midpoint(),
        side.simplest(),
    ];
    let inside: Vec<Real> = candidates.into_iter().filter(|it| side.has(it.clone())).collect();
    Span::point(inside[dice.below(inside.len())].clone())
}

#[test]
fn an_image_holds_every_value_and_a_slope_every_change() {
    let tested = Property::cases(6000).roll(|dice| {
        let function = Function::ALL[dice.below(Function::ALL.len())];
        let sides = sides(dice, function);
        let image = function.image(&sides, BINARY64);
        let [from, to] =
            [(); 2].map(|()| Vec::from_iter(sides.iter().map(|side| point_in(dice, side))));
        let [first, second] = [&from, &to].map(|point| function.image(point, FINE).hull());
        let context = format!("{function:?} on {sides:?}, from {from:?} to {to:?}");
        assert_eq!(first.is_empty(), image.within(&first).is_empty(), "{context}");
        assert!(!first.is_empty() || image.regularity == Regularity::MaybeUndefined, "{context}");
        let is_smooth = image.regularity == Regularity::Continuous;
        if is_smooth {
            let change = |at: usize| {
                function.slope(at, &sides, &image.hull(), BINARY64).times(&to[at].minus(&from[at]))
            };
            let reach = (0..sides.len()).map(change).fold(first, |sum, change| sum.plus(&change));
            assert!(reach.meets(&second), "{context}");
        }
        is_smooth
    });
    assert!(tested.iter().filter(|&&is_smooth| is_smooth).count() * 2 > tested.len());
}

#[test]
fn an_image_meets_a_span_exactly_where_its_relation_has_a_solution() {
    use {Function as F, Relation as R};
    const PAIRS: [(F, R); 22] = [
        (F::Div, R::Div),
        (F::Mul, R::Times),
        (F::Min, R::Min),
        (F::Max, R::Max),
        (F::Abs, R::Abs),
        (F::Floor, R::Floor),
        (F::Ceil, R::Ceil),
        (F::Sqrt, R::Sqrt),
        (F::Exp, R::Exp),
        (F::Ln, R::Ln),
        (F::Log10, R::Log),
        (F::Sin, R::Sin),
        (F::Cos, R::Cos),
        (F::Tan, R::Tan),
        (F::Cot, R::Cot),
        (F::Asin, R::Arcsin),
        (F::Acos, R::Arccos),
        (F::Atan, R::Arctan),
        (F::Sinh, R::Sinh),
        (F::Cosh, R::Cosh),
        (F::Tanh, R::Tanh),
        (F::Coth, R::Coth),
    ];
    let met = Property::cases(4000).roll(|dice| {
        let (function, relation) = PAIRS[dice.below(PAIRS.len())];
        let spans = [vec![span(dice)], sides(dice, function)].concat();
        let meets = !function.image(&spans[1..], FINE).within(&spans[0]).is_empty();
        assert_eq!(solvable(relation, &spans), Ok(meets), "{function:?} on {spans:?}");
        meets
    });
    assert!(met.contains(&true) && met.contains(&false));
}

/// One term on each of two pairs of inputs.
fn twin_terms(dice: &mut Dice, system: &mut System, depth: u32) -> [Place; 2] {
    let function = dice.pick(Function::ALL);
    if depth == 0 || function.takes_integer() {
        let input = dice.below(2);
        return [input, input + 2];
    }
    let operands: Vec<_> =
        (0..function.arity()).map(|_| twin_terms(dice, system, depth - 1)).collect();
    [0, 1].map(|twin| system.apply(function, operands.iter().map(|it| it[twin]).collect()))
}

#[test]
fn a_planted_root_is_never_refuted() {
    let found = Property::cases(400).roll(|dice| {
        let mut system = System::default();
        let point = [(); 2].map(|()| Span::point(Rational::from((dice.within(-20..21), 7))));
        let around = point.each_ref().map(|it| it.hull(&Span::point(number(dice))));
        let mut required = [around, point.clone()].concat();
        required.iter().for_each(|_| _ = system.input());
        for _ in 0..2 {
            let twins = twin_terms(dice, &mut system, 2);
            let difference = system.apply(Function::Sub, twins.into());
            required.resize(system.places().len(), Span::ALL);
            required[difference] = Span::point(0);
        }
        let planted = [&point[..], &required[2..]].concat();
        let values = system.values(&planted, FINE);
        let is_defined =
            values.is_some_and(|it| !it.regularity.contains(&Regularity::MaybeUndefined));
        let outcome = is_defined.then(|| Search::new(&system, 3000, None).solve(&required));
        assert!(!matches!(outcome, Some(Outcome::Empty)), "{system:?} in {required:?}");
        matches!(outcome, Some(Outcome::Solution(_)))
    });
    assert!(found.iter().filter(|&&is_found| is_found).count() >= 20);
}
