//! Random steps about trees, each shown wrong by a small model, and so to be refused.
//! `CASES=100000` makes a campaign of it.

use std::rc::Rc;

use crate::proof::schema::Sketch;
use crate::reference::kernel::notation::{judge, read};
use crate::syntax::{self, Atom, Relation, TermId, View};
use crate::testing::property::{Dice, Property};

#[derive(Clone, PartialEq)]
enum Tree {
    Number(usize),
    Name(Atom),
    F(Rc<Tree>),
    Cons(Rc<Tree>, Rc<Tree>),
    /// The solution of `X = f(X)`.
    Tower,
    /// The solution of `X = [0|X]`.
    Zeros,
}

use Tree::*;

const VARIABLES: [&str; 3] = ["X", "Y", "Z"];
const VALUES: &str =
    "0 1 2 3 a [] [0] [1] [a] [0,1] [1,1] [1,0,1] [[]] [0|a] f(0) tower zeros [tower]";
const TERMS: &str = "X Y Z X Y Z X Y Z 0 1 2 a [] [X] [Y,1] [X|Y] [0|Z] [1,Y|Z] [X,Z] f(X) f(Y)";

type Test = fn(&Tree) -> bool;

const DOMAINS: &[(&str, Test)] = &[
    ("finite", Tree::is_finite),
    ("infinite", |it| !it.is_finite()),
    ("list", |it| it.items().is_some()),
    ("nlist", |it| it.items().is_none()),
    ("leaf", |it| matches!(it, Number(_) | Name(_))),
    ("nleaf", |it| !matches!(it, Number(_) | Name(_))),
    ("real", |it| matches!(it, Number(_))),
    ("nreal", |it| !matches!(it, Number(_))),
    ("identifier", |it| matches!(it, Name(_))),
    ("nidentifier", |it| !matches!(it, Name(_))),
    ("tree", |_| true),
    ("ntree", |_| false),
    ("cc(0,1)", |it| matches!(it, Number(0 | 1))),
    ("oc(0,2)", |it| matches!(it, Number(1 | 2))),
    ("gt(1)", |it| matches!(it, Number(2..))),
    ("0 u 2", |it| matches!(it, Number(0 | 2))),
    ("lists(1)", |it| it.items().is_some_and(|items| items.len() == 1)),
    ("lists(2)", |it| it.items().is_some_and(|items| items.len() == 2)),
    ("lists_from(1)", |it| it.items().is_some_and(|items| !items.is_empty())),
    ("lists_from(2)", |it| it.items().is_some_and(|items| items.len() >= 2)),
    ("[cc(0,1)]", |it| matches!(it.items().as_deref(), Some([Number(0 | 1)]))),
    ("[real,gt(0)]", |it| matches!(it.items().as_deref(), Some([Number(_), Number(1..)]))),
];

impl Tree {
    fn is_finite(&self) -> bool {
        match self {
            F(part) => part.is_finite(),
            Cons(head, tail) => head.is_finite() && tail.is_finite(),
            _ => !matches!(self, Tower | Zeros),
        }
    }

    fn items(&self) -> Option<Vec<Tree>> {
        match self {
            Name(Atom::NIL) => Some(Vec::new()),
            Cons(head, tail) => Some([vec![Tree::clone(head)], tail.items()?].concat()),
            _ => None,
        }
    }
}

/// The tree of a term, given those of X, Y and Z.
fn value(text: &syntax::Term, id: TermId, values: &[&Tree]) -> Tree {
    match text.view(id) {
        View::Variable(index) => {
            values[VARIABLES.iter().position(|it| *it == text.variables()[index]).unwrap()].clone()
        }
        View::Number(syntax::Number::Exact(it)) => Number(it.numer().try_into().unwrap()),
        View::Atom(name) => Name(name),
        View::Compound(_, &[part]) => match value(text, part, values) {
            Tower => Tower,
            part => F(part.into()),
        },
        View::Compound(_, &[head, tail]) => match [head, tail].map(|id| value(text, id, values)) {
            [Number(0), Zeros] => Zeros,
            [head, tail] => Cons(head.into(), tail.into()),
        },
        _ => panic!("not a tree of the model"),
    }
}

fn holds(name: &str, arguments: &[Tree]) -> Option<bool> {
    let truth = |it: &Tree| if let Number(it @ (0 | 1)) = it { Some(*it == 1) } else { None };
    Some(match (name, arguments) {
        (_, [boolean, rest @ ..]) if let Some(name) = name.strip_prefix('b') => {
            truth(boolean)? == holds(name, rest)?
        }
        (_, [x]) => DOMAINS.iter().find(|it| it.0 == name).unwrap().1(x),
        ("eq" | "=", [x, y]) => x == y,
        ("dif" | "difprime", [x, y]) => x != y,
        ("inlist", [x, list]) => list.items()?.contains(x),
        ("outlist", [x, list]) => !list.items()?.contains(x),
        ("size", [size, list]) => *size == Number(list.items()?.len()),
        ("conc", [x, y, z]) => x.items()? == [y.items()?, z.items()?].concat(),
        ("index", [x, list, Number(at @ 1..)]) => list.items()?.get(at - 1) == Some(x),
        ("index", _) => false,
        ("u", [x, y, z]) => x == y || x == z,
        ("n", [x, y, z]) => x == y && x == z,
        ("if", [x, boolean, y, z]) => x == if truth(boolean)? { y } else { z },
        _ => panic!("{name} is not in the model"),
    })
}

