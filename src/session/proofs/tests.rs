//! The engine's proofs verify, and forged ones do not.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::proof::file::Writer;
use crate::proof::schema::Schema;
use crate::reference::kernel::Uncertified;
use crate::reference::kernel::verify::{Event, ProofError, Verifier};
use crate::session::{Session, Settings};
use crate::syntax::{Intervals, Mode, Reader, Source, read_term};

pub fn prove_in(mode: Mode, intervals: Intervals, program: &str, text: &str) -> String {
    let mut session = Session::new(Settings { intervals, ..Settings::default() });
    session.keep_texts();
    session.load_source(&Source::new("program", program), mode).unwrap();
    let query = Reader::new(&Source::new("query", text)).only(&session.operators(mode)).unwrap();
    let mut writer = Writer::new(Vec::new());
    session.prove((text, &query), mode, Some(&mut writer), &mut |_| true);
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

fn prove(program: &str, text: &str) -> String {
    prove_in(Mode::Prolog4, Intervals::Simple, program, text)
}

/// The answers, and what is not certified.
pub fn verify(proof: &str) -> Result<(Vec<String>, Vec<Uncertified>), ProofError> {
    let (mut verifier, mut answers, mut doubts) = (Verifier::new(proof.as_bytes()), vec![], vec![]);
    while let Some(event) = verifier.advance()? {
        match event {
            Event::Notation(_) | Event::Clause(_) | Event::Query(_) => {}
            Event::Answer(text) => answers.push(text),
            Event::Done { doubts: found, .. } => doubts.extend(found.into_iter().map(|it| it.1)),
        }
    }
    Ok((answers, doubts))
}

#[test]
fn each_schema_is_used_by_its_queries() {
    let mut faults = Vec::new();
    for schema in Schema::all().unwrap() {
        assert!(!schema.queries.is_empty(), "{}", schema.name);
        for example in &schema.queries {
            let mut session = Session::new(Settings { check: true, ..Settings::default() });
            let (query, mut answers) = (read_term(&example.query, Mode::Prolog4).unwrap(), vec![]);
            let outcome = session.solve(&query, Mode::Prolog4, &mut |answer| {
                answers.push(answer.text.clone());
                true
            });
            let report = outcome.report.unwrap();
            let is_used = report.by_axiom[schema.number.index()] > 0;
            if answers != example.answers || !is_used || !report.uncertified.is_empty() {
                faults
                    .push(format!("{}: {}: {answers:?} {report:?}", schema.number, example.query));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn iso_answers_are_read_in_both_notations() {
    let proof =
        prove_in(Mode::Iso, Intervals::Simple, "p(f(_,_,1.5,'a, B ~ c',1/2), real).", "p(X,Y)");
    let (answers, doubts) = verify(&proof).unwrap();
    assert_eq!((answers.len(), doubts), (1, vec![]));
    let forged = |from, to| verify(&proof.replace(from, to));
    assert!(forged("X = f(_,_", "X = f(_A,_B").is_ok());
    assert!(matches!(forged("X = f(_,_", "X = f(_A,_A"), Err(ProofError::Step(_))));
    assert!(matches!(forged("Y = real", "Y = _, Y = cc(1,2)"), Err(ProofError::Step(_))));
}

#[test]
fn the_reading_of_a_bound_is_reported() {
    let doubts = |text| verify(&prove("p(1). p(2).", text)).unwrap().1;
    assert!(matches!(doubts("X ~ cc(1,2), glb(X,Y)")[..], [Uncertified::BuiltIn(_, 2)]));
}

#[test]
fn the_steps_of_built_ins_are_accepted_and_reported_as_trusted() {
    let program = ":- dynamic(d/1). d(1). d(f(2.5)). p(1). p(2).";
    for (text, trusted, count) in [
        ("d(X)", "d", 2),
        ("catch((p(X), throw(e(X))),e(Y),true)", "catch", 1),
        ("findall(X,d(X),L), length(L,2)", "d", 1),
        ("catch(findall(X,throw(e),_),e,true), findall(X,p(X),L)", "catch", 1),
        ("assertz(q(Y,Y)), q(A,B), retract(q(1,C))", "retract", 1),
        ("atom_concat(X,Y,ab)", "atom_concat", 3),
    ] {
        let proof = prove_in(Mode::Iso, Intervals::Simple, program, text);
        let (answers, doubts) = verify(&proof).unwrap_or_else(|fault| panic!("{text}: {fault}"));
        let names = |it: &_| matches!(it, Uncertified::BuiltIn(name, _) if name.name() == trusted);
        assert!(
            answers.len() == count && doubts.iter().any(names),
            "{text}: {answers:?} {doubts:?}"
        );
    }
}

#[test]
fn relations_are_certified_in_iso_mode() {
    let program = "p(f(X,'a, B ~ c',1/2,cc(1,2),'^x',- 1,(a,b)), X).";
    let proof = prove_in(Mode::Iso, Intervals::Simple, program, "p(T,X), cc(X,1,5), dif(X,1)");
    let (answers, doubts) = verify(&proof).unwrap();
    assert!(answers[0].ends_with("X ~ oc(1,5)") && doubts.is_empty(), "{answers:?} {doubts:?}");
    let Err(ProofError::Step(refusal)) = verify(&proof.replace("X ~ oc(1,5)", "X ~ oo(1,5)"))
    else {
        panic!("an end was opened");
    };
    assert!(refusal.to_string().contains("oo(1,5)` in the answer"), "{refusal}");
}

const PROGRAM: &str = "
    member(X,[X|_]). member(X,[_|L]) :- member(X,L).
    sum([],0). sum([X|L],X+S) :- sum(L,S).
    colour(red). colour(green). colour(blue).";

/// Queries whose answers are exactly their solutions, so that any other list of answers is wrong.
const QUERIES: &[&str] = &[
    "member(X,[1,2,3]), gt(X,1)",
    "colour(X), colour(Y), dif([X,Y],[red,red]), outlist(Y,[blue,green])",
    "X ~ cc(1,4), Y ~ cc(1,4), X.*.Y = 4, intsplit([X,Y])",
    "sum([X,Y],3), gelin(X,2*Y), gelin(2*Y,X)",
    "conc([1,2],X,Y), (size(X) = 1; Y = [])",
    "X = f(X,Y), (Y = 1/3; Y = square(2/3)), B = beq(Y,4/9)",
    "X ~ oc(1,2), (gt(X,2); le(X,1))",
    "gtlin(X,Y), gelin(Y,Z), gelin(Z,X)",
    "X = index([5,6,7],I), gt(X,5), enum(I)",
];

/// Every value that differs from this one in one place.
fn variants(value: &Value) -> Vec<Value> {
    match value {
        Value::Bool(flag) => vec![json!(!flag)],
        Value::Number(number) => {
            let number = number.as_u64().unwrap();
            vec![json!(number + 1), json!(number.saturating_sub(1)), json!(u64::MAX)]
        }
        Value::String(text) => {
            let mut others = vec![json!(format!("-{text}")), json!(format!("{text}1"))];
            others.extend(
                [("2", "3"), ("1", "0"), ("red", "blue")]
                    .map(|(a, b)| json!(text.replacen(a, b, 1))),
            );
            others
        }
        Value::Array(items) => (0..items.len())
            .flat_map(|at| {
                let with =
                    move |new: &[Value]| json!([&items[..at], new, &items[at + 1..]].concat());
                variants(&items[at]).into_iter().map(move |new| with(&[new])).chain([with(&[])])
            })
            .collect(),
        Value::Object(fields) => (fields.iter())
            .flat_map(|(key, field)| {
                let opened =
                    [("ge", "gt"), ("le", "lt")].into_iter().find(|(closed, _)| closed == key);
                let changes = variants(field).into_iter().map(|new| (key.as_str(), new));
                changes.chain(opened.map(|(_, open)| (open, field.clone()))).map(
                    move |(name, new)| {
                        let mut fields = fields.clone();
                        fields.remove(key);
                        fields.insert(name.to_owned(), new);
                        Value::Object(fields)
                    },
                )
            })
            .collect(),
        Value::Null => Vec::new(),
    }
}

#[test]
fn no_mutant_of_a_proof_is_certified_with_other_answers() {
    assert_no_mutant_is_certified(QUERIES.iter().map(|text| prove(PROGRAM, text)));
}

#[test]
fn a_relabelled_step_is_refused_unless_it_is_an_instance_of_both_schemas() {
    let schemas = Schema::all().unwrap();
    let examples = schemas.iter().flat_map(|it| &it.queries).map(|it| it.query.as_str());
    let mut accepted = BTreeSet::new();
    for text in examples.chain(["gelin(X/2,1), gelin(1,X)", "X/3 = 1"]) {
        let proof = prove("", text);
        let lines: Vec<&str> = proof.split_inclusive('\n').collect();
        for (at, line) in lines.iter().enumerate() {
            let step: Value = serde_json::from_str(line).unwrap();
            let Some(axiom) = step["derive"]["axiom"].as_u64() else { continue };
            for other in (1..=25).filter(|&other| other != axiom) {
                let line =
                    line.replace(&format!("\"axiom\":{axiom}"), &format!("\"axiom\":{other}"));
                // The file ends after that line, so it is truncated unless the step is refused.
                if let Err(ProofError::Truncated) = verify(&(lines[..at].concat() + &line)) {
                    accepted.insert((axiom, other));
                }
            }
        }
    }
    // `docs/proof-format.md` says why each of these pairs overlaps.
    assert_eq!(Vec::from_iter(accepted), [(11, 12), (12, 11), (14, 13)]);
}

#[test]
fn a_refusal_shows_the_conclusion_that_does_not_follow() {
    let proof = prove("", "pluslin(X,Y,Z)").replace(r#"[1,{"reals":[{}]}]"#, r#"[1,{"kinds":2}]"#);
    let refusal = verify(&proof).unwrap_err().to_string();
    assert!(refusal.ends_with(r#"premises; it concludes {"in":[1,{"kinds":2}]}"#), "{refusal}");
}

/// A mutant is harmless if it still proves the same answers: it may have lost a spare premise, or
/// weakened a fact that nothing uses. One that is certified with other answers is a forgery let in.
pub fn assert_no_mutant_is_certified(proofs: impl IntoIterator<Item = String>) {
    let (mut mutants, mut harmless) = (0, 0);
    for proof in proofs {
        let (answers, doubts) = verify(&proof).unwrap();
        assert_eq!(doubts, [], "{proof}");
        let mut lines: Vec<&str> = proof.lines().collect();
        lines.pop();
        let mut attempt = |lines: &[&str]| {
            let mutant =
                format!("{}\n{}\n", lines.join("\n"), json!({"end": {"lines": lines.len() + 1}}));
            mutants += 1;
            if let Ok((claimed, doubts)) = verify(&mutant)
                && doubts.is_empty()
            {
                assert_eq!(claimed, answers, "{mutant}");
                harmless += 1;
            }
        };
        let first_step = lines.iter().position(|line| line.starts_with(r#"{"start""#)).unwrap();
        for at in first_step..lines.len() {
            let (before, after) = (&lines[..at], &lines[at + 1..]);
            attempt(&[before, after].concat());
            attempt(&[before, &[r#"{"exhausted":{}}"#]].concat());
            // Drops the rest of this branch, up to the next case of any choice.
            let opens =
                |line: &&str| line.starts_with(r#"{"enter""#) || line.starts_with(r#"{"case""#);
            attempt(&[before, &after[after.iter().position(opens).unwrap_or(0)..]].concat());
            let line: Value = serde_json::from_str(lines[at]).unwrap();
            for variant in variants(&line).iter().filter(|variant| **variant != line) {
                attempt(&[before, &[&variant.to_string()], after].concat());
            }
        }
    }
    println!("{mutants} mutants, of which {harmless} prove the same answers");
    assert!(mutants > 1000 && harmless * 4 < mutants, "{harmless} of {mutants}");
}

#[test]
fn a_proof_does_not_pass_for_another_program_or_query() {
    let proof = prove(PROGRAM, "colour(X), dif(X,red)");
    let longer = proof.replace(r#"{"clause":"sum([],0)"}"#, r#"{"clause":"colour(pink)"}"#);
    assert!(!verify(&longer).is_ok_and(|(_, doubts)| doubts.is_empty()));
    for (from, to) in [("colour(green)", "colour(grey)"), ("dif(X,red)", "dif(X,blue)")] {
        assert!(matches!(verify(&proof.replace(from, to)), Err(ProofError::Step(_))), "{to}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let proof = prove("p(1). p(2).", "p(X)");
    assert!(verify(proof.trim_end()).is_ok());
    for end in 1..proof.trim_end().len() {
        assert!(matches!(verify(&proof[..end]), Err(ProofError::Truncated)), "{end}");
    }
    assert!(matches!(verify(""), Err(ProofError::NotAProof)));
    assert!(matches!(verify(&proof.replacen(":1}", ":2}", 1)), Err(ProofError::Version(2))));
    assert!(matches!(verify(&proof.repeat(2)), Err(ProofError::Misplaced(_))));
}
