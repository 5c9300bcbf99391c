//! The text of an answer: bindings, then sub-domains, each from the query's last variable back.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::residual::{Linear, Residual};
use crate::engine::domain::{Interval, Kinds, VariableDomain};
use crate::engine::limit::{Limit, TextBudget};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Shape, Store};
use crate::exact::simplex::Sense;
use crate::syntax::{
    Atom, Mode, Operators, Term, TermId, WriteOptions, escaped_label, write_bound, write_term_while,
};

/// The right side of `=` or `~`.
const OPERAND: u16 = 699;
const ARGUMENT: u16 = 999;

struct Printer<'a, L> {
    store: &'a Store<L>,
    graph: &'a Graph,
    operators: &'a Operators,
    names: Vec<Option<String>>,
    /// The nodes whose names are not the query's, in order.
    quantified: Vec<usize>,
    terms: Term,
    /// For each node: how others mention it, how it is written out, and whether that holds a sub-domain.
    mention: Vec<TermId>,
    written: Vec<(TermId, bool)>,
    budget: RefCell<TextBudget<'a>>,
}

pub fn answer<L: Log>(
    store: &Store<L>,
    graph: &Graph,
    shown: &[(&str, Cell)],
    residual: &Residual,
    operators: &Operators,
) -> Result<String, Limit> {
    let count = graph.nodes.len();
    let mut printer = Printer {
        store,
        graph,
        operators,
        names: vec![None; count],
        quantified: Vec::new(),
        terms: Term::default(),
        mention: vec![TermId::default(); count],
        written: vec![Default::default(); count],
        budget: RefCell::new(TextBudget::new(&store.alarm)),
    };
    let shown: Vec<_> =
        shown.iter().rev().map(|&(name, term)| (name, graph.node_of(store.deref(term)))).collect();
    printer.choose_names(&shown, residual)?;
    printer.build_terms()?;
    printer.text(&shown, residual)
}

