//! A document in either syntax.

use rug::Rational;
use serde_json::{Map, Value, json};

use super::document::{Base, Declaration, Document, Term};
use super::scanner::is_name;
use crate::oracle::model::Direction;

/// The text has no unions, so a set of several ranges is listed, up to this many numbers a range.
const MOST_LISTED: i64 = 1 << 20;

pub fn float(number: &Rational) -> String {
    let text = format!("{:?}", nearest_binary64(number));
    if text.contains('.') { text } else { text.replacen('e', ".0e", 1) }
}

pub fn nearest_binary64(number: &Rational) -> f64 {
    rug::Float::with_val(f64::MANTISSA_DIGITS, number).to_f64()
}

pub fn method(direction: Direction) -> &'static str {
    match direction {
        Direction::Minimize => "minimize",
        Direction::Maximize => "maximize",
    }
}

impl Document {
    /// `None` if it has a name or a set that only JSON can hold.
    pub fn text(&self) -> Option<String> {
        let mut items: Vec<String> = self.predicates.iter().map(|it| it.1.clone()).collect();
        // Solvers want parameters before variables.
        for is_variable in [false, true] {
            let wanted = self.declarations.iter().filter(|it| it.needs_var() == is_variable);
            items.extend(wanted.map(Declaration::text).collect::<Option<Vec<_>>>()?);
        }
        for call in &self.constraints {
            let arguments = listed(&call.arguments)?;
            let annotations = annotated(&call.annotations)?;
            items.push(format!("constraint {}({arguments}){annotations}", named(&call.name)?));
        }
        let goal = match &self.solve.objective {
            None => "satisfy".to_owned(),
            Some((direction, value)) => format!("{} {}", method(*direction), value.text()?),
        };
        items.push(format!("solve{} {goal}", annotated(&self.solve.annotations)?));
        Some(items.join(";\n") + ";\n")
    }

    pub fn json(&self) -> String {
        let of_kind = |is_array: bool| {
            let wanted = self.declarations.iter().filter(|it| it.length.is_some() == is_array);
            wanted.map(|it| (it.name.clone(), it.json())).collect::<Map<_, _>>()
        };
        let constraints = self.constraints.iter().map(|call| {
            json!({"id": call.name, "args": values(&call.arguments), "ann": values(&call.annotations)})
        });
        let outputs = self.declarations.iter().filter(|it| it.is_output()).map(|it| &it.name);
        let mut solve = json!({"method": "satisfy", "ann": values(&self.solve.annotations)});
        if let Some((direction, value)) = &self.solve.objective {
            solve["method"] = json!(method(*direction));
            solve["objective"] = value.json();
        }
        let fields = [
            ("variables", json!(of_kind(false))),
            ("arrays", json!(of_kind(true))),
            ("constraints", constraints.collect()),
            ("output", json!(outputs.collect::<Vec<_>>())),
            ("solve", solve),
            ("version", json!("1.0")),
        ];
        let lines = fields.map(|(name, value)| format!("  \"{name}\": {value}"));
        format!("{{\n{}\n}}\n", lines.join(",\n"))
    }
}

impl Declaration {
    /// In the text, only a variable can be an output.
    fn needs_var(&self) -> bool {
        self.is_variable || self.is_output()
    }

    fn text(&self) -> Option<String> {
        let array = self.length.map(|it| format!("array [1..{it}] of ")).unwrap_or_default();
        let var = if self.needs_var() { "var " } else { "" };
        let element = match (&self.domain, self.base) {
            (None, base) => base.name().to_owned(),
            (Some(domain), Base::Set) => format!("set of {}", domain.text()?),
            (Some(domain), Base::Float) => domain.with_floats().text()?,
            (Some(domain), Base::Int | Base::Bool) => domain.text()?,
        };
        let value = match &self.value {
            Some(value) => format!(" = {}", value.text()?),
            None => String::new(),
        };
        let annotations = annotated(&self.annotations)?;
        Some(format!("{array}{var}{element}: {}{annotations}{value}", named(&self.name)?))
    }

