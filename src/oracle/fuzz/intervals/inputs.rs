//! Binary64 numbers and intervals of the kinds that libraries get wrong.

use fastrand::Rng;
use rug::Float;
use rug::float::Constant;

use crate::oracle::solvers::{Bounds, ENTIRE};

/// Where results overflow, underflow or stop changing, and where numbers lose their fraction.
const THRESHOLDS: [f64; 14] = [
    709.782712893384,
    710.4758600739439,
    745.1332191019411,
    708.3964185322641,
    1024.0,
    1074.0,
    308.25471555991675,
    19.061547465398498,
    36.7368005696771,
    1.3407807929942596e154,
    1.4916681462400413e-154,
    4503599627370495.5,
    9007199254740992.0,
    // Of all binary64 numbers, the nearest to a multiple of π/2.
    5.319372648326541e255,
];

/// 2 to a power from -1074 to 1023.
fn power_of_two(exponent: i32) -> f64 {
    libm::ldexp(1.0, exponent)
}

fn stepped(mut value: f64, steps: i32) -> f64 {
    for _ in 0..steps.abs() {
        value = if steps < 0 { value.next_down() } else { value.next_up() };
    }
    value.clamp(f64::MIN, f64::MAX)
}

fn quarter_turns(count: u64) -> f64 {
    (Float::with_val(200, Constant::Pi) * count / 2u8).to_f64()
}

/// A number of ordinary size, with few bits or with many.
pub fn tame(rng: &mut Rng) -> f64 {
    if rng.bool() { f64::from(rng.i32(-16..=16)) / 4.0 } else { rng.f64() * 8.0 - 4.0 }
}

/// A finite number, which is often a step or two from one that is special.
pub fn hard(rng: &mut Rng) -> f64 {
    let size = match rng.u8(..16) {
        0 => 0.0,
        1 => 1.0,
        2 => f64::from_bits(rng.u64(1..1 << 52) >> rng.u32(..52)),
        3 => [f64::MIN_POSITIVE, f64::MAX, f64::MAX / 2.0, f64::from(f32::MAX)]
            [usize::from(rng.u8(..4))],
        4 => power_of_two(rng.i32(-1074..1024)),
        5 => power_of_two(rng.i32(-70..70)),
        6 => 1.0 + power_of_two(-rng.i32(1..54)) * if rng.bool() { 1.0 } else { -1.0 },
        7 => quarter_turns(rng.u64(1..=8)),
        8 => quarter_turns(rng.u64(1..1 << 60) >> rng.u32(..60)),
        9 => THRESHOLDS[usize::from(rng.u8(..THRESHOLDS.len() as u8))],
        10 => rng.u64(2..=12).pow(rng.u32(1..=6)) as f64,
        11 => f64::from_bits(rng.u64(..f64::INFINITY.to_bits())),
        12 => (1.0 + rng.f64()) * power_of_two(rng.i32(-60..60)),
        _ => tame(rng).abs(),
    };
    let near = if rng.u8(..3) == 0 { stepped(size, rng.i32(-3..=3)) } else { size };
    if rng.u8(..5) < 2 { -near } else { near }
}

pub fn interval(rng: &mut Rng, number: fn(&mut Rng) -> f64) -> Bounds {
    let first = number(rng);
    let second = match rng.u8(..16) {
        0..=4 => first,
        5 | 6 => stepped(first, rng.i32(1..=4)),
        7 => -first,
        8 => [0.0, -0.0][usize::from(rng.bool())],
        9 | 10 => ENTIRE[usize::from(rng.bool())],
        11 if rng.u8(..4) == 0 => return ENTIRE,
        11 => (first + rng.f64() * 4.0).min(f64::MAX),
        _ => number(rng),
    };
    if second < first { [second, first] } else { [first, second] }
}