impl<L: Log> Printer<'_, L> {
    fn is_iso(&self) -> bool {
        self.operators.mode() == Mode::Iso
    }

    fn domain(&self, node: usize) -> String {
        self.store
            .known_of(self.graph.nodes[node].term)
            .map_or_else(|| "tree".to_owned(), |known| domain_text(&known.domain))
    }

    /// A variable that occurs once needs no name: its sub-domain stands in its place.
    fn choose_names(&mut self, shown: &[(&str, usize)], residual: &Residual) -> Result<(), Limit> {
        let nodes = &self.graph.nodes;
        for &(name, node) in
            shown.iter().filter(|&&(_, node)| nodes[node].named || nodes[node].term.is_reference())
        {
            self.names[node].get_or_insert_with(|| name.to_owned());
        }
        let pending: FxHashSet<_> = residual.terms().collect();
        let parents = self.graph.order.iter().map(|&node| &nodes[node]);
        let operators = parents.filter(|node| {
            node.term.is_compound()
                && self.operators.is_operator(self.store.at(node.term.address()).name())
        });
        let operands: FxHashSet<_> = operators.flat_map(|node| &node.children).collect();
        let taken: FxHashSet<_> = shown.iter().map(|&(name, _)| name).collect();
        let prefix = if self.is_iso() { "_" } else { "" };
        let letters = |round: usize| {
            ('A'..='Z').map(move |letter| {
                if round == 0 {
                    format!("{prefix}{letter}")
                } else {
                    format!("{prefix}{letter}{round}")
                }
            })
        };
        let mut fresh = (0..).flat_map(letters).filter(|name| !taken.contains(name.as_str()));
        for (round, &index) in self.graph.order.iter().enumerate() {
            self.store.alarm.check_at(round)?;
            let node = &nodes[index];
            let fits_in_place = || match self.domain(index) {
                domain if self.is_iso() => domain == "tree",
                domain => !domain.contains(' ') || !operands.contains(&index),
            };
            let variable = node.term.is_reference()
                && (node.occurrences > 1 || pending.contains(&node.term) || !fits_in_place());
            if self.names[index].is_none() && (node.named || variable) {
                self.names[index] = fresh.next();
                self.quantified.push(index);
            }
        }
        Ok(())
    }

    fn verbatim(&mut self, text: String) -> TermId {
        let index = self.terms.declare(text);
        self.terms.variable(index)
    }

    fn build_terms(&mut self) -> Result<(), Limit> {
        let graph = self.graph;
        for &node in &graph.order {
            if let Some(name) = self.names[node].clone() {
                self.mention[node] = self.verbatim(name);
            }
        }
        for (round, &index) in graph.order.iter().enumerate() {
            self.store.alarm.check_at(round)?;
            let node = &graph.nodes[index];
            let term = match node.term.shape() {
                Shape::Variable(_) if self.names[index].is_some() => continue,
                Shape::Variable(_) => {
                    self.verbatim(if self.is_iso() { "_".to_owned() } else { self.domain(index) })
                }
                Shape::Integer(_) | Shape::Boxed(_) => {
                    let Some(number) = self.store.written_number(node.term) else { continue };
                    self.terms.number(number)
                }
                Shape::Atom(name) => self.terms.atom(self.label(name, 0)),
                Shape::Compound(address) => {
                    let parts: Vec<_> =
                        node.children.iter().map(|&child| self.mention[child]).collect();
                    self.terms
                        .compound(self.label(self.store.at(address).name(), parts.len()), &parts)
                }
            };
            let in_parts = node
                .children
                .iter()
                .any(|&child| self.names[child].is_none() && self.written[child].1);
            self.written[index] = (term, !self.is_iso() && (node.term.is_reference() || in_parts));
            if self.names[index].is_none() {
                self.mention[index] = term;
            }
        }
        Ok(())
    }

    fn label(&self, name: Atom, arity: usize) -> Atom {
        if self.is_iso() || name == Atom::DOT { name } else { escaped_label(name, arity) }
    }

    fn write(&self, term: TermId, priority: u16) -> Result<String, Limit> {
        let options = WriteOptions { quoted: true, priority, ..WriteOptions::default() };
        let mut budget = self.budget.borrow_mut();
        let text = write_term_while(&self.terms, term, self.operators, options, |length| {
            budget.allow(length)
        })?;
        budget.spent += text.len();
        Ok(text)
    }

    fn mention_of(&self, term: Cell) -> Result<String, Limit> {
        self.write(self.mention[self.graph.node_of(term)], ARGUMENT)
    }

    fn text(&self, shown: &[(&str, usize)], residual: &Residual) -> Result<String, Limit> {
        let quantified =
            self.quantified.iter().filter_map(|&node| Some((self.names[node].as_deref()?, node)));
        let (mut bindings, mut domains) = (Vec::new(), Vec::new());
        for (round, (name, node)) in shown.iter().copied().chain(quantified.clone()).enumerate() {
            self.store.alarm.check_at(round)?;
            match self.names[node].as_deref() {
                Some(other) if other != name => bindings.push(format!("{name} = {other}")),
                _ if self.graph.nodes[node].term.is_reference() => {
                    let domain =
                        Some(self.domain(node)).filter(|domain| !self.is_iso() || domain != "tree");
                    domains.extend(domain.map(|domain| format!("{name} ~ {domain}")));
                }
                _ => {
                    let (term, holds_domain) = self.written[node];
                    bindings.push(format!(
                        "{name} {} {}",
                        if holds_domain { '~' } else { '=' },
                        self.write(term, OPERAND)?
                    ));
                    if self.graph.infinite.contains_key(&node) {
                        domains.push(format!("{name} ~ infinite"));
                    }
                }
            }
        }
        let mut conjuncts = bindings;
        conjuncts.append(&mut domains);
        for (relation, arguments) in &residual.relations {
            let arguments = arguments.iter().map(|&argument| self.mention_of(argument));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            conjuncts.push(format!("{}({})", relation.name(), arguments.join(",")));
        }
        for linear in &residual.linear {
            conjuncts.push(self.linear_text(linear)?);
        }
        let prefix: String =
            quantified.filter(|_| !self.is_iso()).flat_map(|(name, _)| [name, " ex "]).collect();
        Ok(if conjuncts.is_empty() { "true".to_owned() } else { prefix + &conjuncts.join(", ") })
    }

    fn linear_text(&self, linear: &Linear) -> Result<String, Limit> {
        let mut sum = linear.constant.to_string();
        for (coefficient, term) in &linear.terms {
            sum += &format!(" + ({coefficient})*{}", self.mention_of(*term)?);
        }
        Ok(match linear.sense {
            Sense::NonNegative => format!("gelin({sum},0)"),
            Sense::Zero => format!("{sum} = 0"),
        })
    }
}

fn domain_text(domain: &VariableDomain) -> String {
    match domain.kinds() {
        Kinds::TREE => "tree".to_owned(),
        Kinds::REAL => {
            domain.set().pieces().iter().map(interval_text).collect::<Vec<_>>().join(" u ")
        }
        kinds => kinds.forms().iter().map(|form| form.name()).collect::<Vec<_>>().join(" n "),
    }
}

fn interval_text(interval: &Interval) -> String {
    let (low, high) = (interval.low(), interval.high());
    let end = |open| if open { 'o' } else { 'c' };
    match (low.is_finite(), high.is_finite()) {
        (false, false) => "real".to_owned(),
        (true, false) => {
            format!("{}({})", if interval.low_open() { "gt" } else { "ge" }, write_bound(low))
        }
        (false, true) => {
            format!("{}({})", if interval.high_open() { "lt" } else { "le" }, write_bound(high))
        }
        (true, true) => format!(
            "{}{}({},{})",
            end(interval.low_open()),
            end(interval.high_open()),
            write_bound(low),
            write_bound(high)
        ),
    }
}
