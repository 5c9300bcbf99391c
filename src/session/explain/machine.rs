//! The Prolog IV machine as §5.3 defines it: twelve rules that rewrite a formula. The engine only
//! serves as `quasisolved`, on conjunctions of atomic constraints.

use std::rc::Rc;
use std::sync::Arc;

use super::formula::{self, Formula, Shared, SolvedConjunction, and, exists, join, or};
use crate::reference::kernel::Refusal;
use crate::session::{End, Session};
use crate::syntax::{Atom, Clause, ClauseError, Goal, Mode, Term, TermId, View, quote_atom};

/// The most rewritings, and the most goals and variables in one predicate or query. Together they
/// bound the depth of a formula, and so the recursion here.
pub const REWRITING_LIMIT: usize = 2000;
const SIZE_LIMIT: usize = 300;

#[derive(Debug, thiserror::Error)]
pub enum MachineError {
    #[error(transparent)]
    Query(#[from] ClauseError),
    #[error("the 12 rules do not cover {0}")]
    NotCovered(String),
    #[error("the formula is still not solved after {REWRITING_LIMIT} rewritings")]
    TooLong,
    #[error("a predicate or the query has more than {SIZE_LIMIT} goals and variables")]
    TooLarge,
    #[error("a conjunction could not be solved: {0}")]
    Solver(String),
    #[error(transparent)]
    Refused(#[from] Refusal),
}

type Outcome<T> = Result<T, MachineError>;

pub struct Machine<'a> {
    session: &'a mut Session,
    mode: Mode,
    /// Every term of the formula. Each quantifier gets a variable of its own when it is made, so
    /// that rule 10 never has to rename one.
    terms: Term,
    shown: Vec<usize>,
    formula: Shared,
    rewritings: usize,
    copies: usize,
}

fn size(clause: &Clause) -> usize {
    let goals: usize = clause.blocks.iter().map(|block| block.len() + 1).sum();
    goals + clause.head.len() + clause.terms.variables().len()
}

impl<'a> Machine<'a> {
    /// Starts from `⟨true⟩ ∧ (p ∨ false)`.
    pub fn new(session: &'a mut Session, query: &Term, mode: Mode) -> Outcome<Machine<'a>> {
        let query = session.normal_query(query, mode)?;
        if size(&query) > SIZE_LIMIT {
            return Err(MachineError::TooLarge);
        }
        let index =
            |&id| if let View::Variable(index) = query.terms.view(id) { Some(index) } else { None };
        let shown: Vec<usize> = query.head.iter().filter_map(index).collect();
        let (terms, formula) = (Term::default(), Rc::new(Formula::True));
        let mut machine =
            Machine { session, mode, terms, shown, formula, rewritings: 0, copies: 0 };
        let (variables, copies) = machine.copy(&query);
        let hidden = variables.filter(|variable| !machine.shown.contains(variable));
        let p = exists(hidden, block(&query, 0, &copies)?);
        let start = machine.quasisolved(&SolvedConjunction::default(), None, None)?;
        machine.formula = and(start, or(p, Formula::Atomic(Goal::False).into()));
        Ok(machine)
    }

    pub fn text(&self) -> String {
        formula::write(&self.formula, &self.terms, &self.session.operators(self.mode))
    }

    /// The `⟨m⟩` at the front of the formula, which no rule will change again.
    pub fn answers(&self) -> Vec<String> {
        let (mut answers, mut rest) = (Vec::new(), &self.formula);
        while let Formula::Or(first, others) = &**rest
            && let Formula::SolvedConjunction(Some(m)) = &**first
        {
            answers.push(m.text.clone());
            rest = others;
        }
        answers
    }

    /// Applies one rule and gives its number, unless none applies.
    pub fn step(&mut self) -> Outcome<Option<u8>> {
        let Some((rule, formula)) = self.rewrite(&self.formula.clone())? else { return Ok(None) };
        if self.rewritings == REWRITING_LIMIT {
            return Err(MachineError::TooLong);
        }
        (self.formula, self.rewritings) = (formula, self.rewritings + 1);
        Ok(Some(rule))
    }

    /// Rewrites around the leftmost `⟨m⟩` that allows it.
    fn rewrite(&mut self, formula: &Shared) -> Outcome<Option<(u8, Shared)>> {
        let (mut path, mut here) = (Vec::new(), formula);
        let (rule, mut result) = loop {
            if let Some(found) = self.rule(here)? {
                break found;
            }
            path.push(here);
            here = match &**here {
                Formula::Or(p, q) if matches!(**p, Formula::SolvedConjunction(_)) => q,
                Formula::Or(p, _) | Formula::And(p, _) | Formula::Exists(_, p) => p,
                _ => return Ok(None),
            };
        };
        for parent in path.into_iter().rev() {
            result = match &**parent {
                Formula::Or(p, _) if matches!(**p, Formula::SolvedConjunction(_)) => {
                    or(p.clone(), result)
                }
                Formula::Or(_, q) => or(result, q.clone()),
                Formula::And(_, q) => and(result, q.clone()),
                Formula::Exists(x, _) => Formula::Exists(*x, result).into(),
                _ => result,
            };
        }
        Ok(Some((rule, result)))
    }

    /// The rule that applies at the top of a formula.
    fn rule(&mut self, formula: &Formula) -> Outcome<Option<(u8, Shared)>> {
        use Formula::{And, Atomic, Call, Exists, Or, True};
        let (Exists(_, left) | And(left, _) | Or(left, _)) = formula else { return Ok(None) };
        let bind = |x: usize, p: &Shared| Rc::new(Exists(x, p.clone()));
        let with = |p: &Shared| and(left.clone(), p.clone());
        let is_solved = |p: &Shared| matches!(**p, Formula::SolvedConjunction(Some(_)));
        Ok(Some(match (formula, &**left) {
            (Exists(..), Formula::SolvedConjunction(None)) => (1, left.clone()),
            (Or(_, p), Formula::SolvedConjunction(None)) => (2, p.clone()),
            (And(..), Formula::SolvedConjunction(None)) => (3, left.clone()),
            (Exists(x, _), Formula::SolvedConjunction(Some(m))) => {
                (4, self.quasisolved(m, Some(*x), None)?)
            }
            (Exists(x, _), Or(m, p)) if is_solved(m) => (5, or(bind(*x, m), bind(*x, p))),
            (Or(_, q), Or(m, p)) if is_solved(m) => (6, or(m.clone(), or(p.clone(), q.clone()))),
            (And(_, q), Or(m, p)) if is_solved(m) => {
                (7, or(and(m.clone(), q.clone()), and(p.clone(), q.clone())))
            }
            (And(_, right), Formula::SolvedConjunction(Some(m))) => match &**right {
                Or(p, q) => (8, or(with(p), with(q))),
                And(p, q) => (9, and(with(p), q.clone())),
                Exists(x, p) => (10, bind(*x, &with(p))),
                True => (11, left.clone()),
                Atomic(a) => (11, self.quasisolved(m, None, Some(a))?),
                Call(name, arguments) => (12, with(&self.expand(*name, arguments)?)),
                Formula::SolvedConjunction(_) => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// `∃x (m ∧ a)`, solved by the engine and checked by the reference.
    fn quasisolved(
        &mut self,
        m: &SolvedConjunction,
        x: Option<usize>,
        a: Option<&Goal>,
    ) -> Outcome<Shared> {
        let mut m = m.clone();
        m.hidden.extend(x);
        m.atoms.extend(a.cloned());
        let mut terms = self.terms.clone();
        let mut free = indexmap::IndexSet::<usize>::from_iter(self.shown.iter().copied());
        let mut parts: Vec<TermId> = m.atoms.iter().rev().flat_map(arguments).copied().collect();
        while let Some(id) = parts.pop() {
            match terms.view(id) {
                View::Variable(index) if !m.hidden.contains(&index) => drop(free.insert(index)),
                View::Compound(_, arguments) => parts.extend(arguments),
                _ => {}
            }
        }
        let head = free.into_iter().map(|index| terms.variable(index)).collect();
        let blocks = vec![m.atoms.clone()];
        let query = Arc::new(Clause { terms, name: Atom::TRUE, head, blocks, mode: self.mode });
        let (mut checker, mut answer) = (self.session.checker(&query), None);
        let outcome = self.session.observe(query, &mut checker, &mut |found| {
            answer = Some(found.text.clone());
            true
        });
        checker.finish().refusal.map_or(Ok(()), Err)?;
        match outcome.end {
            End::Complete | End::Enough => {
                Ok(Formula::SolvedConjunction(answer.map(|text| SolvedConjunction { text, ..m }))
                    .into())
            }
            End::Limit(limit) => Err(MachineError::Solver(limit.to_string())),
            End::Error(error) => Err(MachineError::Solver(error.to_string())),
        }
    }

    /// `∃x1…xn (x1 = s1 ∧ … ∧ xn = sn ∧ body(r x1…xn))`, with the body as §5.2 builds it.
    fn expand(&mut self, name: Atom, arguments: &[TermId]) -> Outcome<Shared> {
        let program = self.session.reference.clone();
        let clauses: Vec<_> =
            (0..).map_while(|n| program.clause(name, arguments.len(), n)).collect();
        if clauses.is_empty() {
            let (name, arity) = (quote_atom(name), arguments.len());
            return Err(MachineError::NotCovered(format!(
                "{name}/{arity}, which no clause defines"
            )));
        } else if clauses.iter().map(|clause| size(clause)).sum::<usize>() > SIZE_LIMIT {
            return Err(MachineError::TooLarge);
        }
        let first = self.terms.variables().len();
        let parameters: Vec<TermId> = (arguments.iter())
            .map(|_| {
                let index = self.terms.declare(format!("_{}", self.terms.variables().len()));
                self.terms.variable(index)
            })
            .collect();
        let equations = |terms: &[TermId]| -> Vec<Shared> {
            let equation = |(&x, &s)| Formula::Atomic(Goal::Unify([x, s])).into();
            parameters.iter().zip(terms).map(equation).collect()
        };
        let mut alternatives = Vec::new();
        for clause in clauses {
            let (variables, copies) = self.copy(clause);
            let head: Vec<TermId> = clause.head.iter().map(|id| copies[id.index()]).collect();
            let mut members = equations(&head);
            if !clause.blocks[0].is_empty() {
                members.push(block(clause, 0, &copies)?);
            }
            alternatives.push(exists(variables, join(members, and, Formula::True)));
        }
        let body = join(alternatives, or, Formula::True);
        let passing = join(equations(arguments), and, Formula::True);
        Ok(exists(first..first + arguments.len(), and(passing, body)))
    }

    /// Copies the terms of a clause on new variables, and gives those and each subterm's copy.
    fn copy(&mut self, clause: &Clause) -> (std::ops::Range<usize>, Vec<TermId>) {
        let first = self.terms.variables().len();
        for (index, name) in (first..).zip(clause.terms.variables()) {
            let name = match self.copies {
                0 if self.shown.contains(&index) => name.clone(),
                _ if name == "_" => format!("_{index}"),
                _ => format!("{name}_{index}"),
            };
            self.terms.declare(name);
        }
        self.copies += 1;
        let mut copies: Vec<TermId> = Vec::new();
        for id in clause.terms.ids() {
            copies.push(match clause.terms.view(id) {
                View::Variable(index) => self.terms.variable(first + index),
                View::Atom(name) => self.terms.atom(name),
                View::Number(number) => self.terms.number(number.clone()),
                View::Compound(name, parts) => {
                    let parts: Vec<TermId> =
                        parts.iter().map(|part| copies[part.index()]).collect();
                    self.terms.compound(name, &parts)
                }
            });
        }
        (first..self.terms.variables().len(), copies)
    }
}

fn arguments(goal: &Goal) -> &[TermId] {
    match goal {
        Goal::Unify(sides) => sides,
        Goal::Relation(_, arguments) => arguments,
        _ => &[],
    }
}

fn block(clause: &Clause, block_id: usize, copies: &[TermId]) -> Outcome<Shared> {
    let copy = |ids: &[TermId]| ids.iter().map(|id| copies[id.index()]).collect();
    let member = |goal: &Goal| {
        Ok(Rc::new(match goal {
            Goal::False => Formula::Atomic(Goal::False),
            Goal::Unify(sides) => Formula::Atomic(Goal::Unify(sides.map(|id| copies[id.index()]))),
            Goal::Relation(relation, ids) => Formula::Atomic(Goal::Relation(*relation, copy(ids))),
            Goal::Call(name, ids) => Formula::Call(*name, copy(ids)),
            Goal::Or(blocks) => {
                let alternatives = blocks.iter().map(|&id| block(clause, id, copies));
                return Ok(join(alternatives.collect::<Outcome<_>>()?, or, Formula::True));
            }
            Goal::Cut => return Err(MachineError::NotCovered("the cut".to_owned())),
            Goal::IfThenElse { .. } => {
                return Err(MachineError::NotCovered("if-then-else and negation".to_owned()));
            }
        }))
    };
    Ok(join(
        clause.blocks[block_id].iter().map(member).collect::<Outcome<_>>()?,
        and,
        Formula::True,
    ))
}
