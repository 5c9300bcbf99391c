//! If the first formula holds, so does the second.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "implies",
    parameters: &[Truth, Truth],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(values.truth(0)? <= values.truth(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bimpl, nodes),
    plant: Planting::AnyArguments,
};
