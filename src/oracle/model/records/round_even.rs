//! The nearest integer. A tie goes to the even one.

use super::real::*;

pub const RECORD: Record = Record {
    name: "round_even",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::RoundEven, values),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let shifted = with(circuit, Relation::Plus, nodes.node(0)?, (1, 2));
    let upward = circuit.apply(Relation::Floor, &[shifted]);
    let remainder = with(circuit, Relation::Mod, shifted, 2);
    let is_odd_tie = circuit.equals(remainder, 1);
    Ok(circuit.apply(Relation::Minus, &[upward, is_odd_tie]))
}
