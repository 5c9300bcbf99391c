//! Two formulas have the same truth value.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "iff",
    parameters: &[Truth, Truth],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(values.truth(0)? == values.truth(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bequiv, nodes),
    plant: Planting::AnyArguments,
};
