//! What scripts mean, and which are refused.

use super::*;

const CONSTANTS: &str =
    "(declare-const x Int)(declare-const y Int)(declare-fun r () Real)(declare-const p Bool)\n";

fn statuses(commands: &str) -> String {
    let outcome = solved(&format!("{CONSTANTS}{commands}"));
    outcome.out.split_whitespace().collect::<Vec<_>>().join(" ") + &outcome.errors
}

#[test]
fn each_function_has_its_standard_meaning() {
    let laws = [
        "(=> (= x (- 7)) (and (= (div x 2) (- 4)) (= (mod x 2) 1) (= (div x (- 2)) 4) (= (mod x (- 2)) 1)))",
        "(= (- x y 1) (- x (+ y 1)))",
        "(= (=> p false p) true)",
        "(= (xor p p p) p)",
        "(= (< x y 3) (and (< x y) (< y 3)))",
        "(= (distinct x y 0) (not (or (= x y) (= x 0) (= y 0))))",
        "(not (distinct p (not p) (> x 0)))",
        "(= (ite p (> x 0) false) (and p (> x 0)))",
        "(= (abs x) (ite (< x 0) (- x) x))",
        "(and (<= (to_int r) r) (< r (+ (to_int r) 1)) (is_int (to_real x)))",
        "(= ((_ divisible 3) x) (= (mod x 3) 0))",
        "(= (/ r 2 0.25) (* 2 r))",
        "(let ((x y) (y x)) (let ((d (- x y))) (= (+ d y) x)))",
        "(=> (and (= x 1) (= y 2)) (let ((x y) (y x)) (> x y)))",
        "(=> (= x y) (= (div x 0) (div y 0)))",
    ];
    for law in laws {
        let both = format!("(push)(assert {law})(check-sat)(pop)(assert (not {law}))(check-sat)");
        assert_eq!(statuses(&both), "sat unsat", "{law}");
    }
}

#[test]
fn a_division_by_zero_has_any_value_but_only_one() {
    assert_eq!(
        statuses("(assert (= (/ r 0) 5))(assert (= (div x 0) (+ (mod x 0) 7)))(check-sat)"),
        "sat"
    );
    let twice = "(assert (= y 0))(assert (distinct (div x y) (div 3 0)))(check-sat)(assert (= x 3))(check-sat)";
    assert_eq!(statuses(twice), "sat unsat");
}

#[test]
fn levels_and_assumptions_are_taken_back() {
    let script = "(assert (! (> x 0) :named positive))(push 2)(declare-const z Int)(assert (< x z 0))(check-sat)
        (pop 1)(declare-const z Bool)(assert (= z (< x 0)))(check-sat-assuming (z))(check-sat-assuming ((not z) positive))
        (pop 1)(check-sat)(assert false)(reset-assertions)(check-sat)(exit)(check-sat)";
    assert_eq!(statuses(script), "unsat unsat sat sat sat");
}

#[test]
fn a_parameter_hides_a_constant_only_in_its_own_body() {
    let script =
        "(define-fun plus_y ((x Int)) Int (+ x y))(define-fun f ((y Int)) Int (plus_y (* 2 y)))
        (assert (let ((y 100)) (= (f 1) 5)))(check-sat)(get-value (y (f y)))";
    assert_eq!(statuses(script), "sat ((y 3) ((f y) 9))");
}

#[test]
fn sharing_and_depth_cost_little() {
    let doubled = "(let ((x (+ x x))) ".repeat(200) + "(= x 3)" + &")".repeat(200);
    assert_eq!(statuses(&format!("(assert {doubled})(check-sat)")), "unsat");
    let deep = "(not ".repeat(20_000) + "p" + &")".repeat(20_000);
    assert_eq!(statuses(&format!("(assert {deep})(check-sat)(get-value (p))")), "sat ((p true))");
}

#[test]
fn another_theory_is_unknown_by_name_while_it_is_asserted() {
    for (commands, theory) in [
        ("(declare-const b (_ BitVec 8))(push)(assert (= b b))", "bit vectors"),
        ("(declare-const a (Array Int Int))(push)(assert (= (select a 0) 1))", "arrays"),
        ("(declare-fun f (Int) Int)(push)(assert (= (f x) 1))", "uninterpreted functions"),
        ("(push)(assert (forall ((z Int)) (> z x)))", "quantifiers"),
        ("(push)(assert (= (str.len \"a\") x))", "strings"),
        ("(declare-datatypes ((T 0)) (((a) (b))))(push)(assert (= a b))", "datatypes"),
    ] {
        let outcome = solved(&format!("{CONSTANTS}{commands}(check-sat)(pop)(check-sat)"));
        assert_eq!((outcome.code, outcome.out.as_str()), (3, "unknown\nsat\n"), "{commands}");
        assert!(outcome.errors.contains(theory), "{}", outcome.errors);
    }
}

#[test]
fn a_fault_in_a_script_is_an_error_with_its_line() {
    for (commands, message) in [
        ("(assert (> x 0)", "never closed"),
        ("(assert (> z 0))", "z is not declared"),
        ("(assert (+ x 1))", "sort Int, not Bool"),
        ("(assert (and x p))", "and takes arguments of the sort Bool"),
        ("(assert (= (mod r 2) 0))", "mod takes arguments of the sort Int"),
        ("(assert (not))", "expected a term"),
        ("(declare-const x Real)", "already declared"),
        ("(pop 1)", "more than was pushed"),
        ("(assert p p)", "arguments of assert"),
    ] {
        let outcome = solved(&format!("{CONSTANTS}{commands}(check-sat)"));
        assert_eq!((outcome.code, outcome.out.as_str()), (2, ""), "{commands}");
        assert!(
            outcome.errors.contains(message) && outcome.errors.contains("a.smt2:2"),
            "{}",
            outcome.errors
        );
    }
}
