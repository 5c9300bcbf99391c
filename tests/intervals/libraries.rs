//! Fuzzing interval libraries: mocks with known faults, and the real ones.

use pi4::fuzz::{self, Problem, Profile, Reply, Solver, Sort, Term};
use serde_json::Value;

use crate::{pi4, rows};

/// Negation and addition, forward and backward, with the rounding that it is given.
struct Library {
    outward: fn(f64, f64) -> [f64; 2],
    saw_negative_zero: bool,
}

fn safely(low: f64, high: f64) -> [f64; 2] {
    [low.next_down(), high.next_up()]
}

impl Library {
    fn enclose(&self, term: &Term, bounds: &[[f64; 2]]) -> [f64; 2] {
        let Term::Operation(name, parts) = term else {
            let Term::Variable(variable) = term else { panic!("{term:?}") };
            return bounds[*variable];
        };
        let parts: Vec<[f64; 2]> = parts.iter().map(|part| self.enclose(part, bounds)).collect();
        match *name {
            "neg" => [-parts[0][1], -parts[0][0]],
            _ => (self.outward)(parts[0][0] + parts[1][0], parts[0][1] + parts[1][1]),
        }
    }
}

impl Solver for Library {
    fn profile(&self) -> Profile {
        let mut profile = Profile::new("mock", &[Sort::Real], &["neg", "add"]);
        profile.intervals = true;
        profile.contracts = vec!["neg".to_owned()];
        profile
    }

    fn solve(&mut self, _: &Problem) -> Reply {
        Reply::Unknown
    }

    fn narrow(&mut self, term: &Term, bounds: &mut [[f64; 2]]) {
        self.saw_negative_zero |=
            bounds.as_flattened().iter().any(|it| it.to_bits() == (-0f64).to_bits());
        let result = bounds.len() - 1;
        let [low, high] = bounds[result];
        if low.is_infinite() && high.is_infinite() {
            bounds[result] = self.enclose(term, bounds);
        } else if matches!(term, Term::Operation(_, parts) if parts[0] == Term::Variable(0)) {
            let [low, high] = (self.outward)(-high, -low);
            bounds[0] = [bounds[0][0].max(low), bounds[0][1].min(high)];
        }
    }
}

fn campaign(outward: fn(f64, f64) -> [f64; 2]) -> fuzz::Report {
    let mut library = Library { outward, saw_negative_zero: false };
    let report = fuzz::run(&mut library, 1, 600).unwrap();
    assert!(library.saw_negative_zero && report.judged > 550, "{report}");
    report
}

#[test]
fn a_sound_library_gets_its_slack_and_no_finding() {
    let report = campaign(safely);
    assert!(report.findings.is_empty(), "{report}");
    let worst: Vec<_> = report.slack.iter().map(|it| (&*it.function, it.worst)).collect();
    assert_eq!(worst, [("add", 2), ("neg", 0), ("neg backward", 2)]);
}

#[test]
fn rounding_to_nearest_is_found() {
    let report = campaign(|low, high| [low, high]);
    assert!(!report.findings.is_empty());
    assert!(
        report.findings.iter().all(|it| it.query.contains("plus(") && it.witness.is_some()),
        "{report}"
    );
}

#[test]
fn a_contractor_that_cuts_too_much_is_found() {
    let report = campaign(|low, high| [low.next_up(), high.next_up()]);
    assert!(report.findings.iter().any(|it| it.query.ends_with("Y = uminus(X)")), "{report}");
}

#[test]
fn a_panic_is_a_finding() {
    let mut library = Library { outward: |_, _| panic!("broken"), saw_negative_zero: false };
    let report = fuzz::run(&mut library, 1, 20).unwrap();
    assert!(report.findings.iter().any(|it| it.kind == "crash"), "{report}");
}

/// The findings and the summary of a campaign. Each finding is a transcript that `check` refutes.
fn fuzzed(solver: &str, cases: &str) -> (Vec<Value>, Value, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().to_str().unwrap();
    let output = pi4(&[
        "fuzz",
        "--against",
        solver,
        "--cases",
        cases,
        "--jobs",
        "1",
        "--json",
        "--out",
        out,
    ]);
    let mut findings = rows(&output);
    let summary = findings.pop().unwrap_or_else(|| panic!("{output:?}"));
    for finding in findings.iter().filter(|it| it["kind"] == "lost-solution") {
        let checked = rows(&pi4(&["check", "--json", finding["finding"].as_str().unwrap()]));
        assert_eq!(checked[0]["kind"], "lost-solution", "{finding}");
    }
    (findings, summary, folder)
}

#[test]
#[ignore = "needs python3"]
fn the_example_adapter_s_fault_is_found_through_the_protocol() {
    let (findings, summary, _folder) = fuzzed("cmd:python3 docs/examples/intervals.py", "300");
    assert!(
        !findings.is_empty()
            && findings.iter().all(|it| it["query"].as_str().unwrap().contains("sqr("))
    );
    assert_eq!(summary["slack"]["add"]["worst"], 2, "{summary}");
}

#[test]
#[ignore = "needs python-flint"]
fn arb_is_not_accused() {
    let (findings, summary, _folder) = fuzzed("arb", "4000");
    assert!(findings.is_empty() && summary["suspects"] == 0, "{findings:?}");
    // Where a ball reaches outside a function's domain, Arb gives the whole line, which tests nothing.
    assert!(
        summary["judged"].as_u64() > Some(2000) && summary["unknown"].as_u64() < Some(100),
        "{summary}"
    );
}

#[test]
#[ignore = "needs mpmath and codac"]
fn a_finding_is_a_script_for_the_library() {
    for solver in ["mpmath", "codac"] {
        let (findings, _, _folder) = fuzzed(solver, "2000");
        assert!(!findings.is_empty(), "{solver}");
        let script = findings[0]["finding"].as_str().unwrap().replace(".p4t", ".py");
        let output = std::process::Command::new("python3").arg(script).output().unwrap();
        assert!(output.status.success() && output.stdout.starts_with(b"["), "{output:?}");
    }
}

#[test]
#[ignore = "needs python3"]
fn a_transcript_is_put_to_a_library() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("asked.p4t");
    let queries = [
        ">> A ~ cc(1,2), B = A.+.0.5.",
        ">> X ~ cc(-1,2), Y = square(X).",
        ">> Y = sin(1).",
        ">> X = f(X).",
    ];
    std::fs::write(&file, queries.join("\n\n") + "\n").unwrap();
    let run = |words: &[&str]| {
        let against = ["--json", "--against", "cmd:python3 docs/examples/intervals.py"];
        rows(&pi4(&[words, &against, &[file.to_str().unwrap()]].concat()))
    };
    let verdicts: Vec<Value> = run(&["check"]).iter().map(|it| it["verdict"].clone()).collect();
    assert_eq!(verdicts, ["sound", "unsound", "unknown", "unknown"]);
    run(&["replay", "--bless"]);
    assert_eq!(run(&["replay"])[0]["result"], "same");
    assert_eq!(rows(&pi4(&["check", "--json", file.to_str().unwrap()]))[0]["slack"], 2);
}
