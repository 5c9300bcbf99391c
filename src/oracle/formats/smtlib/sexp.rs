//! S-expressions, read without recursion so that any depth will do.

use crate::syntax::{Diagnostic, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    List,
    /// A symbol, a number or a keyword, as it stands.
    Word,
    /// A symbol between bars.
    Quoted,
    Text,
}

struct Node {
    kind: Kind,
    span: Span,
    /// The index of the first node that is not inside this one.
    after: usize,
}

/// Reads one expression at a time.
pub struct Reader<'a> {
    source: &'a Source,
    pub offset: usize,
    /// The nodes of the last expression, each before those inside it.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
pub struct Sexp<'a> {
    source: &'a Source,
    nodes: &'a [Node],
    index: usize,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source) -> Self {
        Reader { source, offset: 0, nodes: Vec::new() }
    }

    /// The text after any blanks and comments.
    pub fn rest(&mut self) -> &'a str {
        let mut rest = self.source.text[self.offset..].trim_start();
        while rest.starts_with(';') {
            rest = rest.split_once('\n').map_or("", |it| it.1).trim_start();
        }
        self.offset = self.source.text.len() - rest.len();
        rest
    }

    pub fn read(&mut self) -> Result<Option<Sexp<'_>>, Diagnostic> {
        self.nodes.clear();
        let mut open: Vec<usize> = Vec::new();
        while self.nodes.is_empty() || !open.is_empty() {
            let rest = self.rest();
            let start = self.offset;
            let error =
                |start, message| self.source.diagnostic(Span { start, end: start + 1 }, message);
            let (kind, length) = match rest.as_bytes().first() {
                None if open.is_empty() => return Ok(None),
                None => {
                    return Err(error(
                        self.nodes[0].span.start,
                        "this parenthesis is never closed",
                    ));
                }
                Some(b')') => {
                    let list = open
                        .pop()
                        .ok_or_else(|| error(start, "this parenthesis closes nothing"))?;
                    self.offset += 1;
                    self.nodes[list].span.end = self.offset;
                    self.nodes[list].after = self.nodes.len();
                    continue;
                }
                Some(b'(') => (Kind::List, Some(1)),
                Some(b'|') => (Kind::Quoted, rest[1..].find('|').map(|it| it + 2)),
                Some(b'"') => (Kind::Text, text_length(rest)),
                Some(_) => (Kind::Word, rest.find(ends_word).or(Some(rest.len()))),
            };
            self.offset += length.ok_or_else(|| error(start, "this quotation is never closed"))?;
            open.extend((kind == Kind::List).then_some(self.nodes.len()));
            self.nodes.push(Node {
                kind,
                span: Span { start, end: self.offset },
                after: self.nodes.len() + 1,
            });
        }
        Ok(Some(Sexp { source: self.source, nodes: &self.nodes, index: 0 }))
    }
}

fn ends_word(character: char) -> bool {
    character.is_whitespace() || "()|\";".contains(character)
}

/// Two quotes in a row stand for one. z3 also puts a backslash before one in its errors.
fn text_length(rest: &str) -> Option<usize> {
    let mut length = 1;
    loop {
        length += rest[length..].find('"')? + 1;
        let is_escaped =
            rest[..length].ends_with("\\\"") && !rest[length..].trim_start().starts_with(')');
        if rest[length..].starts_with('"') {
            length += 1;
        } else if !(is_escaped && rest.starts_with("\"line ")) {
            return Some(length);
        }
    }
}

impl<'a> Sexp<'a> {
    pub fn kind(self) -> Kind {
        self.nodes[self.index].kind
    }

    pub fn span(self) -> Span {
        self.nodes[self.index].span
    }

    pub fn line(self) -> usize {
        self.source.line(self.span().start)
    }

    pub fn text(self) -> &'a str {
        self.source.slice(self.span())
    }

    /// The text on one line, cut short if it is long.
    pub fn excerpt(self) -> String {
        let spaced =
            self.text().split_whitespace().flat_map(|word| " ".chars().chain(word.chars()));
        let mut characters = spaced.skip(1);
        let start: String = characters.by_ref().take(60).collect();
        if characters.next().is_some() { start + "…" } else { start }
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        self.source.diagnostic(self.span(), message)
    }

    /// The parts of a list. Anything else has none.
    pub fn items(self) -> Vec<Sexp<'a>> {
        let end = self.nodes[self.index].after;
        let inside = |index: usize| (index < end).then_some(index);
        let indices =
            std::iter::successors(inside(self.index + 1), |&it| inside(self.nodes[it].after));
        indices.map(|index| Sexp { index, ..self }).collect()
    }

    pub fn word(self) -> Option<&'a str> {
        (self.kind() == Kind::Word).then(|| self.text())
    }

    /// The word that a list begins with.
    pub fn head(self) -> Option<&'a str> {
        let first = Sexp { index: self.index + 1, ..self };
        (first.index < self.nodes[self.index].after).then(|| first.word()).flatten()
    }

    /// `|x|` is the same symbol as `x`.
    pub fn symbol(self) -> Option<&'a str> {
        match self.kind() {
            Kind::Quoted => Some(&self.text()[1..self.text().len() - 1]),
            Kind::Word => self
                .word()
                .filter(|it| !it.starts_with(|c: char| c.is_ascii_digit() || c == ':' || c == '#')),
            Kind::List | Kind::Text => None,
        }
    }
}
