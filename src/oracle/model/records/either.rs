//! One constraint or another holds, as a choice of the search.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "either",
    parameters: &[Attempt, Attempt],
    yields: Yields::Control,
    sorts: &[],
    evaluate: |values| truth(values.truth(0)? | values.truth(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bor, nodes),
    plant: Planting::AnyArguments,
};
