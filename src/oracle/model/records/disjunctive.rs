//! No two tasks overlap, given their starts and durations.
//! One of length 0 may lie anywhere.

use super::boxes::{Flat, are_apart, lower_apart, plant_apart};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "disjunctive",
    parameters: &[Array(&Simple), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| are_apart(values, 1, Flat::IsFree),
    lower: |circuit, nodes| lower_apart(circuit, nodes, 1, Flat::IsFree),
    plant: Planting::With(|planter| plant_apart(planter, 1, Flat::IsFree)),
};
