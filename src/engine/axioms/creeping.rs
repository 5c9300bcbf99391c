//! Bounds that chase each other round a cycle, as in `X #< Y, Y #< X`.
//!
//! When a fixpoint is long in coming, the relations that are revised again and again are read as
//! linear constraints. If those have no solution, axioms 14 and 15 end the branch. Only the
//! finite-domain library asks for this: the relations of π₄ alone deduce what the axioms say.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::a15_order;
use crate::engine::limit::{Deduce, Stop};
use crate::engine::log::Log;
use crate::engine::store::{
    Address, Cell, Constraint, ConstraintId, Form, Role, Store, stated_number,
};
use crate::exact::Rational;
use crate::exact::simplex::{Certificate, Sense, Simplex, Tag, Unknown};
use crate::proof::{Axiom, Derivation, FactId, Step};
use crate::syntax::Relation;

/// The first count starts after this many revisions, and each other one after twice as many as the
/// last. A count lasts a quarter of that number.
const PATIENCE: usize = 1024;

/// How often a relation must be revised in one count to be part of the cycle.
const LAPS: u32 = 3;

/// Between bounds that are closer than this, creeping ends soon enough by itself.
const WIDE: f32 = 1000.0;

pub(super) struct Creeping {
    /// The revision at which the next count starts.
    pub start: usize,
    counts: FxHashMap<ConstraintId, u32>,
}

/// A linear constraint, and the facts that imply it.
struct Row {
    form: Form,
    sense: Sense,
    premises: SmallVec<[FactId; 5]>,
}

impl Creeping {
    #[inline]
    pub fn new<L: Log>(store: &Store<L>) -> Creeping {
        let start = if store.linearising().is_some() { PATIENCE } else { usize::MAX };
        Creeping { start, counts: FxHashMap::default() }
    }

    /// Counts a revision, which is number `revisions` of its fixpoint.
    #[cold]
    pub fn note<L: Log>(
        &mut self,
        store: &mut Store<L>,
        id: ConstraintId,
        revisions: usize,
    ) -> Deduce {
        *self.counts.entry(id).or_default() += 1;
        if revisions < self.start + self.start / 4 || store.has_newly_bound() {
            return Ok(());
        }
        self.start *= 2;
        let restless =
            self.counts.drain().filter(|&(id, count)| count >= LAPS && store.is_pending(id));
        let mut cycle: Vec<_> = restless.map(|(id, _)| id).collect();
        cycle.sort_unstable();
        refute_linearly(store, &cycle)
    }
}

fn refute_linearly<L: Log>(store: &mut Store<L>, cycle: &[ConstraintId]) -> Deduce {
    let relations = cycle.iter().map(|&id| store.current(store.constraint(id)));
    let is_wide = |&term: &Cell| {
        let hull = store.known_of(term).map(|known| known.domain.interval());
        hull.is_some_and(|hull| hull.high() - hull.low() > WIDE)
    };
    let relations = relations.filter(|it| it.arguments().iter().any(is_wide));
    let mut rows: Vec<Row> = relations.flat_map(|it| rows_of(store, &it)).collect();
    let terms = rows.iter().flat_map(|row| &row.form.terms);
    let nodes: IndexSet<Address> = terms.map(|(node, _)| *node).collect();
    rows.extend(nodes.iter().flat_map(|&node| bounds_of(store, node)));
    let mut simplex = Simplex::new(L::ACTIVE);
    let unknowns: FxHashMap<Address, Unknown> =
        nodes.iter().map(|&node| (node, simplex.new_unknown())).collect();
    for (tag, Row { form, sense, .. }) in rows.iter().enumerate() {
        store.alarm.check()?;
        let terms: Vec<_> =
            form.terms.iter().map(|(node, it)| (unknowns[node], it.clone())).collect();
        if let Err(certificate) = simplex.add(&terms, &form.constant, *sense, tag as Tag) {
            state_refutation(store, &rows, &certificate)?;
            return Err(Stop::Fail);
        }
    }
    Ok(())
}

