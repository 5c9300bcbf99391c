//! The program of a session, copied for the reference's interpreter as far as queries need it.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::oracle::formats::prolog::{Dialect, PI4, SWIPL_CLPFD};
use crate::reference::execution::{Doubt, Key, Program};
use crate::session::Session;
use crate::syntax::{Atom, Clause, Goal};

/// It may serve one session only. Each clause is copied and indexed once, however many queries come.
#[derive(Default)]
pub struct Mirror {
    pub(super) program: Program,
    pub(super) copied: RefCell<FxHashMap<Key, Version>>,
    summaries: FxHashMap<Key, Summary>,
}

/// How much of a predicate was seen.
#[derive(Clone, Default)]
pub(super) enum Version {
    #[default]
    Nothing,
    /// This many clauses, and the last of them.
    Static(usize, Arc<Clause>),
    /// The clauses of this generation of the program.
    Dynamic(u64),
}

#[derive(Default)]
struct Summary {
    version: Version,
    callees: FxHashSet<Key>,
    commits: bool,
}

#[derive(Clone, Copy)]
pub(super) struct OwnProgram<'a> {
    pub session: &'a Session,
    pub copied: &'a RefCell<FxHashMap<Key, Version>>,
}

impl Version {
    /// Moves on to some clauses, and gives how many of them were seen before.
    fn advance(&mut self, clauses: &[Arc<Clause>]) -> usize {
        let now = clauses.last().map(|last| Version::Static(clauses.len(), Arc::clone(last)));
        match std::mem::replace(self, now.unwrap_or_default()) {
            Version::Static(count, last)
                if clauses.get(count - 1).is_some_and(|it| Arc::ptr_eq(it, &last)) =>
            {
                count
            }
            _ => 0,
        }
    }
}

impl OwnProgram<'_> {
    /// What the constraints on finite domains mean. A program that loads `library(clpfd)` gets
    /// clauses for them, but their meaning is the one that the library's manual gives.
    pub fn dialect(self) -> &'static Dialect {
        if self.session.has_imported(Atom::new("ins"), 2) { &SWIPL_CLPFD } else { &PI4 }
    }
    pub fn refresh(self, key: Key, program: &mut Program) -> Result<(), Doubt> {
        let mut copied = self.copied.borrow_mut();
        if self.session.has_imported(key.0, key.1) && self.dialect().defines(key.0, key.1) {
            copied.remove(&key);
            program.forget(key);
            return Ok(());
        }
        let version = copied.entry(key).or_default();
        if matches!(version, Version::Dynamic(generation) if *generation == self.session.generation())
        {
            return Ok(());
        }
        if self.session.is_dynamic(key.0, key.1) {
            let clauses = self.session.dynamic_clauses(key.0, key.1);
            let clauses = clauses.ok_or(Doubt::Differs("a clause that holds a cycle"))?;
            *version = Version::Dynamic(self.session.generation());
            program.forget(key);
            program.declare_dynamic(key);
            clauses.iter().for_each(|clause| program.add(clause));
            return Ok(());
        }
        let clauses = self.session.reference.predicate(key.0, key.1).map_or(&[][..], |it| it);
        let seen = version.advance(clauses);
        if seen == 0 {
            program.forget(key);
        }
        clauses[seen..].iter().for_each(|clause| program.add(clause));
        Ok(())
    }

    pub fn resolve(self, clause: Clause) -> Clause {
        self.session.reference.resolve(clause)
    }
}

impl Summary {
    fn add(&mut self, clause: &Clause) {
        for goal in clause.blocks.iter().flatten() {
            match goal {
                Goal::Call(name, arguments) => drop(self.callees.insert((*name, arguments.len()))),
                Goal::Cut | Goal::IfThenElse { .. } => self.commits = true,
                Goal::False | Goal::Unify(_) | Goal::Relation(..) | Goal::Or(_) => {}
            }
        }
    }
}

impl Mirror {
    /// Whether a query reaches nothing but relations, splitting and clauses without cuts.
    pub(super) fn is_pure(&mut self, session: &Session, query: &Clause) -> bool {
        let mut own = Summary::default();
        own.add(query);
        let mut waiting: Vec<Key> = own.callees.iter().copied().collect();
        let mut seen = own.callees;
        while let Some(key) = waiting.pop() {
            let Some(clauses) = session.reference.predicate(key.0, key.1) else {
                let is_split =
                    matches!(key.0.name(), "enum" | "intsplit" | "boolsplit" | "realsplit");
                if is_split && !session.reference.defines(key.0, key.1) {
                    continue;
                } else {
                    return false;
                }
            };
            let summary = self.summaries.entry(key).or_default();
            let known = summary.version.advance(clauses);
            if known == 0 {
                (summary.callees, summary.commits) = Default::default();
            }
            clauses[known..].iter().for_each(|clause| summary.add(clause));
            own.commits |= summary.commits;
            waiting.extend(summary.callees.iter().filter(|&&callee| seen.insert(callee)));
        }
        !own.commits
    }
}
