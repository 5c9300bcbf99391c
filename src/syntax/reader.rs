//! Reading the terms of a text, one at a time.

use super::error::{SyntaxError, SyntaxProblem};
use super::lexer::{Kind, Lexer};
use super::parser::Parser;
use super::{Diagnostic, Mode, Operators, Source, Span, Term};

/// A position in a source. Each read takes the operators, since a directive may change them.
pub struct Reader<'a> {
    source: &'a Source,
    rest: Span,
    is_of_program: bool,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source) -> Reader<'a> {
        // A script may start with the line that names its interpreter.
        let is_script = source.text.starts_with("#!");
        let start = source.text.find('\n').filter(|_| is_script).unwrap_or(0);
        Reader::range(source, Span { start, end: source.text.len() })
    }

    pub fn range(source: &'a Source, span: Span) -> Reader<'a> {
        let end = source.boundary(span.end);
        Reader {
            source,
            rest: Span { start: source.boundary(span.start).min(end), end },
            is_of_program: false,
        }
    }

    /// Has a clause that ISO forbids read again as SWI-Prolog would: with operators as bare
    /// operands, arguments of any priority, tabs and `\e` in quotes, `1_000`, `1e9` and codes in back
    /// quotes. No clause that ISO allows changes its meaning.
    #[must_use]
    pub fn of_program(self) -> Reader<'a> {
        Reader { is_of_program: true, ..self }
    }

    /// Of two errors, the one further on is reported.
    fn attempt<T>(
        &self,
        mode: Mode,
        parse: impl Fn(Lexer<'a>) -> Result<T, SyntaxError>,
    ) -> Result<T, SyntaxError> {
        let lexer = self.lexer(mode);
        parse(lexer.clone()).or_else(|strict| match self.is_of_program {
            true => parse(Lexer { is_tolerant: true, ..lexer }).map_err(|tolerant| {
                if tolerant.span.start > strict.span.start { tolerant } else { strict }
            }),
            false => Err(strict),
        })
    }

    fn lexer(&self, mode: Mode) -> Lexer<'a> {
        Lexer::on(self.source, self.rest, mode)
    }

    /// The next term and its full stop, or nothing when only layout is left. After an error,
    /// reading resumes behind the next full stop.
    pub fn read(&mut self, operators: &Operators) -> Option<Result<Term, Diagnostic>> {
        let mut lexer = self.lexer(operators.mode());
        if matches!(lexer.clone().token(), Ok(token) if token.kind == Kind::EndOfText) {
            return None;
        }
        let fault = match self.attempt(operators.mode(), |lexer| Parser::parse(lexer, operators)) {
            Ok((term, last)) if last.kind == Kind::FullStop => {
                self.rest.start = last.span.end;
                return Some(Ok(term));
            }
            Ok((term, _)) => {
                let end = term.span(term.root()).end;
                SyntaxProblem::Expected("a full stop").at(Span { start: end, end })
            }
            Err(fault) => fault,
        };
        lexer.skip_clause();
        self.rest.start = lexer.offset;
        Some(Err(fault.diagnostic(self.source)))
    }

    /// All that is left, as one term whose full stop is optional.
    pub fn only(self, operators: &Operators) -> Result<Term, Diagnostic> {
        self.attempt(operators.mode(), |lexer| whole(lexer, operators))
            .map_err(|f| f.diagnostic(self.source))
    }
}

pub(super) fn whole(mut lexer: Lexer<'_>, operators: &Operators) -> Result<Term, SyntaxError> {
    let (term, last) = Parser::parse(lexer.clone(), operators)?;
    lexer.offset = last.span.end;
    match lexer.token()? {
        token if token.kind == Kind::EndOfText => Ok(term),
        token => Err(SyntaxProblem::Expected("nothing after the full stop").at(token.span)),
    }
}

/// Reads one term with the predefined operators. Its full stop is optional.
pub fn read_term(text: &str, mode: Mode) -> Result<Term, Diagnostic> {
    Reader::new(&Source::new("<text>", text)).only(&Operators::new(mode))
}

/// How much of a clause a text holds, for input that arrives a line at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Only layout and comments.
    Blank,
    /// More input is needed.
    Partial,
    /// The first clause ends at this offset: after its full stop, or after the line of a quote
    /// that no further input can close.
    Complete(usize),
}

pub fn clause_extent(text: &str, mode: Mode) -> Extent {
    let mut lexer = Lexer::new(text, 0, mode);
    let mut extent = Extent::Blank;
    loop {
        match lexer.token() {
            Ok(token) if token.kind == Kind::FullStop => return Extent::Complete(token.span.end),
            Ok(token) if token.kind == Kind::EndOfText => return extent,
            Err(SyntaxError { problem: SyntaxProblem::UnclosedQuote, span }) => {
                let mut breaks = text[span.end..].match_indices('\n').map(|(at, _)| span.end + at);
                let end = breaks.find(|&at| !text[..at].ends_with('\\'));
                return end.map_or(Extent::Partial, Extent::Complete);
            }
            _ => extent = Extent::Partial,
        }
    }
}
