//! The linear consequences of a relation or of a sub-domain, by which the library refutes a cycle.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rug::Rational;

use crate::reference::kernel::farkas::{Row, Sense};
use crate::reference::kernel::form::Comparison;
use crate::reference::kernel::graph::{Cell, Graph};
use crate::reference::kernel::linearisation;
use crate::reference::kernel::statement::{Statement, cited_set};
use crate::reference::meaning::numeric::Span;
use crate::reference::meaning::trees::REAL;
use crate::syntax::Relation;

/// Whether a linear fact is one that the first premise implies. The others may show that its
/// unknowns are integers, so that `x < y` gives `y - x - 1 ≥ 0`.
pub fn follows(graph: &Graph, premises: &[&Statement], stated: &Statement) -> bool {
    let (Statement::Linear(claimed), Some(first)) = (stated, premises.first()) else {
        return false;
    };
    let mut classes = IndexSet::new();
    let rows = match first {
        Statement::Relation(relation, cells) => {
            let places: Vec<_> =
                cells.iter().map(|&it| classes.insert_full(graph.root(it)).0).collect();
            let span = |&cell: &Cell| graph.value(cell).map_or(Span::ALL, Span::point);
            linearisation::implied(
                *relation,
                &places,
                &classes.iter().map(span).collect::<Vec<_>>(),
            )
        }
        &&Statement::In(x, _) => {
            classes.insert(graph.root(x));
            bounds(graph, first, x)
        }
        _ => return false,
    };
    let Some(claimed) = row_of(graph, claimed, &classes).map(Row::normalised) else { return false };
    let is_integer = |&place: &usize| {
        let says_so = |it: &&Statement| matches!(it, Statement::Relation(Relation::Int, x) if graph.same(x[0], classes[place]));
        premises.iter().any(says_so)
    };
    rows.into_iter().any(|row| {
        row.clone().normalised() == claimed
            || (row.terms.keys().all(is_integer) && row.on_integers() == claimed)
    })
}

/// The finite bounds that a sub-domain gives to the unknown of place 0.
fn bounds(graph: &Graph, premise: &Statement, x: Cell) -> Vec<Row> {
    let set = cited_set(graph, &[premise], x);
    let Some((low, high)) = set.reals.bounds().filter(|_| set.kinds == REAL) else {
        return Vec::new();
    };
    let row = |(sign, constant): (i32, f64)| {
        let terms = BTreeMap::from([(0, sign.into())]);
        Some(Row { terms, constant: Rational::from_f64(constant)?, sense: Sense::NonNegative })
    };
    [(1, -low), (-1, high)].into_iter().filter_map(row).collect()
}

/// `None` if the fact speaks of anything but these classes.
fn row_of(graph: &Graph, fact: &Comparison, classes: &IndexSet<Cell>) -> Option<Row> {
    let place = |cell: Cell| classes.get_index_of(&graph.root(cell));
    fact.form.terms.iter().try_for_each(|&(cell, _)| place(cell).map(drop))?;
    let form = fact.form.reduced(graph);
    let terms = form
        .terms
        .iter()
        .map(|(cell, coefficient)| Some((place(*cell)?, coefficient.rational().into_owned())));
    let sense = if fact.is_equation { Sense::Zero } else { Sense::NonNegative };
    Some(Row {
        terms: terms.collect::<Option<_>>()?,
        constant: form.constant.rational().into_owned(),
        sense,
    })
}
