//! Any solver that MiniZinc knows, together with its library: MiniZinc decomposes the constraints
//! that the solver lacks.

use super::flatzinc::{BUILTINS, Input, MOST_32_BITS, solver};
use super::flatzinc_program::Program;
use super::process::Launch;
use super::table::Entry;
use super::{Options, Solver, StartError};
use crate::oracle::formats::flatzinc::{self, Vocabulary};

pub const ENTRY: Entry = Entry {
    name: "minizinc:ID",
    install: "Debian and Ubuntu have it in the package minizinc",
    start,
};

fn start(id: &str, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    // MiniZinc keeps its solver apart from itself, where a kill of ours does not reach.
    let limit = (options.timeout.as_millis() + 1000).min(i32::MAX as u128).to_string();
    let launch = Launch::of("minizinc", &["--solver", id, "--time-limit", &limit], options);
    let launch = Launch { needs_files: true, ..launch };
    let version = version(&launch, id)?;
    let path = launch.program();
    let program = Program {
        input: |document| Some(Input { extension: "mzn", text: flatzinc::as_minizinc(document)? }),
        takes_as_it_is: |source, document| {
            !flatzinc::is_json(source) && !flatzinc::is_standard(document)
        },
        ..Program::new(launch, options, |_| vocabulary())
    };
    Ok(solver(program, &format!("minizinc:{id}"), &version, path))
}

pub fn vocabulary() -> Vocabulary {
    let names = BUILTINS.split(' ').chain(["int_pow"]).chain(flatzinc::standard_globals());
    Vocabulary::new(names, MOST_32_BITS)
}

fn version(launch: &Launch, id: &str) -> Result<String, StartError> {
    let own = launch.says("--version")?;
    let own = own.split_once("version ").and_then(|(_, rest)| rest.split([',', '\n']).next());
    let listing = launch.says("--solvers")?;
    let short = id.split(['@', ',']).next().unwrap_or(id).to_lowercase();
    let line =
        listing.lines().find(|line| line.contains('(') && line.to_lowercase().contains(&short));
    match line.and_then(|line| line.split('(').next()) {
        _ if id.is_empty() => Ok(format!("MiniZinc {}", own.unwrap_or_default())),
        None if !id.ends_with(".msc") => {
            let cause = format!("it has no solver {id}; `minizinc --solvers` lists them");
            Err(StartError::Greeting { program: launch.program(), cause })
        }
        name => {
            Ok(format!("{} on MiniZinc {}", name.unwrap_or(id).trim(), own.unwrap_or_default()))
        }
    }
}
