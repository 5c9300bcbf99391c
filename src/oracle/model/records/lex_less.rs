//! One array comes before another in the order of a dictionary, where a prefix comes first.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "lex_less",
    parameters: &[Array(&Simple), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| truth(values.numbers(0)? < values.numbers(1)?),
    lower,
    plant: Planting::With(plant),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (first, second) = (nodes.array(0)?, nodes.array(1)?);
    Ok(lower_order(circuit, &first, &second, first.len() < second.len()))
}

/// The order of two arrays. `on_tie` is the result if they agree as far as both go.
pub fn lower_order(circuit: &mut Lowering, first: &[Node], second: &[Node], on_tie: bool) -> Node {
    let mut rest = circuit.number(u8::from(on_tie));
    for (&a, &b) in first.iter().zip(second).rev() {
        let is_less = circuit.apply(Relation::Blt, &[a, b]);
        let is_not_greater = circuit.apply(Relation::Ble, &[a, b]);
        let is_decided = circuit.any(vec![is_less, rest]);
        rest = circuit.all(vec![is_not_greater, is_decided]);
    }
    rest
}

/// Two arrays in order, which often have one length and a common prefix. They may be equal.
pub fn ordered_pair(planter: &mut Planter) -> [Vec<i64>; 2] {
    let first = planter.array(0);
    let mut second = first[..planter.below(first.len() + 1)].to_vec();
    let length = if planter.below(4) == 0 { planter.length(0) } else { first.len() };
    second.resize_with(length, || planter.value());
    if first <= second { [first, second] } else { [second, first] }
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let [first, mut second] = ordered_pair(planter);
    if first == second {
        second.push(planter.value());
    }
    vec![Expr::integers(first), Expr::integers(second)]
}
