//! What outlives a query: the procedures, the flags, the operators and the streams.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::builtins::{self, NativeId};
use super::code::Target;
use super::dynamic::{Dynamic, Record};
use super::library;
use super::predicate::Predicate;
use super::streams::Streams;
use crate::engine::store::Cell;
use crate::syntax::{
    Atom, Clause, Intervals, Operators, Relation, Term, has_data_argument, quote_atom,
};

/// How many near names are suggested for an unknown predicate.
const SUGGESTIONS: usize = 3;

#[derive(Clone, Debug)]
pub(super) enum Procedure {
    Clauses(Rc<Predicate>),
    Dynamic(Rc<Dynamic>),
    Native(NativeId),
}

impl Procedure {
    fn is_the_programs(&self) -> bool {
        match self {
            Procedure::Clauses(predicate) => !predicate.is_library(),
            Procedure::Dynamic(_) => true,
            Procedure::Native(_) => false,
        }
    }
}

/// A functor, and the place of its procedure if it has one.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub functor: Cell,
    pub place: u32,
}

/// What calling an undefined predicate does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Undefined {
    Error,
    /// As in the theory.
    Fail,
    Warning,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{}/{} is a built-in predicate, so a clause cannot define it", quote_atom(.0.name()), .0.arity())]
pub struct Redefinition(Cell);

#[derive(Debug)]
pub struct Program {
    /// The program's own, and those built-ins that have been called.
    procedures: IndexMap<Cell, Procedure, FxBuildHasher>,
    /// Counts the changes to the clauses.
    pub(super) generation: u64,
    pub(super) dynamic_bytes: usize,
    pub intervals: Intervals,
    pub(super) undefined: Undefined,
    pub(super) debug: bool,
    pub operators: Operators,
    pub streams: Streams,
}

impl Program {
    pub fn new(intervals: Intervals, operators: Operators, streams: Streams) -> Program {
        Program {
            procedures: IndexMap::default(),
            generation: 0,
            dynamic_bytes: 0,
            intervals,
            undefined: Undefined::Error,
            debug: false,
            operators,
            streams,
        }
    }

    pub fn defines(&self, name: Atom, arity: usize) -> bool {
        self.own(Cell::functor(name, arity)).is_some()
    }

    pub fn is_dynamic(&self, name: Atom, arity: usize) -> bool {
        matches!(self.procedure(Cell::functor(name, arity)), Some(Procedure::Dynamic(_)))
    }

    /// Adds a clause of a text. It takes the place of a built-in that ISO does not reserve. Calls
    /// under way keep seeing the clauses that they started with.
    pub fn add(&mut self, written: &Term, clause: Arc<Clause>) -> Result<(), Redefinition> {
        let functor = Cell::functor(clause.name, clause.head.len());
        self.generation += 1;
        match self.procedures.get_mut(&functor).filter(|it| it.is_the_programs()) {
            Some(Procedure::Clauses(predicate)) => Rc::make_mut(predicate).add(clause),
            Some(Procedure::Dynamic(dynamic)) => {
                let dynamic = Rc::clone(dynamic);
                self.assert(&dynamic, Record::of_rule(written, clause), false);
            }
            _ if builtins::is_reserved(functor) => return Err(Redefinition(functor)),
            _ => {
                let predicate = Predicate::new(self.generation, [clause]);
                self.procedures.insert(functor, Procedure::Clauses(Rc::new(predicate)));
            }
        }
        Ok(())
    }

    /// Gives a static predicate of the program other clauses.
    pub fn replace(&mut self, name: Atom, arity: usize, clauses: &[Arc<Clause>]) {
        self.generation += 1;
        let predicate = Rc::new(Predicate::new(self.generation, clauses.iter().cloned()));
        self.procedures.insert(Cell::functor(name, arity), Procedure::Clauses(predicate));
    }

    /// The program's own predicates that hide a built-in, in order. A static one is listed only if
    /// its name decides how a call is read: the reference sees the others by their clauses.
    pub fn hiding(&self) -> Vec<(Atom, usize)> {
        let hides = |(&functor, procedure): (&Cell, &Procedure)| {
            let (name, arity) = (functor.name(), functor.arity());
            let is_built_in = || {
                Relation::find(name, arity).is_some()
                    || builtins::find(functor).is_some()
                    || library::clauses(functor).is_some()
            };
            let hides = match procedure {
                Procedure::Dynamic(_) => has_data_argument(name, arity) || is_built_in(),
                _ => procedure.is_the_programs() && has_data_argument(name, arity),
            };
            hides.then_some((name, arity))
        };
        let mut hiding: Vec<_> = self.procedures.iter().filter_map(hides).collect();
        hiding.sort_by_key(|(name, arity)| (name.name(), *arity));
        hiding
    }

