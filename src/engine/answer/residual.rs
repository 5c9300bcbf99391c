//! What an answer leaves out: the constraints that are still pending.

use crate::engine::log::Log;
use crate::engine::store::{Cell, Role, Store};
use crate::exact::Rational;
use crate::exact::simplex::Sense;
use crate::syntax::Relation;

/// `constant + Σ coefficient·variable`, compared with zero.
pub struct Linear {
    pub constant: Rational,
    pub terms: Vec<(Rational, Cell)>,
    pub sense: Sense,
}

#[derive(Default)]
pub struct Residual {
    pub relations: Vec<(Relation, Vec<Cell>)>,
    pub linear: Vec<Linear>,
}

impl Residual {
    pub fn of<L: Log>(store: &Store<L>) -> Residual {
        let integers = store.unbound_variables().filter(|&id| store.known(id).integer.is_some());
        let integers = integers.map(|id| (Relation::Int, vec![store.variable_term(id)]));
        let pending =
            store.pending().filter(|constraint| !matches!(constraint.role, Role::Spine(_)));
        let relations =
            integers.chain(pending.map(|c| (c.relation, c.arguments().to_vec()))).collect();
        let linear = store.asserted().iter().map(|asserted| {
            let mut linear = Linear {
                constant: asserted.form.constant.clone(),
                terms: Vec::new(),
                sense: asserted.sense,
            };
            for (node, coefficient) in &asserted.form.terms {
                let term = store.deref(Cell::reference(*node));
                match store.number(term) {
                    Some(value) => linear.constant = &linear.constant + &(coefficient * &value),
                    None => linear.terms.push((coefficient.clone(), term)),
                }
            }
            linear
        });
        Residual { relations, linear: linear.filter(|linear| !linear.terms.is_empty()).collect() }
    }

    pub fn terms(&self) -> impl Iterator<Item = Cell> {
        let arguments = self.relations.iter().flat_map(|(_, arguments)| arguments.iter().copied());
        arguments
            .chain(self.linear.iter().flat_map(|linear| linear.terms.iter().map(|&(_, term)| term)))
    }
}
