//! `call/N`: running a term as a goal.

use std::rc::Rc;
use std::sync::Arc;

use super::exception::Exception;
use super::reify::{Reified, Role, is_control};
use super::{Control, Done, Machine, Program, compile};
use crate::engine::log::Log;
use crate::engine::store::Cell;
use crate::syntax::{Atom, Clause, Mode};

impl<L: Log> Machine<L> {
    pub(super) fn call_closure(&mut self, program: &Program) -> Done {
        let written = self.store.parts_if(self.argument(0), Atom::WRITTEN);
        let [closure] = written.unwrap_or([self.argument(0)]);
        let name = self.callable(closure)?.name();
        let mut arguments = self.store.parts(closure);
        for position in 1..self.arguments.len() {
            let extra = self.argument(position);
            let marked = written.map(|_| self.store.push_compound(Atom::VALUE, &[extra]));
            arguments.push(marked.unwrap_or(extra));
        }
        let functor = Cell::functor(name, arguments.len());
        if !L::ACTIVE && written.is_none() && !is_control(functor) {
            self.arguments = arguments;
            return Err(Control::Call(functor));
        }
        let goal = self.store.push_compound(name, &arguments);
        match written {
            Some(_) => self.compile_and_run(goal, Mode::Prolog4, program),
            None => self.compile_and_run(goal, Mode::Iso, program),
        }
    }

    /// Makes a call that was resolved to a built-in, and so has a goal that is marked as written.
    /// The predicate's name is the last argument. If the program has defined that predicate since,
    /// the call is resolved again.
    pub(super) fn call_as_resolved(&mut self, program: &Program) -> Done {
        let Some(name) = self.arguments.pop() else { return Err(Control::Backtrack) };
        let name = self.callable(name)?.name();
        let functor = Cell::functor(name, self.arguments.len());
        if program.own(functor).is_none() {
            return Err(Control::Call(functor));
        }
        let mut arguments = Vec::new();
        for position in 0..self.arguments.len() {
            let argument = self.argument(position);
            arguments.push(match self.store.parts_if(argument, Atom::WRITTEN) {
                Some([text]) => text,
                None => self.store.push_compound(Atom::VALUE, &[argument]),
            });
        }
        let goal = self.store.push_compound(name, &arguments);
        self.compile_and_run(goal, Mode::Prolog4, program)
    }

    fn compile_and_run(&mut self, goal: Cell, mode: Mode, program: &Program) -> Done {
        let role = if mode == Mode::Iso { Role::Goal } else { Role::Written(&Role::Hidden) };
        let Reified { term, values, .. } = Reified::acyclic(&self.store, goal, role)?;
        let clause = Clause::goal(&term, mode).map_err(|_| Exception::Type("callable", goal))?;
        let clause = Arc::new(Clause { head: Vec::new(), ..program.resolve(clause) });
        let code = Rc::new(compile::query(&clause, L::ACTIVE));
        self.declare();
        let activation = self.start(&code, 0, self.choices.len(), &clause)?;
        for (slot, value) in (activation.base as usize..).zip(values) {
            self.assume_equal(self.goal, &[], self.slots[slot], value)?;
        }
        Err(Control::Run(activation))
    }
}
