//! What a new user meets: warnings, hints, help, and files as editors save them.
#![cfg(test)]

use std::fs;

use assert_cmd::Command;

struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
struct Ran {
    code: i32,
    output: String,
    errors: String,
}

impl Folder {
    fn new(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn pi4(&self, arguments: &[&str]) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pi4"));
        let ran = command.args(arguments).current_dir(self.0.path()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: ran.status.code().unwrap(), output: text(ran.stdout), errors: text(ran.stderr) }
    }
}

fn run(file: &str, program: &str, query: &str) -> Ran {
    Folder::new(&[(file, program)]).pi4(&["run", file, "-q", query])
}

#[test]
fn a_warning_names_its_cause_and_the_query_still_runs() {
    for (file, program, query, answer, warning) in [
        ("a.pro", "s(S) :- keysort([b-1,a-2],S).", "s(S)", "false.", "--mode iso"),
        ("a.pl", "p(X) :- plus(1,2,X).", "p(X)", "X = -1.", "result comes first"),
        (
            "a.pl",
            "q.\np(X,Y,_Z) :- q, Y = 1.",
            "q",
            "true.",
            "singleton variable: X\n --> a.pl:2:3",
        ),
        ("a.pl", ":- mode p(+,-).\np(1,2).", "p(1,X)", "X = 2.", "mode/1 is unknown"),
        ("a.pl", ":- use_module(library(chr)).", "true", "true.", "not available"),
        ("a.pl", ":- set_prolog_flag(optimise, true).", "true", "true.", "flag"),
        ("a.pl", "p :- write(\"a\").", "true", "true.", "single quotes"),
        ("a.p4", "p :- not(fail).", "p", "false.", r"\+"),
    ] {
        let ran = run(file, program, query);
        assert_eq!((ran.code, ran.output.trim_end()), (0, answer), "{program}: {ran:?}");
        assert!(ran.errors.starts_with("warning: ") && ran.errors.contains(warning), "{ran:?}");
    }
}

#[test]
fn these_load_without_a_word() {
    for (file, program, query, answer) in [
        ("A.PL", "s(S) :- keysort([b-1,a-2],S).", "s(S)", "S = [a-2,b-1]."),
        ("a.pl", "p(X) :- plus(1,2,X).\nplus(A,B,C) :- C is A+B.", "p(X)", "X = 3."),
        ("a.pl", ":- style_check(-singleton).\np(X).", "p(1)", "true."),
        ("a.pl", "on(a,table). mode(x).", "on(a,X), X = table", "X = table."),
        ("a.pl", ":- use_module(library(clpfd)).\nsum(a,b,c).", "sum(X,_,_)", "X = a."),
        ("a.pl", "label(a).\n:- use_module(library(clpfd)).", "label(X)", "X = a."),
        ("a.pl", ":- use_module(library(clpz)).\n:- dynamic sum/3.", "sum(_,_,_)", "false."),
        ("a.pl", ":- use_module(library(reif)).", "tfilter(=(a),[a,b],L)", "L = [a]."),
        (
            "a.pl",
            ":- use_module(library(dcgs)).",
            "once(phrase((...,seq(S),\"b\"),\"ab\"))",
            "S = [a].",
        ),
        ("a.pl", ":- initialization(main, main).\nmain(A) :- print(A), nl.", "fail", "[]"),
        ("a.pl", "", "aggregate_all(max(Y,X),member(X-Y,[a-1,b-3,c-3]),M)", "M = max(3,b)."),
        ("a.pl", "", "read_line_to_string(user_input,L)", "L = end_of_file."),
        ("a.p4", "half(X/2) --> [X].", "phrase(half(H),[3])", "H = 3/2."),
        (
            "a.p4",
            "",
            "maplist([X,Y]>>(Y = X+1/2),[1,2],L), X = 0, Y = 0",
            "L = [3/2,5/2], Y = 0, X = 0.",
        ),
    ] {
        let ran = run(file, program, query);
        assert_eq!((ran.code, ran.output.trim_end(), &*ran.errors), (0, answer, ""), "{program}");
    }
}

