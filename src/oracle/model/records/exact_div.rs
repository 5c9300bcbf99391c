//! The quotient of two integers, which has no value if there is a remainder.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "exact_div",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| Some(quotient(values)?).filter(Rational::is_integer).ok_or(NoValue::Undefined),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let (dividend, divisor) = nodes.pair()?;
let quotient = circuit.call(Op::Divide, [dividend.into(), divisor.into()])?;
let is_exact = circuit.apply(Relation::Bint, &[quotient]);
circuit.needs(is_exact);
Ok(circuit.apply(Relation::Floor, &[quotient]))
}
