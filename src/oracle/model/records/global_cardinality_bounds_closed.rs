//! The number of times that an array has each of some constants lies between two bounds,
//! and the array has no other number.

use super::cardinalities::{BETWEEN, Cover, counts_fit, lower_counts, plant_counts};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "global_cardinality_bounds_closed",
    parameters: &[Array(&Simple), Array(&Constant), Array(&Constant), Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| counts_fit(values, BETWEEN, Cover::Closed),
    lower: |circuit, nodes| lower_counts(circuit, nodes, BETWEEN, Cover::Closed),
    plant: Planting::With(|planter| plant_counts(planter, BETWEEN, Cover::Closed)),
};
