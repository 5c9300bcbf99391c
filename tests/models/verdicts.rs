//! What `check` says of answers that are given.

use serde_json::json;

use super::*;

const MOST: &str = "var 0..9: x :: output_var;
var 0..9: y :: output_var;
constraint int_lin_le([2, 3], [x, y], 13);
solve maximize x;
";

#[test]
fn a_list_is_sound_only_if_it_is_right_and_whole() {
    assert_eq!(check(LESS, all_less()).code, 0);
    assert_eq!(verdict(LESS, pairs(&[(2, 3)])), "sound");
    assert_eq!(verdict(LESS, UNSATISFIABLE), "lost-solution");
    assert_eq!(verdict(LESS, COMPLETE), "lost-solution");
    let lost = check(LESS, pairs(&[(1, 2), (2, 3)]) + COMPLETE);
    assert_eq!(lost.code, 1);
    assert_eq!(lost.row()["witness"], json!({"x": "1", "y": "3"}));
    assert_eq!(lost.row()["witness_text"], pairs(&[(1, 3)]));
}

#[test]
fn a_false_solution_names_the_constraint_and_both_lines() {
    let row = check(LESS, pairs(&[(1, 2), (2, 2)])).row();
    assert_eq!(row["kind"], "false-solution");
    assert_eq!(
        [&row["constraint"], &row["constraint_line"], &row["answer_line"]],
        [&json!("int_lt"), &json!(3), &json!(4)]
    );
    assert_eq!(check(LESS, pairs(&[(1, 4)])).row()["constraint"], "the domain of y");
}

#[test]
fn an_output_that_claims_nothing_is_unknown() {
    for output in ["", "% a comment\n", "=====UNKNOWN=====\n", "=====ERROR=====\n"] {
        assert_eq!(check(LESS, output).code, 3, "{output}");
    }
}

#[test]
fn the_last_solution_must_be_optimal() {
    assert_eq!(verdict(MOST, pairs(&[(1, 1), (6, 0)]) + COMPLETE), "sound");
    assert_eq!(verdict(MOST, pairs(&[(5, 1)])), "sound");
    let row = check(MOST, pairs(&[(5, 1)]) + COMPLETE).row();
    assert_eq!((&row["kind"], &row["witness"]["x"]), (&json!("not-optimal"), &json!("6")));
    assert_eq!(verdict(MOST, "=====UNBOUNDED=====\n"), "false-solution");
}

#[test]
fn a_solution_is_right_if_hidden_variables_can_complete_it() {
    let model = "var 0..9: x :: output_var; var 0..9: half; constraint int_plus(half, half, x); solve satisfy;";
    assert_eq!(verdict(model, "x = 4;\n----------\n"), "sound");
    assert_eq!(verdict(model, "x = 5;\n----------\n"), "false-solution");
}

#[test]
fn constants_and_repeats_in_a_printed_array_are_checked() {
    let model = "var 1..2: a; array [1..4] of var int: g :: output_array([0..1, 1..2]) = [a, 7, a, a]; solve satisfy;";
    let printed = |values| format!("g = array2d(0..1, 1..2, [{values}]);\n{SEPARATOR}");
    assert_eq!(verdict(model, printed("1, 7, 1, 1")), "sound");
    assert_eq!(verdict(model, "g = [| 1, 7 | 1, 1 |];\n----------\n"), "sound");
    assert_eq!(verdict(model, "g = [| 0: 1, 7\n | 1: 1, 1\n |];\n----------\n"), "sound");
    assert_eq!(verdict(model, printed("1, 8, 1, 1")), "false-solution");
    assert_eq!(verdict(model, printed("1, 7, 2, 1")), "false-solution");
    assert_eq!(
        check(model, printed("1, 7, 1, 1") + COMPLETE).row()["witness_text"],
        printed("2, 7, 2, 2")
    );
}

#[test]
fn sets_are_read_in_every_form_and_held_to_their_domains() {
    let model = "var set of 1..4: s :: output_var; constraint set_card(s, 3); solve satisfy;";
    let printed = |set| format!("s = {set};\n{SEPARATOR}");
    for set in ["1..3", "{1, 2, 4}", "1..2 union {4}"] {
        assert_eq!(verdict(model, printed(set)), "sound", "{set}");
    }
    for set in ["{}", "1..0", "{1, 2, 3, 9}"] {
        assert_eq!(verdict(model, printed(set)), "false-solution", "{set}");
    }
}

