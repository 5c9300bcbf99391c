//! Guesses the solver of a transcript that does not name it.

use super::super::dialect::Dialect;
use super::super::dialects::*;
use super::noise::prompt;
use super::paragraphs::closing_word;
use super::tokens::{Kind, tokens};
use crate::syntax::{Source, Span};

/// A hint for a file that has no `%! solver` line, and looks like a solver's output.
pub fn solver_hint(source: &Source) -> Option<String> {
    let name = guess(&source.text)?.name;
    Some(format!("this looks like another solver's output; if so, start it with %! solver {name}"))
}

fn guess(text: &str) -> Option<&'static Dialect> {
    let is_ours = |line: &str| line.starts_with("%! solver") || line.starts_with(">>");
    if text.lines().any(is_ours) || !text.lines().any(|line| prompt(line).is_some()) {
        return None;
    }
    let all = tokens(text, Span { start: 0, end: text.len() });
    let code: Vec<(Kind, &str)> = all
        .filter(|it| it.0 != Kind::Comment)
        .map(|(kind, it)| (kind, &text[it.start..it.end]))
        .collect();
    let has = |words: &[&str]| code.iter().any(|(_, token)| words.contains(token));
    let has_line = |test: fn(&str) -> bool| text.lines().any(test);
    let has_number =
        |sign| code.iter().any(|(kind, token)| *kind == Kind::Number && token.contains(sign));
    let has_braces =
        code.windows(2).any(|pair| matches!(pair[0].1, "?-" | ",") && pair[1].1 == "{");
    let has_domains = has(&["ins", "labeling", "label", "#<==>"]) || has(&["in"]) && has(&[".."]);
    if has_line(|line| line.starts_with("| ?-") || closing_word(line).is_some()) {
        Some(&GPROLOG)
    } else if has(&["clpz"]) || has_domains && has_line(|line| line.starts_with(';')) {
        Some(if has_line(|line| line.starts_with("; ") && !line.starts_with(";  ")) {
            &TREALLA_CLPZ
        } else {
            &SCRYER_CLPZ
        })
    } else if has(&["clpb", "sat", "taut", "sat_count"]) {
        Some(&SWIPL_CLPB)
    } else if has(&["clpfd"]) || has_domains {
        Some(&SWIPL_CLPFD)
    } else if has(&["clpr"]) || has_braces && has_number('.') && !has(&["clpq"]) && !has_number('r')
    {
        Some(&SWIPL_CLPR)
    } else if has(&["clpq"]) || has_braces {
        Some(&SWIPL_CLPQ)
    } else {
        has_line(|line| line.starts_with("ERROR:") || line.starts_with("Warning:"))
            .then_some(&SWIPL_DIF)
    }
}
