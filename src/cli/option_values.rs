//! The values of `--mode` and `--intervals`. They are here so that `syntax` has no need of clap.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::syntax::{Intervals, Mode};

impl ValueEnum for Mode {
    fn value_variants<'a>() -> &'a [Mode] {
        &Mode::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(match self {
            Mode::Prolog4 => "Pseudo-terms and exact numbers",
            Mode::Iso => "Plain terms and ISO numbers",
        }))
    }
}

impl ValueEnum for Intervals {
    fn value_variants<'a>() -> &'a [Intervals] {
        &Intervals::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(match self {
            Intervals::Simple => "One interval",
            Intervals::Union => "A union of intervals",
        }))
    }
}
