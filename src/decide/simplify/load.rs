//! From a term to a conjunction, without recursion.

use rustc_hash::FxHashMap;

use super::Purpose;
use super::conjunction::{Conjunction, Node, NodeId};
use crate::decide::DecideError;
use crate::decide::linear::{Constraint, Form, meaning, paired_elements};
use crate::exact::Rational;
use crate::syntax::{Atom, Number, Relation, Term, TermId, View, plain_label, pseudo_term};

/// A conjunction that has no roots yet.
pub struct Loaded {
    conjunction: Conjunction,
    pub free: FxHashMap<String, NodeId>,
    /// Whether it has a label, or a relation on trees other than `=` and `dif`.
    pub mentions_trees: bool,
}

impl Loaded {
    /// The conjunction, as a statement about these variables.
    pub fn onto(mut self, names: &[String]) -> Conjunction {
        for name in names {
            let root =
                self.free.get(name).copied().unwrap_or_else(|| self.conjunction.push(Node::Free));
            self.conjunction.roots.push(root);
        }
        self.conjunction
    }
}

/// A linear expression gets no node until it needs one.
enum Value {
    Node(NodeId),
    Form(Form),
}

enum Task {
    Goal(TermId),
    /// The scope of an `ex` ends.
    Restore(usize, Option<NodeId>),
}

struct Loader<'a> {
    term: &'a Term,
    purpose: Purpose,
    bound: Vec<Option<NodeId>>,
    free: Vec<Option<NodeId>>,
    out: Conjunction,
    mentions_trees: bool,
}

/// Nothing, if the term has a connective other than `,` and `ex`.
pub fn load(term: &Term, purpose: Purpose) -> Result<Option<Loaded>, DecideError> {
    let unset = vec![None; term.variables().len()];
    let out = Conjunction::default();
    let mut loader =
        Loader { term, purpose, bound: unset.clone(), free: unset, out, mentions_trees: false };
    let mut tasks = vec![Task::Goal(term.root())];
    while let Some(task) = tasks.pop() {
        let id = match task {
            Task::Goal(id) => id,
            Task::Restore(variable, outer) => {
                loader.bound[variable] = outer;
                continue;
            }
        };
        match term.callable(id).map(|(name, arguments)| (name.name(), arguments)) {
            Some((",", &[left, right])) => tasks.extend([Task::Goal(right), Task::Goal(left)]),
            Some(("ex", &[binder, body])) => {
                let View::Variable(variable) = term.view(binder) else { return Ok(None) };
                let outer = loader.bound[variable].replace(loader.out.push(Node::Free));
                tasks.extend([Task::Restore(variable, outer), Task::Goal(body)]);
            }
            Some((";" | "=>" | "<=>" | "all", [_, _]) | ("\\+", [_])) => return Ok(None),
            Some(("true", [])) => {}
            Some(("false" | "fail", [])) => loader.out.linear.push(Constraint::FALSE),
            _ => loader.constraint(id)?,
        }
    }
    let named = term.variables().iter().zip(loader.free).filter(|(name, _)| *name != "_");
    let free = named.filter_map(|(name, node)| Some((name.clone(), node?))).collect();
    Ok(Some(Loaded { conjunction: loader.out, free, mentions_trees: loader.mentions_trees }))
}

