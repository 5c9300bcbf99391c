//! The remainder of `euclid_div`, which is never negative.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "euclid_mod",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| remainder(Op::EuclidDiv, values),
    lower: |circuit, nodes| lower_remainder(Op::EuclidDiv, circuit, nodes),
    plant: Planting::AnyArguments,
};
