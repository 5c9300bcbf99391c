//! What a name is does not matter: our own answers are never unsound, and renaming changes nothing.

use super::generate::{Subterms, Template, predicate};
use super::{Case, Ending, Run};
use crate::oracle::check::Verdict;
use crate::syntax::transcript::Transcript;
use crate::syntax::{Atom, Mode, Relation, Source, write_answers};
use crate::testing::property::Property;

fn share(outcomes: &[Option<bool>], wanted: Option<bool>) -> usize {
    100 * outcomes.iter().filter(|&&it| it == wanted).count() / outcomes.len()
}

/// A transcript that holds these answers must give them back.
fn assert_read_back(case: &Case, answers: &[String]) {
    let source = Source::new("<blessed>", format!("{case}{}\n", write_answers(answers)));
    let transcript = Transcript::parse(&source).unwrap_or_else(|error| panic!("{error}"));
    let expected = transcript.queries().last().and_then(|query| query.expected.as_ref());
    let read = expected.map(|it| it.answers.iter().map(|&span| source.slice(span).to_owned()));
    assert_eq!(read.map(Vec::from_iter).as_deref(), Some(answers), "{}", source.text);
}

#[test]
fn our_own_answers_are_never_unsound() {
    let outcomes = Property::cases(1500).roll(|dice| {
        let own = predicate(dice);
        let case = Template::new(dice, own.1).case(own.0, Subterms::InPlace);
        let run = case.run(false)?;
        assert_eq!(case.run(true)?, run, "checked, and unchecked:\n{case}");
        assert_read_back(&case, &run.answers);
        let verdict = case.verdict(&run.answers, run.ending != Ending::Complete);
        assert!(!verdict.is_unsound(), "{verdict}\n{case}{}", write_answers(&run.answers));
        Some(verdict.is_sound() && !run.answers.is_empty())
    });
    assert!(share(&outcomes, Some(true)) >= 10, "too few answers were judged");
}

/// The verdicts on our own answers, on `false.`, and on an answer that is seldom right.
fn verdicts(case: &Case, run: &Run) -> [Verdict; 3] {
    let variables = ["X", "Y", "Z"].into_iter().filter(|name| case.query.contains(name));
    let guess: Vec<String> = variables.map(|name| format!("{name} = 1")).collect();
    let guess = if guess.is_empty() { "true".to_owned() } else { guess.join(", ") };
    [
        case.verdict(&run.answers, run.ending != Ending::Complete),
        case.verdict(&[], false),
        case.verdict(&[guess], true),
    ]
}

/// Gives whether the cases have an answer.
fn assert_alike(one: &Case, other: &Case) -> Option<bool> {
    let (run, other_run) = (one.run(false)?, other.run(false)?);
    assert_eq!(run, other_run, "\n{one}\n{other}");
    for (verdict, again) in verdicts(one, &run).iter().zip(verdicts(other, &run)) {
        // Either may run out of time.
        let is_late = [verdict, &again].iter().any(|it| it.to_string().contains("time limit"));
        assert!(is_late || verdict.name() == again.name(), "{verdict}\n{one}\n{again}\n{other}");
    }
    Some(!run.answers.is_empty())
}

#[test]
fn renaming_a_predicate_or_naming_a_subterm_changes_nothing() {
    let outcomes = Property::cases(700).roll(|dice| {
        let own = predicate(dice);
        let names_subterms = dice.one_in(3);
        let template = Template::new(dice, own.1);
        let plain = template.case("own", Subterms::InPlace);
        if names_subterms {
            return assert_alike(&plain, &template.case("own", Subterms::Named));
        }
        let renamed = template.case(own.0, Subterms::InPlace);
        // The words of Prolog IV are its own, even where a program in ISO mode defines them.
        let is_word = Relation::find(Atom::new(own.0), own.1).is_some()
            || matches!(own, ("~" | "ex", 2))
            || own.0.starts_with('^');
        let modes = renamed.parts.iter().map(|part| part.0).chain([renamed.mode]);
        if template.called.contains(&own.0)
            || (is_word && modes.into_iter().any(|it| it != Mode::Iso))
        {
            return None;
        }
        assert_alike(&plain, &renamed)
    });
    assert!(share(&outcomes, Some(true)) >= 15, "too few cases had an answer");
}
