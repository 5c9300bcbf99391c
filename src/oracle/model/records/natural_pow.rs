//! A power of integers with a natural exponent, as in GNU Prolog: 0⁰ is 1.


use super::prelude::*;

pub const RECORD: Record = Record {
    name: "natural_pow",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    if *values.number(1)? < 0 {
        return Err(NoValue::Undefined);
    }
    (Op::IntPow.record().evaluate)(values)
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (base, exponent) = nodes.pair()?;
    if circuit.constant(exponent).is_none_or(|it| *it < 0) {
        circuit.needs_at_least(exponent, 0);
    }
    circuit.call(Op::IntPow, [base.into(), exponent.into()])
}
