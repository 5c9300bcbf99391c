//! Some flag of the first array is true, or some flag of the second is false.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "clause",
    parameters: &[Array(&Flag), Array(&Flag)],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let has_true = values.numbers(0)?.into_iter().any(|it| *it == 1);
    truth(has_true || values.numbers(1)?.into_iter().any(|it| *it == 0))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let mut literals = nodes.array(0)?;
    literals.extend(nodes.array(1)?.into_iter().map(|it| circuit.apply(Relation::Bnot, &[it])));
    Ok(circuit.any(literals))
}
