//! The clauses from which the checker expands calls.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::syntax::{Atom, Clause};

/// The clauses of one predicate, numbered from 0.
pub type Predicate = Arc<Vec<Arc<Clause>>>;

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
