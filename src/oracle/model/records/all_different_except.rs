//! No two numbers of an array are equal, unless they are among some constants.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "all_different_except",
    parameters: &[Array(&Simple), Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let exempt: FxHashSet<_> = values.numbers(1)?.into_iter().collect();
    let mut seen = FxHashSet::default();
    truth(values.numbers(0)?.into_iter().all(|it| exempt.contains(it) || seen.insert(it)))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let numbers = nodes.array(0)?;
    let exempt = nodes.array(1)?;
    let mut conditions = Vec::new();
    for (&a, &b) in pairs(&numbers) {
        let mut ways = circuit.matches(&exempt, a);
        ways.push(circuit.apply(Relation::Bdif, &[a, b]));
        conditions.push(circuit.any(ways));
    }
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(0);
    let mut exempt: Vec<i64> = pairs(&numbers).filter(|(a, b)| a == b).map(|(&a, _)| a).collect();
    if planter.below(2) == 0 {
        exempt.push(0);
    }
    vec![Expr::integers(numbers), Expr::integers(distinct(exempt))]
}
