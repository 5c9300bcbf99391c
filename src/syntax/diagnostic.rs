//! An error that points at a place in a source text.

use std::fmt;
use std::ops::Deref;

use super::{Source, Span};

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    pub message: String,
    pub hint: Option<String>,
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub span: Span,
    severity: &'static str,
    excerpt: String,
    underline: String,
}

impl Diagnostic {
    pub(super) fn new(source: &Source, span: Span, message: String) -> Diagnostic {
        let start = source.boundary(span.start);
        let (line, column) = source.position(start);
        let line = source.lines_before + line;
        let (before, after) = source.text.split_at(start);
        let mut left: Vec<char> =
            before.chars().rev().take_while(|&c| c != '\n').take(CONTEXT).collect();
        if column > CONTEXT + 1 {
            left.push('…');
        }
        let right = || after.char_indices().take_while(|&(_, c)| c != '\n');
        let cut = right().nth(CONTEXT).map(|_| '…');
        let shown = left.iter().rev().copied().chain(right().take(CONTEXT).map(|(_, c)| c));
        let excerpt = shown.chain(cut).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let width = right().take(CONTEXT).take_while(|(at, _)| start + at < span.end).count();
        let underline = " ".repeat(left.len()) + &"^".repeat(width.max(1));
        let file = source.name.clone();
        let details = Details {
            message,
            hint: None,
            file,
            line,
            column,
            span,
            severity: "error",
            excerpt,
            underline,
        };
        Diagnostic(Box::new(details))
    }

    #[must_use]
    pub fn with_message(mut self, message: String) -> Diagnostic {
        self.0.message = message;
        self
    }

    #[must_use]
    pub fn into_warning(mut self) -> Diagnostic {
        self.0.severity = "warning";
        self
    }

    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.0.hint = Some(hint.into());
        self
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin = " ".repeat(self.line.to_string().len());
        writeln!(f, "{}: {}", self.severity, self.message)?;
        writeln!(f, "{margin}--> {}:{}:{}", self.file, self.line, self.column)?;
        writeln!(f, "{} | {}", self.line, self.excerpt.trim_end())?;
        write!(f, "{margin} | {}", self.underline)?;
        self.hint.iter().try_for_each(|hint| write!(f, "\n{margin} = hint: {hint}"))
    }
}

impl std::error::Error for Diagnostic {}
