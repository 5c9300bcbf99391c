//! The options that name the solvers to run.

use clap::Args;

use super::solver_options::Build;

#[derive(Args, Clone, Debug)]
pub struct Against {
    /// Run this solver, and judge its answers. `pi4 solvers` lists the names
    #[arg(id = "against", long = "against", value_name = "SOLVER")]
    pub solvers: Vec<String>,
    #[command(flatten)]
    pub build: Build,
}
