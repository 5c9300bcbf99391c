//! `pi4 solvers`: which solvers `--against` knows, and which are installed.

use std::io::{self, Write};
use std::time::Duration;

use serde_json::json;

use super::{Common, Exit, Failure, transcripts};
use crate::oracle::solvers::{Entry, Options, SOLVERS, StartError};

enum Presence {
    Installed {
        version: String,
    },
    Missing,
    Broken {
        cause: String,
    },
    /// It is whatever program the user names.
    UsersOwn,
}

fn presence(entry: &Entry) -> Presence {
    let options = Options { program: None, timeout: Duration::from_secs(10), most_memory: None };
    // With no name after its colon, a row stands for its default, if it has one.
    match (entry.start)("", &options) {
        Ok(solver) => Presence::Installed { version: solver.profile().version.clone() },
        Err(StartError::Missing { .. }) => Presence::Missing,
        Err(StartError::Spawn { cause, .. }) if cause.kind() == io::ErrorKind::NotFound => {
            Presence::Missing
        }
        Err(error) => Presence::Broken { cause: error.to_string() },
    }
}

pub fn run(common: &Common) -> Result<Exit, Failure> {
    let found = transcripts::in_parallel(common, SOLVERS, |entry| {
        match entry.name.ends_with(":COMMAND") {
            true => Presence::UsersOwn,
            false => presence(entry),
        }
    })?;
    let width = SOLVERS.iter().map(|entry| entry.name.len()).max().unwrap_or(0);
    let mut out = io::stdout().lock();
    for (Entry { name, install, .. }, presence) in SOLVERS.iter().zip(found) {
        let (is_installed, version, text) = match &presence {
            Presence::Installed { version } => {
                (Some(true), Some(version), format!("installed      {version}"))
            }
            Presence::Missing => (Some(false), None, format!("not installed  {install}")),
            Presence::Broken { cause } => {
                (Some(false), None, format!("not working    {}", transcripts::one_line(cause)))
            }
            Presence::UsersOwn => {
                (None, None, "your own       the command follows the colon".to_owned())
            }
        };
        if common.json {
            let object = json!({"name": name, "installed": is_installed, "version": version, "install": install});
            writeln!(out, "{object}")?;
        } else {
            writeln!(out, "{name:width$}  {text}")?;
        }
    }
    Ok(Exit::Done)
}
