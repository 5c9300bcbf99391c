//! Depth-first search through clauses, disjunctions and cases, with its stacks on the heap.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cases::Case;
use super::reals::Allowance;
use super::store::{Cell, Id, MOST_CELLS, Mark, Store};
use super::trees::Tail;
use super::witness::{Witness, head_names};
use super::{Doubt, Effort, Evaluation, Search};
use crate::reference::meaning::numeric::Span;
use crate::syntax::{Atom, BlockId, Clause, Goal, Relation, TermId};

/// A search is given up when this many of its solutions were doubtful or not confirmed.
const MOST_REJECTIONS: usize = 8;
/// The most branches that are followed past a cut or a built-in, without which they may not end.
const MOST_DOUBTFUL: usize = 20_000;
/// A search that falls short starts again with more: boxes for each part of a system of reals, and
/// cells that a branch may add to lists of unknown length.
const ROUNDS: [(u32, usize); 3] = [(24, 3), (400, 12), (u32::MAX, 48)];

/// Goals of an instance of a clause, and then the frame to go on with.
#[derive(Clone, Copy)]
pub(super) struct Frame<'p> {
    clause: &'p Clause,
    base: Id,
    goals: &'p [Goal],
    next: Option<usize>,
}

pub(super) enum Alternative<'p> {
    /// The next clause of the search, on the shared variables.
    Stage(&'p Clause),
    Clause(&'p Clause, Rc<[Id]>),
    Goals(Frame<'p>),
    Case(Case),
}

/// What is true of the way to a branch.
#[derive(Clone, Copy, Default)]
pub(super) struct Path {
    /// Why a solution of this branch may not be one of the query. Its failure still counts, since
    /// what is doubted is skipped, which only adds solutions.
    pub doubt: Option<Doubt>,
    /// How many clauses of the search were begun.
    pub stage: usize,
    /// How many times it chose whether a list of unknown length goes on.
    pub growth: usize,
}

struct Branch<'p> {
    mark: Mark,
    frames: usize,
    path: Path,
    next: Option<usize>,
    alternative: Alternative<'p>,
}

pub(super) struct Machine<'p> {
    pub search: &'p Search<'p>,
    pub store: Store,
    pub head: Vec<(&'p str, Id)>,
    frames: Vec<Frame<'p>>,
    branches: Vec<Branch<'p>>,
    pub path: Path,
    pub effort: Effort,
    pub allowance: Allowance,
    pub most_growth: usize,
    pub rejections: usize,
    /// Why the failure of every branch would not be a refutation, and a box around what is left.
    pub gap: Option<(Doubt, Vec<Span>)>,
}

/// The evaluation, and bounds on the reals of every solution that it may have missed.
pub fn run(search: &Search, witness: &Witness, effort: Effort) -> (Evaluation, Witness) {
    let mut store = Store::default();
    let head: Vec<(&str, Id)> =
        search.variables.iter().map(|name| (name.as_str(), store.add(Cell::Free))).collect();
    if !witness.bind(&mut store, &head) || !store.propagate(u64::MAX) {
        return (Evaluation::False, Witness::default());
    }
    let (start, deadline) = (store.mark(), search.deadline);
    let mut machine = Machine {
        search,
        store,
        head,
        frames: Vec::new(),
        branches: Vec::new(),
        path: Path::default(),
        effort,
        allowance: Allowance { boxes: effort.boxes, share: 0, deadline, fell_short: false },
        most_growth: 0,
        rejections: 0,
        gap: None,
    };
    for (share, most_growth) in ROUNDS {
        (machine.allowance.share, machine.most_growth) = (share, most_growth);
        (machine.path, machine.gap) = (Path::default(), None);
        machine.store.undo(start);
        if let Some(evaluation) = machine.explore() {
            return (evaluation, Witness::default());
        }
        let fell_short = std::mem::take(&mut machine.allowance.fell_short);
        if machine.gap.is_none() || !fell_short || machine.allowance.boxes == 0 {
            break;
        }
    }
    match machine.gap {
        Some((doubt, hull)) => {
            (Evaluation::Unknown(doubt), Witness::region(search.variables, hull))
        }
        None => (Evaluation::False, Witness::default()),
    }
}

fn has_cut(clause: &Clause) -> bool {
    clause.blocks.iter().flatten().any(|goal| *goal == Goal::Cut)
}

impl<'p> Machine<'p> {
    /// Goes through every branch, unless it finds a solution or must stop.
    fn explore(&mut self) -> Option<Evaluation> {
        self.fork(None, self.search.clause(0).map(Alternative::Stage).into_iter());
        let mut doubtful = 0;
        while let Some(branch) = self.branches.pop() {
            doubtful += usize::from(self.search.unfolds && branch.path.doubt.is_some());
            if self.follow(branch)
                && let Some(solution) = self.conclude()
            {
                return Some(Evaluation::True(solution));
            }
            let doubt = if self.is_spent() {
                Doubt::Steps
            } else if self.allowance.is_late() {
                Doubt::Time
            } else if self.rejections >= MOST_REJECTIONS || doubtful > MOST_DOUBTFUL {
                self.path.doubt.unwrap_or(Doubt::Unconfirmed)
            } else {
                continue;
            };
            return Some(Evaluation::Unknown(doubt));
        }
        None
    }

    /// Whether the last of this many clauses is the negation of an answer.
    pub fn is_negating(&self, stage: usize) -> bool {
        stage > self.search.within.len()
    }

    pub fn is_spent(&self) -> bool {
        self.store.is_spent(self.effort.steps)
            || self.frames.len().max(self.branches.len()) > MOST_CELLS
    }

    fn push(&mut self, frame: Frame<'p>) -> Option<usize> {
        if frame.goals.is_empty() {
            return frame.next;
        }
        self.frames.push(frame);
        Some(self.frames.len() - 1)
    }

    pub fn fork(
        &mut self,
        next: Option<usize>,
        alternatives: impl DoubleEndedIterator<Item = Alternative<'p>>,
    ) {
        let (mark, frames, path) = (self.store.mark(), self.frames.len(), self.path);
        self.branches.extend(alternatives.rev().map(|alternative| Branch {
            mark,
            frames,
            path,
            next,
            alternative,
        }));
    }

    /// Runs a branch until it fails or forks. Gives `true` if instead no goal is left.
    fn follow(&mut self, branch: Branch<'p>) -> bool {
        self.store.undo(branch.mark);
        self.store.steps.update(|steps| steps + 1);
        self.frames.truncate(branch.frames);
        self.path = branch.path;
        let (mut holds, mut next) = match branch.alternative {
            Alternative::Stage(clause) => self.begin(clause),
            Alternative::Goals(frame) => (true, self.push(frame)),
            Alternative::Case(case) => (self.store.assume(case), None),
            Alternative::Clause(clause, arguments) => {
                let base = self.store.instantiate(&clause.terms);
                let mut pairs = clause.head.iter().zip(arguments.iter());
                let holds = pairs.all(|(head, &id)| self.store.unify(base + head.index(), id));
                (
                    holds,
                    self.push(Frame { clause, base, goals: &clause.blocks[0], next: branch.next }),
                )
            }
        };
        while holds && self.store.propagate(self.effort.steps) && !self.is_spent() {
            let Some(frame) = next.map(|index| self.frames[index]) else { return true };
            next = self.push(Frame { goals: &frame.goals[1..], ..frame });
            holds = self.take(Frame { next, ..frame });
        }
        false
    }

    fn begin(&mut self, clause: &'p Clause) -> (bool, Option<usize>) {
        self.path.stage += 1;
        if has_cut(clause) {
            self.path.doubt = Some(Doubt::Control);
        }
        let base = self.store.instantiate(&clause.terms);
        let own: FxHashMap<&str, TermId> = head_names(clause).collect();
        let holds = self.head.iter().all(|&(name, shared)| {
            own.get(name).is_none_or(|id| self.store.unify(base + id.index(), shared))
        });
        (holds, self.push(Frame { clause, base, goals: &clause.blocks[0], next: None }))
    }

    /// Takes the first goal of a frame, whose `next` holds all that follows that goal.
    fn take(&mut self, frame: Frame<'p>) -> bool {
        let cells =
            |ids: &[TermId]| ids.iter().map(|id| frame.base + id.index()).collect::<Rc<_>>();
        let block = |id: BlockId| Frame { goals: &frame.clause.blocks[id], ..frame };
        match &frame.goals[0] {
            Goal::False => return false,
            Goal::Cut => {}
            Goal::Unify([x, y]) => {
                return self.store.unify(frame.base + x.index(), frame.base + y.index());
            }
            Goal::Relation(relation, arguments) => {
                self.store.constrain(*relation, &cells(arguments))
            }
            Goal::Or(blocks) => {
                self.fork(None, blocks.iter().map(|&id| Alternative::Goals(block(id))));
                return false;
            }
            &Goal::IfThenElse { condition, then, otherwise } => {
                self.path.doubt = Some(Doubt::Control);
                let first = Frame { next: self.push(block(then)), ..block(condition) };
                self.fork(None, [first, block(otherwise)].map(Alternative::Goals).into_iter());
                return false;
            }
            Goal::Call(_, sides) if self.is_negating(self.path.stage) => {
                let sides = cells(sides);
                return self.store.forbid_label(sides[0], sides[1]);
            }
            Goal::Call(name, arguments) => return self.call(*name, cells(arguments), frame.next),
        }
        true
    }

    fn call(&mut self, name: Atom, arguments: Rc<[Id]>, next: Option<usize>) -> bool {
        let Some(clauses) = self.search.program.predicate(name, arguments.len()) else {
            // Where calls are not followed, the query may define the name before it gets here.
            let is_built_in =
                self.search.unfolds && !self.search.program.defines(name, arguments.len());
            if !is_built_in || self.enumeration(name, &arguments).is_none() {
                self.path.doubt = Some(Doubt::BuiltIn(name, arguments.len()));
            }
            return true;
        };
        if !self.search.unfolds {
            self.path.doubt = Some(Doubt::Unconfirmed);
            return true;
        }
        // A cut in one clause decides whether the others run, even when it is not reached here.
        if clauses.iter().any(|clause| has_cut(clause)) {
            self.path.doubt = Some(Doubt::Control);
        }
        self.fork(
            next,
            clauses.iter().map(|clause| Alternative::Clause(clause, arguments.clone())),
        );
        false
    }

    /// Posts what `enum` and the splits say of their variables. How they search does not matter.
    fn enumeration(&mut self, name: Atom, arguments: &[Id]) -> Option<()> {
        let (relation, list) = match (name.name(), arguments) {
            ("enum", &[only]) => {
                self.store.constrain(Relation::Int, &[only]);
                return Some(());
            }
            ("intsplit", &[list] | &[list, _]) => (Relation::Int, list),
            ("boolsplit", &[list] | &[list, _]) => (Relation::Equiv, list),
            ("realsplit", &[list] | &[list, _]) => (Relation::Real, list),
            _ => return None,
        };
        let (elements, Tail::Nil) = self.store.spine(list) else { return None };
        for element in elements {
            self.store.constrain(relation, &[element; 2][..relation.arity()]);
        }
        Some(())
    }
}
