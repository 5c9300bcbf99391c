//! The two ways to go through the edits of anything that can be written as a text.

use std::ops::Range;

use super::Trials;

/// The smallest form so far of a file that is being shrunk.
pub struct Shrinking<'a, 'b, T> {
    pub current: T,
    pub trials: &'a mut Trials<'b>,
    text: fn(&T) -> Option<String>,
    has_changed: bool,
}

impl<'a, 'b, T> Shrinking<'a, 'b, T> {
    /// Repeats a round of edits until it changes nothing.
    pub fn run(
        start: T,
        text: fn(&T) -> Option<String>,
        trials: &'a mut Trials<'b>,
        round: fn(&mut Self),
    ) {
        let mut shrinking = Shrinking { current: start, trials, text, has_changed: true };
        while std::mem::take(&mut shrinking.has_changed) {
            round(&mut shrinking);
        }
    }

    pub fn attempt(&mut self, candidate: T) -> bool {
        let is_kept = (self.text)(&candidate).is_some_and(|text| self.trials.accepts(text));
        if is_kept {
            self.current = candidate;
            self.has_changed = true;
        }
        is_kept
    }

    /// Edits all the places at once, then halves of them, and so on down to single ones.
    pub fn in_blocks(
        &mut self,
        places: impl Fn(&T) -> usize,
        edited: impl Fn(&Self, Range<usize>) -> T,
    ) {
        let mut size = places(&self.current);
        while size > 0 {
            // From the end, an edit that removes its places leaves the others where they are.
            let mut end = places(&self.current);
            while end > 0 && !self.trials.is_stopped {
                let start = end.saturating_sub(size);
                self.attempt(edited(self, start..end));
                end = start.min(places(&self.current));
            }
            size = if size == 1 { 0 } else { size.div_ceil(2) };
        }
    }

    /// At each place, takes the first of its variants that is kept, for as long as one is.
    pub fn one_by_one(
        &mut self,
        places: impl Fn(&T) -> usize,
        variants: impl Fn(&T, usize) -> Vec<T>,
    ) {
        let mut place = 0;
        while place < places(&self.current) && !self.trials.is_stopped {
            if !variants(&self.current, place).into_iter().any(|it| self.attempt(it)) {
                place += 1;
            }
        }
    }
}
