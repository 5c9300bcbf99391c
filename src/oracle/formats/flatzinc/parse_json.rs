//! The JSON syntax of FlatZinc.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use serde_json::Value;

use super::document::{Base, Call, Declaration, Document, Solve, Term};
use super::scanner::decimal;
use crate::oracle::model::Direction;
use crate::syntax::{Diagnostic, Source, Span};

/// A string that is borrowed from the source where it can be, and so tells where it stands.
#[derive(Deserialize, PartialEq, Eq, Hash)]
struct Placed<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
struct Model<'a> {
    #[serde(borrow)]
    variables: IndexMap<Placed<'a>, Variable>,
    #[serde(default)]
    arrays: IndexMap<Placed<'a>, Array>,
    constraints: Vec<Constraint<'a>>,
    #[serde(default)]
    output: Vec<Placed<'a>>,
    solve: Goal<'a>,
}

#[derive(Deserialize)]
struct Variable {
    r#type: String,
    domain: Option<Value>,
    rhs: Option<Json>,
    #[serde(default)]
    ann: Vec<Json>,
}

#[derive(Deserialize)]
struct Array {
    a: Vec<Json>,
    #[serde(default)]
    ann: Vec<Json>,
}

#[derive(Deserialize)]
struct Constraint<'a> {
    #[serde(borrow)]
    id: Placed<'a>,
    args: Vec<Json>,
    #[serde(default)]
    ann: Vec<Json>,
}

#[derive(Deserialize)]
struct Goal<'a> {
    #[serde(borrow)]
    method: Placed<'a>,
    objective: Option<Json>,
    #[serde(default)]
    ann: Vec<Json>,
}

#[derive(Deserialize)]
#[serde(try_from = "Value")]
pub struct Json(pub Term);

impl TryFrom<Value> for Json {
    type Error = String;

    fn try_from(value: Value) -> Result<Json, String> {
        let no_term = || format!("{:.60} is no value of FlatZinc", value.to_string());
        term(&value).map(Json).ok_or_else(no_term)
    }
}

fn term(value: &Value) -> Option<Term> {
    let all = |values: &Value| values.as_array()?.iter().map(term).collect::<Option<Vec<_>>>();
    match value {
        Value::Null => None,
        Value::Bool(truth) => Some(Term::Bool(*truth)),
        Value::Number(number) => match number.as_i128() {
            Some(integer) => Some(Term::Int(integer.into())),
            None => decimal(&number.to_string()).map(Term::Float),
        },
        Value::String(name) => Some(Term::name(name)),
        Value::Array(_) => all(value).map(Term::Array),
        Value::Object(fields) => match (fields.get("set"), fields.get("string")) {
            (Some(ranges), _) => set(ranges),
            (_, Some(text)) => Some(Term::Text(text.as_str()?.to_owned())),
            _ => Some(Term::Call(value["id"].as_str()?.to_owned(), all(&value["args"])?)),
        },
    }
}

/// A list of pairs of bounds, among which solvers also print single numbers.
fn set(ranges: &Value) -> Option<Term> {
    let part = |part| match term(part)? {
        Term::Array(bounds) => Some(Term::Range(Box::new(bounds.try_into().ok()?))),
        single => Some(single),
    };
    ranges.as_array()?.iter().map(part).collect::<Option<_>>().map(Term::Set)
}

fn terms(values: Vec<Json>) -> Vec<Term> {
    values.into_iter().map(|it| it.0).collect()
}

/// An error in the JSON text that starts at an offset of the source.
pub fn located(source: &Source, start: usize, error: &serde_json::Error) -> Diagnostic {
    let lines = source.text[start..].split_inclusive('\n').take(error.line().saturating_sub(1));
    let start = start + lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    source.diagnostic(Span { start, end: start }, format!("bad JSON: {message:.200}"))
}

impl Placed<'_> {
    /// A string with escapes is a copy, and is taken to stand at the start.
    fn offset(&self, source: &Source) -> usize {
        match self.0 {
            Cow::Borrowed(text) => text.as_ptr().addr() - source.text.as_ptr().addr(),
            Cow::Owned(_) => 0,
        }
    }

    fn error(&self, source: &Source, message: String) -> Diagnostic {
        let start = self.offset(source);
        source.diagnostic(Span { start, end: start + self.0.len() }, message)
    }
}

