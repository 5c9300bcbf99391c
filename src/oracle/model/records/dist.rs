//! The absolute value of a difference.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "dist",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok((values.number(0)?.clone() - values.number(1)?).abs()),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let difference = circuit.relate(Relation::Minus, nodes)?;
Ok(circuit.apply(Relation::Abs, &[difference]))
}
