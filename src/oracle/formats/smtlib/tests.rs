//! Values and edits. Whole scripts are tested through the commands.

use super::*;

#[test]
fn a_value_may_run_over_several_lines() {
    let text = "((X\n  (- (/ 100000000000000000000000000000000000001.0\n   3.0)))\n (Y (/ (- 2) 4)) (Z false) (U 1.5?))";
    let exact = |text: &str| Value::Exact(text.parse().unwrap());
    let expected = [
        exact("-100000000000000000000000000000000000001/3"),
        exact("-1/2"),
        exact("0"),
        Value::Open,
    ];
    assert_eq!(value_list(text).unwrap(), expected);
}

#[test]
fn a_root_is_the_one_of_its_rank() {
    let root = |rank| {
        let text = format!("((X (root-obj (+ (^ x 3) (* (- 3) x) 1) {rank})))");
        match value_list(&text).unwrap().remove(0) {
            Value::Interval(span) if span.is_tight(60) => {
                Some((span.low.value.approximation() * 1e4) as i32)
            }
            _ => None,
        }
    };
    assert_eq!([0, 1, 2, 3, 4].map(root), [None, Some(-18793), Some(3472), Some(15320), None]);
}

#[test]
fn a_solver_gets_no_status_and_no_file_to_write() {
    let script =
        "(set-info :status\nsat)(set-option :regular-output-channel \"f\")\n(set-logic ALL)";
    assert_eq!(edit::for_solver(&Source::new("", script)), "\n\n(set-logic ALL)");
}
