//! An array has a number at an index, which counts from 1.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "element",
    parameters: &[Simple, Array(&Simple), Simple],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
let (index, number) = (values.number(0)?, values.number(2)?);
truth((1usize..).zip(values.numbers(1)?).any(|(at, element)| *index == at && element == number))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let (index, number) = (nodes.node(0)?, nodes.node(2)?);
let array = nodes.array(1)?;
let (first, last) = (circuit.number(1), circuit.number(array.len()));
let mut conditions = vec![
circuit.apply(Relation::Bint, &[index]),
circuit.apply(Relation::Bcc, &[index, first, last]),
];
let mut cases = Vec::new();
for (at, element) in (1usize..).zip(array) {
let both = [circuit.equals(index, at), circuit.apply(Relation::Beq, &[element, number])];
cases.push(circuit.apply(Relation::Band, &both));
}
// The bounds follow from the cases, but a search needs them first.
conditions.push(circuit.any(cases));
Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
let count = planter.length(1);
let (values, at) = (planter.any_values(count), planter.below(count));
vec![Expr::int(at as i64 + 1), Expr::integers(values.clone()), Expr::int(values[at])]
}