    /// A clause that is made while a query runs, with its calls resolved.
    pub(super) fn resolve(&self, clause: Clause) -> Clause {
        clause.resolved(|name, arity| self.defines(name, arity)).unwrap_or(clause)
    }

    pub fn forget(&mut self, name: Atom, arity: usize) {
        let functor = Cell::functor(name, arity);
        if let Some(Procedure::Dynamic(dynamic)) = self.procedures.swap_remove(&functor) {
            self.dynamic_bytes = self.dynamic_bytes.saturating_sub(dynamic.bytes());
        }
    }

    #[inline]
    pub(super) fn procedure(&self, functor: Cell) -> Option<&Procedure> {
        self.procedures.get(&functor)
    }

    #[inline(always)]
    pub(super) fn callee(&self, target: &Target) -> Callee {
        let (functor, place) = (target.functor, target.hint.get());
        match self.procedures.get_index(place as usize) {
            Some((&known, _)) if known == functor => Callee { functor, place },
            _ => self.search(target),
        }
    }

    #[cold]
    fn search(&self, target: &Target) -> Callee {
        let place = self.procedures.get_index_of(&target.functor).map_or(u32::MAX, |at| at as u32);
        target.hint.set(place);
        Callee { functor: target.functor, place }
    }

    #[inline(always)]
    pub(super) fn procedure_at(&self, place: u32) -> Option<&Procedure> {
        self.procedures.get_index(place as usize).map(|(_, procedure)| procedure)
    }

    /// The procedure, if the program itself defines it.
    pub(super) fn own(&self, functor: Cell) -> Option<&Procedure> {
        self.procedure(functor).filter(|procedure| procedure.is_the_programs())
    }

    /// Makes a built-in callable, and says whether there is one.
    pub(super) fn link(&mut self, functor: Cell) -> bool {
        let library = || {
            let clauses = library::clauses(functor)?.iter().cloned();
            Some(Procedure::Clauses(Rc::new(Predicate::new(Predicate::LIBRARY, clauses))))
        };
        let found = builtins::find(functor).map(Procedure::Native).or_else(library);
        found.map(|procedure| self.procedures.insert(functor, procedure)).is_some()
    }

    /// The dynamic predicate, made now if need be, unless the functor is static or reserved.
    pub(super) fn dynamic(&mut self, functor: Cell) -> Option<Rc<Dynamic>> {
        match self.own(functor) {
            Some(Procedure::Dynamic(dynamic)) => return Some(dynamic.visit()),
            None if !builtins::is_reserved(functor) => {}
            _ => return None,
        }
        let dynamic = Rc::new(Dynamic::default());
        self.procedures.insert(functor, Procedure::Dynamic(Rc::clone(&dynamic)));
        Some(dynamic)
    }

    /// The functors that the program defines, by name.
    pub(super) fn own_functors(&self) -> Vec<Cell> {
        let own = self.procedures.iter().filter(|(functor, procedure)| {
            procedure.is_the_programs() && !functor.name().name().starts_with('$')
        });
        let mut functors: Vec<_> = own.map(|(&functor, _)| functor).collect();
        functors.sort_by_key(|functor| (functor.name().name(), functor.arity()));
        functors
    }

    /// The name and arity of all that can be called, in order.
    pub fn callable(&self) -> Vec<(&'static str, usize)> {
        let functors = self.own_functors().into_iter().chain(builtins::functors());
        let named = functors.chain(library::functors()).map(|it| (it.name().name(), it.arity()));
        let relations = Relation::ALL.iter().map(|relation| (relation.name(), relation.arity()));
        let mut all: Vec<_> = named.chain(relations).filter(|it| !it.0.starts_with('$')).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// What an unknown predicate may be a slip for, the nearest first.
    pub(super) fn near(&self, functor: Cell) -> Vec<String> {
        let wanted = functor.name().name().to_lowercase();
        let tolerance = (wanted.chars().count() / 3).min(2);
        let distance = |(name, arity): (&'static str, usize)| {
            let is_close = name.len().abs_diff(wanted.len()) <= 4 * tolerance;
            let edits = is_close.then(|| strsim::osa_distance(&name.to_lowercase(), &wanted))?;
            (edits <= tolerance).then_some((edits, arity.abs_diff(functor.arity()), name, arity))
        };
        let mut near: Vec<_> = self.callable().into_iter().filter_map(distance).collect();
        near.sort_unstable();
        let indicator = |(_, _, name, arity)| format!("{}/{arity}", quote_atom(Atom::new(name)));
        near.into_iter().take(SUGGESTIONS).map(indicator).collect()
    }
}
