//! The 25 axiom schemas, each as a test of one step. `docs/proof-format.md` lists what they take.

mod difference;
mod instances;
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
use crate::proof::{Axiom, Number};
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
pub fn check(axiom: Axiom, step: &mut Inference, judge: &mut Judge) -> Checked {
    follows(axiom, step, judge)?;
    instances::check(axiom, step)
}

/// The rank of the first conclusion that a refused step cannot have.
pub fn culprit(axiom: Axiom, step: &mut Inference, judge: &mut Judge) -> Option<usize> {
    let conclusions = step.conclusions;
    let counts: Vec<usize> = (1..=conclusions.len()).collect();
    let rank = counts.partition_point(|&count| {
        step.conclusions = &conclusions[..count];
        check(axiom, step, judge).is_ok()
    });
    (rank < conclusions.len()).then_some(rank)
}

#[inline]
fn follows(axiom: Axiom, step: &mut Inference, judge: &mut Judge) -> Checked {
    match axiom {
        Axiom::EmptyDomain => trees::empty_domain(step),
        Axiom::UniversalDomain => trees::universal_domain(step),
        Axiom::Intersection => trees::intersection(step),
        Axiom::DistinctLabels => trees::distinct_labels(step),
        Axiom::Existence => trees::existence(step),
        Axiom::Decomposition => trees::decomposition(step),
        Axiom::Singleton => trees::singleton(step),
        Axiom::ConstructionDomains => trees::construction_domains(step),
        Axiom::InfiniteTrees => trees::infinite_trees(step),
        Axiom::FiniteLists => trees::finite_lists(step),
        Axiom::Narrowing => relations::narrowing(step, judge),
        Axiom::SolvedForm => relations::solved_form(step, judge),
        Axiom::Scaling => linear::scaling(step),
        Axiom::Sum => linear::sum(step),
        Axiom::Order => linear::order(step),
        Axiom::HiddenConstant => linear::hidden_constant(step),
        Axiom::LinearEquality => linear::linear_equality(step),
        Axiom::NumericTyping => linear::numeric_typing(step),
        Axiom::Linearisation => linear::linearisation(step),
        Axiom::EqualityDetection => difference::equality_detection(step),
        Axiom::EqualityBooleans => difference::equality_booleans(step),
        Axiom::DisequalityDetection => difference::disequality_detection(step),
        Axiom::DisequalityBooleans => difference::disequality_booleans(step),
        Axiom::DifPropagation => difference::dif_propagation(step),
        Axiom::DifPrimePropagation => difference::dif_prime_propagation(step),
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
