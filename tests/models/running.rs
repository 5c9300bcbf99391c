//! The commands that run a solver, on shell scripts that lie, crash and hang.

use super::*;

/// A folder with the model `m.fzn`, and a solver `solver` that prints this.
fn with_solver(output: &str) -> Folder {
    let folder = Folder::new();
    folder.write("m.fzn", LESS).write("printed", output).script("solver", "cat printed");
    folder
}

#[test]
fn a_solver_is_asked_for_all_solutions_and_judged() {
    let folder = with_solver(&all_less());
    folder.script("solver", r#"[ "$1" = -a ] && cmp -s "$2" m.fzn && cat printed"#);
    assert_eq!(folder.pi4("check m.fzn --against fzn:./solver").code, 0);
    assert_eq!(with_solver(UNSATISFIABLE).pi4("check m.fzn --against fzn:./solver").code, 1);
    assert_eq!(folder.pi4("check m.fzn --against fzn:./absent").code, 2);
}

#[test]
fn a_solver_that_breaks_down_is_not_called_sound() {
    let folder = with_solver(&(pairs(&[(1, 2)]) + "x = "));
    for (ending, words) in [
        ("kill -SEGV $$", "crashed"),
        ("echo Error: no >&2; exit 1", "Error: no"),
        ("sleep 60", "out of time"),
    ] {
        folder.script("solver", &format!("cat printed; {ending}"));
        let row = folder.pi4("check --json m.fzn --against fzn:./solver --timeout 2").row();
        assert!(row["reason"].to_string().contains(words) && row["confirmed"] == 1, "{row}");
    }
}

#[test]
fn a_solver_that_lists_without_end_is_stopped() {
    let folder = with_solver(&pairs(&[(1, 2)]));
    folder.script("solver", "while cat printed; do :; done");
    assert_eq!(
        folder.pi4("check --json m.fzn --against fzn:./solver --max-answers 5").row()["confirmed"],
        5
    );
}

#[test]
fn replay_compares_by_meaning() {
    let replayed = |stored: String, fresh: String| {
        with_solver(&fresh).write("m.expected", stored).pi4("replay . --against fzn:./solver").code
    };
    assert_eq!(replayed(all_less(), pairs(&[(2, 3), (1, 3), (1, 2)]) + COMPLETE), 0);
    assert_eq!(replayed(pairs(&[(1, 2)]), pairs(&[(2, 3)])), 0);
    assert_eq!(replayed(pairs(&[(1, 2)]), pairs(&[(3, 3)])), 1);
    assert_eq!(replayed(all_less(), pairs(&[(1, 2)]) + COMPLETE), 1);
    assert_eq!(replayed(pairs(&[(1, 2)]) + COMPLETE, all_less()), 1);
    assert_eq!(replayed(all_less(), UNSATISFIABLE.into()), 1);
    assert_eq!(replayed(all_less(), pairs(&[(1, 2)])), 3);
}

#[test]
fn replay_compares_only_the_optimum_of_an_optimisation() {
    for (fresh, code) in [((2, 3), 0), ((1, 2), 1)] {
        let folder = with_solver(&(pairs(&[fresh]) + COMPLETE));
        folder
            .write("m.fzn", LESS.replace("satisfy", "maximize y"))
            .write("m.expected", pairs(&[(1, 2), (1, 3)]) + COMPLETE);
        assert_eq!(folder.pi4("replay m.fzn --against fzn:./solver").code, code);
    }
}

#[test]
fn only_a_sound_answer_is_blessed() {
    let bless = "replay . --against fzn:./solver --bless";
    for (output, code) in [(UNSATISFIABLE, 1), ("=====UNKNOWN=====\n", 3)] {
        let folder = with_solver(output);
        assert_eq!(folder.pi4(bless).code, code);
        assert!(!folder.path("m.expected").exists());
    }
    let folder = with_solver(&all_less());
    folder.write("m.expected", UNSATISFIABLE);
    assert_eq!((folder.pi4(bless).code, folder.read("m.expected")), (0, all_less()));
}

/// `int_mod` among many harmless constraints.
fn haystack() -> String {
    let variables: String = (0..20).map(|it| format!("var 1..9: v{it} :: output_var;\n")).collect();
    let links = (0..19).map(|it| format!("constraint int_le(v{it}, v{});\n", it + 1));
    let mut links: Vec<String> = links.collect();
    links.insert(7, "constraint int_mod(v3, v4, v5);\n".into());
    links.retain(|it| !it.contains("(v4, v5)"));
    format!("{variables}{}solve satisfy;\n", links.concat())
}

#[test]
fn reduce_keeps_what_the_fault_needs() {
    for (misdeed, kind) in
        [("echo =====UNSATISFIABLE=====", "lost-solution"), ("kill -ABRT $$", "crash")]
    {
        let folder = Folder::new();
        folder
            .write("m.fzn", haystack())
            .script("solver", &format!(r#"if grep -q int_mod "$2"; then {misdeed}; fi"#));
        assert_eq!(
            folder.pi4("reduce --json m.fzn --against fzn:./solver -o small.fzn").row()["kind"],
            kind
        );
        let small = folder.read("small.fzn");
        assert!(small.lines().count() <= 3 && small.contains("int_mod"), "{small}");
        assert_ne!(folder.pi4("check small.fzn --against fzn:./solver").code, 0);
    }
}

#[test]
fn reduce_refuses_a_model_on_which_the_solver_is_right() {
    let folder = with_solver(&all_less());
    let ran = folder.pi4("reduce m.fzn --against fzn:./solver -o small.fzn");
    assert!(ran.code == 2 && ran.errors.contains("nothing to reduce"), "{}", ran.errors);
    assert!(!folder.path("small.fzn").exists());
}

#[test]
fn fuzzing_a_liar_saves_a_model_that_check_calls_unsound() {
    let folder = with_solver(UNSATISFIABLE);
    assert_eq!(folder.pi4("fuzz --against fzn:./solver --cases 3 --jobs 1 --out found").code, 1);
    let rows = folder.pi4("check --json found").rows();
    let model =
        rows.iter().find_map(|row| row["file"].as_str().filter(|it| it.ends_with(".fzn"))).unwrap();
    assert!(rows.iter().all(|row| row["verdict"] == "unsound"));
    assert!(folder.read(model).contains("% expected: the solution"), "{}", folder.read(model));
}

#[test]
fn a_missing_python_package_gets_the_line_that_installs_it() {
    let folder = with_solver("");
    folder.script("python", r#"read line; echo "%end missing""#);
    let ran = folder.pi4("check m.fzn --against cpsat --program ./python");
    assert!(ran.code == 2 && ran.errors.contains("pip install ortools"), "{}", ran.errors);
}

#[test]
fn solvers_lists_every_name() {
    let rows = Folder::new().pi4("solvers --json").rows();
    for name in ["gecode", "cpsat", "pumpkin", "minizinc:ID", "z3", "swipl-clpq"] {
        let row = rows.iter().find(|row| row["name"] == name).unwrap();
        assert!(row["installed"] == row["version"].is_string() && row["install"] != "", "{row}");
    }
}

/// The judge holds each reply against the case itself, so a model that is written wrongly shows.
#[test]
fn what_the_fuzzer_writes_means_what_it_generated() {
    let folder = Folder::new();
    folder.script("solver", &format!(r#"exec '{}' solve "$@""#, env!("CARGO_BIN_EXE_pi4")));
    let ran = folder
        .pi4("fuzz --json --against fzn:./solver --cases 150 --timeout 20 --jobs 1 --verbose");
    let counts = ran.row();
    assert!(
        ran.code != 1 && !ran.errors.contains("suspect") && !ran.errors.contains("error"),
        "{}",
        ran.errors
    );
    assert!(counts["judged"].as_u64() > Some(75), "{counts}");
}
