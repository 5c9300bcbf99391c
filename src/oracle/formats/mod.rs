//! Other solvers' languages: each reads a problem, writes a problem or reads a reply.

pub mod flatzinc;
pub mod model_file;
pub mod prolog;
pub mod prolog4;
pub mod protocol;
pub mod smtlib;

use std::path::Path;

use crate::syntax::{Diagnostic, Source};
use model_file::ModelFile;

/// The formats of models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    FlatZinc,
    SmtLib,
}

impl Format {
    /// By the file's extension.
    pub fn of(path: &Path) -> Option<Format> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "fzn" | "json" => Some(Format::FlatZinc),
            "smt2" | "smt" => Some(Format::SmtLib),
            _ => None,
        }
    }

    /// For a model whose name does not tell.
    pub fn of_text(text: &str) -> Format {
        if text.trim_start().starts_with(['(', ';']) { Format::SmtLib } else { Format::FlatZinc }
    }

    pub fn name(self) -> &'static str {
        match self {
            Format::FlatZinc => "FlatZinc",
            Format::SmtLib => "SMT-LIB",
        }
    }

    pub fn read(self, source: &Source) -> Result<Box<dyn ModelFile>, Diagnostic> {
        match self {
            Format::FlatZinc => Ok(Box::new(flatzinc::read(source)?)),
            Format::SmtLib => Ok(Box::new(smtlib::read(source)?)),
        }
    }
}
