//! The tokens and terms of FlatZinc's text, which models and solvers' outputs share.
//!
//! No crate fits: `flatzinc-serde` keeps no positions, `fzn-rs` has no floats or set variables,
//! and `flatzinc` reads neither JSON nor a solver's output.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::document::Term;
use crate::syntax::{Diagnostic, Source, Span};

const MOST_NESTING: usize = 100;
/// Well beyond the exponents of binary64.
const MOST_EXPONENT: u32 = 5000;

pub struct Scanner<'a> {
    pub source: &'a Source,
    /// Always at a token, or at the end.
    pub offset: usize,
    end: usize,
    last_token_end: usize,
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && text.chars().all(is_in_name)
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The value of a decimal such as `-1.5e3`. `None` if its exponent is absurd.
pub fn decimal(text: &str) -> Option<Rational> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i32>().ok().filter(|it| it.unsigned_abs() <= MOST_EXPONENT)?;
    let exponent = exponent.checked_sub(fraction.len().try_into().ok()?)?;
    let digits: Integer = format!("{whole}{fraction}").parse().ok()?;
    Some(Rational::from(10).pow(exponent) * digits)
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source, Span { start, end }: Span) -> Scanner<'a> {
        let mut scanner = Scanner { source, offset: start, end, last_token_end: start };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text[self.offset..self.end]
    }

    /// The text from an offset to the end of the last token that was read.
    pub fn since(&self, start: usize) -> &'a str {
        &self.source.text[start..self.last_token_end]
    }

    /// Passes a token of this length, and the blanks and comments after it.
    fn advance(&mut self, length: usize) -> &'a str {
        let (token, mut rest) = self.rest().split_at(length);
        self.last_token_end = self.offset + length;
        rest = rest.trim_start();
        while rest.starts_with('%') {
            rest = rest.trim_start_matches(|c| c != '\n').trim_start();
        }
        self.offset = self.end - rest.len();
        token
    }

    fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())]
    }

    /// Passes a keyword or a sign, if it comes next.
    pub fn eat(&mut self, token: &str) -> bool {
        let is_next = match token.starts_with(is_in_name) {
            true => self.word() == token,
            false => self.rest().starts_with(token),
        };
        if is_next {
            self.advance(token.len());
        }
        is_next
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Diagnostic> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let Some(next) = self.rest().chars().next() else {
            let span = Span { start: self.last_token_end, end: self.last_token_end };
            return self
                .source
                .diagnostic(span, format!("expected {what}, but the text ends here"));
        };
        let found = &self.rest()[..self.word().len().max(next.len_utf8())];
        let span = Span { start: self.offset, end: self.offset + found.len() };
        let found = found.escape_debug().to_string();
        self.source.diagnostic(span, format!("expected {what}, but found `{found:.40}`"))
    }

    pub fn name(&mut self) -> Result<&'a str, Diagnostic> {
        match self.word() {
            word if is_name(word) => Ok(self.advance(word.len())),
            _ => Err(self.expected("a name")),
        }
    }

    pub fn term(&mut self) -> Result<Term, Diagnostic> {
        self.nested_term(0)
    }

    /// Terms with commas between them, up to a closing sign.
    pub fn terms(&mut self, closing: &str, depth: usize) -> Result<Vec<Term>, Diagnostic> {
        let mut terms = Vec::new();
        while !self.eat(closing) {
            let term = self.nested_term(depth + 1)?;
            // MiniZinc prints the indices of an array that does not start at 1, as in `[0: 7, 1: 8]`.
            if matches!(closing, "]" | "|") && self.eat(":") {
                continue;
            }
            terms.push(term);
            if !self.eat(",") && !self.rest().starts_with(closing) {
                return Err(self.expected(&format!("`,` or `{closing}`")));
            }
        }
        terms.shrink_to_fit();
        Ok(terms)
    }

    fn nested_term(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        if depth > MOST_NESTING {
            return Err(self.expected(&format!("at most {MOST_NESTING} levels of brackets")));
        }
        let mut parts = Vec::new();
        loop {
            let mut term = self.primary(depth)?;
            if self.eat("..") {
                term = Term::Range(Box::new([term, self.primary(depth)?]));
            }
            let goes_on = self.eat("union");
            if !goes_on && parts.is_empty() {
                return Ok(term);
            }
            match term {
                Term::Set(members) => parts.extend(members),
                other => parts.push(other),
            }
            if !goes_on {
                return Ok(Term::Set(parts));
            }
        }
    }

    fn primary(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        match self.rest().as_bytes() {
            [b'0'..=b'9', ..] | [b'-' | b'+', b'0'..=b'9', ..] => self.number(),
            [b'"', ..] => self.string(),
            _ if self.eat("[|") => self.matrix(depth),
            _ if self.eat("[") => self.terms("]", depth).map(Term::Array),
            _ if self.eat("{") => self.terms("}", depth).map(Term::Set),
            _ if self.eat("-infinity") => Ok(Term::name("-infinity")),
            _ if is_name(self.word()) => self.named(depth),
            _ => Err(self.expected("a value")),
        }
    }

    /// MiniZinc prints an array of two dimensions as `[| 1, 2 | 3, 4 |]`.
    fn matrix(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        let mut rows = Vec::new();
        while !self.eat("]") {
            rows.push(Term::Array(self.terms("|", depth)?));
        }
        Ok(Term::Array(rows))
    }

    fn named(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        Ok(match self.name()? {
            "true" => Term::Bool(true),
            "false" => Term::Bool(false),
            name if self.eat("(") => Term::Call(name.to_owned(), self.terms(")", depth)?),
            name if self.eat("[") => match <[Term; 1]>::try_from(self.terms("]", depth)?) {
                Ok([Term::Int(index)]) => Term::Access(name.to_owned(), index),
                _ => return Err(self.expected("one integer index before this")),
            },
            name => Term::name(name),
        })
    }

    fn number(&mut self) -> Result<Term, Diagnostic> {
        let text = &self.rest()[..number_length(self.rest().as_bytes())];
        let unsigned = text.trim_start_matches(['-', '+']);
        let integer = |digits: &str, radix| {
            let size = Integer::from_str_radix(digits, radix).ok()?;
            Some(Term::Int(if text.starts_with('-') { -size } else { size }))
        };
        let term = match unsigned.split_at_checked(2) {
            Some(("0x", digits)) => integer(digits, 16),
            Some(("0o", digits)) => integer(digits, 8),
            _ if text.contains(['.', 'e', 'E']) => decimal(text).map(Term::Float),
            _ => integer(unsigned, 10),
        };
        let term = term.ok_or_else(|| self.expected("a well-formed number"))?;
        self.advance(text.len());
        Ok(term)
    }

    fn string(&mut self) -> Result<Term, Diagnostic> {
        let mut text = String::new();
        let mut characters = self.rest().char_indices().skip(1);
        while let Some((at, character)) = characters.next() {
            match character {
                '"' => {
                    self.advance(at + 1);
                    return Ok(Term::Text(text));
                }
                '\n' => break,
                '\\' => text.extend(characters.next().map(|(_, escaped)| match escaped {
                    'n' => '\n',
                    't' => '\t',
                    other => other,
                })),
                other => text.push(other),
            }
        }
        Err(self.expected("a string that ends on its line"))
    }
}

/// How far a number goes. The dots of a range are no part of it.
fn number_length(text: &[u8]) -> usize {
    let goes_on = |&at: &usize| match text[at] {
        b'.' => text.get(at + 1).is_some_and(u8::is_ascii_digit) && text[at - 1] != b'.',
        b'-' | b'+' => text[at - 1].eq_ignore_ascii_case(&b'e'),
        byte => byte.is_ascii_alphanumeric(),
    };
    1 + (1..text.len()).take_while(goes_on).count()
}
