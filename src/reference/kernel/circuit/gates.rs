//! Operations on truths and sums, each defined in a system by clauses that say no more and no less.

use std::ops::Not;

use rustc_hash::FxHashMap;

use super::sum::{Sum, is_short, is_whole, reciprocal};
use super::system::{Bound, Constraint, System, satisfies};
use crate::proof::bounds::Comparison::{self, *};
use crate::proof::bounds::Unknown;
use crate::reference::meaning::numeric::{Real, Span};
use crate::syntax::Relation;

/// A disequality is one row if its integers are below this. Otherwise it is two inequalities.
const SMALL: i32 = 1 << 30;

#[derive(Clone, Debug, PartialEq)]
pub enum Truth {
    Known(bool),
    When(Bound),
}

impl Not for &Truth {
    type Output = Truth;

    fn not(self) -> Truth {
        match self {
            Truth::Known(value) => Truth::Known(!value),
            Truth::When(bound) => Truth::When(!bound.clone()),
        }
    }
}

/// A truth that the result of a gate is known to equal. It saves a new unknown.
pub type Wanted = Option<Truth>;

#[derive(Default)]
pub struct Gates {
    pub system: System,
    products: FxHashMap<[Unknown; 2], Unknown>,
}

impl Gates {
    pub fn unknown(&mut self, is_integer: bool, span: &Span) -> Unknown {
        let unknown = self.system.declare(is_integer);
        for (end, is_lower) in [(&span.low, true), (&span.high, false)] {
            if !end.value.is_infinite() {
                let bound =
                    Bound { unknown, is_lower, is_strict: end.is_open(), value: end.value.clone() };
                self.clause([Truth::When(bound)]);
            }
        }
        unknown
    }

    fn output(&mut self, wanted: Wanted) -> Truth {
        wanted.unwrap_or_else(|| {
            Truth::When(Bound::at_least(self.unknown(true, &Span::closed(0, 1)), Real::ONE))
        })
    }

    fn span(&self, sum: &Sum) -> Span {
        self.system.range(sum.terms()).plus(&Span::point(sum.constant.clone()))
    }

    fn is_integral(&self, sum: &Sum) -> bool {
        self.system.is_integral(sum.terms()) && is_whole(&sum.constant)
    }

    fn simplified(&self, truth: Truth) -> Truth {
        match &truth {
            Truth::When(bound) if self.system.excludes(bound) => Truth::Known(false),
            Truth::When(bound) if self.system.excludes(&!bound.clone()) => Truth::Known(true),
            _ => truth,
        }
    }

    /// The bounds among some truths that may go either way. `None` if one of them is known to hold.
    fn open(&self, truths: impl IntoIterator<Item = Truth>) -> Option<Vec<Bound>> {
        let mut bounds = Vec::new();
        for truth in truths {
            match self.simplified(truth) {
                Truth::Known(true) => return None,
                Truth::Known(false) => {}
                Truth::When(bound) => bounds.push(bound),
            }
        }
        Some(bounds)
    }

    /// Requires one of some truths.
    pub fn clause(&mut self, truths: impl IntoIterator<Item = Truth>) {
        if let Some(bounds) = self.open(truths) {
            self.system.assume(Constraint::Clause(bounds, None));
        }
    }

    pub fn equate(&mut self, left: &Truth, right: &Truth) {
        if left != right {
            self.clause([!left, right.clone()]);
            self.clause([!right, left.clone()]);
        }
    }

    /// Requires a comparison of a sum with zero, wherever the condition holds.
    fn row(&mut self, condition: &Truth, sum: &Sum, comparison: Comparison) {
        if let Some(truth) = self.as_truth(sum, comparison) {
            self.clause([!condition, truth]);
        } else if let Some(bounds) = self.open([!condition]) {
            self.system.assume(Constraint::Clause(bounds, Some(sum.clone().compared(comparison))));
        }
    }

    fn zero(&mut self, condition: &Truth, sum: &Sum) {
        self.row(condition, sum, AtMost);
        self.row(condition, &sum.negated(), AtMost);
    }

