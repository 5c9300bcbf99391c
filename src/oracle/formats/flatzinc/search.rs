//! Search annotations. They are only advice, so what we do not know of them is passed over.

use rug::Rational;

use super::document::Term;
use super::scope::{Datum, Scope};
use crate::oracle::model::{Branch, Expr, Phase, Pick};

const PICKS: [(&str, Pick); 5] = [
    ("first_fail", Pick::FirstFail),
    ("most_constrained", Pick::FirstFail),
    ("anti_first_fail", Pick::AntiFirstFail),
    ("smallest", Pick::Smallest),
    ("largest", Pick::Largest),
];

const BRANCHES: [(&str, Branch); 3] = [
    ("indomain_max", Branch::Max),
    ("indomain_split", Branch::Split),
    ("indomain_reverse_split", Branch::ReverseSplit),
];

pub fn phases(annotations: &[Term], scope: &Scope) -> Vec<Phase> {
    let phases_of = |annotation: &Term| match annotation {
        Term::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
            ("seq_search", [steps]) => phases(steps.parts(), scope),
            ("int_search" | "bool_search", [variables, pick, branch, ..]) => vec![Phase {
                variables: scope.value(variables).map(|it| variables_in(&it)).unwrap_or_default(),
                pick: choice(&PICKS, pick).unwrap_or(Pick::InputOrder),
                branch: choice(&BRANCHES, branch).unwrap_or(Branch::Min),
            }],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    annotations.iter().flat_map(phases_of).collect()
}

/// The coarsest precision to which a search on floats is told to work.
pub fn precision(annotations: &[Term]) -> Option<Rational> {
    let precision_of = |annotation: &Term| match (annotation, annotation.parts()) {
        (Term::Call(name, _), [_, Term::Float(precision), ..]) if name == "float_search" => {
            Some(precision.clone())
        }
        (_, parts) => precision(parts),
    };
    annotations.iter().filter_map(precision_of).max()
}

fn choice<T: Copy>(choices: &[(&str, T)], term: &Term) -> Option<T> {
    choices.iter().find(|(name, _)| *term == Term::name(name)).map(|&(_, choice)| choice)
}

fn variables_in(array: &Datum) -> Vec<usize> {
    let variable = |element: &Datum| match element {
        Datum::Scalar(_, Expr::Var(variable)) => Some(*variable),
        _ => None,
    };
    array.elements().iter().filter_map(variable).collect()
}
