//! A number lies between two bounds, both included.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "range",
    parameters: &[Simple, Constant, Constant],
    yields: Yields::Global,
    sorts: NUMERIC,
    evaluate: |values| truth((values.number(1)?..=values.number(2)?).contains(&values.number(0)?)),
    lower: |circuit, nodes| circuit.relate(Relation::Bcc, nodes),
    plant: Planting::With(plant),
};

fn plant(planter: &mut Planter) -> Vec<Expr> {
let value = planter.value();
let low = value - planter.within(0..=2);
let low = if planter.is_natural { low.max(0) } else { low };
[value, low, value + planter.within(0..=2)].map(Expr::int).into()
}
