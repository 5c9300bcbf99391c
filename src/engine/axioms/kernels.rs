//! Axiom 11 from the store's compact copy of the bounds, which is where a search spends its time.

use smallvec::SmallVec;

use super::a03_intersection;
use super::a11_narrowing::{Narrowed, refute};
use crate::engine::domain::{Interval, stated_interval};
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::relations::numeric::{self, Status};
use crate::engine::store::{ConstraintId, Operand, Store, VariableId};
use crate::proof::{Axiom, Derivation, Domain, Fact, FactId, Term};
use crate::syntax::Relation;

/// An argument's interval before and after a narrowing, and its variable unless it is a point.
#[derive(Clone, Copy)]
struct Argument {
    variable: VariableId,
    before: Interval,
    after: Interval,
}

/// What the store has made of the new intervals so far.
#[derive(Default)]
struct Outcome {
    /// The fact of the next one.
    fact: FactId,
    overshot: bool,
    has_bound: bool,
}

/// Narrows by a constraint, unless the compact copy lacks something that is needed.
#[inline(always)]
pub(super) fn narrow<L: Log>(store: &mut Store<L>, id: ConstraintId) -> Option<Deduce<Narrowed>> {
    let kernel = store.kernel(id);
    let [a, b, c, _] = kernel.operands;
    let sum = match (kernel.arity, kernel.relation) {
        (3, Relation::Plus) => [a, b, c],
        (3, Relation::Minus) => [b, a, c],
        (3, _) => return narrow_any::<L, 3>(store, id),
        (4, _) => return narrow_any::<L, 4>(store, id),
        (2, _) => return narrow_any::<L, 2>(store, id),
        _ => return None,
    };
    narrow_sum(store, id, sum)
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

impl Outcome {
    #[inline(always)]
    fn apply<L: Log>(&mut self, store: &mut Store<L>, argument: Argument) -> Deduce {
        if argument.has_changed() {
            let left =
                a03_intersection::tighten(store, argument.variable, argument.after, self.fact)?;
            self.overshot |= left.differs(argument.after);
            self.has_bound |= left.is_point();
            self.fact += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn narrowed(self, status: Status, may_construct: bool) -> Narrowed {
        Narrowed::new(status, self.overshot, self.has_bound, self.overshot || may_construct)
    }
}

/// `a = b + c`. Small integers need no rounding, and so stay in the processor's registers.
#[inline(always)]
fn narrow_sum<L: Log>(
    store: &mut Store<L>,
    id: ConstraintId,
    [a, b, c]: [Operand; 3],
) -> Option<Deduce<Narrowed>> {
    let mut a = Argument::read(store, a)?;
    let mut b = Argument::read(store, b)?;
    let mut c = Argument::read(store, c)?;
    let is_small = |it: Argument| it.before.has_small_integer_ends();
    let has_alias = a.is_alias_of(b) | a.is_alias_of(c) | b.is_alias_of(c);
    if !(is_small(a) & is_small(b) & is_small(c)) | has_alias {
        return narrow_any::<L, 3>(store, id);
    }
    a.after = a.before.intersect(b.before.plus_small(c.before));
    if a.after.is_empty() {
        return Some(Err(refute(store, id)));
    }
    b.after = b.before.intersect(a.after.plus_small(-c.before));
    c.after = c.before.intersect(a.after.plus_small(-b.before));
    let is_minus = L::ACTIVE && store.kernel(id).relation == Relation::Minus;
    let [a, b] = if is_minus { [b, a] } else { [a, b] };
    let mut outcome = Outcome { fact: state(store, id, &[a, b, c]), ..Outcome::default() };
    let applied = outcome.apply(store, a).and_then(|()| outcome.apply(store, b));
    Some(applied.and_then(|()| outcome.apply(store, c)).map(|()| {
        let is_entailed = a.after.is_point() & b.after.is_point() & c.after.is_point();
        let status = if is_entailed { Status::Entailed } else { Status::Pending };
        outcome
            .narrowed(status, numeric::may_construct(Relation::Plus, &[a.after, b.after, c.after]))
    }))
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
    let mut outcome = Outcome { fact: state(store, id, &arguments), ..Outcome::default() };
    let applied = arguments.iter().try_for_each(|&argument| outcome.apply(store, argument));
    Some(applied.map(|()| outcome.narrowed(status, numeric::may_construct(relation, &after))))
}

/// States the intervals that have changed, and gives the first of those facts.
#[inline(always)]
fn state<L: Log>(store: &mut Store<L>, id: ConstraintId, arguments: &[Argument]) -> FactId {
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
