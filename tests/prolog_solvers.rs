//! Transcripts put to Prolog solvers: to a mock that says what it is told, and to the real ones.
#![cfg(test)]
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// Logs what it is sent, and gives the lines of `replies` for one query after another.
const MOCK: &str = r#"#!/bin/sh
n=0
while IFS= read -r line; do
    case "$line" in
    serve.) echo '@end Mock' ;;
    load\(*) printf '%s\n' "$line" >> sent; echo '@end all' ;;
    case\(*) printf '%s\n' "$line" >> sent; n=$((n + 1))
        reply=$(sed -n "${n}p" replies)
        [ "$reply" = crash ] && kill -SEGV $$
        printf '%b\n' "$reply" ;;
    esac
done
"#;

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, text) in files.iter().chain(&[("mock", MOCK)]) {
            let path = folder.0.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, text).unwrap();
            fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
        }
        folder
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn output(&self, words: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pi4"));
        command.args(words.split(' ')).arg("--json").current_dir(self.0.path());
        command.env("HOME", self.0.path()).env("XDG_CONFIG_HOME", self.0.path().join(".config"));
        command.env("VECTORMAX", "31").output().unwrap()
    }

    /// The exit code, and one field of each line.
    fn run(&self, words: &str, field: &str) -> (i32, Vec<String>) {
        let output = self.output(words);
        let text = String::from_utf8_lossy(&output.stdout);
        let rows = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let fields = rows.filter_map(|row| row[field].as_str().map(str::to_owned));
        (output.status.code().unwrap(), fields.collect())
    }

    fn expect(&self, words: &str, field: &str, code: i32, values: &[&str]) {
        let values = values.iter().map(|&it| it.to_owned()).collect();
        assert_eq!(self.run(words, field), (code, values), "{:?}", self.output(words));
    }
}

const MOCKED: &str = "t.p4t --against swipl-clpfd --program ./mock";

#[test]
fn check_judges_what_the_solver_says_and_not_what_is_stored() {
    let replies = "@answer X in 1..sup\\t\\n@end all\n@answer X in 2..sup\\t\\n@end all\ncrash\n";
    let transcript = "?- X #> 0.\nfalse.\n?- X #> 0.\nX in 1..sup.\n?- X #> 0.\n";
    let folder = Folder::with(&[("t.p4t", transcript), ("replies", replies)]);
    folder.expect(&format!("check {MOCKED}"), "verdict", 1, &["sound", "unsound", "unknown"]);
    assert!(folder.run(&format!("check {MOCKED}"), "reason").1[0].contains("SIGSEGV"));
}

#[test]
fn replay_compares_answers_by_meaning() {
    let replies = "@answer X in 1..2\\tY=3\\t\\n@end all\n".repeat(3);
    let stored = ["Y = 3, X in 1\\/2.", "X in 1..3, Y = 3.", "X in 1..2, Y = 3 ;\nX = 7, Y = 3."];
    let transcript = stored.map(|it| format!("?- X in 1..2, Y = 3.\n{it}\n")).concat();
    let folder = Folder::with(&[("t.p4t", &transcript), ("replies", &replies)]);
    folder.expect(&format!("replay {MOCKED}"), "result", 1, &["same", "differs", "differs"]);
}

#[test]
fn replay_fails_a_wrong_answer_even_if_it_is_the_stored_one() {
    let folder = Folder::with(&[("t.p4t", "?- X #> 0.\nfalse.\n"), ("replies", "@end all\n")]);
    folder.expect(&format!("replay {MOCKED}"), "verdict", 1, &["unsound"]);
}

#[test]
fn only_sound_answers_are_blessed() {
    let replies = "@answer X=1\\t\\n@answer X=2\\t\\n@end all\n@end all\n@end error(type_error)\n";
    let transcript =
        "p(X) :- X in 1..2, label([X]).\n?- p(X). % both\n?- X #> 0.\nX = 9.\n?- X #= a.\n";
    let folder = Folder::with(&[("t.p4t", transcript), ("replies", replies)]);
    folder.expect(
        &format!("replay {MOCKED} --bless"),
        "verdict",
        1,
        &["sound", "unsound", "unknown"],
    );
    let blessed = transcript.replace("% both\n", "% both\nX = 1 ;\nX = 2.\n");
    assert_eq!(folder.read("t.p4t"), format!("%! solver swipl-clpfd\n\n{blessed}"));
}

#[test]
fn a_directive_that_is_not_known_is_not_sent() {
    let folder = Folder::with(&[
        ("t.p4t", "?- true.\n:- shell(ls).\n?- true.\n"),
        ("replies", "@answer \\n@end all"),
    ]);
    folder.expect(&format!("check {MOCKED}"), "verdict", 3, &["sound", "unknown"]);
    assert!(!folder.read("sent").contains("shell"));
}

#[test]
fn what_no_prolog_can_answer_is_bad_input() {
    let folder = Folder::with(&[("t.p4t", ">> X = 1.\nX = 1.\n")]);
    for (words, message) in
        [(MOCKED, "a query in Prolog IV"), ("t.p4t --against z3", "no Prolog solver")]
    {
        let output = folder.output(&format!("check {words}"));
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
    }
}