/// A fact as a step writes it, and its truth for the values of X, Y and Z.
struct Formula(String, Box<Truth>);
type Truth = dyn Fn(&[&Tree]) -> bool;

fn atomic(name: &'static str, arguments: &[&str]) -> Formula {
    let text = format!("{name}({})", arguments.join(","));
    let term = read(&text);
    let truth = move |values: &[&Tree]| {
        let parts = term.callable(term.root()).unwrap().1.iter();
        holds(name, &parts.map(|&id| value(&term, id, values)).collect::<Vec<_>>()) == Some(true)
    };
    Formula(text, Box::new(truth))
}

fn membership(variable: usize, &(name, test): &(&str, Test)) -> Formula {
    Formula(format!("{} ~ {name}", VARIABLES[variable]), Box::new(move |it| test(it[variable])))
}

/// An axiom, and the facts that a step of it is given.
fn premises(random: &mut Dice, terms: &[&str]) -> (u8, Vec<Formula>) {
    let domain =
        |random: &mut Dice| membership(random.below(3), &DOMAINS[random.below(DOMAINS.len())]);
    let mut given: Vec<_> = (0..random.below(3)).map(|_| domain(random)).collect();
    let axiom = random.pick(&[8, 22, 11, 11, 11, 11]);
    if axiom != 11 || random.one_in(2) {
        let sides = [random.pick(&VARIABLES), random.pick(terms)];
        given.push(atomic("=", &sides));
    }
    if axiom == 11 {
        let relations = Relation::ALL.into_iter().filter(|it| it.is_on_trees());
        // The relations with more arguments have more ways to go wrong.
        let weighted: Vec<_> = relations.flat_map(|it| vec![it; it.arity().pow(2)]).collect();
        let relation = random.pick(&weighted);
        let arguments: Vec<_> = (0..relation.arity()).map(|_| random.pick(terms)).collect();
        given.push(atomic(relation.name(), &arguments));
    }
    (axiom, given)
}

#[test]
fn no_step_with_a_counterexample_is_accepted() {
    let terms: Vec<_> = TERMS.split(' ').collect();
    let ground = |text| match text {
        "tower" => Tower,
        "zeros" => Zeros,
        "[tower]" => Cons(Tower.into(), Name(Atom::NIL).into()),
        _ => value(&read(text), read(text).root(), &[]),
    };
    let trees: &'static [Tree] = VALUES.split(' ').map(ground).collect::<Vec<_>>().leak();
    let triples = |x| trees.iter().flat_map(move |y| trees.iter().map(move |z| [x, y, z]));
    let points: Vec<[&Tree; 3]> = trees.iter().flat_map(triples).collect();

    let pairs = |name| {
        let with = |x| terms[6..].iter().map(move |&term| atomic(name, &[x, term]));
        VARIABLES.into_iter().flat_map(with).collect::<Vec<_>>()
    };
    let (mut facts, differences) = (pairs("="), pairs("difprime"));
    facts.extend((0..3).flat_map(|x| DOMAINS.iter().map(move |it| membership(x, it))));
    facts.push(Formula("false".to_owned(), Box::new(|_| false)));

    let refusals = Property::cases(300).roll(move |random| {
        let mut refused = 0;
        let (axiom, given) = premises(random, &terms);
        let solutions: Vec<_> =
            points.iter().filter(|it| given.iter().all(|fact| fact.1(&it[..]))).collect();
        let given = given.iter().map(|fact| &*fact.0).collect::<Vec<_>>().join(", ");
        for Formula(text, truth) in if axiom == 22 { &differences } else { &facts } {
            if solutions.iter().any(|it| !truth(&it[..])) {
                let (given, derive) = (Some(given.clone()), Some(text.clone()));
                let step = Sketch { given, derive, ..Sketch::default() };
                let refusal =
                    judge(axiom.try_into().unwrap(), &step).err().map(|reason| reason.to_string());
                assert!(
                    refusal.is_some_and(|it| it.contains("does not follow")),
                    "{axiom}: {step:?}"
                );
                refused += 1;
            }
        }
        refused
    });
    let refused: usize = refusals.iter().sum();
    assert!(refused > refusals.len() * 20, "only {refused} wrong steps were tried");
}
