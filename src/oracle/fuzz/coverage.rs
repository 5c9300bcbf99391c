//! What a campaign has exercised, and how it steers toward the rest.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::generate::Plan;
use super::symbol::Symbol;
use crate::oracle::model::{Expr, Op};
use crate::oracle::solvers::Query;
use crate::syntax::Relation::{self, *};

type Name = Cow<'static, str>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coverage {
    /// How often each relation was used. Those that never were have 0.
    pub relations: BTreeMap<Name, u64>,
    /// The checked steps of each axiom, from 1. Empty for an outside solver.
    pub axioms: Vec<u64>,
    /// The relations that met in one goal, or in two goals with a variable in common.
    pub pairs: BTreeSet<(Name, Name)>,
}

impl Coverage {
    pub fn over(alphabet: &[Symbol]) -> Coverage {
        let relations = alphabet.iter().map(|op| (op.name().into(), 0)).collect();
        Coverage { relations, ..Coverage::default() }
    }

    pub fn note(&mut self, query: &Query, steps: &[u64]) {
        let mut uses: Vec<(&'static str, usize, u64)> = Vec::new();
        for (at, goal) in query.expressions().enumerate() {
            let (first, mut variables) = (uses.len(), 0);
            goal.visit(&mut |part| match part {
                Expr::Var(variable) => variables |= 1u64 << (variable % 64),
                _ if let Some(op) = Symbol::of(part) => {
                    if let Some(count) = self.relations.get_mut(op.name()) {
                        *count += 1;
                        uses.push((op.name(), at, 0));
                    }
                }
                _ => {}
            });
            uses[first..].iter_mut().for_each(|used| used.2 = variables);
        }
        for (i, &(a, goal, variables)) in uses.iter().enumerate() {
            for &(b, _, _) in uses[..i].iter().filter(|b| b.1 == goal || b.2 & variables != 0) {
                self.pairs.insert((a.min(b).into(), a.max(b).into()));
            }
        }
        self.add_steps(steps);
    }

    fn add_steps(&mut self, steps: &[u64]) {
        self.axioms.resize(self.axioms.len().max(steps.len()), 0);
        self.axioms.iter_mut().zip(steps).for_each(|(total, n)| *total = total.saturating_add(*n));
    }

    pub fn absorb(&mut self, other: Coverage) {
        for (name, count) in other.relations {
            let total = self.relations.entry(name).or_default();
            *total = total.saturating_add(count);
        }
        self.add_steps(&other.axioms);
        self.pairs.extend(other.pairs);
    }

    pub fn possible_pairs(&self) -> usize {
        self.relations.len() * (self.relations.len() + 1) / 2
    }
}

/// Steers one block of cases. It knows nothing of other blocks, so any thread or machine can run it.
pub struct Steering<'a> {
    alphabet: &'a [Symbol],
    enabled: Vec<Symbol>,
    edges: bool,
    /// Where the campaign's tour of all pairs starts.
    offset: u64,
}

impl<'a> Steering<'a> {
    pub fn new(rng: &mut Rng, alphabet: &'a [Symbol], seed: u64) -> Steering<'a> {
        let share = rng.u32(10..=70);
        let is_common =
            |it: Symbol| it.op().is_some_and(|op: Op| op.is_linear() || op.is_comparison());
        let chosen = |op: &Symbol| rng.u32(..100) < if is_common(*op) { 70 } else { share };
        let enabled = alphabet.iter().copied().filter(chosen).collect();
        let offset = Rng::with_seed(seed).u32(..).into();
        Steering { alphabet, enabled, edges: rng.u8(..4) == 0, offset }
    }

    /// Even cases tour every pair of relations in turn, so none stays uncovered for long. Odd ones
    /// go for an axiom that the block has not yet used, or stay within its enabled relations.
    pub fn plan(&self, rng: &mut Rng, case: u64, so_far: &Coverage) -> Plan<'_> {
        const STRIDE: u128 = 1_000_003;
        let mut any = |ops: &[Symbol]| ops[rng.u32(..ops.len() as u32) as usize];
        let unused = (1..).zip(&so_far.axioms).filter(|(_, steps)| **steps == 0);
        let needed = unused.map(|(axiom, _)| needs(axiom)).filter(|needs| !needs.is_empty());
        let wanted = needed.cycle().nth((case / 4 % 25) as usize).unwrap_or_default();
        let wanted: Vec<Symbol> =
            wanted.iter().map(|&relation| Symbol::Relation(relation)).collect();
        let focus = if case.is_multiple_of(2) || self.enabled.is_empty() {
            let count = self.alphabet.len() as u128;
            let pair = (u128::from(case / 2) + u128::from(self.offset)) * STRIDE % (count * count);
            [pair / count, pair % count].map(|at| self.alphabet[at as usize])
        } else if case % 16 == 3 && self.alphabet.contains(&Symbol::Relation(Dif)) {
            // These two start a case that a decision procedure can judge.
            [Symbol::Relation(Dif), any(&[Dif, Gelin, Gtlin, Pluslin].map(Symbol::Relation))]
        } else if case % 4 == 1 && !wanted.is_empty() {
            [any(&wanted), any(&wanted)]
        } else {
            [any(&self.enabled), any(&self.enabled)]
        };
        Plan { focus, enabled: &self.enabled, edges: self.edges }
    }
}

/// Relations that tend to need an axiom. Nearly every case needs those that are not listed.
fn needs(axiom: usize) -> &'static [Relation] {
    match axiom {
        4 | 6 => &[Eq, N],
        8 => &[Size, List, Finite],
        9 => &[Infinite, Binfinite, Finite],
        10 => &[Nlist, Blist, List],
        13..=19 => &[Gelin, Lelin, Gtlin, Pluslin, Minuslin, Timeslin],
        20..=25 => &[Dif, Beq, Bdif],
        _ => &[],
    }
}
