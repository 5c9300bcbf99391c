//! A text as nested brackets, which is all that the edits of SMT-LIB and of Prolog need to know.

use std::ops::Range;

/// What is not code in a language.
pub struct Lexicon {
    pub comment: char,
    pub quotes: &'static str,
    /// The signs that are tokens by themselves, apart from brackets.
    pub punctuation: &'static str,
}

/// A token, or a pair of brackets with what they hold.
pub struct Piece {
    pub span: Range<usize>,
    /// The indices of the pieces inside, for a pair of brackets.
    pub inside: Vec<usize>,
}

/// The pieces of a text, each before those inside it. The first is the whole text.
pub fn pieces(text: &str, lexicon: &Lexicon) -> Vec<Piece> {
    let mut pieces = vec![Piece { span: 0..text.len(), inside: Vec::new() }];
    let mut open = vec![0];
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let end = at + token_length(&text[at..], first, lexicon);
        if ")]}".contains(first) && open.len() > 1 {
            pieces[open.pop().unwrap_or(0)].span.end = end;
        } else if !first.is_whitespace() && first != lexicon.comment {
            let index = pieces.len();
            pieces[open.last().copied().unwrap_or(0)].inside.push(index);
            pieces.push(Piece { span: at..end, inside: Vec::new() });
            open.extend("([{".contains(first).then_some(index));
        }
        at = end;
    }
    pieces
}

fn token_length(rest: &str, first: char, lexicon: &Lexicon) -> usize {
    let stands_alone =
        |c: char| c.is_whitespace() || "()[]{}".contains(c) || lexicon.punctuation.contains(c);
    let ends_word = |c: char| stands_alone(c) || c == lexicon.comment || lexicon.quotes.contains(c);
    let length = match first {
        _ if first == lexicon.comment => rest.find('\n'),
        _ if lexicon.quotes.contains(first) => rest[1..].find(first).map(|at| at + 2),
        _ if stands_alone(first) => Some(first.len_utf8()),
        _ => rest.find(ends_word),
    };
    length.unwrap_or(rest.len())
}

pub fn replaced(text: &str, span: Range<usize>, new: &str) -> String {
    [&text[..span.start], new, &text[span.end..]].concat()
}

/// The text without a span, and without the blanks before it.
pub fn without(text: &str, span: Range<usize>) -> String {
    let before = text[..span.start].trim_end();
    let after = &text[span.end..];
    let is_open = before.is_empty() || before.ends_with(['(', '[', '{']);
    // A comment may end just before, and needs its line feed.
    let gap = if text[before.len()..span.start].contains('\n') && !after.starts_with('\n') {
        "\n"
    } else {
        ""
    };
    [before, gap, if is_open { after.trim_start() } else { after }].concat()
}

/// Numerals that are plainer than this token, if it is one.
pub fn smaller_numerals(token: &str) -> Vec<String> {
    match token.parse::<rug::Integer>() {
        Ok(number) if number > 1 => {
            vec!["0".to_owned(), "1".to_owned(), (number / 2u32).to_string()]
        }
        _ => Vec::new(),
    }
}
