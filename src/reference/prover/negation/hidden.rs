//! The goals of an answer that are left when no more variables can be determined.

use indexmap::IndexSet;

use super::eliminate::{eliminate, violations};
use super::opposite::not_real;
use super::{Builder, MOST_WORK, Task};
use crate::reference::kernel::Program;
use crate::reference::kernel::linearisation;
use crate::reference::meaning::number::from_exact;
use crate::reference::meaning::numeric::Span;
use crate::reference::prover::connected::connected;
use crate::reference::prover::{Effort, Witness, evaluate};
use crate::syntax::{Block, BlockId, Clause, Goal, Number, Relation, TermId, View};

/// For goals that speak of no variable of the query.
const EFFORT: Effort = Effort { steps: 1_000_000, boxes: 200 };

/// An argument of a linear relation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operand {
    Hidden(usize),
    Known(TermId),
}

impl Builder<'_> {
    /// Groups of goals that share no hidden variable fail independently.
    pub(super) fn escapes_from_hidden(&mut self, task: &Task) -> Vec<BlockId> {
        let hidden = |goal: &Goal| {
            self.variables_of(goal).into_iter().filter(|it| !task.known.contains_key(it)).collect()
        };
        let (mut escapes, mut is_stuck) = (Vec::new(), false);
        for goals in connected(task.goals.clone(), hidden) {
            let cases = if self.work > MOST_WORK {
                None
            } else if self.always_hold(task, &goals) {
                Some(Vec::new())
            } else if !goals.iter().any(|goal| self.is_anchored(task, goal)) {
                self.has_solution(goals).then(Vec::new)
            } else {
                self.by_disjunction(task, &goals).or_else(|| self.by_elimination(task, &goals))
            };
            is_stuck |= cases.is_none();
            escapes.extend(self.add(cases.unwrap_or_default()));
        }
        escapes.extend(self.add(is_stuck.then(Block::new)));
        escapes
    }

    fn variables_of(&mut self, goal: &Goal) -> Vec<usize> {
        let (answer, mut goals, mut terms) = (self.answer, vec![goal], Vec::new());
        while let Some(goal) = goals.pop() {
            let blocks = match *goal {
                Goal::Or(ref blocks) => blocks.clone(),
                Goal::IfThenElse { condition, then, otherwise } => vec![condition, then, otherwise],
                _ => Vec::new(),
            };
            goals.extend(blocks.into_iter().flat_map(|block| &answer.blocks[block]));
            terms.extend(arguments(goal));
        }
        self.open_subterms(terms).into_iter().filter_map(|id| self.variable(id)).collect()
    }

    /// Whether the goal speaks of a variable that is determined.
    fn is_anchored(&mut self, task: &Task, goal: &Goal) -> bool {
        self.variables_of(goal).iter().any(|variable| task.known.contains_key(variable))
    }

    /// Whether each goal gives a construction to a hidden variable of its own (axiom 5), or is a
    /// `dif` that holds once some other hidden variable is a new identifier.
    fn always_hold(&self, task: &Task, goals: &[Goal]) -> bool {
        let hidden = |id: TermId| self.variable(id).filter(|it| !task.known.contains_key(it));
        let mut built = IndexSet::<usize>::new();
        let are_constructions = goals.iter().all(|goal| match *goal {
            Goal::Unify([x, y]) => {
                self.variable(y).is_none() && hidden(x).is_some_and(|it| built.insert(it))
            }
            _ => true,
        });
        let is_free = |id: TermId| hidden(id).is_some_and(|it| !built.contains(&it));
        are_constructions
            && goals.iter().all(|goal| match goal {
                Goal::Unify(_) => true,
                Goal::Relation(Relation::Dif, sides) => {
                    self.variable(sides[0]) != self.variable(sides[1])
                        && (is_free(sides[0]) || is_free(sides[1]))
                }
                _ => false,
            })
    }

    fn has_solution(&mut self, goals: Block) -> bool {
        self.work += self.has_variable.len();
        let mut closed = Clause { head: Vec::new(), ..self.answer.clone() };
        closed.blocks[0] = goals;
        // What a call means depends on the program, even for a name such as `enum`.
        !closed.blocks.iter().flatten().any(|goal| matches!(goal, Goal::Call(..)))
            && evaluate(&Program::default(), &closed, &Witness::default(), EFFORT).truth()
                == Some(true)
    }

    /// The goals fail if they do with each alternative of one disjunction, union or `dif` among them.
    fn by_disjunction(&mut self, task: &Task, goals: &[Goal]) -> Option<Vec<Block>> {
        let answer = self.answer;
        let alternatives = |(at, goal): (usize, &Goal)| match goal {
            Goal::Or(blocks) => {
                Some((at, blocks.iter().map(|&block| answer.blocks[block].clone()).collect()))
            }
            Goal::Relation(Relation::U, sides) => {
                Some((at, sides[1..].iter().map(|&it| vec![Goal::Unify([sides[0], it])]).collect()))
            }
            // Right for reals. For other trees it narrows the answer, which a negation may do.
            Goal::Relation(Relation::Dif, sides) => {
                let orders = [Relation::Lt, Relation::Gt];
                Some((at, orders.map(|it| vec![Goal::Relation(it, sides.clone())]).into()))
            }
            _ => None,
        };
        let (at, alternatives): (usize, Vec<Block>) =
            (goals.iter().enumerate()).filter_map(alternatives).max_by_key(|(at, _)| {
                (
                    !matches!(goals[*at], Goal::Relation(Relation::Dif, _)),
                    self.is_anchored(task, &goals[*at]),
                )
            })?;
        let blocks = self.add(alternatives.iter().map(|_| Block::new()));
        for (alternative, &block) in alternatives.iter().zip(&blocks) {
            let goals = [alternative, &goals[..at], &goals[at + 1..]].concat();
            self.work += goals.len() + task.known.len();
            self.tasks.push(Task { goals, known: task.known.clone(), block });
        }
        Some(vec![blocks.into_iter().map(|block| Goal::Or(vec![block])).collect()])
    }

    fn by_elimination(&mut self, task: &Task, goals: &[Goal]) -> Option<Vec<Block>> {
        let (mut operands, mut spans, mut rows) = (IndexSet::new(), Vec::new(), Vec::new());
        for goal in goals {
            let mut places = Vec::new();
            for &id in arguments(goal) {
                let operand = match self.resolve(task, id) {
                    Some(term) => Operand::Known(term),
                    None => Operand::Hidden(self.variable(id)?),
                };
                let (place, is_new) = operands.insert_full(operand);
                spans.extend(is_new.then(|| self.span(operand)));
                places.push(place);
            }
            rows.extend(match goal {
                Goal::Relation(Relation::Real, _) => Vec::new(),
                Goal::Relation(relation, _) => linearisation::exact(*relation, &places, &spans)?,
                // Both sides are hidden, and are tied to a relation that makes them reals.
                Goal::Unify(_) => linearisation::exact(Relation::Uplus, &places, &spans)?,
                _ => return None,
            });
        }
        let known = |at: usize| if let Operand::Known(id) = operands[at] { Some(id) } else { None };
        let rows = eliminate(rows, |at| known(at).is_none())?;
        let term = |at| known(at).unwrap_or_default();
        let broken = rows.iter().flat_map(|row| violations(&mut self.terms, row, term));
        let unknowns = (0..spans.len()).filter(|&at| spans[at] == Span::ALL).filter_map(known);
        Some(broken.chain(not_real(&unknowns.collect::<Vec<_>>())).collect())
    }

    fn span(&self, operand: Operand) -> Span {
        let Operand::Known(id) = operand else { return Span::ALL };
        match self.terms.view(id) {
            View::Number(Number::Exact(value)) => Span::point(from_exact(value)),
            _ => Span::ALL,
        }
    }
}

fn arguments(goal: &Goal) -> &[TermId] {
    match goal {
        Goal::Unify(sides) => sides,
        Goal::Relation(_, arguments) | Goal::Call(_, arguments) => arguments,
        Goal::False | Goal::Cut | Goal::Or(_) | Goal::IfThenElse { .. } => &[],
    }
}
