//! Non-linear constraints. Where a point breaks one, a linear consequence of it rules the point out.

use super::value::inverse;
use super::{Halt, Referee, Searcher};
use crate::exact::Rational;
use crate::proof::bounds::{Bound, ConstraintId, Inference, Step, Unknown};
use crate::syntax::Relation;

/// How many points with an unfixed real or wide factor are ruled out before the search gives up.
const MOST_APPROXIMATIONS: usize = 300;
/// A tangent is taken at a multiple of a power of a half, with an exponent up to this.
const FINEST_GRID: usize = 40;

/// No product is worked out of a factor with more bits than this.
const MOST_FACTOR_BITS: u64 = 1 << 14;

#[derive(Clone)]
struct Function {
    id: ConstraintId,
    relation: Relation,
    /// The result, then the operands.
    arguments: Vec<Unknown>,
    /// Whether the signs of a product have been related to those of its factors.
    has_signs: bool,
}

#[derive(Default)]
pub struct Functions {
    all: Vec<Function>,
    approximations: usize,
}

impl Functions {
    pub fn add(&mut self, id: ConstraintId, relation: Relation, arguments: Vec<Unknown>) {
        self.all.push(Function { id, relation, arguments, has_signs: false });
    }
}

/// What rules out a point, and the bounds to try next.
#[derive(Default)]
struct Refinement {
    steps: Vec<Step<Rational>>,
    wishes: Vec<Bound<Rational>>,
    is_approximate: bool,
}

impl<R: Referee> Searcher<R> {
    /// Whether the values break a function. If so, the search starts again with more constraints.
    pub(super) fn refine_functions(&mut self, values: &[Rational]) -> Result<bool, Halt> {
        let mut refinement = Refinement::default();
        for index in 0..self.functions.all.len() {
            self.steps += 2;
            let function = &self.functions.all[index];
            match (function.relation, &function.arguments[..]) {
                (Relation::Times, &[z, x, y]) if values[z] == &values[x] * &values[y] => {}
                (Relation::Times, &[z, x, y]) => {
                    self.refine_product(index, [z, x, y], values, &mut refinement)?
                }
                _ => self.refine_at_point(function, values, &mut refinement)?,
            }
        }
        if refinement.steps.is_empty() {
            return Ok(false);
        }
        self.functions.approximations += usize::from(refinement.is_approximate);
        if self.functions.approximations > MOST_APPROXIMATIONS {
            return Err(Halt::NonLinear);
        }
        let first = self.referee.next_id();
        self.steps += 200 * refinement.steps.len() as u64;
        refinement.steps.into_iter().try_for_each(|step| self.referee.accept(step))?;
        self.restart_with(first..self.referee.next_id())?;
        let wishes = self.literals(&refinement.wishes)?;
        self.branching.wishes.splice(0..0, wishes);
        self.branching.wishes.truncate(4 * self.functions.all.len());
        Ok(true)
    }

    fn is_pinned(&self, unknown: Unknown) -> bool {
        let simplex = &self.relaxation.simplex;
        let column = self.relaxation.columns.get(&unknown);
        column.is_none_or(|&it| {
            simplex.limit(it, true).is_some() && simplex.limit(it, true) == simplex.limit(it, false)
        })
    }

    fn refine_product(
        &mut self,
        index: usize,
        [z, x, y]: [Unknown; 3],
        values: &[Rational],
        refinement: &mut Refinement,
    ) -> Result<(), Halt> {
        if values[x].bits().max(values[y].bits()) > MOST_FACTOR_BITS {
            return Err(Halt::NoExactValue);
        }
        let product = self.functions.all[index].id;
        let linearise =
            |factor, value: &Rational| Step::Linearise { product, factor, value: value.clone() };
        if let Some(factor) = [x, y].into_iter().find(|&it| self.is_pinned(it)) {
            refinement.steps.push(linearise(factor, &values[factor]));
            return Ok(());
        }
        refinement.is_approximate = true;
        if !std::mem::replace(&mut self.functions.all[index].has_signs, true) {
            let signs = |factor| Bound::other_than(factor, Rational::ZERO);
            for first in signs(x) {
                let tangent = |second| Step::Tangent { product, bounds: [first.clone(), second] };
                refinement.steps.extend(signs(y).map(tangent));
            }
            refinement.steps.extend([x, y].map(|factor| linearise(factor, &Rational::ZERO)));
        }
        let tangents =
            tangents([x, y], [&values[z], &values[x], &values[y]]).ok_or(Halt::NonLinear)?;
        // With one factor at a simple value, the product is linear and an exact solution may exist.
        let turn = self.functions.approximations;
        let corner = &tangents[turn / 2 % tangents.len()][turn % 2];
        refinement.steps.push(linearise(corner.unknown, &corner.value));
        refinement
            .wishes
            .extend(Bound::other_than(corner.unknown, corner.value.clone()).map(|it| !it));
        refinement
            .steps
            .extend(tangents.into_iter().map(|bounds| Step::Tangent { product, bounds }));
        Ok(())
    }

    /// Says what any other function is at the values of its operands.
    fn refine_at_point(
        &self,
        function: &Function,
        values: &[Rational],
        refinement: &mut Refinement,
    ) -> Result<(), Halt> {
        let (&result, operands) = function.arguments.split_first().ok_or(Halt::Inconsistent)?;
        let point: Vec<Rational> = operands.iter().map(|&it| values[it].clone()).collect();
        let elsewhere: Vec<_> =
            operands.iter().flat_map(|&it| Bound::other_than(it, values[it].clone())).collect();
        let conclusions = match self.referee.evaluate(function.relation, &point)? {
            Some(value) if value == values[result] => return Ok(()),
            Some(value) => Bound::other_than(result, value).map(|it| Some(!it)).into(),
            None => vec![None],
        };
        refinement.is_approximate |= !operands.iter().all(|&it| self.is_pinned(it));
        refinement.wishes.extend(elsewhere.iter().map(|it| !it.clone()));
        for conclusion in conclusions {
            let clause = elsewhere.iter().cloned().chain(conclusion).collect();
            refinement.steps.push(Step::Lemma {
                clause,
                chain: vec![Inference { by: function.id, gives: None }],
            });
        }
        Ok(())
    }
}

/// The corners, of the coarsest cell of a grid around the factors, whose tangents the point breaks.
fn tangents(
    unknowns: [Unknown; 2],
    [z, x, y]: [&Rational; 3],
) -> Option<Vec<[Bound<Rational>; 2]>> {
    let is_too_low = *z < x * y;
    let mut scale = Rational::ONE;
    for _ in 0..=FINEST_GRID {
        let side = |unknown, value: &Rational, is_lower| {
            let scaled = value * &scale;
            let corner = if is_lower { scaled.floor() } else { scaled.ceil() };
            Bound { unknown, is_lower, is_strict: false, value: corner * inverse(&scale) }
        };
        let corner = |is_lower| {
            [side(unknowns[0], x, is_lower), side(unknowns[1], y, is_lower == is_too_low)]
        };
        let is_broken = |[a, b]: &[Bound<Rational>; 2]| {
            let plane = &b.value * x + &a.value * y - &a.value * &b.value;
            if is_too_low { *z < plane } else { *z > plane }
        };
        let broken: Vec<_> = [true, false].map(corner).into_iter().filter(is_broken).collect();
        if !broken.is_empty() {
            return Some(broken);
        }
        scale = &scale + &scale;
    }
    None
}
