mod mutation;
mod random;
mod verdicts;

use super::*;
use crate::session::{End, Settings};
use crate::syntax::read_term;

fn session(program: &str) -> Session {
    let mut session = Session::new(Settings::default());
    session.load_source(&Source::new("<program>", program), Mode::Prolog4).unwrap();
    session
}

/// The answers of the engine alone.
fn answers(session: &mut Session, query: &str) -> Vec<String> {
    let (goal, mut answers) = (read_term(query, Mode::Prolog4).unwrap(), Vec::new());
    let outcome = session.solve(&goal, Mode::Prolog4, &mut |answer| {
        answers.push(answer.text.clone());
        true
    });
    assert!(matches!(outcome.end, End::Complete), "{query}: {:?}", outcome.end);
    answers
}
