//! No two rectangles overlap, given their corners and sizes.
//! One of no area may not lie inside another.

use super::boxes::{Flat, are_apart, lower_apart, plant_apart};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "diffn",
    parameters: &[Array(&Simple), Array(&Simple), Array(&Simple), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| are_apart(values, 2, Flat::Counts),
    lower: |circuit, nodes| lower_apart(circuit, nodes, 2, Flat::Counts),
    plant: Planting::With(|planter| plant_apart(planter, 2, Flat::Counts)),
};
