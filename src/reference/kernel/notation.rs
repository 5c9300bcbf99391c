//! For tests: steps written in the notation of the files in `axioms/`.

use std::collections::HashMap;
use std::sync::Arc;

use rug::Rational;

use super::machine::answer_numbers::{number, reals};
use crate::proof::schema::Sketch;
use crate::proof::{
    Axiom, Definition, Derivation, Domain, Fact, FactId, Kinds, Linear, Node, Number, Observer,
    Step, Term,
};
use crate::reference::kernel::{Checker, Program, Reason};
use crate::reference::meaning::trees::kinds_tested;
use crate::syntax::{self, Atom, Clause, Mode, Relation, TermId, View, pseudo_term, read_term};

/// A checker, and the numbering of the steps that it is sent.
pub struct Script {
    pub checker: Checker,
    next: FactId,
}

impl Script {
    pub fn new(clauses: &[&str], query: &str) -> Script {
        Script::in_mode(Mode::Prolog4, clauses, query)
    }

    pub fn in_mode(mode: Mode, clauses: &[&str], query: &str) -> Script {
        let read = |text: &str| read_term(text, mode).unwrap();
        let mut program = Program::default();
        for clause in clauses {
            program.add(Arc::new(Clause::from_term(&read(clause), mode).unwrap()));
        }
        let query = Arc::new(Clause::query(&read(query), mode).unwrap());
        Script { checker: Checker::new(program, query), next: 0 }
    }

    pub fn send(&mut self, step: Step) -> FactId {
        self.next += 100;
        self.checker.observe(self.next, step);
        self.next
    }

    pub fn define(&mut self, fresh: &[Definition]) {
        self.send(Step::Derive(Derivation { fresh, ..Derivation::of(Axiom::Existence) }));
    }
}

pub fn read(text: &str) -> syntax::Term {
    read_term(text, Mode::Prolog4).unwrap()
}

fn small(value: &Rational) -> Number {
    let (numerator, denominator) = (value.numer().to_i64(), value.denom().to_i64());
    Number::Small { numerator: numerator.unwrap(), denominator: denominator.unwrap() }
}

/// Reads each member of a list with commas.
fn each<T>(part: &Option<String>, mut one: impl FnMut(&syntax::Term, TermId) -> T) -> Vec<T> {
    let term = read(part.as_deref().unwrap_or("true"));
    let (mut rest, mut all) = (term.root(), Vec::new());
    while let View::Compound(Atom::COMMA, &[first, others]) = term.view(rest) {
        all.push(one(&term, first));
        rest = others;
    }
    if term.view(rest) != View::Atom(Atom::TRUE) {
        all.push(one(&term, rest));
    }
    all
}

fn domain(text: &syntax::Term, id: TermId) -> Domain {
    let size = |id| number(text, id).unwrap().numer().to_usize().unwrap();
    match text.callable(id).map(|(name, parts)| (name, name.name(), parts)) {
        Some((_, "lists", &[count])) => Domain::Lists(size(count)),
        Some((_, "lists_from", &[count])) => Domain::ListsFrom(size(count)),
        Some((_, "[]", [])) => Domain::Vectors(Vec::new()),
        Some((_, ".", &[head, tail])) if let Domain::Vectors(rest) = domain(text, tail) => {
            Domain::Vectors([vec![reals(text, head).unwrap().intervals()], rest].concat())
        }
        Some((_, "n", &[a, b]))
            if let (Domain::Kinds(a), Domain::Kinds(b)) = (domain(text, a), domain(text, b)) =>
        {
            Domain::Kinds(Kinds(a.0 & b.0))
        }
        Some((name, _, [])) => {
            Domain::Kinds(Kinds(pseudo_term(name, 0).and_then(kinds_tested).unwrap()))
        }
        _ => Domain::Reals(reals(text, id).unwrap().intervals()),
    }
}

/// The node of each variable and compound, and the definitions of the new ones.
#[derive(Default)]
struct Nodes {
    known: HashMap<String, Node>,
    new: Vec<Definition>,
}

impl Nodes {
    fn node(&mut self, key: String, construction: Option<(Atom, Vec<Term>)>) -> Node {
        let node = self.known.len() as Node * 1000;
        *self.known.entry(key).or_insert_with(|| {
            self.new.push(Definition { node, construction });
            node
        })
    }

    fn terms(&mut self, text: &syntax::Term, ids: &[TermId]) -> Vec<Term> {
        ids.iter().map(|&id| self.term(text, id)).collect()
    }

    fn term(&mut self, text: &syntax::Term, id: TermId) -> Term {
        match text.view(id) {
            View::Variable(index) => Term::Node(self.node(text.variables()[index].clone(), None)),
            View::Atom(name) => Term::Atom(name),
            View::Compound(name, parts) if number(text, id).is_none() => {
                let construction = (name, self.terms(text, parts));
                Term::Node(self.node(format!("{construction:?}"), Some(construction)))
            }
            _ => Term::Number(small(&number(text, id).unwrap())),
        }
    }

