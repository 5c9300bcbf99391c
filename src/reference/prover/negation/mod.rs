//! "Not this answer", as a query that the evaluator can run.
//!
//! The goals of the answer are taken one at a time, as soon as the query's variables determine
//! their inputs. Each gives a disjunction: it fails in one of several ways, or it holds and a later
//! one fails. Where hidden variables cannot be removed, the result is `true`. So it holds of every
//! point outside the answer, and it may hold of more.

mod eliminate;
mod hidden;
mod opposite;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::witness::head_names;
use crate::syntax::{Atom, Block, BlockId, Clause, Goal, Number, Relation, Term, TermId, View};
pub(super) use opposite::fresh;
use opposite::{failures, is_function, not_real, undefined};

/// The most subterms that are visited for one answer.
const MOST_WORK: usize = 5_000_000;

/// Its only calls have two arguments, and say that the first lacks the label of the second.
pub struct Negation(pub(super) Clause);

/// Goals of the answer, whose negation goes at the end of a block.
struct Task {
    goals: Vec<Goal>,
    /// The answer's variables that are determined, each with its term in the negation.
    known: FxHashMap<usize, TermId>,
    block: BlockId,
}

struct Builder<'a> {
    answer: &'a Clause,
    has_variable: Vec<bool>,
    /// It starts with the terms of the answer, so those with no variable need no copy.
    terms: Term,
    blocks: Vec<Block>,
    tasks: Vec<Task>,
    work: usize,
}

impl Negation {
    /// Every variable of the answer but these is hidden.
    pub fn of(answer: &Clause, variables: &[String]) -> Negation {
        let terms = &answer.terms;
        let mut has_variable: Vec<bool> = Vec::new();
        for id in terms.ids() {
            has_variable.push(match terms.view(id) {
                View::Variable(_) => true,
                View::Compound(_, parts) => parts.iter().any(|part| has_variable[part.index()]),
                _ => false,
            });
        }
        let shared = head_names(answer).filter(|(name, _)| variables.iter().any(|it| it == name));
        let head: Vec<TermId> = shared.map(|(_, id)| id).collect();
        let blocks = vec![Block::new()];
        let mut builder =
            Builder { answer, has_variable, terms: terms.clone(), blocks, tasks: vec![], work: 0 };
        let known = head.iter().filter_map(|&id| Some((builder.variable(id)?, id))).collect();
        builder.tasks.push(Task { goals: answer.blocks[0].clone(), known, block: 0 });
        while let Some(task) = builder.tasks.pop() {
            builder.negate(task);
        }
        let Builder { terms, blocks, .. } = builder;
        Negation(Clause { terms, name: answer.name, head, blocks, mode: answer.mode })
    }
}

