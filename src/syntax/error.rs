//! What can be wrong with a text, and the limits of the reader.

use super::{Diagnostic, Source, Span};

/// The most digits in one number.
pub const MAX_DIGITS: usize = 100_000;
/// The largest power of ten in one number, of either sign.
pub const MAX_EXPONENT: u32 = 10_000;
/// The most brackets open at once.
pub const MAX_NESTING: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SyntaxProblem {
    #[error("unexpected character {0:?} (U+{code:04X})", code = *.0 as u32)]
    Character(char),
    #[error("this quote is not closed on its line")]
    UnclosedQuote,
    #[error("this comment is never closed")]
    UnclosedComment,
    #[error("this bracket is never closed")]
    UnclosedBracket,
    #[error("a tab or other control character inside quotes")]
    ControlInQuotes,
    #[error("unknown or unfinished escape sequence")]
    Escape,
    #[error("back quotes hold a bound, such as `>0.1` or `<0.1`")]
    Bound,
    #[error("back quotes have no meaning in ISO mode")]
    BackQuotes,
    #[error("no binary32 number lies above this one")]
    BoundTooLarge,
    #[error("this number is too large for a float")]
    FloatTooLarge,
    #[error("this number has more than the limit of {MAX_DIGITS} digits")]
    TooManyDigits,
    #[error("this exponent is beyond the limit of {MAX_EXPONENT}")]
    ExponentTooLarge,
    #[error("brackets are nested deeper than the limit of {MAX_NESTING}")]
    TooDeep,
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("this operator's priority is too high for its place")]
    Priority,
    #[error("an operator that is used as an operand needs brackets")]
    BareOperator,
}

/// A problem and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub problem: SyntaxProblem,
    pub span: Span,
}

impl SyntaxProblem {
    pub fn at(self, span: Span) -> SyntaxError {
        SyntaxError { problem: self, span }
    }
}

impl SyntaxError {
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let diagnostic = source.diagnostic(self.span, self.problem.to_string());
        match self.hint(source.slice(self.span), source.text.get(self.span.end..).unwrap_or("")) {
            Some(hint) => diagnostic.with_hint(hint),
            None => diagnostic,
        }
    }

    fn hint(&self, text: &str, after: &str) -> Option<String> {
        let fixed = match self.problem {
            SyntaxProblem::Character('‘' | '’' | '‛' | '´' | 'ˋ')
                if after.starts_with(['<', '>']) =>
            {
                "a bound goes between plain back quotes (`), as in `>0.1`"
            }
            SyntaxProblem::Character('∼' | '˜' | '～' | '≈') => "use the ASCII tilde (~)",
            SyntaxProblem::Character('≤') => "write =< or le(X,Y)",
            SyntaxProblem::Character('≥') => "write >= or ge(X,Y)",
            SyntaxProblem::Character('≠') => "write dif(X,Y)",
            SyntaxProblem::Character('‘' | '’' | '´') => {
                "use a straight quote ('), not a curly one"
            }
            SyntaxProblem::Character('“' | '”' | '„') => {
                "use straight quotes (\"), not curly ones"
            }
            SyntaxProblem::Character('−' | '–' | '—') => "use the ASCII minus sign (-)",
            SyntaxProblem::Character('\x1b') => {
                "this starts a terminal's colour code; remove those"
            }
            SyntaxProblem::ControlInQuotes => r"write a tab as \t",
            SyntaxProblem::Escape => r"write a backslash as \\",
            SyntaxProblem::BackQuotes => "bounds such as `>0.1` need Prolog IV mode",
            SyntaxProblem::Priority => "put brackets around the term that it builds",
            SyntaxProblem::Expected(_) => return operator_hint(text),
            _ => return None,
        };
        Some(fixed.to_owned())
    }
}

fn operator_hint(text: &str) -> Option<String> {
    const DOTTED: [&str; 4] = [".+.", ".-.", ".*.", "./."];
    if DOTTED.contains(&text) || matches!(text, "~" | "ex") {
        return Some(format!("{text} is an operator of Prolog IV mode, between two terms"));
    }
    if let Some(meant) = DOTTED.iter().find(|name| text == &name[..2] || text == &name[1..]) {
        return Some(format!("the interval operator has a dot on each side: X{meant}Y"));
    }
    if matches!(text, "in" | "ins" | ".." | "#<==>" | "#<==") {
        return Some(format!("{text} is an operator after :- use_module(library(clpfd))."));
    }
    let meant = match text {
        "<=" => "=<",
        "=>" => ">=",
        "!=" | "<>" => "dif(X,Y)",
        _ if text.len() > 1 && text.chars().all(super::lexer::is_graphic) => {
            return Some(format!("{text} is read as one name; put a space between operators"));
        }
        _ => return None,
    };
    Some(format!("did you mean {meant}?"))
}
