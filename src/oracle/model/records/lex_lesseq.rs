//! One array equals another, or comes before it in the order of a dictionary.

use super::lex_less::{lower_order, ordered_pair};
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "lex_lesseq",
    parameters: &[Array(&Simple), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| truth(values.numbers(0)? <= values.numbers(1)?),
    lower,
    plant: Planting::With(|planter| ordered_pair(planter).map(Expr::integers).into()),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (first, second) = (nodes.array(0)?, nodes.array(1)?);
    Ok(lower_order(circuit, &first, &second, first.len() <= second.len()))
}
