//! `atan2(y, x)` is the angle of the point (x, y), in (-π, π]. The origin has none.

use super::real::*;

pub const RECORD: Record = Record {
    name: "atan2",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Atan2, values),
    lower,
    plant: Planting::With(|planter| vec![Expr::int(0), Expr::int(planter.within(1..=4))]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (y, x) = nodes.pair()?;
    let off_axes = [x, y].map(|it| with(circuit, Relation::Bdif, it, 0));
    let is_off_origin = circuit.any(off_axes.into());
    let x = circuit.guarded(is_off_origin, x, 1);
    // Half the angle has the tangent y/(r + x), except on the negative axis.
    let tests = vec![circuit.equals(y, 0), with(circuit, Relation::Blt, x, 0)];
    let is_on_cut = circuit.all(tests);
    let radius = circuit.call(Op::Hypot, [x.into(), y.into()])?;
    let sum = circuit.sum(vec![radius, x, is_on_cut]);
    let tangent = circuit.apply(Relation::Div, &[y, sum]);
    let half = circuit.apply(Relation::Arctan, &[tangent]);
    let angle = with(circuit, Relation::Times, half, 2);
    let pi = circuit.apply(Relation::Pi, &[]);
    Ok(circuit.apply(Relation::If, &[is_on_cut, pi, angle]))
}
