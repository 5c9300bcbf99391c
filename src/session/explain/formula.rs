//! The formulas that the machine of §5.3 rewrites.

use std::rc::Rc;

use crate::syntax::{Atom, Goal, Operators, Term, TermId, WriteOptions, write_term};

/// How many characters of a formula are shown.
const WIDTH: usize = 600;

pub type Shared = Rc<Formula>;

pub enum Formula {
    True,
    /// `false`, an equality or a relation.
    Atomic(Goal),
    Call(Atom, Vec<TermId>),
    And(Shared, Shared),
    Or(Shared, Shared),
    Exists(usize, Shared),
    /// `⟨m⟩`, or `⟨false⟩`.
    SolvedConjunction(Option<SolvedConjunction>),
}

/// An existential conjunction that the axioms do not refute.
#[derive(Clone, Default)]
pub struct SolvedConjunction {
    pub atoms: Vec<Goal>,
    /// The variables whose quantifiers are inside it.
    pub hidden: Vec<usize>,
    /// Its answer.
    pub text: String,
}

pub fn and(p: Shared, q: Shared) -> Shared {
    Rc::new(Formula::And(p, q))
}

pub fn or(p: Shared, q: Shared) -> Shared {
    Rc::new(Formula::Or(p, q))
}

pub fn exists(variables: impl DoubleEndedIterator<Item = usize>, p: Shared) -> Shared {
    variables.rev().fold(p, |p, variable| Rc::new(Formula::Exists(variable, p)))
}

/// The members joined from the right, or `empty`.
pub fn join(members: Vec<Shared>, by: fn(Shared, Shared) -> Shared, empty: Formula) -> Shared {
    members.into_iter().rev().reduce(|rest, first| by(first, rest)).unwrap_or_else(|| empty.into())
}

pub fn write(formula: &Formula, terms: &Term, operators: &Operators) -> String {
    enum Task<'a> {
        Text(&'static str),
        /// With whether a conjunction or a disjunction needs brackets there.
        Formula(&'a Formula, bool),
    }
    let options = WriteOptions { quoted: true, priority: 699, ..WriteOptions::default() };
    let term = |&id: &TermId| write_term(terms, id, operators, options);
    let call = |name: &str, arguments: &[TermId]| match arguments {
        [] => name.to_owned(),
        _ => format!("{name}({})", arguments.iter().map(term).collect::<Vec<_>>().join(",")),
    };
    let (mut text, mut tasks) = (String::new(), vec![Task::Formula(formula, false)]);
    while let Some(task) = tasks.pop() {
        if text.len() > WIDTH {
            return text + " …";
        }
        let (formula, is_operand) = match task {
            Task::Formula(formula, is_operand) => (formula, is_operand),
            Task::Text(piece) => {
                text += piece;
                continue;
            }
        };
        text += &match formula {
            Formula::True => "true".to_owned(),
            Formula::Atomic(Goal::Unify([x, y])) => format!("{} = {}", term(x), term(y)),
            Formula::Atomic(Goal::Relation(relation, arguments)) => {
                call(relation.name(), arguments)
            }
            Formula::Atomic(_) => "false".to_owned(),
            Formula::Call(name, arguments) => call(&crate::syntax::quote_atom(*name), arguments),
            Formula::SolvedConjunction(Some(m)) if m.atoms.is_empty() => "⟨true⟩".to_owned(),
            Formula::SolvedConjunction(m) => {
                format!("⟨{}⟩", m.as_ref().map_or("false", |m| &m.text))
            }
            Formula::Exists(variable, p) => {
                tasks.push(Task::Formula(p, true));
                format!("∃{} ", terms.variables()[*variable])
            }
            Formula::And(p, q) | Formula::Or(p, q) => {
                let sign = if matches!(formula, Formula::And(..)) { " ∧ " } else { " ∨ " };
                tasks.extend(is_operand.then_some(Task::Text(")")));
                tasks.extend([Task::Formula(q, true), Task::Text(sign), Task::Formula(p, true)]);
                if is_operand { "(" } else { "" }.to_owned()
            }
        };
    }
    text
}
