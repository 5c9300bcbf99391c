//! The bags of `findall/4`. The kernel fills its own, from the branches that it has followed.

use super::terms::{Snapshot, Terms};
use super::{Decided, Effect, Undecided};
use crate::proof::FactId;
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::machine::calls::Call;
use crate::reference::kernel::machine::pending;

#[derive(Clone, Copy)]
pub enum Operation {
    Open,
    Add,
    Close,
}

pub fn find(name: &str, arity: usize) -> Option<Operation> {
    match (name, arity) {
        ("$open_bag", 1) => Some(Operation::Open),
        ("$add_to_bag", 2) => Some(Operation::Add),
        ("$close_bag", 3) => Some(Operation::Close),
        _ => None,
    }
}

pub struct Bag {
    /// The instance of the clause of `findall/4` that opened it.
    owner: FactId,
    /// That of the first choice that its goal can make.
    depth: usize,
    pending: pending::Mark,
    solutions: Decided<Vec<Snapshot>>,
    pub is_of_finite_domains: bool,
}

impl Checker {
    pub(super) fn use_bag(&mut self, operation: Operation, call: &Call) -> Decided {
        // Only the library is known to use its bags one inside the other.
        call.caller.ok_or(Undecided::Other)?;
        // An exception leaves bags open.
        while self.search.bags.pop_if(|bag| self.facts.position(bag.owner).is_err()).is_some() {}
        match operation {
            Operation::Open => {
                let handle = self.graph.number(self.search.bags.len().into());
                self.search.bags.push(Bag {
                    owner: call.instance,
                    depth: self.search.depth() + 1,
                    pending: self.search.pending.mark(),
                    solutions: Ok(Vec::new()),
                    is_of_finite_domains: call.is_in_finite_domains(),
                });
                Ok(Effect::giving(call.arguments[0], handle))
            }
            Operation::Add => {
                let mut bag = self.bag_of(call)?;
                let snapshot = match self.is_next_solution(bag.depth, bag.pending) {
                    true => self.terms().snapshot(call.arguments[1]),
                    false => Err(Undecided::Pending),
                };
                bag.solutions = bag.solutions.and_then(|mut solutions| {
                    solutions.push(snapshot?);
                    Ok(solutions)
                });
                self.search.bags.push(bag);
                Ok(Effect::of_test(true))
            }
            Operation::Close => {
                let solutions = self.bag_of(call)?.solutions?;
                let mut terms = self.terms();
                let copies: Vec<_> = solutions.iter().map(|it| terms.restore(it)).collect();
                Ok(Effect::giving(call.arguments[1], terms.list_before(&copies, call.arguments[2])))
            }
        }
    }

    fn bag_of(&mut self, call: &Call) -> Decided<Bag> {
        self.search.bags.pop_if(|bag| bag.owner == call.instance).ok_or(Undecided::Other)
    }

    fn terms(&mut self) -> Terms<'_> {
        Terms::new(&mut self.graph, &self.search.pending)
    }
}
