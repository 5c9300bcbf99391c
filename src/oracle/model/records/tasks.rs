//! Tasks with starts, durations, ends and uses never use more than a limit at one time.
//! This is clpfd's `cumulative`, where each duration is positive.

use crate::oracle::model::Point;
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "tasks",
    parameters: &[Array(&Simple), Array(&Simple), Array(&Simple), Array(&Simple), Constant],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let tasks = side_by_side([values.numbers(0)?, values.numbers(1)?, values.numbers(2)?])?;
    let are_timed = tasks.into_iter().all(|[start, duration, end]| *duration > 0 && start.clone() + duration == *end);
    let array = |position| {
        let numbers = values.numbers(position)?.into_iter().cloned();
        Ok(Expr::Array(numbers.map(Expr::Num).collect()))
    };
    let arguments = [array(0)?, array(1)?, array(3)?, Expr::Num(values.number(4)?.clone())];
    truth(Point(&[]).holds(&Expr::op(Op::Cumulative, arguments))? && are_timed)
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (starts, durations) = (nodes.array(0)?, nodes.array(1)?);
    let zero = circuit.number(0);
    let mut conditions = Vec::new();
    for [start, duration, end] in side_by_side([starts.clone(), durations.clone(), nodes.array(2)?])? {
        let sum = circuit.apply(Relation::Plus, &[start, duration]);
        conditions.push(circuit.apply(Relation::Bgt, &[duration, zero]));
        conditions.push(circuit.apply(Relation::Beq, &[end, sum]));
    }
    let arguments = [starts.into(), durations.into(), nodes.array(3)?.into(), nodes.node(4)?.into()];
    conditions.push(circuit.call(Op::Cumulative, arguments)?);
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let starts = planter.array(1);
    let durations: Vec<i64> = starts.iter().map(|_| planter.within(1..=3)).collect();
    let ends: Vec<i64> = starts.iter().zip(&durations).map(|(start, it)| start + it).collect();
    let uses = planter.sizes(starts.len());
    let load_at = |time: &i64| {
        let running = (0..starts.len()).filter(|&task| (starts[task]..ends[task]).contains(time));
        running.map(|task| uses[task]).sum()
    };
    let limit = starts.iter().map(load_at).fold(0, i64::max) + planter.within(0..=1);
    let arrays = [starts, durations, ends, uses].map(Expr::integers);
    arrays.into_iter().chain([Expr::int(limit)]).collect()
}