#[test]
fn an_error_says_what_to_do() {
    for (program, query, code, message) in [
        (":- table p/1.", "true", 2, "tabling"),
        ("p(1)\n\n% next\np(2).", "true", 2, "expected a full stop\n --> a.pl:1:5"),
        ("p :- q\n:- dynamic r/1.", "true", 2, "expected a full stop\n --> a.pl:1:7"),
        ("p :-\n  q\n  r.", "true", 2, "expected a comma or a full stop\n --> a.pl:2:4"),
        ("p(X) :- X in 1..3.", "true", 2, "library(clpfd)"),
        ("p --> 1.", "true", 2, "grammar rule"),
        (":- if(true).", "true", 2, "endif"),
        ("", "X > 1", 2, ">/2, which compares known numbers; on unknowns, use gt/2 or #>"),
        ("p(X) :- 2*X+1 =< 1.", "p(_)", 2, "=</2"),
        ("", "format(\"~10001n\")", 3, "count in a format is over the limit of 10000"),
        ("", ">> X ∼ cc(1,2)", 2, "tilde"),
        ("", ">> X = ‘>0.1‘", 2, "back quotes"),
    ] {
        let ran = run("a.pl", program, query);
        assert!(ran.code == code && ran.errors.contains(message), "{program} {query}: {ran:?}");
    }
}

#[test]
fn a_file_is_not_a_command() {
    let folder = Folder::new(&[]);
    for (arguments, advice) in [
        (&["prog.pl"][..], "pi4 run prog.pl"),
        (&["model.mzn"], "minizinc -c"),
        (&["run", "model.mzn"], "minizinc -c"),
        (&["chekc"], "check"),
    ] {
        let ran = folder.pi4(arguments);
        assert!(ran.code == 2 && ran.errors.contains(advice), "{ran:?}");
    }
}

#[test]
fn help_is_about_what_was_asked() {
    let folder = Folder::new(&[]);
    let help = folder.pi4(&["axioms", "--help"]).output;
    assert!(help.contains("--json") && help.contains("pi4 axioms 11") && !help.contains("--jobs"));
    let ran = folder.pi4(&["--mode", "iso", "axioms", "--jobs", "2", "--json", "1"]);
    assert!(ran.code == 0 && ran.output.starts_with('{'), "{ran:?}");
    for (topic, entry) in
        [("cc", "cc(a,b,c)"), ("format/2", "columns"), ("label", "ff"), ("zz", "no entry")]
    {
        let ran = folder.pi4(&["run", "-q", &format!("help({topic})")]);
        assert!(ran.code == 0 && ran.output.contains(entry), "{ran:?}");
    }
}

#[test]
fn an_explanation_leaves_out_the_library() {
    let folder = Folder::new(&[("a.pl", ":- use_module(library(clpfd)).\np(a). p(b).")]);
    for (query, told) in [
        ("fd_domain(X,1,3), X #> 5", "X ~ cc(1,3)"),
        ("p(c)", "no clause matches"),
        ("X in 1..3, X #> 5", "X ~ cc(1,3)"),
        ("append([a],[b],[c|_])", "the built-in fails"),
    ] {
        let output = folder.pi4(&["explain", "a.pl", "-q", query]).output;
        assert!(
            output.lines().count() < 10 && output.contains(told) && !output.contains('$'),
            "{output}"
        );
    }
}

/// The text as editors save it.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("{text}\n \n").into_bytes(),
        text.trim_end().into(),
        text.replace('\n', "\n\n").into_bytes(),
    ]
}

#[test]
fn proofs_and_campaigns_read_the_same_however_they_are_saved() {
    let program = "g(é) --> [1/2], { exclude(1+1,_,a) }.\nexclude(2,_,_).\n:- dynamic(maplist/2).";
    let folder = Folder::new(&[("a.p4", program)]);
    folder.pi4(&["run", "a.p4", "-q", "g(X,L,[])", "--proof", "proof"]);
    folder.pi4(&["fuzz", "--cases", "20", "--out", "."]);
    for (file, arguments) in
        [("proof", ["verify", "proof"]), ("campaign.json", ["merge", "campaign.json"])]
    {
        let expected = folder.pi4(&arguments);
        assert_eq!(expected.code, 0, "{expected:?}");
        for variant in variants(&folder.read(file)) {
            folder.write(file, variant);
            assert_eq!(folder.pi4(&arguments), expected);
        }
    }
}

#[test]
fn printing_stops_at_the_limits() {
    let folder = Folder::new(&[]);
    let doubled = "A = aaaaaaaaaaaaaaaa, length(L,20), foldl([_,X,Y]>>atom_concat(X,X,Y),L,A,B), M = [B,B,B,B]";
    for (query, limit) in [("functor(T,f,5000000)", "memory"), (doubled, "64 MiB")] {
        let ran = folder.pi4(&["run", "--mode", "iso", "-q", query]);
        assert!(
            ran.code == 3 && ran.output.is_empty() && ran.errors.contains(limit),
            "{}",
            ran.errors
        );
    }
}
