//! No two tasks overlap, given their starts and their constant durations.
//! One of length 0 may not lie inside another.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "serialized",
    parameters: &[Array(&Simple), Array(&Constant)],
    ..super::disjunctive_strict::RECORD
};
