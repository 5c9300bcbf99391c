//! Forged steps are refused, each for its own reason.

use super::steps::StepError;
use super::system::{Bound, Constraint};
use super::*;
use crate::proof::bounds::{Comparison, Inference, Reach, Row, Step};
use crate::reference::meaning::numeric::Real;

const X: usize = 0;
const Y: usize = 1;
const Z: usize = 2;

fn ge(unknown: usize, value: i32) -> Bound {
    Bound::at_least(unknown, value.into())
}

fn le(unknown: usize, value: i32) -> Bound {
    Bound::at_most(unknown, value.into())
}

fn ratio(numerator: i32, denominator: i32) -> Real {
    Rational::from((numerator, denominator)).into()
}

fn row(escapes: &[Bound], factors: &[i32], comparison: Comparison, limit: Real) -> Constraint {
    let terms = factors.iter().map(|&it| Real::from(it)).enumerate().collect();
    Constraint::Clause(escapes.to_vec(), Some(Row { terms, comparison, limit }))
}

/// 0: 2x + 2y ≤ 3.  1: z ≥ 1 or x ≥ y.  2: x ≠ y.  3: z = x·y.
fn system(is_integer: bool) -> System {
    let mut system = System::default();
    (0..3).for_each(|_| _ = system.declare(is_integer));
    system.assume(row(&[], &[2, 2], Comparison::AtMost, 3.into()));
    system.assume(row(&[ge(Z, 1)], &[-1, 1], Comparison::AtMost, 0.into()));
    system.assume(row(&[], &[1, -1], Comparison::Differs, 0.into()));
    system.assume(Constraint::Function(Relation::Times, vec![Z, X, Y]));
    system
}

fn lemma(clause: &[Bound], chain: &[(usize, Option<Bound>)]) -> Step<Real> {
    let chain = chain.iter().cloned().map(|(by, gives)| Inference { by, gives }).collect();
    Step::Lemma { clause: clause.to_vec(), chain }
}

fn does_not_follow(by: usize, gives: Option<Bound>) -> Result<(), StepError> {
    Err(StepError::DoesNotFollow(Inference { by, gives }))
}

fn derived(is_integer: bool, step: Step<Real>) -> Result<Constraint, StepError> {
    let mut system = system(is_integer);
    system.accept(step).map(|()| system.constraint(4).unwrap().clone())
}

#[test]
fn only_integers_are_rounded() {
    let step = lemma(&[le(X, 0), le(Y, 0)], &[(0, None)]);
    assert_eq!(system(true).accept(step.clone()), Ok(()));
    assert_eq!(system(false).accept(step), does_not_follow(0, None));
    let half = Step::Combine(vec![(0, ratio(1, 2))]);
    assert_eq!(derived(true, half.clone()), Ok(row(&[], &[1, 1], Comparison::AtMost, 1.into())));
    assert_eq!(derived(false, half), Ok(row(&[], &[1, 1], Comparison::AtMost, ratio(3, 2))));
    let mut system = system(true);
    assert_eq!(system.accept(Step::Define(vec![(X, ratio(1, 2))])), Ok(()));
    assert_eq!(system.accept(Step::Define(vec![(X, 2.into())])), Ok(()));
    assert_eq!(system.integers()[3..], [false, true]);
}

#[test]
fn a_chain_may_infer_nothing_too_strong_and_must_end() {
    let start = [le(X, 0)];
    let refusal = |chain: &[_]| system(true).accept(lemma(&start, chain));
    assert_eq!(refusal(&[(0, Some(le(Y, -1)))]), does_not_follow(0, Some(le(Y, -1))));
    assert_eq!(refusal(&[(0, Some(le(Y, 0)))]), Err(StepError::NoContradiction));
    assert_eq!(refusal(&[(9, None)]), Err(StepError::NoSuchConstraint(9)));
    assert_eq!(refusal(&[(0, Some(le(9, 0)))]), Err(StepError::NoSuchUnknown(9)));
    let infinite = Some(Bound::at_most(Y, Real::INFINITY));
    assert_eq!(refusal(&[(0, infinite)]), Err(StepError::Infinite));
}

#[test]
fn a_refused_lemma_leaves_no_assumption_behind() {
    let mut system = system(true);
    assert!(system.accept(lemma(&[le(X, 0)], &[])).is_err());
    assert_eq!(system.accept(lemma(&[le(Y, 0)], &[(0, None)])), does_not_follow(0, None));
    assert_eq!(system.accept(lemma(&[], &[])), Err(StepError::NoContradiction));
    assert!(!system.is_refuted());
}

