//! The first of two numbers if a formula holds, and otherwise the second.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "ite",
    parameters: &[Truth, Number, Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| values.number(if values.truth(0)? { 1 } else { 2 }).cloned(),
    lower: |circuit, nodes| circuit.relate(Relation::If, nodes),
    plant: Planting::AnyArguments,
};
