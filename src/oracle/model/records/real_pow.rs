//! A power with a real exponent, as in IEEE 1788: x > 0, or x = 0 and y > 0.

use super::real::*;

/// The highest root that stands for the denominator of an exponent.
const MOST_DEGREE: u32 = 1000;

pub const RECORD: Record = Record {
    name: "real_pow",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Pow, values),
    lower,
    plant: Planting::With(|planter| {
        vec![Expr::int(planter.within(1..=3).pow(2)), Expr::Num((planter.value(), 2).into())]
    }),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (x, y) = nodes.pair()?;
    let is_zero = circuit.equals(x, 0);
    let is_raised = with(circuit, Relation::Bgt, y, 0);
    let tests = vec![with(circuit, Relation::Bgt, x, 0), circuit.all(vec![is_zero, is_raised])];
    let is_allowed = circuit.any(tests);
    let x = circuit.guarded(is_allowed, x, 1);
    // A root and a power keep rational values exact, which an exponential of a logarithm does not.
    if let Some(exponent) = circuit.constant(y).filter(|it| *it.denom() <= MOST_DEGREE) {
        let (power, degree) = exponent.clone().into_numer_denom();
        let root = with(circuit, Relation::Root, x, degree);
        let power = circuit.number(power);
        return circuit.call(Op::Pown, [root.into(), power.into()]);
    }
    let base = circuit.apply(Relation::Plus, &[x, is_zero]);
    let logarithm = circuit.apply(Relation::Ln, &[base]);
    let product = circuit.apply(Relation::Times, &[y, logarithm]);
    let power = circuit.apply(Relation::Exp, &[product]);
    Ok(circuit.apply(Relation::If, &[is_zero, x, power]))
}
