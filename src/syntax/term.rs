//! Terms as they are read and written, kept flat so that no work recurses on their depth.

use num_rational::BigRational;

use super::Atom;

/// A range of bytes in a source text. Terms that were built, not read, have the empty span.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Exact(BigRational),
    /// Only in ISO mode.
    Float(f64),
}

/// A subterm of a [`Term`]. Arguments always have smaller indices than their parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(u32);

impl TermId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The top of a subterm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View<'a> {
    /// An index into [`Term::variables`].
    Variable(usize),
    Atom(Atom),
    Number(&'a Number),
    Compound(Atom, &'a [TermId]),
}

#[derive(Clone, Debug)]
enum Node {
    Variable(u32),
    Atom(Atom),
    Number(Box<Number>),
    Compound { name: Atom, first: u32, arity: u32 },
}

/// An arena of subterms. The root is the subterm added last, unless another is chosen.
#[derive(Clone, Debug, Default)]
pub struct Term {
    nodes: Vec<(Node, Span)>,
    arguments: Vec<TermId>,
    variables: Vec<String>,
    root: TermId,
}

impl Term {
    pub fn root(&self) -> TermId {
        self.root
    }

    pub fn set_root(&mut self, root: TermId) {
        self.root = root;
    }

    /// Every subterm, arguments before their parents.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = TermId> + ExactSizeIterator + use<> {
        (0..self.nodes.len() as u32).map(TermId)
    }

    /// The variables' names, in order of first appearance. Each `_` is a variable of its own.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub fn view(&self, id: TermId) -> View<'_> {
        match &self.nodes[id.index()].0 {
            Node::Variable(index) => View::Variable(*index as usize),
            Node::Atom(name) => View::Atom(*name),
            Node::Number(number) => View::Number(number),
            Node::Compound { name, first, arity } => {
                View::Compound(*name, &self.arguments[*first as usize..][..*arity as usize])
            }
        }
    }

    /// The name and arguments of an atom or a compound.
    pub fn callable(&self, id: TermId) -> Option<(Atom, &[TermId])> {
        match self.view(id) {
            View::Atom(name) => Some((name, &[])),
            View::Compound(name, arguments) => Some((name, arguments)),
            View::Variable(_) | View::Number(_) => None,
        }
    }

    pub fn span(&self, id: TermId) -> Span {
        self.nodes[id.index()].1
    }

    pub fn set_span(&mut self, id: TermId, span: Span) {
        self.nodes[id.index()].1 = span;
    }

    /// Adds a variable, without any occurrence of it, and gives its index.
    pub fn declare(&mut self, name: impl Into<String>) -> usize {
        self.variables.push(name.into());
        self.variables.len() - 1
    }

    pub fn variable(&mut self, index: usize) -> TermId {
        self.push(Node::Variable(index as u32))
    }

    pub fn atom(&mut self, name: Atom) -> TermId {
        self.push(Node::Atom(name))
    }

    pub fn number(&mut self, number: Number) -> TermId {
        self.push(Node::Number(Box::new(number)))
    }

    /// A compound, or an atom when there is no argument.
    pub fn compound(&mut self, name: Atom, arguments: &[TermId]) -> TermId {
        if arguments.is_empty() {
            return self.atom(name);
        }
        let first = self.arguments.len() as u32;
        self.arguments.extend_from_slice(arguments);
        self.push(Node::Compound { name, first, arity: arguments.len() as u32 })
    }

    pub fn list(&mut self, elements: &[TermId], tail: TermId) -> TermId {
        self.root = tail;
        elements
            .iter()
            .rev()
            .fold(tail, |rest, &element| self.compound(Atom::DOT, &[element, rest]))
    }

    /// How often each variable occurs under the root, with sharing undone.
    pub fn occurrences(&self) -> Vec<usize> {
        let mut copies = vec![0_usize; self.nodes.len()];
        let mut counts = vec![0_usize; self.variables.len()];
        copies.get_mut(self.root.index()).into_iter().for_each(|root| *root = 1);
        for id in self.ids().rev() {
            let times = copies[id.index()];
            let add = |count: &mut usize| *count = count.saturating_add(times);
            match self.view(id) {
                View::Variable(index) => add(&mut counts[index]),
                View::Compound(_, parts) => {
                    parts.iter().for_each(|it| add(&mut copies[it.index()]))
                }
                View::Atom(_) | View::Number(_) => {}
            }
        }
        counts
    }

    /// A copy with the same variables. `replace` gets the copy so far, each subterm, and the copies
    /// of its arguments, and may give what is to stand in its place.
    pub fn rewritten(
        &self,
        mut replace: impl FnMut(&mut Term, TermId, &[TermId]) -> Option<TermId>,
    ) -> Term {
        let mut copy = Term { variables: self.variables.clone(), ..Term::default() };
        let mut copies: Vec<TermId> = Vec::new();
        for id in self.ids() {
            let parts = self.callable(id).map_or(&[][..], |(_, parts)| parts);
            let parts: Vec<TermId> = parts.iter().map(|part| copies[part.index()]).collect();
            let made = replace(&mut copy, id, &parts).unwrap_or_else(|| {
                let same = match self.view(id) {
                    View::Variable(index) => copy.variable(index),
                    View::Number(number) => copy.number(number.clone()),
                    View::Atom(name) | View::Compound(name, _) => copy.compound(name, &parts),
                };
                copy.set_span(same, self.span(id));
                same
            });
            copies.push(made);
        }
        copy.root = copies.get(self.root.index()).copied().unwrap_or_default();
        copy
    }

    fn push(&mut self, node: Node) -> TermId {
        self.root = TermId(self.nodes.len() as u32);
        self.nodes.push((node, Span::default()));
        self.root
    }
}
