//! One set comes before another when their sorted elements are compared as in a dictionary.
//! Each is an array of flags over the same increasing numbers.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "set_less",
    parameters: &[Array(&Flag), Array(&Flag)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let flags: Vec<_> = zipped(values.numbers(0)?, values.numbers(1)?)?.collect();
    let first = (0..flags.len()).filter(|&at| *flags[at].0 == 1);
    let second = (0..flags.len()).filter(|&at| *flags[at].1 == 1);
    truth(first.lt(second))
}

/// At the least number that only one set has, that set comes first unless the other has ended.
fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let flags: Vec<_> = zipped(nodes.array(0)?, nodes.array(1)?)?.collect();
    let [mut is_less, mut first_goes_on, mut second_goes_on] = [circuit.number(0); 3];
    for (first, second) in flags.into_iter().rev() {
        let first_has_ended = circuit.apply(Relation::Bnot, &[first_goes_on]);
        let if_apart = circuit.apply(Relation::If, &[first, second_goes_on, first_has_ended]);
        let agree = circuit.apply(Relation::Bequiv, &[first, second]);
        is_less = circuit.apply(Relation::If, &[agree, is_less, if_apart]);
        first_goes_on = circuit.any(vec![first, first_goes_on]);
        second_goes_on = circuit.any(vec![second, second_goes_on]);
    }
    Ok(is_less)
}
