//! A power of integers, as in FlatZinc: 0⁰ is 1, and with y < 0, xʸ is 1 div x⁻ʸ.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "int_pow",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let (base, exponent) = values.pair()?;
    if !base.is_integer() || !exponent.is_integer() || (*base == 0 && *exponent < 0) {
        return Err(NoValue::Undefined);
    }
    if *exponent < 0 && *base.as_abs() > 1 {
        return Ok(Rational::new());
    }
    exact_power(base, &exponent.numer().as_abs())
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (base, exponent) = nodes.pair()?;
    let reals = [base, exponent].into_iter().filter(|&it| circuit.sort(it) > Sort::Int);
    for operand in reals.collect::<Vec<_>>() {
        let is_integer = circuit.apply(Relation::Bint, &[operand]);
        circuit.needs(is_integer);
    }
    if circuit.constant(exponent).is_some_and(|it| it.is_integer() && *it > 0) {
        return Ok(circuit.apply(Relation::Power, &[base, exponent]));
    }
    let [zero, one] = [0, 1].map(|it| circuit.number(it));
    let is_natural = circuit.apply(Relation::Bge, &[exponent, zero]);
    let is_invertible = circuit.apply(Relation::Bdif, &[base, zero]);
    let is_defined = circuit.any(vec![is_natural, is_invertible]);
    circuit.needs(is_defined);

    // Under a negative exponent, the bases 1 and -1 act as under its opposite, and others as 0.
    let size = circuit.apply(Relation::Abs, &[base]);
    let is_unit = circuit.equals(size, 1);
    let keeps_base = circuit.any(vec![is_natural, is_unit]);
    let base = circuit.apply(Relation::If, &[keeps_base, base, zero]);
    let degree = circuit.apply(Relation::Abs, &[exponent]);
    let degree = if circuit.sort(degree) > Sort::Int {
        circuit.apply(Relation::Floor, &[degree])
    } else {
        degree
    };
    let positive_degree = circuit.apply(Relation::Max, &[degree, one]);
    let power = circuit.apply(Relation::Power, &[base, positive_degree]);
    let is_zeroth = circuit.equals(exponent, 0);
    Ok(circuit.apply(Relation::If, &[is_zeroth, one, power]))
}
