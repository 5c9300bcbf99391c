//! The 25 axiom schemas, each as a test of one step. `docs/proof-format.md` lists what they take.

mod difference;
mod linear;
mod relations;
#[cfg(test)]
mod tests;
mod trees;

use std::ops::Range;

use super::graph::{Cell, Graph};
use super::report::{Checked, Reason};
use super::statement::Statement;
use super::tree_entailment::{Entailment, Flow, verdict};
use crate::proof::Number;
use crate::reference::meaning::numeric::Judge;
use crate::syntax::Relation;

/// A step whose premises are live and whose conclusions are well formed.
pub struct Inference<'a> {
    pub graph: &'a mut Graph,
    pub premises: &'a [&'a Statement],
    pub terms: &'a [Cell],
    pub multipliers: &'a [Number],
    /// The cells of the fresh nodes.
    pub fresh: Range<Cell>,
    pub conclusions: &'a [Statement],
}

#[inline]
pub fn check(axiom: u8, step: &mut Inference, judge: &mut Judge) -> Checked {
    match axiom {
        1 => trees::empty_domain(step),
        2 => trees::universal_domain(step),
        3 => trees::intersection(step),
        4 => trees::distinct_labels(step),
        // Making the fresh nodes was the whole step.
        5 => step.each(|_| Err(Reason::WrongForm)),
        6 => trees::decomposition(step),
        7 => trees::singleton(step),
        8 => trees::construction(step),
        9 => trees::infinite_tree(step),
        10 => trees::endless_list(step),
        11 | 12 => relations::narrowing(step, judge),
        13 => linear::scaling(step),
        14 => linear::sum(step),
        15 => linear::order(step),
        16 => linear::hidden_constant(step),
        17 => linear::equality(step),
        18 => linear::typing(step),
        19 => linear::linearisation(step),
        20 => difference::equality(step),
        21 => difference::boolean_of_equality(step),
        22 => difference::disequality(step),
        23 => difference::boolean_of_disequality(step),
        24 => difference::equality_of_parts(step),
        25 => difference::disequality_of_parts(step),
        _ => Err(Reason::UnknownAxiom),
    }
}

impl<'a> Inference<'a> {
    #[inline]
    fn each(&self, check: impl FnMut(&'a Statement) -> Checked) -> Checked {
        self.conclusions.iter().try_for_each(check)
    }

    fn concludes_false(&self) -> Checked {
        self.each(|claim| matches!(claim, Statement::False).then_some(()).ok_or(Reason::WrongForm))
    }

    /// The first relation among the premises that is of the wanted sort.
    #[inline]
    fn relation(&self, wanted: impl Fn(Relation) -> bool) -> Option<(Relation, &'a [Cell])> {
        self.premises.iter().find_map(|premise| match premise {
            Statement::Relation(relation, cells) if wanted(*relation) => {
                Some((*relation, &cells[..]))
            }
            _ => None,
        })
    }

    /// Whether two pairs are the same up to classes and order.
    fn same_pair(&self, (a, b): (Cell, Cell), (x, y): (Cell, Cell)) -> bool {
        let same = |a, b| self.graph.same(a, b);
        (same(a, x) && same(b, y)) || (same(a, y) && same(b, x))
    }

    /// Has `reasoning` show the conclusions, with the cited sub-domains supposed.
    fn by_tree_entailment(
        &mut self,
        reasoning: impl FnOnce(&mut Entailment, &[&Statement]) -> Flow,
    ) -> Checked {
        self.each(|claim| match claim {
            Statement::False | Statement::Equal(..) | Statement::In(..) => Ok(()),
            _ => Err(Reason::WrongForm),
        })?;
        let goals: smallvec::SmallVec<[&Statement; 8]> = self.conclusions.iter().collect();
        let mut entailment = Entailment::new(self.graph);
        entailment.existential = self.fresh.clone();
        verdict(
            entailment
                .suppose_domains(self.premises)
                .and_then(|()| reasoning(&mut entailment, &goals)),
        )
    }
}