/// What a relation on integers implies that is linear.
fn rows_of<L: Log>(store: &Store<L>, constraint: &Constraint) -> SmallVec<[Row; 2]> {
    use Relation::{Abs, Ble, Le, Lt, Max, Min, Minus, Plus, Times};
    let arguments = constraint.arguments();
    let integers = arguments.iter().filter_map(|&it| Some(store.known_of(it)?.integer));
    let premises: Option<SmallVec<_>> =
        [Some(constraint.fact)].into_iter().chain(integers).collect();
    let is_numeric = matches!(constraint.role, Role::Numeric | Role::Holes);
    let Some(premises) = premises.filter(|_| is_numeric) else { return smallvec![] };
    let row = |sense, constant: i64, terms: &[(i64, Cell)]| {
        let mut form = Form { constant: constant.into(), ..Form::zero() };
        for &(coefficient, term) in terms {
            match store.number(term) {
                Some(value) => {
                    form.constant = form.constant.plus_product(&coefficient.into(), &value)
                }
                None => form.add_node(term.address(), coefficient.into()),
            }
        }
        Row { form, sense, premises: premises.clone() }
    };
    let gap = |low, high, least: i64| row(Sense::NonNegative, -least, &[(1, high), (-1, low)]);
    let are_integers = arguments.iter().all(|it| !it.is_boxed());
    match (constraint.relation, arguments) {
        (Le, &[x, y]) => smallvec![gap(x, y, 0)],
        (Ble, &[flag, x, y]) if flag == Cell::small(1) => smallvec![gap(x, y, 0)],
        (Lt, &[x, y]) if are_integers => smallvec![gap(x, y, 1)],
        (Ble, &[flag, y, x]) if flag == Cell::small(0) && are_integers => smallvec![gap(x, y, 1)],
        (Plus, &[sum, x, y]) | (Minus, &[x, sum, y]) => {
            smallvec![row(Sense::Zero, 0, &[(-1, sum), (1, x), (1, y)])]
        }
        (Times, &[product, factor, x] | &[product, x, factor])
            if let Some(factor) = factor.as_integer() =>
        {
            smallvec![row(Sense::Zero, 0, &[(-1, product), (factor, x)])]
        }
        (Max, &[greater, x, y]) => smallvec![gap(x, greater, 0), gap(y, greater, 0)],
        (Min, &[lesser, x, y]) => smallvec![gap(lesser, x, 0), gap(lesser, y, 0)],
        (Abs, &[size, x]) => {
            smallvec![gap(x, size, 0), row(Sense::NonNegative, 0, &[(1, size), (1, x)])]
        }
        _ => smallvec![],
    }
}

fn bounds_of<L: Log>(store: &Store<L>, node: Address) -> impl Iterator<Item = Row> {
    let ends = store.known_of(Cell::reference(node)).into_iter().flat_map(|known| {
        let hull = known.domain.interval();
        [(-hull.low(), 1, known.fact), (hull.high(), -1, known.fact)]
    });
    ends.filter_map(move |(constant, sign, fact)| {
        let form =
            Form { constant: Rational::from_f32(constant)?, terms: smallvec![(node, sign.into())] };
        Some(Row { form, sense: Sense::NonNegative, premises: smallvec![fact] })
    })
}

fn state_refutation<L: Log>(
    store: &mut Store<L>,
    rows: &[Row],
    certificate: &Certificate,
) -> Deduce {
    let Some(call) = store.linearising().filter(|_| L::ACTIVE) else { return Ok(()) };
    let mut sum = Form::zero();
    let mut premises = Vec::new();
    for (tag, multiplier) in certificate {
        let row = &rows[*tag as usize];
        sum.constant = sum.constant.plus_product(multiplier, &row.form.constant);
        let fact = &row.form.stated(row.sense);
        premises.push(store.log.record(Step::Assume { call, premises: &row.premises, fact }));
    }
    let multipliers: Vec<_> = certificate.iter().map(|(_, it)| stated_number(it)).collect();
    let fact = store.record(Derivation {
        premises: &premises,
        multipliers: &multipliers,
        conclusions: &[sum.stated(Sense::NonNegative)],
        ..Derivation::of(Axiom::Sum)
    });
    a15_order::require_holds(store, &sum.constant, Sense::NonNegative, fact)
}