    /// A comparison with zero that the spans decide, or that is a bound.
    fn as_truth(&self, sum: &Sum, comparison: Comparison) -> Option<Truth> {
        let row = sum.clone().compared(comparison);
        let always = satisfies(&self.system.range(&row.terms), &row);
        if always || self.system.violates(&Constraint::Clause(Vec::new(), Some(row))) {
            return Some(Truth::Known(always));
        }
        let ([(unknown, factor)], AtMost | Below) = (sum.terms(), comparison) else { return None };
        Some(Truth::When(Bound {
            unknown: *unknown,
            is_lower: *factor < Real::ZERO,
            is_strict: comparison == Below,
            value: &-&sum.constant * &reciprocal(factor),
        }))
    }

    pub fn any(&mut self, truths: Vec<Truth>, wanted: Wanted) -> Truth {
        let Some(bounds) = self.open(truths) else { return Truth::Known(true) };
        let mut truths: Vec<Truth> = bounds.into_iter().map(Truth::When).collect();
        if truths.len() <= 1 {
            return truths.pop().unwrap_or(Truth::Known(false));
        }
        let result = self.output(wanted);
        truths.iter().for_each(|truth| self.clause([!truth, result.clone()]));
        self.clause(truths.into_iter().chain([!&result]));
        result
    }

    pub fn all(&mut self, truths: Vec<Truth>, wanted: Wanted) -> Truth {
        !&self.any(truths.iter().map(Not::not).collect(), wanted.as_ref().map(Not::not))
    }

    pub fn same(&mut self, left: &Truth, right: &Truth, wanted: Wanted) -> Truth {
        if let (Truth::Known(value), other) | (other, Truth::Known(value)) = (left, right) {
            return if *value { other.clone() } else { !other };
        }
        let result = self.output(wanted);
        self.clause([!&result, !left, right.clone()]);
        self.clause([!&result, left.clone(), !right]);
        self.clause([result.clone(), !left, !right]);
        self.clause([result.clone(), left.clone(), right.clone()]);
        result
    }

    pub fn at_most(&mut self, left: &Sum, right: &Sum, wanted: Wanted) -> Truth {
        let difference = left.minus(right);
        self.as_truth(&difference, AtMost).unwrap_or_else(|| {
            let result = self.output(wanted);
            self.row(&result, &difference, AtMost);
            self.row(&!&result, &difference.negated(), Below);
            result
        })
    }

    pub fn equal(&mut self, left: &Sum, right: &Sum, wanted: Wanted) -> Truth {
        let difference = left.minus(right);
        if let Some(differs) = self.as_truth(&difference, Differs) {
            return !&differs;
        }
        let small = Span::closed(-SMALL, SMALL);
        let is_small = |(unknown, factor): &(Unknown, Real)| {
            small.has(factor.clone()) && self.system.span(*unknown).is_within(&small)
        };
        let terms = difference.terms();
        let is_one_row =
            terms.len() > 1 && self.is_integral(&difference) && terms.iter().all(is_small);
        if is_one_row || wanted == Some(Truth::Known(true)) {
            let result = self.output(wanted);
            self.zero(&result, &difference);
            self.row(&!&result, &difference, Differs);
            return result;
        }
        let both = vec![self.at_most(left, right, None), self.at_most(right, left, None)];
        self.all(both, wanted)
    }

    /// The number, 0 or 1, that stands for a truth.
    pub fn indicator(&mut self, truth: &Truth) -> Sum {
        let bit = Span::closed(0, 1);
        match self.simplified(truth.clone()) {
            Truth::Known(value) => Sum::number(i32::from(value)),
            Truth::When(Bound { unknown, is_lower, .. })
                if self.system.integers()[unknown] && *self.system.span(unknown) == bit =>
            {
                if is_lower {
                    Sum::of(unknown)
                } else {
                    Sum::number(1).minus(&Sum::of(unknown))
                }
            }
            Truth::When(_) => {
                let unknown = self.unknown(true, &bit);
                self.equate(truth, &Truth::When(Bound::at_least(unknown, Real::ONE)));
                Sum::of(unknown)
            }
        }
    }

