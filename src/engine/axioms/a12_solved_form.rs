//! Axiom 12, construction: a relation whose arguments are in category (b) sub-domains may be
//! equivalent to a basic formula, made of equalities, constructions and sub-domains. It then
//! behaves as that formula, which is where exact arithmetic and list building come from.

use super::conclusion::{Conclusion, Restriction, conclude, conclude_equal, conclude_false};
use super::domain_reader::lattice;
use super::{Fate, a11_narrowing};
use crate::engine::domain::{Domain, Kinds};
use crate::engine::limit::{Deduce, Limit, MAX_LIST_SIZE, Stop};
use crate::engine::log::Log;
use crate::engine::relations::numeric::{self, Construction, Deduction};
use crate::engine::relations::trees;
use crate::engine::store::{Cell, Constraint, SpineEnd, Store};
use crate::exact::Rational;
use crate::proof::{Axiom, FactId};
use crate::syntax::Relation;

/// Draws what follows exactly from the fixed arguments of a relation on numbers.
pub(super) fn construct_numbers<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
) -> Deduce<Fate> {
    let arguments = constraint.arguments();
    // Adding zero is by far the most frequent case, and needs no arithmetic.
    if let (Relation::Plus, &[sum, x, y]) = (constraint.relation, arguments)
        && let (term, Cell::ZERO) | (Cell::ZERO, term) = (x, y)
        && sum.is_reference()
        && term.is_reference()
    {
        return conclude_equal(store, Axiom::SolvedForm, &[constraint.fact], sum, term)
            .map(|()| Fate::Entailed);
    }
    let mut fixed = [const { None }; 4];
    for (value, &argument) in fixed.iter_mut().zip(arguments) {
        *value = store.number(argument);
    }
    let (deductions, complete) =
        match numeric::construct(constraint.relation, &fixed[..arguments.len()]) {
            Construction::None => return Ok(Fate::Waits),
            Construction::False => {
                return Err(conclude_false(store, Axiom::SolvedForm, &[constraint.fact]));
            }
            Construction::TooLarge => return Err(Stop::Limit(Limit::NumberSize)),
            Construction::Basic { deductions, complete } => (deductions, complete),
        };
    for deduction in &deductions {
        let (one, other) = match deduction {
            Deduction::Value(at, value) => (arguments[*at], store.number_cell(value.clone())),
            Deduction::Equal(one, other) => (arguments[*one], arguments[*other]),
        };
        conclude_equal(store, Axiom::SolvedForm, &[constraint.fact], one, other)?;
    }
    Ok(if complete { Fate::Entailed } else { Fate::Waits })
}

/// Ends the branch if the value of a variable with a pending `int` is a fraction.
#[inline]
pub(super) fn require_integer<L: Log>(
    store: &mut Store<L>,
    value: Cell,
    integer: FactId,
) -> Deduce {
    seed!("fraction taken for an integer", return Ok(()));
    if value.is_boxed() && store.number(value).is_some_and(|number| !number.is_integer()) {
        return Err(conclude_false(store, Axiom::SolvedForm, &[integer]));
    }
    Ok(())
}

/// Replaces a relation on trees by a basic formula, if its fixed arguments and sizes give one.
pub(super) fn construct_trees<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
) -> Deduce<Fate> {
    use Relation::*;
    let premises = &[constraint.fact];
    let (zero, one) = (Cell::small(0), Cell::small(1));
    let only_element =
        |list| store.as_cons(list).filter(|&(_, tail)| tail == Cell::NIL).map(|(head, _)| head);
    let equalities = match (constraint.relation, constraint.arguments()) {
        (Eq, &[a, b]) => vec![(a, b)],
        (N, &[a, b, c]) => vec![(a, b), (a, c)],
        (Beq, &[flag, a, b]) | (If, &[a, flag, b, _]) if flag == one => vec![(a, b)],
        (Bdif, &[flag, a, b]) | (If, &[a, flag, _, b]) if flag == zero => vec![(a, b)],
        (Inlist, &[a, list]) if let Some(only) = only_element(list) => vec![(a, only)],
        (Binlist, &[flag, a, list])
            if flag == one
                && let Some(only) = only_element(list) =>
        {
            vec![(a, only)]
        }
        (Boutlist, &[flag, a, list])
            if flag == zero
                && let Some(only) = only_element(list) =>
        {
            vec![(a, only)]
        }
        (Size, &[size, list]) => match (size_of(store, list), store.number(size)) {
            (Some(known), _) => vec![(size, store.number_cell((known as i64).into()))],
            (None, Some(size)) => {
                let size = count(store, &size, 0, premises)?;
                conclude(
                    store,
                    Axiom::SolvedForm,
                    premises,
                    [Conclusion::In(list, Restriction::Size { size, exact: true })],
                )?;
                Vec::new()
            }
            (None, None) => return Ok(Fate::Waits),
        },
        (Index, &[element, list, position]) if let Some(position) = store.number(position) => {
            if size_of(store, list).is_some_and(|size| position > (size as i64).into()) {
                return Err(conclude_false(store, Axiom::SolvedForm, premises));
            }
            let position = count(store, &position, 1, premises)?;
            vec![(element, cell_at(store, list, position, premises)?.0)]
        }
        (Conc, &[whole, front, back]) => match concatenate(store, whole, front, back, premises)? {
            Some(equalities) => equalities,
            None => return Ok(Fate::Waits),
        },
        _ => return Ok(Fate::Waits),
    };
    let conclusions: Vec<_> =
        equalities.into_iter().map(|(a, b)| Conclusion::Equal(a, b)).collect();
    conclude(store, Axiom::SolvedForm, premises, conclusions)?;
    Ok(Fate::Entailed)
}

