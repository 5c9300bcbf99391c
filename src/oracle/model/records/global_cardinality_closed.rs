//! An array has each of some constants in it exactly so many times,
//! and the array has no other number.

use super::cardinalities::{Cover, EXACT, counts_fit, lower_counts, plant_counts};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "global_cardinality_closed",
    parameters: &[Array(&Simple), Array(&Constant), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| counts_fit(values, EXACT, Cover::Closed),
    lower: |circuit, nodes| lower_counts(circuit, nodes, EXACT, Cover::Closed),
    plant: Planting::With(|planter| plant_counts(planter, EXACT, Cover::Closed)),
};
