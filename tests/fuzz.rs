//! `pi4 fuzz`, `pi4 merge`, and other solvers' transcripts.
#![cfg(test)]
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

const PI4: &str = env!("CARGO_BIN_EXE_pi4");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

struct Ran {
    code: i32,
    lines: Vec<Value>,
    errors: String,
}

impl Ran {
    fn summary(&self) -> &Value {
        self.lines.last().unwrap()
    }

    fn findings(&self) -> &[Value] {
        &self.lines[..self.lines.len() - 1]
    }

    fn kinds(&self) -> Vec<&str> {
        let mut kinds: Vec<_> =
            self.findings().iter().map(|it| it["kind"].as_str().unwrap()).collect();
        kinds.dedup();
        kinds
    }
}

/// A folder to run in, with the fixtures at hand.
fn folder() -> TempDir {
    let folder = tempdir().unwrap();
    std::os::unix::fs::symlink(
        Path::new(ROOT).join("tests/fixtures"),
        folder.path().join("fixtures"),
    )
    .unwrap();
    folder
}

/// `words` are split at spaces, and a `+` stands for a space within one.
fn command(folder: &TempDir, words: &str) -> Command {
    let mut command = Command::new(PI4);
    command
        .current_dir(folder)
        .arg("--json")
        .args(words.split(' ').map(|word| word.replace('+', " ")));
    command
}

