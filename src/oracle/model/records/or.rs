//! At least one of two formulas holds.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "or",
    parameters: &[Truth, Truth],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(values.truth(0)? | values.truth(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bor, nodes),
    plant: Planting::AnyArguments,
};
