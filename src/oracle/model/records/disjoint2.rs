//! No two rectangles overlap, given their abscissas, ordinates, widths and heights, as in clpfd:
//! where one starts within another along an axis, the two are apart along the other axis.
//! It differs from `diffn` only on a side that is not positive.


use super::prelude::*;

pub const RECORD: Record = Record {
    name: "disjoint2",
    parameters: &[Array(&Simple), Array(&Simple), Array(&Simple), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

/// A start and a size along one axis.
type Side<T> = (T, T);

/// For each two rectangles and each axis: their sides along it, and their sides across it.
fn comparisons<T: Copy>(
    array: impl Fn(usize) -> Result<Vec<T>, NoValue>,
) -> Result<Vec<[[Side<T>; 2]; 2]>, NoValue> {
    let widths = zipped(array(0)?, array(2)?)?.collect();
    let heights = zipped(array(1)?, array(3)?)?.collect();
    let rectangles: Vec<_> = zipped(widths, heights)?.collect();
    let ordered = pairs(&rectangles).flat_map(|(&a, &b)| [(a, b), (b, a)]);
    Ok(ordered.flat_map(|(a, b)| [[[a.0, b.0], [a.1, b.1]], [[a.1, b.1], [a.0, b.0]]]).collect())
}

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let ends_by = |(start, size): Side<&Rational>, time: &Rational| start.clone() + size <= *time;
    truth(comparisons(|position| values.numbers(position))?.into_iter().all(|[[a, b], [c, d]]| {
        b.0 < a.0 || ends_by(a, b.0) || ends_by(c, d.0) || ends_by(d, c.0)
    }))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let mut conditions = Vec::new();
    for [[a, b], [c, d]] in comparisons(|position| nodes.array(position))? {
        let mut ways = vec![circuit.apply(Relation::Blt, &[b.0, a.0])];
        ways.extend([(a, b), (c, d), (d, c)].map(|(it, next)| circuit.ends_by(it.0, it.1, next.0)));
        conditions.push(circuit.any(ways));
    }
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let count = planter.length(1);
    let mut starts = [planter.values(count), planter.values(count)];
    let sizes = [(); 2].map(|()| (0..count).map(|_| planter.within(1..=3)).collect::<Vec<_>>());
    let axis = planter.below(2);
    let mut next = planter.value();
    for at in planter.permutation(count) {
        starts[axis][at] = next;
        next += sizes[axis][at] + planter.within(0..=1);
    }
    starts.into_iter().chain(sizes).map(Expr::integers).collect()
}