fn size_of<L: Log>(store: &Store<L>, list: Cell) -> Option<usize> {
    let (size, end) = store.spine(list);
    (end == SpineEnd::Nil).then_some(size)
}

/// A number as a size or a position, which is an integer of at least `least`.
fn count<L: Log>(
    store: &mut Store<L>,
    number: &Rational,
    least: i64,
    premises: &[FactId],
) -> Deduce<usize> {
    if !number.is_integer() || *number < least.into() {
        return Err(conclude_false(store, Axiom::SolvedForm, premises));
    }
    let count = number.to_i64().map(|count| count as usize);
    count.filter(|&count| count <= MAX_LIST_SIZE).ok_or(Stop::Limit(Limit::ListSize))
}

/// The head and tail of a list's cell number `position`, from 1, built if it is not there yet.
fn cell_at<L: Log>(
    store: &mut Store<L>,
    list: Cell,
    position: usize,
    premises: &[FactId],
) -> Deduce<(Cell, Cell)> {
    if let Some(cell) = store.cells(list).nth(position - 1) {
        return Ok(cell);
    }
    conclude(
        store,
        Axiom::SolvedForm,
        premises,
        [Conclusion::In(list, Restriction::Size { size: position, exact: false })],
    )?;
    store.cells(list).nth(position - 1).ok_or(Stop::Fail)
}

/// The equalities that `conc` comes to, once the size of its front is known or follows.
fn concatenate<L: Log>(
    store: &mut Store<L>,
    whole: Cell,
    front: Cell,
    back: Cell,
    premises: &[FactId],
) -> Deduce<Option<Vec<(Cell, Cell)>>> {
    if back == Cell::NIL {
        return Ok(Some(vec![(whole, front)]));
    }
    let size = match size_of(store, front) {
        Some(size) => size,
        None => {
            let (Some(total), Some(behind)) = (size_of(store, whole), size_of(store, back)) else {
                return Ok(None);
            };
            let size = total
                .checked_sub(behind)
                .ok_or_else(|| conclude_false(store, Axiom::SolvedForm, premises))?;
            conclude(
                store,
                Axiom::SolvedForm,
                premises,
                [Conclusion::In(front, Restriction::Size { size, exact: true })],
            )?;
            size
        }
    };
    let rest = if size == 0 { whole } else { cell_at(store, whole, size, premises)?.1 };
    let elements =
        store.cells(front).zip(store.cells(whole)).take(size).map(|((a, _), (b, _))| (a, b));
    Ok(Some(elements.chain([(rest, back)]).collect()))
}

/// What follows from the category (b) sub-domains of a tree relation's arguments: `u` with one
/// side ruled out, and whatever turns on a number that axiom 11 only sees as an interval.
pub(super) fn construct_from_domains<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
    domains: &[Domain],
    premises: &[FactId],
) -> Deduce<Fate> {
    let (relation, arguments, lattice) =
        (constraint.relation, constraint.arguments(), lattice(store));
    let may_hide_fraction = |domain: &Domain| matches!(domain, Domain::Only(_, kinds) if kinds.meets(Kinds::REAL | Kinds::LIST));
    if relation != Relation::U && !domains.iter().any(may_hide_fraction) {
        return Ok(Fate::Waits);
    }
    let before: Vec<_> = domains.iter().map(Domain::category_b).collect();
    if relation == Relation::U
        && let Some(excluded) = (1..3).find(|&side| !lattice.meets(&before[0], &before[side]))
    {
        conclude(
            store,
            Axiom::SolvedForm,
            premises,
            [Conclusion::Equal(arguments[0], arguments[3 - excluded])],
        )?;
        return Ok(Fate::Entailed);
    }
    let Some(after) = trees::narrow(lattice, relation, &before) else {
        return Err(conclude_false(store, Axiom::SolvedForm, premises));
    };
    let entailed = trees::is_entailed(lattice, relation, &before);
    let fixed = arguments
        .iter()
        .zip(&before)
        .zip(after)
        .filter(|((_, before), after)| after.is_singleton() && !before.is_singleton());
    let conclusions: Vec<_> = fixed
        .flat_map(|((&argument, _), after)| a11_narrowing::membership(argument, after))
        .flatten()
        .collect();
    let fate = if conclusions.is_empty() {
        if entailed { Fate::Entailed } else { Fate::Waits }
    } else {
        Fate::Again
    };
    conclude(store, Axiom::SolvedForm, premises, conclusions)?;
    Ok(fate)
}
