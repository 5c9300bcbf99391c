//! Two trees differ.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "dif",
    parameters: &[Term, Term],
    yields: Yields::Global,
    sorts: ANY_SORT,
    evaluate: |values| truth(!values.are_equal(0, 1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bdif, nodes),
    plant: Planting::AnyArguments,
};
