//! A box that holds a solution, as the witness of a verdict.

use std::collections::BTreeMap;

use rug::Rational;

use super::query::{Claimed, RealQuery};
use super::vocabulary::Vocabulary;
use crate::oracle::check::Witness;
use crate::oracle::model::numerals::{decimal, domain, numeral, widened};
use crate::reference::meaning::numeric::Span;

/// The digits with which an irrational number is tried, until it is seen to be outside the answers.
const DIGITS: [i32; 6] = [6, 9, 13, 18, 21, 25];

impl RealQuery {
    /// Widens `spans` to decimals of at least so many digits, within `gap`, which no box meets.
    pub fn outside(
        &self,
        spans: &[Span],
        gap: &[Span],
        boxes: &[Claimed],
        least: i32,
    ) -> Vec<Span> {
        let mut shown = spans.to_vec();
        for digits in DIGITS.into_iter().filter(|&digits| digits >= least) {
            self.variables.iter().for_each(|&(_, at)| shown[at] = widened(&spans[at], digits));
            let misses = |claimed| self.bounds(claimed).any(|(at, span)| !span.meets(&shown[at]));
            if boxes.iter().all(misses) {
                return shown;
            }
        }
        shown.iter().zip(gap).map(|(span, gap)| span.meet(gap)).collect()
    }

    /// In its text, a long binary fraction is a hexadecimal float where the claim can read one.
    pub fn witness(&self, spans: &[Span], vocabulary: Vocabulary) -> Witness {
        let write = if vocabulary == Vocabulary::Libraries { numeral } else { Rational::to_string };
        let mut equations = Vec::new();
        let mut values = Vec::new();
        for (name, place) in &self.variables {
            let span = &spans[*place];
            let sign = if span.as_point().is_some() { '=' } else { '~' };
            equations.push(format!("{name} {sign} {}", value(span, write)));
            values.push((name.clone(), value(span, Rational::to_string)));
        }
        let is_exact = self.variables.iter().all(|&(_, place)| spans[place].as_point().is_some());
        let text = if equations.is_empty() { "true".to_owned() } else { equations.join(", ") };
        Witness { text, values, is_exact }
    }

    /// The value of each variable, as the text of a witness has it in a binary64 claim.
    pub fn written_values(&self, spans: &[Span]) -> BTreeMap<String, String> {
        self.variables
            .iter()
            .map(|(name, at)| (name.clone(), value(&spans[*at], numeral)))
            .collect()
    }
}

fn value(span: &Span, write: fn(&Rational) -> String) -> String {
    match span.as_point().and_then(|point| point.rational()) {
        Some(exact) => write(&exact),
        None => domain(span, |end| decimal(end).unwrap_or_else(|| write(end))),
    }
}
