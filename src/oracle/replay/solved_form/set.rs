//! The sets of trees that an answer can name, closed under union, intersection and complement.
//! Their bounds are exact, since a transcript may hold any number.

use std::ops::{BitAnd, BitOr, Not};

use num_rational::BigRational;

use crate::syntax::Relation;

/// A place on the real line between numbers: just below one, or just above it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cut {
    Bottom,
    At(BigRational, Side),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Below,
    Above,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Set {
    /// One bit for each of the six classes into which the trees other than numbers fall.
    classes: u8,
    /// Going up the real line, the set starts at the first cut, stops at the second, and so on.
    cuts: Vec<Cut>,
}

impl Set {
    pub const EMPTY: Set = Set::of(0);
    pub const NIL: Set = Set::of(1);
    /// The identifiers other than `[]`.
    pub const NAME: Set = Set::of(2);
    /// The lists other than `[]`, finite (4) or not (8).
    pub const CELLS: Set = Set::of(4 | 8);
    /// The other trees of several nodes, finite (16) or not (32).
    pub const STRUCTURE: Set = Set::of(16 | 32);
    pub const LIST: Set = Set::of(1 | 4 | 8);
    pub const INFINITE: Set = Set::of(8 | 32);

    const fn of(classes: u8) -> Set {
        Set { classes, cuts: Vec::new() }
    }

    pub fn all() -> Set {
        !&Set::EMPTY
    }

    fn reals() -> Set {
        Set { classes: 0, cuts: vec![Cut::Bottom] }
    }

    pub fn number(value: &BigRational) -> Set {
        let cuts = [Side::Below, Side::Above].map(|side| Cut::At(value.clone(), side));
        Set { classes: 0, cuts: cuts.into() }
    }

    /// The set to which a relation confines its first argument, when the others are numbers.
    pub fn of_relation(relation: Relation, bounds: &[BigRational]) -> Option<Set> {
        use Relation::*;
        use Side::{Above, Below};
        let from = |value: &BigRational, side| Set {
            classes: 0,
            cuts: vec![Cut::At(value.clone(), side)],
        };
        let outside = |set: Set| &Set::reals() & &!&set;
        let between = |low, start, high, stop| &from(low, start) & &!&from(high, stop);
        let opposite = |relation| Set::of_relation(relation, bounds);
        Some(match (relation, bounds) {
            (Tree, []) => Set::all(),
            (Ntree, []) => Set::EMPTY,
            (Infinite, []) => Set::INFINITE,
            (Finite, []) => !&Set::INFINITE,
            (List, []) => Set::LIST,
            (Nlist, []) => !&Set::LIST,
            (Nleaf, []) => &Set::CELLS | &Set::STRUCTURE,
            (Leaf, []) => !&opposite(Nleaf)?,
            (Real, []) => Set::reals(),
            (Nreal, []) => !&Set::reals(),
            (Identifier, []) => &Set::NIL | &Set::NAME,
            (Nidentifier, []) => !&opposite(Identifier)?,
            (Ge, [low]) => from(low, Below),
            (Gt, [low]) => from(low, Above),
            (Lt, [_]) => outside(opposite(Ge)?),
            (Le, [_]) => outside(opposite(Gt)?),
            (Cc, [low, high]) => between(low, Below, high, Above),
            (Co, [low, high]) => between(low, Below, high, Below),
            (Oc, [low, high]) => between(low, Above, high, Above),
            (Oo, [low, high]) => between(low, Above, high, Below),
            (Outcc, [_, _]) => outside(opposite(Cc)?),
            (Outco, [_, _]) => outside(opposite(Co)?),
            (Outoc, [_, _]) => outside(opposite(Oc)?),
            (Outoo, [_, _]) => outside(opposite(Oo)?),
            _ => return None,
        })
    }

    /// The set's element, if it is one number and nothing else.
    pub fn as_number(&self) -> Option<&BigRational> {
        match &self.cuts[..] {
            [Cut::At(low, _), Cut::At(high, _)] if self.classes == 0 && low == high => Some(low),
            _ => None,
        }
    }

    pub fn meets(&self, other: &Set) -> bool {
        self & other != Set::EMPTY
    }

    pub fn is_within(&self, other: &Set) -> bool {
        self & other == *self
    }
}

impl Not for &Set {
    type Output = Set;

    fn not(self) -> Set {
        let cuts = match &self.cuts[..] {
            [Cut::Bottom, rest @ ..] => rest.to_vec(),
            cuts => [&[Cut::Bottom], cuts].concat(),
        };
        Set { classes: !self.classes & 63, cuts }
    }
}

impl BitAnd for &Set {
    type Output = Set;

    fn bitand(self, other: &Set) -> Set {
        let mut places: Vec<&Cut> = self.cuts.iter().chain(&other.cuts).collect();
        places.sort();
        let holds_after = |set: &Set, place| set.cuts.partition_point(|cut| cut <= place) % 2 == 1;
        let mut cuts = Vec::new();
        for place in places {
            if (holds_after(self, place) && holds_after(other, place)) != (cuts.len() % 2 == 1) {
                cuts.push(place.clone());
            }
        }
        Set { classes: self.classes & other.classes, cuts }
    }
}

impl BitOr for &Set {
    type Output = Set;

    fn bitor(self, other: &Set) -> Set {
        !&(&!self & &!other)
    }
}
