//! What a transcript tells of GNU Prolog's `vector_max`.

use num_traits::ToPrimitive;

use super::super::exchange::Item;
use super::super::limits::DEFAULT_VECTOR_MAX;
use super::term_reader::{conjuncts, named};
use crate::syntax::{Number, Term, TermId, View};

pub struct VectorMax {
    /// Its value, if nothing but the transcript's own directives and queries has changed it.
    set: i64,
    /// The least that a clause may set it to.
    in_clauses: i64,
    is_ever_raised: bool,
    /// Some clause, or the latest query, has `fd_prime/1`.
    has_primality: [bool; 2],
    items_seen: usize,
}

impl VectorMax {
    pub fn new() -> VectorMax {
        let (set, in_clauses) = (DEFAULT_VECTOR_MAX, i64::MAX);
        VectorMax {
            set,
            in_clauses,
            is_ever_raised: false,
            has_primality: [false; 2],
            items_seen: 0,
        }
    }

    /// The least that it can be during a query, after these items.
    pub fn during(&mut self, items: &[Item], query: &Term) -> i64 {
        for item in &items[self.items_seen..] {
            match item {
                Item::Directive(goal) => self.run(goal),
                Item::Clause(clause) => {
                    self.has_primality[0] |= has_primality(clause);
                    self.may_run(clause, None);
                }
                Item::Forget(..) | Item::Unreadable(_) | Item::Exchange(_) => {}
            }
        }
        self.items_seen = items.len();
        self.has_primality[1] = has_primality(query);
        self.run(query);
        self.set.min(self.in_clauses)
    }

    /// Whether `fd_prime/1` is used where it may mean more than it does at the start.
    pub fn changes_primality(&self) -> bool {
        self.has_primality.contains(&true) && self.is_ever_raised
    }

    /// Only as a first goal does `fd_set_vector_max/1` come before every constraint.
    fn run(&mut self, term: &Term) {
        let first = conjuncts(term).first().copied();
        self.set = first.and_then(|goal| size(term, goal)).unwrap_or(self.set);
        self.may_run(term, first);
    }

    fn may_run(&mut self, term: &Term, first: Option<TermId>) {
        for id in term.ids() {
            if let Some(size) = size(term, id) {
                self.is_ever_raised |= size == 0 || size > DEFAULT_VECTOR_MAX;
                self.in_clauses =
                    self.in_clauses.min(if Some(id) == first { i64::MAX } else { size });
            }
        }
    }
}

fn has_primality(term: &Term) -> bool {
    term.ids().any(|id| matches!(named(term, id), Some(("fd_prime" | "fd_not_prime", _))))
}

/// The size that a call of `fd_set_vector_max/1` asks for: 0 if it is not written out.
fn size(term: &Term, id: TermId) -> Option<i64> {
    let ("fd_set_vector_max", &[size]) = named(term, id)? else { return None };
    let View::Number(Number::Exact(size)) = term.view(size) else { return Some(0) };
    Some(size.to_i64().unwrap_or(0))
}
