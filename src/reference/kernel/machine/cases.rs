//! The cases of a disjunction, of an if-then-else and of a bisection.

use super::builtins::Split;
use super::search::choice_at;
use super::{Cases, Choice};
use crate::proof::{FactId, Number, Term};
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, exact};
use crate::reference::kernel::report::{Checked, Reason, require};
use crate::reference::kernel::statement::{Statement, is_real};
use crate::syntax::{BlockId, Relation};

impl Checker {
    pub(in crate::reference::kernel) fn case(
        &mut self,
        choice: FactId,
        case: usize,
    ) -> Checked<Statement> {
        use Relation::{Ge, Gt, Le, Lt};
        let position = self.facts.position(choice)?;
        let choice = choice_at(self.facts.claims(), position)?;
        match (&choice.cases, case) {
            (&Cases::Or { instance, ref blocks, barrier }, _) if case < blocks.len() => {
                let block = blocks[case];
                self.open(position, case)?;
                self.open_block(instance, block, barrier);
            }
            (&Cases::IfThenElse { instance, blocks: [condition, then, _], barrier }, 0) => {
                self.open(position, case)?;
                self.open_block(instance, then, barrier);
                self.search.begin_condition();
                self.open_block(instance, condition, self.search.depth() + 1);
            }
            (&Cases::IfThenElse { instance, blocks: [_, _, otherwise], barrier }, 1) => {
                self.open(position, case)?;
                self.open_block(instance, otherwise, barrier);
            }
            (&Cases::Bisection { term, point, point_goes_low, is_heuristic }, 0 | 1) => {
                self.open(position, case)?;
                if is_heuristic {
                    self.search.branch.heuristic_depth = self.search.depth();
                }
                let halves = if point_goes_low { [Le, Gt] } else { [Lt, Ge] };
                return Statement::relation(halves[case], &[term, point]);
            }
            _ if choice.built_in().is_some() => {
                self.search.trust(choice);
                self.open(position, case)?;
            }
            _ => return Err(Reason::NotInProgram("the choice has no such case")),
        }
        Ok(Statement::Nothing)
    }

    fn open_block(&mut self, instance: usize, block: BlockId, barrier: usize) {
        if let Statement::Instance(instance) = &self.facts.claims()[instance] {
            instance.open_block(block, barrier, &mut self.search);
        }
    }

    pub(in crate::reference::kernel) fn bisect(
        &mut self,
        premises: &[FactId],
        term: &Term,
        point: &Number,
        point_goes_low: bool,
    ) -> Checked<Statement> {
        let term = self.graph.term(term)?;
        let point = self.graph.number(exact(point)?);
        let is_real = is_real(&self.graph, &self.facts.premises(premises)?, term);
        require(is_real, Reason::MissingPremise("a sub-domain of reals"))?;
        // A bisection that no goal asks for could fix a variable before it is tested. In a search
        // that is already in doubt, it may be the work of a trusted built-in.
        let split = self.split_of(term);
        if split.is_none() && self.search.doubts.is_empty() {
            self.search.lose_order();
        }
        let is_heuristic = split != Some(Split::Enum);
        Ok(self.search.choice(Cases::Bisection { term, point, point_goes_low, is_heuristic }))
    }

    /// The last goal, if it splits this term.
    fn split_of(&self, term: Cell) -> Option<Split> {
        let choice = choice_at(self.facts.claims(), self.search.branch.splitting?).ok()?;
        let (split, argument) = choice.split()?;
        split.divides(&self.graph, argument, term).then_some(split)
    }

    /// Notes the fact at this position, which a goal, a case or a built-in has brought in.
    pub(in crate::reference::kernel) fn note_constraint(&mut self, position: usize) {
        let pending = &mut self.search.pending;
        match &self.facts.claims()[position] {
            Statement::Relation(_, cells) => pending.post(&self.graph, position, cells),
            Statement::In(cell, _) => pending.post(&self.graph, position, &[*cell]),
            Statement::Choice(choice) if let Some((_, argument)) = choice.split() => {
                pending.post(&self.graph, position, &[argument]);
                self.search.branch.splitting = Some(position);
            }
            _ => {}
        }
    }
}

impl Choice {
    /// The built-in and its argument, if this is a call of one that splits.
    pub(super) fn split(&self) -> Option<(Split, Cell)> {
        let Cases::Opaque { name, arguments, .. } = &self.cases else { return None };
        Some((Split::find(*name, arguments.len())?, arguments[0]))
    }
}
