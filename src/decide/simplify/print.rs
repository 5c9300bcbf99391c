//! A solved conjunction as text that reads back. A compound that is used twice is written once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Purpose;
use super::conjunction::{Conjunction, Node, NodeId};
use crate::decide::linear::{Constraint, write};
use crate::exact::Rational;
use crate::syntax::{
    Atom, Number, Operators, Relation, Term, TermId, WriteOptions, escaped_label, write_bound,
    write_term,
};

/// The priority of a side of `=`.
const OPERAND: u16 = 699;

struct Printer<'a> {
    solved: &'a Conjunction,
    operators: &'a Operators,
    /// Empty for a node that is written in place.
    names: Vec<String>,
    /// For a variable that is written as the set it lies in: that set.
    sets: Vec<Option<String>>,
    quantified: Vec<NodeId>,
    term: Term,
    mentions: Vec<Option<TermId>>,
}

/// `names` are those of the roots.
pub fn print(
    solved: &Conjunction,
    names: &[String],
    purpose: Purpose,
    operators: &Operators,
) -> String {
    let count = solved.nodes.len();
    let mut printer = Printer {
        solved,
        operators,
        names: vec![String::new(); count],
        sets: vec![None; count],
        quantified: Vec::new(),
        term: Term::default(),
        mentions: vec![None; count],
    };
    let uses = uses(solved);
    let relations = printer.absorb_sets(&uses);
    printer.choose_names(names, &uses, purpose);
    let mut conjuncts = printer.bindings(names);
    let comparisons = solved.linear.iter().filter(|one| !matches!(one, Constraint::Zero(_)));
    conjuncts.extend(comparisons.map(|constraint| write::constraint(constraint, &printer.names)));
    for pairs in &solved.difs {
        conjuncts
            .push(write::dif(pairs.iter().map(|&[a, b]| (printer.mention(a), printer.mention(b)))));
    }
    conjuncts.extend(
        relations.into_iter().map(|(relation, arguments)| printer.relation(relation, arguments)),
    );
    conjuncts.extend(printer.sorts(purpose, &uses));
    // Two unions of the same pieces have different nodes.
    let mut seen = FxHashSet::default();
    conjuncts.retain(|conjunct| seen.insert(conjunct.clone()));
    let prefix: String =
        printer.quantified.iter().flat_map(|&id| [&printer.names[id], " ex "]).collect();
    if conjuncts.is_empty() { "true".to_owned() } else { prefix + &conjuncts.join(", ") }
}

/// How often each node is mentioned.
fn uses(solved: &Conjunction) -> Vec<usize> {
    let mut uses = vec![0; solved.nodes.len()];
    let in_terms = solved.nodes.iter().flat_map(Node::children).chain(&solved.roots);
    let in_terms = in_terms.chain(solved.difs.iter().flatten().flatten()).copied();
    let in_linear = solved.linear.iter().flat_map(Constraint::variables);
    in_terms.chain(solved.arguments()).chain(in_linear).for_each(|id| uses[id] += 1);
    uses
}

/// A bound that is a binary32 number is written as answers write it.
fn bound(value: &Rational) -> String {
    let float = value.to_f64() as f32;
    if Rational::from_f32(float).as_ref() == Some(value) {
        write_bound(float)
    } else {
        value.to_string()
    }
}

impl<'a> Printer<'a> {
    /// The set that a relation confines its first argument to, if it is a sub-domain.
    fn set(&self, relation: Relation, arguments: &[NodeId]) -> Option<String> {
        use Relation::*;
        let number = |id: &NodeId| {
            if let Node::Number(value) = &self.solved.nodes[*id] {
                Some(bound(value))
            } else {
                None
            }
        };
        match (relation, &arguments[1..]) {
            (
                Finite | Infinite | List | Nlist | Leaf | Nleaf | Nreal | Identifier | Nidentifier,
                _,
            ) => Some(relation.name().to_owned()),
            (Cc | Co | Oc | Oo | Ge | Gt | Le | Lt, bounds) => {
                let bounds: Vec<_> = bounds.iter().map(number).collect::<Option<_>>()?;
                Some(format!("{}({})", relation.name(), bounds.join(",")))
            }
            (U, &[a, b]) => {
                Some(format!("{} u {}", self.sets[a].as_ref()?, self.sets[b].as_ref()?))
            }
            _ => None,
        }
    }

    /// Folds the pieces of each union back into it. Returns the relations that are left.
    fn absorb_sets(&mut self, uses: &[usize]) -> Vec<(Relation, &'a [NodeId])> {
        let solved = self.solved;
        let unions = solved.relations.iter().filter(|(relation, _)| *relation == Relation::U);
        let pieces: FxHashSet<_> = unions.flat_map(|(_, arguments)| &arguments[1..]).collect();
        let mut left = Vec::new();
        for (relation, arguments) in &solved.relations {
            let id = arguments[0];
            // An interval says itself that its members are numbers.
            let sort = if relation.is_on_trees() { Node::Free } else { Node::Real };
            let is_piece = uses[id] == 2 && pieces.contains(&id) && solved.nodes[id] == sort;
            match self.set(*relation, arguments).filter(|_| is_piece) {
                Some(set) => self.sets[id] = Some(set),
                None => left.push((*relation, &arguments[..])),
            }
        }
        left
    }

