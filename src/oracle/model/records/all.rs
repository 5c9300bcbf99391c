//! Every formula of an array holds.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "all",
    parameters: &[Array(&Truth)],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(values.numbers(0)?.into_iter().all(|it| *it == 1)),
    lower: |circuit, nodes| Ok(circuit.all(nodes.array(0)?)),
    plant: Planting::AnyArguments,
};
