//! How the top levels lay out queries and answers.

use super::Unread;
use crate::oracle::solvers::gprolog::SPARSE;
use crate::syntax::{Diagnostic, Source, Span};

/// The text of each answer as a conjunction, and whether they are all the answers.
pub type Answers = Result<(Vec<String>, bool), Unread>;

/// Each query, and all that follows it up to the next prompt.
pub fn exchanges<'a>(
    source: &'a Source,
    body: Span,
    prompt: &str,
) -> Result<Vec<(Span, &'a str)>, Diagnostic> {
    let (mut prompts, mut offset) = (Vec::new(), body.start);
    for line in source.slice(body).split_inclusive('\n') {
        // SWI-Prolog can number its prompts.
        let bare = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
        if let Some(rest) = bare.strip_prefix(prompt) {
            prompts.push((offset, offset + line.len() - rest.len()));
        } else if line.starts_with("%!") {
            let span = Span { start: offset, end: offset + line.trim_end().len() };
            return Err(source.diagnostic(span, "no %! line can follow %! solver"));
        }
        offset += line.len();
    }
    let ends = prompts.iter().skip(1).map(|&(line, _)| line).chain([body.end]);
    let mut exchanges = Vec::new();
    for (&(_, start), end) in prompts.iter().zip(ends) {
        let text = source.text[start..end].trim_start();
        let start = end - text.len();
        match full_stop(text) {
            Some(stop) => exchanges.push((Span { start, end: start + stop }, &text[stop + 1..])),
            None if text.is_empty() => {}
            None => {
                return Err(
                    source.diagnostic(Span { start, end: start }, "this query has no full stop")
                );
            }
        }
    }
    Ok(exchanges)
}

fn full_stop(text: &str) -> Option<usize> {
    let ends = |at: &usize| {
        text[at + 1..].chars().next().is_none_or(char::is_whitespace) && !text[..*at].ends_with('.')
    };
    text.match_indices('.').map(|(at, _)| at).find(ends)
}

fn without_comments(response: &str) -> Vec<&str> {
    response
        .lines()
        .map(|line| line.split_once('%').map_or(line, |(code, _)| code).trim())
        .collect()
}

fn no_answer(line: Option<&&str>) -> Unread {
    Unread::NoAnswer(
        line.map_or("nothing follows the query".to_owned(), |line| format!("{line:.80}")),
    )
}

/// Answers end in ` ;`, and the last in `.`, or in ` .` if the user wanted no more.
pub fn swipl_answers(response: &str) -> Answers {
    let mut lines = without_comments(response);
    if let Some(error) = lines.iter().find(|line| line.starts_with("ERROR")) {
        return Err(no_answer(Some(error)));
    }
    lines.retain(|line| !line.is_empty() && !line.starts_with("Warning"));
    let text = lines.join("\n");
    let text = &text[..full_stop(&text).ok_or_else(|| no_answer(lines.first()))?];
    let answers = text.split(";\n").map(str::trim).filter(|&answer| answer != "false");
    Ok((answers.map(str::to_owned).collect(), !text.ends_with(' ')))
}

/// Answers have a binding to a line and blank lines between them. `yes` or `no` ends the list.
pub fn gprolog_answers(response: &str) -> Answers {
    if response.contains("Vector too small") || response.contains("@)") {
        return Err(Unread::Limit(SPARSE));
    }
    let lines = without_comments(response);
    let is_end = |line: &&str| matches!(line.rsplit("ms) ").next(), Some("yes" | "no"));
    let end = lines.iter().position(is_end);
    let end = end.ok_or_else(|| no_answer(lines.iter().find(|line| !line.is_empty())))?;
    let (mut answers, mut exhaustive) = (Vec::new(), true);
    for paragraph in lines[..end].split(|line| line.is_empty()).filter(|lines| !lines.is_empty()) {
        let text = paragraph.join(", ");
        let (bindings, reply) = text.split_once(" ?").unwrap_or((&text, ";"));
        exhaustive = !reply.trim().is_empty();
        answers.push(with_domains_apart(bindings));
    }
    if answers.is_empty() && lines[end].ends_with("yes") {
        answers.push("true".to_owned());
    }
    Ok((answers, exhaustive))
}

/// Turns `X = _#2(1..3:5)` into `X = _FD2, _FD2 in 1..3\/5`.
fn with_domains_apart(bindings: &str) -> String {
    let mut pieces = bindings.split("_#");
    let (mut text, mut domains) = (pieces.next().unwrap_or_default().to_owned(), String::new());
    for piece in pieces {
        let (number, rest) = piece.split_once('(').unwrap_or((piece, ""));
        let (domain, rest) = rest.split_once(')').unwrap_or((rest, ""));
        text += &format!("_FD{number}{rest}");
        domains += &format!(", _FD{number} in {}", domain.replace(':', "\\/"));
    }
    text + &domains
}
