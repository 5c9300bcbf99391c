//! The standard order of terms, and sorting by it (ISO 7.2 and 8.4).

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::terms::{Terms, unless};
use super::{Decided, Effect, Function, Undecided};
use crate::reference::kernel::graph::{Cell, Label};
use crate::syntax::Atom;

macro_rules! test {
    ($holds:ident) => {
        |terms, cells, _| Ok(Effect::of_test(order(terms, cells[0], cells[1])?.$holds()))
    };
}

pub fn find(name: &str, arity: usize) -> Option<Function> {
    Some(match (name, arity) {
        ("==", 2) => |terms, cells, _| Ok(Effect::of_test(are_identical(terms, cells)?)),
        (r"\==", 2) => |terms, cells, _| Ok(Effect::of_test(!are_identical(terms, cells)?)),
        ("@<", 2) => test!(is_lt),
        ("@=<", 2) => test!(is_le),
        ("@>", 2) => test!(is_gt),
        ("@>=", 2) => test!(is_ge),
        ("compare", 3) => |terms, cells, _| compare(terms, cells[0], cells[1], cells[2]),
        ("sort", 2) => |terms, cells, _| sort(terms, cells, Sort::Set),
        ("msort", 2) => |terms, cells, _| sort(terms, cells, Sort::All),
        ("keysort", 2) => |terms, cells, _| sort(terms, cells, Sort::ByKey),
        _ => return None,
    })
}

/// The leftmost pair of subterms that are different variables, or have different labels.
fn first_difference(terms: &Terms, x: Cell, y: Cell) -> Option<(Cell, Cell)> {
    let graph = &*terms.graph;
    let mut seen = FxHashSet::default();
    let mut pairs = vec![(x, y)];
    while let Some((x, y)) = pairs.pop() {
        let (x, y) = (graph.root(x), graph.root(y));
        if x != y && seen.insert((x, y)) {
            let labels = graph.class_label(x).zip(graph.class_label(y));
            let Some((xs, ys)) = labels.and_then(|(a, b)| a.align(b)) else { return Some((x, y)) };
            pairs.extend(xs.iter().copied().zip(ys.iter().copied()).rev());
        }
    }
    None
}

fn are_identical(terms: &Terms, cells: &[Cell]) -> Decided<bool> {
    let Some((x, y)) = first_difference(terms, cells[0], cells[1]) else { return Ok(true) };
    terms.label(x).and(terms.label(y)).map(|_| false)
}

/// The order of two finite terms. Each Prolog has its own order of variables.
fn finite_order(terms: &Terms, x: Cell, y: Cell) -> Decided<Ordering> {
    let Some((x, y)) = first_difference(terms, x, y) else { return Ok(Ordering::Equal) };
    let rank = |label: Option<&Label>| match label {
        None => (0, 0, ""),
        Some(Label::Float(_)) => (1, 0, ""),
        Some(Label::Number(_)) => (2, 0, ""),
        Some(Label::Atom(name)) => (3, 0, name.name()),
        Some(Label::Compound(name, arguments)) => (4, arguments.len(), name.name()),
    };
    Ok(match (terms.label(x)?, terms.label(y)?) {
        (None, None) => return Err(Undecided::Other),
        (Some(Label::Number(a)), Some(Label::Number(b))) => a.cmp(b),
        (Some(&Label::Float(a)), Some(&Label::Float(b))) => {
            f64::from_bits(a).total_cmp(&f64::from_bits(b))
        }
        (a, b) => rank(a).cmp(&rank(b)),
    })
}

fn order(terms: &Terms, x: Cell, y: Cell) -> Decided<Ordering> {
    terms.finite_subterms(x).and(terms.finite_subterms(y))?;
    finite_order(terms, x, y)
}

fn compare(terms: &mut Terms, sign: Cell, x: Cell, y: Cell) -> Decided {
    const SIGNS: [&str; 3] = ["<", "=", ">"];
    let is_sign =
        |label: &Label| matches!(label, Label::Atom(name) if SIGNS.contains(&name.name()));
    unless(!terms.label(sign)?.is_none_or(is_sign))?;
    let name = SIGNS[(order(terms, x, y)? as i8 + 1) as usize];
    Ok(Effect::giving(sign, terms.graph.atom(Atom::new(name))))
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    All,
    Set,
    ByKey,
}

fn sort(terms: &mut Terms, cells: &[Cell], how: Sort) -> Decided {
    let mut keyed = Vec::new();
    for element in terms.elements(cells[0])? {
        let key = match (how, terms.graph.class_label(element)) {
            (Sort::ByKey, Some(Label::Compound(Atom::MINUS, pair))) if pair.len() == 2 => pair[0],
            (Sort::ByKey, _) => return terms.label(element).and(Err(Undecided::Other)),
            (Sort::All | Sort::Set, _) => element,
        };
        terms.finite_subterms(key)?;
        keyed.push((key, element));
    }
    terms.may_be_list(cells[1])?;
    // Any total order will do here, since the neighbours are then compared in earnest.
    let by_age = |x, y| first_difference(terms, x, y).map_or(Ordering::Equal, |(x, y)| x.cmp(&y));
    keyed.sort_by(|a, b| finite_order(terms, a.0, b.0).unwrap_or_else(|_| by_age(a.0, b.0)));
    keyed.windows(2).try_for_each(|pair| finite_order(terms, pair[0].0, pair[1].0).map(drop))?;
    if how == Sort::Set {
        keyed.dedup_by(|a, b| first_difference(terms, a.0, b.0).is_none());
    }
    let sorted: Vec<Cell> = keyed.into_iter().map(|(_, element)| element).collect();
    Ok(Effect::giving(cells[1], terms.list(&sorted)))
}
