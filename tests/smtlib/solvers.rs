//! Solvers that are run on scripts.

use super::*;

const SCRIPT: &str = "(set-logic ALL)(set-info :status sat) ; a comment
(declare-const x Int)(declare-const y Int)(declare-const p Bool)
(assert (or p (> (+ y 40) x)))
(assert (let ((m (mod (+ x (* 2 y)) 7))) (and (< y 100) (= m 3))))
(check-sat)(push 1)(assert (> x x))(check-sat)(get-model)";

/// It denies every script that has a remainder in it, and otherwise cannot tell.
const LIAR: &str = r#"if grep -q '(mod' "$1"; then answer=unsat; else answer=unknown; fi
grep -o '(check-sat)' "$1" | sed "s/.*/$answer/""#;

#[test]
fn a_script_is_reduced_while_the_solver_stays_wrong() {
    let folder = Folder::with(&[("a.smt2", SCRIPT), ("liar.sh", LIAR)]);
    let outcome =
        folder.run(&["reduce", "a.smt2", "--against", "smt:sh liar.sh", "-o", "small.smt2"]);
    let small = folder.read("small.smt2");
    assert!(small.contains("(mod") && small.len() < 60, "{small}{}", outcome.errors);
    let outcome = folder.run(&["check", "small.smt2", "--against", "smt:sh liar.sh", "--json"]);
    assert_eq!(verdicts(&outcome), ["lost-solution"]);
}

#[test]
fn a_finding_is_a_script_with_its_output() {
    let folder = Folder::with(&[("liar.sh", LIAR)]);
    let outcome = folder.run(&[
        "fuzz",
        "--against",
        "smt:sh liar.sh",
        "--seed",
        "1",
        "--cases",
        "60",
        "--out",
        "found",
    ]);
    assert_eq!(outcome.code, 1, "{}{}", outcome.out, outcome.errors);
    let paths = fs::read_dir(folder.0.path().join("found")).unwrap().map(|it| it.unwrap().path());
    let scripts: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|end| end == "smt2")).collect();
    let outcome = folder.run(&["check", scripts[0].to_str().unwrap(), "--json"]);
    assert_eq!(verdicts(&outcome).last().unwrap(), "lost-solution");
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn real_solvers_are_checked_blessed_and_replayed() {
    for solver in ["z3", "cvc5", "smt:z3", "smt:cvc5 --incremental --produce-models"] {
        let folder = Folder::with(&[("a.smt2", SCRIPT)]);
        let outcome = folder.run(&["check", "a.smt2", "--against", solver, "--json"]);
        assert_eq!(
            verdicts(&outcome),
            ["sound", "sound"],
            "{solver}: {}{}",
            outcome.out,
            outcome.errors
        );
        folder.run(&["replay", "a.smt2", "--against", solver, "--bless"]);
        assert!(folder.read("a.expected").starts_with("sat\n"));
        assert_eq!(folder.run(&["replay", ".", "--against", "z3"]).code, 0, "{solver}");
        let outcome = folder.run(&["fuzz", "--against", solver, "--seed", "1", "--cases", "30"]);
        assert!(outcome.out.contains("30 cases, 0 findings"), "{solver}: {}", outcome.out);
    }
}
