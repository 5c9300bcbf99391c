//! The remainder of `floor_div`, which has the divisor's sign.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "floor_mod",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| remainder(Op::FloorDiv, values),
    lower: |circuit, nodes| lower_remainder(Op::FloorDiv, circuit, nodes),
    plant: Planting::AnyArguments,
};