    fn json(&self) -> Value {
        let annotations = self.annotations.iter().filter(|it| !it.is_output_mark());
        let mut object = json!({"ann": annotations.map(Term::json).collect::<Value>()});
        if self.length.is_none() {
            object["type"] = json!(self.base.name());
        }
        if let Some(domain) = &self.domain {
            object["domain"] = domain.json()["set"].take();
        }
        if let Some(value) = &self.value {
            object[if self.length.is_some() { "a" } else { "rhs" }] = value.json();
        }
        object
    }
}

impl Term {
    pub fn text(&self) -> Option<String> {
        Some(match self {
            Term::Bool(truth) => truth.to_string(),
            Term::Int(number) => number.to_string(),
            Term::Float(number) => float(number),
            Term::Name(name) if name == "-infinity" => name.clone(),
            Term::Name(name) => named(name)?.to_owned(),
            Term::Text(text) => {
                let text = text.replace('\\', r"\\").replace('"', "\\\"");
                format!("\"{}\"", text.replace(['\n', '\r'], r"\n"))
            }
            Term::Range(bounds) => format!("{}..{}", bounds[0].text()?, bounds[1].text()?),
            Term::Set(parts) => match &parts[..] {
                [range @ Term::Range(_)] => range.text()?,
                _ => format!("{{{}}}", listed(&members(parts)?)?),
            },
            Term::Array(elements) => format!("[{}]", listed(elements)?),
            Term::Access(name, index) => format!("{}[{index}]", named(name)?),
            Term::Call(name, arguments) => format!("{}({})", named(name)?, listed(arguments)?),
        })
    }

    fn json(&self) -> Value {
        let pair = |part: &Term| match part {
            Term::Range(bounds) => values(&bounds[..]),
            single => json!([single.json(), single.json()]),
        };
        match self {
            Term::Bool(truth) => json!(truth),
            Term::Int(number) => number.to_string().parse().unwrap_or_default(),
            Term::Float(number) => json!(nearest_binary64(number)),
            Term::Name(name) => json!(name),
            Term::Text(text) => json!({"string": text}),
            Term::Range(_) => json!({"set": [pair(self)]}),
            Term::Set(parts) => json!({"set": parts.iter().map(pair).collect::<Value>()}),
            Term::Array(elements) => values(elements),
            Term::Access(name, index) => json!(format!("{name}[{index}]")),
            Term::Call(name, arguments) => json!({"id": name, "args": values(arguments)}),
        }
    }

    /// The text tells a domain of floats by its numbers, which JSON need not.
    fn with_floats(&self) -> Term {
        if let Term::Int(number) = self {
            return Term::Float(number.into());
        }
        let mut term = self.clone();
        term.parts_mut().iter_mut().for_each(|part| *part = part.with_floats());
        term
    }
}

fn members(parts: &[Term]) -> Option<Vec<Term>> {
    let mut members = Vec::new();
    for part in parts {
        match part.parts() {
            [Term::Int(low), Term::Int(high)] if high.clone() - low < MOST_LISTED => {
                members.extend((low.to_i64()?..=high.to_i64()?).map(|it| Term::Int(it.into())));
            }
            [low, high] if low == high => members.push(low.clone()),
            [] => members.push(part.clone()),
            _ => return None,
        }
    }
    Some(members)
}

fn named(name: &str) -> Option<&str> {
    is_name(name).then_some(name)
}

fn listed(terms: &[Term]) -> Option<String> {
    Some(terms.iter().map(Term::text).collect::<Option<Vec<_>>>()?.join(", "))
}

fn annotated(annotations: &[Term]) -> Option<String> {
    annotations.iter().map(|it| Some(format!(" :: {}", it.text()?))).collect()
}

fn values(terms: &[Term]) -> Value {
    terms.iter().map(Term::json).collect()
}
