//! The successors of the nodes 1 to n make one cycle through them all. A lone node follows itself.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "circuit",
    parameters: &[Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let Some(successors) = permutation(&values.numbers(0)?) else { return truth(false) };
    truth(successors.is_empty() || cycle_length(&successors, 0) == successors.len())
}

/// The positions, counted from 0, that the numbers 1 to n stand for, if each is there once.
pub fn permutation(numbers: &[&Rational]) -> Option<Vec<usize>> {
    let mut seen = FxHashSet::default();
    numbers.iter().map(|it| position(it, numbers.len()).filter(|&at| seen.insert(at))).collect()
}

/// The length of the cycle of a permutation that goes through `start`.
pub fn cycle_length(permutation: &[usize], start: usize) -> usize {
    let next = |&node: &usize| Some(permutation[node]).filter(|&next| next != start);
    std::iter::successors(Some(start), next).count()
}

/// A permutation is one cycle when the walk from node 1 does not come back in fewer than n steps.
fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let successors = nodes.array(0)?;
    let mut conditions = vec![is_permutation(circuit, &successors)?];
    let start = circuit.number(1);
    let mut reached = start;
    for _ in 1..successors.len() {
        reached = circuit.select(reached, &successors);
        conditions.push(circuit.apply(Relation::Bdif, &[reached, start]));
    }
    // That no node follows itself is implied, but a search can use it at once.
    for (at, &successor) in (1usize..).zip(&successors).filter(|_| successors.len() > 1) {
        let node = circuit.number(at);
        conditions.push(circuit.apply(Relation::Bdif, &[successor, node]));
    }
    Ok(circuit.all(conditions))
}

pub fn is_permutation(circuit: &mut Lowering, numbers: &[Node]) -> Result<Node, NoValue> {
    let mut conditions: Vec<_> =
        numbers.iter().map(|&it| circuit.is_index(it, numbers.len())).collect();
    conditions.push(circuit.call(Op::AllDifferent, [numbers.to_vec().into()])?);
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let count = planter.length(2);
    vec![with_cycle(planter, count, count)]
}

/// The successors of `count` nodes, of which `length` make a cycle and the rest follow themselves.
pub fn with_cycle(planter: &mut Planter, count: usize, length: usize) -> Expr {
    let order = planter.permutation(count);
    let mut successors: Vec<usize> = (0..count).collect();
    (0..length).for_each(|step| successors[order[step]] = order[(step + 1) % length]);
    indices(successors)
}
