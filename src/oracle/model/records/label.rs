//! The values of some variables are enumerated, which removes no solution.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "label",
    parameters: &[Array(&Simple)],
    yields: Yields::Control,
    sorts: &[Sort::Bool, Sort::Int],
    evaluate: |_| truth(true),
    lower: |circuit, _| Ok(circuit.number(1)),
    plant: Planting::AnyArguments,
};
