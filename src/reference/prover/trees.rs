//! The 36 relations of trees and lists (table 5), on trees that may still have unknown parts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::Case;
use super::store::{Cell, Id, Store};
use crate::reference::meaning::trees::{
    IDENTIFIER, LEAF, REAL, TREE, kinds_tested, opposite, tested_by,
};
use crate::syntax::Atom;
use crate::syntax::Relation::{self, *};

/// A truth value, or what it waits for.
pub type Progress = Result<bool, Wait>;

pub struct Wait {
    /// The unknowns that may settle it.
    pub on: Vec<Id>,
    pub need: Need,
}

/// What to try when nothing else will make the unknowns known.
pub enum Need {
    /// One of these holds.
    OneOf(Vec<Case>),
    /// Whether these two are equal. One at least is unknown.
    Equality([Id; 2]),
    /// Whether an unknown list is empty.
    Length(Id),
    /// The kind of an unknown tree.
    Kind(Id),
    /// The values of reals.
    Numbers,
    /// More memory than an evaluation has.
    Room,
}

pub fn one_of(pairs: impl IntoIterator<Item = [Id; 2]>) -> Need {
    Need::OneOf(pairs.into_iter().map(Case::Equal).collect())
}

pub fn wait<T>(on: &[Id], need: Need) -> Result<T, Wait> {
    Err(Wait { on: on.to_vec(), need })
}

/// How the chain of tails of a tree ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    Nil,
    Unknown(Id),
    /// In something else, or never.
    Other,
}

/// The positions of a relation that hold lists. `list` is posted on each, along with the relation.
pub fn list_positions(relation: Relation) -> &'static [usize] {
    match relation {
        Inlist | Outlist | Size | Index => &[1],
        Binlist | Boutlist => &[2],
        Conc => &[0, 1, 2],
        _ => &[],
    }
}

impl Store {
    pub fn spine(&self, list: Id) -> (Vec<Id>, Tail) {
        let (mut elements, mut id, mut landmark) = (Vec::new(), self.root(list), None);
        loop {
            match (self.cell(id), self.cell(id).parts()) {
                (Cell::Free, _) => return (elements, Tail::Unknown(id)),
                (Cell::Node(Atom::NIL, _), []) => return (elements, Tail::Nil),
                (Cell::Node(Atom::DOT, _), &[head, tail]) if landmark != Some(id) => {
                    elements.push(head);
                    // Brent's method: a cycle comes back to the landmark.
                    if elements.len().is_power_of_two() {
                        landmark = Some(id);
                    }
                    id = self.root(tail);
                }
                _ => return (elements, Tail::Other),
            }
        }
    }

    /// Applies what a relation on trees says, and tells whether it now holds.
    pub fn advance_trees(&mut self, relation: Relation, arguments: &[Id]) -> Progress {
        if let (Some(test), &[truth, ref rest @ ..]) = (tested_by(relation), arguments) {
            return self.reify(truth, test, rest);
        }
        match (relation, arguments) {
            (Real, &[a]) => Ok(self.make_real(a)),
            (Eq, &[a, b]) => Ok(self.unify(a, b)),
            (N, &[a, b, c]) => Ok(self.unify(a, b) && self.unify(a, c)),
            (U, &[a, b, c]) => match (self.equal(a, b), self.equal(a, c)) {
                (Ok(true), _) | (_, Ok(true)) => Ok(true),
                (Ok(false), _) => Ok(self.unify(a, c)),
                (_, Ok(false)) => Ok(self.unify(a, b)),
                (Err(x), Err(y)) => wait(&[x.on, y.on].concat(), one_of([[a, b], [a, c]])),
            },
            (If, &[a, b, c, d]) => match self.boolean(b)? {
                Some(truth) => Ok(self.unify(a, if truth { c } else { d })),
                None => Ok(false),
            },
            (Size, &[a, b]) => self.size_of(a, b),
            (Conc, &[a, b, c]) => self.concatenate(a, b, c),
            (Index, &[a, b, c]) => self.index(a, b, c),
            (List | Nlist | Finite | Infinite, &[a]) if !matches!(self.cell(a), Cell::Free) => {
                self.test(relation, arguments).or_else(|wait| self.pass_down(relation, wait.on))
            }
            (Inlist, &[a, b]) => self.is_member(a, b).map_err(|wait| match self.spine(b) {
                (elements, Tail::Nil) => {
                    Wait { need: one_of(elements.into_iter().map(|it| [a, it])), ..wait }
                }
                _ => wait,
            }),
            _ => self.test(relation, arguments),
        }
    }

    /// Replaces a test of a tree by tests of the unknowns on which it depends.
    fn pass_down(&mut self, relation: Relation, unknowns: Vec<Id>) -> Progress {
        if relation == Infinite && unknowns.len() > 1 {
            let cases = unknowns.iter().map(|&id| Case::Holds(Infinite, id)).collect();
            let is_posted = |id: &Id| self.is_posted(Infinite, *id);
            return if unknowns.iter().any(is_posted) {
                Ok(true)
            } else {
                wait(&unknowns, Need::OneOf(cases))
            };
        }
        unknowns.into_iter().for_each(|id| self.post(relation, &[id]));
        Ok(true)
    }

