//! The nth root, for an integer n other than 0. A negative number has only odd roots.

use super::real::*;

pub const RECORD: Record = Record {
    name: "rootn",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Rootn, values),
    lower,
    plant: Planting::With(|planter| {
        let degree = planter.within(1..=3);
        vec![Expr::int(planter.value().pow(degree as u32)), Expr::int(degree)]
    }),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (x, n) = nodes.pair()?;
    let tests = vec![circuit.apply(Relation::Bint, &[n]), with(circuit, Relation::Bdif, n, 0)];
    let is_degree = circuit.all(tests);
    let n = circuit.guarded(is_degree, n, 1);
    let parity = with(circuit, Relation::Mod, n, 2);
    let tests = vec![with(circuit, Relation::Bge, x, 0), circuit.equals(parity, 1)];
    let has_root = circuit.any(tests);
    let x = circuit.guarded(has_root, x, 1);
    let degree = circuit.apply(Relation::Abs, &[n]);
    let root = circuit.apply(Relation::Root, &[x, degree]);
    let sign = circuit.call(Op::Sign, [n.into()])?;
    circuit.call(Op::Pown, [root.into(), sign.into()])
}
