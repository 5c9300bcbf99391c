//! Any program that reads FlatZinc. Before it is fuzzed, trial runs show which constraints it has.

use super::flatzinc::{BUILTINS, MOST_32_BITS, Request, solver};
use super::flatzinc_program::Program;
use super::process::Launch;
use super::shell::shell_words;
use super::table::Entry;
use super::{NoReply, Options, Solver, StartError, gecode};
use crate::oracle::formats::flatzinc::{self, ERROR, Vocabulary};

pub const ENTRY: Entry = Entry { name: "fzn:COMMAND", install: "", start };

/// The writer cannot do without these.
const NEEDED: &str = "int_lin_eq int_lin_ne int_lin_le int_lin_eq_reif int_lin_ne_reif \
    int_lin_le_reif bool2int bool_clause";

/// Solvers' own names. The others of a group are tried only if the first is known.
const GROUPS: [&str; 4] = [
    BUILTINS,
    gecode::CONSTRAINTS,
    "chuffed_cumulative chuffed_cumulative_vars chuffed_disjunctive_strict chuffed_circuit \
    chuffed_subcircuit chuffed_table_int chuffed_regular chuffed_value_precede",
    "pumpkin_all_different pumpkin_cumulative pumpkin_disjunctive_strict pumpkin_table_int \
    pumpkin_table_int_reif",
];

fn start(command: &str, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let launch = Launch::of_command(command, options);
    let words = shell_words(&launch.words);
    let program =
        Program { takes_as_it_is: |_, _| true, ..Program::new(launch, options, vocabulary) };
    Ok(solver(program, "fzn", &words.clone(), words))
}

fn vocabulary(program: &Program) -> Vocabulary {
    let program = &Program { launch: program.launch.hushed(), ..program.clone() };
    let mut names: Vec<&str> = NEEDED.split(' ').collect();
    let alone = flatzinc::standard_globals().chain(["int_pow"]);
    for group in GROUPS.into_iter().chain(alone) {
        let group: Vec<&str> = group.split(' ').collect();
        match takes(program, &group[..1]) {
            ProbeResult::Taken => names.extend(taken(program, &group)),
            ProbeResult::Refused => {}
            ProbeResult::Endless => break,
        }
    }
    names.sort_unstable();
    names.dedup();
    Vocabulary::new(names, MOST_32_BITS)
}

/// Finds by halving which of some names the solver takes.
fn taken<'a>(program: &Program, names: &[&'a str]) -> Vec<&'a str> {
    match takes(program, names) {
        ProbeResult::Taken => names.to_vec(),
        ProbeResult::Refused if names.len() > 1 => {
            let (first, second) = names.split_at(names.len() / 2);
            [taken(program, first), taken(program, second)].concat()
        }
        ProbeResult::Refused | ProbeResult::Endless => Vec::new(),
    }
}

enum ProbeResult {
    Taken,
    Refused,
    Endless,
}

fn takes(program: &Program, names: &[&str]) -> ProbeResult {
    let request = Request { wants_all: false, most: 1, style: 0 };
    let run = program.run_text("fzn", &flatzinc::sample(names).text().unwrap_or_default(), request);
    match run.failure {
        Some(NoReply::Timeout) => ProbeResult::Endless,
        None if !run.output.trim().is_empty() && !run.output.contains(ERROR) => ProbeResult::Taken,
        _ => ProbeResult::Refused,
    }
}
