//! Axiom 11 from the store's compact copy of the bounds, which is where a search spends its time.

use smallvec::SmallVec;

use super::a11_narrowing::{Narrowed, refute};
use super::{a03_intersection, small_integers};
use crate::engine::domain::{Interval, stated_interval};
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::relations::numeric::{self, Status};
use crate::engine::store::{ConstraintId, Operand, Store, VariableId};
use crate::proof::{Axiom, Derivation, Domain, Fact, FactId, Term};

/// An argument's interval before and after a narrowing, and its variable unless it is a point.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub variable: VariableId,
    pub before: Interval,
    pub after: Interval,
}

/// Narrows by a constraint, unless the compact copy lacks something that is needed.
#[inline(always)]
pub(super) fn narrow<L: Log>(store: &mut Store<L>, id: ConstraintId) -> Option<Deduce<Narrowed>> {
    match store.kernel(id).arity {
        3 => small_integers::narrow(store, id).or_else(|| narrow_any::<L, 3>(store, id)),
        4 => small_integers::narrow_range(store, id).or_else(|| narrow_any::<L, 4>(store, id)),
        2 => narrow_any::<L, 2>(store, id),
        _ => None,
    }
}

impl Argument {
    #[inline(always)]
    fn read<L: Log>(store: &Store<L>, operand: Operand) -> Option<Argument> {
        let (before, variable) = store.read(operand)?;
        Some(Argument { variable, before, after: before })
    }

    #[inline(always)]
    fn has_changed(self) -> bool {
        self.after.differs(self.before)
    }

    #[inline(always)]
    fn is_alias_of(self, other: Argument) -> bool {
        (self.variable == other.variable) & !self.before.is_point()
    }
}

#[inline(never)]
fn narrow_any<L: Log, const N: usize>(
    store: &mut Store<L>,
    id: ConstraintId,
) -> Option<Deduce<Narrowed>> {
    let kernel = store.kernel(id);
    let relation = kernel.relation;
    let mut arguments = [Argument { variable: 0, before: Interval::ALL, after: Interval::ALL }; N];
    for (argument, &operand) in arguments.iter_mut().zip(&kernel.operands) {
        *argument = Argument::read(store, operand)?;
    }
    let mut after = arguments.map(|argument| argument.before);
    let status = numeric::narrow(relation, &mut after);
    if status == Status::Failed {
        return Some(Err(refute(store, id)));
    }
    for at in 0..N {
        arguments[at].after = after[at];
    }
    let is_repeated = |at: usize| arguments[..at].iter().any(|&it| arguments[at].is_alias_of(it));
    if (1..N).any(is_repeated) && arguments.iter().any(|it| it.has_changed()) {
        return None;
    }
    let fact = state(store, id, &arguments);
    Some(apply(store, &arguments, fact).map(|(overshot, has_bound)| {
        Narrowed::new(
            status,
            overshot,
            has_bound,
            overshot || numeric::may_construct(relation, &after),
        )
    }))
}

/// Puts the new intervals in the store, given the first of their facts. Says whether the store has
/// gone further than they do, and whether it has fixed an argument.
#[inline(always)]
fn apply<L: Log>(
    store: &mut Store<L>,
    arguments: &[Argument],
    first: FactId,
) -> Deduce<(bool, bool)> {
    let mut overshot = false;
    let mut has_bound = false;
    for (fact, argument) in (first..).zip(arguments.iter().filter(|it| it.has_changed())) {
        let left = a03_intersection::tighten(store, argument.variable, argument.after, fact)?;
        overshot |= left.differs(argument.after);
        has_bound |= left.is_point();
    }
    Ok((overshot, has_bound))
}

/// States the intervals that have changed, and gives the first of those facts.
#[inline(always)]
pub(super) fn state<L: Log>(
    store: &mut Store<L>,
    id: ConstraintId,
    arguments: &[Argument],
) -> FactId {
    if !L::ACTIVE || !arguments.iter().any(|it| it.has_changed()) {
        return 0;
    }
    let mut premises = [store.constraint(id).fact; 5];
    let mut count = 1;
    let mut conclusions = SmallVec::<[Fact; 4]>::new();
    for argument in arguments.iter().filter(|it| !it.before.is_point()) {
        premises[count] = store.known(argument.variable).fact;
        count += 1;
        if argument.has_changed() {
            let term = Term::Node(store.variable_term(argument.variable).address());
            conclusions.push(Fact::In(term, Domain::Reals(stated_interval(argument.after))));
        }
    }
    store.record(Derivation {
        premises: &premises[..count],
        conclusions: &conclusions,
        ..Derivation::of(Axiom::Narrowing)
    })
}
