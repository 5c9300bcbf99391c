//! The choices that calls leave, and backtracking.

use std::rc::Rc;

use super::dynamic::Cursor;
use super::finite_search::Strategy;
use super::labelling::UpperHalf;
use super::lookup::Lookup;
use super::predicate::{Key, Predicate};
use super::{Activation, Control, Event, Machine, Program};
use crate::engine::limit::Stop;
use crate::engine::log::Log;
use crate::engine::store::Mark;
use crate::proof::{FactId, Step};

pub(super) enum Alternative {
    /// The clause to try next for a call.
    Clause {
        predicate: Rc<Predicate>,
        key: Key,
        number: u32,
    },
    Lookup(Box<Lookup>),
    /// Another case of a disjunction, which is the choice's continuation.
    Resume,
    /// The else branch of a `*->` whose condition has held.
    Spent,
    Bisection(Box<UpperHalf>),
    /// The values of a finite domain but the one that has been tried.
    OtherValues(Strategy),
    Dynamic(Box<Cursor>),
    /// Where a ball may land, with how many bags are then left. Backtracking goes past it.
    Catch {
        bags: usize,
    },
}

/// How many frames and slots must be kept for a choice.
#[derive(Clone, Copy, Default)]
pub(super) struct Kept {
    pub frames: u32,
    pub slots: u32,
}

pub(super) struct Choice {
    pub mark: Mark,
    kept: Kept,
    /// Where the call's arguments start in the saved ones.
    pub arguments: u32,
    continuation: u32,
    goal: FactId,
    pub alternative: Alternative,
}

impl<L: Log> Machine<L> {
    /// Leaves a choice that has the machine's arguments.
    pub(super) fn push_choice(&mut self, alternative: Alternative) {
        let arguments = self.saved_arguments.len() as u32;
        self.saved_arguments.extend_from_slice(&self.arguments);
        self.push_choice_at(self.slots_in_use(), arguments, alternative);
    }

    #[inline(always)]
    pub(super) fn push_choice_at(&mut self, slots: u32, arguments: u32, alternative: Alternative) {
        self.kept = Kept { frames: (self.continuation + 1).max(self.kept.frames), slots };
        let (mark, kept, continuation, goal) =
            (self.store.mark(), self.kept, self.continuation, self.goal);
        self.choices.push(Choice { mark, kept, arguments, continuation, goal, alternative });
    }

    /// Drops every choice but the oldest `kept`.
    #[inline(always)]
    pub(super) fn cut(&mut self, kept: usize) {
        if let Some(first_dropped) = self.choices.get(kept) {
            self.saved_arguments.truncate(first_dropped.arguments as usize);
            self.choices.truncate(kept);
            let newest = self.choices.last();
            self.kept = newest.map(|choice| choice.kept).unwrap_or_default();
            self.store.protect(newest.map(|choice| &choice.mark));
        }
    }

    pub(super) fn restore_newest_choice(&mut self) {
        let Some(choice) = self.choices.last() else { return };
        self.store.backtrack(&choice.mark);
        self.arguments.clear();
        self.arguments.extend_from_slice(&self.saved_arguments[choice.arguments as usize..]);
        (self.continuation, self.goal) = (choice.continuation, choice.goal);
    }

    /// Goes back to the newest choice. Unless it says what else to do, `clause` is then the one to run.
    #[inline(always)]
    pub(super) fn backtrack(
        &mut self,
        clause: &mut Activation,
        program: &mut Program,
    ) -> Option<Control> {
        loop {
            let depth = self.choices.len().saturating_sub(1);
            let Some(choice) = self.choices.last_mut() else { return Some(self.exhaust()) };
            let Alternative::Clause { predicate, key, number } = &mut choice.alternative else {
                return Some(self.take_other_alternative(depth, program));
            };
            self.store.backtrack(&choice.mark);
            let (base, saved) =
                (choice.kept.slots, &self.saved_arguments[choice.arguments as usize..]);
            self.slots[base as usize..][..saved.len()].copy_from_slice(saved);
            (self.continuation, self.goal) = (choice.continuation, choice.goal);
            let (case, predicate) = (*number as usize, Rc::clone(predicate));
            match predicate.next_match(*key, case + 1) {
                Some(next) => *number = next as u32,
                None => self.cut(depth),
            }
            match self.enter_clause(clause, &predicate, case, (base, depth)) {
                Err(Stop::Fail) => {}
                outcome => return outcome.err().map(Control::from),
            }
        }
    }

    #[cold]
    fn exhaust(&mut self) -> Control {
        self.store.log.record(Step::Exhausted);
        Event::Exhausted.into()
    }

    #[inline(never)]
    fn take_other_alternative(&mut self, depth: usize, program: &mut Program) -> Control {
        self.restore_newest_choice();
        let alternative =
            std::mem::replace(&mut self.choices[depth].alternative, Alternative::Resume);
        self.cut(depth);
        if self.store.tick()
            && let Err(stop) = self.check_limits(program)
        {
            return stop.into();
        }
        match alternative {
            Alternative::Lookup(rest) => self.resume_lookup(*rest),
            Alternative::Bisection(half) => self.label_upper_half(*half),
            Alternative::OtherValues(strategy) => Control::after(self.try_other_values(strategy)),
            Alternative::Dynamic(cursor) => Control::after(self.walk_on(*cursor, program)),
            Alternative::Catch { .. } | Alternative::Spent => Control::Backtrack,
            Alternative::Resume | Alternative::Clause { .. } => Control::Proceed,
        }
    }
}
