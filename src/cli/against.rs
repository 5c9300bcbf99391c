//! The options that name the solvers to run.

use std::path::PathBuf;

use clap::{Args, value_parser};

#[derive(Args, Clone, Debug, Default)]
pub struct Against {
    /// Run this solver, and judge its answers. `pi4 solvers` lists the names
    #[arg(long = "against", value_name = "SOLVER")]
    pub solvers: Vec<String>,
    /// Your own build of the solver; for a Python library, the interpreter
    #[arg(long, value_name = "PATH", requires = "solvers")]
    pub program: Option<PathBuf>,
    /// Stop the solver when it holds this much memory
    #[arg(long, value_name = "MIB", requires = "solvers", value_parser = value_parser!(u32).range(1..))]
    pub max_memory: Option<u32>,
}
