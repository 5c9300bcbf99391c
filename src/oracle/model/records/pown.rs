//! A power with any integer exponent. 0⁰ is 1, and 0 has no negative power.

use super::real::*;

pub const RECORD: Record = Record {
    name: "pown",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Pown, values),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (x, n) = nodes.pair()?;
    let is_integer = circuit.apply(Relation::Bint, &[n]);
    let n = circuit.guarded(is_integer, n, 1);
    let tests = vec![with(circuit, Relation::Bdif, x, 0), with(circuit, Relation::Bge, n, 0)];
    let is_off_pole = circuit.any(tests);
    let x = circuit.guarded(is_off_pole, x, 1);
    let opposite = circuit.apply(Relation::Uminus, &[n]);
    let parts = [n, opposite].map(|exponent| {
        let natural = with(circuit, Relation::Max, exponent, 0);
        circuit.apply(Relation::Power, &[x, natural])
    });
    Ok(circuit.apply(Relation::Div, &parts))
}
