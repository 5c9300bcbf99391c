//! Axioms 11 and 12: what one relation says, given the sub-domains of its arguments.
//!
//! The two differ in the sub-domains and conclusions that they have, and not in what is true.

use super::Inference;
use crate::proof::Interval;
use crate::reference::kernel::graph::{Cell, Graph, Label};
use crate::reference::kernel::report::{Checked, Reason};
use crate::reference::kernel::statement::{ARITY, LINE, Statement, cited_set, domains};
use crate::reference::meaning::numeric::{Judge, Known, NumericError};
use crate::reference::meaning::spans::Spans;
use crate::syntax::Relation;

/// Axiom 11: `r(x1,…,xn) ∧ in(x1, A1) ∧ … ∧ in(xn, An) ⇔ r(x1,…,xn) ∧ in(x1, A1′) ∧ … ∧ in(xn,
/// An′)`
pub fn narrowing(step: &mut Inference, judge: &mut Judge) -> Checked {
    follows_from_relation(step, judge)
}

/// Axiom 12: `r(x1,…,xn) ∧ in(x1, B1) ∧ … ∧ in(xn, Bn) ⇔ c(x1,…,xn)`
pub fn solved_form(step: &mut Inference, judge: &mut Judge) -> Checked {
    follows_from_relation(step, judge)
}

fn follows_from_relation(step: &mut Inference, judge: &mut Judge) -> Checked {
    let (relation, arguments) = (step.relation(|relation| !relation.is_linear()))
        .ok_or(Reason::MissingPremise("a relation that is not linear"))?;
    if relation.is_on_trees() {
        step.by_tree_entailment(|entailment, goals| {
            entailment.show_given(relation, arguments, goals)
        })
    } else {
        numeric(step, relation, arguments, judge)
    }
}

fn numeric(step: &Inference, relation: Relation, arguments: &[Cell], judge: &mut Judge) -> Checked {
    let graph = &*step.graph;
    let mut roots = [arguments[0]; ARITY];
    let roots = &mut roots[..arguments.len()];
    roots.iter_mut().zip(arguments).for_each(|(root, &cell)| *root = graph.root(cell));

    let (mut ranges, mut must_intersect) = ([None; ARITY], false);
    for (cell, domain) in domains(step.premises) {
        let subject = graph.root(cell);
        for (range, _) in ranges.iter_mut().zip(&*roots).filter(|(_, root)| **root == subject) {
            must_intersect |= range.replace(domain.reals()).is_some_and(|it| it != domain.reals());
        }
    }
    let intersections: Vec<_>;
    if must_intersect {
        let reals = |&root| cited_set(graph, step.premises, root).reals.intervals();
        intersections = roots.iter().map(reals).collect();
        ranges.iter_mut().zip(&intersections).for_each(|(range, all)| *range = Some(&all[..]));
    }
    let (mut known, mut is_absurd) = ([Known::Within(LINE); ARITY], false);
    for ((known, &root), range) in known.iter_mut().zip(&*roots).zip(&ranges) {
        match (graph.class_label(root), *range) {
            (Some(Label::Number(value)), _) => *known = Known::Value(value),
            (Some(_), _) | (None, Some([])) => is_absurd = true,
            (None, Some(range)) => *known = Known::Within(range),
            (None, None) => {}
        }
    }
    let situation = Situation { graph, relation, roots, known: &known[..arguments.len()] };
    step.each(|conclusion| match conclusion {
        // An argument that cannot be a real makes the relation false.
        Statement::False | Statement::Equal(..) | Statement::In(..) if is_absurd => Ok(()),
        _ => situation.check(conclusion, judge),
    })
}

/// A numeric relation, and what is known of each argument.
struct Situation<'a> {
    graph: &'a Graph,
    relation: Relation,
    roots: &'a [Cell],
    known: &'a [Known<'a>],
}

impl Situation<'_> {
    #[inline]
    fn positions(&self, cell: Cell) -> impl Iterator<Item = usize> {
        let root = self.graph.root(cell);
        (0..self.roots.len()).filter(move |&at| self.roots[at] == root)
    }

    #[inline]
    fn check(&self, conclusion: &Statement, judge: &mut Judge) -> Checked {
        let (relation, known) = (self.relation, self.known);
        let mut failure = None;
        let mut passes = |outcome: Result<(), NumericError>| {
            outcome.map_err(|error| failure.get_or_insert(Box::new(error))).is_ok()
        };
        let holds = match *conclusion {
            Statement::False => passes(judge.refutes(relation, known)),
            Statement::In(x, ref domain) => {
                let kept = domain.reals();
                self.positions(x)
                    .any(|at| kept == LINE || passes(judge.narrows(relation, known, at, kept)))
                    || self.narrows_jointly(x, kept, judge)
            }
            Statement::Equal(x, y) => {
                [(x, y), (y, x)].into_iter().any(|(x, y)| {
                    self.graph.value(y).is_some_and(|value| {
                        self.positions(x)
                            .any(|at| passes(judge.forces_value(relation, known, at, value)))
                    })
                }) || self.positions(x).any(|i| {
                    (self.positions(y))
                        .any(|j| i == j || passes(judge.forces_equal(relation, known, i, j)))
                })
            }
            _ => return Err(Reason::WrongForm),
        };
        match failure {
            _ if holds => Ok(()),
            Some(error) => Err(Reason::Numeric(error)),
            None => Err(Reason::SideCondition("the conclusion must be about the arguments")),
        }
    }

    /// For an unknown at several positions, each of which may account for a part of what goes.
    fn narrows_jointly(&self, x: Cell, kept: &[Interval], judge: &mut Judge) -> bool {
        let positions: Vec<usize> = self.positions(x).collect();
        let [first, _, ..] = positions[..] else { return false };
        let Known::Within(range) = self.known[first] else { return false };
        Spans::of(range).without(&Spans::of(kept)).intervals().iter().all(|removed| {
            let mut known = self.known.to_vec();
            for &at in &positions {
                known[at] = Known::Within(std::slice::from_ref(removed));
            }
            judge.refutes(self.relation, &known).is_ok()
        })
    }
}
