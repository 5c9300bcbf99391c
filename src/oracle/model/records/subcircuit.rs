//! Among the nodes 1 to n, those that are not their own successors make one cycle, if there are any.

use super::circuit::{cycle_length, is_permutation, permutation, with_cycle};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "subcircuit",
    parameters: &[Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let Some(successors) = permutation(&values.numbers(0)?) else { return truth(false) };
    let moved: Vec<usize> =
        (0..successors.len()).filter(|&node| successors[node] != node).collect();
    truth(moved.first().is_none_or(|&start| cycle_length(&successors, start) == moved.len()))
}

/// The walk from the first node that moves takes as many steps to come back as there are such nodes.
fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let successors = nodes.array(0)?;
    let mut conditions = vec![is_permutation(circuit, &successors)?];
    let mut start = circuit.number(1);
    let mut moves = Vec::new();
    for (at, &successor) in successors.iter().enumerate().rev() {
        let node = circuit.number(at + 1);
        let is_moved = circuit.apply(Relation::Bdif, &[successor, node]);
        start = circuit.apply(Relation::If, &[is_moved, node, start]);
        moves.push(is_moved);
    }
    let length = circuit.sum(moves);
    let mut reached = start;
    for steps in 1..successors.len() {
        reached = circuit.select(reached, &successors);
        let steps = circuit.number(steps);
        let is_over = circuit.apply(Relation::Ble, &[length, steps]);
        let is_away = circuit.apply(Relation::Bdif, &[reached, start]);
        conditions.push(circuit.any(vec![is_over, is_away]));
    }
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let count = planter.length(1);
    let length = planter.below(count + 1);
    vec![with_cycle(planter, count, length)]
}
