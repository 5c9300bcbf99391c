//! Branches: going back to a choice, and noticing every part of the search that was left out.

use indexmap::IndexSet;

use super::builtins::{Bag, Effect, Expected, Undecided};
use super::clauses::head_clashes;
use super::control::Order;
use super::finite_domains::{Failure, TrialPosting};
use super::pending::{self, Pending};
use super::{Cases, Choice};
use crate::proof::{FactId, Node, Step};
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{self, Cells};
use crate::reference::kernel::report::{Checked, Reason, Uncertified, require};
use crate::reference::kernel::statement::Statement;

#[derive(Clone, Copy, Default, PartialEq)]
enum Status {
    #[default]
    Open,
    Refuted,
    Answered,
}

/// What is true of the current branch, and is restored with it.
#[derive(Clone, Copy, Default)]
pub(super) struct Branch {
    status: Status,
    /// How many heads and goals are still to be taken, and choices still to be made.
    pub duties: usize,
    /// The position of the latest call that no clause has been tried for.
    pub call: Option<usize>,
    /// The position of the last goal, if that splits sub-domains.
    pub splitting: Option<usize>,
    /// The first register of the innermost condition that is being solved, or 0.
    pub condition: usize,
    /// The depth of the latest choice that a heuristic made, or 0.
    pub heuristic_depth: usize,
    /// How many of the graph's merges are known to be solved.
    pub solved_merges: usize,
    /// For a last goal that is a native of the finite-domain library.
    pub failure: Failure,
    pub trial: TrialPosting,
}

/// An open choice, and the state in which its cases start.
#[derive(Clone, Copy)]
struct Frame {
    choice: usize,
    case: usize,
    branch: Branch,
    graph: graph::Mark,
    facts: usize,
    registers: usize,
    writes: usize,
    pending: pending::Mark,
    /// The least depth that a cut has reached, from here or from a deeper choice now closed.
    cut: usize,
    /// The least depth that has been reached by a cut that every solver would make.
    certain_cut: usize,
}

#[derive(Default)]
pub struct Search {
    pub(super) branch: Branch,
    frames: Vec<Frame>,
    /// Small values that go back to what they were when a branch closes.
    pub(super) registers: Vec<usize>,
    writes: Vec<(usize, usize)>,
    /// The work that the audits of answers have done so far.
    pub(super) audited: usize,
    /// The tail after the element that a splitting built-in last spoke of, with its call.
    pub(super) cursor: Option<(FactId, graph::Cell)>,
    pub(super) order: Order,
    pub pending: Pending,
    pub(super) expected: Option<Expected>,
    pub(super) bags: Vec<Bag>,
    pub doubts: IndexSet<Uncertified>,
    pub is_exhausted: bool,
}

impl Search {
    pub fn doubt(&mut self, doubt: Uncertified) {
        self.doubts.insert(doubt);
    }

    pub fn refute(&mut self) {
        self.branch.status = Status::Refuted;
    }

    pub(super) fn is_open(&self) -> bool {
        self.branch.status == Status::Open
    }

    /// The depth of the latest choice. The first has depth 1.
    pub(super) fn depth(&self) -> usize {
        self.frames.len()
    }

    pub(super) fn pending_at(&self, depth: usize) -> Option<pending::Mark> {
        self.frames.get(depth - 1).map(|frame| frame.pending)
    }

    /// Notes a cut on the latest choice only, which hands it down when it closes.
    pub(super) fn cut(&mut self, depth: usize, is_certain: bool) {
        if let Some(frame) = self.frames.last_mut() {
            frame.cut = frame.cut.min(depth);
            frame.certain_cut = frame.certain_cut.min(if is_certain { depth } else { usize::MAX });
        }
    }

    pub fn note_call(&mut self, choice: &Choice, position: usize) {
        if let Cases::Clauses { .. } = choice.cases {
            self.branch.call = Some(position);
        }
    }

