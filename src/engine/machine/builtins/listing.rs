//! What `listing/1` and `portray_clause/1` cannot say in Prolog.

use super::{Native, Natives};
use crate::engine::log::Log;
use crate::engine::machine::program::Procedure;
use crate::engine::machine::reify::{Reified, Role};
use crate::engine::machine::{Control, Done, Machine, Program};
use crate::engine::store::{Cell, Snapshot};
use crate::syntax::{Atom, Clause, Goal, Mode, Term, TermId, View};

impl<'a, L: Log> Natives<'a, L> {
    pub const LISTING: &'a [Native<L>] = &[
        ("$static_clauses", 2, |m, p| m.static_clauses(p)),
        ("$plain_copy", 3, |m, _| m.plain_copy()),
    ];
}

impl<L: Log> Machine<L> {
    /// `'$static_clauses'(Name/Arity, Clauses)`. Fails on any other kind of predicate.
    fn static_clauses(&mut self, program: &Program) -> Done {
        let functor = self.read_indicator(self.argument(0))?;
        let Some(Procedure::Clauses(predicate)) = program.own(functor) else {
            return Err(Control::Backtrack);
        };
        let copy = |clause: &Clause| {
            let start = self.store.push_snapshot(&Snapshot::of_term(&as_term(clause)));
            self.store.deref(Cell::reference(start))
        };
        let clauses: Vec<Cell> = predicate.sources().map(copy).collect();
        self.give_list(1, &clauses)
    }

    /// `'$plain_copy'(Term, Copy, Singletons)`: a copy without constraints, and those of its
    /// variables that occur once.
    fn plain_copy(&mut self) -> Done {
        let Reified { term, .. } = Reified::new(&self.store, self.argument(0), Role::Plain)?;
        let start = self.store.push_snapshot(&Snapshot::of_term(&term));
        let counted = (start + 1..).map(Cell::reference).zip(term.occurrences());
        let singletons: Vec<Cell> = counted.filter(|it| it.1 == 1).map(|it| it.0).collect();
        self.give_list(2, &singletons)?;
        self.give(1, self.store.deref(Cell::reference(start)))
    }
}

/// `Head :- Body`. In ISO mode each named variable is `'$VAR'(Name)`; in Prolog IV mode the
/// pseudo-terms have added variables, whose names could clash with those.
fn as_term(clause: &Clause) -> Term {
    let mut term = clause.terms.clone();
    // A block refers only to later ones.
    let mut bodies = vec![TermId::default(); clause.blocks.len()];
    for (at, block) in clause.blocks.iter().enumerate().rev() {
        let goals: Vec<TermId> = block.iter().map(|it| goal(&mut term, it, &bodies)).collect();
        bodies[at] = joined(&mut term, Atom::COMMA, &goals);
    }
    let head = term.compound(clause.name, &clause.head);
    term.compound(Atom::NECK, &[head, bodies[0]]);
    term.rewritten(|copy, id, _| {
        let View::Variable(index) = term.view(id) else { return None };
        let name =
            Some(&term.variables()[index]).filter(|it| *it != "_" && clause.mode == Mode::Iso)?;
        let name = copy.atom(Atom::new(name));
        Some(copy.compound(Atom::new("$VAR"), &[name]))
    })
}

fn joined(term: &mut Term, connective: Atom, parts: &[TermId]) -> TermId {
    let whole =
        parts.iter().copied().rev().reduce(|rest, part| term.compound(connective, &[part, rest]));
    whole.unwrap_or_else(|| term.atom(Atom::TRUE))
}

fn goal(term: &mut Term, goal: &Goal, bodies: &[TermId]) -> TermId {
    let fail = Atom::new("fail");
    match *goal {
        Goal::False => term.atom(fail),
        Goal::Cut => term.atom(Atom::CUT),
        Goal::Unify(sides) => term.compound(Atom::EQUALS, &sides),
        Goal::Relation(relation, ref parts) => term.compound(Atom::new(relation.name()), parts),
        Goal::Call(name, ref parts) => term.compound(name, parts),
        Goal::Or(ref blocks) => {
            joined(term, Atom::SEMICOLON, &blocks.iter().map(|&it| bodies[it]).collect::<Vec<_>>())
        }
        Goal::IfThenElse { condition, then, otherwise } => {
            let [condition, then, otherwise] = [condition, then, otherwise].map(|it| bodies[it]);
            let is = |id, name| term.view(id) == View::Atom(name);
            let (is_negation, has_else) =
                (is(then, fail) && is(otherwise, Atom::TRUE), !is(otherwise, fail));
            if is_negation {
                return term.compound(Atom::NOT_PROVABLE, &[condition]);
            }
            let first = term.compound(Atom::ARROW, &[condition, then]);
            if has_else { term.compound(Atom::SEMICOLON, &[first, otherwise]) } else { first }
        }
    }
}
