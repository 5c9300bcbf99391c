//! The remainder of `trunc_div`, which has the dividend's sign.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "trunc_rem",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| remainder(Op::TruncDiv, values),
    lower: |circuit, nodes| lower_remainder(Op::TruncDiv, circuit, nodes),
    plant: Planting::AnyArguments,
};