#[test]
fn sets_are_ordered_by_their_sorted_elements() {
    for (sets, is_less) in [
        ("{1, 3}, {2}", true),
        ("{1}, 1..2", true),
        ("{}, {1}", true),
        ("{2}, {1, 3}", false),
        ("{2}, {2}", false),
    ] {
        let model = format!("constraint set_lt({sets}); solve satisfy;");
        assert_eq!(verdict(model, SEPARATOR) == "sound", is_less, "{sets}");
    }
}

#[test]
fn floats_are_judged_within_the_tolerance() {
    for (constraint, right, wrong) in [
        ("float_times(x, x, 2.0)", "1.4142136", "1.4143"),
        ("float_lin_eq([3.0], [x], 1.0)", "0.333333333", "0.333"),
        ("float_sin(x, 0.5)", "0.5235987755982989", "0.52"),
        ("float_exp(1.0, x)", "2.718281828", "2.71"),
        ("float_pow(-2.0, 2.0, x)", "4.0", "3.0"),
    ] {
        let model =
            format!("var 0.0..5.0: x :: output_var; constraint {constraint}; solve satisfy;");
        assert_eq!(verdict(&model, format!("x = {right};\n{SEPARATOR}")), "sound", "{constraint}");
        assert_eq!(
            verdict(&model, format!("x = {wrong};\n{SEPARATOR}")),
            "false-solution",
            "{constraint}"
        );
    }
}

#[test]
fn what_is_off_by_the_models_own_precision_is_unknown() {
    let model = |advice| format!("var 0.0..1000.0: x :: output_var; solve {advice} maximize x;");
    let coarse = model(":: float_search([x], 0.1, input_order, indomain_split)");
    let best = |value| format!("x = {value};\n{SEPARATOR}{COMPLETE}");
    assert_eq!(verdict(model(""), best("999.95")), "not-optimal");
    assert_eq!(verdict(&coarse, best("999.95")), "unknown");
    assert_eq!(verdict(&coarse, best("1000.0")), "sound");
    assert_eq!(verdict(&coarse, best("920.0")), "not-optimal");
    assert_eq!(verdict(&coarse, best("1090.0")), "false-solution");
}

#[test]
fn an_error_after_right_solutions_is_unknown() {
    assert_eq!(verdict(LESS, pairs(&[(1, 2)]) + "=====ERROR=====\n"), "unknown");
}

#[test]
fn a_stated_objective_must_be_the_printed_one() {
    let stating =
        |value| check(MOST, format!("x = 6;\ny = 0;\n_objective = {value};\n{SEPARATOR}"));
    assert_eq!([stating(6).code, stating(7).code], [0, 2]);
}

#[test]
fn rounding_and_machine_integers_accuse_nobody() {
    let tenths =
        "var 0.1..0.1: x :: output_var; constraint float_plus(x, 0.2, 0.3); solve satisfy;";
    assert_eq!(verdict(tenths, UNSATISFIABLE), "unknown");
    let third = "var 0..9: k :: output_var; var 0.0..9.0: x; constraint int2float(k, x);
        constraint float_lin_eq([0.333333333333333], [x], 1.0); solve satisfy;";
    assert_eq!(verdict(third, "k = 3;\n----------\n"), "unknown");
    assert_eq!(verdict(third, "k = 4;\n----------\n"), "false-solution");
    let beyond = |domain| {
        format!("var {domain}: x :: output_var; constraint int_le(3000000000, x); solve satisfy;")
    };
    assert_eq!(verdict(beyond("int"), UNSATISFIABLE), "unknown");
    assert_eq!(verdict(beyond("0..4000000000"), UNSATISFIABLE), "lost-solution");
}

#[test]
fn what_has_no_agreed_meaning_is_unknown_by_name() {
    for (call, words) in [
        ("my_global([x, y])", "my_global is not known"),
        ("fzn_circuit([x])", "only one node"),
        ("fzn_cumulative([x], [-1], [1], 1)", "may be negative"),
        ("fzn_global_cardinality([x], [1, 1], [x, y])", "listed twice"),
    ] {
        let ran = check(LESS.replace("int_lt(x, y)", call), all_less());
        assert_eq!(ran.code, 3);
        let reason = ran.row()["reason"].to_string();
        assert!(reason.contains(words) && reason.contains("line 3"), "{reason}");
    }
}

