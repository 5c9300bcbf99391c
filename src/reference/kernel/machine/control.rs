//! Standard execution: the order of goals, and the commitments of cuts and conditions.
//!
//! A pure search may take its goals in any order. A cut or a built-in has a result only in a search
//! that is *standard*: it goes from left to right, and solves each equation before the next goal.
//! Duties then form a stack, so a goal is the next one just when its height is their number.

use super::builtins::{Effect, Undecided};
use super::finite_domains::{Failure, TrialPosting};
use super::{Search, pending};
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::report::{Checked, Reason, Uncertified};
use crate::reference::kernel::statement::Statement;
use crate::reference::kernel::tree_entailment::Entailment;
use crate::reference::meaning::numeric::holds;
use crate::syntax::Relation;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Order {
    /// Standard so far, though nothing has needed it.
    #[default]
    Standard,
    /// Standard so far, and a cut, a condition or a built-in rests on that.
    ReliedOn,
    Free,
}

impl Search {
    /// Whether the search is standard. From now on it must stay so.
    pub(super) fn rely_on_order(&mut self) -> bool {
        if self.order == Order::Standard {
            self.order = Order::ReliedOn;
        }
        self.order == Order::ReliedOn
    }

    pub fn lose_order(&mut self) {
        seed!("order of goals ignored", return);
        if std::mem::replace(&mut self.order, Order::Free) == Order::ReliedOn {
            self.doubt(Uncertified::NotStandard);
        }
    }

    /// Notes that the goals about to be opened are the condition of the latest choice.
    pub(super) fn begin_condition(&mut self) {
        let record = [self.branch.duties, self.depth(), self.branch.condition];
        self.branch.condition = self.registers.len();
        self.registers.extend(record);
    }

    /// The depth of the choice whose condition has just been solved, if any.
    fn end_condition(&mut self) -> Option<usize> {
        let first = Some(self.branch.condition).filter(|&first| first != 0)?;
        let &[height, depth, outer] = &self.registers[first..first + 3] else { return None };
        (height == self.branch.duties).then(|| {
            self.branch.condition = outer;
            depth
        })
    }
}

impl Checker {
    /// Ends the last goal, before the next one or an answer.
    pub(super) fn end_goal(&mut self) -> Checked {
        self.search.branch.splitting = None;
        self.search.branch.failure = Failure::Unexplained;
        if let Some(expected) = self.search.expected.take() {
            match expected.effect {
                Effect::Fails if expected.is_approximate => {
                    self.search.distrust(expected.callee, Undecided::Other);
                }
                Effect::Fails => return Err(Reason::NoResult(expected.callee)),
                Effect::Unifies(left) if !left.is_empty() => self.search.lose_order(),
                Effect::Unifies(_) => {}
            }
        }
        self.require_solved_equations();
        while let Some(depth) = self.search.end_condition() {
            self.commit(depth, Uncertified::IfThenElse);
        }
        Ok(())
    }

    /// The search is no longer standard if an equation is unsolved, or has no solution.
    pub(super) fn require_solved_equations(&mut self) {
        let search = &mut self.search;
        if search.order != Order::Free
            && !(search.is_open() && self.graph.is_solved(&mut search.branch.solved_merges))
        {
            search.lose_order();
        }
    }

    /// Removes the untried cases of the choices from this depth on.
    pub(super) fn commit(&mut self, depth: usize, doubt: Uncertified) {
        if !self.search.rely_on_order() {
            self.search.doubt(doubt);
        } else if let Some(mark) = self.search.pending_at(depth) {
            let is_certain = self.is_next_solution(depth, mark);
            if is_certain {
                self.search.pending.forget_since(mark);
            }
            self.search.cut(depth, is_certain);
        }
    }

    /// Whether every solver would have come here, in this order, from the choice at `depth`: no
    /// constraint of that time was touched, the later ones are true, and no heuristic took part.
    pub(super) fn is_next_solution(&mut self, depth: usize, mark: pending::Mark) -> bool {
        seed!("every cut taken for certain", return true);
        let pending = &self.search.pending;
        let facts = self.facts.claims();
        let mut entailment = Entailment::new(&mut self.graph);
        let mut are_true =
            |posted: &[usize]| posted.iter().all(|&at| is_true(&mut entailment, &facts[at]));
        match self.search.branch.trial {
            TrialPosting::Ends => true,
            TrialPosting::Improvement(own) if depth <= own => are_true(pending.posted()),
            TrialPosting::Improvement(_) | TrialPosting::None => {
                self.search.branch.heuristic_depth < depth
                    && !pending.is_disturbed_since(mark)
                    && are_true(pending.posted_since(mark))
            }
        }
    }
}

/// Whether a constraint holds whatever its variables are.
fn is_true(entailment: &mut Entailment, constraint: &Statement) -> bool {
    let graph = &*entailment.graph;
    match constraint {
        Statement::Relation(Relation::Dif, sides) => {
            entailment.refutes(|entailment| entailment.unify(sides[0], sides[1])) == Ok(true)
        }
        Statement::Relation(relation, cells) if relation.is_on_trees() => {
            entailment.holds_already(*relation, cells) == Ok(true)
        }
        Statement::Relation(relation, cells) => {
            let values: Option<Vec<_>> = cells.iter().map(|&it| graph.value(it).cloned()).collect();
            values.is_some_and(|values| holds(*relation, &values) == Some(true))
        }
        Statement::Choice(choice) => choice.split().is_some_and(|(it, on)| it.is_done(graph, on)),
        _ => false,
    }
}
