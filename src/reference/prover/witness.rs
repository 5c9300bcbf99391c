//! Values for named variables: rational trees whose numbers are exact or enclosed.

use std::fmt;

use rug::ops::Pow;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::negation::fresh;
use super::store::{Cell, Id, Store};
use crate::reference::meaning::number::to_exact;
use crate::reference::meaning::numeric::{Real, Span};
use crate::syntax::{
    Atom, Clause, Goal, Mode, Number, Operators, Relation, Term, TermId, View, WriteOptions,
    escaped_label, write_term,
};

/// A shared subtree with more nodes than this is written once, under a name.
const LARGEST_COPY: usize = 64;

#[derive(Clone, Debug)]
pub enum Node {
    /// One real: a point, or an enclosure.
    Real(Span),
    Float(u64),
    Tree(Atom, Vec<usize>),
}

/// It prints as a query, such as `X = f(X), Y = 2/3, Z ~ oo(1.414,1.415)`. To make one from such a
/// text, evaluate the text at the empty witness.
#[derive(Clone, Debug, Default)]
pub struct Witness {
    nodes: Vec<Node>,
    variables: Vec<(String, usize)>,
}

pub(super) fn head_names(query: &Clause) -> impl Iterator<Item = (&str, TermId)> {
    query.head.iter().filter_map(|&id| match query.terms.view(id) {
        View::Variable(index) => Some((query.terms.variables()[index].as_str(), id)),
        _ => None,
    })
}

impl Witness {
    /// Whether every number is exact.
    pub fn is_exact(&self) -> bool {
        !self.nodes.iter().any(|node| matches!(node, Node::Real(span) if span.as_point().is_none()))
    }

    /// Bounds on some variables, in the form of a witness. Those that have none are left out.
    pub(super) fn region(names: &[String], spans: Vec<Span>) -> Witness {
        let bounded = names.iter().zip(spans).filter(|(_, span)| *span != Span::ALL);
        let (variables, nodes) = (bounded.enumerate())
            .map(|(at, (name, span))| ((name.clone(), at), Node::Real(span)))
            .unzip();
        Witness { nodes, variables }
    }

    /// Its nodes, and each variable with the index of its node.
    pub fn graph(&self) -> (&[Node], &[(String, usize)]) {
        (&self.nodes, &self.variables)
    }

    /// Whether it speaks of no variable.
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    /// The query, after equations that give its variables these values.
    pub fn pinned(&self, query: &Clause) -> Clause {
        let (mut pinned, mut goals) = (query.clone(), Vec::new());
        let terms = &mut pinned.terms;
        let ids: Vec<TermId> = self.nodes.iter().map(|_| fresh(terms)).collect();
        let values: FxHashMap<&str, TermId> =
            self.variables.iter().map(|(name, at)| (name.as_str(), ids[*at])).collect();
        let own = head_names(query);
        goals.extend(own.filter_map(|(name, id)| Some(Goal::Unify([id, *values.get(name)?]))));
        for (node, &id) in self.nodes.iter().zip(&ids) {
            let value = match node {
                Node::Real(span) if span.as_point().is_none() => {
                    goals.push(Goal::Relation(Relation::Real, vec![id]));
                    let bound = |(it, bound)| Goal::Relation(it, vec![id, exact(terms, bound)]);
                    goals.extend(bounds(span).map(bound));
                    continue;
                }
                Node::Real(span) => exact(terms, &span.low.value),
                Node::Float(bits) => terms.number(Number::Float(f64::from_bits(*bits))),
                Node::Tree(name, parts) => {
                    terms.compound(*name, &parts.iter().map(|&at| ids[at]).collect::<Vec<_>>())
                }
            };
            goals.push(Goal::Unify([id, value]));
        }
        pinned.blocks[0].splice(0..0, goals);
        pinned
    }

    /// Widens each enclosure to decimals with about this many digits. It must be evaluated again.
    pub fn rounded(&self, digits: i32) -> Witness {
        let mut rounded = self.clone();
        for node in &mut rounded.nodes {
            let Node::Real(span) = node else { continue };
            let size =
                span.low.value.approximation().abs().max(span.high.value.approximation().abs());
            if span.as_point().is_none() && size.is_normal() {
                let unit = Rational::from(10).pow(size.log10().floor() as i32 + 1 - digits);
                let down = |x: &Real| &(x * &unit.clone().recip().into()).floor() * &(&unit).into();
                *span = Span::open(down(&span.low.value), -&down(&-&span.high.value));
            }
        }
        rounded
    }

