//! Exactly so many formulas of an array hold.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "card",
    parameters: &[Constant, Array(&Truth)],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(*values.number(0)? == values.numbers(1)?.into_iter().sum::<Rational>()),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let count = circuit.sum(nodes.array(1)?);
Ok(circuit.apply(Relation::Beq, &[nodes.node(0)?, count]))
}
