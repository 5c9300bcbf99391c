//! The questions that `pi4 decide --theory boolean` can answer.

use std::io::{self, Write};

use clap::Args;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Failure;
use super::decide::{Report, Stop, read};
use super::refutation::{self, Line};
use crate::decide::boolean::{self, Expression, Proposition};
use crate::decide::{Budget, Formula};
use crate::proof::clausal::Evidence;
use crate::session::boolean::{Assignment, Judge, Subject};
use crate::syntax::{Source, Term};

#[derive(Args, Debug, Default, PartialEq, Eq)]
#[command(next_help_heading = "Options for booleans")]
pub struct Options {
    /// First replace a free variable by a formula; several replacements are made at once
    #[arg(long, value_name = "NAME=FORMULA")]
    substitute: Vec<String>,
    /// Print the truth table
    #[arg(long, group = "question")]
    table: bool,
    /// Print a conjunctive normal form
    #[arg(long, group = "question")]
    cnf: bool,
    /// Print a disjunctive normal form
    #[arg(long, group = "question")]
    dnf: bool,
    /// Print true and a model, or false
    #[arg(long, group = "question")]
    satisfiable: bool,
    /// Print true, or false and a counterexample
    #[arg(long, group = "question")]
    valid: bool,
    /// Print true if this is a consequence of the formula, or false and a counterexample
    #[arg(long, group = "question", value_name = "FORMULA")]
    implies: Option<String>,
    /// Print true if this is equivalent to the formula, or false and a counterexample
    #[arg(long, group = "question", value_name = "FORMULA")]
    equivalent: Option<String>,
    /// Print a refutation by consensus, step by step, or a model
    #[arg(long, group = "question")]
    refute: bool,
}

/// What follows the result.
#[derive(Debug, Default, Serialize)]
pub struct Details {
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Assignment>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    refutation: Vec<Line>,
    #[serde(skip_serializing_if = "Option::is_none")]
    table: Option<Table>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked: Option<bool>,
}

#[derive(Debug, Serialize)]
struct Table {
    variables: Vec<String>,
    values: Vec<bool>,
}

pub fn answer(source: &Source, options: &Options, budget: &Budget) -> Result<Report, Stop> {
    let substitution = substitution(&options.substitute)?;
    let subject = |source: &Source| -> Result<Subject, Stop> {
        let (term, formula, proposition) = read_boolean(source)?;
        if substitution.is_empty() {
            return Ok(Subject { proposition, term });
        }
        let replaced = Proposition::substituted(&formula, &substitution);
        Ok(Subject::written(replaced.map_err(|error| Stop::locate(error, source))?)?)
    };
    let (formula, judge) = (subject(source)?, Judge::new(budget));
    let (proposition, mut details) = (&formula.proposition, Details::default());
    let result = if options.table {
        let values = boolean::truth_table(proposition, budget)?;
        let variables = proposition.names.iter().cloned().collect();
        let table = Table { variables, values };
        let result = table.heading();
        details.table = Some(table);
        return Ok(Report { result, reason: None, details });
    } else if options.cnf {
        let clauses = boolean::conjunctive_form(&proposition.body, budget)?;
        judge.confirm(&formula, &Expression::all_of(&clauses))?
    } else if options.dnf {
        judge.confirm(&formula, &boolean::disjunctive_form(&proposition.body, budget)?)?
    } else if options.satisfiable || options.valid {
        details.witness = judge.example(&[(&formula, options.satisfiable)])?;
        (details.witness.is_some() == options.satisfiable).to_string()
    } else if let Some(text) = options.implies.as_ref().or(options.equivalent.as_ref()) {
        let other = subject(&Source::new("<second formula>", text))?;
        details.witness = judge.example(&[(&formula, true), (&other, false)])?;
        if details.witness.is_none() && options.equivalent.is_some() {
            details.witness = judge.example(&[(&formula, false), (&other, true)])?;
        }
        details.witness.is_none().to_string()
    } else if options.refute {
        refute(&judge, &formula, &mut details)?.to_owned()
    } else {
        judge.simplify(&formula)?
    };
    details.checked = Some(judge.checked());
    Ok(Report { result, reason: None, details })
}

fn read_boolean(source: &Source) -> Result<(Term, Formula, Proposition), Stop> {
    let (term, formula) = read(source)?;
    let proposition = Proposition::new(&formula).map_err(|error| Stop::locate(error, source))?;
    Ok((term, formula, proposition))
}

fn substitution(replacements: &[String]) -> Result<FxHashMap<String, Formula>, Stop> {
    let mut substitution = FxHashMap::default();
    for replacement in replacements {
        let refuse =
            |why| Stop::Failed(Failure::usage(format!("--substitute {replacement}: {why}")));
        let (key, text) = replacement.split_once('=').ok_or_else(|| refuse("`=` is missing"))?;
        let (_, _, key) = read_boolean(&Source::new("<substituted name>", key))?;
        let Expression::Free(index) = key.body else {
            return Err(refuse("the left of `=` must be a variable"));
        };
        let (_, formula, _) = read_boolean(&Source::new("<substituted formula>", text))?;
        if substitution.insert(key.names[index].clone(), formula).is_some() {
            return Err(refuse("this variable is replaced twice"));
        }
    }
    Ok(substitution)
}

fn refute(judge: &Judge, formula: &Subject, details: &mut Details) -> Result<&'static str, Stop> {
    let (cnf, evidence) = judge.saturate(formula)?;
    if let Evidence::Model(values) = evidence {
        details.witness = Some(formula.proposition.names.iter().cloned().zip(values).collect());
        return Ok("satisfiable");
    }
    if let Evidence::Resolutions(steps) = evidence {
        let write = |clause: &[_]| formula.proposition.write(&Expression::clause(clause));
        details.refutation = refutation::lines(&cnf, &steps, write);
    }
    Ok("unsatisfiable")
}

impl Details {
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        if let Some(witness) = self.witness.as_ref().filter(|witness| !witness.is_empty()) {
            let pairs = witness.iter().map(|(name, value)| format!("{name} = {value}"));
            writeln!(out, "{}", Vec::from_iter(pairs).join(", "))?;
        }
        refutation::layout(&self.refutation).try_for_each(|line| writeln!(out, "{line}"))?;
        self.table.iter().try_for_each(|table| table.write_rows(out))?;
        if self.checked == Some(false) {
            writeln!(io::stderr(), "note: too many quantifiers for the reference to check this")?;
        }
        Ok(())
    }
}

impl Table {
    fn heading(&self) -> String {
        self.variables.iter().flat_map(|name| [name, " "]).chain(["| value"]).collect()
    }

    fn write_rows(&self, out: &mut impl Write) -> io::Result<()> {
        for (row, &value) in self.values.iter().enumerate() {
            for (name, bit) in self.variables.iter().zip((0..self.variables.len()).rev()) {
                write!(out, "{:<1$} ", row >> bit & 1, name.chars().count().min(u16::MAX.into()))?;
            }
            writeln!(out, "| {}", u8::from(value))?;
        }
        Ok(())
    }
}