    pub fn choice(&mut self, condition: &Truth, then: &Sum, otherwise: &Sum) -> Sum {
        if let Truth::Known(value) = self.simplified(condition.clone()) {
            return if value { then.clone() } else { otherwise.clone() };
        }
        if let (Some(a), Some(b)) = (then.as_number(), otherwise.as_number()) {
            return self.indicator(condition).times(&(a + &-b)).plus(otherwise);
        }
        let is_integer = self.is_integral(then) && self.is_integral(otherwise);
        let result =
            Sum::of(self.unknown(is_integer, &self.span(then).hull(&self.span(otherwise))));
        self.zero(condition, &result.minus(then));
        self.zero(&!condition, &result.minus(otherwise));
        result
    }

    pub fn greater(&mut self, left: &Sum, right: &Sum) -> Sum {
        let is_right = self.at_most(left, right, None);
        let result = self.choice(&is_right, right, left);
        // These follow from the choice, but hold before it is made.
        self.row(&Truth::Known(true), &left.minus(&result), AtMost);
        self.row(&Truth::Known(true), &right.minus(&result), AtMost);
        result
    }

    pub fn absolute(&mut self, sum: &Sum) -> Sum {
        let result = self.greater(sum, &sum.negated());
        self.row(&Truth::Known(true), &result.negated(), AtMost);
        result
    }

    pub fn floor(&mut self, sum: &Sum) -> Sum {
        if self.is_integral(sum) {
            return sum.clone();
        }
        let result = Sum::of(self.unknown(true, &Span::ALL));
        self.row(&Truth::Known(true), &result.minus(sum), AtMost);
        self.row(&Truth::Known(true), &sum.minus(&result).minus(&Sum::number(1)), Below);
        result
    }

    /// An unknown that equals a sum.
    pub fn name(&mut self, sum: &Sum) -> Unknown {
        if let [(unknown, _)] = *sum.terms()
            && *sum == Sum::of(unknown)
        {
            return unknown;
        }
        let unknown = self.unknown(self.is_integral(sum), &self.span(sum));
        self.zero(&Truth::Known(true), &sum.minus(&Sum::of(unknown)));
        unknown
    }

    pub fn product(&mut self, left: &Sum, right: &Sum) -> Sum {
        for (factor, other) in [(left, right), (right, left)] {
            if let Some(value) = self.span(factor).as_point().filter(|it| is_short(it)) {
                return other.times(value);
            }
        }
        let x = self.name(left);
        let y = if left == right { x } else { self.name(right) };
        let factors = [x.min(y), x.max(y)];
        if let Some(&result) = self.products.get(&factors) {
            return Sum::of(result);
        }
        let span = self.system.span(x).times(self.system.span(y));
        let span =
            if is_short(&span.low.value) && is_short(&span.high.value) { span } else { Span::ALL };
        let span = if x == y { span.at_least(0) } else { span };
        let result = self.unknown(self.is_integral(left) && self.is_integral(right), &span);
        self.system.assume(Constraint::Function(Relation::Times, vec![result, x, y]));
        self.products.insert(factors, result);
        Sum::of(result)
    }

    /// Also requires that the divisor is not zero.
    pub fn quotient(&mut self, dividend: &Sum, divisor: &Sum) -> Sum {
        let is_zero = self.equal(divisor, &Sum::number(0), Some(Truth::Known(false)));
        self.clause([!&is_zero]);
        if let Some(value) = self.span(divisor).as_point().filter(|it| !it.is_zero()) {
            return dividend.times(&reciprocal(value));
        }
        let result = Sum::of(self.unknown(false, &Span::ALL));
        let multiple = self.product(&result, divisor);
        self.zero(&Truth::Known(true), &multiple.minus(dividend));
        result
    }
}
