//! The engine, run through sessions with the reference checking every step.

mod conjuncts;
mod machine;
mod properties;

use crate::session::{End, Session, Settings};
use crate::syntax::{Intervals, Mode, Source, read_term};

/// The answers of a query, and how it ended. Every step must be accepted, and the unchecked
/// machine, which compiles clauses differently, must print the same.
fn run(program: &str, query: &str, intervals: Intervals) -> (Vec<String>, End) {
    let [checked, unchecked] = [true, false].map(|check| {
        let settings = Settings { check, intervals, max_answers: Some(50), ..Settings::default() };
        let mut session = Session::new(settings);
        session.load_source(&Source::new("program", program), Mode::Prolog4).unwrap();
        let mut answers = Vec::new();
        let goal = read_term(query, Mode::Prolog4).unwrap();
        let outcome = session.solve(&goal, Mode::Prolog4, &mut |answer| {
            answers.push(answer.text.clone());
            true
        });
        if let Some(refusal) = outcome.report.and_then(|report| report.refusal) {
            panic!("{query} ({intervals:?}): {refusal}");
        }
        (answers, outcome.end)
    });
    assert_eq!(checked.0, unchecked.0, "{query}");
    checked
}

fn answers(query: &str, intervals: Intervals) -> Vec<String> {
    let (answers, end) = run("", query, intervals);
    assert!(matches!(end, End::Complete), "{query}: {end:?}");
    answers
}
