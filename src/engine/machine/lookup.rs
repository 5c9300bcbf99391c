//! Calls of a static predicate whose clauses are found through an index.

use std::rc::Rc;

use super::call::Window;
use super::choice::Alternative;
use super::index::Buckets;
use super::predicate::Predicate;
use super::{ANSWER_FRAME, Control, Machine};
use crate::engine::log::Log;

/// The clauses that an index has left to try for a call.
pub(super) struct Lookup {
    predicate: Rc<Predicate>,
    buckets: Buckets,
    number: usize,
}

impl<L: Log> Machine<L> {
    /// Gives the first clause to try among those that an index finds, and leaves a choice for the others.
    #[inline(never)]
    pub(super) fn choose_in(
        &mut self,
        predicate: Rc<Predicate>,
        buckets: Buckets,
        from: usize,
        window: Window,
    ) -> Option<usize> {
        let matching = |from| predicate.next_in(&buckets, from);
        let (number, is_committed) = self.candidate(&predicate, matching, from, window)?;
        if !is_committed
            && let Some((next, _)) = self.candidate(&predicate, matching, number + 1, window)
        {
            self.take_arguments(window);
            let rest = Lookup { predicate, buckets, number: next };
            self.push_choice(Alternative::Lookup(Box::new(rest)));
        }
        Some(number)
    }

    /// Tries the next clause of a look-up on the machine's arguments.
    pub(super) fn resume_lookup(
        &mut self,
        Lookup { predicate, buckets, number }: Lookup,
    ) -> Control {
        let mut clause = self.frames[ANSWER_FRAME as usize].clone();
        let window = self.place_arguments();
        let cut = self.choices.len();
        let Some(number) = self.choose_in(Rc::clone(&predicate), buckets, number, window) else {
            return Control::Backtrack;
        };
        let entered = self.enter_clause(&mut clause, &predicate, number, (window.base, cut));
        entered.map_or_else(Control::from, |()| Control::Run(clause))
    }
}
