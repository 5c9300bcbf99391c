//! The bits that either of two integers has.

use super::bits::{integer, lower_sum_less_shared};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "bit_or",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| Ok((integer(values, 0)?.clone() | integer(values, 1)?).into()),
    lower: |circuit, nodes| lower_sum_less_shared(circuit, nodes, 1),
    plant: Planting::AnyArguments,
};

