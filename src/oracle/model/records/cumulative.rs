//! Tasks with starts, durations and uses never use more than a limit at one time.
//! A task of length 0 uses nothing. No duration or use is negative, nor the limit on any task.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "cumulative",
    parameters: &[Array(&Simple), Array(&Simple), Array(&Simple), Simple],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let limit = values.number(3)?;
    let mut changes = Vec::new();
    for [start, duration, usage] in
        side_by_side([values.numbers(0)?, values.numbers(1)?, values.numbers(2)?])?
    {
        if *duration < 0 || *usage < 0 || *limit < 0 {
            return truth(false);
        }
        changes.push((start.clone(), usage.clone()));
        changes.push((Rational::from(start + duration), -usage.clone()));
    }
    // At one time, what is given back comes before what is taken.
    changes.sort();
    let mut load = Rational::new();
    truth(changes.into_iter().all(|(_, change)| {
        load += change;
        load <= *limit
    }))
}

/// The load only rises when a task starts, so it is enough to bound it at each start.
fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let limit = nodes.node(3)?;
    let zero = circuit.number(0);
    let mut tasks = side_by_side([nodes.array(0)?, nodes.array(1)?, nodes.array(2)?])?;
    let mut conditions = Vec::new();
    for &[_, duration, usage] in &tasks {
        conditions.push(circuit.are_natural(&[duration, usage, limit]));
    }
    tasks.retain(|&[_, duration, usage]| duration != zero && usage != zero);
    for &[time, ..] in &tasks {
        let shares = tasks.iter().map(|&task| use_at(circuit, task, time)).collect();
        let load = circuit.sum(shares);
        conditions.push(circuit.apply(Relation::Ble, &[load, limit]));
    }
    Ok(circuit.all(conditions))
}

fn use_at(circuit: &mut Lowering, [start, duration, usage]: [Node; 3], time: Node) -> Node {
    let is_running = if start == time {
        let zero = circuit.number(0);
        circuit.apply(Relation::Bgt, &[duration, zero])
    } else {
        let has_started = circuit.apply(Relation::Ble, &[start, time]);
        let has_ended = circuit.ends_by(start, duration, time);
        let goes_on = circuit.apply(Relation::Bnot, &[has_ended]);
        circuit.all(vec![has_started, goes_on])
    };
    circuit.apply(Relation::Times, &[usage, is_running])
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let starts = planter.array(1);
    let durations = planter.sizes(starts.len());
    let uses = planter.sizes(starts.len());
    let load_at = |time: &i64| {
        let is_running =
            |&task: &usize| (starts[task]..starts[task] + durations[task]).contains(time);
        (0..starts.len()).filter(is_running).map(|task| uses[task]).sum()
    };
    let limit = starts.iter().map(load_at).fold(0, i64::max) + planter.within(0..=1);
    vec![Expr::integers(starts), Expr::integers(durations), Expr::integers(uses), Expr::int(limit)]
}