    /// Puts node i in cell `base + i`, and gives those cells.
    fn load(&self, store: &mut Store) -> Vec<Id> {
        let base = store.size();
        let cell = |node: &Node| match node {
            Node::Real(span) => span.as_point().cloned().map_or(Cell::SomeReal, Cell::Number),
            Node::Float(bits) => Cell::Float(*bits),
            Node::Tree(name, parts) => {
                Cell::Node(*name, parts.iter().map(|at| base + at).collect())
            }
        };
        self.nodes.iter().map(|node| store.add(cell(node))).collect()
    }

    /// Gives their values to those variables of `head` that it names.
    pub(super) fn bind(&self, store: &mut Store, head: &[(&str, Id)]) -> bool {
        let cells = self.load(store);
        for (node, &cell) in self.nodes.iter().zip(&cells) {
            let Node::Real(span) = node else { continue };
            for (relation, bound) in bounds(span) {
                let bound = store.number(bound.clone());
                store.constrain(relation, &[cell, bound]);
            }
        }
        let values: FxHashMap<&str, usize> =
            self.variables.iter().map(|(name, at)| (&**name, *at)).collect();
        head.iter().all(|&(name, id)| values.get(name).is_none_or(|&at| store.unify(id, cells[at])))
    }

    /// Reads the values from a store. An unknown that nothing constrains becomes a new identifier.
    pub(super) fn extract(
        store: &Store,
        head: &[(&str, Id)],
        span: impl Fn(Id) -> Span,
    ) -> Witness {
        let mut cells = indexmap::IndexSet::new();
        let variables = (head.iter())
            .map(|&(name, id)| (name.to_owned(), cells.insert_full(store.root(id)).0))
            .collect();
        let (mut nodes, mut atoms) = (Vec::new(), store.unused_atoms());
        while let Some(&id) = cells.get_index(nodes.len()) {
            nodes.push(match store.cell(id) {
                Cell::Free | Cell::Link(_) => {
                    Node::Tree(atoms.next().unwrap_or(Atom::NIL), Vec::new())
                }
                Cell::SomeReal => Node::Real(span(id)),
                Cell::Number(value) => Node::Real(Span::point(value.clone())),
                Cell::Float(bits) => Node::Float(*bits),
                Cell::Node(name, parts) => Node::Tree(
                    *name,
                    parts.iter().map(|&part| cells.insert_full(store.root(part)).0).collect(),
                ),
            });
        }
        Witness { nodes, variables }
    }

    fn parts(&self, at: usize) -> &[usize] {
        if let Node::Tree(_, parts) = &self.nodes[at] { parts } else { &[] }
    }

    /// The nodes with each after its parts, but for cycles; and those that need a name, because
    /// they are enclosures, close a cycle, or are large and shared.
    fn layout(&self) -> (Vec<usize>, Vec<bool>) {
        let is_enclosure =
            |node: &Node| matches!(node, Node::Real(span) if span.as_point().is_none());
        let mut is_named: Vec<bool> = self.nodes.iter().map(is_enclosure).collect();
        // The size of a node is zero while it is being visited.
        let (mut order, mut sizes) = (Vec::new(), vec![None::<usize>; self.nodes.len()]);
        let mut pending: Vec<_> = self.variables.iter().rev().map(|&(_, at)| (at, false)).collect();
        while let Some((at, is_leaving)) = pending.pop() {
            match sizes[at] {
                Some(_) if is_leaving => {
                    let parts = self.parts(at).iter().filter_map(|&part| sizes[part]);
                    sizes[at] = Some(parts.fold(1, usize::saturating_add));
                    order.push(at);
                }
                Some(size) => is_named[at] |= size == 0 || size > LARGEST_COPY,
                None => {
                    sizes[at] = Some(0);
                    pending.push((at, true));
                    pending.extend(self.parts(at).iter().rev().map(|&part| (part, false)));
                }
            }
        }
        (order, is_named)
    }