    fn linear(&mut self, text: &syntax::Term, id: TermId) -> Linear {
        let (mut constant, mut terms) = (Rational::new(), Vec::new());
        let mut parts = vec![(id, Rational::from(1))];
        while let Some((id, factor)) = parts.pop() {
            match text.view(id) {
                View::Compound(Atom::PLUS, &[a, b]) => {
                    parts.extend([(a, factor.clone()), (b, factor)])
                }
                View::Compound(Atom::MINUS, &[a, b]) => {
                    parts.extend([(a, factor.clone()), (b, -factor)])
                }
                View::Compound(Atom::STAR, &[k, x]) => {
                    parts.push((x, factor * number(text, k).unwrap()))
                }
                View::Variable(index) => {
                    terms.push((small(&factor), self.node(text.variables()[index].clone(), None)));
                }
                _ => constant += factor * number(text, id).unwrap(),
            }
        }
        Linear { constant: small(&constant), terms }
    }

    fn fact(&mut self, text: &syntax::Term, id: TermId) -> Fact {
        let (name, parts) = text.callable(id).unwrap();
        match (name.name(), parts) {
            ("false", []) => Fact::False,
            ("=", &[x, y]) => Fact::Equal(self.term(text, x), self.term(text, y)),
            ("~", &[x, set]) => Fact::In(self.term(text, x), domain(text, set)),
            (">=", &[form, _]) => Fact::NonNegative(self.linear(text, form)),
            ("=:=", &[form, _]) => Fact::Zero(self.linear(text, form)),
            ("notdif", &[x, y]) => Fact::NotDif(self.term(text, x), self.term(text, y)),
            ("difprime", &[x, y]) => Fact::DifPrime(self.term(text, x), self.term(text, y)),
            _ => {
                let relation = Relation::find(name, parts.len()).unwrap();
                Fact::Relation(relation, self.terms(text, parts).into())
            }
        }
    }

    fn definition(&mut self, text: &syntax::Term, id: TermId) -> Definition {
        let (variable, construction) = match text.view(id) {
            View::Compound(Atom::EQUALS, &[variable, value]) => (variable, text.callable(value)),
            _ => (id, None),
        };
        let Term::Node(node) = self.term(text, variable) else { panic!("not a variable") };
        Definition {
            node,
            construction: construction.map(|(f, parts)| (f, self.terms(text, parts))),
        }
    }
}

/// Has a built-in supply the given facts, and then sends the step that `last` makes of them.
pub fn after_facts(
    sketch: &Sketch,
    query_variables: &[&str],
    last: impl FnOnce(&mut Script, Derivation),
) -> Result<(), Reason> {
    let mut nodes = Nodes::default();
    let variables: Vec<Node> =
        query_variables.iter().map(|&name| nodes.node(name.into(), None)).collect();
    nodes.new.clear();
    nodes.node("Gone".into(), None);
    let gone = std::mem::take(&mut nodes.new);
    let given = each(&sketch.given, |text, id| nodes.fact(text, id));
    let closed = each(&sketch.closed, |text, id| nodes.fact(text, id));
    let terms = each(&sketch.terms, |text, id| nodes.term(text, id));
    let mut old = std::mem::take(&mut nodes.new);
    let mut fresh = each(&sketch.fresh, |text, id| nodes.definition(text, id));
    let conclusions = each(&sketch.derive, |text, id| nodes.fact(text, id));
    nodes.new.retain(|new| fresh.iter().all(|listed| listed.node != new.node));
    for new in nodes.new {
        if new.construction.is_some() { fresh.push(new) } else { old.push(new) }
    }

    let mut script =
        Script::new(&[], &format!("given({})", [&["0"], query_variables].concat().join(",")));
    let instance = script.send(Step::Query { variables: &variables });
    let mut arguments = vec![Term::Number(small(&Rational::new()))];
    arguments.extend(variables.iter().map(|&node| Term::Node(node)));
    let call = script.send(Step::Take { instance, block: 0, goal: 0, arguments: &arguments });
    script.define(&old);
    let mut premises = Vec::new();
    for (case, is_closed) in [(0, true), (1, false)] {
        script.send(Step::Case { choice: call, case });
        script.define(if is_closed { &gone } else { &[] });
        for fact in given.iter().filter(|fact| closed.contains(fact) == is_closed) {
            let id = script.send(Step::Assume { call, premises: &[], fact });
            premises.extend(Some(id).filter(|_| !matches!(fact, Fact::Equal(..))));
        }
    }
    assert!(script.checker.report.refusal.is_none(), "{:?}", script.checker.report.refusal);
    let multipliers = &each(&sketch.multipliers, |text, id| small(&number(text, id).unwrap()));
    let (premises, terms, fresh, conclusions) = (&premises, &terms, &fresh, &conclusions);
    last(
        &mut script,
        Derivation { axiom: Axiom::Existence, premises, terms, multipliers, fresh, conclusions },
    );
    script.checker.finish().refusal.map_or(Ok(()), |refusal| Err(refusal.reason))
}

pub fn judge(axiom: Axiom, sketch: &Sketch) -> Result<(), Reason> {
    after_facts(sketch, &[], |script, derivation| {
        script.send(Step::Derive(Derivation { axiom, ..derivation }));
    })
}
