//! What the finite-domain library cannot say in Prolog. These post or read, and deduce nothing.

use super::{Native, Natives, integer_range};
use crate::engine::axioms;
use crate::engine::log::Log;
use crate::engine::machine::exception::{Exception, atom};
use crate::engine::machine::{Control, Done, Machine};
use crate::engine::store::{Cell, Constraint, Role};
use crate::exact::Rational;
use crate::proof::FactId;
use crate::syntax::{Atom, Relation};

/// The library's predicates that a search with no observer runs natively, and those natives.
const SHORT_CUTS: [(&str, usize, &str); 1] = [("$fd_label", 5, "$fd_label_natively")];

/// What a call is compiled to for a search that nobody observes.
pub fn short_cut(functor: Cell) -> Cell {
    let called = (functor.name().name(), functor.arity());
    let found = SHORT_CUTS.iter().find(|(name, arity, _)| (*name, *arity) == called);
    found.map_or(functor, |&(_, arity, native)| Cell::functor(Atom::new(native), arity))
}

impl<'a, L: Log> Natives<'a, L> {
    pub const FINITE_DOMAINS: &'a [Native<L>] = &[
        ("$with_holes", 1, |m, _| {
            let is_supported = |it: Relation| {
                matches!(it, Relation::Dif | Relation::Beq) || !(it.is_on_trees() || it.is_linear())
            };
            let (relation, arguments, fact) = m.assume_on_integers(is_supported)?;
            Ok(axioms::post_with_holes(&mut m.store, relation, &arguments, fact)?)
        }),
        ("$fd_apart", 1, |m, _| {
            let (_, arguments, fact) = m.assume_on_integers(|it| it == Relation::Minus)?;
            Ok(axioms::post_apart(&mut m.store, &arguments, fact)?)
        }),
        ("$fd_linearising", 0, |m, _| {
            m.store.allow_linearising(m.goal);
            Ok(())
        }),
        ("$fd_label_natively", 5, |m, _| m.label_finite_domains()),
        ("$fd_together", 2, |m, _| m.sort(Machine::key, false)),
        ("$pieces", 2, |m, _| m.pieces()),
        ("$pending", 1, |m, _| m.give_relations(0, m.store.pending().collect())),
        ("$pending", 2, |m, _| {
            let id = m.store.variable_id(m.argument(0)).ok_or(Control::Backtrack)?;
            let constraints = m.store.constraints_on(id);
            m.give_relations(1, constraints.iter().map(|&it| *m.store.constraint(it)).collect())
        }),
    ];
}

impl<L: Log> Machine<L> {
    /// States the relation that is the argument. Its own are integers, or variables that must be.
    fn assume_on_integers(
        &mut self,
        is_supported: fn(Relation) -> bool,
    ) -> Done<(Relation, Vec<Cell>, FactId)> {
        let (goal, functor) = (self.argument(0), self.callable(self.argument(0))?);
        let relation =
            Relation::find(functor.name(), functor.arity()).filter(|&it| is_supported(it));
        let relation = relation.ok_or(Exception::Domain("relation_on_integers", goal))?;
        let arguments = self.store.parts(goal);
        for &argument in &arguments {
            if self.store.known_of(argument).is_none_or(|known| known.integer.is_none()) {
                self.integer(argument)?;
            }
        }
        let fact = self.assume(self.goal, &[], |it| it.store.stated_relation(relation, &arguments));
        Ok((relation, arguments, fact))
    }

    /// `'$pieces'(X, Ranges)`: `Least-Greatest` for each piece of an integer variable's sub-domain,
    /// with `none` for an infinite end. Fails on any other term.
    fn pieces(&mut self) -> Done {
        let known = self.store.known_of(self.argument(0)).filter(|known| known.integer.is_some());
        let known = known.ok_or(Control::Backtrack)?;
        let (set, fact) = (known.domain.set(), known.fact);
        let ranges = set.pieces().iter().map(|&piece| {
            let end = |end: Option<Rational>| {
                end.map_or_else(|| atom("none"), |value| self.store.number_cell(value))
            };
            let ends = <[_; 2]>::from(integer_range(piece)).map(end);
            self.store.push_compound(Atom::MINUS, &ends)
        });
        let ranges: Vec<_> = ranges.collect();
        self.give_reading(1, &ranges, &[fact])
    }

    fn give_relations(&mut self, position: usize, mut constraints: Vec<Constraint>) -> Done {
        constraints.retain(|it| !matches!(it.role, Role::Spine(_) | Role::Infinite));
        let goals: Vec<Cell> = constraints
            .iter()
            .map(|it| self.compound(it.relation.name(), it.arguments()))
            .collect();
        let facts: Vec<FactId> = constraints.iter().map(|it| it.fact).collect();
        self.give_reading(position, &goals, &facts)
    }

    /// Unifies an argument with a list that is read from these facts.
    fn give_reading(&mut self, position: usize, elements: &[Cell], facts: &[FactId]) -> Done {
        let list = self.store.push_list(elements, Cell::NIL);
        self.store.check_size(0)?;
        self.declare();
        Ok(self.assume_equal(self.goal, facts, self.arguments[position], list)?)
    }
}
