//! Text to terms and back, with source positions, and the normal form of clauses.

mod answer;
mod atom;
mod clause;
mod deferred_goals;
mod diagnostic;
mod error;
mod lexer;
mod normalise;
mod numeral;
mod operators;
mod parser;
mod reader;
mod relation;
mod reserved;
mod source;
mod term;
#[cfg(test)]
mod tests;
pub mod transcript;
mod writer;

pub use answer::{crossed_reading, elided_reading, full_stop_after, read_answer, write_answers};
pub use atom::Atom;
pub use clause::{Block, BlockId, Clause, Goal};
pub use diagnostic::Diagnostic;
pub use normalise::ClauseError;
pub use numeral::{write_bound, write_float};
pub use operators::{DoubleQuotes, Fixity, OperatorError, Operators, Specifier};
pub use reader::{Extent, Reader, clause_extent, read_term};
pub use relation::Relation;
pub use reserved::{
    escaped_label, is_control, is_read_by_name, is_reserved, plain_label, pseudo_term,
};
pub use source::{Source, SourceError, replace_file};
pub use term::{Number, Span, Term, TermId, View};
pub use writer::{WriteOptions, quote_atom, write_term};

/// The language of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Mode {
    /// Pseudo-terms and exact numbers
    #[default]
    Prolog4,
    /// Plain terms and ISO numbers
    Iso,
}

/// The variant of the numeric sub-domains: table 1 or table 2 of the paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Intervals {
    /// One interval
    #[default]
    Simple,
    /// A union of intervals
    Union,
}