pub fn parse(source: &Source) -> Result<Document, Diagnostic> {
    let model: Model = serde_json::from_str(&source.text).map_err(|it| located(source, 0, &it))?;
    let is_unknown =
        |name: &&Placed| !model.variables.contains_key(*name) && !model.arrays.contains_key(*name);
    if let Some(name) = model.output.iter().find(is_unknown) {
        return Err(name.error(source, format!("the output {} is not declared", name.0)));
    }
    let variables = model.variables.into_iter().map(|(name, it)| variable(source, &name, it));
    let mut declarations: Vec<_> = variables.collect::<Result<_, _>>()?;
    let bases = declarations.iter().map(|it| (it.name.as_str(), it.base)).collect();
    let arrays = model.arrays.into_iter().map(|(name, it)| array(source, &name, it, &bases));
    let arrays: Vec<_> = arrays.collect();
    declarations.extend(arrays);

    let outputs: FxHashSet<&str> = model.output.iter().map(|name| &*name.0).collect();
    for declaration in &mut declarations {
        declaration.annotations.retain(|it| !it.is_output_mark());
        if outputs.contains(declaration.name.as_str()) {
            declaration.mark_as_output();
        }
    }
    let constraints = model.constraints.into_iter().map(|Constraint { id, args, ann }| Call {
        offset: id.offset(source),
        name: id.0.into_owned(),
        arguments: terms(args),
        annotations: terms(ann),
    });
    let constraints = constraints.collect();
    let solve = solve(source, model.solve)?;
    Ok(Document { predicates: Vec::new(), declarations, constraints, solve })
}

fn variable(source: &Source, name: &Placed, json: Variable) -> Result<Declaration, Diagnostic> {
    let bad = |what: &str| name.error(source, format!("the {what} of {} is ill-formed", name.0));
    let mut bases = [Base::Bool, Base::Int, Base::Float, Base::Set].into_iter();
    let base = bases.find(|base| base.name() == json.r#type).ok_or_else(|| bad("type"))?;
    let domain = json.domain.map(|ranges| set(&ranges).ok_or_else(|| bad("domain"))).transpose()?;
    Ok(Declaration {
        offset: name.offset(source),
        annotations: terms(json.ann),
        value: json.rhs.map(|it| it.0),
        ..Declaration::variable(name.0.to_string(), base, domain)
    })
}

/// JSON gives an array no type, so its elements must show it.
fn array(
    source: &Source,
    name: &Placed,
    json: Array,
    bases: &FxHashMap<&str, Base>,
) -> Declaration {
    let elements = terms(json.a);
    let base_of = |element: &Term| match element {
        Term::Name(name) => bases.get(name.as_str()).copied(),
        Term::Bool(_) => Some(Base::Bool),
        Term::Float(_) => Some(Base::Float),
        Term::Set(_) => Some(Base::Set),
        _ => None,
    };
    let base = elements.iter().find_map(base_of).unwrap_or(Base::Int);
    Declaration {
        offset: name.offset(source),
        is_variable: elements.iter().any(|it| matches!(it, Term::Name(_))),
        length: Some(elements.len()),
        annotations: terms(json.ann),
        value: Some(Term::Array(elements)),
        ..Declaration::variable(name.0.to_string(), base, None)
    }
}

fn solve(source: &Source, Goal { method, objective, ann }: Goal) -> Result<Solve, Diagnostic> {
    let objective = match (&*method.0, objective) {
        ("satisfy", _) => None,
        ("minimize", Some(Json(value))) => Some((Direction::Minimize, value)),
        ("maximize", Some(Json(value))) => Some((Direction::Maximize, value)),
        _ => {
            let message = "expected `satisfy`, or `minimize` or `maximize` with an objective";
            return Err(method.error(source, message.to_owned()));
        }
    };
    Ok(Solve { offset: method.offset(source), objective, annotations: terms(ann) })
}
