//! A user's clauses and queries, made harmless for a real Prolog to run.
//!
//! Each goal becomes one of: a control construct, a call of a predicate in the lists below or of the
//! solver, a call of the user's predicate under a new name, or `pi4_unknown(Name/Arity)`, which ends
//! the query. A goal that is only known at run time goes through `pi4_call/N`, which looks it up in
//! the same list. So no name that a transcript writes or builds is ever called as it is.

use indexmap::IndexSet;

use super::super::dialect::{Dialect, Family};
use super::super::terms::{float, operands, split, tree};
use crate::oracle::model::{Expr, MAX_DEPTH};
use crate::reference::meaning::number::from_exact;
use crate::syntax::{Atom, Number, Term, TermId, View};

pub type Predicate = (Atom, usize);

/// The predicates that call no goal and touch nothing outside their arguments, by arity.
const HARMLESS: [&str; 5] = [
    "true fail false !",
    "var nonvar atom number integer float rational atomic compound callable is_list ground",
    "= \\= == \\== @< @=< @> @>= is =:= =\\= < =< > >= =.. dif unify_with_occurs_check copy_term \
     term_variables succ length member memberchk append reverse last permutation msort sort keysort \
     sum_list sumlist max_list min_list same_length flatten list_to_set pairs_keys pairs_values \
     atom_codes atom_chars atom_length char_code number_codes",
    "compare functor arg between plus append select selectchk nth nth0 nth1 numlist delete subtract \
     nextto pairs_keys_values atom_concat",
    "nth0 nth1 select sort",
];

/// What each argument of a predicate that calls goals is: a term (`-`), a goal that may follow
/// `^`, or a closure that gets so many more arguments.
const CALLERS: [(&str, &str); 24] = [
    (",", "00"),
    (";", "00"),
    ("->", "00"),
    ("*->", "00"),
    ("\\+", "0"),
    ("once", "0"),
    ("ignore", "0"),
    ("forall", "00"),
    ("findall", "-0-"),
    ("findall", "-0--"),
    ("bagof", "-^-"),
    ("setof", "-^-"),
    ("aggregate_all", "-0-"),
    ("maplist", "1-"),
    ("maplist", "2--"),
    ("maplist", "3---"),
    ("maplist", "4----"),
    ("foldl", "3---"),
    ("foldl", "4----"),
    ("include", "1--"),
    ("exclude", "1--"),
    ("partition", "1---"),
    ("fd_minimize", "0-"),
    ("fd_maximize", "0-"),
];

const OWN_PREFIX: &str = "pi4_own_";
const MOST_CALL_ARITY: usize = 8;

pub struct Guard {
    pub dialect: &'static Dialect,
    /// The predicates of the user's program.
    pub defined: IndexSet<Predicate>,
}

impl Guard {
    /// A clause with its head renamed and its body guarded. `None` if it is too deep.
    pub fn clause(&self, clause: &Term) -> Option<Expr> {
        let clause = tree_of(clause, clause.root(), MAX_DEPTH)?;
        let (head, body) = match split(&clause)? {
            (":-", [head, body]) => (head, self.goal(body)),
            _ => (&clause, Expr::leaf("true")),
        };
        let (name, arguments) = split(head)?;
        Some(tree(":-", [renamed(name, arguments), body]))
    }

    /// A clause that makes a predicate exist, and gives it no solution.
    pub fn empty_clause(&self, (name, arity): Predicate) -> Expr {
        let arguments: Vec<Expr> = (0..arity).map(Expr::Var).collect();
        tree(":-", [renamed(name.name(), &arguments), Expr::leaf("fail")])
    }

    /// `None` if it is too deep.
    pub fn query(&self, query: &Term) -> Option<Expr> {
        tree_of(query, query.root(), MAX_DEPTH).map(|goal| self.goal(&goal))
    }

    /// The facts `pi4_known(Goal, Call)`, by which `pi4_call/N` finds what a goal may call.
    pub fn known_goals(&self) -> Vec<Expr> {
        let harmless = (0..).zip(HARMLESS).flat_map(|(arity, names)| {
            names.split_whitespace().map(move |name| (Atom::new(name), arity))
        });
        let all: IndexSet<Predicate> =
            self.defined.iter().copied().chain(harmless).chain(self.dialect.predicates()).collect();
        let fact = |(name, arity): Predicate| {
            let goal = Expr::Tree(name, (0..arity).map(Expr::Var).collect());
            let call = self.goal(&goal);
            tree(":-", [tree("pi4_known", [goal, call]), Expr::leaf("true")])
        };
        all.into_iter().map(fact).collect()
    }

    fn goal(&self, goal: &Expr) -> Expr {
        self.closure(goal, 0)
    }

