//! A bounded memory of accepted narrowings. A search meets the same few boxes again and again.

use rug::Rational;

use super::Known;
use crate::proof::Interval;
use crate::syntax::Relation;

const SLOTS: usize = 1 << 15;
/// Short derivations are over before a table would pay for itself.
const WARM_UP: usize = 256;

/// The whole of a narrowing, so that equal keys mean the same claim: the bounds of the kept
/// interval and of each argument, then the relation, position, arity and open ends. Never all zero.
pub type Key = [u64; 6];

#[derive(Debug, Default)]
pub struct Memory {
    slots: Vec<Key>,
    accepted: usize,
}

impl Memory {
    #[inline]
    pub fn recalls(&self, key: &Key) -> bool {
        self.slots.get(slot(key)).is_some_and(|kept| kept.iter().zip(key).all(|(a, b)| a == b))
    }

    pub fn remember(&mut self, key: Key) {
        self.accepted += 1;
        if self.accepted == WARM_UP {
            self.slots = vec![Key::default(); SLOTS];
        }
        if let Some(slot) = self.slots.get_mut(slot(&key)) {
            *slot = key;
        }
    }
}

#[inline]
fn slot(key: &Key) -> usize {
    let mix =
        |hash: u64, word: &u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (key.iter().fold(0, mix) >> (u64::BITS - SLOTS.ilog2())) as usize
}

/// The key, if every set is one interval or one small integer.
#[inline]
pub fn key(relation: Relation, known: &[Known], position: usize, kept: Known) -> Option<Key> {
    if known.len() > 4 || position >= 4 {
        return None;
    }
    let mut key = Key::default();
    let mut rest = 1 << 16 | (relation as u64) << 8 | (position as u64) << 4 | known.len() as u64;
    for (word, side) in key.iter_mut().zip(std::iter::once(&kept).chain(known)) {
        let side = match *side {
            Known::Within(&[interval]) => interval,
            Known::Within(_) => return None,
            Known::Value(value) => small_integer(value)?,
        };
        *word = u64::from(side.low.to_bits()) << 32 | u64::from(side.high.to_bits());
        rest = rest << 2 | u64::from(side.low_open) << 1 | u64::from(side.high_open);
    }
    key[5] = rest;
    Some(key)
}

#[inline]
fn small_integer(value: &Rational) -> Option<Interval> {
    let small =
        value.numer().to_i32().filter(|n| value.is_integer() && n.unsigned_abs() <= 1 << 24)?;
    Some(Interval { low: small as f32, high: small as f32, low_open: false, high_open: false })
}
