//! Two arrays are inverse permutations: f has j at i exactly when g has i at j, counting from 1.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "inverse",
    parameters: &[Array(&Simple), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let (f, g) = (values.numbers(0)?, values.numbers(1)?);
    let leads_back = |(i, j): (usize, &&Rational)| position(j, g.len()).is_some_and(|j| *g[j] == i);
    truth(f.len() == g.len() && (1..).zip(&f).all(leads_back))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (f, g) = (nodes.array(0)?, nodes.array(1)?);
    if f.len() != g.len() {
        return Ok(circuit.number(0));
    }
    let mut conditions: Vec<_> =
        f.iter().chain(&g).map(|&it| circuit.is_index(it, f.len())).collect();
    for (i, &image) in (1usize..).zip(&f) {
        for (j, &source) in (1usize..).zip(&g) {
            let both = [circuit.equals(image, j), circuit.equals(source, i)];
            conditions.push(circuit.apply(Relation::Bequiv, &both));
        }
    }
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let count = planter.length(1);
    let f = planter.permutation(count);
    let mut g = vec![0; count];
    f.iter().enumerate().for_each(|(i, &j)| g[j] = i);
    vec![indices(f), indices(g)]
}
