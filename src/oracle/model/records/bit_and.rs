//! The bits that two integers share.

use super::bits::integer;
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "bit_and",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| Ok((integer(values, 0)?.clone() & integer(values, 1)?).into()),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (first, second) = nodes.pair()?;
    let orders = [(first, second), (second, first)];
    let widths = orders.into_iter().filter_map(|(a, b)| Some((circuit.width(a).ok()?, a, b)));
    let (width, narrow, other) = widths.min().ok_or(NoValue::TooLarge)?;
    let mut digits = Vec::new();
    for position in 0..width {
        let bits = [narrow, other].map(|it| circuit.bit(it, position));
        digits.push(circuit.apply(Relation::Band, &bits));
    }
    // Above its width, a negative integer keeps all the other's bits, and any other keeps none.
    let zero = circuit.number(0);
    let is_negative = circuit.apply(Relation::Blt, &[narrow, zero]);
    let rest = circuit.shifted_right(other, width);
    digits.push(circuit.apply(Relation::If, &[is_negative, rest, zero]));
    let weighted = (0..).zip(digits).map(|(position, digit)| {
        let weight = circuit.power_of_two(position);
        circuit.apply(Relation::Times, &[weight, digit])
    });
    let terms = weighted.collect();
    Ok(circuit.sum(terms))
}
