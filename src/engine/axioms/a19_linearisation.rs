//! Axiom 19, linearisation: a `lin` relation with its fixed arguments may be equivalent to linear
//! inequalities and `dif`. It then behaves as those.

use smallvec::SmallVec;

use super::conclusion::conclude_false;
use super::{
    Fate, a02_universal_domain, a14_sum, a15_order, a16_hidden_constant, a18_numeric_typing,
    posting,
};
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Asserted, Cell, Constraint, Form, Store};
use crate::exact::Rational;
use crate::exact::simplex::Sense;
use crate::proof::Axiom;
use crate::syntax::Relation;

/// A sum compared with zero, and perhaps two terms that differ.
struct Linearised {
    sum: SmallVec<[(Rational, Cell); 3]>,
    sense: Sense,
    dif: Option<[Cell; 2]>,
}

/// `None` while a product has no fixed factor, and a quotient nothing fixed that makes it linear.
fn linearised<L: Log>(store: &Store<L>, constraint: &Constraint) -> Option<Linearised> {
    use Relation::*;
    let plus = |term| (Rational::ONE, term);
    let minus = |term| (-Rational::ONE, term);
    let equation = |sum: &[_], dif| Linearised { sum: sum.into(), sense: Sense::Zero, dif };
    let at_least = |a, b, strict: bool| Linearised {
        sum: [plus(a), minus(b)][..].into(),
        sense: Sense::NonNegative,
        dif: strict.then_some([a, b]),
    };
    let product = |result, a, b| {
        let (factor, other) =
            store.number(a).map(|k| (k, b)).or_else(|| Some((store.number(b)?, a)))?;
        Some([plus(result), (-factor, other)])
    };
    let zero = Cell::small(0);
    Some(match (constraint.relation, constraint.arguments()) {
        (Gelin, &[a, b]) | (Lelin, &[b, a]) => at_least(a, b, false),
        (Gtlin, &[a, b]) | (Ltlin, &[b, a]) => at_least(a, b, true),
        (Upluslin, &[a, b]) => equation(&[plus(a), minus(b)], None),
        (Uminuslin, &[a, b]) => equation(&[plus(a), plus(b)], None),
        (Pluslin, &[a, b, c]) => equation(&[plus(a), minus(b), minus(c)], None),
        (Minuslin, &[a, b, c]) => equation(&[plus(a), minus(b), plus(c)], None),
        (Timeslin, &[a, b, c]) => equation(&product(a, b, c)?, None),
        (Divlin, &[a, b, c]) if b == zero => equation(&[plus(a)], Some([c, zero])),
        (Divlin, &[a, b, c]) => equation(&product(b, c, a)?, Some([c, zero])),
        _ => return None,
    })
}

/// Takes a `lin` relation whose arguments are dereferenced, and are numbers or variables.
pub(super) fn linearise<L: Log>(store: &mut Store<L>, constraint: &Constraint) -> Deduce<Fate> {
    if constraint.relation == Relation::Divlin && constraint.arguments()[2] == Cell::small(0) {
        return Err(conclude_false(store, Axiom::Linearisation, &[constraint.fact]));
    }
    let Some(Linearised { sum, sense, dif }) = linearised(store, constraint) else {
        a18_numeric_typing::require_reals(store, constraint)?;
        return Ok(Fate::Waits);
    };
    let mut form = Form::zero();
    for (coefficient, term) in sum {
        match store.number(term) {
            Some(number) => form.constant = &form.constant + &(&coefficient * &number),
            None => form.add_node(store.linear_node(term), coefficient),
        }
    }
    let fact = store.derive(Axiom::Linearisation, &[constraint.fact], |_| form.stated(sense));
    let unequal_numbers =
        |[a, b]: [Cell; 2]| !a.is_reference() && !b.is_reference() && !store.same_label(a, b);
    if let Some(pair) = dif.filter(|&pair| !unequal_numbers(pair)) {
        let fact = store.derive(Axiom::Linearisation, &[constraint.fact], |store| {
            store.stated_relation(Relation::Dif, &pair)
        });
        posting::defer_dif(store, pair, fact);
    }
    // Solving before typing spares a record for a variable that is about to be bound.
    let solved = if form.terms.is_empty() {
        a15_order::require_holds(store, &form.constant, sense, fact).map(|()| true)?
    } else if sense == Sense::Zero
        && let Some((variable, value)) = a16_hidden_constant::root(&form)
    {
        a16_hidden_constant::fix(store, variable, value, &[fact]).map(|()| true)?
    } else {
        false
    };
    a18_numeric_typing::require_reals(store, constraint)?;
    if !solved {
        let unknown = |&(node, _): &(_, Rational)| {
            let id = a02_universal_domain::record_of(store, store.deref(Cell::reference(node)));
            store.unknown_for(id)
        };
        let unknowns: SmallVec<[_; 3]> = form.terms.iter().map(unknown).collect();
        a14_sum::add(store, Asserted { form, sense, fact }, &unknowns)?;
    }
    Ok(Fate::Entailed)
}
