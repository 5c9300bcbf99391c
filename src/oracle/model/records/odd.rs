//! An odd number of the flags of an array are true.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "odd",
    parameters: &[Array(&Flag)],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| {
        truth(values.numbers(0)?.into_iter().filter(|&it| *it == 1).count() % 2 == 1)
    },
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    Ok(circuit.fold(Relation::Bxor, nodes.array(0)?).unwrap_or_else(|| circuit.number(0)))
}
