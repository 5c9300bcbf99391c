//! Constraints as text that reads back.

use std::fmt::Write;

use super::{Constraint, Form, Variable};
use crate::exact::Rational;

/// An equation is solved for its first variable. A hole with several forms is a `dif` of two lists.
pub fn constraint(constraint: &Constraint, names: &[String]) -> String {
    let compare = |form: &Form, [greater, less]: [&str; 2]| {
        let is_upper = form.terms.values().next().is_some_and(Rational::is_negative);
        let (name, form) = if is_upper { (less, form.negated()) } else { (greater, form.clone()) };
        let (left, right) = sides(&form, names);
        format!("{name}({left},{right})")
    };
    match constraint {
        Constraint::Zero(form) => {
            format!("{} = {}", form.leader().map_or("0", |x| &names[x]), solution(form, names))
        }
        Constraint::NonNegative(form) => compare(form, ["gelin", "lelin"]),
        Constraint::Positive(form) => compare(form, ["gtlin", "ltlin"]),
        Constraint::Hole(forms) => dif(forms.iter().map(|form| sides(form, names))),
    }
}

/// What the first variable of a form equals where the form is zero.
pub fn solution(form: &Form, names: &[String]) -> String {
    sum(&form.leader().map_or(Form::ZERO, Form::variable).minus(&form.monic()), names)
}

/// Says that the two sides of some pair differ.
pub fn dif(pairs: impl Iterator<Item = (String, String)>) -> String {
    let (left, right): (Vec<_>, Vec<_>) = pairs.unzip();
    match (&left[..], &right[..]) {
        ([left], [right]) => format!("dif({left},{right})"),
        _ => format!("dif([{}],[{}])", left.join(","), right.join(",")),
    }
}

/// A disjunction of conjunctions, in the first-order syntax, which has no lists.
pub fn cases(cases: &[Vec<Constraint>], names: &[String]) -> String {
    let conjunct = |one: &Constraint| match one {
        Constraint::Hole(forms) if forms.len() > 1 => {
            let difs = forms.iter().map(|form| dif([sides(form, names)].into_iter()));
            format!("({})", difs.collect::<Vec<_>>().join(" ; "))
        }
        _ => constraint(one, names),
    };
    let texts = cases.iter().map(|case| case.iter().map(conjunct).collect::<Vec<_>>().join(", "));
    match cases {
        [] => "false".to_owned(),
        [only] if only.is_empty() => "true".to_owned(),
        _ => texts.collect::<Vec<_>>().join(" ; "),
    }
}

/// The positive terms of a form, and what is taken from them.
fn sides(form: &Form, names: &[String]) -> (String, String) {
    let mut left = Form { terms: form.terms.clone(), constant: Rational::ZERO };
    left.terms.retain(|_, coefficient| coefficient.is_positive());
    (sum(&left, names), sum(&left.clone().minus(form), names))
}

fn sum(form: &Form, names: &[String]) -> String {
    let mut terms: Vec<(Option<Variable>, &Rational)> =
        form.terms.iter().map(|(x, a)| (Some(*x), a)).collect();
    if terms.first().is_some_and(|(_, first)| first.is_negative()) && form.constant.is_positive() {
        terms.insert(0, (None, &form.constant));
    } else if terms.is_empty() || !form.constant.is_zero() {
        terms.push((None, &form.constant));
    }
    let mut text = String::new();
    for (x, coefficient) in terms {
        if coefficient.is_negative() {
            text.push('-');
        } else if !text.is_empty() {
            text.push('+');
        }
        let _ = match (x, coefficient.abs()) {
            (None, size) => write!(text, "{size}"),
            (Some(x), size) if size.is_one() => write!(text, "{}", names[x]),
            (Some(x), size) => write!(text, "{size}*{}", names[x]),
        };
    }
    text
}
