//! Answers: the store projected on the query's variables, as text that reads back as a query.

mod graph;
mod print;
mod residual;

use super::axioms::a02_universal_domain;
use super::limit::Limit;
use super::log::Log;
use super::store::{Cell, Store};
use crate::proof::Step;
use crate::syntax::Operators;
use graph::Graph;
pub use residual::{Linear, Residual};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    /// Bindings and sub-domains. It encloses the solutions of its branch.
    pub text: String,
    /// On request, the same with every pending relation and linear constraint, none projected
    /// away. It has exactly the solutions of its branch.
    pub residual: Option<String>,
    /// Whether it is already known that no other answer follows.
    pub is_last: bool,
}

#[derive(Clone, Copy)]
pub struct Style<'a> {
    /// Their mode is the language of the answer.
    pub operators: &'a Operators,
    pub residual: bool,
}

/// Prints the answer for these variables, in their order in the query, and states it as a step.
pub fn state<L: Log>(
    store: &mut Store<L>,
    shown: &[(&str, Cell)],
    style: Style<'_>,
) -> Result<Answer, Limit> {
    let roots = || shown.iter().rev().map(|&(_, term)| term);
    let residual = style.residual.then(|| {
        let residual = Residual::of(store);
        let graph = Graph::new(store, roots().chain(residual.terms()))?;
        print::answer(store, &graph, shown, &residual, style.operators)
    });
    let residual = residual.transpose()?;
    let graph = Graph::new(store, roots())?;
    let text = print::answer(store, &graph, shown, &Residual::default(), style.operators)?;
    if L::ACTIVE {
        let fact = |variable| {
            let id = a02_universal_domain::record_of(store, variable);
            store.known(id).fact
        };
        let premises: Vec<_> =
            graph.variables().map(fact).chain(graph.infinite.values().copied()).collect();
        store.log.record(Step::Answer { premises: &premises, text: &text });
    }
    Ok(Answer { text, residual, is_last: false })
}
