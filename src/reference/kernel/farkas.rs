//! Linear constraints, and their weighted sums, by which Farkas's lemma refutes them.

use std::collections::BTreeMap;

use rug::Rational;

use crate::reference::meaning::numeric::Span;

/// How a row compares with zero. The sum of two rows has the greater of their senses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sense {
    Zero,
    NonNegative,
    Positive,
}

/// `constant + Σ coefficient·unknown`, compared with zero. No coefficient is zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    pub terms: BTreeMap<usize, Rational>,
    pub constant: Rational,
    pub sense: Sense,
}

pub fn add_scaled(
    sum: &mut BTreeMap<usize, Rational>,
    factor: &Rational,
    terms: &BTreeMap<usize, Rational>,
) {
    for (&unknown, coefficient) in terms {
        *sum.entry(unknown).or_default() += Rational::from(factor * coefficient);
    }
    sum.retain(|_, coefficient| !coefficient.is_zero());
}

impl Row {
    /// The values that the row allows to the sum of its terms.
    pub fn span(&self) -> Span {
        let bound = Span::point(-self.constant.clone());
        if self.sense == Sense::Zero { bound } else { bound.above(self.sense == Sense::Positive) }
    }

    pub fn always_holds(&self) -> bool {
        self.terms.is_empty() && self.span().has(0)
    }

    /// Scales the row so that its first coefficient is 1 or -1.
    pub fn normalised(mut self) -> Row {
        if let Some(scale) = self.terms.values().next().map(|first| first.clone().abs()) {
            self.terms.values_mut().chain([&mut self.constant]).for_each(|it| *it /= &scale);
        }
        self
    }

    /// Moves the bound of a row whose unknowns are integers up to the next integer.
    pub fn on_integers(self) -> Row {
        let mut row = self.normalised();
        if row.sense != Sense::Zero && row.terms.values().all(Rational::is_integer) {
            let is_strict =
                std::mem::replace(&mut row.sense, Sense::NonNegative) == Sense::Positive;
            seed!("loose row rounded as strict", row.constant -= u8::from(!is_strict));
            row.constant = if is_strict { row.constant.ceil() - 1u8 } else { row.constant.floor() };
        }
        row
    }
}

/// The weighted sum of rows, which follows from them. `None` if an inequality is turned round.
/// With the weights 2 and 1, `x > 0` and `-2x ≥ 0` give `0 > 0`, and so have no solution.
pub fn sum<'a>(weighted: impl IntoIterator<Item = (&'a Rational, &'a Row)>) -> Option<Row> {
    let mut sum = Row { terms: BTreeMap::new(), constant: Rational::new(), sense: Sense::Zero };
    for (multiplier, row) in weighted {
        seed!("strict sum of loose rows", sum.sense = Sense::Positive);
        if *multiplier < 0 && row.sense != Sense::Zero {
            return None;
        }
        if !multiplier.is_zero() {
            for (&unknown, coefficient) in &row.terms {
                *sum.terms.entry(unknown).or_default() += Rational::from(multiplier * coefficient);
            }
            sum.constant += Rational::from(multiplier * &row.constant);
            sum.sense = sum.sense.max(row.sense);
        }
    }
    sum.terms.retain(|_, coefficient| !coefficient.is_zero());
    Some(sum)
}
