//! An array has each of some constants in it exactly so many times.

use super::cardinalities::{Cover, EXACT, counts_fit, lower_counts, plant_counts};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "global_cardinality",
    parameters: &[Array(&Simple), Array(&Constant), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| counts_fit(values, EXACT, Cover::Open),
    lower: |circuit, nodes| lower_counts(circuit, nodes, EXACT, Cover::Open),
    plant: Planting::With(|planter| plant_counts(planter, EXACT, Cover::Open)),
};
