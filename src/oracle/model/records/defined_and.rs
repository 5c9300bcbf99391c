//! Every part of a formula has a value, and the formula holds. This is how a partial operation is
//! reified: under a negation, a division by zero then makes only this formula false.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "defined_and",
    parameters: &[Attempt],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(values.truth(0)?),
    lower: |_, nodes| nodes.node(0),
    plant: Planting::AnyArguments,
};
