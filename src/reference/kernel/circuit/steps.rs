//! The steps of a refutation. Each one that is accepted keeps every solution of the system.

use super::sum::Sum;
use super::system::{Bound, Constraint, System};
use crate::proof::bounds::{Comparison, ConstraintId, Inference, Step, Unknown};
use crate::reference::meaning::numeric::{Real, Span};
use crate::syntax::Relation;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum StepError {
    #[error("there is no unknown {0}")]
    NoSuchUnknown(Unknown),
    #[error("there is no constraint {0}")]
    NoSuchConstraint(ConstraintId),
    #[error("a number is infinite")]
    Infinite,
    #[error("{:?} does not follow from constraint {}", .0.gives, .0.by)]
    DoesNotFollow(Inference<Real>),
    #[error("the chain of a lemma ends in no contradiction")]
    NoContradiction,
    #[error("constraint {0} has no inequality")]
    NoInequality(ConstraintId),
    #[error("the multiplier of constraint {0} is not positive")]
    NotPositive(ConstraintId),
    #[error("constraint {0} is no product of those factors")]
    NoSuchProduct(ConstraintId),
}

impl System {
    /// Checks a step, and adds what it gives. A step that is refused changes nothing.
    pub fn accept(&mut self, step: Step<Real>) -> Result<(), StepError> {
        let added = match step {
            Step::Lemma { clause, chain } => {
                let outcome = self.follow(&clause, &chain);
                self.restore(0);
                outcome?;
                vec![Constraint::Clause(clause, None)]
            }
            Step::Combine(multiples) => vec![self.combination(&multiples)?],
            Step::Define(terms) => {
                terms.iter().try_for_each(|(unknown, factor)| self.know(*unknown, factor))?;
                let unknown = self.declare(self.is_integral(&terms));
                zero_unless(&[], Sum::new(terms, Real::ZERO).minus(&Sum::of(unknown)))
            }
            Step::Tangent { product, bounds } => vec![self.tangent(product, bounds)?],
            Step::Linearise { product, factor, value } => {
                self.know(factor, &value)?;
                let (result, other) = self.product(product, factor)?;
                let difference = Sum::of(other).times(&value).minus(&Sum::of(result));
                zero_unless(&Bound::other_than(factor, value), difference)
            }
            Step::Forget(id) => {
                self.forget(id);
                Vec::new()
            }
        };
        for constraint in added {
            self.assume(constraint);
        }
        Ok(())
    }

    /// Assumes the opposite of a clause, and follows a chain from there to a contradiction.
    fn follow(&mut self, clause: &[Bound], chain: &[Inference<Real>]) -> Result<(), StepError> {
        let mut bounds = clause.iter().chain(chain.iter().flat_map(|it| &it.gives));
        bounds.try_for_each(|bound| self.know(bound.unknown, &bound.value))?;
        if self.is_refuted() || !clause.iter().all(|bound| self.narrow(&!bound.clone())) {
            return Ok(());
        }
        for inference in chain {
            let mark = self.mark();
            let is_known = inference.gives.as_ref().is_some_and(|it| !self.narrow(&!it.clone()));
            if !is_known && !self.violates(self.stored(inference.by)?) {
                return Err(StepError::DoesNotFollow(inference.clone()));
            }
            self.restore(mark);
            if !inference.gives.as_ref().is_some_and(|bound| self.narrow(bound)) {
                return Ok(());
            }
        }
        Err(StepError::NoContradiction)
    }

    /// With integers x and y, half of `2x + 2y ≤ 3` is `x + y ≤ 1`.
    fn combination(&self, multiples: &[(ConstraintId, Real)]) -> Result<Constraint, StepError> {
        let mut escapes = Vec::new();
        let mut terms = Vec::new();
        let mut limit = Real::ZERO;
        let mut is_strict = false;
        for (id, multiplier) in multiples {
            let (bounds, row) = match self.stored(*id)? {
                Constraint::Clause(bounds, Some(row)) if row.comparison != Comparison::Differs => {
                    (bounds, row)
                }
                _ => return Err(StepError::NoInequality(*id)),
            };
            if *multiplier <= Real::ZERO || multiplier.is_infinite() {
                return Err(StepError::NotPositive(*id));
            }
            escapes.extend_from_slice(bounds);
            terms.extend(row.terms.iter().map(|(unknown, factor)| (*unknown, factor * multiplier)));
            limit = &limit + &(&row.limit * multiplier);
            is_strict |= row.comparison == Comparison::Below;
        }
        let mut row = Sum::new(terms, -&limit).compared(inequality(is_strict));
        if self.is_integral(&row.terms) {
            row.limit = Span::point(limit).below(is_strict).integers().high.value;
            row.comparison = Comparison::AtMost;
        }
        Ok(Constraint::Clause(escapes, Some(row)))
    }

    /// Where `x ≥ a` and `y ≥ b`, the product `(x-a)(y-b) = z - bx - ay + ab` is not negative.
    fn tangent(&self, product: ConstraintId, [x, y]: [Bound; 2]) -> Result<Constraint, StepError> {
        self.know(x.unknown, &x.value)?;
        self.know(y.unknown, &y.value)?;
        let (result, other) = self.product(product, x.unknown)?;
        if other != y.unknown {
            return Err(StepError::NoSuchProduct(product));
        }
        let terms = vec![(result, Real::ONE), (x.unknown, -&y.value), (y.unknown, -&x.value)];
        let expanded = Sum::new(terms, &x.value * &y.value);
        let at_most_zero = if x.is_lower == y.is_lower { expanded.negated() } else { expanded };
        let row = at_most_zero.compared(inequality(x.is_strict && y.is_strict));
        Ok(Constraint::Clause(vec![!x, !y], Some(row)))
    }

    /// The result of a product that has this factor, and its other factor.
    fn product(&self, id: ConstraintId, factor: Unknown) -> Result<(Unknown, Unknown), StepError> {
        match self.stored(id)? {
            Constraint::Function(Relation::Times, arguments) => match arguments[..] {
                [result, this, other] | [result, other, this] if this == factor => {
                    Ok((result, other))
                }
                _ => Err(StepError::NoSuchProduct(id)),
            },
            _ => Err(StepError::NoSuchProduct(id)),
        }
    }

    fn stored(&self, id: ConstraintId) -> Result<&Constraint, StepError> {
        self.constraint(id).ok_or(StepError::NoSuchConstraint(id))
    }

    /// Checks that a step names an unknown and a finite number.
    fn know(&self, unknown: Unknown, number: &Real) -> Result<(), StepError> {
        if unknown >= self.integers().len() {
            return Err(StepError::NoSuchUnknown(unknown));
        }
        if number.is_infinite() { Err(StepError::Infinite) } else { Ok(()) }
    }
}

fn inequality(is_strict: bool) -> Comparison {
    if is_strict { Comparison::Below } else { Comparison::AtMost }
}

fn zero_unless(escapes: &[Bound], sum: Sum) -> Vec<Constraint> {
    let clause =
        |sum: Sum| Constraint::Clause(escapes.to_vec(), Some(sum.compared(Comparison::AtMost)));
    vec![clause(sum.negated()), clause(sum)]
}
