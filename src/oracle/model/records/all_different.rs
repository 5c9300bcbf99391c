//! No two numbers of an array are equal.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "all_different",
    parameters: &[Array(&Simple)],
    yields: Yields::Global,
    sorts: NUMERIC,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
let mut seen = FxHashSet::default();
truth(values.numbers(0)?.into_iter().all(|number| seen.insert(number)))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let numbers = nodes.array(0)?;
let differences = pairs(&numbers).map(|(&a, &b)| circuit.apply(Relation::Bdif, &[a, b])).collect();
Ok(circuit.all(differences))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
let least = planter.value();
let mut values: Vec<i64> = (least..least + 5).collect();
planter.shuffle(&mut values);
values.truncate(planter.length(0));
vec![Expr::integers(values)]
}