impl Loader<'_> {
    fn constraint(&mut self, id: TermId) -> Result<(), DecideError> {
        let relation =
            self.term.callable(id).and_then(|(name, arguments)| match (name, arguments) {
                (Atom::EQUALS | Atom::TILDE, [_, _]) => Some((Relation::Eq, arguments)),
                _ => Some((Relation::find(name, arguments.len())?, arguments)),
            });
        match relation {
            Some((Relation::Dif, &[left, right])) => {
                let pairs = paired_elements(self.term, left, right).into_iter();
                let pairs = pairs.map(|pair| pair.map(|side| self.node_of(side))).collect();
                self.out.difs.push(pairs);
            }
            Some((relation, arguments)) => {
                let values = arguments.iter().map(|&argument| self.value(argument)).collect();
                self.relate(relation, values);
            }
            None => {
                let message =
                    "this is no constraint: expected =, ~ or a relation such as gelin/2 or dif/2";
                return Err(DecideError::Invalid {
                    span: self.term.span(id),
                    message: message.to_owned(),
                });
            }
        }
        Ok(())
    }

    fn relate(&mut self, relation: Relation, mut values: Vec<Value>) {
        if !relation.is_on_trees() {
            let forms = self.forms(values);
            let is_read = self.purpose.reads(relation);
            if let Some(constraints) =
                is_read.then(|| meaning::relation(relation, &forms)).flatten()
            {
                return self.out.linear.extend(constraints);
            }
            values = forms.into_iter().map(Value::Form).collect();
        }
        let nodes = self.nodes(values);
        self.mentions_trees |=
            relation.is_on_trees() && !matches!(relation, Relation::Eq | Relation::Dif);
        match (relation, &nodes[..]) {
            (Relation::Tree, _) => {}
            (Relation::Ntree, _) => self.out.linear.push(Constraint::FALSE),
            (Relation::Real, &[a]) => self.make_real(a),
            (Relation::Eq, &[a, b]) => self.out.equations.push([a, b]),
            (Relation::N, &[a, b, c]) => self.out.equations.extend([[a, b], [a, c]]),
            (Relation::Dif, &[a, b]) => self.out.difs.push(vec![[a, b]]),
            _ => self.out.relations.push((relation, nodes)),
        }
    }

    fn value(&mut self, id: TermId) -> Value {
        let term = self.term;
        // The subterms being read, each with the values of its first arguments.
        let (mut enclosing, mut current, mut values) = (Vec::new(), id, Vec::new());
        loop {
            let arguments = term.callable(current).map_or(&[][..], |(_, arguments)| arguments);
            if let Some(&argument) = arguments.get(values.len()) {
                enclosing.push((current, std::mem::take(&mut values)));
                current = argument;
                continue;
            }
            let value = self.build(current, values);
            let Some(outer) = enclosing.pop() else { return value };
            (current, values) = outer;
            values.push(value);
        }
    }

    fn build(&mut self, id: TermId, mut arguments: Vec<Value>) -> Value {
        let name = match self.term.view(id) {
            View::Variable(index) => {
                let free = || *self.free[index].get_or_insert_with(|| self.out.push(Node::Free));
                return Value::Node(self.bound[index].unwrap_or_else(free));
            }
            View::Number(Number::Exact(value)) => {
                return Value::Form(Form::number(value.clone().into()));
            }
            View::Number(Number::Float(value)) => {
                return Value::Form(Form::number(
                    Rational::from_f64(*value).unwrap_or(Rational::ZERO),
                ));
            }
            View::Atom(name) | View::Compound(name, _) => name,
        };
        let Some(relation) = pseudo_term(name, arguments.len()) else {
            self.mentions_trees = true;
            let children = self.nodes(arguments);
            return Value::Node(self.out.push(Node::Label(plain_label(name), children)));
        };
        if !relation.is_on_trees() && self.purpose.reads(relation) {
            match meaning::operation(relation, self.forms(arguments)) {
                Ok(form) => return Value::Form(form),
                Err(forms) => arguments = forms.into_iter().map(Value::Form).collect(),
            }
        }
        let result = self.out.push(Node::Free);
        arguments.insert(0, Value::Node(result));
        self.relate(relation, arguments);
        Value::Node(result)
    }

    fn make_real(&mut self, id: NodeId) {
        match self.out.nodes[id] {
            Node::Free => self.out.nodes[id] = Node::Real,
            Node::Label(..) => self.out.linear.push(Constraint::FALSE),
            Node::Real | Node::Number(_) => {}
        }
    }

    fn forms(&mut self, values: Vec<Value>) -> Vec<Form> {
        let form = |value| match value {
            Value::Form(form) => form,
            Value::Node(id) => {
                self.make_real(id);
                self.out.form(id)
            }
        };
        values.into_iter().map(form).collect()
    }

    fn node_of(&mut self, id: TermId) -> NodeId {
        let value = self.value(id);
        self.node(value)
    }

    fn nodes(&mut self, values: Vec<Value>) -> Vec<NodeId> {
        values.into_iter().map(|value| self.node(value)).collect()
    }

    fn node(&mut self, value: Value) -> NodeId {
        let form = match value {
            Value::Node(id) => return id,
            Value::Form(form) => form,
        };
        match form.leader() {
            None => self.out.push(Node::Number(form.constant)),
            Some(x) if form == Form::variable(x) => x,
            Some(_) => {
                let id = self.out.push(Node::Real);
                self.out.linear.push(Constraint::Zero(form.minus(&Form::variable(id))));
                id
            }
        }
    }
}
