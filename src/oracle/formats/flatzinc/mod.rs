//! FlatZinc, as text and as JSON: models, and what solvers print for them.

mod calls;
pub mod document;
mod minizinc;
mod outputs;
mod parse_json;
mod parse_text;
mod print;
pub mod python;
mod response;
mod sample;
mod scanner;
mod scope;
mod search;
mod sets;
mod shape;
mod table;
mod translate;
mod write;

use rug::Rational;

use super::model_file::{MachineNumbers, ModelFile, Question, Response};
use crate::oracle::model::{Expr, Problem, Sort};
use crate::syntax::{Diagnostic, Source};
use document::Document;
pub use minizinc::{as_minizinc, is_standard, standard_globals};
use outputs::Output;
pub use response::{COMPLETE, ERROR, SEPARATOR, UNBOUNDED, UNKNOWN, UNSATISFIABLE};
pub use sample::sample;
pub use scanner::decimal;
use scope::Decimals;
use translate::{Translation, translate};
pub use write::{Style, Vocabulary, write};

pub struct Model {
    question: Question,
    outputs: Vec<Output>,
    /// For a model with floats: the problem that it is when its decimals are rounded.
    rounded: Option<Problem>,
    precision: Option<Rational>,
    unbounded: Vec<usize>,
}

/// Why an item gets no meaning.
#[derive(Debug)]
enum ItemError {
    /// It is not FlatZinc.
    Invalid(String),
    Unsupported(String),
}

pub fn is_json(source: &Source) -> bool {
    source.text.trim_start().starts_with('{')
}

pub fn parse(source: &Source) -> Result<Document, Diagnostic> {
    if is_json(source) { parse_json::parse(source) } else { parse_text::parse(source) }
}

pub fn read(source: &Source) -> Result<Model, Diagnostic> {
    let document = parse(source)?;
    let Translation { problem, outputs, unbounded } =
        translate(source, &document, Decimals::Exact)?;
    let has_floats = problem.iter().flat_map(|it| &it.variables).any(|it| it.sort == Sort::Real);
    let rounded = match has_floats {
        true => translate(source, &document, Decimals::NearestBinary64)?.problem.ok(),
        false => None,
    };
    let text = match &document.solve.objective {
        None => "solve satisfy".to_owned(),
        Some((direction, value)) => {
            format!("solve {} {}", print::method(*direction), value.text().unwrap_or_default())
        }
    };
    let question = Question { line: source.line(document.solve.offset), text, problem };
    let precision = search::precision(&document.solve.annotations);
    Ok(Model { question, outputs, rounded, precision, unbounded })
}

impl ModelFile for Model {
    fn questions(&self) -> &[Question] {
        std::slice::from_ref(&self.question)
    }

    fn read_output(&self, output: &Source) -> Result<Vec<Response>, Diagnostic> {
        Ok(vec![match &self.question.problem {
            Ok(problem) => response::read(output, &self.outputs, problem)?,
            Err(unsupported) => Response::silent(unsupported.to_string()),
        }])
    }

    fn stated(&self) -> Option<Vec<Response>> {
        None
    }

    fn show(&self, _: usize, point: &[Expr]) -> String {
        let lines = self
            .outputs
            .iter()
            .map(|output| format!("{} = {};\n", output.name, output.show(point)));
        lines.collect::<String>() + SEPARATOR + "\n"
    }

    fn named(&self, _: usize, point: &[Expr]) -> Vec<(String, String)> {
        self.outputs.iter().map(|output| (output.name.clone(), output.show(point))).collect()
    }

    fn machine_numbers(&self, _: usize) -> MachineNumbers<'_> {
        MachineNumbers {
            rounded: self.rounded.as_ref(),
            precision: self.precision.as_ref(),
            unbounded: &self.unbounded,
        }
    }
}
