//! The `%!` lines of a solver's transcript.

use super::tokens::lines;
use crate::syntax::{Diagnostic, Source, Span};

/// The first words of our other `%!` lines. Any other such line is a comment, as in PlDoc.
const OTHER_NOTES: [&str; 8] =
    ["solver", "first", "allow", "error", "intervals", "mode", "promise", "numbers"];

/// What is said of the next query.
#[derive(Clone, Copy, Default)]
pub struct Notes {
    pub first: Option<usize>,
    pub allows_tighter: bool,
}

impl Notes {
    /// The notes in a part of a transcript.
    pub fn within(source: &Source, region: Span) -> Result<Notes, Diagnostic> {
        let mut notes = Notes::default();
        for (span, line) in lines(&source.text, region) {
            match words(line)[..] {
                ["allow", "tighter"] => notes.allows_tighter = true,
                ["first", count] if let Ok(count @ 1..) = count.parse() => {
                    notes.first = Some(count)
                }
                [word, ..] if OTHER_NOTES.contains(&word) => {
                    let error = source.diagnostic(span, "this %! line cannot follow %! solver");
                    return Err(error.with_hint("use allow tighter or first N"));
                }
                _ => {}
            }
        }
        Ok(notes)
    }
}

/// The line `%! solver NAME`, if there is one.
pub fn solver_line(source: &Source) -> Option<Span> {
    let mut all = lines(&source.text, Span { start: 0, end: source.text.len() });
    all.find(|(_, line)| matches!(words(line)[..], ["solver", _])).map(|(span, _)| span)
}

fn words(line: &str) -> Vec<&str> {
    let note = line.trim_start().strip_prefix("%!").and_then(|it| it.split('%').next());
    note.unwrap_or_default().split_whitespace().collect()
}