fn finished(output: std::process::Output) -> Ran {
    let text = String::from_utf8(output.stdout).unwrap();
    Ran {
        code: output.status.code().unwrap(),
        lines: text.lines().map(|line| serde_json::from_str(line).unwrap()).collect(),
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

fn pi4(folder: &TempDir, words: &str) -> Ran {
    finished(command(folder, words).output().unwrap())
}

fn mock(behaviour: &str) -> String {
    format!("fuzz --against cmd:sh+fixtures/mock-solver.sh+{behaviour} --timeout 60")
}

fn record(folder: &TempDir, name: &str) -> Value {
    let text = fs::read(folder.path().join(name).join("campaign.json")).unwrap();
    let mut record: Value = serde_json::from_slice(&text).unwrap();
    record["runs"].take();
    record
}

#[test]
fn our_engine_passes_and_every_relation_is_covered() {
    let folder = folder();
    let ran = pi4(&folder, "fuzz --cases 2000 --timeout 60");
    assert_eq!((ran.code, ran.findings()), (0, &[][..]), "{}", ran.summary());
    let relations = ran.summary()["coverage"]["relations"].as_object().unwrap();
    assert_eq!(relations.values().filter(|uses| **uses != 0).count(), 124);
    let axioms = ran.summary()["coverage"]["axioms"].as_array().unwrap();
    assert!(axioms.iter().filter(|steps| **steps != 0).count() >= 23, "{axioms:?}");
    assert!(ran.summary()["coverage"]["pairs"].as_u64() > Some(2500));
    assert!(!folder.path().join("pi4-findings").exists());
}

#[test]
fn solvers_that_lie_hang_and_crash_are_told_apart() {
    let folder = folder();
    for (behaviour, code, kinds, field, value) in [
        ("denies", 1, &["lost-solution"][..], "unknown", json!(0)),
        ("invents", 1, &["false-solution"], "unknown", json!(0)),
        ("crashes", 1, &["crash"], "suspects", json!(5)),
        ("shrugs", 0, &[], "unknown", json!(0)),
        ("declines", 3, &[], "limits", json!({"too big": 5})),
        ("complains", 3, &[], "errors", json!({"no licence": 5})),
        ("babbles", 3, &[], "unknown", json!(5)),
        ("hangs", 3, &[], "timeouts", json!(5)),
    ] {
        let patience = if behaviour == "hangs" { "0.02" } else { "60" };
        let ran = pi4(&folder, &(mock(behaviour).replace("60", patience) + " --cases 5"));
        assert_eq!(
            (ran.code, &ran.kinds()[..], &ran.summary()[field]),
            (code, kinds, &value),
            "{behaviour}"
        );
    }
}

#[test]
fn a_finding_is_an_unsound_claim_and_its_command_shows_the_reply() {
    let folder = folder();
    let ran = pi4(&folder, &(mock("denies") + " --cases 50 --out found"));
    let finding = &ran.findings()[0];
    let checked = pi4(&folder, &format!("check {}", finding["finding"].as_str().unwrap()));
    assert_eq!((checked.code, &checked.lines[0]["kind"]), (1, &json!("lost-solution")));
    assert!(shell(&folder, finding["command"].as_str().unwrap()).contains(r#""answers":[]"#));
}

fn shell(folder: &TempDir, line: &str) -> String {
    let output = Command::new("sh").args(["-c", line]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{line}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn threads_and_shards_give_what_one_thread_gives() {
    for campaign in [mock("invents"), "fuzz --intervals simple --timeout 60".to_owned()] {
        let (folder, campaign) = (folder(), campaign + " --seed 5 --cases 450");
        for options in [
            "--jobs 1 --out one",
            "--jobs 3 --out three",
            "--shard 1/2 --out a",
            "--shard 2/2 --out b",
        ] {
            pi4(&folder, &format!("{campaign} {options}"));
        }
        assert_eq!(pi4(&folder, "merge b a --out merged").summary()["cases"], 450);
        assert_eq!(record(&folder, "one"), record(&folder, "three"));
        assert_eq!(record(&folder, "one"), record(&folder, "merged"));
        let twice = pi4(&folder, "merge a a");
        assert!(twice.code == 2 && twice.errors.contains("seed 5, shard 1/2 is there twice"));
    }
}

#[test]
fn known_findings_do_not_fail_a_campaign_and_new_ones_do() {
    let folder = folder();
    assert_eq!(pi4(&folder, &(mock("denies") + " --cases 300 --out known")).code, 1);
    let again = pi4(&folder, &(mock("denies") + " --cases 300 --known known/campaign.json"));
    assert!(again.code == 0 && again.summary()["known"] != 0);
    assert_eq!(
        pi4(&folder, &(mock("invents") + " --cases 20 --known known/campaign.json")).code,
        1
    );
    let other = pi4(&folder, "fuzz --cases 1 --known known/campaign.json");
    assert!(other.code == 2 && other.errors.contains("about mock"));
}

#[test]
fn an_interrupted_campaign_keeps_its_findings() {
    let folder = folder();
    let mut command = command(&folder, &(mock("denies") + " --time 600 --jobs 1 --out found"));
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    while !folder.path().join("found/campaign.json").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(5));
    }
    shell(&folder, &format!("kill -INT {}", child.id()));
    let ran = finished(child.wait_with_output().unwrap());
    assert_eq!((ran.code, ran.kinds()), (1, vec!["lost-solution"]));
    assert_eq!(record(&folder, "found")["tally"]["cases"], ran.summary()["cases"]);
}

#[test]
fn findings_of_format_1_still_open_and_later_formats_are_refused() {
    let folder = folder();
    let merged = pi4(&folder, "merge fixtures/findings-1 --out copy");
    assert_eq!((merged.code, merged.kinds()), (1, vec!["lost-solution"]));
    for path in ["fixtures/findings-1", "copy"] {
        let checked = pi4(&folder, &format!("check {path}"));
        assert_eq!(checked.lines.len(), merged.findings().len());
        assert!(checked.lines.iter().all(|claim| claim["verdict"] == "unsound"));
    }
    fs::write(folder.path().join("later.json"), r#"{"format": 2}"#).unwrap();
    let refused = pi4(&folder, "merge later.json");
    assert!(refused.code == 2 && refused.errors.contains("has format 2"));
}

#[test]
fn a_solver_that_cannot_start_gets_a_reason() {
    let folder = folder();
    for (against, reason) in [
        ("swipl-clpq", "the package swi-prolog-nox"),
        ("gprolog", "the package gprolog"),
        ("z4", "no solver is called z4"),
        ("cmd:./absent", "cannot run ./absent"),
        ("cmd:/bin/cat", "its first line is no profile"),
    ] {
        let mut command = command(&folder, &format!("fuzz --against {against}"));
        let ran = finished(command.env("PATH", folder.path()).output().unwrap());
        assert!(ran.code == 2 && ran.errors.contains(reason), "{}", ran.errors);
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_a_campaign() {
    let (folder, campaign) = (folder(), "fuzz --intervals simple --timeout 60 --cases 700");
    shell(&folder, &format!("parallel '{PI4}' {campaign} --shard {{}}/3 --out s{{}} ::: 1 2 3"));
    pi4(&folder, &format!("{campaign} --out whole"));
    assert_eq!(pi4(&folder, "merge s1 s2 s3 --out merged").code, 0);
    assert_eq!(record(&folder, "merged"), record(&folder, "whole"));
}

#[test]
#[ignore = "needs swipl and gprolog"]
fn released_solvers_are_caught_and_check_agrees() {
    for (solver, cases) in [("swipl-clpq", 1000), ("gprolog", 5000)] {
        let folder = folder();
        let ran = pi4(&folder, &format!("fuzz --against {solver} --cases {cases} --out found"));
        let is_wrong_answer = |finding: &&Value| finding["kind"] != "crash";
        let wrong: Vec<_> = ran.findings().iter().filter(is_wrong_answer).collect();
        assert!(!wrong.is_empty(), "{solver}");
        for finding in wrong {
            let checked = pi4(&folder, &format!("check {}", finding["finding"].as_str().unwrap()));
            assert_eq!(checked.lines[0]["verdict"], "unsound", "{finding}");
        }
    }
}

#[test]
#[ignore = "needs swipl, gprolog, z3 and cvc5"]
fn every_solver_understands_what_its_adapter_writes() {
    let solvers = "swipl-clpq swipl-clpr swipl-clpfd swipl-clpb swipl-dif gprolog z3 cvc5";
    for solver in solvers.split(' ') {
        let ran = pi4(&folder(), &format!("fuzz --against {solver} --cases 200 --timeout 60"));
        let count = |field| ran.summary()[field].as_u64().unwrap();
        assert!(count("unknown") + count("suspects") < 20, "{}", ran.summary());
        assert!(!ran.summary()["errors"].to_string().contains("syntax"), "{}", ran.summary());
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_shared_solver_transcripts_get_their_verdicts() {
    for solver in ["swipl-clpq", "swipl-clpfd", "gprolog"] {
        for (half, verdict) in [("right", "sound"), ("wrong", "unsound")] {
            let path = format!("{ROOT}/../shared/claims/{solver}-{half}.p4t");
            let ran =
                finished(Command::new(PI4).args(["check", "--json", &path]).output().unwrap());
            assert_eq!(ran.lines.len(), fs::read_to_string(&path).unwrap().matches("?-").count());
            assert!(ran.lines.iter().all(|claim| claim["verdict"] == verdict), "{:?}", ran.lines);
        }
    }
}
