//! A small model that calls some constraints, to see whether a solver has them.

use super::document::{Base, Call, Declaration, Document, Term};
use super::shape::Kind;
use super::table::signatures;

/// No variable is used twice, so the model has a solution if each constraint has.
pub fn sample(names: &[&str]) -> Document {
    let mut document = Document::default();
    for name in names {
        let Some(signature) = signatures(name).first() else { continue };
        let arguments =
            signature.kinds.iter().map(|&kind| argument(kind, &mut document.declarations));
        let call = Call {
            offset: 0,
            name: (*name).to_owned(),
            arguments: arguments.collect(),
            annotations: Vec::new(),
        };
        document.constraints.push(call);
    }
    document
}

fn argument(kind: Kind, declarations: &mut Vec<Declaration>) -> Term {
    let mut element = |_| match (kind.base(), kind.is_fixed()) {
        (Base::Set, _) => Term::range(1, 1),
        (Base::Bool, true) => Term::Bool(true),
        (_, true) => Term::Int(1.into()),
        (base, false) => {
            let name = format!("x{}", declarations.len());
            let domain = (base == Base::Int).then(|| Term::range(1, 2));
            declarations.push(Declaration::variable(name.clone(), base, domain));
            Term::Name(name)
        }
    };
    match kind {
        Kind::Nodes => Term::Array((0..2).map(element).collect()),
        _ if kind.is_array() => Term::Array(vec![element(0)]),
        _ => element(0),
    }
}
