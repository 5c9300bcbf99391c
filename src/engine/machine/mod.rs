//! The machine of §5: compiled clauses, solved from left to right with backtracking.

mod arithmetic;
mod builtins;
mod call;
mod choice;
mod code;
mod compile;
mod dynamic;
mod exception;
mod execute;
mod finite_search;
mod garbage;
mod guard;
mod index;
mod labelling;
mod library;
mod lookup;
mod meta;
mod offsets;
mod predicate;
mod program;
mod reify;
mod scope;
mod streams;

use std::rc::Rc;
use std::sync::Arc;

pub use exception::RunError;
#[cfg(test)]
pub use library::is_fixed_built_in;
pub use program::{Program, Redefinition};
pub use streams::{Access, Streams};

use super::answer::{self, Answer, Style};
use super::limit::{Alarm, Limit, Stop};
use super::log::Log;
use super::store::{Address, Cell, Snapshot, Store};
use crate::proof::{FactId, Step};
use crate::syntax::{Clause, Mode, View};
use choice::Choice;
use code::Code;

/// Why the machine hands control back.
#[derive(Debug)]
pub enum Event {
    /// The store holds an answer; see [`Machine::answer`].
    Answer,
    /// No answer is left.
    Exhausted,
    /// The query asks for these files to be loaded before it goes on.
    Consult(Vec<String>),
    /// The query asks for this file, unless it is already loaded.
    LoadOnce(String),
    /// The query asks for the library of this name.
    Import(String),
    /// The query asks for the process to end with this code.
    Halt(u8),
    Limit(Limit),
    Error(RunError),
}

/// A clause being run, or, as a frame, one waiting for a call to return.
#[derive(Clone)]
struct Activation {
    code: Rc<Code>,
    next: u32,
    /// Where its slots start and end.
    base: u32,
    end: u32,
    /// The frame to return to.
    continuation: u32,
    /// How many choices a cut leaves.
    cut: u32,
    instance: FactId,
}

impl Activation {
    /// Becomes `other`, at this instruction.
    #[inline(always)]
    fn copy(&mut self, other: &Activation, next: u32) {
        if !Rc::ptr_eq(&self.code, &other.code) {
            self.code = Rc::clone(&other.code);
        }
        (self.next, self.base, self.end) = (next, other.base, other.end);
        (self.continuation, self.cut, self.instance) =
            (other.continuation, other.cut, other.instance);
    }
}

/// The continuation of the query itself.
const ANSWER_FRAME: u32 = 0;

/// What the machine does next.
enum Control {
    /// Goes on with a clause whose head has been matched.
    Run(Activation),
    /// Calls this functor on [`Machine::arguments`].
    Call(Cell),
    /// Returns to [`Machine::continuation`].
    Proceed,
    Backtrack,
    Throw(Box<exception::Exception>),
    Yield(Box<Event>),
}

/// The end of a built-in: success, or else what happens instead.
type Done<T = ()> = Result<T, Control>;

impl Control {
    fn after(outcome: Result<(), impl Into<Control>>) -> Control {
        outcome.map_or_else(Into::into, |()| Control::Proceed)
    }
}

impl From<Event> for Control {
    fn from(event: Event) -> Control {
        Control::Yield(Box::new(event))
    }
}

impl From<Limit> for Control {
    #[cold]
    fn from(limit: Limit) -> Control {
        Event::Limit(limit).into()
    }
}

impl From<Stop> for Control {
    #[inline]
    fn from(stop: Stop) -> Control {
        match stop {
            Stop::Fail => Control::Backtrack,
            Stop::Limit(limit) => limit.into(),
        }
    }
}

