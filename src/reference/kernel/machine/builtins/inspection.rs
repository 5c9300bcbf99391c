//! Type tests, and taking terms apart and building them (ISO 8.3 and 8.5).

use super::terms::{Terms, unless};
use super::{Decided, Effect, Function, Undecided};
use crate::reference::kernel::graph::Cell;
use crate::reference::kernel::graph::Label::{self, *};
use crate::syntax;

macro_rules! type_test {
    ($($label:tt)*) => {
        |terms, cells, _| Ok(Effect::of_test(matches!(terms.label(cells[0])?, $($label)*)))
    };
}

pub fn find(name: &str, arity: usize) -> Option<Function> {
    Some(match (name, arity) {
        ("var", 1) => |terms, cells, _| Ok(Effect::of_test(terms.label(cells[0])?.is_none())),
        ("nonvar", 1) => |terms, cells, _| Ok(Effect::of_test(terms.label(cells[0])?.is_some())),
        ("atom", 1) => type_test!(Some(Atom(_))),
        ("number", 1) => type_test!(Some(Number(_) | Float(_))),
        ("integer", 1) => type_test!(Some(Number(value)) if value.is_integer()),
        ("float", 1) => type_test!(Some(Float(_))),
        ("atomic", 1) => type_test!(Some(Atom(_) | Number(_) | Float(_))),
        ("compound", 1) => type_test!(Some(Compound(..))),
        ("callable", 1) => type_test!(Some(Atom(_) | Compound(..))),
        ("ground", 1) => |terms, cells, _| {
            Ok(Effect::of_test(variables(terms, terms.subterms(cells[0])?.roots).is_empty()))
        },
        ("acyclic_term", 1) => {
            |terms, cells, _| Ok(Effect::of_test(!terms.subterms(cells[0])?.is_cyclic))
        }
        ("cyclic_term", 1) => {
            |terms, cells, _| Ok(Effect::of_test(terms.subterms(cells[0])?.is_cyclic))
        }
        ("is_list", 1) => |terms, cells, _| is_list(terms, cells[0]),
        ("functor", 3) => |terms, cells, _| functor(terms, cells[0], cells[1], cells[2]),
        ("arg", 3) => |terms, cells, _| arg(terms, cells[0], cells[1], cells[2]),
        ("=..", 2) => |terms, cells, _| univ(terms, cells[0], cells[1]),
        ("copy_term", 2) => |terms, cells, _| {
            let snapshot = terms.snapshot(cells[0])?;
            Ok(Effect::giving(cells[1], terms.restore(&snapshot)))
        },
        ("term_variables", 2) => |terms, cells, _| {
            terms.may_be_list(cells[1])?;
            let variables = variables(terms, terms.finite_subterms(cells[0])?);
            Ok(Effect::giving(cells[1], terms.list(&variables)))
        },
        // The library's `'$skip_list'(List, Count, Rest)` and `'$fresh_list'(Count, List)`.
        ("$skip_list", 3) => |terms, cells, _| {
            let (elements, rest) = terms.graph.spine(cells[0]);
            let rest = rest.ok_or(Undecided::Other)?;
            terms.label(rest)?;
            Ok(Effect::Unifies(vec![(cells[1], terms.integer(elements.len())), (cells[2], rest)]))
        },
        // A lambda asks for the constraints on each of its variables, and fails on a free one.
        ("$pending", 2) => |terms, cells, _| terms.label(cells[0]).map(|_| Effect::Fails),
        ("$fresh_list", 2) => |terms, cells, _| {
            let variables = terms.variables(terms.count(cells[0])?);
            Ok(Effect::giving(cells[1], terms.list(&variables)))
        },
        _ => return None,
    })
}

fn variables(terms: &Terms, mut subterms: Vec<Cell>) -> Vec<Cell> {
    subterms.retain(|&it| terms.graph.class_label(it).is_none());
    subterms
}

fn is_list(terms: &Terms, term: Cell) -> Decided {
    let Some(end) = terms.graph.spine(term).1 else { return Ok(Effect::Fails) };
    Ok(Effect::of_test(matches!(terms.label(end)?, Some(Atom(syntax::Atom::NIL)))))
}

/// The name and the arguments of a term, unless it is a variable.
fn parts(terms: &mut Terms, term: Cell) -> Decided<Option<(Cell, Vec<Cell>)>> {
    Ok(terms.label(term)?.cloned().map(|label| match label {
        Compound(name, arguments) => (terms.graph.atom(name), arguments.to_vec()),
        _ => (term, Vec::new()),
    }))
}

fn build(terms: &mut Terms, name: Cell, arguments: &[Cell]) -> Decided<Cell> {
    match (terms.bound(name)?, arguments) {
        (Atom(_) | Number(_) | Float(_), []) => Ok(name),
        (&Atom(name), _) => Ok(terms.compound(name, arguments)),
        _ => Err(Undecided::Other),
    }
}

fn functor(terms: &mut Terms, term: Cell, name: Cell, arity: Cell) -> Decided {
    if let Some((root, arguments)) = parts(terms, term)? {
        return Ok(Effect::Unifies(vec![(name, root), (arity, terms.integer(arguments.len()))]));
    }
    let arguments = terms.variables(terms.count(arity)?);
    Ok(Effect::giving(term, build(terms, name, &arguments)?))
}

fn arg(terms: &Terms, position: Cell, term: Cell, part: Cell) -> Decided {
    let arguments = Label::arguments(terms.bound(term)?);
    unless(arguments.is_empty())?;
    let found = arguments.get(terms.count(position)?.wrapping_sub(1));
    Ok(found.map_or(Effect::Fails, |&found| Effect::giving(part, found)))
}

fn univ(terms: &mut Terms, term: Cell, list: Cell) -> Decided {
    if let Some((name, arguments)) = parts(terms, term)? {
        terms.may_be_list(list)?;
        return Ok(Effect::giving(list, terms.list(&[vec![name], arguments].concat())));
    }
    let elements = terms.elements(list)?;
    let (&name, arguments) = elements.split_first().ok_or(Undecided::Other)?;
    Ok(Effect::giving(term, build(terms, name, arguments)?))
}
