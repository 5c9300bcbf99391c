//! The clauses from which the checker expands calls.

use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::clause_index::ClauseIndex;
use super::graph::{Cell, Graph};
use crate::syntax::{Atom, Clause};

/// Up to this many clauses are looked at one by one.
const FEW: usize = 16;

pub type Predicate = Arc<Clauses>;

/// The clauses of one predicate, numbered from 0.
#[derive(Clone, Debug, Default)]
pub struct Clauses {
    all: Vec<Arc<Clause>>,
    index: OnceLock<ClauseIndex>,
}

impl Deref for Clauses {
    type Target = [Arc<Clause>];

    fn deref(&self) -> &[Arc<Clause>] {
        &self.all
    }
}

impl Clauses {
    fn push(&mut self, clause: Arc<Clause>) {
        if let Some(index) = self.index.get_mut() {
            index.add(self.all.len(), &clause);
        }
        self.all.push(clause);
    }

    /// The numbers, in a long range, of the clauses that the index cannot rule out for a call.
    pub(super) fn shortlist(
        &self,
        graph: &Graph,
        arguments: &[Cell],
        range: &Range<usize>,
    ) -> Option<Vec<usize>> {
        if range.len() <= FEW {
            return None;
        }
        let index = self.index.get_or_init(|| {
            let mut index = ClauseIndex::default();
            self.all.iter().enumerate().for_each(|(number, clause)| index.add(number, clause));
            index
        });
        let within = |numbers: &[usize]| {
            let [first, end] =
                [range.start, range.end].map(|it| numbers.partition_point(|&number| number < it));
            numbers[first..end].to_vec()
        };
        Some(index.candidates(graph, arguments)?.into_iter().flat_map(within).collect())
    }
}

/// The predicates that a program's text defines. Clones share their clauses.
#[derive(Clone, Debug, Default)]
pub struct Program {
    predicates: Arc<FxHashMap<(Atom, usize), Predicate>>,
    /// The dynamic predicates that hide a built-in or a relation.
    hiding: Vec<(Atom, usize)>,
    has_library_name: bool,
}

impl Program {
    /// Adds a clause at the end of its predicate.
    pub fn add(&mut self, clause: Arc<Clause>) {
        self.has_library_name |= clause.name.name().starts_with('$');
        let key = (clause.name, clause.head.len());
        Arc::make_mut(Arc::make_mut(&mut self.predicates).entry(key).or_default()).push(clause);
    }

    /// Removes a predicate, whose calls are then opaque, like those of a built-in.
    pub fn forget(&mut self, name: Atom, arity: usize) {
        if self.predicate(name, arity).is_some() {
            Arc::make_mut(&mut self.predicates).remove(&(name, arity));
        }
    }

    /// Says which dynamic predicates have the name of a built-in or of a relation.
    pub fn set_hiding(&mut self, hiding: Vec<(Atom, usize)>) {
        self.hiding = hiding;
    }

    /// Whether it has defined a name with `$`, as those are by which the library calls itself.
    pub fn may_change_library(&self) -> bool {
        self.has_library_name
    }

    pub fn hiding(&self) -> &[(Atom, usize)] {
        &self.hiding
    }

    /// Whether a call of this name goes to the program, and not to a built-in.
    pub fn defines(&self, name: Atom, arity: usize) -> bool {
        self.predicate(name, arity).is_some() || self.hiding.contains(&(name, arity))
    }

    /// A clause or a query with its calls resolved against this program.
    pub fn resolve(&self, clause: Clause) -> Clause {
        clause.resolved(|name, arity| self.defines(name, arity)).unwrap_or(clause)
    }

    /// Whether one is a clone of the other, and neither has changed since.
    pub fn is_clone_of(&self, other: &Program) -> bool {
        Arc::ptr_eq(&self.predicates, &other.predicates) && self.hiding == other.hiding
    }

    /// The clause that a call enters as its case of this number.
    pub fn clause(&self, name: Atom, arity: usize, case: usize) -> Option<&Arc<Clause>> {
        self.predicate(name, arity)?.get(case)
    }

    pub fn predicate(&self, name: Atom, arity: usize) -> Option<&Predicate> {
        self.predicates.get(&(name, arity))
    }
}
