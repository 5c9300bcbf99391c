//! Saying things about the store in the vocabulary of steps.

use std::sync::Arc;

use super::{Address, Boxed, Cell, Shape, Store};
use crate::engine::log::Log;
use crate::exact::Rational;
use crate::proof::{Axiom, Definition, Derivation, Fact, FactId, Number, Step, Term};
use crate::syntax::Relation;

pub fn stated_number(number: &Rational) -> Number {
    match number.small() {
        Some((numerator, denominator)) => Number::Small { numerator, denominator },
        None => Number::Big(Arc::new(number.to_big())),
    }
}

impl<L: Log> Store<L> {
    /// The term of a cell, which is not dereferenced: a bound variable is still a node.
    #[inline]
    pub fn stated(&self, cell: Cell) -> Term {
        match cell.shape() {
            Shape::Variable(address) | Shape::Compound(address) => Term::Node(address),
            Shape::Atom(name) => Term::Atom(name),
            Shape::Integer(numerator) => Term::Number(Number::Small { numerator, denominator: 1 }),
            Shape::Boxed(index) => match self.boxed(index) {
                Boxed::Exact(number) => Term::Number(stated_number(number)),
                Boxed::Float(float) => Term::Float(float.to_bits()),
            },
        }
    }

    pub fn stated_relation(&self, relation: Relation, arguments: &[Cell]) -> Fact {
        Fact::Relation(relation, arguments.iter().map(|&cell| self.stated(cell)).collect())
    }

    /// The nodes from `start` to the top of the heap, none of which has been bound yet.
    pub fn definitions_from(&self, start: Address) -> Vec<Definition> {
        let define = |node: Address| match self.at(node) {
            functor if functor.is_functor() => {
                let arguments = (1..=functor.arity() as Address)
                    .map(|offset| self.stated(self.at(node + offset)));
                Some(Definition { node, construction: Some((functor.name(), arguments.collect())) })
            }
            cell => {
                (cell == Cell::reference(node)).then_some(Definition { node, construction: None })
            }
        };
        (start..self.top()).filter_map(define).collect()
    }

    /// Records a step with one conclusion, which is only worked out if someone listens.
    #[inline]
    pub fn derive(
        &mut self,
        axiom: Axiom,
        premises: &[FactId],
        conclusion: impl FnOnce(&Self) -> Fact,
    ) -> FactId {
        self.derive_about(axiom, premises, &[], conclusion)
    }

    /// States a step of a schema that speaks of given constructions.
    #[inline]
    pub fn derive_about(
        &mut self,
        axiom: Axiom,
        premises: &[FactId],
        about: &[Cell],
        conclusion: impl FnOnce(&Self) -> Fact,
    ) -> FactId {
        if !L::ACTIVE {
            return 0;
        }
        let terms: Vec<_> = about.iter().map(|&cell| self.stated(cell)).collect();
        let conclusions = &[conclusion(self)];
        self.record(Derivation { premises, terms: &terms, conclusions, ..Derivation::of(axiom) })
    }

    #[inline]
    pub fn record(&mut self, derivation: Derivation<'_>) -> FactId {
        self.log.record(Step::Derive(derivation))
    }
}
