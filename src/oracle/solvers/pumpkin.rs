//! Pumpkin, through its Python package.

use super::flatzinc::MOST_32_BITS;
use super::python::{self, Package};
use super::table::Entry;
use crate::oracle::formats::flatzinc::python::{Library, Template};

pub const ENTRY: Entry = Entry {
    name: "pumpkin",
    install: "`python3 -m pip install pumpkin-solver` installs it",
    start: |_, options| python::start(&PACKAGE, options),
};

static PACKAGE: Package = Package {
    entry: &ENTRY,
    title: "Pumpkin",
    distribution: "pumpkin-solver",
    module: "pumpkin_solver",
    library: Library {
        parts: include_str!("drivers/pumpkin.py"),
        most: MOST_32_BITS,
        integer: "model.new_integer_variable({0}, {1})",
        boolean: "model.new_boolean_variable()",
        truths: [
            "model.predicate_as_boolean(Predicate(model.new_integer_variable(0, 0), Comparator.Equal, 1), tag)",
            "model.predicate_as_boolean(Predicate(model.new_integer_variable(1, 1), Comparator.Equal, 1), tag)",
        ],
        as_integer: "{0}.as_integer()",
        negation: "{0}.negate()",
        post: "model.add_constraint(c.{0})",
        imply: "model.add_implication(c.{0}, {1})",
        lists_rarely: false,
        settings: &["optimiser = Optimiser.LinearUnsatSat"],
        templates: TEMPLATES,
    },
    limits: &[],
};

const TEMPLATES: &[Template] = &[
    Template::reified("int_eq", "BinaryEquals({0}, {1}, tag)", "BinaryNotEquals({0}, {1}, tag)"),
    Template::reified("int_ne", "BinaryNotEquals({0}, {1}, tag)", "BinaryEquals({0}, {1}, tag)"),
    Template::reified(
        "int_le",
        "BinaryLessThanEqual({0}, {1}, tag)",
        "BinaryLessThan({1}, {0}, tag)",
    ),
    Template::reified(
        "int_lt",
        "BinaryLessThan({0}, {1}, tag)",
        "BinaryLessThanEqual({1}, {0}, tag)",
    ),
    Template::reified(
        "int_lin_eq",
        "Equals(terms({0}, {1}), {2}, tag)",
        "NotEquals(terms({0}, {1}), {2}, tag)",
    ),
    Template::reified(
        "int_lin_ne",
        "NotEquals(terms({0}, {1}), {2}, tag)",
        "Equals(terms({0}, {1}), {2}, tag)",
    ),
    Template::reified(
        "int_lin_le",
        "LessThanOrEquals(terms({0}, {1}), {2}, tag)",
        "LessThanOrEquals([x.scaled(-1) for x in terms({0}, {1})], -1 - {2}, tag)",
    ),
    Template::reified(
        "bool_clause",
        "Clause({0} + [b.negate() for b in {1}], tag)",
        "Conjunction([b.negate() for b in {0}] + {1}, tag)",
    ),
    Template::plain("bool2int", "BinaryEquals({0}.as_integer(), {1}, tag)"),
    Template::plain("int_abs", "Absolute({0}, {1}, tag)"),
    Template::plain("int_plus", "Plus({0}, {1}, {2}, tag)"),
    Template::plain("int_times", "Times({0}, {1}, {2}, tag)"),
    Template::plain("int_div", "Division({0}, {1}, {2}, tag)"),
    Template::plain("array_int_maximum", "Maximum({1}, {0}, tag)"),
    Template::plain("array_int_minimum", "Minimum({1}, {0}, tag)"),
    Template::plain("array_var_int_element", "Element({0}.offset(-1), {1}, {2}, tag)"),
    Template::plain("fzn_all_different_int", "AllDifferent({0}, tag)"),
    Template::reified(
        "fzn_table_int",
        "Table({0}, rows({1}, len({0})), tag)",
        "NegativeTable({0}, rows({1}, len({0})), tag)",
    ),
    Template::plain("pumpkin_cumulative", "Cumulative({0}, {1}, {2}, {3}, tag)"),
];