    fn is_posted(&self, relation: Relation, root: Id) -> bool {
        let mut waiting = self.constraints.iter().filter(|it| !it.holds && it.relation == relation);
        waiting.any(|it| self.root(it.arguments[0]) == root)
    }

    /// The value of a boolean; `None` if the tree is not one.
    fn boolean(&mut self, id: Id) -> Result<Option<bool>, Wait> {
        if self.make_real(id) && self.value(id).is_none() {
            let cases = [0, 1].map(|value| [id, self.number(value)]);
            return wait(&[id], one_of(cases));
        }
        Ok([false, true]
            .into_iter()
            .find(|&truth| self.value(id) == Some(&i32::from(truth).into())))
    }

    fn reify(&mut self, truth: Id, test: Relation, arguments: &[Id]) -> Progress {
        let waiting = match self.test(test, arguments) {
            Ok(result) => {
                let result = self.number(i32::from(result));
                return Ok(self.unify(truth, result));
            }
            Err(waiting) => waiting,
        };
        match self.boolean(truth) {
            Ok(None) => Ok(false),
            Ok(Some(truth)) => {
                self.post(opposite(test).filter(|_| !truth).unwrap_or(test), arguments);
                Ok(true)
            }
            Err(open) => wait(&[waiting.on, open.on].concat(), open.need),
        }
    }

    /// The truth of one of the first sixteen relations. It binds nothing.
    fn test(&self, relation: Relation, arguments: &[Id]) -> Progress {
        if let (
            Ntree | Infinite | Nlist | Nleaf | Nreal | Nidentifier | Dif | Outlist,
            Some(other),
        ) = (relation, opposite(relation))
        {
            return self.test(other, arguments).map(|truth| !truth);
        }
        match (relation, arguments) {
            (Tree, _) => Ok(true),
            (Finite, &[a]) => self.is_finite(a),
            (List, &[a]) => match self.spine(a).1 {
                Tail::Unknown(tail) => wait(&[tail], Need::Kind(tail)),
                tail => Ok(tail == Tail::Nil),
            },
            (Eq, &[a, b]) => self.equal(a, b),
            (Inlist, &[a, b]) => self.is_member(a, b),
            (Leaf | Real | Identifier, &[a]) => {
                let kinds = match self.cell(a) {
                    Cell::Free => return wait(&[a], Need::Kind(a)),
                    Cell::SomeReal | Cell::Number(_) => REAL,
                    cell if cell.parts().is_empty() => IDENTIFIER,
                    _ => TREE & !LEAF,
                };
                Ok(kinds_tested(relation).is_some_and(|tested| tested & kinds != 0))
            }
            _ => Ok(false),
        }
    }

    fn is_finite(&self, tree: Id) -> Progress {
        seed!("cycle taken for finite", return Ok(true));
        // For each node seen, whether all of it has been visited.
        let mut finished = FxHashMap::default();
        let (mut pending, mut unknowns) = (vec![(self.root(tree), false)], Vec::new());
        while let Some((id, is_leaving)) = pending.pop() {
            match finished.get(&id) {
                Some(false) if !is_leaving => return Ok(false),
                Some(_) => drop(finished.insert(id, true)),
                None => {
                    finished.insert(id, false);
                    pending.push((id, true));
                    pending
                        .extend(self.cell(id).parts().iter().map(|&part| (self.root(part), false)));
                    unknowns.extend(matches!(self.cell(id), Cell::Free).then_some(id));
                }
            }
        }
        unknowns.first().map_or(Ok(true), |&first| wait(&unknowns, Need::Kind(first)))
    }

    fn equal(&self, x: Id, y: Id) -> Progress {
        let (mut pairs, mut seen, mut open) = (vec![(x, y)], FxHashSet::default(), Vec::new());
        while let Some((x, y)) = pairs.pop() {
            let (x, y) = (self.root(x), self.root(y));
            match (self.cell(x), self.cell(y)) {
                _ if x == y || !seen.insert((x, y)) => {}
                (Cell::Free, _) | (_, Cell::Free) => open.push([x, y]),
                (a, b) if a.has_label_of(b) => {
                    pairs.extend(a.parts().iter().copied().zip(b.parts().iter().copied()));
                }
                (Cell::SomeReal, Cell::SomeReal | Cell::Number(_))
                | (Cell::Number(_), Cell::SomeReal)
                    if !self.are_apart(x, y) =>
                {
                    open.push([x, y]);
                }
                _ => return Ok(false),
            }
        }
        open.first().map_or(Ok(true), |&first| wait(open.as_flattened(), Need::Equality(first)))
    }

    fn is_member(&self, element: Id, list: Id) -> Progress {
        let (elements, tail) = self.spine(list);
        let mut waiting = match tail {
            Tail::Unknown(tail) => Some(Wait { on: vec![tail], need: Need::Length(tail) }),
            _ => None,
        };
        for other in elements {
            match (self.equal(element, other), &mut waiting) {
                (Ok(true), _) => return Ok(true),
                (Ok(false), _) => {}
                (Err(more), Some(waiting)) => waiting.on.extend(more.on),
                (Err(first), None) => waiting = Some(first),
            }
        }
        waiting.map_or(Ok(false), Err)
    }
}
