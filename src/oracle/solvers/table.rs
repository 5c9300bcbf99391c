//! The table of solvers. A new one is a file in this folder, and a row here.

use super::{
    Options, Solver, StartError, command, cpsat, flatzinc_command, gecode, gprolog, intervals,
    minizinc, pumpkin, scryer, smt, smt_command, swipl,
};

/// Takes what follows the colon of a name such as `cmd:PROGRAM`, which is empty for other names.
pub type Start = fn(&str, &Options) -> Result<Box<dyn Solver>, StartError>;

pub struct Entry {
    /// What `--against` calls it. After a colon comes the name of what the user fills in.
    pub name: &'static str,
    /// How to get it, as a sentence without its full stop.
    pub install: &'static str,
    pub start: Start,
}

pub const SOLVERS: &[Entry] = &[
    swipl::CLPQ_ENTRY,
    swipl::CLPR_ENTRY,
    swipl::CLPFD_ENTRY,
    swipl::CLPB_ENTRY,
    swipl::DIF_ENTRY,
    gprolog::ENTRY,
    scryer::ENTRY,
    smt::Z3_ENTRY,
    smt::CVC5_ENTRY,
    gecode::ENTRY,
    cpsat::ENTRY,
    pumpkin::ENTRY,
    intervals::MPMATH_ENTRY,
    intervals::CODAC_ENTRY,
    intervals::ARB_ENTRY,
    minizinc::ENTRY,
    flatzinc_command::ENTRY,
    smt_command::ENTRY,
    command::ENTRY,
];

/// Starts the solver that `--against` names.
pub fn start(name: &str, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let (entry, argument) = find(name)?;
    (entry.start)(argument, options).map_err(|error| match error {
        StartError::Spawn { program, cause }
            if cause.kind() == std::io::ErrorKind::NotFound
                && options.program.is_none()
                && !entry.install.is_empty() =>
        {
            StartError::Missing { program, install: entry.install }
        }
        other => other,
    })
}

/// The row for a name, and what follows the name's colon.
pub fn find(name: &str) -> Result<(&'static Entry, &str), StartError> {
    let fitting = |entry: &'static Entry| match (entry.name.split_once(':'), name.split_once(':')) {
        (Some((kind, _)), Some((given, argument))) if kind == given => {
            (!argument.trim().is_empty()).then_some((entry, argument))
        }
        _ => (entry.name == name).then_some((entry, "")),
    };
    SOLVERS.iter().find_map(fitting).ok_or_else(|| StartError::UnknownName(name.to_owned()))
}

pub fn names() -> String {
    SOLVERS.iter().map(|entry| entry.name).collect::<Vec<_>>().join(", ")
}
