//! A document as a MiniZinc model, which MiniZinc flattens again with a solver's own library.

use std::collections::BTreeSet;

use super::document::{Call, Document, Term};
use super::shape::Kind;
use super::table::rows;

/// The prefixes of the names that MiniZinc itself declares.
const STANDARD: [&str; 11] = [
    "fzn_",
    "int_",
    "int2",
    "bool_",
    "bool2",
    "float_",
    "set_",
    "array_var_",
    "array_set_element",
    "array_int_",
    "array_bool_",
];

/// The globals whose files in MiniZinc's library are not named after them.
const FILES: [(&str, &str); 2] =
    [("fzn_maximum_arg", "fzn_arg_max"), ("fzn_minimum_arg", "fzn_arg_min")];

/// MiniZinc's globals on integers and booleans.
pub fn standard_globals() -> impl Iterator<Item = &'static str> {
    let has_floats = |kinds: &[Kind]| kinds.contains(&Kind::Floats) || kinds.contains(&Kind::Set);
    let wanted =
        rows().filter(move |(name, row)| name.starts_with("fzn_") && !has_floats(row.kinds));
    wanted.map(|(name, _)| name).filter(|name| !name.ends_with("_par"))
}

/// Whether it has no constraint of a solver's own.
pub fn is_standard(document: &Document) -> bool {
    let is_standard = |name: &str| {
        name.starts_with("array_float_") || STANDARD.iter().any(|it| name.starts_with(it))
    };
    document.constraints.iter().all(|call| is_standard(&call.name) && !call.name.ends_with("_imp"))
}

pub fn as_minizinc(document: &Document) -> Option<String> {
    let mut model = document.clone();
    model.predicates.retain(|(name, _)| !name.starts_with("fzn_"));
    for declaration in &mut model.declarations {
        let is_output = declaration.is_output();
        declaration.annotations =
            is_output.then(|| Term::name("add_to_output")).into_iter().collect();
    }
    let mut files = BTreeSet::new();
    for call in &mut model.constraints {
        call.annotations.retain(|it| *it == Term::name("domain"));
        if call.name.starts_with("fzn_") {
            files.insert(
                FILES.iter().fold(call.name.clone(), |name, (from, to)| name.replace(from, to)),
            );
            give_rows(call, document)?;
        }
    }
    // With no output at all, MiniZinc would print every variable.
    let silence =
        if document.declarations.iter().any(|it| it.is_output()) { "" } else { "output [];\n" };
    let text = model.text()?;
    let includes: String = files.iter().map(|file| format!("include \"{file}.mzn\";\n")).collect();
    Some(format!("{includes}{text}{silence}"))
}

/// MiniZinc wants a table in two dimensions.
fn give_rows(call: &mut Call, document: &Document) -> Option<()> {
    let length = |term: &Term| match term {
        Term::Name(name) => document.declarations.iter().find(|it| it.name == *name)?.length,
        _ => Some(term.parts().len()),
    };
    let (at, width) = match &call.arguments[..] {
        [tuple, ..] if call.name.starts_with("fzn_table_") => (1, length(tuple)?),
        [_, _, Term::Int(symbols), ..] if call.name.starts_with("fzn_regular") => {
            (3, symbols.to_usize()?)
        }
        _ => return Some(()),
    };
    let table = call.arguments.get_mut(at)?;
    let height = length(table)?.checked_div(width)?;
    *table = Term::Call(
        "array2d".into(),
        vec![Term::range(1, height), Term::range(1, width), table.clone()],
    );
    Some(())
}
