//! Boxes that must not overlap: tasks in one dimension, and rectangles in two.
//! The arguments are an array of starts for each dimension, then one of sizes for each.
//! No size is negative.

use super::prelude::*;

/// What becomes of a box with a side of 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Flat {
    Counts,
    IsFree,
}

/// Each box, as its start and its size in each dimension.
fn boxes<T>(
    dimensions: usize,
    array: impl Fn(usize) -> Result<Vec<T>, NoValue>,
) -> Result<Vec<Vec<(T, T)>>, NoValue> {
    let mut boxes: Vec<Vec<(T, T)>> = array(0)?.iter().map(|_| Vec::new()).collect();
    for dimension in 0..dimensions {
        let sides = zipped(array(dimension)?, array(dimensions + dimension)?)?.collect();
        zipped(boxes.iter_mut().collect(), sides)?.for_each(|(it, side)| it.push(side));
    }
    Ok(boxes)
}

pub fn are_apart(values: Values, dimensions: usize, flat: Flat) -> Result<Rational, NoValue> {
    let mut boxes = boxes(dimensions, |position| values.numbers(position))?;
    if boxes.iter().flatten().any(|&(_, size)| *size < 0) {
        return truth(false);
    }
    boxes.retain(|sides| flat == Flat::Counts || sides.iter().all(|&(_, size)| *size != 0));
    boxes.sort();
    let ends_by =
        |(start, size): (&Rational, &Rational), time: &Rational| start.clone() + size <= *time;
    truth(boxes.iter().enumerate().all(|(at, first)| {
        // In this order, once a box starts after the first one ends, so do all that follow.
        let mut near = boxes[at + 1..].iter().take_while(|second| !ends_by(first[0], second[0].0));
        near.all(|second| {
            first.iter().zip(second).any(|(&a, &b)| ends_by(a, b.0) || ends_by(b, a.0))
        })
    }))
}

pub fn lower_apart(
    circuit: &mut Lowering,
    nodes: &Nodes,
    dimensions: usize,
    flat: Flat,
) -> Result<Node, NoValue> {
    let boxes = boxes(dimensions, |position| nodes.array(position))?;
    let sizes: Vec<Node> = boxes.iter().flatten().map(|&(_, size)| size).collect();
    let mut conditions = vec![circuit.are_natural(&sizes)];
    for (first, second) in pairs(&boxes) {
        let mut ways = Vec::new();
        for (&a, &b) in first.iter().zip(second) {
            for ((start, size), (other_start, _)) in [(a, b), (b, a)] {
                ways.push(circuit.ends_by(start, size, other_start));
                if flat == Flat::IsFree && circuit.constant(size).is_none_or(|it| *it == 0) {
                    ways.push(circuit.equals(size, 0));
                }
            }
        }
        conditions.push(circuit.any(ways));
    }
    Ok(circuit.all(conditions))
}

/// Puts the boxes one after another along one dimension, and anywhere along the others.
pub fn plant_apart(planter: &mut Planter, dimensions: usize, flat: Flat) -> Vec<Expr> {
    let count = planter.length(1);
    let mut starts: Vec<_> = (0..dimensions).map(|_| planter.values(count)).collect();
    let sizes: Vec<_> = (0..dimensions).map(|_| planter.sizes(count)).collect();
    let along = planter.below(dimensions);
    let mut next = planter.value();
    for at in planter.permutation(count) {
        if flat == Flat::Counts || sizes.iter().all(|sizes| sizes[at] != 0) {
            starts[along][at] = next;
            next += sizes[along][at] + planter.within(0..=1);
        }
    }
    starts.into_iter().chain(sizes).map(Expr::integers).collect()
}
