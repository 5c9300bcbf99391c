//! An integer times a power of 2, rounded down: a negative count shifts it to the right.

use super::bits::integer;
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "shift_left",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let (number, count) = (values.number(0)?, integer(values, 1)?);
    let power = exact_power(&2.into(), &count.as_abs())?;
    Ok(if *count < 0 { (number / power).floor() } else { number * power })
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (number, count) = nodes.pair()?;
    let [zero, two] = [0, 2].map(|it| circuit.number(it));
    let known = circuit.constant(count).and_then(|it| it.numer().to_i16());
    let [factor, divisor] = match known.map(i32::from) {
        Some(count) => [count, -count].map(|it| circuit.power_of_two(it.max(0).unsigned_abs())),
        None => [count, circuit.apply(Relation::Uminus, &[count])].map(|exponent| {
            let natural = circuit.apply(Relation::Max, &[exponent, zero]);
            circuit.apply(Relation::Power, &[two, natural])
        }),
    };
    let product = circuit.apply(Relation::Times, &[factor, number]);
    let quotient = circuit.apply(Relation::Div, &[product, divisor]);
    Ok(circuit.apply(Relation::Floor, &[quotient]))
}
