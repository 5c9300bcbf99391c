//! What a fact says, in the checker's own terms. A search keeps millions, so they are small.

use std::ops::Deref;

use super::form::{Comparison, Form};
use super::graph::{Cell, Graph};
use super::machine::{Choice, Instance};
use super::report::{Checked, Reason, require};
use super::set::Set;
use crate::proof::{Domain, Fact, Interval, Kinds};
use crate::reference::meaning::spans::Spans;
use crate::reference::meaning::trees::{REAL, TREE};
use crate::syntax::Relation;

/// The greatest arity of a relation.
pub const ARITY: usize = 4;

pub const LINE: &[Interval] =
    &[Interval { low: f32::NEG_INFINITY, high: f32::INFINITY, low_open: true, high_open: true }];

/// A [`Fact`] whose nodes are live and whose parts are well formed, or a state of the machine.
pub enum Statement {
    False,
    Equal(Cell, Cell),
    In(Cell, Subdomain),
    Relation(Relation, Arguments),
    Linear(Box<Comparison>),
    NotDif(Cell, Cell),
    DifPrime(Cell, Cell),
    Instance(Box<Instance>),
    Choice(Box<Choice>),
    /// What a step leaves when it only takes a number.
    Nothing,
    /// Stands for a number that is not live.
    Dead,
}

impl Statement {
    #[inline]
    pub fn read(graph: &mut Graph, fact: &Fact) -> Checked<Statement> {
        Ok(match fact {
            Fact::False => Statement::False,
            Fact::Equal(x, y) => Statement::Equal(graph.term(x)?, graph.term(y)?),
            Fact::In(x, domain) => Statement::In(graph.term(x)?, Subdomain::read(domain)?),
            Fact::Relation(relation, terms) => {
                Statement::relation(*relation, &graph.terms(terms)?)?
            }
            Fact::NonNegative(linear) | Fact::Zero(linear) => {
                Statement::Linear(Box::new(Comparison {
                    form: Form::read(graph, linear)?,
                    is_equation: matches!(fact, Fact::Zero(_)),
                }))
            }
            Fact::NotDif(x, y) => Statement::NotDif(graph.term(x)?, graph.term(y)?),
            Fact::DifPrime(x, y) => Statement::DifPrime(graph.term(x)?, graph.term(y)?),
            Fact::Call(..) => return Err(Reason::WrongForm),
        })
    }

    pub fn relation(relation: Relation, given: &[Cell]) -> Checked<Statement> {
        require(
            given.len() == relation.arity(),
            Reason::Malformed("a relation of the wrong arity"),
        )?;
        let mut cells = [given[0]; ARITY];
        cells.iter_mut().zip(given).for_each(|(cell, given)| *cell = *given);
        Ok(Statement::Relation(relation, Arguments { cells, count: given.len() as u8 }))
    }
}

pub struct Arguments {
    cells: [Cell; ARITY],
    count: u8,
}

impl Deref for Arguments {
    type Target = [Cell];

    #[inline]
    fn deref(&self) -> &[Cell] {
        &self.cells[..usize::from(self.count)]
    }
}

/// A well-formed [`Domain`].
pub enum Subdomain {
    Kinds(u8),
    Interval(Interval),
    Other(Box<Domain>),
}

impl Subdomain {
    #[inline]
    fn read(domain: &Domain) -> Checked<Subdomain> {
        require(Set::well_formed(domain), Reason::Malformed("an ill-formed sub-domain"))?;
        Ok(match domain {
            Domain::Kinds(Kinds(kinds)) => Subdomain::Kinds(*kinds),
            Domain::Reals(intervals) if let [only] = intervals[..] => Subdomain::Interval(only),
            other => Subdomain::Other(Box::new(other.clone())),
        })
    }

    #[inline]
    pub fn set(&self) -> Set {
        match self {
            Subdomain::Kinds(kinds) => Set::kinds(*kinds),
            Subdomain::Interval(_) => Set::reals(Spans::of(self.reals())),
            Subdomain::Other(domain) => Set::of(domain),
        }
    }

    /// The reals that it holds.
    #[inline]
    pub fn reals(&self) -> &[Interval] {
        match self {
            Subdomain::Interval(only) => std::slice::from_ref(only),
            Subdomain::Kinds(kinds) if kinds & REAL != 0 => LINE,
            Subdomain::Other(domain) if let Domain::Reals(intervals) = &**domain => intervals,
            _ => &[],
        }
    }
}

/// The `in` facts among some premises.
#[inline]
pub fn domains<'a>(premises: &[&'a Statement]) -> impl Iterator<Item = (Cell, &'a Subdomain)> {
    premises.iter().filter_map(|premise| match premise {
        Statement::In(cell, domain) => Some((*cell, domain)),
        _ => None,
    })
}

/// The intersection of the sub-domains that the premises give to one class.
pub fn cited_set(graph: &Graph, premises: &[&Statement], cell: Cell) -> Set {
    domains(premises)
        .filter(|(subject, _)| graph.same(*subject, cell))
        .map(|(_, domain)| domain.set())
        .reduce(|a, b| a.intersection(&b))
        .unwrap_or_else(|| Set::kinds(TREE))
}

/// Whether a term is a number, or the premises make it a real.
pub fn is_real(graph: &Graph, premises: &[&Statement], cell: Cell) -> bool {
    graph.value(cell).is_some() || cited_set(graph, premises, cell).kinds & !REAL == 0
}
