//! The binary logarithm of a positive number.

use super::real::*;

pub const RECORD: Record = Record {
    name: "log2",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Log2, values),
    lower,
    plant: Planting::With(|planter| vec![Expr::int(1 << planter.below(5))]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = confined(circuit, nodes.node(0)?, &[(Relation::Bgt, 0)], 1);
    let two = circuit.number(2);
    let logarithms = [x, two].map(|it| circuit.apply(Relation::Ln, &[it]));
    let quotient = circuit.apply(Relation::Div, &logarithms);
    // No enclosure of the quotient shows that it is an integer, so a power of two is told apart.
    let shifted = with(circuit, Relation::Plus, quotient, (1, 2));
    let nearest = circuit.apply(Relation::Floor, &[shifted]);
    let power = circuit.call(Op::Pown, [two.into(), nearest.into()])?;
    let is_power = circuit.apply(Relation::Beq, &[power, x]);
    Ok(circuit.apply(Relation::If, &[is_power, nearest, quotient]))
}
