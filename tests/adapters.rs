//! `pi4 fuzz` on adapters that misbehave, and on a maintainer's own build.
#![cfg(test)]
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::{TempDir, tempdir};

const ADAPTER: &str = include_str!("fixtures/faulty-adapter.sh");

struct Campaign {
    folder: TempDir,
    code: i32,
    lines: Vec<Value>,
    errors: String,
}

impl Campaign {
    fn run(folder: TempDir, against: &str, options: &str) -> Campaign {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pi4"));
        command.args(["fuzz", "--json", "--jobs", "1", "--against", against]);
        let output = command.args(options.split(' ')).current_dir(&folder).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        Campaign {
            folder,
            code: output.status.code().unwrap(),
            lines: text.lines().map(|line| serde_json::from_str(line).unwrap()).collect(),
            errors: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn of(behaviour: &str, options: &str) -> Campaign {
        Campaign::run(
            folder_with("adapter.sh", ADAPTER),
            &format!("cmd:adapter.sh {behaviour}"),
            options,
        )
    }

    fn summary(&self) -> &Value {
        self.lines.last().unwrap()
    }

    fn first_finding(&self) -> String {
        fs::read_to_string(self.folder.path().join(self.lines[0]["finding"].as_str().unwrap()))
            .unwrap()
    }
}

fn folder_with(name: &str, script: &str) -> TempDir {
    let folder = tempdir().unwrap();
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    // Written by a child, since a file that any thread here holds open for writing cannot be run.
    let script = format!("#!/bin/sh\n{script}");
    let write = Command::new("sh")
        .args(["-c", r#"printf %s "$1" > "$2""#, "sh", &script])
        .arg(&path)
        .status();
    assert!(write.unwrap().success());
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

#[test]
fn a_malformed_reply_is_an_error_that_quotes_it() {
    for (behaviour, quoted) in [("other-names", r#"[{\"x\":1}]"#), ("no-values", "banana")] {
        let ran = Campaign::of(behaviour, "--cases 20 --timeout 60");
        assert_eq!((ran.code, &ran.summary()["judged"]), (3, &0.into()), "{}", ran.summary());
        assert!(ran.summary()["errors"].to_string().contains(quoted), "{}", ran.summary());
    }
}

#[test]
fn a_second_reply_to_one_request_is_an_error() {
    let ran = Campaign::of("repeats", "--cases 50 --timeout 60");
    assert_eq!(ran.code, 3);
    assert!(ran.summary()["errors"].to_string().contains("replied twice"), "{}", ran.summary());
}

#[test]
fn a_campaign_that_judged_nothing_says_why() {
    let ran = Campaign::of("says-nothing", "--cases 20 --timeout 60");
    assert_eq!(ran.code, 3);
    let why = ran.summary()["shortfall"].as_str().unwrap();
    assert!(why.ends_with("0 of 20; 20 had a reply in which nothing could be tested"), "{why}");
}

#[test]
fn every_death_is_a_finding_with_its_signal_and_its_last_words() {
    for (behaviour, parts) in [
        ("corrupts", ["SIGABRT", "malloc(): corrupted top size"]),
        ("dies-in-line", ["SIGSEGV", r#"its output ends: {"result":"ans"#]),
        ("dies-once", ["SIGSEGV", "a fresh process did not die"]),
        ("wears-out", ["SIGBUS", "% earlier query: "]),
    ] {
        let ran = Campaign::of(behaviour, "--cases 6 --timeout 60");
        assert_eq!((ran.code, &ran.lines[0]["kind"]), (1, &"crash".into()), "{behaviour}");
        let finding = ran.first_finding();
        assert!(parts.iter().all(|part| finding.contains(part)), "{finding}");
    }
}

#[test]
fn the_command_of_a_death_sends_the_cases_that_led_to_it() {
    let ran = Campaign::of("wears-out", "--cases 6 --timeout 60");
    let command = ran.lines[0]["command"].as_str().unwrap();
    let again = Command::new("sh").args(["-c", command]).current_dir(&ran.folder).output().unwrap();
    assert_eq!(again.status.code(), Some(128 + 7), "{command}");
}

#[test]
fn a_missing_flush_gets_a_hint_and_a_slow_start_does_not() {
    let profile = Campaign::of("holds-profile", "--timeout 0.2");
    assert!(profile.code == 2 && profile.errors.contains("flush"), "{}", profile.errors);
    let replies = Campaign::of("holds-replies", "--timeout 0.2");
    assert!(replies.code == 3 && replies.summary()["errors"].to_string().contains("flush"));
    let slow = Campaign::of("slow-start", "--timeout 0.5 --cases 1");
    assert!(slow.code != 2 && slow.summary()["cases"] == 1, "{}", slow.errors);
}

#[test]
fn a_solver_is_stopped_at_its_limit_of_memory() {
    let ran = Campaign::of("swells", "--cases 1 --timeout 60 --max-memory 50M");
    assert_eq!(ran.code, 3);
    assert!(ran.summary()["limits"].to_string().contains("50 MiB"), "{}", ran.summary());
}

#[test]
fn a_path_may_hold_spaces() {
    for command in ["my build/a b.sh", "sh my build/a b.sh right", "sh 'my build/a b.sh' right"] {
        let folder = folder_with("my build/a b.sh", ADAPTER);
        let ran = Campaign::run(folder, &format!("cmd:{command}"), "--cases 20 --timeout 60");
        assert_eq!(ran.code, 0, "{command}: {}", ran.errors);
    }
}

#[test]
fn a_finding_names_its_program_and_what_was_sent_and_expected() {
    let mock = fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/mock-solver.sh"),
    );
    let folder = folder_with("mock.sh", &mock.unwrap());
    let ran = Campaign::run(folder, "cmd:mock.sh invents", "--cases 20 --timeout 60");
    let finding = ran.first_finding();
    for part in
        ["% name: mock", "% program: ./mock.sh invents", "% sent: {", "% expected: no answer"]
    {
        assert!(finding.contains(part), "{finding}");
    }
}

#[test]
#[ignore = "needs z3"]
fn a_wrapper_may_write_its_log() {
    let folder = folder_with("wrapper", r#"tee -a log | z3 "$@""#);
    let ran = Campaign::run(folder, "z3", "--program wrapper --cases 20 --timeout 60");
    assert!(ran.summary()["judged"].as_u64() > Some(10), "{}", ran.summary());
    assert!(fs::read_to_string(ran.folder.path().join("log")).unwrap().contains("check-sat"));
}
