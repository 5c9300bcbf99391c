//! Random boxes, biased to the values at which narrowings go wrong.

use std::f32::consts::{E, FRAC_PI_2, PI, TAU};

use crate::engine::domain::{Interval, IntervalSet};
use crate::engine::relations::numeric::{Status, narrow};
use crate::syntax::Relation;
use crate::testing::property::Dice;

const SMALL: [f32; 16] = [0., 0., 1., 1., 1., 2., 2., 3., 4., 5., 7., 8., 0.5, 1.5, 2.25, 0.1];
const LANDMARKS: [f32; 14] =
    [FRAC_PI_2, PI, 3. * FRAC_PI_2, TAU, E, 9., 10., 27., 64., 89., 104., 127., 1000., 65_536.];
const EXTREMES: [f32; 15] = [
    1e-45,
    f32::MIN_POSITIVE,
    1e-20,
    1e-4,
    8_388_608.,
    16_777_215.,
    16_777_216.,
    16_777_260.,
    33_554_432.,
    4_294_967_296.,
    1e10,
    1e22,
    f32::MAX,
    f32::INFINITY,
    f32::INFINITY,
];

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    /// No end is greater than 8 in magnitude.
    Small,
    Any,
}

fn end(random: &mut Dice, scale: Scale) -> f32 {
    let magnitude = match (scale, random.pick(&[0, 0, 0, 1, 2, 2, 3])) {
        (Scale::Small, _) | (_, 0) => random.pick(&SMALL),
        (_, 1) => random.pick(&LANDMARKS),
        (_, 2) => random.pick(&EXTREMES),
        _ => f32::from_bits(random.below(f32::INFINITY.to_bits() as usize) as u32),
    };
    let value = if random.one_in(3) { -magnitude } else { magnitude };
    if scale == Scale::Any && random.one_in(4) { nudged(random, value) } else { value }
}

fn nudged(random: &mut Dice, value: f32) -> f32 {
    random.pick(&[value.next_down(), value, value.next_up()])
}

/// An interval with one end at `first`.
fn interval_from(random: &mut Dice, scale: Scale, first: f32) -> Interval {
    loop {
        let second = match random.pick(&[0, 1, 2, 3, 3, 3]) {
            0 => first,
            1 => nudged(random, first),
            2 if scale == Scale::Any => first + random.pick(&SMALL),
            _ => end(random, scale),
        };
        let (low_open, high_open) = (random.one_in(3), random.one_in(3));
        let interval = Interval::new(first.min(second), low_open, first.max(second), high_open);
        if !interval.is_empty() {
            return interval;
        }
    }
}

pub fn interval(random: &mut Dice, scale: Scale) -> Interval {
    if random.one_in(5) {
        return if scale == Scale::Any {
            Interval::ALL
        } else {
            Interval::new(-8., false, 8., false)
        };
    }
    let first = end(random, scale);
    interval_from(random, scale, first)
}

/// In half of the boxes an argument ends at, or next to, the very edge of the solutions.
pub fn of_intervals(random: &mut Dice, scale: Scale, relation: Relation) -> Vec<Interval> {
    let mut whole: Vec<_> = (0..relation.arity()).map(|_| interval(random, scale)).collect();
    let mut narrowed = whole.clone();
    if random.one_in(2) && narrow(relation, &mut narrowed) != Status::Failed {
        let at = random.below(whole.len());
        let edge = random.pick(&[narrowed[at].low(), narrowed[at].high()]);
        whole[at] = interval_from(random, scale, edge);
    }
    whole
}

pub fn of_unions(random: &mut Dice, scale: Scale, relation: Relation) -> Vec<IntervalSet> {
    let whole = of_intervals(random, scale, relation);
    let union = |first: Interval| {
        let more = random.pick(&[0, 0, 1, 2]);
        (0..more)
            .fold(IntervalSet::from(first), |union, _| union.union(&interval(random, scale).into()))
    };
    whole.into_iter().map(union).collect()
}
