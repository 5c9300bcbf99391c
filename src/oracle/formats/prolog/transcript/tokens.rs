//! A rough scanner, which finds comments, quotes and full stops in any text and never fails.

use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name or a variable.
    Word,
    Number,
    Symbol,
    Quoted,
    /// A variable of GNU Prolog with its domain, such as `_#2(1..3)`.
    Domain,
    Comment,
    FullStop,
    Punctuation(char),
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_symbol(c: char) -> bool {
    r"#$&*+-./:<=>?@^~\".contains(c)
}

/// The tokens of a part of a text.
pub fn tokens(text: &str, span: Span) -> impl Iterator<Item = (Kind, Span)> {
    let mut offset = span.start;
    std::iter::from_fn(move || {
        let rest = text[offset..span.end].trim_start();
        let start = span.end - rest.len();
        let (kind, length) = first_token(rest)?;
        offset = start + length;
        Some((kind, Span { start, end: offset }))
    })
}

/// The text up to the first full stop, without it.
pub fn sentence(text: &str, span: Span) -> Option<Span> {
    let mut tokens = tokens(text, span).peekable();
    let start = tokens.peek()?.1.start;
    tokens
        .find(|(kind, _)| *kind == Kind::FullStop)
        .map(|(_, stop)| Span { start, end: stop.start })
}

/// The parts between the separators that are outside all brackets, without the layout around them.
pub fn parts(text: &str, span: Span, separator: char) -> Vec<Span> {
    let mut parts = Vec::new();
    let mut start = span.start;
    let mut depth = 0usize;
    for (kind, token) in tokens(text, span) {
        match kind {
            Kind::Punctuation('(' | '[' | '{') => depth += 1,
            Kind::Punctuation(')' | ']' | '}') => depth = depth.saturating_sub(1),
            Kind::Punctuation(c) if c == separator && depth == 0 => {
                parts.push(trimmed(text, Span { start, end: token.start }));
                start = token.end;
            }
            _ => {}
        }
    }
    parts.push(trimmed(text, Span { start, end: span.end }));
    parts
}

pub fn trimmed(text: &str, span: Span) -> Span {
    let rest = text[span.start..span.end].trim_start();
    let start = span.end - rest.len();
    Span { start, end: start + rest.trim_end().len() }
}

/// Each line of a part of a text, without its line break.
pub fn lines(text: &str, span: Span) -> impl Iterator<Item = (Span, &str)> {
    text[span.start..span.end].split('\n').scan(span.start, |start, line| {
        let span = Span { start: *start, end: *start + line.len() };
        *start = span.end + 1;
        Some((span, line))
    })
}

/// Overwrites a part of a text with one character, so that every offset stays as it was.
pub fn overwrite(text: &mut String, span: Span, filler: u8) {
    let bytes = text[span.start..span.end].bytes();
    let filled: String =
        bytes.map(|it| char::from(if it == b'\n' { it } else { filler })).collect();
    text.replace_range(span.start..span.end, &filled);
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    Some(match first {
        '%' => (Kind::Comment, run(text, |c| c != '\n')),
        '/' if let Some(length) = text.strip_prefix("/*").and_then(|it| it.find("*/")) => {
            (Kind::Comment, length + 4)
        }
        '\'' | '"' | '`' if let Some(length) = quoted(text, first) => (Kind::Quoted, length),
        '_' if let Some(length) = domain(text) => (Kind::Domain, length),
        '0'..='9' => (Kind::Number, number(text)),
        _ if is_word(first) => (Kind::Word, run(text, is_word)),
        '.' if text[1..].chars().next().is_none_or(|c| c.is_whitespace() || c == '%') => {
            (Kind::FullStop, 1)
        }
        _ if is_symbol(first) => (Kind::Symbol, run(text, is_symbol)),
        _ => (Kind::Punctuation(first), first.len_utf8()),
    })
}

fn run(text: &str, keeps: impl Fn(char) -> bool) -> usize {
    text.find(|c| !keeps(c)).unwrap_or(text.len())
}

/// `None` if the quote is not closed on its line.
fn quoted(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((at, c)) = characters.next() {
        match c {
            '\n' => return None,
            '\\' if characters.next()?.1.is_ascii_digit() || text[at..].starts_with("\\x") => {
                while characters.next_if(|(_, c)| c.is_ascii_hexdigit()).is_some() {}
                characters.next_if(|(_, c)| *c == '\\');
            }
            _ if c == quote && characters.next_if(|(_, c)| *c == quote).is_none() => {
                return Some(at + 1);
            }
            _ => {}
        }
    }
    None
}

fn domain(text: &str) -> Option<usize> {
    let name = 2 + run(text.strip_prefix("_#")?, |c| c.is_ascii_digit());
    let inside = text[name..].strip_prefix(['(', '['])?;
    let length = run(inside, |c| c.is_ascii_digit() || ".:@".contains(c));
    (name > 2 && inside[length..].starts_with([')', ']'])).then_some(name + length + 2)
}

fn number(text: &str) -> usize {
    if let Some(rest) = text.strip_prefix("0'") {
        let count = if rest.starts_with('\\') || rest.starts_with("''") { 2 } else { 1 };
        return 2 + rest.chars().take(count).map(char::len_utf8).sum::<usize>();
    }
    let mut end = 0;
    loop {
        end += run(&text[end..], is_word);
        let has_exponent = text[..end].ends_with(['e', 'E']) && !text.starts_with("0x");
        let joins = |c| c == '.' || has_exponent && matches!(c, '+' | '-');
        match text[end..].strip_prefix(joins) {
            Some(rest) if rest.starts_with(|c: char| c.is_ascii_digit()) => end += 1,
            _ => return end,
        }
    }
}
