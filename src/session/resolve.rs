//! Deciding, once and for both halves, whether each call goes to the program or to a built-in.
//!
//! It matters in Prolog IV mode, where `exclude(1/2,…)` gives a goal to the built-in, but a number
//! to a program's own `exclude/3`, which may be defined further down, or by a later file.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Session;
use crate::engine::machine::Redefinition;
use crate::syntax::{Atom, Clause, ClauseError, Mode, Term, has_data_argument};

type Indicator = (Atom, usize);

#[derive(Default)]
pub(super) struct Resolution {
    /// The program's predicates that hide a built-in.
    hiding: Vec<Indicator>,
    /// The static clauses of each predicate, unresolved.
    written: IndexMap<Indicator, Vec<Arc<Clause>>, FxBuildHasher>,
}

impl Resolution {
    fn resolve(&self, clause: &Arc<Clause>) -> Arc<Clause> {
        let resolved = clause.resolved(|name, arity| self.hiding.contains(&(name, arity)));
        resolved.map_or_else(|| Arc::clone(clause), Arc::new)
    }

    /// Whether a clause, as it was before it was resolved, is this case of its predicate.
    pub fn is_case(&self, clause: &Arc<Clause>, case: usize) -> bool {
        let cases = self.written.get(&(clause.name, clause.head.len()));
        cases.and_then(|cases| cases.get(case)).is_some_and(|it| Arc::ptr_eq(it, clause))
    }
}

impl Session {
    /// The normal form of a query against the program as it stands.
    pub fn normal_query(&self, query: &Term, mode: Mode) -> Result<Clause, ClauseError> {
        Clause::query(query, mode).map(|query| self.reference.resolve(query))
    }

    /// Adds the clause that was read as `term` to both halves.
    pub(super) fn define(&mut self, term: &Term, clause: &Arc<Clause>) -> Result<(), Redefinition> {
        let predicate = (clause.name, clause.head.len());
        let resolved = self.resolution.resolve(clause);
        self.program.add(term, Arc::clone(&resolved))?;
        if !self.program.is_dynamic(predicate.0, predicate.1) {
            self.resolution.written.entry(predicate).or_default().push(Arc::clone(clause));
            self.reference.add(resolved);
        }
        if has_data_argument(predicate.0, predicate.1) {
            self.resolve_again();
        }
        Ok(())
    }

    pub(super) fn forget(&mut self, predicates: &[Indicator]) {
        for &(name, arity) in predicates {
            self.program.forget(name, arity);
            self.reference.forget(name, arity);
            self.resolution.written.swap_remove(&(name, arity));
        }
        self.resolve_again();
    }

    /// Brings every static clause up to date with the predicates that the program now has.
    pub(super) fn resolve_again(&mut self) {
        let hiding = self.program.hiding();
        let dynamic = hiding.iter().filter(|(name, arity)| self.program.is_dynamic(*name, *arity));
        self.reference.set_hiding(dynamic.copied().collect());
        if hiding == self.resolution.hiding {
            return;
        }
        let earlier = std::mem::replace(&mut self.resolution.hiding, hiding);
        let resolution = &self.resolution;
        let has_changed = |call| earlier.contains(&call) != resolution.hiding.contains(&call);
        for (&(name, arity), written) in &resolution.written {
            if written.iter().flat_map(|clause| clause.calls_as_written()).any(has_changed) {
                let clauses: Vec<_> = written.iter().map(|it| resolution.resolve(it)).collect();
                self.program.replace(name, arity, &clauses);
                self.reference.forget(name, arity);
                clauses.into_iter().for_each(|clause| self.reference.add(clause));
            }
        }
    }
}
