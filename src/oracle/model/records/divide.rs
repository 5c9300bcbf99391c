//! The quotient of two reals.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "divide",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: quotient,
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let (dividend, divisor) = nodes.pair()?;
let divisor = circuit.divisor(divisor);
Ok(circuit.apply(Relation::Div, &[dividend, divisor]))
}
