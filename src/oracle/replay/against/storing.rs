//! Writes a solver's answers into a transcript.

use std::path::Path;

use super::Put;
use crate::oracle::formats::prolog::{DIALECTS, solver_line};
use crate::syntax::transcript::comments;
use crate::syntax::{Source, SourceError, Span};

/// What stands for the name of any interval library.
const BINARY64: &str = "%! numbers binary64";

/// Rewrites the file, all at once or not at all. A file with nothing to bless is not touched.
pub fn bless(solver: &str, path: &Path, source: &Source, puts: &[Put]) -> Result<(), SourceError> {
    let stale: Vec<&Put> = puts.iter().filter(|put| put.needs_blessing()).collect();
    if stale.is_empty() { Ok(()) } else { source.save(path, &edits(solver, source, stale)) }
}

/// The transcript with all the answers that the solver gave, right or wrong.
pub fn with_answers(solver: &str, source: &Source, puts: &[Put]) -> String {
    let mut text = source.text.clone();
    for (span, new) in edits(solver, source, puts.iter().collect()).into_iter().rev() {
        text.replace_range(span.start..span.end, &new);
    }
    text
}

/// The answers, and a line that names the solver whose they are.
fn edits(solver: &str, source: &Source, puts: Vec<&Put>) -> Vec<(Span, String)> {
    let header = format!("%! solver {solver}");
    let is_library = DIALECTS.iter().all(|dialect| dialect.name != solver);
    let named = match solver_line(source) {
        _ if is_library => {
            let before = &source.text[..puts.first().map_or(0, |put| put.stored.start)];
            (!before.lines().any(|line| line.trim() == BINARY64))
                .then(|| (Span::default(), format!("{BINARY64}\n\n")))
        }
        Some(line) if source.slice(line).split_whitespace().nth(2) == Some(solver) => None,
        Some(line) => Some((line, header)),
        None => Some((Span::default(), header + "\n\n")),
    };
    named.into_iter().chain(puts.into_iter().filter_map(|put| edit(source, put))).collect()
}

/// A comment on the query's line stays there, and those among the old answers go before the new.
fn edit(source: &Source, put: &Put) -> Option<(Span, String)> {
    let printed = put.printed.as_ref().ok()?;
    let rest = source.text[put.stored.start..].split('\n').next().unwrap_or_default();
    let is_idle = rest.trim_start().chars().next().is_none_or(|first| first == '%');
    let start = put.stored.start + if is_idle { rest.len() } else { 0 };
    let span = Span { start, end: put.stored.end.max(start) };
    let kept = comments(source, span).into_iter().filter(|it| it.trim() != "% where");
    let lines: Vec<&str> = kept.chain([printed.as_str()]).collect();
    let after = if is_idle || put.stored.end > start { "" } else { "\n" };
    Some((span, format!("\n{}{after}", lines.join("\n"))))
}
