//! A power with a natural exponent. Solvers differ on other exponents and on 0⁰, which have no value.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "pow",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
let (base, exponent) = values.pair()?;
if !exponent.is_integer() || *exponent < 0 || (*base == 0 && *exponent == 0) {
return Err(NoValue::Undefined);
}
exact_power(base, exponent.numer())
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let (base, exponent) = nodes.pair()?;
if circuit.constant(exponent).is_some_and(|it| it.is_integer() && *it > 0) {
return Ok(circuit.apply(Relation::Power, &[base, exponent]));
}
// The least exponent is 1 on the base 0, and otherwise 0.
let least = circuit.equals(base, 0);
let is_large_enough = circuit.apply(Relation::Bge, &[exponent, least]);
let is_integer = circuit.apply(Relation::Bint, &[exponent]);
let is_allowed = circuit.all(vec![is_integer, is_large_enough]);
let exponent = circuit.guarded(is_allowed, exponent, 1);
Ok(circuit.apply(Relation::Power, &[base, exponent]))
}
