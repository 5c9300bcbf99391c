//! The number of times that an array has each of some constants lies between two bounds.

use super::cardinalities::{BETWEEN, Cover, counts_fit, lower_counts, plant_counts};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "global_cardinality_bounds",
    parameters: &[Array(&Simple), Array(&Constant), Array(&Constant), Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| counts_fit(values, BETWEEN, Cover::Open),
    lower: |circuit, nodes| lower_counts(circuit, nodes, BETWEEN, Cover::Open),
    plant: Planting::With(|planter| plant_counts(planter, BETWEEN, Cover::Open)),
};
