//! Judging claims on whole Prolog programs, by the reference's own execution.
//!
//! The query is run, and each of its branches is a region: bindings, with pending constraints. Each
//! claimed answer is run as a goal, and is a region too. The claim is right if the two cover each
//! other as far as the solver promises.

mod claim_judge;
mod comparing;
mod counting;
mod falsehood;
mod foreign;
mod formula;
mod hearing;
mod index;
mod mirror;
mod numbers;
mod obligations;
mod optimality;
mod own_modes;
mod region;
mod running;
mod terms;
#[cfg(test)]
mod tests;
mod upheavals;

use std::ops::ControlFlow;
use std::time::Instant;

use super::model::Effort;
use crate::oracle::formats::prolog::{self, Dialect};
use crate::reference::execution::{Cell, Doubt, Heap, Limits, Machine, Program, System};
use crate::syntax::{Atom, Clause, Mode, Term, View};
pub use foreign::{ForeignProgram, check_foreign};
pub use mirror::Mirror;
use mirror::OwnProgram;
use region::Region;
use running::{Remarks, Solver};

/// For one run of a query: its steps, and the cells of all its branches together.
const STEPS: u64 = 40_000_000;
const MOST_KEPT: u64 = 8_000_000;

const ROUNDING: &str = "the solver met a limit that its manual states: it computes with floats, and \
    rounding could explain the difference";

const NUMBERED: &str = "the top level writes a '$VAR' term as if it were a variable";

fn limit_met(limit: &str) -> String {
    format!("the solver met a limit that its manual states: {limit}")
}

/// The language of a claim, and what may be spent on it.
#[derive(Clone, Copy)]
struct Context<'a> {
    system: System,
    /// What the constraints mean.
    dialect: Option<&'a Dialect>,
    limits: Option<&'a prolog::Limits>,
    /// In our own two modes, where the clauses come from.
    own: Option<OwnProgram<'a>>,
    /// The variables that answers show.
    names: &'a [String],
    steps: u64,
    deadline: Option<Instant>,
}

/// How one run goes.
#[derive(Clone, Copy, Default)]
struct Options {
    /// The goal is a printed answer.
    is_answer: bool,
    has_relations: bool,
    /// A labelling at the end of the query gives one branch for all its solutions.
    labels_lazily: bool,
    /// A branch is dropped at a choice, if its constraints have no solution.
    prunes: bool,
    /// Otherwise an optimisation allows every solution.
    optimises: bool,
    watches_overflows: bool,
}

/// A query or an answer.
#[derive(Clone, Copy)]
enum Goal<'a> {
    /// As another system reads it.
    Term(&'a Term),
    Normal(&'a Clause),
}

struct Run {
    ending: Result<Ending, Doubt>,
    remarks: Remarks,
    has_used_dynamic: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Exhausted,
    Stopped,
}

impl Goal<'_> {
    /// The goal in a heap, its mode, and the list of the variables that have some names.
    fn place(self, heap: &mut Heap, context: &Context) -> (Cell, Mode, Cell) {
        let (goal, mode, named): (_, _, Vec<(&String, Cell)>) = match self {
            Goal::Term(term) => {
                let (variables, cells) = heap.import(term, context.strings());
                (
                    cells[term.root().index()],
                    Mode::Iso,
                    term.variables().iter().zip(variables).collect(),
                )
            }
            Goal::Normal(clause) => {
                let (head, body) = heap.import_clause(clause);
                let named = |(&id, cell)| match clause.terms.view(id) {
                    View::Variable(index) => Some((&clause.terms.variables()[index], cell)),
                    _ => None,
                };
                (body, clause.mode, clause.head.iter().zip(head).filter_map(named).collect())
            }
        };
        let named: rustc_hash::FxHashMap<&String, Cell> = named.into_iter().collect();
        let value = |name| named.get(name).copied().unwrap_or_else(|| heap.fresh());
        let shown: Vec<Cell> = context.names.iter().map(value).collect();
        (goal, mode, heap.list(&shown, Cell::NIL))
    }
}

/// Whether a term holds a fraction in ISO mode, or a float in Prolog IV mode. A variable may yet
/// come to be a fraction.
fn has_no_text(heap: &Heap, term: Cell, mode: Mode) -> bool {
    heap.subterms(&[term]).any(|part| match (mode, part) {
        (Mode::Prolog4, _) => matches!(part, Cell::Float(_)),
        (Mode::Iso, Cell::Var(address)) => heap.is_watched(address),
        (Mode::Iso, _) => heap.exact(part).is_some_and(|value| !value.is_integer()),
    })
}

fn has_numbered_variable(heap: &Heap, term: Cell) -> bool {
    let mut functors = heap.subterms(&[term]).filter_map(Cell::functor);
    functors.any(|(name, arity)| arity == 1 && name.name() == "$VAR")
}

impl Context<'_> {
    fn writes_numbered_variables(&self) -> bool {
        matches!(self.system, System::Swi | System::Standard)
    }

    fn is_floating(&self) -> bool {
        self.dialect.is_some_and(Dialect::is_floating)
    }

    /// The label that marks a string.
    fn strings(&self) -> Option<Atom> {
        (self.system == System::Swi).then(|| Atom::new(prolog::STRING))
    }

    fn effort(&self) -> Effort {
        Effort { deadline: self.deadline, ..Effort::THOROUGH }
    }

    fn check_clock(&self) -> Result<(), Doubt> {
        if self.deadline.is_some_and(|it| Instant::now() >= it) { Err(Doubt::Time) } else { Ok(()) }
    }

    fn machine<'p>(&self, program: &'p mut Program) -> Machine<'p> {
        Machine::new(program, self.system, Limits { steps: self.steps, deadline: self.deadline })
    }

    /// Runs a goal, and shows each branch that ends in an answer.
    fn run(
        &self,
        program: &mut Program,
        goal: Goal,
        options: Options,
        visit: &mut dyn FnMut(Region) -> ControlFlow<()>,
    ) -> Run {
        let mut machine = self.machine(program);
        let (goal, mode, shown) = goal.place(&mut machine.heap, self);
        let mut solver = Solver::new(self, options, shown);
        let mut kept = 0;
        machine.start(goal, mode);
        let ending = loop {
            match machine.next_answer(&mut solver) {
                Ok(true) if kept > MOST_KEPT.min(self.steps) => break Err(Doubt::Memory),
                Ok(true) => {}
                Ok(false) => break Ok(Ending::Exhausted),
                Err(doubt) => break Err(doubt),
            }
            if self.own.is_some() && !solver.remarks.crosses_modes {
                solver.remarks.crosses_modes = has_no_text(&machine.heap, shown, mode);
            }
            if self.writes_numbered_variables() && has_numbered_variable(&machine.heap, shown) {
                solver.remarks.excuse = Some(NUMBERED.to_owned());
            }
            let region = solver.region(&mut machine.heap);
            kept += region.size() as u64;
            if visit(region).is_break() {
                break Ok(Ending::Stopped);
            }
        };
        let mut remarks = solver.remarks;
        if machine.is_approximate {
            remarks.excuse =
                Some("the last digit of a float depends on the system's library".to_owned());
        }
        Run { ending, remarks, has_used_dynamic: machine.has_used_dynamic }
    }
}
