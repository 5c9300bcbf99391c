//! The quotient of two integers, rounded toward zero.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "trunc_div",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| Ok(quotient(values)?.trunc()),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let (dividend, divisor) = nodes.pair()?;
let quotient = circuit.call(Op::Divide, [dividend.into(), divisor.into()])?;
let zero = circuit.number(0);
let rounds_down = circuit.apply(Relation::Bge, &[quotient, zero]);
let [down, up] = [Relation::Floor, Relation::Ceil].map(|it| circuit.apply(it, &[quotient]));
Ok(circuit.apply(Relation::If, &[rounds_down, down, up]))
}
