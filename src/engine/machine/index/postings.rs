//! The positions of clauses, in order, by a hash or a key.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Position;

/// Most hashes have one clause, which then needs no set.
#[derive(Clone, Debug)]
enum Bucket {
    One(Position),
    Many(BTreeSet<Position>),
}

#[derive(Clone, Debug, Default)]
pub struct Postings(FxHashMap<u64, Bucket>);

impl Postings {
    pub fn insert(&mut self, hash: u64, position: Position) {
        match self.0.entry(hash) {
            Entry::Vacant(vacant) => {
                vacant.insert(Bucket::One(position));
            }
            Entry::Occupied(mut occupied) => match occupied.get_mut() {
                Bucket::One(other) => {
                    let both = BTreeSet::from([*other, position]);
                    occupied.insert(Bucket::Many(both));
                }
                Bucket::Many(all) => {
                    all.insert(position);
                }
            },
        }
    }

    pub fn remove(&mut self, hash: u64, position: Position) {
        let is_emptied = match self.0.get_mut(&hash) {
            Some(Bucket::One(only)) => *only == position,
            Some(Bucket::Many(all)) => all.remove(&position) && all.is_empty(),
            None => false,
        };
        if is_emptied {
            self.0.remove(&hash);
        }
    }

    pub fn count(&self, hash: u64) -> usize {
        match self.0.get(&hash) {
            Some(Bucket::One(_)) => 1,
            Some(Bucket::Many(all)) => all.len(),
            None => 0,
        }
    }

    /// The first position under any of the hashes, from this one on.
    pub fn next(&self, hashes: &[u64], from: Position) -> Option<Position> {
        let first = |hash: &u64| match self.0.get(hash)? {
            Bucket::One(only) => Some(*only).filter(|&only| only >= from),
            Bucket::Many(all) => all.range(from..).next().copied(),
        };
        hashes.iter().filter_map(first).min()
    }
}
