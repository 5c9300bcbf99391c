//! The terms of a script, in which equal ones are one. `let` and `define-fun` so cost nothing.

use indexmap::IndexSet;
use rug::Rational;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::oracle::model::{Expr, Op, Parameter, Point, Sort};

/// Operations on constants are carried out at once if those have no more bits than this.
const MOST_FOLDED_BITS: u32 = 1 << 14;

/// A term is later than its parts.
pub type TermId = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A declared constant or a function's parameter, told from others by its own id.
    Symbol(TermId),
    Number(Rational),
    Apply(Op, Vec<TermId>),
}

#[derive(Default)]
pub struct Terms {
    all: IndexSet<(Term, Sort), FxBuildHasher>,
    /// The terms that were gone through to apply defined functions.
    pub copied: usize,
}

impl Terms {
    pub fn get(&self, id: TermId) -> &Term {
        &self.all[id].0
    }

    pub fn sort(&self, id: TermId) -> Sort {
        self.all[id].1
    }

    pub fn parts(&self, id: TermId) -> &[TermId] {
        if let Term::Apply(_, parts) = self.get(id) { parts } else { &[] }
    }

    pub fn constant(&self, id: TermId) -> Option<&Rational> {
        if let Term::Number(value) = self.get(id) { Some(value) } else { None }
    }

    pub fn symbol(&mut self, sort: Sort) -> TermId {
        self.all.insert_full((Term::Symbol(self.all.len()), sort)).0
    }

    pub fn number(&mut self, value: impl Into<Rational>, sort: Sort) -> TermId {
        self.all.insert_full((Term::Number(value.into()), sort)).0
    }

    pub fn apply(&mut self, op: Op, parts: impl Into<Vec<TermId>>, sort: Sort) -> TermId {
        let parts = parts.into();
        let is_short = |it: &&Rational| {
            it.numer().significant_bits().max(it.denom().significant_bits()) <= MOST_FOLDED_BITS
        };
        let constants =
            parts.iter().map(|&it| self.constant(it).filter(is_short).cloned().map(Expr::Num));
        let folded = constants
            .collect::<Option<_>>()
            .and_then(|it| Point(&[]).number(&applied(op, it)).ok());
        self.all.insert_full((folded.map_or(Term::Apply(op, parts), Term::Number), sort)).0
    }

    /// The terms from `first` on that some roots are made of, each after its parts.
    pub fn reachable(&self, roots: impl IntoIterator<Item = TermId>, first: TermId) -> Vec<TermId> {
        let mut seen = FxHashSet::default();
        let mut pending: Vec<TermId> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if id >= first && seen.insert(id) {
                pending.extend(self.parts(id));
            }
        }
        let mut ids: Vec<TermId> = seen.into_iter().collect();
        ids.sort_unstable();
        ids
    }

    /// The body of a function, with arguments in the places of its parameters.
    pub fn instance(
        &mut self,
        body: TermId,
        parameters: &[TermId],
        arguments: &[TermId],
    ) -> TermId {
        let Some(&first) = parameters.first() else { return body };
        let mut copies: FxHashMap<_, _> =
            parameters.iter().copied().zip(arguments.iter().copied()).collect();
        for id in self.reachable([body], first) {
            self.copied += 1;
            if let Term::Apply(op, parts) = self.get(id) {
                let parts: Vec<_> =
                    parts.iter().map(|part| *copies.get(part).unwrap_or(part)).collect();
                copies.insert(id, self.apply(*op, parts, self.sort(id)));
            }
        }
        copies.get(&body).copied().unwrap_or(body)
    }
}

/// An operation on parts, which go into an array if that is what it takes.
pub fn applied(op: Op, parts: Vec<Expr>) -> Expr {
    match op.record().parameters {
        [Parameter::Array(_)] => Expr::op(op, [Expr::Array(parts)]),
        _ => Expr::Op(op, parts),
    }
}
