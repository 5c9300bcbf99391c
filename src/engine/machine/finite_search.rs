//! A short cut for the library's `'$fd_label'/5`, in a search that nobody observes. It makes the
//! same choices in the same order, and leaves to the clauses the options and domains that it lacks.

use std::cmp::Reverse;

use super::builtins::atom_text;
use super::choice::Alternative;
use super::{Control, Done, Machine};
use crate::engine::axioms::{self, a03_intersection};
use crate::engine::domain::Ends;
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Cell, VariableId};
use crate::syntax::{Atom, Intervals};

/// Which variable is labelled next. Ties go to the leftmost.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Selection {
    Leftmost,
    FewestValues,
    /// For these three, ties go first to the variable with most constraints.
    MostConstrained,
    Smallest,
    Largest,
}

#[derive(Clone, Copy)]
pub(super) struct Strategy {
    selection: Selection,
    is_descending: bool,
}

impl<L: Log> Machine<L> {
    /// `'$fd_label'(Variables, Selection, Order, Counting, Seed)`.
    pub(super) fn label_finite_domains(&mut self) -> Done {
        let is_plain = !L::ACTIVE && self.store.intervals == Intervals::Simple;
        match self.strategy().filter(|_| is_plain && self.are_small_integers(self.argument(0))) {
            Some(strategy) => self.try_values(strategy, self.argument(0), Cell::NIL),
            None => Err(Control::Call(Cell::functor(Atom::new("$fd_label"), self.arguments.len()))),
        }
    }

    fn strategy(&self) -> Option<Strategy> {
        let selection = match atom_text(self.argument(1))? {
            "standard" => Selection::Leftmost,
            "ff" | "first_fail" => Selection::FewestValues,
            "most_constrained" => Selection::MostConstrained,
            "smallest" => Selection::Smallest,
            "largest" => Selection::Largest,
            _ => return None,
        };
        let is_descending = match atom_text(self.argument(2))? {
            "min" => false,
            "max" => true,
            _ => return None,
        };
        (atom_text(self.argument(3))? == "uncounted")
            .then_some(Strategy { selection, is_descending })
    }

    fn are_small_integers(&self, list: Cell) -> bool {
        let is_small = |term: Cell| match self.store.known_of(term) {
            Some(known) => {
                known.integer.is_some() && known.domain.interval().small_ends().is_some()
            }
            None => term.as_integer().is_some(),
        };
        self.store.elements(list).is_some_and(|elements| elements.into_iter().all(is_small))
    }

    /// Labels `current`, if it is a variable, and then the list `rest`.
    fn try_values(&mut self, strategy: Strategy, mut rest: Cell, current: Cell) -> Done {
        let mut open = self.store.resolve(current).1;
        while let Some(id) =
            open.take().or_else(|| self.next_variable(strategy.selection, &mut rest))
        {
            self.arguments.clear();
            self.arguments.extend([rest, self.store.variable_term(id)]);
            self.push_choice(Alternative::OtherValues(strategy));
            let Ends { low, high } = self.store.ends(id);
            self.confine(id, Ends::point(if strategy.is_descending { high } else { low }))?;
        }
        Ok(())
    }

    /// Goes on without the value that was tried. The machine's arguments are those of the choice.
    pub(super) fn try_other_values(&mut self, strategy: Strategy) -> Done {
        let [rest, current] = [0, 1].map(|position| self.argument(position));
        let id = self.store.variable_id(current).ok_or(Control::Backtrack)?;
        let Ends { low, high } = self.store.ends(id);
        let others = match strategy.is_descending {
            true => Ends { low, high: high - 1 },
            false => Ends { low: low + 1, high },
        };
        self.confine(id, others)?;
        self.try_values(strategy, rest, current)
    }

    fn confine(&mut self, id: VariableId, ends: Ends) -> Deduce {
        a03_intersection::tighten_ends(&mut self.store, id, ends, 0)?;
        axioms::settle(&mut self.store)
    }

    /// Drops the fixed elements that start the list, and chooses among the others.
    #[inline]
    fn next_variable(&self, selection: Selection, rest: &mut Cell) -> Option<VariableId> {
        loop {
            let (head, tail) = self.store.as_cons(*rest)?;
            match self.store.variable_id(head) {
                None => *rest = tail,
                first if selection == Selection::Leftmost => return first,
                _ => return self.best_variable(selection, *rest),
            }
        }
    }

    fn best_variable(&self, selection: Selection, list: Cell) -> Option<VariableId> {
        let open = || self.store.cells(list).filter_map(|(head, _)| self.store.variable_id(head));
        let rank = |id: VariableId| {
            let domain = &self.store.known(id).domain;
            match selection {
                Selection::Smallest => domain.interval().low() as i32,
                Selection::Largest => -domain.interval().high() as i32,
                Selection::Leftmost | Selection::FewestValues | Selection::MostConstrained => {
                    domain.count_small_integers()
                }
            }
        };
        let first = open().min_by_key(|&id| rank(id))?;
        if selection == Selection::FewestValues {
            return Some(first);
        }
        let least = rank(first);
        let tied = open().filter(|&id| rank(id) == least);
        tied.min_by_key(|&id| Reverse(self.store.constraints_on(id).len()))
    }
}
