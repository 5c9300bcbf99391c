//! Gecode's interpreter of FlatZinc.

use super::flatzinc::{BUILTINS, MOST_32_BITS, solver};
use super::flatzinc_program::Program;
use super::process::Launch;
use super::table::Entry;
use super::{Options, Solver, StartError};
use crate::oracle::formats::flatzinc::Vocabulary;

pub const ENTRY: Entry =
    Entry { name: "gecode", install: "Debian and Ubuntu have it in the package flatzinc", start };

/// What its library for MiniZinc declares, beyond the builtins.
pub const CONSTRAINTS: &str = "int_eq_imp int_ne_imp int_le_imp int_lt_imp int_ge_imp int_gt_imp \
    int_lin_eq_imp int_lin_ne_imp int_lin_le_imp int_lin_lt_imp int_lin_ge_imp int_lin_gt_imp \
    set_in_imp array_bool_and_imp array_bool_or_imp array_bool_xor_imp bool_and_imp bool_or_imp \
    bool_xor_imp bool_le_imp bool_lt_imp bool_clause_imp bool_lin_le bool_lin_ne bool_lin_lt \
    bool_lin_ge bool_lin_gt gecode_int_pow all_different_int all_equal_int among at_least_int \
    at_most_int count nvalue gecode_global_cardinality gecode_global_cardinality_closed \
    global_cardinality_low_up global_cardinality_low_up_closed member_int member_bool \
    gecode_member_int_reif gecode_maximum_arg_int_offset gecode_minimum_arg_int_offset \
    gecode_maximum_arg_bool_offset gecode_minimum_arg_bool_offset increasing_int decreasing_int \
    increasing_bool decreasing_bool array_int_lt array_int_lq array_bool_lt array_bool_lq sort \
    gecode_precede gecode_table_int gecode_table_int_reif gecode_regular gecode_circuit \
    inverse_offsets cumulatives gecode_schedule_unary gecode_nooverlap gecode_bin_packing_load";

fn start(_: &str, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let launch = Launch::of("fzn-gecode", &[], options);
    let help = launch.says("-help")?;
    let number = help.lines().find_map(|line| line.trim().strip_prefix("- Version: "));
    let version = format!("Gecode {}", number.unwrap_or("of an unknown version"));
    let path = launch.program();
    let vocabulary =
        |_: &Program| Vocabulary::new([BUILTINS, CONSTRAINTS].join(" ").split(' '), MOST_32_BITS);
    Ok(solver(Program::new(launch, options, vocabulary), ENTRY.name, &version, path))
}
