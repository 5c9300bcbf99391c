//! The verdicts on solvers' outputs.

use super::*;

const SCRIPT: &str = "(declare-const x Int)(declare-const |a b| Real)
(assert (> x 2))
(assert (= (* 3 |a b|) x))
(check-sat)(get-model)(get-value ((+ x 1)))
(assert (< x 0))(check-sat)(get-model)";

fn model(x: &str, third: &str) -> String {
    format!("(\n (define-fun x () Int\n {x})\n (define-fun |a b| () Real\n {third}))")
}

#[test]
fn each_status_model_and_value_is_judged() {
    let judged = |output: &str| verdicts(&checked(SCRIPT, output));
    let right = model("4", "(/ 4.0\n 3.0)");
    let refusal = "unsat\n(error \"line 5 column 9: model is not available\")";
    assert_eq!(judged(&format!("sat {right} (((+ x 1) 5)) {refusal}")), ["sound", "sound"]);
    assert_eq!(
        judged(&format!("sat {right} (((+ x 1) 6)) {refusal}")),
        ["false-solution", "sound"]
    );
    assert_eq!(judged("unsat sat"), ["lost-solution", "false-solution"]);
    assert_eq!(judged("sat"), ["sound", "unknown"]);
    assert_eq!(judged("unknown\r\nunsat\r\n"), ["unknown", "sound"]);
    assert_eq!(judged(&format!("sat {} unsat", model("4", "1.333?"))), ["unknown", "sound"]);
}

#[test]
fn a_false_model_names_the_line_of_its_assertion() {
    let outcome = checked(SCRIPT, &format!("sat {} unsat", model("4", "1.0")));
    assert!(
        outcome.code == 1 && outcome.out.contains("the assertion on line 3"),
        "{}",
        outcome.out
    );
}

#[test]
fn a_solver_that_skipped_a_command_is_not_accused() {
    let output = "(error \"line 2 column 1: unknown constant\")\nsat\nsat";
    assert_eq!(verdicts(&checked(SCRIPT, output)), ["unknown", "unknown"]);
}

#[test]
fn an_echo_is_no_answer() {
    let script = "(echo \"unsat\")(echo \"a (b\")(check-sat)";
    for output in ["unsat\na (b\nsat\n", "\"unsat\"\n\"a (b\"\nsat\n"] {
        assert_eq!(verdicts(&checked(script, output)), ["sound"], "{output}");
    }
}

#[test]
fn the_output_for_another_script_is_an_error() {
    for output in [
        "sat ((define-fun z () Int 0))",
        "sat unsat sat",
        "sat ((define-fun x () Bool true))",
        "x = 3;",
        "sat ((",
    ] {
        let outcome = checked(SCRIPT, output);
        assert!(
            outcome.code == 2 && outcome.errors.contains("a.out:1"),
            "{output}: {}",
            outcome.errors
        );
    }
}

#[test]
fn an_algebraic_number_is_judged_by_its_rank() {
    let script =
        "(declare-const x Real)(assert (= (* x x) 2))(assert (> x 0))(check-sat)(get-value (x))";
    let judged = |rank| {
        verdicts(&checked(script, &format!("sat ((x (root-obj (+ (^ x 2) (- 2)) {rank})))")))
    };
    assert_eq!([judged(1), judged(2)], [["false-solution"], ["sound"]]);
    assert_eq!(verdicts(&checked(script, "unsat")), ["lost-solution"]);
}

#[test]
fn a_status_is_the_answer_to_the_next_question_alone() {
    let script = "(set-info :status unsat)(check-sat)(check-sat)(assert false)(set-info :status unsat)(check-sat)";
    let outcome = Folder::with(&[("a.smt2", script)]).run(&["check", "a.smt2", "--json"]);
    assert_eq!(verdicts(&outcome), ["lost-solution", "unknown", "sound"]);
}

#[test]
fn the_reported_wrong_unsat_on_polynomials_is_unsound() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/reports/polynomial-unsat.smt2");
    assert_eq!(verdicts(&Folder::with(&[]).run(&["check", path, "--json"])), ["lost-solution"]);
}

#[test]
fn a_root_on_the_border_of_a_strict_comparison_is_not_confirmed() {
    let verdict = |formula: &str| {
        let script = format!("(declare-const x Real)(assert {formula})(check-sat)(get-value (x))");
        verdicts(&checked(&script, "sat ((x (root-obj (+ (^ x 2) (- 2)) 2)))")).concat()
    };
    for formula in ["(< (* x x) 2)", "(distinct (* x x) 2)", "(not (>= (* x x) 2))"] {
        assert_eq!(verdict(formula), "unknown", "{formula}");
    }
    assert_eq!(verdict("(and (= (* x x) 2) (> x 1))"), "sound");
}
