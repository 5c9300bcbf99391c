//! CP-SAT, of OR-Tools, through its Python package.

use super::python::{self, Package};
use super::table::Entry;
use crate::oracle::formats::flatzinc::python::{Library, Template};

pub const ENTRY: Entry = Entry {
    name: "cpsat",
    install: "`python3 -m pip install ortools` installs it",
    start: |_, options| python::start(&PACKAGE, options),
};

static PACKAGE: Package = Package {
    entry: &ENTRY,
    title: "OR-Tools CP-SAT",
    distribution: "ortools",
    module: "ortools.sat.python.cp_model",
    library: Library {
        parts: include_str!("drivers/cpsat.py"),
        most: 1 << 61,
        integer: "model.new_int_var({0}, {1}, \"\")",
        boolean: "model.new_bool_var(\"\")",
        truths: ["model.new_constant(0)", "model.new_constant(1)"],
        as_integer: "{0}",
        negation: "~{0}",
        post: "model.{0}",
        imply: "model.{0}.only_enforce_if({1})",
        // Listing every solution turns most of presolve off.
        lists_rarely: true,
        settings: &[
            "solver.parameters.cp_model_presolve = False",
            "solver.parameters.linearization_level = 2",
            "solver.parameters.optimize_with_core = True",
            "model.add_decision_strategy(outputs, cp_model.CHOOSE_MIN_DOMAIN_SIZE, cp_model.SELECT_UPPER_HALF)\n\
             solver.parameters.search_branching = cp_model.FIXED_SEARCH",
        ],
        templates: TEMPLATES,
    },
    limits: &["overflow", "too large", "do not fall in"],
};

const TEMPLATES: &[Template] = &[
    Template::reified("int_eq", "add({0} == {1})", "add({0} != {1})"),
    Template::reified("int_ne", "add({0} != {1})", "add({0} == {1})"),
    Template::reified("int_le", "add({0} <= {1})", "add({0} > {1})"),
    Template::reified("int_lt", "add({0} < {1})", "add({0} >= {1})"),
    Template::reified(
        "int_lin_eq",
        "add(cp_model.LinearExpr.weighted_sum({1}, {0}) == {2})",
        "add(cp_model.LinearExpr.weighted_sum({1}, {0}) != {2})",
    ),
    Template::reified(
        "int_lin_ne",
        "add(cp_model.LinearExpr.weighted_sum({1}, {0}) != {2})",
        "add(cp_model.LinearExpr.weighted_sum({1}, {0}) == {2})",
    ),
    Template::reified(
        "int_lin_le",
        "add(cp_model.LinearExpr.weighted_sum({1}, {0}) <= {2})",
        "add(cp_model.LinearExpr.weighted_sum({1}, {0}) > {2})",
    ),
    Template::reified(
        "bool_clause",
        "add_bool_or({0} + [~b for b in {1}])",
        "add_bool_and([~b for b in {0}] + {1})",
    ),
    Template::reified("bool_eq", "add({0} == {1})", "add({0} != {1})"),
    Template::plain("bool2int", "add({0} == {1})"),
    Template::plain("array_bool_xor", "add_bool_xor({0})"),
    Template::plain("int_abs", "add_abs_equality({1}, {0})"),
    Template::plain("int_times", "add_multiplication_equality({2}, [{0}, {1}])"),
    Template::plain("int_div", "add_division_equality({2}, {0}, {1})"),
    Template::plain("int_mod", "add_modulo_equality({2}, {0}, {1})"),
    Template::plain("array_int_maximum", "add_max_equality({0}, {1})"),
    Template::plain("array_int_minimum", "add_min_equality({0}, {1})"),
    Template::plain("array_int_element", "add_element({0} - 1, {1}, {2})"),
    Template::plain("array_var_int_element", "add_element({0} - 1, {1}, {2})"),
    Template::plain("fzn_all_different_int", "add_all_different({0})"),
    Template::reified(
        "fzn_table_int",
        "add_allowed_assignments({0}, rows({1}, len({0})))",
        "add_forbidden_assignments({0}, rows({1}, len({0})))",
    ),
    Template::plain("fzn_regular", "add_automaton({0}, {4}, {5}, steps({3}, {2}))"),
    Template::plain("fzn_circuit", "add_circuit(arcs({0}, False))"),
    Template::plain("fzn_subcircuit", "add_circuit(arcs({0}, True))"),
    Template::plain(
        "fzn_inverse",
        "add_inverse([from_zero(x) for x in {0}], [from_zero(x) for x in {1}])",
    ),
    Template::plain(
        "fzn_cumulative",
        "add_cumulative([task(*it) for it in zip({0}, {1})], {2}, {3})",
    ),
    Template::plain(
        "fzn_disjunctive_strict",
        "add_no_overlap([task(start, natural(size)) for start, size in zip({0}, {1})])",
    ),
    Template::plain(
        "fzn_diffn",
        "add_no_overlap_2d([task(*it) for it in zip({0}, {2})], [task(*it) for it in zip({1}, {3})])",
    ),
];
