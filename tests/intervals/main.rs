//! Enclosures: their verdicts and slack, the libraries that make them, and their pictures.
#![cfg(test)]

mod itf1788;
mod libraries;
mod plots;
mod verdicts;

use std::process::{Command, Output};

use pi4::{Claim, Numbers, Session, Verdict};

fn judge(numbers: Numbers, query: &str, answers: &[&str]) -> Verdict {
    let mut claim = Claim::new(query, answers.iter().copied());
    claim.numbers = numbers;
    Session::default().check(&claim).unwrap_or_else(|error| panic!("{query}: {error}"))
}

fn pi4(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pi4"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).output().unwrap()
}

fn rows(output: &Output) -> Vec<serde_json::Value> {
    let text = String::from_utf8_lossy(&output.stdout);
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
