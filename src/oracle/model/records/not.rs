//! A formula does not hold.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "not",
    parameters: &[Truth],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(!values.truth(0)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bnot, nodes),
    plant: Planting::AnyArguments,
};
