//! Adding, finding and removing the clauses of dynamic predicates.

use std::rc::Rc;
use std::sync::Arc;

use super::{Native, Natives, is_reserved};
use crate::engine::log::Log;
use crate::engine::machine::dynamic::{Dynamic, Purpose, Record};
use crate::engine::machine::exception::Exception;
use crate::engine::machine::predicate::Key;
use crate::engine::machine::reify::{Reified, Role};
use crate::engine::machine::{Control, Done, Machine, Program};
use crate::engine::store::Cell;
use crate::syntax::{Atom, Clause, ClauseError, Mode, Relation};

impl<'a, L: Log> Natives<'a, L> {
    pub const DATABASE: &'a [Native<L>] = &[
        ("asserta", 1, |m, p| m.assert(p, true)),
        ("assertz", 1, |m, p| m.assert(p, false)),
        ("assert", 1, |m, p| m.assert(p, false)),
        ("clause", 2, |m, p| {
            m.optional(m.argument(1), Machine::callable)?;
            m.find_clauses(Purpose::Inspect, p)
        }),
        ("retract", 1, |m, p| {
            m.arguments = m.head_and_body(m.argument(0)).into();
            m.find_clauses(Purpose::Retract, p)
        }),
        ("abolish", 1, |m, p| {
            let functor = m.read_indicator(m.argument(0))?;
            m.modifiable(functor, p)?;
            p.forget(functor.name(), functor.arity());
            Ok(())
        }),
        ("$make_dynamic", 1, |m, p| m.modifiable(m.read_indicator(m.argument(0))?, p).map(drop)),
        ("$own_predicates", 1, |m, p| {
            let indicators: Vec<_> =
                p.own_functors().into_iter().map(|it| m.indicator(it)).collect();
            m.give_list(0, &indicators)
        }),
    ];
}

impl<L: Log> Machine<L> {
    pub(in crate::engine::machine) fn head_and_body(&self, clause: Cell) -> [Cell; 2] {
        self.store.parts_if(clause, Atom::NECK).unwrap_or([clause, Cell::atom(Atom::TRUE)])
    }

    fn static_procedure(&mut self, functor: Cell) -> Control {
        Exception::Permission("modify", "static_procedure", self.indicator(functor)).into()
    }

    fn modifiable(&mut self, functor: Cell, program: &mut Program) -> Done<Rc<Dynamic>> {
        let is_dif = Relation::find(functor.name(), functor.arity()) == Some(Relation::Dif);
        (!is_dif)
            .then(|| program.dynamic(functor))
            .flatten()
            .ok_or_else(|| self.static_procedure(functor))
    }

    /// The clause loses the constraints on its variables.
    fn assert(&mut self, program: &mut Program, first: bool) -> Done {
        let written = self.store.parts_if(self.argument(0), Atom::WRITTEN);
        let [term] = written.unwrap_or([self.argument(0)]);
        let [head, body] = self.head_and_body(term);
        let (functor, record) = if written.is_none() && body == Cell::atom(Atom::TRUE) {
            let key = Key::of_arguments(&self.store, &self.store.parts(head));
            (self.callable(head)?, Record::of_fact(self.store.snapshot(head), key))
        } else {
            self.rule(term, written.is_some(), program)?
        };
        let dynamic = self.modifiable(functor, program)?;
        program.assert(&dynamic, record, first);
        Ok(self.store.check_size(program.dynamic_bytes)?)
    }

    fn rule(&mut self, term: Cell, is_written: bool, program: &Program) -> Done<(Cell, Record)> {
        let [head, body] = self.head_and_body(term);
        let read = |role| Reified::acyclic(&self.store, term, role).map(|it| it.term);
        let kept = read(if is_written { Role::Written(&Role::Plain) } else { Role::Clause })?;
        let clause = match is_written {
            true => Clause::from_term(&read(Role::Written(&Role::Quoted))?, Mode::Prolog4),
            false => Clause::from_term(&kept, Mode::Iso),
        };
        let clause = clause.map_err(|error| match error {
            ClauseError::VariableHead(_) => Exception::Instantiation.into(),
            ClauseError::NumberHead(_) => Exception::Type("callable", head).into(),
            ClauseError::NumberGoal(_) | ClauseError::BadQuantifier(_) => {
                Exception::Type("callable", body).into()
            }
            _ => self.callable(head).map_or_else(|error| error, |it| self.static_procedure(it)),
        })?;
        Ok((
            Cell::functor(clause.name, clause.head.len()),
            Record::of_rule(&kept, Arc::new(program.resolve(clause))),
        ))
    }

    /// Unifies the machine's two arguments with the head and the body of each clause in turn.
    fn find_clauses(&mut self, purpose: Purpose, program: &mut Program) -> Done {
        let head = self.argument(0);
        let functor = self.callable(head)?;
        if program.own(functor).is_none() && !is_reserved(functor) {
            return Err(Control::Backtrack);
        }
        let Some(dynamic) = program.dynamic(functor) else {
            return Err(match purpose {
                Purpose::Retract => self.static_procedure(functor),
                _ => Exception::Permission("access", "private_procedure", self.indicator(functor))
                    .into(),
            });
        };
        let selection = dynamic.select(&self.store, &self.store.parts(head));
        self.walk(dynamic, purpose, selection, program)
    }
}
