//! What `pi4 solve` prints.

use super::*;

fn on_model(model: &str, options: &[&str]) -> (i32, String) {
    let outcome = Folder::with(&[("a.fzn", model)]).run(&[&["solve", "a.fzn"], options].concat());
    (outcome.code, outcome.out.replace("----------", "-").replace('\n', " "))
}

#[test]
fn a_list_is_called_complete_only_when_it_is() {
    let model = "var 1..3: x :: output_var; var 1..3: y; constraint int_lt(y, x);
        solve :: int_search([x], input_order, indomain_max, complete) satisfy;";
    assert_eq!(on_model(model, &[]), (0, "x = 3; - ".to_owned()));
    assert_eq!(on_model(model, &["-n", "1"]), (0, "x = 3; - ".to_owned()));
    assert_eq!(on_model(model, &["-a"]), (0, "x = 3; - x = 2; - ========== ".to_owned()));
    let none = model.replace("1..3: y", "3..4: y");
    assert_eq!(on_model(&none, &[]), (0, "=====UNSATISFIABLE===== ".to_owned()));
}

#[test]
fn only_an_optimum_that_is_reached_is_called_one() {
    let model = |comparison| {
        format!("var float: x :: output_var; constraint {comparison}; solve maximize x;")
    };
    assert_eq!(on_model(&model("float_le(x, 2.5)"), &[]), (0, "x = 2.5; - ========== ".to_owned()));
    assert_eq!(on_model(&model("float_le(2.5, x)"), &[]), (0, "=====UNBOUNDED===== ".to_owned()));
    let (code, out) = on_model(&model("float_lt(x, 2.5)"), &[]);
    assert!(code == 3 && out.contains("nears 5/2") && !out.contains("====="), "{out}");
}

#[test]
fn an_unknown_constraint_is_named() {
    let (code, out) = on_model("var 1..3: x; constraint mine(x); solve satisfy;", &[]);
    assert!(code == 3 && out.contains("mine") && out.ends_with("=====UNKNOWN===== "), "{out}");
}

#[test]
fn its_own_output_for_a_script_is_sound() {
    let script = "(declare-const |a b| Real)(declare-const p Bool)(echo \"sat\")(assert (= (* 3 |a b|) (- 1)))
        (check-sat)(get-model)(get-value (p (* 2 |a b|)))(assert (> |a b| 0))(check-sat)(get-model)";
    let out = solved(script).out;
    assert!(out.contains("(define-fun |a b| () Real (- (/ 1.0 3.0)))"), "{out}");
    assert_eq!(verdicts(&checked(script, &out)), ["sound", "sound"]);
}
