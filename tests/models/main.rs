//! `check`, `replay`, `reduce`, `solvers` and `fuzz` on FlatZinc, end to end.
#![cfg(test)]
#![cfg(unix)]

mod bad_input;
mod constraints;
mod corpus;
mod peers;
mod running;
mod verdicts;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// Its solutions are (1, 2), (1, 3) and (2, 3).
const LESS: &str = "var 1..3: x :: output_var;
var 1..3: y :: output_var;
constraint int_lt(x, y);
solve satisfy;
";
const SEPARATOR: &str = "----------\n";
const COMPLETE: &str = "==========\n";
const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====\n";

fn pairs(solutions: &[(i32, i32)]) -> String {
    solutions.iter().map(|(x, y)| format!("x = {x};\ny = {y};\n{SEPARATOR}")).collect()
}

fn all_less() -> String {
    pairs(&[(1, 2), (1, 3), (2, 3)]) + COMPLETE
}

struct Ran {
    code: i32,
    output: String,
    errors: String,
}

impl Ran {
    fn rows(&self) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    fn row(&self) -> Value {
        let [row] =
            self.rows().try_into().unwrap_or_else(|_| panic!("{}{}", self.output, self.errors));
        row
    }
}

/// A temporary folder in which pi4 runs.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Folder {
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn script(&self, name: &str, commands: &str) -> &Folder {
        self.write(name, format!("#!/bin/sh\n{commands}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at blanks.
    fn pi4(&self, arguments: &str) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pi4"));
        let ran = command.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        Ran {
            code: ran.status.code().expect("pi4 was killed"),
            output: String::from_utf8(ran.stdout).unwrap(),
            errors: String::from_utf8(ran.stderr).unwrap(),
        }
    }
}

fn check(model: impl AsRef<[u8]>, answer: impl AsRef<[u8]>) -> Ran {
    Folder::new().write("m.fzn", model).write("m.out", answer).pi4("check --json m.fzn")
}

/// The kind of an unsound answer, or else the verdict.
#[track_caller]
fn verdict(model: impl AsRef<[u8]>, answer: impl AsRef<[u8]>) -> String {
    let row = check(model, answer).row();
    row["kind"].as_str().or(row["verdict"].as_str()).unwrap().to_owned()
}