    /// Each variable and the text of its value, then any helper variable such as `_1`.
    pub fn values(&self) -> Vec<(String, String)> {
        self.equations().into_iter().map(|(name, _, value)| (name, value)).collect()
    }

    fn equations(&self) -> Vec<(String, char, String)> {
        let (order, is_named) = self.layout();
        let mut rows = self.variables.clone();
        let mut helpers = (1..)
            .map(|n| format!("_{n}"))
            .filter(|name| self.variables.iter().all(|it| it.0 != *name));
        let mut term = Term::default();
        // How each node is written inside another, and the row that defines it if it has a name.
        let mut written = vec![TermId::default(); self.nodes.len()];
        let mut owners = FxHashMap::default();
        for &at in order.iter().filter(|&&at| is_named[at]) {
            let row =
                self.variables.iter().position(|&(_, node)| node == at).unwrap_or_else(|| {
                    rows.extend(helpers.next().map(|name| (name, at)));
                    rows.len() - 1
                });
            let variable = term.declare(&rows[row].0);
            written[at] = term.variable(variable);
            owners.insert(at, row);
        }
        let mut bodies = written.clone();
        for &at in &order {
            bodies[at] = match &self.nodes[at] {
                Node::Real(span) => exact(&mut term, &span.low.value),
                Node::Float(bits) => term.number(Number::Float(f64::from_bits(*bits))),
                Node::Tree(name, parts) => {
                    let label = escaped_label(*name, parts.len());
                    term.compound(
                        label,
                        &parts.iter().map(|&part| written[part]).collect::<Vec<_>>(),
                    )
                }
            };
            if !is_named[at] {
                written[at] = bodies[at];
            }
        }
        let operators = Operators::new(Mode::Prolog4);
        let options = WriteOptions { quoted: true, priority: 699, ..WriteOptions::default() };
        let write = |id| write_term(&term, id, &operators, options);
        let equation = |(row, (name, at)): (usize, (String, usize))| match &self.nodes[at] {
            _ if owners.get(&at) != Some(&row) => (name, '=', write(written[at])),
            Node::Real(span) => (name, '~', enclosure(span)),
            _ => (name, '=', write(bodies[at])),
        };
        rows.into_iter().enumerate().map(equation).collect()
    }
}

/// The comparisons that keep a real within an enclosure. A point needs none.
fn bounds(span: &Span) -> impl Iterator<Item = (Relation, &Real)> {
    let low = (if span.low.is_open() { Relation::Gt } else { Relation::Ge }, &span.low.value);
    let high = (if span.high.is_open() { Relation::Lt } else { Relation::Le }, &span.high.value);
    [low, high].into_iter().filter(|(_, bound)| span.as_point().is_none() && !bound.is_infinite())
}

fn exact(term: &mut Term, value: &Real) -> TermId {
    term.number(Number::Exact(to_exact(&value.rational().unwrap_or_default())))
}

fn enclosure(span: &Span) -> String {
    let ends: Vec<_> =
        bounds(span).map(|(relation, bound)| (relation.name(), decimal(bound))).collect();
    let bracket = |is_open| if is_open { 'o' } else { 'c' };
    match &ends[..] {
        [(_, low), (_, high)] => {
            format!("{}{}({low},{high})", bracket(span.low.is_open()), bracket(span.high.is_open()))
        }
        [(name, bound)] => format!("{name}({bound})"),
        _ => "real".to_owned(),
    }
}

/// The exact value: as a decimal if it has a short one, and otherwise as a fraction.
fn decimal(value: &Real) -> String {
    let value = value.rational().unwrap_or_default();
    let scaled = |places: u32| Rational::from(&*value * Integer::from(10).pow(places));
    let Some(places) =
        (1..=60).find(|&places| scaled(places).is_integer()).filter(|_| !value.is_integer())
    else {
        return value.to_string();
    };
    let digits = format!("{:0>1$}", scaled(places).abs().to_string(), places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    format!("{}{whole}.{fraction}", if *value < 0 { "-" } else { "" })
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equations: Vec<_> = self
            .equations()
            .iter()
            .map(|(name, sign, value)| format!("{name} {sign} {value}"))
            .collect();
        f.write_str(&if equations.is_empty() { "true".to_owned() } else { equations.join(", ") })
    }
}