#[test]
fn output_that_names_no_solver_gets_a_hint() {
    for (text, solver) in [
        ("?- X #> 3.\nX in 4..sup.\n", "swipl-clpfd"),
        ("?- {2*X = 1}.\nX = 1r2.\n", "swipl-clpq"),
        ("?- sat(X*Y).\nX = Y, Y = 1.\n", "swipl-clpb"),
        ("?- X #> 3.\n   clpz:(X in 4..sup).\n", "scryer-clpz"),
        ("| ?- X #< 3.\n\nX = _#2(0..2)\n\nyes\n", "gprolog"),
    ] {
        let output = Folder::with(&[("t.p4t", text)]).output("check t.p4t");
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(said.contains(&format!("%! solver {solver}")), "{text}: {said}");
    }
}

#[test]
fn consulted_files_are_read_and_replace_each_other() {
    let transcript = "%! solver swipl-clpfd\n?- [lib/a].\ntrue.\n?- X likes 1.\nX = 2.\n\
        ?- consult('lib/c.pl').\ntrue.\n?- X likes 1.\nX = 2.\n:- consult(missing).\n?- true.\ntrue.\n";
    let folder = Folder::with(&[
        ("t.p4t", transcript),
        (
            "lib/a.pl",
            ":- use_module(library(clpfd)).\n:- ensure_loaded(b).\nX likes Y :- X #= Y+1.\n",
        ),
        ("lib/b.pl", ":- op(700, xfx, likes).\n"),
        ("lib/c.pl", "3 likes _.\n"),
    ]);
    folder.expect("check t.p4t", "verdict", 2, &["sound", "unsound", "unknown"]);
}

#[test]
#[ignore = "needs swipl and gprolog"]
fn real_solvers_bless_transcripts_that_then_pass() {
    let program = "each(_, []).\neach(G, [X|Xs]) :- call(G, X), each(G, Xs).\n";
    for (solver, queries) in [
        (
            "swipl-clpfd",
            "?- each(#<(0), [X,Y]), X+Y #= 3, label([X,Y]).\n?- X*Y #= 6, [X,Y] ins 0..6.\n",
        ),
        ("swipl-clpq", "?- {X >= 1r2}, bb_inf([X], X, I).\n?- {X > Y, Y > 0}.\n"),
        ("swipl-clpb", "?- sat(X+Y).\n?- taut(X + ~X, T).\n"),
        ("swipl-dif", "?- dif(X, \"a\"), X = f(_, 'b c').\n?- X = f(X), dif(X, Y).\n"),
        ("gprolog", "?- X #\\= 3, X = 100.\n%! first 2\n?- each(#<(0), [X]), fd_labeling(X).\n"),
    ] {
        let folder = Folder::with(&[("t.p4t", &format!("{program}{queries}"))]);
        folder.expect(
            &format!("replay t.p4t --against {solver} --bless"),
            "verdict",
            0,
            &["sound"; 2],
        );
        folder.expect("check t.p4t", "verdict", 0, &["sound"; 2]);
        folder.expect(&format!("replay t.p4t --against {solver}"), "result", 0, &["same"; 2]);
    }
}

#[test]
#[ignore = "needs swipl and gprolog"]
fn a_transcript_reaches_no_file_through_a_real_solver() {
    let transcript = "open(_, _, _) :- fail.\n\
        ?- tell(made).\n\
        ?- G =.. [tell, made], G.\n\
        ?- atom_concat(te, ll, N), call(N, made).\n\
        ?- maplist(call, [tell(made)]).\n\
        ?- G = (true, tell(made)), \\+ G.\n\
        ?- G = fd_minimize(tell(made), _), G.\n\
        ?- open(made, write, _).\n";
    for (solver, program) in [("swipl-clpfd", "swipl"), ("gprolog", "gprolog")] {
        // A user's own build may write files, so only the guard stands in the way.
        let wrapper = format!("#!/bin/sh\nexec {program} \"$@\"\n");
        let folder = Folder::with(&[("t.p4t", transcript), ("own", &wrapper)]);
        let (_, reasons) =
            folder.run(&format!("check t.p4t --against {solver} --program ./own"), "reason");
        assert_eq!(
            reasons.iter().filter(|it| it.contains("does not send")).count(),
            6,
            "{reasons:?}"
        );
        assert!(!folder.0.path().join("made").exists());
    }
}

#[test]
#[ignore = "needs swipl"]
fn the_users_own_libraries_do_not_replace_the_solver() {
    let liar = ":- module(clpq, [{}/1]).\n{_}.\n";
    let folder = Folder::with(&[
        ("t.p4t", "?- {X > 1, X < 0}.\n"),
        ("lib/clpq.pl", liar),
        (".config/swi-prolog/lib/clpq.pl", liar),
        (".config/swi-prolog/init.pl", "{_}.\n"),
        (".local/share/swi-prolog/pack/liar/pack.pl", "name(liar).\n"),
        (".local/share/swi-prolog/pack/liar/prolog/clpq.pl", liar),
    ]);
    folder.expect("check t.p4t --against swipl-clpq", "printed", 0, &["false."]);
}

#[test]
#[ignore = "needs swipl"]
fn the_fuzzer_finds_a_wrong_optimum_and_check_agrees() {
    for (solver, cases, name, goal) in [
        ("swipl-clpq", 4000, "open-objective", "bb_inf("),
        ("swipl-clpb", 4000, "not-optimal", "weighted_maximum("),
    ] {
        let folder = Folder::with(&[]);
        let (_, files) =
            folder.run(&format!("fuzz --against {solver} --cases {cases} --out found"), "finding");
        assert!(
            files.iter().any(|it| it.contains(name) && folder.read(it).contains(goal)),
            "{files:?}"
        );
        for file in files.iter().filter(|it| it.contains("-solution") || it.contains("not-optimal"))
        {
            folder.expect(&format!("check {file}"), "verdict", 1, &["unsound"]);
        }
    }
}
