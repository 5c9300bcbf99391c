//! An axis with exact ends, so that a window of any depth can be drawn and labelled.

use rug::Rational;
use rug::ops::Pow;

use crate::oracle::model::numerals::{decimal, magnitude};
use crate::reference::meaning::numeric::{Real, Span};

/// Longer labels are given as offsets from a base.
const LONGEST_LABEL: usize = 9;

pub struct Axis {
    low: Rational,
    width: Rational,
}

pub struct Ticks {
    /// The name of the axis, less the base that its labels count from.
    pub title: String,
    /// The place of each, from 0 to 1, and its label.
    pub marks: Vec<(f64, String)>,
}

impl Axis {
    pub fn over(window: &Span) -> Axis {
        let [low, high] = [&window.low, &window.high]
            .map(|end| end.value.rational().unwrap_or_default().into_owned());
        Axis { width: Some(high - &low).filter(|it| *it > 0).unwrap_or(1.into()), low }
    }

    /// From 0 to 1 inside the window. What lies far outside it is brought nearer.
    pub fn place(&self, value: &Real) -> f64 {
        let share = |exact: &Rational| (Rational::from(exact - &self.low) / &self.width).to_f64();
        value.rational().map_or(value.approximation(), |exact| share(&exact)).clamp(-1.0, 2.0)
    }

    /// Round values, at most `most` of them.
    pub fn ticks(&self, name: &str, most: u32) -> Ticks {
        let least_step = self.width.clone() / most;
        let unit = Rational::from(10).pow(magnitude(&least_step));
        let steps = [1, 2, 5, 10, 20].map(|factor| unit.clone() * factor);
        let step = steps.into_iter().find(|step| *step >= least_step).unwrap_or(least_step);
        let first = (self.low.clone() / &step).ceil();
        let high = Rational::from(&self.low + &self.width);
        let values = (0..=most).map(|rank| (first.clone() + rank) * &step);
        let values: Vec<Rational> = values.take_while(|value| *value <= high).collect();
        let fits = |value: &Rational| short(value).len() <= LONGEST_LABEL;
        let roundest = values.iter().min_by_key(|value| short(value).len());
        let base = roundest.filter(|_| !values.iter().all(fits)).cloned().unwrap_or_default();
        let mark = |value: &Rational| (self.place(&value.into()), short(&(value - &base).into()));
        let title = match base.cmp0() {
            std::cmp::Ordering::Equal => name.to_owned(),
            std::cmp::Ordering::Less => format!("{name} + {}", short(&-base.clone())),
            std::cmp::Ordering::Greater => format!("{name} - {}", short(&base)),
        };
        Ticks { title, marks: values.iter().map(mark).collect() }
    }
}

/// Beyond the digits that a decimal can show, a number is given roughly.
pub fn short(value: &Rational) -> String {
    let rough = || format!("{:.20e}…", rug::Float::with_val(80, value));
    let text = decimal(value).unwrap_or_else(rough).replace(".0e", "e");
    match text.trim_end_matches('0') {
        digits if text.len() - digits.len() > 5 && !text.contains('e') => {
            format!("{digits}e{}", text.len() - digits.len())
        }
        _ => text,
    }
}
