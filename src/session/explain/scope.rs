//! Follows a search, to know when it is inside the library, and which call has failed.

use rustc_hash::FxHashMap;

use super::wording::Wording;
use crate::proof::FactId;
use crate::proof::file::Line;
use crate::syntax::{Atom, Goal};

/// Says whether a predicate is one that the program's own text defines.
pub type Definer<'a> = &'a dyn Fn(Atom, usize) -> bool;

const NO_CLAUSE: &str = "no clause matches";
const BUILT_IN_FAILS: &str = "the built-in fails";

/// What is known of a call, a disjunction, a split or an instance of a clause.
#[derive(Clone, Copy, Default)]
struct Place {
    /// The program's call on whose behalf the library made it.
    owner: Option<FactId>,
    is_built_in: bool,
    is_catch: bool,
    /// The bindings when its first case was opened.
    mark: Option<usize>,
}

#[derive(Default)]
pub struct Turn {
    /// A call that has failed without a contradiction to show, and why.
    pub failure: Option<(FactId, &'static str)>,
    /// Whether the search has come back into a library call that it had left.
    pub is_another_solution: bool,
}

pub struct Scope<'a> {
    definer: Definer<'a>,
    places: FxHashMap<FactId, Place>,
    library_call: Option<FactId>,
    /// The call that has failed, if the search now goes back.
    pending: Option<(FactId, &'static str)>,
}

impl<'a> Scope<'a> {
    pub fn new(definer: Definer<'a>) -> Scope<'a> {
        Scope { definer, places: FxHashMap::default(), library_call: None, pending: None }
    }

    /// The program's call for which the library took the last step, if it did.
    pub fn library_call(&self) -> Option<FactId> {
        self.library_call
    }

    pub fn close_branch(&mut self) {
        self.pending = None;
    }

    fn owner(&self, id: FactId) -> Option<FactId> {
        self.places.get(&id)?.owner
    }

    /// `goal` is the one that the line takes, if it takes one.
    pub fn follow(&mut self, line: &Line, goal: Option<&Goal>, wording: &mut Wording<'_>) -> Turn {
        match *line {
            Line::Enter { id, call, .. } => {
                let is_library = self.places.get(&call).is_some_and(|place| place.is_built_in);
                let owner = self.owner(call).or(is_library.then_some(call));
                self.places.insert(id, Place { owner, ..Place::default() });
                return self.open(call, owner, wording);
            }
            Line::Case { choice, .. } => return self.open(choice, self.owner(choice), wording),
            Line::Take { id, instance, .. } => self.take(id, self.owner(instance), goal),
            Line::Bisect { id, .. } => {
                self.places.insert(id, Place { owner: self.library_call, ..Place::default() });
            }
            Line::Answer { .. } => (self.library_call, self.pending) = (None, None),
            Line::Exhausted {} => return Turn { failure: self.pending.take(), ..Turn::default() },
            _ => {}
        }
        Turn::default()
    }

    fn take(&mut self, id: FactId, owner: Option<FactId>, goal: Option<&Goal>) {
        let callee = match goal {
            Some(Goal::Call(name, arguments)) => {
                Some((*name, (self.definer)(*name, arguments.len())))
            }
            _ => None,
        };
        let is_own = matches!(callee, Some((_, true)));
        let owner = owner.filter(|_| !is_own);
        let is_catch = callee.is_some_and(|(name, _)| name.name() == "$catch");
        self.places.insert(id, Place { owner, is_built_in: !is_own, is_catch, mark: None });
        match owner {
            None => {
                self.pending = callee.map(|_| (id, if is_own { NO_CLAUSE } else { BUILT_IN_FAILS }))
            }
            Some(call) if self.library_call != owner => self.pending = Some((call, BUILT_IN_FAILS)),
            Some(_) => {}
        }
        self.library_call = owner;
    }

    fn open(&mut self, choice: FactId, owner: Option<FactId>, wording: &mut Wording<'_>) -> Turn {
        let place = self.places.entry(choice).or_default();
        let has_left = owner.is_none() || owner != self.library_call;
        let mut turn = Turn::default();
        match place.mark {
            None => place.mark = Some(wording.mark()),
            Some(mark) => {
                wording.undo(mark);
                if has_left && !place.is_catch {
                    // A choice that the call itself has left is not its end.
                    let failure = self.pending.filter(|&(call, _)| choice <= call);
                    turn = Turn { failure, is_another_solution: owner.is_some() };
                }
            }
        }
        if has_left {
            self.pending = owner.map(|call| (call, BUILT_IN_FAILS));
        }
        self.library_call = owner;
        turn
    }
}
