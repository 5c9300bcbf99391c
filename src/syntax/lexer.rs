//! Characters to tokens (ISO 13211-1, 6.4).

use num_bigint::BigInt;

use super::error::{SyntaxError, SyntaxProblem};
use super::{Atom, Mode, Number, Numbers, Source, Span, binary64, numeral};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Name(Atom),
    Variable,
    Number(Number),
    /// Text in double quotes.
    Text(String),
    /// Text in back quotes, where that is tolerated.
    Codes(String),
    /// One of `( ) [ ] { } , |`.
    Punctuation(char),
    FullStop,
    EndOfText,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub(super) fn is_graphic(c: char) -> bool {
    r"#$&*+-./:<=>?@^~\".contains(c)
}

/// Combining accents count, since some systems save `é` as two characters.
pub(super) fn is_alphanumeric(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

pub(super) fn starts_name(c: char) -> bool {
    c.is_alphabetic() && !c.is_uppercase()
}

/// Joined files keep a byte-order mark inside, and old DOS editors end a file with Ctrl-Z.
pub(super) fn is_layout(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// Every call to [`Lexer::token`] moves forward, even one that fails.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub offset: usize,
    pub mode: Mode,
    /// Whether to read what SWI-Prolog reads and ISO forbids. See `Reader::of_program`.
    pub is_tolerant: bool,
    pub numbers: Numbers,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, offset: usize, mode: Mode) -> Lexer<'a> {
        Lexer { text, offset, mode, is_tolerant: false, numbers: Numbers::Exact }
    }

    pub fn on(source: &'a Source, span: Span, mode: Mode) -> Lexer<'a> {
        let numbers = source.numbers_at(span.start);
        Lexer { numbers, ..Lexer::new(&source.text[..span.end], span.start, mode) }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.offset += c.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.offset += if found { prefix.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    fn since(&self, start: usize) -> Span {
        Span { start, end: self.offset }
    }

    /// Skips one comment, and says whether there was one.
    pub fn skip_comment(&mut self) -> Result<bool, SyntaxError> {
        let start = self.offset;
        if self.eat("%") {
            self.take_while(|c| c != '\n');
        } else if self.eat("/*") {
            let (opening, length) = (self.since(start), self.rest().find("*/"));
            self.offset = length.map_or(self.text.len(), |length| self.offset + length + 2);
            length.ok_or(SyntaxProblem::UnclosedComment.at(opening))?;
        }
        Ok(self.offset > start)
    }

    /// Moves to the start of the next token, and gives it.
    pub fn skip_layout(&mut self) -> Result<usize, SyntaxError> {
        self.take_while(is_layout);
        while self.skip_comment()? {
            self.take_while(is_layout);
        }
        Ok(self.offset)
    }

    pub fn token(&mut self) -> Result<Token, SyntaxError> {
        let start = self.skip_layout()?;
        let kind = match self.peek() {
            None => Kind::EndOfText,
            Some('0'..='9') => Kind::Number(self.number().map_err(|p| p.at(self.since(start)))?),
            Some(c) if starts_name(c) => Kind::Name(Atom::new(self.take_while(is_alphanumeric))),
            Some(c) if c == '_' || c.is_alphabetic() => {
                self.take_while(is_alphanumeric);
                Kind::Variable
            }
            Some(c) if is_graphic(c) => match self.take_while(is_graphic) {
                "." if self.peek().is_none_or(|c| is_layout(c) || c == '%') => Kind::FullStop,
                name => Kind::Name(Atom::new(name)),
            },
            Some(c) => {
                self.bump();
                self.after_opening(c, start)?
            }
        };
        Ok(Token { kind, span: self.since(start) })
    }

    fn after_opening(&mut self, first: char, start: usize) -> Result<Kind, SyntaxError> {
        Ok(match first {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => Kind::Punctuation(first),
            '!' => Kind::Name(Atom::CUT),
            ';' => Kind::Name(Atom::SEMICOLON),
            '\'' => Kind::Name(Atom::new(&self.quoted(first)?)),
            '"' => Kind::Text(self.quoted(first)?),
            '`' => {
                let text = self.quoted(first)?;
                let value = match self.mode {
                    Mode::Prolog4 => numeral::bound(&text),
                    Mode::Iso if self.is_tolerant && !text.starts_with(['<', '>']) => {
                        return Ok(Kind::Codes(text));
                    }
                    Mode::Iso => Err(SyntaxProblem::BackQuotes),
                };
                Kind::Number(Number::Exact(value.map_err(|p| p.at(self.since(start)))?))
            }
            _ => return Err(SyntaxProblem::Character(first).at(self.since(start))),
        })
    }

    /// Reads up to the closing quote, even after a fault, so that reading resumes outside it.
    fn quoted(&mut self, quote: char) -> Result<String, SyntaxError> {
        let opening = self.since(self.offset - 1);
        let (mut text, mut fault) = (String::new(), None);
        loop {
            let start = self.offset;
            let character = match self.bump() {
                None | Some('\n') => {
                    // The quote is probably a stray one, and the full stop after it a real one.
                    self.offset = opening.end;
                    return Err(fault.unwrap_or(SyntaxProblem::UnclosedQuote.at(opening)));
                }
                Some(c) if c == quote && self.peek() != Some(quote) => {
                    return fault.map_or(Ok(text), Err);
                }
                Some(c) if c == quote => self.bump().ok_or(SyntaxProblem::UnclosedQuote),
                Some('\\') if self.eat("\n") => continue,
                Some('\\') => self.escape(),
                Some(c) if c.is_control() && !self.is_tolerant => {
                    Err(SyntaxProblem::ControlInQuotes)
                }
                Some(c) => Ok(c),
            };
            match character {
                Ok(c) => text.push(c),
                Err(problem) => fault = fault.or(Some(problem.at(self.since(start)))),
            }
        }
    }

    /// The character that the text after a backslash stands for.
    fn escape(&mut self) -> Result<char, SyntaxProblem> {
        if let Some(character) = self.tolerated_escape() {
            return Ok(character);
        }
        let radix = match self.peek() {
            Some('0'..='7') => 8,
            _ if self.eat("x") => 16,
            _ => {
                return match self.bump() {
                    Some(c @ ('\\' | '\'' | '"' | '`')) => Ok(c),
                    letter => {
                        let known = ESCAPES.iter().find(|escape| Some(escape.0) == letter);
                        known.map(|escape| escape.1).ok_or(SyntaxProblem::Escape)
                    }
                };
            }
        };
        let code = u32::from_str_radix(self.take_while(|c| c.is_digit(radix)), radix);
        let is_closed = self.eat("\\") || self.is_tolerant;
        code.ok().filter(|_| is_closed).and_then(char::from_u32).ok_or(SyntaxProblem::Escape)
    }

    /// `\e`, `\s`, `\uXXXX` or `\UXXXXXXXX`.
    fn tolerated_escape(&mut self) -> Option<char> {
        let code = |digits: usize| {
            let code = u32::from_str_radix(self.rest().get(1..=digits)?, 16).ok()?;
            Some((char::from_u32(code)?, digits))
        };
        let (character, digits) = match self.peek().filter(|_| self.is_tolerant)? {
            'e' => ('\x1b', 0),
            's' => (' ', 0),
            'u' => code(4)?,
            'U' => code(8)?,
            _ => return None,
        };
        self.offset += 1 + digits;
        Some(character)
    }

    /// The digits of `1_000_000`, without its underscores.
    fn grouped_digits(&mut self) -> Option<String> {
        let length = self.rest().find(|c: char| !c.is_ascii_digit() && c != '_');
        let text = &self.rest()[..length.unwrap_or(self.rest().len())];
        (self.is_tolerant && text.contains('_') && !text.ends_with('_')).then(|| {
            self.offset += text.len();
            text.replace('_', "")
        })
    }

    fn number(&mut self) -> Result<Number, SyntaxProblem> {
        let exact = |integer: BigInt| Number::Exact(integer.into());
        if let Some(c) = self.character_code()? {
            return Ok(exact(u32::from(c).into()));
        }
        if let Some(digits) = self.grouped_digits() {
            return numeral::integer(&digits, 10).map(exact);
        }
        let is_binary64 = self.numbers == Numbers::Binary64 && self.mode == Mode::Prolog4;
        if is_binary64 && let Some((length, value)) = binary64::hexadecimal(self.rest()) {
            self.offset += length;
            return value.map(Number::Exact);
        }
        for (prefix, radix) in [("0b", 2), ("0o", 8), ("0x", 16)] {
            let digits = self.rest().strip_prefix(prefix);
            if digits.is_some_and(|digits| digits.starts_with(|c: char| c.is_digit(radix))) {
                self.offset += prefix.len();
                return numeral::integer(self.take_while(|c| c.is_digit(radix)), radix).map(exact);
            }
        }
        let text = &self.rest()[..numeral::decimal_length(
            self.rest(),
            self.mode == Mode::Prolog4 || self.is_tolerant,
        )];
        self.offset += text.len();
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            numeral::integer(text, 10).map(exact)
        } else if is_binary64 {
            binary64::nearest(text).map(Number::Exact)
        } else if self.mode == Mode::Prolog4 {
            numeral::decimal(text).map(Number::Exact)
        } else {
            let value = text.parse::<f64>().ok().filter(|value| value.is_finite());
            value.map(Number::Float).ok_or(SyntaxProblem::FloatTooLarge)
        }
    }

    /// Reads `0'c`. In `0''` and before a continued line, the quote opens a name instead.
    fn character_code(&mut self) -> Result<Option<char>, SyntaxProblem> {
        let Some(rest) = self.rest().strip_prefix("0'") else { return Ok(None) };
        if self.eat("0'''") {
            return Ok(Some('\''));
        }
        if rest.starts_with('\'') || rest.starts_with("\\\n") {
            return Ok(None);
        }
        self.offset += 2;
        match self.bump() {
            Some('\\') => self.escape().map(Some),
            Some(c) if !c.is_control() => Ok(Some(c)),
            _ => Err(SyntaxProblem::Expected("a character after 0'")),
        }
    }

    /// Moves past the next full stop, and says whether there was one.
    pub fn skip_clause(&mut self) -> bool {
        loop {
            match self.token().map(|token| token.kind) {
                Ok(Kind::FullStop) => return true,
                Ok(Kind::EndOfText) => return false,
                _ => {}
            }
        }
    }
}

/// The letter after a backslash, and the control character that it stands for.
pub(super) const ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0b'),
    ('f', '\x0c'),
    ('r', '\r'),
];