#[test]
fn a_row_counts_only_where_its_bounds_fail() {
    let clause = [ge(X, 1), le(Y, 0), ge(Z, 1)];
    assert_eq!(system(true).accept(lemma(&clause, &[(1, None)])), Ok(()));
    assert_eq!(system(true).accept(lemma(&clause[..2], &[(1, None)])), does_not_follow(1, None));
    let kept = row(&[ge(Z, 1)], &[-2, 2], Comparison::AtMost, 0.into());
    assert_eq!(derived(true, Step::Combine(vec![(1, 2.into())])), Ok(kept));
}

#[test]
fn a_disequality_fails_only_at_a_point() {
    let clause = [Bound::other_than(X, 0.into()), Bound::other_than(Y, 0.into())].concat();
    assert_eq!(system(true).accept(lemma(&clause, &[(2, None)])), Ok(()));
    assert_eq!(system(true).accept(lemma(&clause[1..], &[(2, None)])), does_not_follow(2, None));
}

#[test]
fn only_positive_multiples_of_inequalities_are_summed() {
    let combined = |id, factor: i32| derived(true, Step::Combine(vec![(id, factor.into())]));
    assert_eq!(combined(0, -1), Err(StepError::NotPositive(0)));
    assert_eq!(combined(0, 0), Err(StepError::NotPositive(0)));
    assert_eq!(combined(2, 1), Err(StepError::NoInequality(2)));
    assert_eq!(combined(3, 1), Err(StepError::NoInequality(3)));
}

#[test]
fn a_tangent_is_of_a_product_and_its_own_factors() {
    let tangent = |product, bounds| derived(false, Step::Tangent { product, bounds });
    let plane = row(&[!ge(X, 2), !le(Y, 3)], &[-3, -2, 1], Comparison::AtMost, (-6).into());
    assert_eq!(tangent(3, [ge(X, 2), le(Y, 3)]), Ok(plane));
    assert_eq!(tangent(3, [ge(X, 2), le(X, 3)]), Err(StepError::NoSuchProduct(3)));
    assert_eq!(tangent(0, [ge(X, 2), le(Y, 3)]), Err(StepError::NoSuchProduct(0)));
    let on_result = Step::Linearise { product: 3, factor: Z, value: 1.into() };
    assert_eq!(derived(false, on_result), Err(StepError::NoSuchProduct(3)));
}

#[test]
fn what_is_forgotten_proves_nothing() {
    let mut system = system(true);
    assert_eq!(system.accept(Step::Forget(0)), Ok(()));
    let step = lemma(&[le(X, 0), le(Y, 0)], &[(0, None)]);
    assert_eq!(system.accept(step), Err(StepError::NoSuchConstraint(0)));
}

#[test]
fn a_path_must_stay_among_the_solutions() {
    let holds = |is_integer, count, step: [i32; 3], reach| {
        let start = [0, -1, 0].map(Real::from);
        system(is_integer).holds_along(count, &start, &step.map(Real::from), reach)
    };
    assert!(holds(true, 3, [0, -1, 0], Reach::Ray));
    assert!(!holds(true, 4, [0, -1, 0], Reach::Ray), "a factor moves");
    assert!(!holds(true, 3, [1, 0, 0], Reach::Ray), "the sum passes its limit");
    assert!(holds(false, 3, [0, 1, 0], Reach::Segment));
    assert!(!holds(false, 3, [0, 2, 0], Reach::Segment), "y meets x");
    assert!(!holds(true, 3, [0, 1, 0], Reach::Segment), "an integer moves by a fraction");
}

#[test]
fn a_bound_on_an_integer_keeps_exactly_the_integers_that_it_allows() {
    for (halves, flags) in (-4..=4).flat_map(|halves| (0..4).map(move |flags| (halves, flags))) {
        let bound = Bound {
            unknown: X,
            is_lower: flags < 2,
            is_strict: flags % 2 == 1,
            value: ratio(halves, 2),
        };
        let mut system = system(true);
        assert!(system.narrow(&bound));
        for value in -4..=4 {
            let excess = if bound.is_lower { 2 * value - halves } else { halves - 2 * value };
            assert_eq!(
                system.span(X).has(value),
                excess >= i32::from(bound.is_strict),
                "{bound:?}"
            );
        }
    }
}
