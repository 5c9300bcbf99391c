//! The quotient of two integers, rounded down.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "floor_div",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| Ok(quotient(values)?.floor()),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let (dividend, divisor) = nodes.pair()?;
let quotient = circuit.call(Op::Divide, [dividend.into(), divisor.into()])?;
Ok(circuit.apply(Relation::Floor, &[quotient]))
}
