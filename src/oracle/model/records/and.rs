//! Both of two formulas hold.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "and",
    parameters: &[Truth, Truth],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(values.truth(0)? & values.truth(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Band, nodes),
    plant: Planting::AnyArguments,
};
