//! The quotient of two integers that leaves a remainder which is not negative.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "euclid_div",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
let quotient = quotient(values)?;
Ok(if *values.number(1)? > 0 { quotient.floor() } else { quotient.ceil() })
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let (dividend, divisor) = nodes.pair()?;
let quotient = circuit.call(Op::Divide, [dividend.into(), divisor.into()])?;
let zero = circuit.number(0);
let rounds_down = circuit.apply(Relation::Bge, &[divisor, zero]);
let [down, up] = [Relation::Floor, Relation::Ceil].map(|it| circuit.apply(it, &[quotient]));
Ok(circuit.apply(Relation::If, &[rounds_down, down, up]))
}
