//! Bad models and outputs get an error with a line, and odd encodings change nothing.

use super::*;

#[track_caller]
fn assert_refused(ran: Ran, place: &str, words: &str) {
    assert_eq!((ran.code, &*ran.output), (2, ""), "{}", ran.errors);
    assert!(ran.errors.contains(place) && ran.errors.contains(words), "{}", ran.errors);
}

#[test]
fn a_bad_constraint_is_refused_at_its_line() {
    for (call, words) in [
        ("int_lt(x, z)", "z is not declared"),
        ("int_lt(x)", "must be 2, not 1"),
        ("int_lt(x, true)", "argument 2 must be of the type `var int`"),
        ("int_lt(x, 1.5)", "argument 2"),
        ("int_lt([x], y)", "argument 1"),
        ("int_lin_le([x, 1], [x, y], 0)", "`array of int`"),
        ("int_lin_le([1], [x, y], 0)", "differ in length"),
        ("fzn_table_int([x, y], [1, 2, 3])", "no rows of 2"),
        ("int_lt(x y)", "expected `,` or `)`"),
        ("int_lt(x, 1e99999999)", "well-formed number"),
        (&format!("int_lt(x, {})", "[".repeat(100_000)), "levels of brackets"),
    ] {
        assert_refused(check(LESS.replace("int_lt(x, y)", call), all_less()), "m.fzn:3:", words);
    }
}

#[test]
fn a_bad_declaration_is_refused_at_its_line() {
    for (item, words) in [
        ("var 1..3: x", "x is declared twice"),
        ("int: n", "is missing"),
        ("int: n = x", "must be of the type `int`"),
        ("array [1..3] of int: n = [1, 2]", "3 elements, not 2"),
        ("var string: n", "expected a type"),
    ] {
        assert_refused(
            check(LESS.replace("constraint", &format!("{item}; constraint")), all_less()),
            "m.fzn:3:",
            words,
        );
    }
}

#[test]
fn every_truncation_of_a_model_is_refused() {
    let json = r#"{"variables": {"x": {"type": "int"}}, "constraints": [], "solve": {"method": "satisfy"}}"#;
    for model in [LESS.trim_end(), json] {
        for length in (0..model.len()).step_by(3) {
            assert_refused(check(&model[..length], all_less()), "m.fzn:", "error: ");
        }
    }
}

#[test]
fn a_bad_output_is_refused_at_its_line() {
    for (rest, words) in [
        ("z = 1;\n----------\n", "z is not an output"),
        ("x = 1;\n----------\n", "no value to y"),
        ("x = 1; y = true;\n----------\n", "not of the type `int`"),
        ("x = 1; y = [2];\n----------\n", "not of the type `int`"),
        ("x = 1; x = 1; y = 2;\n----------\n", "gives x twice"),
        ("x = 1; y = 3;\n", "cut short"),
        ("x = 1; y = 3;\n==========\n", "cut short"),
        ("x = 1; y =", "the text ends here"),
        ("Segmentation fault\n", "expected `=`"),
        (UNSATISFIABLE, "cannot follow a solution"),
    ] {
        assert_refused(check(LESS, pairs(&[(1, 2)]) + rest), "m.out:4:", words);
    }
    assert_refused(
        check(LESS, all_less() + &pairs(&[(1, 2)])),
        "m.out:11:",
        "only comments may follow",
    );
}

#[test]
fn encodings_line_ends_and_comments_change_nothing() {
    let variants: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.replace('\n', " % né à Marseille\n%%%mzn-stat: nodes=1\n").into(),
        |text| text.trim_end().into(),
    ];
    for variant in variants {
        assert_eq!(verdict(variant(LESS), variant(&all_less())), "sound");
        assert_eq!(
            verdict(variant(LESS), variant(&(pairs(&[(1, 2)]) + COMPLETE))),
            "lost-solution"
        );
    }
}

#[test]
fn a_small_file_that_stands_for_a_huge_problem_is_unknown() {
    for item in ["var set of 1..9999999999: s", "array [1..9999999999] of var bool: b"] {
        assert_eq!(verdict(format!("{item}; solve satisfy;"), SEPARATOR), "unknown");
    }
}
