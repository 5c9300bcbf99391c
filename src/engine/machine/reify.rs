//! From the heap back to syntax: to write a term, to call it, or to assert it.

use rustc_hash::FxHashMap;

use super::exception::Exception;
use super::{Control, Machine, Program};
use crate::engine::limit::{Limit, MAX_DISTINCT_NODES, MAX_TERM_NODES, TextBudget};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::syntax::{Atom, Term, TermId, WriteOptions, escaped_label, write_term_while};

/// What a subterm is read as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// As it is.
    Plain,
    /// With `^` on the labels that Prolog IV reserves.
    Quoted,
    /// Not read at all: a variable stands for it.
    Hidden,
    /// Control constructs over goals whose arguments are hidden.
    Goal,
    /// A plain clause, and its body, where a variable becomes a `call/1`.
    Clause,
    Body,
    /// A Prolog IV text, in which `'$value'/1` marks what was a variable, with its role.
    Written(&'static Role),
}

pub(super) fn is_control(functor: Cell) -> bool {
    crate::syntax::is_control(functor.name(), functor.arity())
}

impl Role {
    fn of_argument(self, functor: Cell, position: usize) -> Role {
        match self {
            // ISO makes `\+` a predicate, so its argument is not looked at until it is called.
            Role::Goal if !is_control(functor) || functor.arity() == 1 => Role::Hidden,
            Role::Clause if functor == Cell::functor(Atom::NECK, 2) && position == 1 => Role::Body,
            Role::Body if is_control(functor) && functor.arity() == 2 => Role::Body,
            Role::Clause | Role::Body => Role::Plain,
            same => same,
        }
    }
}

#[derive(Default)]
pub(super) struct Reified {
    pub term: Term,
    /// What each variable of the term stands for.
    pub values: Vec<Cell>,
    /// Whether a cycle was cut, and written `...`.
    pub is_cut: bool,
    variables: FxHashMap<Cell, usize>,
}

/// A finished subterm, with its nodes once sharing is undone.
#[derive(Clone, Copy)]
struct Made(TermId, usize);

impl Reified {
    pub fn new<L: Log>(store: &Store<L>, root: Cell, role: Role) -> Result<Reified, Limit> {
        let mut reified = Reified::default();
        // `None` while a compound's arguments are being read.
        let mut compounds: FxHashMap<(Cell, Role), Option<Made>> = FxHashMap::default();
        let (mut work, mut done) = (vec![(store.deref(root), role, false)], Vec::new());
        for round in 0.. {
            let Some((cell, role, is_leaving)) = work.pop() else { break };
            store.alarm.check_at(round)?;
            if compounds.len() + reified.values.len() > MAX_DISTINCT_NODES {
                return Err(Limit::Memory);
            }
            if let (Role::Written(&inner), Some([value])) =
                (role, store.parts_if(cell, Atom::VALUE))
            {
                work.push((value, inner, false));
            } else if !cell.is_compound() || role == Role::Hidden {
                done.push(reified.leaf(store, cell, role));
            } else if is_leaving {
                let functor = store.at(cell.address());
                let first = done.len() - functor.arity();
                let made = reified.compound(functor, role, &done[first..]);
                if made.1 > MAX_TERM_NODES {
                    return Err(Limit::TermSize);
                }
                compounds.insert((cell, role), Some(made));
                done.truncate(first);
                done.push(made);
            } else if let Some(&known) = compounds.get(&(cell, role)) {
                reified.is_cut |= known.is_none();
                done.push(known.unwrap_or_else(|| Made(reified.term.atom(Atom::new("...")), 1)));
            } else {
                compounds.insert((cell, role), None);
                work.push((cell, role, true));
                let functor = store.at(cell.address());
                let parts = store.arguments(cell.address()).enumerate().rev();
                work.extend(parts.map(|(at, part)| (part, role.of_argument(functor, at), false)));
            }
        }
        if let Some(Made(root, _)) = done.pop() {
            reified.term.set_root(root);
        }
        Ok(reified)
    }

    fn leaf<L: Log>(&mut self, store: &Store<L>, cell: Cell, role: Role) -> Made {
        if role != Role::Hidden {
            if let Some(functor) = store.functor_of(cell) {
                return self.compound(functor, role, &[]);
            }
            if let Some(number) = store.written_number(cell) {
                return Made(self.term.number(number), 1);
            }
        }
        let index = *self.variables.entry(cell).or_insert_with(|| {
            self.values.push(cell);
            self.term.declare(format!("_{}", cell.address()))
        });
        let variable = self.term.variable(index);
        let id =
            if role == Role::Body { self.term.compound(Atom::CALL, &[variable]) } else { variable };
        Made(id, 1)
    }

    fn compound(&mut self, functor: Cell, role: Role, parts: &[Made]) -> Made {
        let name = match functor.name() {
            name if role == Role::Quoted => escaped_label(name, parts.len()),
            name => name,
        };
        let ids: Vec<_> = parts.iter().map(|part| part.0).collect();
        let nodes = parts.iter().fold(1, |nodes: usize, part| nodes.saturating_add(part.1));
        Made(self.term.compound(name, &ids), nodes)
    }

    /// Copies a term out of the store, for a use that a cycle rules out.
    pub fn acyclic<L: Log>(store: &Store<L>, root: Cell, role: Role) -> Result<Reified, Control> {
        let reified = Reified::new(store, root, role)?;
        if reified.is_cut { Err(Exception::Type("acyclic_term", root).into()) } else { Ok(reified) }
    }
}

impl<L: Log> Machine<L> {
    pub(super) fn text_of(
        &self,
        term: Cell,
        options: WriteOptions,
        program: &Program,
    ) -> Result<String, Limit> {
        let Reified { term, .. } = Reified::new(&self.store, term, Role::Plain)?;
        let operators = program.operators.in_mode(self.query.mode);
        let mut budget = TextBudget::new(&self.store.alarm);
        write_term_while(&term, term.root(), &operators, options, |length| budget.allow(length))
    }
}
