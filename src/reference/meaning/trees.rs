//! The relations on trees that are defined by a kind of tree, or by one another (table 5).

use crate::proof::Kinds;
use crate::syntax::Relation::{self, *};

pub const REAL: u8 = Kinds::REAL;
pub const NIL: u8 = Kinds::NIL;
pub const IDENTIFIER: u8 = Kinds::NIL | Kinds::IDENTIFIER;
pub const LEAF: u8 = REAL | IDENTIFIER;
/// The lists other than `[]`.
pub const CONS: u8 = Kinds::FINITE_LIST | Kinds::INFINITE_LIST;
pub const LIST: u8 = NIL | CONS;
/// The trees of several nodes that are not lists.
pub const OTHER: u8 = Kinds::FINITE_OTHER | Kinds::INFINITE_OTHER;
pub const INFINITE: u8 = Kinds::INFINITE_LIST | Kinds::INFINITE_OTHER;
pub const TREE: u8 = LEAF | CONS | OTHER;
pub const FINITE: u8 = TREE & !INFINITE;

/// The kinds that one of the relations 1 to 12 holds of.
pub fn kinds_tested(relation: Relation) -> Option<u8> {
    match relation {
        Tree => Some(TREE),
        Finite => Some(FINITE),
        List => Some(LIST),
        Leaf => Some(LEAF),
        Real => Some(REAL),
        Identifier => Some(IDENTIFIER),
        Ntree | Infinite | Nlist | Nleaf | Nreal | Nidentifier => {
            Some(TREE & !kinds_tested(opposite(relation)?)?)
        }
        _ => None,
    }
}

/// The relation of the first sixteen that holds where this one fails, on lists where it needs one.
pub fn opposite(relation: Relation) -> Option<Relation> {
    let pairs = [
        [Tree, Ntree],
        [Finite, Infinite],
        [List, Nlist],
        [Leaf, Nleaf],
        [Real, Nreal],
        [Identifier, Nidentifier],
        [Eq, Dif],
        [Inlist, Outlist],
    ];
    let pair = pairs.into_iter().find(|pair| pair.contains(&relation))?;
    pair.into_iter().find(|&other| other != relation)
}

/// The relation whose truth is the first argument of this one.
pub fn tested_by(relation: Relation) -> Option<Relation> {
    Some(match relation {
        Bfinite => Finite,
        Binfinite => Infinite,
        Blist => List,
        Bnlist => Nlist,
        Bleaf => Leaf,
        Bnleaf => Nleaf,
        Breal => Real,
        Bnreal => Nreal,
        Bidentifier => Identifier,
        Bnidentifier => Nidentifier,
        Beq => Eq,
        Bdif => Dif,
        Binlist => Inlist,
        Boutlist => Outlist,
        _ => return None,
    })
}
