//! Problems and values as text in Prolog IV, for people and for saved findings.

use crate::oracle::model::{Expr, NoValue, Problem, as_query};
use crate::reference::meaning::number::to_exact;
use crate::syntax::{Atom, Mode, Number, Operators, Term, TermId, View, WriteOptions, write_term};

/// The query whose solutions are those of the problem. Its variables must have Prolog's names.
pub fn query(problem: &Problem) -> Result<String, NoValue> {
    let names: Vec<String> = problem.variables.iter().map(|it| it.name.clone()).collect();
    Ok(goals(&as_query(&*problem.lower()?, &names)))
}

/// A conjunction on one line, with a space after each goal's comma.
pub fn goals(term: &Term) -> String {
    let (mut text, mut rest) = (String::new(), term.root());
    loop {
        match term.view(rest) {
            View::Compound(Atom::EX, &[variable, scope]) => {
                text += &format!("{} ex ", written(term, variable, 999));
                rest = scope;
            }
            View::Compound(Atom::COMMA, &[first, others]) => {
                text += &format!("{}, ", goal(term, first));
                rest = others;
            }
            _ => return text + &goal(term, rest),
        }
    }
}

fn goal(term: &Term, id: TermId) -> String {
    match term.callable(id) {
        Some((Atom::EQUALS, &[left, right])) => {
            format!("{} = {}", written(term, left, 699), written(term, right, 699))
        }
        _ => written(term, id, 999),
    }
}

/// A number or a tree. `None` if it holds an array or an operation.
pub fn value(value: &Expr, names: &[String]) -> Option<String> {
    let mut term = with_variables(names);
    let id = add_tree(&mut term, value)?;
    Some(written(&term, id, 699))
}

/// A term that has these variables, and no subterm yet.
pub fn with_variables(names: &[String]) -> Term {
    let mut term = Term::default();
    for name in names {
        term.declare(name);
    }
    term
}

/// Adds a tree with its labels as they are, so one that names a relation is a pseudo-term.
pub fn add_tree(term: &mut Term, tree: &Expr) -> Option<TermId> {
    match tree {
        Expr::Var(variable) => Some(term.variable(*variable)),
        Expr::Num(number) => Some(term.number(Number::Exact(to_exact(number)))),
        Expr::Tree(label, parts) => {
            let parts: Vec<_> = parts.iter().map(|it| add_tree(term, it)).collect::<Option<_>>()?;
            Some(term.compound(*label, &parts))
        }
        Expr::Array(_) | Expr::Op(..) => None,
    }
}

fn written(term: &Term, id: TermId, priority: u16) -> String {
    let options = WriteOptions { quoted: true, priority, ..WriteOptions::default() };
    write_term(term, id, &Operators::new(Mode::Prolog4), options)
}
