//! Two trees are equal.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "unify",
    parameters: &[Term, Term],
    yields: Yields::Control,
    sorts: ANY_SORT,
    evaluate: |values| truth(values.are_equal(0, 1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Beq, nodes),
    plant: Planting::AnyArguments,
};
