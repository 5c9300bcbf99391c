//! The files of a finding that go to a solver's own tracker.

use super::target::Suspect;
use crate::oracle::check::model_file::Standards;
use crate::oracle::formats::Format;
use crate::oracle::models::Model;
use crate::syntax::Source;

/// The sign that starts a comment, for each extension.
const COMMENTS: [(&str, &str); 4] = [("fzn", "%"), ("mzn", "%"), ("smt2", ";"), ("py", "#")];

/// Has `check` judge the model and the output among a finding's files, and notes in each file what
/// is wrong. `None` if they do not show the wrong answer. With no model, the files stay as they are.
pub fn annotate(
    files: &mut [(&'static str, String)],
    suspect: &Suspect,
    version: &str,
) -> Option<()> {
    let text_of =
        |wanted| files.iter().find(|(extension, _)| *extension == wanted).map(|it| it.1.as_str());
    let formats = [("fzn", Format::FlatZinc), ("smt2", Format::SmtLib)];
    let model =
        formats.into_iter().find_map(|(extension, format)| Some((format, text_of(extension)?)));
    let (Some((format, model)), Some(output)) = (model, text_of("out")) else { return Some(()) };
    let complaint = match &suspect.death {
        Some(death) => format!("expected: an answer\nfound: a crash, with {death}"),
        None if suspect.kind.is_wrong_answer() => wrong_answer(format, model, output)?,
        None => format!("found: {}", suspect.detail),
    };
    let notes = format!("solver: {version}\nfault: {}\n{complaint}", suspect.kind.name());
    for (extension, text) in files {
        // The notes go last, so that the numbers of lines in them stay right.
        for (_, sign) in COMMENTS.iter().filter(|(known, _)| known == extension) {
            text.push_str(if text.ends_with('\n') { "" } else { "\n" });
            text.extend(
                notes.lines().map(|it| format!("{sign} {}\n", it.replace(char::is_control, " "))),
            );
        }
    }
    Some(())
}

fn wrong_answer(format: Format, model: &str, output: &str) -> Option<String> {
    let model = Model::read(format, Source::new("", model)).ok()?;
    let answer = model.answer_in(&Source::new("", output)).ok()?;
    let last = answer.responses.len() - 1;
    let standards = Standards { time: super::confirm::CHECK_TIME, ..Standards::default() };
    let ruling = model.hearing(last, &standards).ruling(&answer.responses[last], &[]);
    let evidence = ruling.evidence()?;
    let values = evidence.witness.iter().flat_map(|point| model.file.named(last, point));
    let values: Vec<String> = values.map(|(name, value)| format!("{name} = {value}")).collect();
    let values = values.join(", ");
    let item = evidence.violated.as_ref().and_then(|it| model.source.text.lines().nth(it.line - 1));
    let why = match (item, evidence.kind) {
        (Some(item), _) => format!("it breaks {item}"),
        (None, "lost-solution") => {
            "it meets every constraint, yet the output rules it out".to_owned()
        }
        (None, _) => ruling.message.clone(),
    };
    let wanted = if evidence.answer.is_some() { "no solution with" } else { "the solution" };
    Some(format!("expected: {wanted} {values}\nwhy: {why}"))
}
