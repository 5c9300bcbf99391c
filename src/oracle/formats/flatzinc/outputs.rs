//! The outputs of a model: how each is read from a solution, and printed in one.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::document::{Base, Declaration, Term};
use super::print::float;
use super::scope::Scope;
use crate::oracle::model::{Answer, Expr, Value};

#[derive(Clone, Debug)]
pub struct Output {
    pub name: String,
    base: Base,
    /// The index ranges of an array.
    dimensions: Option<Vec<Term>>,
    cells: Vec<Cell>,
}

/// One printed value, as variables of the problem. No two cells share a variable.
#[derive(Clone, Debug)]
pub enum Cell {
    Scalar(usize),
    Set {
        members: BTreeMap<Integer, usize>,
        /// True if the printed set has a number outside its domain, which a constraint forbids.
        has_others: usize,
    },
}

impl Output {
    pub fn new(declaration: &Declaration, cells: Vec<Cell>) -> Output {
        let mark = declaration.annotations.iter().find(|it| it.is_output_mark());
        let stated = mark.and_then(|it| it.parts().first()).map(|it| it.parts().to_vec());
        let stated = stated.filter(|ranges| !ranges.is_empty());
        let dimensions =
            declaration.length.map(|it| stated.unwrap_or_else(|| vec![Term::range(1, it)]));
        Output { name: declaration.name.clone(), base: declaration.base, dimensions, cells }
    }

    /// Puts a printed value into an answer, or says what is wrong with its form.
    pub fn read(&self, printed: &Term, answer: &mut Answer) -> Result<(), String> {
        let mut elements = Vec::new();
        match (&self.dimensions, printed) {
            (None, value) => elements.push(value),
            (Some(_), Term::Array(_)) => flatten(printed, &mut elements),
            (Some(_), Term::Call(name, arguments)) if is_array_call(name, arguments) => {
                arguments.last().into_iter().for_each(|array| flatten(array, &mut elements));
            }
            (Some(_), _) => return Err(format!("{} must be an array", self.name)),
        }
        if elements.len() != self.cells.len() {
            let wanted = self.cells.len();
            return Err(format!(
                "{} must have {wanted} elements, not {}",
                self.name,
                elements.len()
            ));
        }
        let mut pairs = self.cells.iter().zip(elements);
        let read = pairs.try_for_each(|(cell, element)| cell.read(self.base, element, answer));
        read.ok_or_else(|| {
            format!("a value of {} is not of the type `{}`", self.name, self.base.name())
        })
    }

    pub fn show(&self, point: &[Expr]) -> String {
        let values: Vec<String> = self.cells.iter().map(|it| it.show(self.base, point)).collect();
        let values = values.join(", ");
        let Some(dimensions) = &self.dimensions else { return values };
        let ranges: Vec<String> = dimensions.iter().filter_map(Term::text).collect();
        format!("array{}d({}, [{values}])", ranges.len(), ranges.join(", "))
    }
}

fn is_array_call(name: &str, arguments: &[Term]) -> bool {
    matches!(arguments, [ranges @ .., Term::Array(_)] if name == format!("array{}d", ranges.len()))
}

fn flatten<'a>(term: &'a Term, elements: &mut Vec<&'a Term>) {
    match term {
        Term::Array(parts) => parts.iter().for_each(|part| flatten(part, elements)),
        element => elements.push(element),
    }
}

impl Cell {
    fn read(&self, base: Base, printed: &Term, answer: &mut Answer) -> Option<()> {
        let mut give = |variable: usize, number: Rational| answer[variable] = Value::Exact(number);
        match (self, base, printed) {
            (&Cell::Scalar(variable), Base::Bool, &Term::Bool(truth)) => {
                give(variable, u8::from(truth).into())
            }
            (&Cell::Scalar(variable), Base::Int | Base::Float, Term::Int(number)) => {
                give(variable, number.into())
            }
            (&Cell::Scalar(variable), Base::Float, Term::Float(number)) => {
                give(variable, number.clone())
            }
            (Cell::Set { members, has_others }, _, _) => {
                let mut printed = Scope::default().set(printed).ok()?.universe().ok()?;
                for (number, &flag) in members {
                    give(flag, u8::from(printed.remove(number)).into());
                }
                give(*has_others, u8::from(!printed.is_empty()).into());
            }
            (Cell::Scalar(_), _, _) => return None,
        }
        Some(())
    }

    fn show(&self, base: Base, point: &[Expr]) -> String {
        let is_true = |variable: usize| point[variable] == Expr::truth(true);
        match self {
            Cell::Set { members, .. } => {
                let held = members.iter().filter(|&(_, &flag)| is_true(flag));
                let held: Vec<String> = held.map(|(number, _)| number.to_string()).collect();
                format!("{{{}}}", held.join(", "))
            }
            &Cell::Scalar(variable) if base == Base::Bool => is_true(variable).to_string(),
            &Cell::Scalar(variable) => {
                let write = if base == Base::Float { float } else { Rational::to_string };
                point[variable].number().map(write).unwrap_or_default()
            }
        }
    }
}
