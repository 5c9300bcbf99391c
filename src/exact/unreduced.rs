//! Fractions of machine integers that are reduced once, at the end of a computation.

/// A numerator and a positive denominator. Each operation gives nothing if it overflows.
#[derive(Clone, Copy)]
pub struct Unreduced(pub i64, pub i64);

impl Unreduced {
    #[inline]
    pub fn plus(self, Unreduced(c, d): Unreduced) -> Option<Unreduced> {
        let Unreduced(a, b) = self;
        Some(if b == d {
            Unreduced(a.checked_add(c)?, b)
        } else {
            Unreduced(a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?)
        })
    }

    #[inline]
    pub fn times(self, Unreduced(c, d): Unreduced) -> Option<Unreduced> {
        Some(Unreduced(self.0.checked_mul(c)?, self.1.checked_mul(d)?))
    }

    #[inline]
    pub fn lowest_terms(self) -> (i64, i64) {
        let Unreduced(numerator, denominator) = self;
        match gcd(numerator, denominator) {
            1 => (numerator, denominator),
            common => (numerator / common, denominator / common),
        }
    }
}

const TABLE_SIZE: usize = 64;

static SMALL_GCD: [[u8; TABLE_SIZE]; TABLE_SIZE] = {
    let mut table = [[0; TABLE_SIZE]; TABLE_SIZE];
    let mut index = 0;
    while index < TABLE_SIZE * TABLE_SIZE {
        let (a, b) = (index / TABLE_SIZE, index % TABLE_SIZE);
        table[a][b] = match a {
            0 => b as u8,
            _ => table[b % a][a],
        };
        index += 1;
    }
    table
};

/// Euclid's algorithm, which ends in a table to spare the branches that cannot be predicted.
#[inline]
pub fn gcd(any: i64, positive: i64) -> i64 {
    if positive == 1 {
        return 1;
    }
    let (mut a, mut b) = (any.unsigned_abs(), positive.unsigned_abs());
    while (a | b) >= TABLE_SIZE as u64 {
        if b == 0 {
            return a as i64;
        }
        (a, b) = (b, a % b);
    }
    SMALL_GCD[a as usize][b as usize].into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_gcd_is_the_librarys() {
        for a in (-200..200).chain([i64::MIN + 1, i64::MAX, 3 << 40]) {
            for b in (1..200).chain([i64::MAX, 9 << 50]) {
                assert_eq!(super::gcd(a, b), num_integer::gcd(a, b), "{a} {b}");
            }
        }
    }
}
