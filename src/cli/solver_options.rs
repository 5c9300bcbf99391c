//! The options of every command that runs another solver.

use std::time::Duration;

use clap::Args;

use crate::oracle::solvers::Options;

#[derive(Args, Clone, Debug)]
pub struct Build {
    /// Your own build of the solver, or a wrapper around it; for a Python library, the interpreter
    #[arg(long, value_name = "PATH", requires = "against")]
    program: Option<String>,
    /// The most memory that the solver may hold, in MiB or with a unit (512M, 8G); 0 for no limit
    #[arg(long, value_name = "MIB", default_value = "2048", value_parser = bytes)]
    max_memory: u64,
}

impl Build {
    /// `timeout` is for each query.
    pub fn options(&self, timeout: Duration) -> Options {
        let most_memory = Some(self.max_memory).filter(|&bytes| bytes > 0);
        Options { program: self.program.clone(), timeout, most_memory }
    }
}

fn bytes(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_lowercase();
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match (digits, unit.trim()) {
        ("", "none" | "unlimited") => return Ok(0),
        (_, "k" | "kb" | "kib") => Some(10),
        (_, "" | "m" | "mb" | "mib") => Some(20),
        (_, "g" | "gb" | "gib") => Some(30),
        (_, "t" | "tb" | "tib") => Some(40),
        _ => None,
    };
    let bytes =
        digits.parse::<u64>().ok().zip(shift).map(|(it, shift)| it.saturating_mul(1 << shift));
    bytes.ok_or_else(|| "expected a whole number of MiB, or one with a unit such as 8G".to_owned())
}
