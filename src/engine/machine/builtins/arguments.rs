//! Reading a built-in's arguments, with the errors of ISO, and giving its results.

use crate::engine::axioms::{self, a05_existence, a08_construction_domains as a08};
use crate::engine::limit::{Deduce, Limit, MAX_TEXT};
use crate::engine::log::Log;
use crate::engine::machine::exception::Exception;
use crate::engine::machine::{Done, Machine};
use crate::engine::store::{Cell, Shape, Snapshot, SpineEnd};
use crate::proof::{Fact, FactId, Step};
use crate::syntax::{Atom, Relation};

/// The most arguments of a compound that a built-in makes.
pub(super) const MAX_ARITY: usize = 16_777_215;

pub(in crate::engine::machine) fn atom_text(term: Cell) -> Option<&'static str> {
    if let Shape::Atom(name) = term.shape() { Some(name.name()) } else { None }
}

impl<L: Log> Machine<L> {
    #[inline]
    pub(in crate::engine::machine) fn argument(&self, position: usize) -> Cell {
        self.store.deref(self.arguments[position])
    }

    pub(in crate::engine::machine) fn bound(&self, term: Cell) -> Done<Cell> {
        let term = self.store.deref(term);
        if term.is_reference() { Err(Exception::Instantiation.into()) } else { Ok(term) }
    }

    /// Reads a term that may also be a variable.
    pub(super) fn optional<T>(
        &self,
        term: Cell,
        read: fn(&Self, Cell) -> Done<T>,
    ) -> Done<Option<T>> {
        (!self.store.deref(term).is_reference()).then(|| read(self, term)).transpose()
    }

