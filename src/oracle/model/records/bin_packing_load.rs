//! Each item goes in a bin, counted from 1, and each bin's load is the weight of its items.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "bin_packing_load",
    parameters: &[Array(&Simple), Array(&Simple), Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| compare_loads(values, |given, load| given == load),
    lower: |circuit, nodes| relate_loads(circuit, nodes, Relation::Beq),
    plant: Planting::With(plant),
};

/// Whether every item is in a bin, and each bin's given number and its weight pass a test.
pub fn compare_loads(
    values: Values,
    test: fn(&Rational, &Rational) -> bool,
) -> Result<Rational, NoValue> {
    let given = values.numbers(0)?;
    let mut loads = vec![Rational::new(); given.len()];
    for (bin, weight) in zipped(values.numbers(1)?, values.numbers(2)?)? {
        let Some(bin) = position(bin, loads.len()) else { return truth(false) };
        loads[bin] += weight;
    }
    truth(given.into_iter().zip(&loads).all(|(given, load)| test(given, load)))
}

/// The lowering of `compare_loads`, with a relation for its test.
pub fn relate_loads(
    circuit: &mut Lowering,
    nodes: &Nodes,
    relation: Relation,
) -> Result<Node, NoValue> {
    let given = nodes.array(0)?;
    let items: Vec<_> = zipped(nodes.array(1)?, nodes.array(2)?)?.collect();
    let mut conditions: Vec<_> =
        items.iter().map(|&(bin, _)| circuit.is_index(bin, given.len())).collect();
    for (at, &number) in (1usize..).zip(&given) {
        let share = |&(bin, weight): &(Node, Node)| {
            let is_inside = circuit.equals(bin, at);
            circuit.apply(Relation::Times, &[weight, is_inside])
        };
        let shares = items.iter().map(share).collect();
        let load = circuit.sum(shares);
        conditions.push(circuit.apply(relation, &[number, load]));
    }
    Ok(circuit.all(conditions))
}

pub fn plant(planter: &mut Planter) -> Vec<Expr> {
    let mut loads = vec![0; planter.length(1)];
    let items = planter.length(0);
    let bins: Vec<usize> = (0..items).map(|_| planter.below(loads.len())).collect();
    let weights = planter.sizes(items);
    bins.iter().zip(&weights).for_each(|(&bin, weight)| loads[bin] += weight);
    vec![Expr::integers(loads), indices(bins), Expr::integers(weights)]
}
