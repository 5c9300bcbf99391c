//! Numbers that are small, or at the edge of a machine type.

use fastrand::Rng;
use rug::Rational;

/// Zero, GNU Prolog's bit vectors, binary32's integers, tagged words, and 32 and 64 bits.
const EDGES: [u32; 8] = [0, 7, 24, 28, 31, 32, 63, 64];

#[derive(Clone, Copy)]
pub struct Numbers {
    pub natural: bool,
    /// The denominators that a number may have, other than 1.
    pub denominators: &'static [i64],
    pub edges: bool,
    /// No edge is beyond this power of 2.
    pub most_bits: u32,
}

impl Numbers {
    pub fn integers(self) -> Numbers {
        Numbers { denominators: &[], ..self }
    }

    pub fn any(self, rng: &mut Rng) -> Rational {
        let most = if rng.u8(..4) == 0 { 12 } else { 4 };
        let small = self.fraction(rng.i64(0..=most), rng);
        let size = match self.edges && rng.u8(..3) == 0 {
            true => {
                let edge = self.edge(rng);
                self.near(rng, &edge)
            }
            false => small,
        };
        if !self.natural && rng.u8(..3) == 0 { -size } else { size }
    }

    /// A positive distance.
    pub fn step(self, rng: &mut Rng) -> Rational {
        match rng.u8(..8) {
            0 if self.edges => self.edge(rng),
            1 if self.edges && !self.denominators.is_empty() => self.edge(rng).recip(),
            0..=4 => self.fraction(1, rng),
            _ => self.fraction(rng.i64(1..=6), rng),
        }
    }

    /// How far a bound is from the value that it admits: often no distance at all.
    pub fn slack(self, rng: &mut Rng) -> Rational {
        if rng.u8(..5) < 2 { 0.into() } else { self.step(rng) }
    }

    /// The number, or one a step away.
    pub fn near(self, rng: &mut Rng, number: &Rational) -> Rational {
        let step = self.step(rng);
        match rng.u8(..7) {
            0 => number.clone(),
            1..=3 if !self.natural || step <= *number => number - step,
            _ => number + step,
        }
    }

    fn fraction(self, numerator: i64, rng: &mut Rng) -> Rational {
        let chosen = rng.u32(..=3 * self.denominators.len() as u32) as usize;
        let denominator = self.denominators.get(chosen).copied().unwrap_or(1);
        (numerator, denominator).into()
    }

    /// An edge that is too far gives way to its square root, whose products reach it.
    fn edge(self, rng: &mut Rng) -> Rational {
        let mut bits = EDGES[rng.u32(..EDGES.len() as u32) as usize];
        while bits > self.most_bits {
            bits /= 2;
        }
        Rational::from(1) << bits
    }
}