    /// A term that is called with so many more arguments.
    fn closure(&self, closure: &Expr, more: usize) -> Expr {
        let Expr::Tree(atom, arguments) = closure else { return deferred(closure) };
        let (name, arity) = (atom.name(), arguments.len() + more);
        let caller = CALLERS.iter().find(|(it, kinds)| *it == name && kinds.len() == arity);
        let is_built_in =
            self.dialect.system.family == Family::Gnu && self.dialect.defines(*atom, arity);
        match (name, &arguments[..]) {
            _ if self.defined.contains(&(*atom, arity)) && !is_built_in => renamed(name, arguments),
            (":", [Expr::Tree(module, parts), inner])
                if parts.is_empty() && self.is_library(*module) =>
            {
                self.closure(inner, more)
            }
            ("call", [inner, rest @ ..]) if arity <= MOST_CALL_ARITY => {
                tree("call", [&[self.closure(inner, arity - 1)], rest].concat())
            }
            ("call", []) if (1..=MOST_CALL_ARITY).contains(&more) => Expr::leaf("pi4_call"),
            ("phrase", [rule, list, rest @ ..]) if more == 0 && rest.len() < 2 => {
                let rest = rest.first().cloned().unwrap_or(Expr::Array(Vec::new()));
                tree("call", [self.closure(rule, 2), list.clone(), rest])
            }
            ("not" | "time", [inner]) if more == 0 => {
                tree(if name == "not" { "\\+" } else { "call" }, [self.goal(inner)])
            }
            _ if let Some((_, kinds)) = caller => {
                match kinds[arguments.len()..].contains(|kind| kind != '-') {
                    true => unknown(closure, more),
                    false => Expr::Tree(
                        *atom,
                        arguments
                            .iter()
                            .zip(kinds.chars())
                            .map(|(it, kind)| self.argument(it, kind))
                            .collect(),
                    ),
                }
            }
            _ if is_harmless(name, arity) || self.dialect.defines(*atom, arity) => closure.clone(),
            _ => unknown(closure, more),
        }
    }

    fn is_library(&self, module: Atom) -> bool {
        matches!(module.name(), "user" | "lists") || self.dialect.library == Some(module.name())
    }

    fn argument(&self, argument: &Expr, kind: char) -> Expr {
        match (kind, split(argument)) {
            ('-', _) => argument.clone(),
            ('^', Some(("^", [bound, inner]))) => {
                tree("^", [bound.clone(), self.argument(inner, '^')])
            }
            _ => self.closure(argument, kind.to_digit(10).unwrap_or(0) as usize),
        }
    }
}

/// The predicate that a clause is of.
pub fn head_of(clause: &Term) -> Option<Predicate> {
    let head = match clause.callable(clause.root())? {
        (Atom::NECK, &[head, _]) => head,
        _ => clause.root(),
    };
    clause.callable(head).map(|(name, arguments)| (name, arguments.len()))
}

/// The predicates that a directive makes exist. `None` if it is no declaration.
pub fn declared_predicates(directive: &Term) -> Option<Vec<Predicate>> {
    let directive = tree_of(directive, directive.root(), MAX_DEPTH)?;
    let predicate = |indicator: &Expr| match split(indicator)? {
        ("/", [Expr::Tree(name, _), Expr::Num(arity)]) => {
            Some((*name, arity.numer().to_u8()?.into()))
        }
        _ => None,
    };
    match split(&directive)? {
        ("discontiguous", [_]) => Some(Vec::new()),
        ("dynamic", [all]) => {
            all.elements().unwrap_or(operands(all, ",")).into_iter().map(predicate).collect()
        }
        _ => None,
    }
}

fn is_harmless(name: &str, arity: usize) -> bool {
    HARMLESS.get(arity).is_some_and(|names| names.split_whitespace().any(|it| it == name))
}

fn renamed(name: &str, arguments: &[Expr]) -> Expr {
    tree(&format!("{OWN_PREFIX}{name}"), arguments)
}

/// A closure that is looked up when it is called. The driver has one clause for each arity.
fn deferred(closure: &Expr) -> Expr {
    tree("pi4_call", [closure.clone()])
}

/// A closure that ends the query when it is called.
fn unknown(closure: &Expr, more: usize) -> Expr {
    let name = split(closure).map_or("", |(name, _)| name);
    let arity = Expr::int((closure.arguments().len() + more) as i64);
    let refusal = tree("pi4_unknown", [tree("/", [Expr::leaf(name), arity])]);
    if more == 0 { refusal } else { deferred(&refusal) }
}

/// A term as a tree, with each whole list as an array so that its length is no depth.
fn tree_of(term: &Term, id: TermId, room: usize) -> Option<Expr> {
    let room = room.checked_sub(1)?;
    let all = |ids: &[TermId]| ids.iter().map(|&id| tree_of(term, id, room)).collect::<Option<_>>();
    let mut elements = Vec::new();
    let mut rest = id;
    while let Some((Atom::DOT, &[head, tail])) = term.callable(rest) {
        elements.push(head);
        rest = tail;
    }
    Some(match term.view(id) {
        _ if !elements.is_empty() && term.view(rest) == View::Atom(Atom::NIL) => {
            Expr::Array(all(&elements)?)
        }
        View::Variable(variable) => Expr::Var(variable),
        View::Atom(name) => Expr::Tree(name, Vec::new()),
        View::Number(Number::Exact(number)) => Expr::Num(from_exact(number)),
        View::Number(Number::Float(number)) => float(*number),
        View::Compound(name, arguments) => Expr::Tree(name, all(arguments)?),
    })
}
