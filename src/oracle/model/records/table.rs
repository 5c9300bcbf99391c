//! An array is one of the rows of a table.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "table",
    parameters: &[Array(&Simple), Array(&Array(&Constant))],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
let (tuple, rows) = (values.numbers(0)?, values.rows(1)?);
if rows.iter().any(|row| row.len() != tuple.len()) {
return Err(UNEQUAL_LENGTHS);
}
truth(rows.contains(&tuple))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let (tuple, mut cases) = (nodes.array(0)?, Vec::new());
for row in nodes.rows(1)? {
let pairs = zipped(tuple.clone(), row)?;
let matches = pairs.map(|(a, b)| circuit.apply(Relation::Beq, &[a, b])).collect();
cases.push(circuit.all(matches));
}
Ok(circuit.any(cases))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
let (width, height) = (1 + planter.below(3), planter.length(1));
let rows: Vec<Expr> = (0..height).map(|_| Expr::integers(planter.any_values(width))).collect();
vec![rows[planter.below(height)].clone(), Expr::Array(rows)]
}
