//! Writing our answers into a transcript, in place of those that are missing or differ.

use super::{Record, Script, Status};
use crate::syntax::transcript::comments;
use crate::syntax::{Source, SourceError, Span, write_answers};

impl Record<'_> {
    /// Whether blessing rewrites this query. It never hides a refusal, an error or a limit.
    pub fn needs_blessing(&self) -> bool {
        matches!(self.status, Status::Compared(_)) && self.is_final && !self.passed()
    }
}

/// Rewrites the file, all at once or not at all. A file with nothing to bless is not touched.
pub fn bless(script: &Script, records: &[Record<'_>]) -> Result<(), SourceError> {
    let stale = records.iter().filter(|record| record.needs_blessing());
    let edits: Vec<_> = stale.flat_map(|record| edits(&script.source, record)).collect();
    if edits.is_empty() { Ok(()) } else { script.source.save(&script.path, &edits) }
}

fn edits(source: &Source, record: &Record<'_>) -> Vec<(Span, String)> {
    let all = write_answers(&record.answers);
    let Some(expected) = &record.query.expected else {
        return vec![insertion(source, record.query.end, &all)];
    };
    // An answer that ends in a symbol would join the full stop that stands after it.
    if expected.answers.len() != record.answers.len() || all.ends_with(" .") {
        return vec![replacement(source, expected.span, &all)];
    }
    let answers = expected.answers.iter().zip(&record.answers).zip(&record.likenesses);
    let stale = answers.filter(|(_, likeness)| **likeness > record.allowed());
    stale.map(|((&span, text), _)| replacement(source, span, text)).collect()
}

/// The comments inside the old text move in front of the new one.
fn replacement(source: &Source, span: Span, text: &str) -> (Span, String) {
    (span, comments(source, span).into_iter().chain([text]).collect::<Vec<_>>().join("\n"))
}

/// The answers go on the line after their query, and a comment on its line stays there.
fn insertion(source: &Source, query_end: usize, text: &str) -> (Span, String) {
    let rest = source.text[query_end..].split('\n').next().unwrap_or("");
    let (at, text) = match rest.trim_start().chars().next() {
        None | Some('%') => (query_end + rest.len(), format!("\n{text}")),
        Some(_) => (query_end, format!("\n{text}\n")),
    };
    (Span { start: at, end: at }, text)
}
