//! The clauses of a large predicate by the labels in their heads, so that showing that none but a
//! few can match a call does not take a look at each.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Cell, Graph, Label};
use crate::reference::meaning::number::to_exact;
use crate::syntax::{Clause, Number, TermId, View};

/// How far below an argument labels are filed, and how many of a call's are looked up.
const DEPTH: usize = 5;
const MOST_LOOKED_UP: usize = 64;

/// The hash of a path from the head, or of a label. Two that share one only make a list longer.
type Digest = u64;

fn digest(value: impl Hash) -> Digest {
    FxBuildHasher.hash_one(value)
}

/// For each place, the ascending numbers of the clauses with each label there, or with a variable.
#[derive(Clone, Debug, Default)]
pub struct ClauseIndex(FxHashMap<(Digest, Option<Digest>), Vec<usize>>);

/// Lists that together hold every clause which may match a call.
pub type Candidates<'a> = Vec<&'a [usize]>;

impl ClauseIndex {
    /// Files a clause whose number is the greatest so far.
    pub fn add(&mut self, number: usize, clause: &Clause) {
        self.file(number, clause, &clause.head, 0, DEPTH);
    }

    fn file(
        &mut self,
        number: usize,
        clause: &Clause,
        terms: &[TermId],
        parent: Digest,
        depth: usize,
    ) {
        for (position, &term) in terms.iter().enumerate() {
            let place = digest((parent, position, depth));
            let (label, parts) = match clause.terms.view(term) {
                View::Variable(_) => (None, &[][..]),
                View::Atom(name) => (Some(digest(name)), &[][..]),
                View::Compound(name, parts) => (Some(digest(name)), parts),
                View::Number(Number::Exact(value)) => (Some(digest(value)), &[][..]),
                View::Number(Number::Float(value)) => (Some(digest(value.to_bits())), &[][..]),
            };
            self.0.entry((place, label)).or_default().push(number);
            if depth > 0 {
                self.file(number, clause, parts, place, depth - 1);
            }
        }
    }

    /// The fewest clauses that one label of a call leaves: those with that label there, and those
    /// with a variable there or above. `None` if the call has no label.
    pub fn candidates(&self, graph: &Graph, arguments: &[Cell]) -> Option<Candidates<'_>> {
        let filed = |place, label| self.0.get(&(place, label)).map_or(&[][..], Vec::as_slice);
        let mut found = Vec::new();
        let mut levels = VecDeque::from([(arguments, 0, DEPTH, Candidates::new())]);
        while let Some((cells, parent, depth, above)) = levels.pop_front() {
            let labelled =
                cells.iter().enumerate().filter_map(|(at, &it)| Some((at, graph.label(it)?)));
            for (position, label) in labelled.take(MOST_LOOKED_UP - found.len()) {
                let place = digest((parent, position, depth));
                let open = [&above[..], &[filed(place, None)]].concat();
                found.push([&open[..], &[filed(place, Some(digest_of(label)))]].concat());
                if depth > 0 {
                    levels.push_back((label.arguments(), place, depth - 1, open));
                }
            }
        }
        found.into_iter().min_by_key(|lists| lists.iter().map(|it| it.len()).sum::<usize>())
    }
}

fn digest_of(label: &Label) -> Digest {
    match label {
        Label::Atom(name) | Label::Compound(name, _) => digest(name),
        Label::Number(value) => digest(to_exact(value)),
        Label::Float(bits) => digest(bits),
    }
}
