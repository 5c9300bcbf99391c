//! Some constraints are posted and then taken back, which leaves nothing of them.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "undone",
    parameters: &[Array(&Attempt)],
    yields: Yields::Control,
    sorts: ANY_SORT,
    evaluate: |_| truth(true),
    lower: |circuit, _| Ok(circuit.number(1)),
    plant: Planting::AnyArguments,
};
