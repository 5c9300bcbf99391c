//! SMT-LIB scripts through `solve`, `check`, `replay`, `reduce` and `fuzz`, and `solve` on FlatZinc.
#![cfg(test)]

mod answers;
mod corpus;
mod scripts;
mod solve;
mod solvers;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

struct Outcome {
    code: i32,
    out: String,
    errors: String,
}

/// A folder of files in which `pi4` runs.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.0.path().join(name), text).unwrap());
        folder
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        let output = Command::new(env!("CARGO_BIN_EXE_pi4"))
            .current_dir(&self.0)
            .args(arguments)
            .output()
            .unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Outcome { code: output.status.code().unwrap(), out, errors }
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

fn solved(script: &str) -> Outcome {
    Folder::with(&[("a.smt2", script)]).run(&["solve", "a.smt2"])
}

fn checked(script: &str, output: &str) -> Outcome {
    Folder::with(&[("a.smt2", script), ("a.out", output)]).run(&["check", "a.smt2", "--json"])
}

/// The kind of each fault that `check --json` reports, or else its verdict.
fn verdicts(outcome: &Outcome) -> Vec<String> {
    let verdict = |line| {
        let object: serde_json::Value = serde_json::from_str(line).unwrap();
        object["kind"].as_str().or(object["verdict"].as_str()).unwrap().to_owned()
    };
    outcome.out.lines().map(verdict).collect()
}