/// The search for the answers of one query.
pub struct Machine<L> {
    store: Store<L>,
    query: Arc<Clause>,
    /// That of the program when the query began, which is the text that an observer has.
    generation: u64,
    frames: Vec<Activation>,
    slots: Vec<Cell>,
    choices: Vec<Choice>,
    /// How many frames and slots the newest choice needs.
    kept: choice::Kept,
    /// The arguments of the calls that left the choices.
    saved_arguments: Vec<Cell>,
    /// The call being made: its arguments, its fact, and the frame that it returns to.
    arguments: Vec<Cell>,
    goal: FactId,
    continuation: u32,
    /// The built-in being run, the language of its caller, and where the terms that it has built start.
    builtin: Cell,
    mode: Mode,
    undeclared: Address,
    /// The solutions so far of each `findall/3` under way.
    bags: Vec<Vec<Snapshot>>,
    /// The bytes of the bags, and of the atoms made up to this one.
    kept_bytes: usize,
    newest_atom: u32,
    offsets: offsets::Offsets,
    countdown: u32,
    /// How much must be younger than the newest choice for a collection to be worth it.
    threshold: usize,
    resume: Control,
}

impl<L: Log> Machine<L> {
    pub fn new(query: Arc<Clause>, program: &Program, log: L, alarm: Alarm) -> Self {
        let code = Rc::new(compile::query(&query, L::ACTIVE));
        let mut machine = Machine {
            store: Store::new(log, program.intervals, alarm),
            mode: query.mode,
            query,
            generation: program.generation,
            frames: Vec::new(),
            slots: Vec::new(),
            choices: Vec::new(),
            kept: choice::Kept::default(),
            offsets: offsets::Offsets::default(),
            saved_arguments: Vec::new(),
            arguments: Vec::new(),
            goal: 0,
            continuation: ANSWER_FRAME,
            builtin: Cell::CONS,
            undeclared: 0,
            bags: Vec::new(),
            kept_bytes: 0,
            newest_atom: 0,
            countdown: garbage::CALLS_BETWEEN_UPKEEPS,
            threshold: garbage::LEAST_THRESHOLD,
            resume: Control::Backtrack,
        };
        // The query may overwrite its slots, so the last frame has a copy, for the collector.
        let base = code.variables_at_entry;
        let variables = machine.allocate(&code, base);
        machine.slots.copy_within(base as usize..2 * base as usize, 0);
        let instance = machine.store.log.record(Step::Query { variables: &variables });
        let start = Activation {
            end: base + code.slots,
            code,
            next: 0,
            base,
            continuation: ANSWER_FRAME,
            cut: 0,
            instance,
        };
        machine.frames.push(Activation { base: 0, end: base, ..start.clone() });
        machine.resume = Control::Run(start);
        machine
    }

    /// Searches on. Only after an answer or a request to load is the search not over.
    pub fn next(&mut self, program: &mut Program) -> Event {
        let mut control = std::mem::replace(&mut self.resume, Control::Backtrack);
        loop {
            control = match control {
                Control::Run(activation) => self.run(activation, program),
                Control::Call(functor) => self.call_functor(functor, program),
                Control::Proceed if self.continuation == ANSWER_FRAME => return Event::Answer,
                Control::Proceed => Control::Run(self.frames[self.continuation as usize].clone()),
                Control::Backtrack => {
                    let mut clause = self.frames[ANSWER_FRAME as usize].clone();
                    self.backtrack(&mut clause, program).unwrap_or(Control::Run(clause))
                }
                Control::Throw(fault) => self.throw(*fault, program),
                Control::Yield(event) => {
                    if matches!(*event, Event::Consult(_) | Event::LoadOnce(_) | Event::Import(_)) {
                        self.resume = Control::Proceed;
                    }
                    return *event;
                }
            };
        }
    }

    /// The answer that the store holds after [`Event::Answer`]. Stating it ends the branch.
    pub fn answer(&mut self, style: Style<'_>) -> Result<Answer, Limit> {
        let terms = &self.query.terms;
        let shown = self.query.head.iter().filter_map(|&id| match terms.view(id) {
            View::Variable(index) => {
                Some((terms.variables()[index].as_str(), Cell::reference(index as u32)))
            }
            _ => None,
        });
        let answer = answer::state(&mut self.store, &shown.collect::<Vec<_>>(), style)?;
        Ok(Answer { is_last: !self.has_choices(), ..answer })
    }

    pub fn set_deadline(&mut self, deadline: Option<std::time::Instant>) {
        self.store.alarm.deadline = deadline;
    }

    /// Whether backtracking could still find another answer.
    pub fn has_choices(&self) -> bool {
        !self.choices.is_empty()
    }
}
