//! Linear expressions, and the link between variables and the unknowns of the simplex.

use smallvec::SmallVec;

use super::trail::Change;
use super::{Address, Cell, Store, VariableId, stated_number};
use crate::engine::log::Log;
use crate::exact::Rational;
use crate::exact::simplex::{Certificate, Sense, Tag, Unknown};
use crate::proof::{Fact, FactId, Linear};

/// `constant + Σ coefficient·node`, with distinct nodes and no zero coefficient.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub constant: Rational,
    pub terms: SmallVec<[(Address, Rational); 3]>,
}

impl Form {
    pub fn zero() -> Form {
        Form { constant: Rational::ZERO, terms: SmallVec::new() }
    }

    pub fn add_node(&mut self, node: Address, coefficient: Rational) {
        match self.terms.iter().position(|(known, _)| *known == node) {
            Some(at) => {
                self.terms[at].1 = &self.terms[at].1 + &coefficient;
                if self.terms[at].1.is_zero() {
                    self.terms.remove(at);
                }
            }
            None if coefficient.is_zero() => {}
            None => self.terms.push((node, coefficient)),
        }
    }

    pub fn stated(&self, sense: Sense) -> Fact {
        let terms =
            self.terms.iter().map(|(node, coefficient)| (stated_number(coefficient), *node));
        let linear = Linear { constant: stated_number(&self.constant), terms: terms.collect() };
        match sense {
            Sense::NonNegative => Fact::NonNegative(linear),
            Sense::Zero => Fact::Zero(linear),
        }
    }
}

/// A constraint that the simplex holds. Its place among them is its tag in certificates.
#[derive(Clone, Debug)]
pub struct Asserted {
    pub form: Form,
    pub sense: Sense,
    pub fact: FactId,
}

impl<L: Log> Store<L> {
    /// The node that linear facts use for a dereferenced variable. Axiom 14 adds node by node,
    /// so an unknown keeps the node that it started with, even if that has been bound since.
    pub fn linear_node(&self, variable: Cell) -> Address {
        let unknown = self.known_of(variable).and_then(|known| known.unknown);
        unknown.map_or(variable.address(), |unknown| self.unknowns[unknown as usize])
    }

    pub fn unknown_term(&self, unknown: Unknown) -> Cell {
        Cell::reference(self.unknowns[unknown as usize])
    }

    pub fn unknown_for(&mut self, id: VariableId) -> Unknown {
        self.known(id).unknown.unwrap_or_else(|| {
            let unknown = self.simplex.new_unknown();
            self.unknowns.push(self.variable_term(id).address());
            self.known_mut(id).unknown = Some(unknown);
            unknown
        })
    }

    #[inline]
    pub fn linearising(&self) -> Option<FactId> {
        self.linearising
    }

    /// Notes the call that lets relations on integers be read as linear, unless one already has.
    pub fn allow_linearising(&mut self, call: FactId) {
        if self.linearising.is_none() && !self.variables.is_empty() {
            self.linearising = Some(call);
            self.trail.changes.push(Change::Linearising);
        }
    }

    pub fn asserted(&self) -> &[Asserted] {
        &self.asserted
    }

    /// Gives a constraint to the simplex. `unknowns` are those of its nodes, in order.
    pub fn assert(
        &mut self,
        constraint: Asserted,
        unknowns: &[Unknown],
    ) -> Result<(), Certificate> {
        let coefficients = constraint.form.terms.iter().map(|(_, coefficient)| coefficient.clone());
        let terms: SmallVec<[_; 3]> = unknowns.iter().copied().zip(coefficients).collect();
        let tag = self.asserted.len() as Tag;
        let outcome = self.simplex.add(&terms, &constraint.form.constant, constraint.sense, tag);
        self.asserted.push(constraint);
        outcome
    }
}
