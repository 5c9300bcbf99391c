//! What the forms of `global_cardinality` share. The arguments are an array, the constants that
//! are counted in it, and then either their counts or the two bounds of each count.

use rustc_hash::FxHashMap;

use super::prelude::*;

/// Whether the array may have numbers that are not counted.
#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    Open,
    Closed,
}

/// The arguments that hold the least and the greatest count.
pub type Bounds = (usize, usize);
pub const EXACT: Bounds = (2, 2);
pub const BETWEEN: Bounds = (2, 3);

pub fn counts_fit(values: Values, (low, high): Bounds, cover: Cover) -> Result<Rational, NoValue> {
    let rows = side_by_side([values.numbers(1)?, values.numbers(low)?, values.numbers(high)?])?;
    let mut counts: FxHashMap<_, usize> = rows.iter().map(|&[counted, ..]| (counted, 0)).collect();
    for number in values.numbers(0)? {
        match counts.get_mut(number) {
            Some(count) => *count += 1,
            None if cover == Cover::Closed => return truth(false),
            None => {}
        }
    }
    truth(
        rows.iter()
            .all(|&[counted, low, high]| *low <= counts[counted] && *high >= counts[counted]),
    )
}

pub fn lower_counts(
    circuit: &mut Lowering,
    nodes: &Nodes,
    (low, high): Bounds,
    cover: Cover,
) -> Result<Node, NoValue> {
    let numbers = nodes.array(0)?;
    let counted = nodes.array(1)?;
    let mut conditions = Vec::new();
    if cover == Cover::Closed {
        conditions.extend(numbers.iter().map(|&it| circuit.contains(&counted, it)));
    }
    for [counted, low, high] in side_by_side([counted, nodes.array(low)?, nodes.array(high)?])? {
        let count = circuit.count(&numbers, counted);
        conditions.push(match low == high {
            true => circuit.apply(Relation::Beq, &[count, low]),
            false => circuit.apply(Relation::Bcc, &[count, low, high]),
        });
    }
    Ok(circuit.all(conditions))
}

pub fn plant_counts(planter: &mut Planter, bounds: Bounds, cover: Cover) -> Vec<Expr> {
    let numbers = planter.array(1);
    let mut counted = vec![planter.value()];
    counted.extend(numbers.iter().filter(|_| cover == Cover::Closed || planter.below(2) == 0));
    let mut counted = distinct(counted);
    planter.shuffle(&mut counted);
    let counts: Vec<i64> = counted.iter().map(|it| occurrences(&numbers, it) as i64).collect();
    let mut arguments = vec![numbers, counted];
    if bounds == EXACT {
        arguments.push(counts);
    } else {
        arguments.push(counts.iter().map(|count| (count - planter.within(0..=1)).max(0)).collect());
        arguments.push(counts.iter().map(|count| count + planter.within(0..=1)).collect());
    }
    arguments.into_iter().map(Expr::integers).collect()
}