    /// Refuses a step that cannot come at this point.
    #[inline]
    pub fn admit(&self, step: &Step, is_first: bool) -> Checked {
        let fault = match (step, self.branch.status) {
            _ if self.is_exhausted => "the search is over",
            _ if is_first != matches!(step, Step::Query { .. }) => "the query comes first, once",
            (Step::Answer { .. }, Status::Refuted) => "the branch is refuted",
            (Step::Enter { .. } | Step::Case { .. } | Step::Exhausted, _) => return Ok(()),
            (_, Status::Answered) => "the branch has ended in an answer",
            _ => return Ok(()),
        };
        Err(Reason::OutOfOrder(fault))
    }

    pub(super) fn end_in_answer(&mut self) {
        self.branch.status = Status::Answered;
        if self.branch.duties > 0 {
            self.doubt(Uncertified::UnsolvedGoal);
        }
    }

    /// Makes registers that hold 0, and gives the first.
    pub(super) fn allocate(&mut self, count: usize) -> usize {
        let first = self.registers.len();
        self.registers.resize(first + count, 0);
        first
    }

    pub(super) fn write(&mut self, register: usize, value: usize) {
        let earlier = std::mem::replace(&mut self.registers[register], value);
        if self.frames.last().is_some_and(|frame| register < frame.registers) {
            self.writes.push((register, earlier));
        }
    }

    /// Makes the register of a new duty.
    pub(super) fn duty(&mut self) -> usize {
        self.branch.duties += 1;
        self.allocate(1)
    }

    /// Notes that the duty of this register is done, which counts only once.
    pub(super) fn discharge(&mut self, register: usize) {
        if self.registers[register] == 0 {
            self.write(register, 1);
            self.branch.duties -= 1;
        }
    }

    pub(super) fn choice(&mut self, cases: Cases) -> Statement {
        self.branch.duties += usize::from(!matches!(cases, Cases::Opaque { .. }));
        Statement::Choice(Box::new(Choice { cases, register: self.allocate(1) }))
    }
}

pub(super) fn choice_at(claims: &[Statement], position: usize) -> Checked<&Choice> {
    match &claims[position] {
        Statement::Choice(choice) => Ok(choice),
        _ => Err(Reason::MissingPremise("a choice")),
    }
}

impl Checker {
    /// Marks the state for the first case of a choice, or goes back to that mark for a later one.
    pub(super) fn open(&mut self, position: usize, case: usize) -> Checked {
        let choice = choice_at(self.facts.claims(), position)?;
        let (register, is_duty) = (choice.register, !matches!(choice.cases, Cases::Opaque { .. }));
        let depth = self.search.registers[register];
        if depth == 0 {
            let search = &mut self.search;
            let is_open = search.branch.status != Status::Answered;
            require(is_open, Reason::OutOfOrder("the branch has ended in an answer"))?;
            search.write(register, search.frames.len() + 1);
            search.branch.duties -= usize::from(is_duty);
            search.branch.call.take_if(|call| *call == position);
            search.frames.push(Frame {
                choice: position,
                case,
                branch: search.branch,
                graph: self.graph.mark(),
                facts: self.facts.claims().len(),
                registers: search.registers.len(),
                writes: search.writes.len(),
                pending: search.pending.mark(),
                cut: usize::MAX,
                certain_cut: usize::MAX,
            });
            self.skip(position, 0, case);
        } else {
            let frame = self.search.frames[depth - 1];
            require(case > frame.case, Reason::OutOfOrder("the cases of a choice must ascend"))?;
            self.close_down_to(depth);
            // An exception may go back to a built-in whatever has been cut.
            let is_left = !is_duty || self.search.frames[depth - 1].cut > depth;
            require(is_left, Reason::OutOfOrder("a cut or a condition has removed this case"))?;
            self.restore(&frame);
            self.search.frames[depth - 1].case = case;
            self.skip(position, frame.case + 1, case);
        }
        Ok(())
    }

