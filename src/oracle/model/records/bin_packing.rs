//! Each item goes in a bin, counted from 1, and no bin's items weigh more than its capacity.

use super::bin_packing_load::{compare_loads, plant, relate_loads};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "bin_packing",
    parameters: &[Array(&Constant), Array(&Simple), Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| compare_loads(values, |capacity, load| capacity >= load),
    lower: |circuit, nodes| relate_loads(circuit, nodes, Relation::Bge),
    plant: Planting::With(plant),
};
