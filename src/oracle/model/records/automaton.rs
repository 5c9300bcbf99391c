//! An automaton, which need not be deterministic, accepts an array. After the array come its source,
//! its sinks, and its arcs as three arrays: from where, with which label, and to where.


use std::collections::BTreeMap;

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "automaton",
    parameters: &[Array(&Simple), Constant, Array(&Constant), Array(&Constant), Array(&Constant), Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let arcs = side_by_side([values.numbers(3)?, values.numbers(4)?, values.numbers(5)?])?;
    let mut reached = FxHashSet::from_iter([values.number(1)?]);
    for symbol in values.numbers(0)? {
        let taken = arcs.iter().filter(|[from, label, _]| reached.contains(from) && *label == symbol);
        reached = taken.map(|[_, _, to]| *to).collect();
    }
    truth(values.numbers(2)?.iter().any(|sink| reached.contains(sink)))
}

/// Equal constants share a node, so a node names a state.
fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let arcs = side_by_side([nodes.array(3)?, nodes.array(4)?, nodes.array(5)?])?;
    let mut reached = BTreeMap::from([(nodes.node(1)?, circuit.number(1))]);
    for symbol in nodes.array(0)? {
        let mut ways = BTreeMap::<Node, Vec<Node>>::new();
        for &[from, label, to] in &arcs {
            if let Some(&is_reached) = reached.get(&from) {
                let is_read = circuit.apply(Relation::Beq, &[symbol, label]);
                ways.entry(to).or_default().push(circuit.all(vec![is_reached, is_read]));
            }
        }
        reached = ways.into_iter().map(|(state, ways)| (state, circuit.any(ways))).collect();
    }
    let ends = nodes.array(2)?.iter().filter_map(|sink| reached.get(sink).copied()).collect();
    Ok(circuit.any(ends))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let word = planter.array(1);
    let mut state = 0;
    let mut arcs = Vec::new();
    for &symbol in &word {
        let next = planter.within(0..=2);
        arcs.push([std::mem::replace(&mut state, next), symbol, next]);
    }
    for _ in 0..planter.below(4) {
        arcs.push([planter.within(0..=2), planter.often_among(&word), planter.within(0..=2)]);
    }
    planter.shuffle(&mut arcs);
    let sinks = distinct(vec![state, planter.within(0..=2)]);
    let columns = (0..3).map(|at| Expr::integers(arcs.iter().map(|arc| arc[at])));
    [Expr::integers(word), Expr::int(0), Expr::integers(sinks)].into_iter().chain(columns).collect()
}