    /// Closes the current branch, and the choices deeper than `depth`.
    fn close_down_to(&mut self, depth: usize) {
        let Branch { status, call, failure, .. } = self.search.branch;
        let fails = matches!(self.search.expected, Some(Expected { effect: Effect::Fails, .. }));
        if status == Status::Open
            && !fails
            && !call.is_some_and(|call| self.are_void(call, 0, usize::MAX))
        {
            match failure {
                Failure::Unexplained => self.search.doubt(Uncertified::AbandonedBranch),
                Failure::Doubtful(callee) => self.search.distrust(callee, Undecided::Pending),
                Failure::Allowed => {}
            }
        }
        while self.search.frames.len() > depth {
            let Some(frame) = self.search.frames.pop() else { break };
            self.restore(&frame);
            self.search.cut(frame.cut, false);
            self.search.cut(frame.certain_cut, true);
            self.leave(&frame);
        }
    }

    /// Accounts for the untried cases of a choice that has just closed.
    fn leave(&mut self, frame: &Frame) {
        let depth = self.search.depth() + 1;
        let next = frame.case.saturating_add(1);
        if frame.cut > depth {
            self.skip(frame.choice, next, usize::MAX);
        } else if frame.certain_cut > depth && !self.are_void(frame.choice, next, usize::MAX) {
            self.search.doubt(match choice_at(self.facts.claims(), frame.choice) {
                Ok(Choice { cases: Cases::IfThenElse { .. }, .. }) => Uncertified::IfThenElse,
                _ => Uncertified::Cut,
            });
        }
    }

    fn restore(&mut self, frame: &Frame) {
        let search = &mut self.search;
        for (register, value) in search.writes.drain(frame.writes..).rev() {
            search.registers[register] = value;
        }
        search.registers.truncate(frame.registers);
        search.branch = frame.branch;
        search.cursor = None;
        search.expected = None;
        search.pending.undo(frame.pending);
        self.facts.truncate(frame.facts);
        self.graph.undo(frame.graph);
    }

    /// Notes that the cases from `first` up to `end` are not opened.
    fn skip(&mut self, position: usize, first: usize, end: usize) {
        let doubt = match choice_at(self.facts.claims(), position).map(|choice| &choice.cases) {
            Ok(Cases::Clauses { name, arguments, .. }) => {
                Uncertified::SkippedClause(*name, arguments.len())
            }
            _ => Uncertified::SkippedCase,
        };
        if first < end
            && !self.search.doubts.contains(&doubt)
            && !self.are_void(position, first, end)
        {
            self.search.doubt(doubt);
        }
    }

    /// Whether the cases from `first` up to `end` need no visit.
    fn are_void(&mut self, position: usize, first: usize, end: usize) -> bool {
        match choice_at(self.facts.claims(), position).map(|choice| &choice.cases) {
            Ok(Cases::Clauses { arguments, clauses, .. }) => {
                let mut range = first..end.min(clauses.len());
                let shortlist = clauses.shortlist(&self.graph, arguments, &range);
                let clashes =
                    |number: usize| head_clashes(&mut self.graph, &clauses[number], arguments);
                match shortlist {
                    Some(numbers) => numbers.into_iter().all(clashes),
                    None => range.all(clashes),
                }
            }
            Ok(Cases::Or { blocks, .. }) => first >= blocks.len(),
            Ok(Cases::Goal { .. }) => first >= 1,
            // Outside standard execution an if-then-else is reported already.
            Ok(Cases::IfThenElse { .. }) if self.search.order == Order::Free => true,
            Ok(Cases::Bisection { .. } | Cases::IfThenElse { .. }) => first >= 2,
            // The cases of a built-in divide nothing.
            Ok(Cases::Opaque { .. }) => true,
            Err(_) => false,
        }
    }

    pub(in crate::reference::kernel) fn start(&mut self, variables: &[Node]) -> Checked<Statement> {
        let instance = self.instantiate(self.query.clone(), variables, Cells::new(), None)?;
        Ok(Statement::Instance(Box::new(instance)))
    }

    pub(in crate::reference::kernel) fn exhaust(&mut self) {
        self.close_down_to(0);
        self.search.is_exhausted = true;
    }
}
