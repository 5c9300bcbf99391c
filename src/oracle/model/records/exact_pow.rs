//! A power of integers that is an integer, as in clpfd: 0⁰ is 1, and only 1 and -1 have inverses.


use super::prelude::*;

pub const RECORD: Record = Record {
    name: "exact_pow",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let (base, exponent) = values.pair()?;
    if *exponent < 0 && *base.as_abs() != 1 {
        return Err(NoValue::Undefined);
    }
    (Op::IntPow.record().evaluate)(values)
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (base, exponent) = nodes.pair()?;
    if circuit.constant(exponent).is_none_or(|it| *it < 0) {
        let size = circuit.apply(Relation::Abs, &[base]);
        let ways = vec![circuit.are_natural(&[exponent]), circuit.equals(size, 1)];
        let is_integer = circuit.any(ways);
        circuit.needs(is_integer);
    }
    circuit.call(Op::IntPow, [base.into(), exponent.into()])
}