impl Builder<'_> {
    fn negate(&mut self, mut task: Task) {
        let mut has_advanced = true;
        while std::mem::take(&mut has_advanced) {
            let mut pending = std::mem::take(&mut task.goals);
            pending.reverse();
            while let Some(goal) = pending.pop() {
                if self.work > MOST_WORK || goal == Goal::False {
                    return;
                }
                if let Some(simpler) = self.simpler(&goal) {
                    pending.extend(simpler);
                } else if self.take(&mut task, &goal).is_some() {
                    has_advanced = true;
                } else {
                    task.goals.push(goal);
                }
            }
        }
        if self.work <= MOST_WORK {
            let escapes = self.escapes_from_hidden(&task);
            self.blocks[task.block].push(Goal::Or(escapes));
        }
    }

    /// Equations that mean the same as the goal.
    fn simpler(&self, goal: &Goal) -> Option<Vec<Goal>> {
        match goal {
            Goal::Relation(Relation::Eq | Relation::N, sides) => {
                Some(sides[1..].iter().map(|&other| Goal::Unify([sides[0], other])).collect())
            }
            Goal::Unify(sides) => match sides.map(|id| self.answer.terms.view(id)) {
                [View::Compound(f, xs), View::Compound(g, ys)]
                    if f == g && xs.len() == ys.len() =>
                {
                    Some(xs.iter().zip(ys).map(|(&x, &y)| Goal::Unify([x, y])).collect())
                }
                [View::Compound(..), View::Compound(..)] => Some(vec![Goal::False]),
                _ => None,
            },
            _ => None,
        }
    }

    /// Deals with a goal, unless it must wait for more variables to be determined.
    fn take(&mut self, task: &mut Task, goal: &Goal) -> Option<()> {
        let (relation, written) = match goal {
            &Goal::Unify([x, y]) => {
                let (subject, pattern) = (self.resolve(task, x).map(|subject| (subject, y)))
                    .or_else(|| Some((self.resolve(task, y)?, x)))?;
                self.match_with(task, subject, pattern);
                return Some(());
            }
            Goal::Relation(relation, written) if *relation != Relation::U => (*relation, written),
            _ => return None,
        };
        let known: Vec<Option<TermId>> = written.iter().map(|&id| self.resolve(task, id)).collect();
        let missing = known.iter().rposition(Option::is_none);
        let mut given: Vec<TermId> = known.into_iter().flatten().collect();
        let (position, escapes) = match missing {
            None if !is_function(relation) => {
                let escapes = failures(&mut self.terms, relation, &given);
                self.branch(task, escapes, Goal::Relation(relation, given));
                return Some(());
            }
            None | Some(0) if is_function(relation) => {
                given.drain(..usize::from(missing.is_none()));
                (0, undefined(&mut self.terms, relation, &given))
            }
            Some(at) if given.len() + 1 == written.len() && self.inverts(relation, at, &given) => {
                (at, not_real(&given))
            }
            _ => return None,
        };
        let value = fresh(&mut self.terms);
        given.insert(position, value);
        self.branch(task, escapes, Goal::Relation(relation, given));
        self.match_with(task, value, written[position]);
        Some(())
    }

    /// Whether any reals as the other arguments give the one at this position exactly one value.
    fn inverts(&self, relation: Relation, position: usize, others: &[TermId]) -> bool {
        use Relation::*;
        let is_factor = |id| match self.terms.view(id) {
            View::Number(Number::Exact(value)) => *value != Default::default(),
            _ => false,
        };
        match (relation.interval_twin(), position) {
            (Uplus | Uminus | Plus | Minus, _) => true,
            (Times, _) | (Div, 1) => is_factor(others[1]),
            _ => false,
        }
    }

    /// Equates a term of the negation with one of the answer, which determines its variables.
    fn match_with(&mut self, task: &mut Task, subject: TermId, pattern: TermId) {
        let (answer, mut pairs) = (self.answer, vec![(subject, pattern)]);
        while let Some((subject, pattern)) = pairs.pop().filter(|_| self.work <= MOST_WORK) {
            self.work += 1;
            let other = match answer.terms.view(pattern) {
                View::Variable(index) => *task.known.entry(index).or_insert(subject),
                View::Compound(name, parts) if self.has_variable[pattern.index()] => {
                    let own: Vec<TermId> = parts.iter().map(|_| fresh(&mut self.terms)).collect();
                    let sides = [subject, self.terms.compound(name, &own)];
                    let unlike = vec![Goal::Call(Atom::NOT_PROVABLE, sides.into())];
                    self.branch(task, vec![unlike], Goal::Unify(sides));
                    pairs.extend(own.into_iter().zip(parts.iter().copied()).rev());
                    continue;
                }
                _ => pattern,
            };
            if other != subject {
                let different = vec![Goal::Relation(Relation::Dif, vec![subject, other])];
                self.branch(task, vec![different], Goal::Unify([subject, other]));
            }
        }
    }

    /// One of the escapes holds, or else the goal does and the task goes on.
    fn branch(&mut self, task: &mut Task, escapes: Vec<Block>, otherwise: Goal) {
        let cases = self.add(escapes.into_iter().chain([vec![otherwise]]));
        self.blocks[task.block].push(Goal::Or(cases));
        task.block = self.blocks.len() - 1;
    }

    fn add(&mut self, blocks: impl IntoIterator<Item = Block>) -> Vec<BlockId> {
        let first = self.blocks.len();
        self.blocks.extend(blocks);
        (first..self.blocks.len()).collect()
    }

    fn variable(&self, id: TermId) -> Option<usize> {
        if let View::Variable(index) = self.answer.terms.view(id) { Some(index) } else { None }
    }

    /// The subterms that hold a variable, each after its arguments.
    fn open_subterms(&mut self, mut pending: Vec<TermId>) -> BTreeSet<TermId> {
        let mut found = BTreeSet::new();
        while let Some(id) = pending.pop() {
            self.work += 1;
            if self.has_variable[id.index()] && found.insert(id) {
                pending.extend(self.answer.terms.callable(id).map_or(&[][..], |(_, parts)| parts));
            }
        }
        found
    }

    /// The term of the negation that equals one of the answer, if all its variables are determined.
    fn resolve(&mut self, task: &Task, root: TermId) -> Option<TermId> {
        let (answer, open) = (self.answer, self.open_subterms(vec![root]));
        let variables = open.iter().filter_map(|&id| Some((id, self.variable(id)?)));
        let mut copies: FxHashMap<TermId, TermId> =
            variables.map(|(id, it)| Some((id, *task.known.get(&it)?))).collect::<Option<_>>()?;
        for id in open {
            if let Some((name, parts)) = answer.terms.callable(id) {
                let parts: Vec<_> = parts.iter().map(|it| *copies.get(it).unwrap_or(it)).collect();
                copies.insert(id, self.terms.compound(name, &parts));
            }
        }
        Some(*copies.get(&root).unwrap_or(&root))
    }
}