#[test]
fn a_reified_division_by_zero_is_false() {
    let model = "var bool: b :: output_var; constraint int_div_reif(1, 0, 0, b); solve satisfy;";
    assert_eq!(verdict(model, format!("b = false;\n{SEPARATOR}{COMPLETE}")), "sound");
}

#[test]
fn json_models_and_outputs_mean_the_same_as_text() {
    let model = r#"{
        "variables": {"x": {"type": "int", "domain": [[1, 1], [2, 3]]}, "y": {"type": "int", "domain": [[1, 3]]}},
        "arrays": {"both": {"a": ["x", "y"]}, "signs": {"a": [1, -1]}},
        "constraints": [
            {"id": "int_lin_le", "args": ["signs", "both", -1], "ann": ["domain"]}],
        "output": ["x", "y"], "solve": {"method": "satisfy"}, "version": "1.0"}"#;
    assert_eq!(verdict(model, all_less()), "sound");
    assert_eq!(check(model, pairs(&[(2, 2)])).row()["constraint_line"], 5);
    assert_eq!(verdict(LESS, "{\n \"x\": 1,\n \"y\": 1\n}\n----------\n"), "false-solution");
    let stream = r#"{"type": "statistics", "statistics": {"nodes": 1}}
{"type": "solution", "output": {"json": {"x": 1, "y": 2}}}
{"type": "solution", "output": {"default": "x = 1;\ny = 3;\n"}}
{"type": "status", "status": "ALL_SOLUTIONS"}"#;
    assert_eq!(check(LESS, stream).row()["witness"], json!({"x": "2", "y": "3"}));
}

/// A knapsack with one way to fill it, which no search finds in the time given.
fn hard_model() -> (String, String) {
    let mut rng = fastrand::Rng::with_seed(1);
    let items: Vec<(u64, bool)> =
        (0..60).map(|_| (rng.u64(1 << 54..1 << 55), rng.bool())).collect();
    let total: u64 = items.iter().filter(|it| it.1).map(|it| it.0).sum();
    let weights: Vec<u64> = items.iter().map(|it| it.0).collect();
    let model = format!(
        "array [1..60] of var bool: b :: output_array([1..60]);\nconstraint bool_lin_eq({weights:?}, b, {total});\nsolve satisfy;"
    );
    (model, format!("b = {:?};\n{SEPARATOR}", items.iter().map(|it| it.1).collect::<Vec<_>>()))
}

#[test]
fn one_solvers_solution_is_a_witness_against_another() {
    let (model, solution) = hard_model();
    let folder = Folder::new();
    folder
        .write("m.fzn", model)
        .write("none", UNSATISFIABLE)
        .write("one", &solution)
        .write("only", solution + COMPLETE);
    assert_eq!(folder.pi4("check m.fzn --answer none --timeout 0.2").code, 3);
    let rows = folder.pi4("check --json m.fzn --answer none --answer one --timeout 0.2").rows();
    assert_eq!([&rows[0]["kind"], &rows[1]["verdict"]], ["lost-solution", "sound"]);
    let unproved = folder.pi4("check m.fzn --answer only --timeout 0.2");
    assert!(
        unproved.code == 3 && unproved.output.contains("the solution is right"),
        "{}",
        unproved.output
    );
}

#[test]
fn a_folder_stands_for_its_models_that_have_an_answer() {
    let folder = Folder::new();
    folder.write("alone.fzn", LESS).write("notes.json", "{}");
    assert_eq!([folder.pi4("check .").code, folder.pi4("check alone.fzn").code], [2, 2]);
    folder
        .write("a.fzn", LESS)
        .write("a.expected", all_less())
        .write("b.fzn", LESS)
        .write("b.out", UNSATISFIABLE);
    let ran = folder.pi4("check . --junit report.xml");
    assert!(
        ran.code == 1 && ran.output.ends_with("2 claims: 1 sound, 1 unsound, 0 unknown\n"),
        "{}",
        ran.output
    );
    assert!(folder.read("report.xml").contains(r#"tests="2" failures="1" errors="0""#));
    assert_eq!(folder.pi4("check . --answer b.out").code, 2);
}
