//! The names that mean something to the normaliser in Prolog IV mode.

use super::operators::is_finite_domain_operator;
use super::{Atom, Relation};

/// The greatest arity of `call/N`, whose first argument is the closure.
pub const LONGEST_CALL: usize = 11;

/// The relation that a term of this name and arity stands for, its value being the first argument.
pub fn pseudo_term(name: Atom, arity: usize) -> Option<Relation> {
    Some(match (name.name(), arity) {
        ("o", 2) => Relation::Conc,
        (":", 2) => Relation::Index,
        (".+.", 2) => Relation::Plus,
        (".-.", 2) => Relation::Minus,
        (".*.", 2) => Relation::Times,
        ("./.", 2) => Relation::Div,
        ("+", 2) => Relation::Pluslin,
        ("-", 2) => Relation::Minuslin,
        ("*", 2) => Relation::Timeslin,
        ("/", 2) => Relation::Divlin,
        (".+.", 1) => Relation::Uplus,
        (".-.", 1) => Relation::Uminus,
        ("+", 1) => Relation::Upluslin,
        ("-", 1) => Relation::Uminuslin,
        _ => return Relation::find(name, arity + 1),
    })
}

/// Whether a term is a control construct, which `call/1` looks into.
#[inline]
pub fn is_control(name: Atom, arity: usize) -> bool {
    matches!(
        (name, arity),
        (Atom::COMMA | Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW, 2)
            | (Atom::NOT_PROVABLE, 1)
            | (Atom::CUT, 0)
    )
}

/// The label that a name stands for: itself, less one leading `^`. The name `^` is itself.
pub fn plain_label(name: Atom) -> Atom {
    name.name().strip_prefix('^').filter(|rest| !rest.is_empty()).map_or(name, Atom::new)
}

/// Whether a label needs a leading `^` to be read back in Prolog IV mode.
pub fn is_reserved(name: Atom, arity: usize) -> bool {
    pseudo_term(name, arity).is_some() || plain_label(name) != name
}

/// The name that Prolog IV mode reads back as this label.
pub fn escaped_label(name: Atom, arity: usize) -> Atom {
    if is_reserved(name, arity) { Atom::new(&format!("^{}", name.name())) } else { name }
}

/// Whether a built-in takes this argument as a goal or a clause.
pub(super) fn is_code_argument(name: Atom, arity: usize, position: usize) -> bool {
    match (name.name(), arity) {
        ("once" | "ignore" | "time" | "assertion" | "assert" | "asserta" | "assertz", 1)
        | ("forall", 2) => true,
        ("catch", 3) => position != 1,
        ("with_output_to" | "limit", 2) | (">>", 2..) => position == 1,
        ("apply", 2) | ("partition", 4) | ("convlist" | "map_list_to_pairs", 3) => position == 0,
        ("^", 2) | ("findall", 3 | 4) | ("bagof" | "setof" | "aggregate_all", 3) => position == 1,
        ("call", 1..=LONGEST_CALL)
        | ("fd_minimize" | "fd_maximize", 2)
        | ("maplist", 2..)
        | ("foldl", 4..)
        | ("include" | "exclude" | "predsort", 3) => position == 0,
        _ => false,
    }
}

/// Whether a built-in takes this argument as it is written: a goal, a clause, an arithmetic
/// expression, a predicate indicator or a name, in which nothing is a pseudo-term yet.
pub(super) fn is_data_argument(name: Atom, arity: usize, position: usize) -> bool {
    match (name.name(), arity) {
        _ if is_code_argument(name, arity, position) => true,
        ("throw" | "retract" | "retractall", 1)
        | ("abolish" | "dynamic" | "discontiguous" | "current_predicate", 1)
        | ("consult" | "reconsult" | "ensure_loaded" | "use_module" | "listing", 1)
        | ("clause" | "use_module" | "^" | "." | "set_prolog_flag" | "current_prolog_flag", 2)
        | ("=:=" | r"=\=" | "<" | "=<" | ">" | ">=", 2)
        | ("catch" | "op" | "current_op", 3)
        | ("fd_at_least_one" | "fd_at_most_one" | "fd_only_one", 1)
        | ("fd_cardinality", 2 | 3) => true,
        ("is", 2) => position == 1,
        ("aggregate_all", 3) | (">>", 2..) => position == 0,
        (name, 1 | 2) => is_finite_domain_operator(name),
        _ => false,
    }
}

/// Whether the built-in of this name takes any argument as it is written.
pub fn has_data_argument(name: Atom, arity: usize) -> bool {
    (0..arity).any(|position| is_data_argument(name, arity, position))
}
