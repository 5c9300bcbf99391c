//! The adapter protocol: JSON Lines, as `docs/fuzzing.md` defines them.

use std::collections::BTreeMap;

use rug::Rational;
use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::oracle::model::numerals::write_binary64;
use crate::oracle::model::{Answer, Expr, Op, Problem, Sort, Value, Variable};
use crate::reference::meaning::numeric::Real;
use crate::syntax::{Mode, Numbers, Operators, Reader, Source, read_term};

pub const GREETING: &str = r#"{"protocol":1}"#;

#[derive(Deserialize)]
#[serde(tag = "result", rename_all = "lowercase")]
pub enum Response {
    Answers { answers: Vec<BTreeMap<String, Json>>, exhaustive: bool },
    Unknown,
    Limit { message: String },
    Error { message: String },
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Malformed {
    #[error("the problem has no variable {0:?}")]
    UnknownVariable(String),
    #[error("{0:?} is not a value")]
    NoValue(String),
    #[error("{0} is not a list of two bounds, each a text")]
    NoBounds(String),
    #[error("an answer has {given} values for {variables} variables")]
    Count { given: usize, variables: usize },
}

pub fn request(problem: &Problem, most_answers: usize) -> String {
    let variables = problem.variables.iter().map(|it| json!({"name": it.name, "sort": it.sort}));
    let variables: Vec<Json> = variables.collect();
    let constraints: Vec<Json> = problem.formulas().map(|it| term(problem, it)).collect();
    json!({"variables": variables, "constraints": constraints, "max_answers": most_answers})
        .to_string()
}

/// For an interval library. Each bound is a text that C's `strtod` reads exactly.
pub fn interval_request(problem: &Problem, bounds: &[[f64; 2]]) -> String {
    let variable = |(it, bounds): (&Variable, &[f64; 2])| json!({"name": it.name, "sort": it.sort, "bounds": bounds.map(write_binary64)});
    let variables: Vec<Json> = problem.variables.iter().zip(bounds).map(variable).collect();
    let constraints: Vec<Json> = problem.formulas().map(|it| term(problem, it)).collect();
    json!({"variables": variables, "constraints": constraints}).to_string()
}

/// Reads the bounds that one answer gives. A bound that is not a number allows anything.
pub fn interval_answer(
    problem: &Problem,
    answer: &BTreeMap<String, Json>,
) -> Result<Answer, Malformed> {
    if let Some(name) =
        answer.keys().find(|name| problem.variables.iter().all(|it| it.name != **name))
    {
        return Err(Malformed::UnknownVariable(name.clone()));
    }
    // A JSON number may have been rounded on its way, so only a text is taken.
    let bound = |json: &Json| read_bound(json.as_str()?);
    let read = |variable: &Variable| match answer.get(&variable.name) {
        None | Some(Json::Null) => Ok(Value::Open),
        Some(Json::Array(ends))
            if let [low, high] = &ends[..]
                && let Some((low, high)) = bound(low).zip(bound(high)) =>
        {
            Ok(Value::between(low, high))
        }
        Some(other) => Err(Malformed::NoBounds(other.to_string())),
    };
    problem.variables.iter().map(read).collect()
}

/// A numeral as in a binary64 claim, a fraction or an infinity. Inside, `None` is NaN.
fn read_bound(text: &str) -> Option<Option<Real>> {
    if let Ok(exact) = text.parse::<Rational>() {
        return Some(Some(Real::compact(exact)));
    }
    if let Ok(nearest) = text.parse::<f64>() {
        return Some((!nearest.is_nan()).then_some(Real::Inline(nearest)));
    }
    let size = text.trim_start_matches('-');
    let source = Source::new("<bound>", size).with(Numbers::Binary64);
    let term = Reader::new(&source).only(&Operators::new(Mode::Prolog4)).ok()?;
    let Expr::Num(number) = Expr::from_term(&term, term.root())? else { return None };
    Some(Some(Real::compact(if size.len() < text.len() { -number } else { number })))
}

/// The arguments of an operation as the protocol lists them: `undone` has its goals in no list.
pub fn listed_arguments(op: Op, arguments: &[Expr]) -> &[Expr] {
    if let (Op::Undone, [Expr::Array(goals)]) = (op, arguments) { goals } else { arguments }
}

fn term(problem: &Problem, expr: &Expr) -> Json {
    let all = |terms: &[Expr]| terms.iter().map(|it| term(problem, it)).collect::<Vec<_>>();
    match expr {
        Expr::Var(variable) => json!({"var": problem.variables[*variable].name}),
        Expr::Num(number) => json!({"num": number.to_string()}),
        Expr::Array(elements) => json!({"list": all(elements)}),
        Expr::Tree(label, parts) => match expr.elements() {
            Some(list) => json!({"list": Vec::from_iter(list.iter().map(|it| term(problem, it)))}),
            None => json!({"tree": label.name(), "args": all(parts)}),
        },
        Expr::Op(op, parts) => json!({"op": op.name(), "args": all(listed_arguments(*op, parts))}),
    }
}

/// The text of each variable's value in one answer. A name that only other problems have does no
/// harm beside a value for every variable; `is_ever_used` tells those names.
pub fn texts(
    problem: &Problem,
    answer: &BTreeMap<String, Json>,
    is_ever_used: impl Fn(&str) -> bool,
) -> Result<Vec<Option<String>>, Malformed> {
    let is_whole = problem.variables.iter().all(|it| answer.contains_key(&it.name));
    let is_known = |name: &str| problem.variables.iter().any(|it| it.name == name);
    let is_allowed = |name: &str| is_known(name) || (is_whole && is_ever_used(name));
    if let Some(name) = answer.keys().find(|name| !is_allowed(name)) {
        return Err(Malformed::UnknownVariable(name.clone()));
    }
    let text = |name: &String| match answer.get(name) {
        None | Some(Json::Null) => Ok(None),
        Some(Json::String(text)) => Ok(Some(text.clone())),
        Some(Json::Bool(truth)) => Ok(Some(u8::from(*truth).to_string())),
        Some(Json::Number(number)) => Ok(Some(number.to_string())),
        Some(other @ (Json::Array(_) | Json::Object(_))) => {
            Err(Malformed::NoValue(other.to_string()))
        }
    };
    problem.variables.iter().map(|variable| text(&variable.name)).collect()
}

/// Reads a value, or none, for each variable. `is_floating` says that decimals are binary64 numbers.
pub fn answer(
    problem: &Problem,
    texts: &[Option<String>],
    is_floating: bool,
) -> Result<Answer, Malformed> {
    let (given, variables) = (texts.len(), problem.variables.len());
    if given > variables {
        return Err(Malformed::Count { given, variables });
    }
    let read = |(at, variable): (usize, &Variable)| match texts.get(at) {
        Some(Some(text)) => {
            value(text, variable.sort, is_floating).ok_or_else(|| Malformed::NoValue(text.clone()))
        }
        _ => Ok(Value::Open),
    };
    problem.variables.iter().enumerate().map(read).collect()
}

fn value(text: &str, sort: Sort, is_floating: bool) -> Option<Value> {
    if sort == Sort::Tree {
        let term = read_term(text, Mode::Iso).ok()?;
        return Some(match Expr::from_term(&term, term.root()) {
            Some(Expr::Num(number)) => Value::Exact(number),
            Some(tree) if !tree.has_variable() => Value::Tree(tree),
            _ => Value::Open,
        });
    }
    if let Ok(exact) = text.replace('r', "/").parse::<Rational>() {
        return Some(Value::Exact(exact));
    }
    let nearest = Rational::from_f64(text.parse().ok()?)?;
    // From an exact solver, `0.1` and `1e19` are not the floats that they are read as.
    let is_meant = is_floating || (is_short_binary(&nearest) && *nearest.as_abs() < 1u64 << 40);
    Some(if is_meant { Value::Exact(nearest) } else { Value::Open })
}

/// Whether floating point has this number's fraction exactly, with room to spare.
pub fn is_short_binary(number: &Rational) -> bool {
    Rational::from(number * 1024).is_integer()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_reading_would_round_is_left_open() {
        let read = |text| value(text, Sort::Real, false);
        assert_eq!(["1.8446744073709552e19", "0.1"].map(read), [const { Some(Value::Open) }; 2]);
        assert_eq!(read("2.0"), Some(Value::Exact(2.into())));
        assert_eq!(read("-4r2"), Some(Value::Exact((-2).into())));
    }

    #[test]
    fn text_that_is_no_number_is_refused() {
        for text in ["", "banana", "1/0", "NaN", "inf", "1..3", "0x"] {
            assert_eq!(value(text, Sort::Int, false), None, "{text}");
        }
        assert_eq!(value("f(", Sort::Tree, false), None);
    }
}