    fn choose_names(&mut self, names: &[String], uses: &[usize], purpose: Purpose) {
        let nodes = &self.solved.nodes;
        // Equal variables take the last name, as in a linear solved form; equal compounds, the first.
        for (name, &id) in names.iter().zip(&self.solved.roots) {
            if nodes[id].is_variable()
                || (!nodes[id].children().is_empty() && self.names[id].is_empty())
            {
                self.names[id].clone_from(name);
            }
        }
        // A variable of which nothing is said must not change the text by taking up a name.
        let is_silent = |id: NodeId| match (&nodes[id], purpose) {
            (Node::Free, Purpose::Trees) | (Node::Real, Purpose::Numbers) => uses[id] == 1,
            _ => false,
        };
        let roots = names.iter().zip(&self.solved.roots);
        let taken: FxHashSet<_> =
            roots.filter(|&(_, &id)| !is_silent(id)).map(|(name, _)| name).collect();
        let mut fresh =
            (1..).map(|number| format!("_{number}")).filter(|name| !taken.contains(name));
        for (id, node) in nodes.iter().enumerate() {
            let is_shared = uses[id] > 1 && !node.children().is_empty();
            if (node.is_variable() || is_shared)
                && self.names[id].is_empty()
                && self.sets[id].is_none()
            {
                self.names[id] = fresh.next().unwrap_or_default();
                self.quantified.push(id);
            }
        }
    }

    fn bindings(&mut self, names: &[String]) -> Vec<String> {
        let quantified: Vec<_> =
            self.quantified.iter().map(|&id| (self.names[id].clone(), id)).collect();
        let equations = self.solved.linear.iter().filter_map(|constraint| match constraint {
            Constraint::Zero(form) => Some((form.leader()?, form)),
            _ => None,
        });
        let (equations, mut bindings): (FxHashMap<_, _>, _) = (equations.collect(), Vec::new());
        for (name, id) in
            names.iter().cloned().zip(self.solved.roots.iter().copied()).chain(quantified)
        {
            if let Some(form) = equations.get(&id) {
                bindings.push(format!("{name} = {}", write::solution(form, &self.names)));
            } else if self.names[id] != name {
                bindings.push(format!("{name} = {}", self.mention(id)));
            } else if !self.solved.nodes[id].is_variable() {
                let written = self.build(id);
                bindings.push(format!("{name} = {}", self.text(written)));
            }
        }
        bindings
    }

    fn relation(&mut self, relation: Relation, arguments: &[NodeId]) -> String {
        if let Some(set) = self.set(relation, arguments) {
            return format!("{} ~ {set}", self.mention(arguments[0]));
        }
        let texts: Vec<_> = arguments.iter().map(|&id| self.mention(id)).collect();
        match (relation, &texts[..]) {
            (Relation::Timeslin, [a, b, c]) => format!("{a} = {b}*{c}"),
            (Relation::Divlin, [a, b, c]) => format!("{a} = {b}/{c}"),
            _ => format!("{}({})", relation.name(), texts.join(",")),
        }
    }

    /// Says which variables are numbers, where nothing else does. An answer shows every variable.
    fn sorts(&self, purpose: Purpose, uses: &[usize]) -> Vec<String> {
        let solved = self.solved;
        // A dif holds of trees too, so only arithmetic makes its variables numbers.
        let comparisons =
            solved.linear.iter().filter(|constraint| !matches!(constraint, Constraint::Hole(_)));
        let numeric = solved.relations.iter().filter(|(relation, _)| !relation.is_on_trees());
        let arguments = numeric.flat_map(|(_, arguments)| arguments).copied();
        let evident: FxHashSet<_> =
            comparisons.flat_map(Constraint::variables).chain(arguments).collect();
        let is_root = |id| self.quantified.binary_search(&id).is_err();
        let sort = |(id, node): (NodeId, &Node)| match (node, purpose) {
            (Node::Real, Purpose::Trees | Purpose::Answer) if !evident.contains(&id) => {
                Some(format!("{} ~ real", self.names[id]))
            }
            (Node::Free, Purpose::Answer) if uses[id] == 1 && is_root(id) => {
                Some(format!("{} ~ tree", self.names[id]))
            }
            _ => None,
        };
        solved.nodes.iter().enumerate().filter_map(sort).collect()
    }

    fn mention(&mut self, id: NodeId) -> String {
        if let Some(set) = &self.sets[id] {
            return set.clone();
        }
        if !self.names[id].is_empty() {
            return self.names[id].clone();
        }
        let written = self.build(id);
        self.text(written)
    }

    fn text(&self, written: TermId) -> String {
        let options = WriteOptions { quoted: true, priority: OPERAND, ..WriteOptions::default() };
        write_term(&self.term, written, self.operators, options)
    }

    /// A number or a label, written out down to the nodes that have names.
    fn build(&mut self, top: NodeId) -> TermId {
        let nodes = &self.solved.nodes;
        let (mut below, mut next) = (nodes[top].children().to_vec(), 0);
        while let Some(&id) = below.get(next) {
            if self.names[id].is_empty() {
                below.extend(nodes[id].children());
            }
            next += 1;
        }
        for id in below.into_iter().rev() {
            self.mentions[id] = self.mentions[id].or_else(|| {
                Some(if self.names[id].is_empty() {
                    self.assemble(id)
                } else {
                    let variable = self.term.declare(&self.names[id]);
                    self.term.variable(variable)
                })
            });
        }
        self.assemble(top)
    }

    /// A node without a name, or the definition of one, from the mentions of its children.
    fn assemble(&mut self, id: NodeId) -> TermId {
        match &self.solved.nodes[id] {
            Node::Number(value) => self.term.number(Number::Exact(value.to_big())),
            Node::Label(name, children) => {
                let name = escaped_label(*name, children.len());
                let children: Vec<_> =
                    children.iter().filter_map(|&child| self.mentions[child]).collect();
                self.term.compound(name, &children)
            }
            Node::Free | Node::Real => self.term.atom(Atom::new(Relation::Tree.name())),
        }
    }
}