    pub(super) fn atom(&self, term: Cell) -> Done<&'static str> {
        Ok(atom_text(self.bound(term)?).ok_or(Exception::Type("atom", term))?)
    }

    /// An integer, or for a very large one the nearest that fits.
    pub(super) fn integer(&self, term: Cell) -> Done<i64> {
        let number = self.store.number(self.bound(term)?).filter(|number| number.is_integer());
        let number = number.ok_or(Exception::Type("integer", term))?;
        Ok(number.to_i64().unwrap_or(if number.is_negative() { i64::MIN } else { i64::MAX }))
    }

    pub(super) fn natural(&self, term: Cell) -> Done<usize> {
        let natural = usize::try_from(self.integer(term)?);
        Ok(natural.map_err(|_| Exception::Domain("not_less_than_zero", term))?)
    }

    pub(super) fn arity(&self, term: Cell) -> Done<usize> {
        let arity = Some(self.natural(term)?).filter(|&arity| arity <= MAX_ARITY);
        Ok(arity.ok_or(Exception::Representation("max_arity"))?)
    }

    /// The functor of an atom or a compound.
    pub(in crate::engine::machine) fn callable(&self, term: Cell) -> Done<Cell> {
        Ok(self.store.functor_of(self.bound(term)?).ok_or(Exception::Type("callable", term))?)
    }

    pub(in crate::engine::machine) fn read_indicator(&self, term: Cell) -> Done<Cell> {
        let parts = self.store.parts_if(self.bound(term)?, Atom::SLASH);
        let [name, arity] = parts.ok_or(Exception::Type("predicate_indicator", term))?;
        self.bound(arity)?;
        Ok(Cell::functor(Atom::new(self.atom(name)?), self.arity(arity)?))
    }

    pub(in crate::engine::machine) fn list(&self, term: Cell) -> Done<Vec<Cell>> {
        Ok(self.partial_list(term)?.ok_or(Exception::Instantiation)?)
    }

    /// The elements of a list, or nothing for a term that may still become one.
    pub(super) fn partial_list(&self, term: Cell) -> Done<Option<Vec<Cell>>> {
        match self.store.spine(term).1 {
            SpineEnd::Nil => Ok(Some(self.store.cells(term).map(|(head, _)| head).collect())),
            SpineEnd::Open(_) => Ok(None),
            SpineEnd::Cycle(_) | SpineEnd::NotAList => Err(Exception::Type("list", term).into()),
        }
    }

    pub(super) fn count_cell(&mut self, count: usize) -> Cell {
        self.store.number_cell((count as i64).into())
    }

    /// Atoms are never freed, so a new one counts toward the query's memory.
    pub(super) fn new_atom(&mut self, name: &str) -> Done<Cell> {
        const OVERHEAD: usize = 64;
        if name.len() > MAX_TEXT {
            return Err(Limit::TextSize.into());
        }
        let atom = Atom::new(name);
        if atom.index() > self.newest_atom {
            self.newest_atom = atom.index();
            self.kept_bytes += name.len() + OVERHEAD;
            self.store.check_size(self.kept_bytes)?;
        }
        Ok(Cell::atom(atom))
    }

    /// Introduces the terms that the built-in has pushed.
    pub(in crate::engine::machine) fn declare(&mut self) {
        a05_existence::declare_from(&mut self.store, self.undeclared);
        self.undeclared = self.store.top();
    }

    /// Unifies an argument with a result.
    pub(in crate::engine::machine) fn give(&mut self, position: usize, result: Cell) -> Done {
        self.equate(self.arguments[position], result)
    }

    pub(in crate::engine::machine) fn give_all(
        &mut self,
        results: impl IntoIterator<Item = (usize, Cell)>,
    ) -> Done {
        results.into_iter().try_for_each(|(position, result)| self.give(position, result))
    }

    pub(super) fn give_list(&mut self, position: usize, elements: &[Cell]) -> Done {
        let list = self.store.push_list(elements, Cell::NIL);
        self.store.check_size(0)?;
        self.give(position, list)
    }

    pub(super) fn equate(&mut self, one: Cell, other: Cell) -> Done {
        self.declare();
        self.assume_equal(self.goal, &[], one, other)?;
        self.undeclared = self.store.top();
        Ok(())
    }

    /// Pushes a copy whose variables have the sub-domains, and the `int`, that the originals had.
    pub(in crate::engine::machine) fn restore(&mut self, copy: &Snapshot) -> Done<Cell> {
        let start = self.store.push_snapshot(copy);
        self.declare();
        for (offset, known) in &copy.known {
            let variable = Cell::reference(start + offset);
            let fact = self.assume(self.goal, &[], |it| {
                Fact::In(it.store.stated(variable), known.domain.stated())
            });
            a08::restrict(&mut self.store, variable, &known.domain, fact)?;
            axioms::settle(&mut self.store)?;
            if known.integer.is_some() {
                self.assume_relation(self.goal, Relation::Int, &[variable])?;
            }
        }
        self.undeclared = self.store.top();
        self.store.check_size(0)?;
        Ok(self.store.deref(Cell::reference(start)))
    }

    #[inline]
    pub(super) fn assume(
        &mut self,
        call: FactId,
        premises: &[FactId],
        fact: impl FnOnce(&Self) -> Fact,
    ) -> FactId {
        if !L::ACTIVE {
            return 0;
        }
        let fact = &fact(self);
        self.store.log.record(Step::Assume { call, premises, fact })
    }

    /// Unifies two terms on a built-in's word.
    pub(in crate::engine::machine) fn assume_equal(
        &mut self,
        call: FactId,
        premises: &[FactId],
        one: Cell,
        other: Cell,
    ) -> Deduce {
        self.assume(call, premises, |it| Fact::Equal(it.store.stated(one), it.store.stated(other)));
        axioms::unify(&mut self.store, one, other)?;
        axioms::settle(&mut self.store)
    }

    /// Posts a relation on a built-in's word.
    pub(in crate::engine::machine) fn assume_relation(
        &mut self,
        call: FactId,
        relation: Relation,
        arguments: &[Cell],
    ) -> Deduce {
        let fact = self.assume(call, &[], |it| it.store.stated_relation(relation, arguments));
        axioms::post(&mut self.store, relation, arguments, fact)
    }
}
