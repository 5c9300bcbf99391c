//! Random conjuncts on four variables, from every family of relations.

use crate::engine::domain::Kinds;
use crate::engine::relations::trees::argument_kinds;
use crate::syntax::Relation::{self, *};
use crate::testing::property::Dice;

const VARIABLES: [&str; 4] = ["W", "X", "Y", "Z"];
const NUMBERS: [&str; 9] = ["0", "1", "0", "1", "2", "3", "-1", "1/2", "1/3"];
const INTERVALS: [&str; 9] =
    ["cc(0,1)", "oc(0,2)", "cc(1,3)", "cc(-3,3)", "gt(0)", "le(1)", "0 u 2", "real", "int"];
const KINDS: [&str; 10] =
    ["tree", "list", "nlist", "finite", "finite", "infinite", "infinite", "leaf", "nleaf", "nreal"];

/// A conjunction keeps mostly to one theme, so that its conjuncts interact.
#[derive(Clone, Copy)]
pub enum Theme {
    Trees,
    Finiteness,
    Lists,
    Intervals,
    Linear,
    Mixed,
}

impl Theme {
    pub const ALL: [Theme; 6] = [
        Theme::Trees,
        Theme::Finiteness,
        Theme::Lists,
        Theme::Intervals,
        Theme::Linear,
        Theme::Mixed,
    ];
}

fn variable(random: &mut Dice) -> String {
    random.pick(&VARIABLES).to_owned()
}

fn number(random: &mut Dice) -> String {
    match random.below(8) {
        0 | 1 => random.pick(&NUMBERS).to_owned(),
        2 => random.pick(&INTERVALS).to_owned(),
        _ => variable(random),
    }
}

fn sum(random: &mut Dice) -> String {
    match random.below(5) {
        0 => format!("{} + {}", variable(random), number(random)),
        1 => format!("{} - {}*{}", number(random), random.pick(&NUMBERS), variable(random)),
        _ => number(random),
    }
}

fn list(random: &mut Dice, depth: usize) -> String {
    let mut elements = Vec::new();
    for _ in 0..random.below(4) {
        elements.push(if random.one_in(2) { number(random) } else { tree(random, depth) });
    }
    match elements.join(",") {
        _ if random.one_in(2) => variable(random),
        front if !front.is_empty() && random.one_in(3) => {
            format!("[{front}|{}]", variable(random))
        }
        all => format!("[{all}]"),
    }
}

fn tree(random: &mut Dice, depth: usize) -> String {
    match random.below(if depth == 0 { 8 } else { 14 }) {
        0 => random.pick(&["a", "b", "[]"]).to_owned(),
        1 => random.pick(&KINDS).to_owned(),
        2 => number(random),
        3..=7 => variable(random),
        8 | 9 => format!("f({})", tree(random, depth - 1)),
        10 | 11 => format!("g({},{})", tree(random, depth - 1), tree(random, depth - 1)),
        _ => list(random, depth - 1),
    }
}

/// From few shapes, so that one compound is often built twice.
fn pair(random: &mut Dice) -> String {
    match random.below(8) {
        0 | 1 => variable(random),
        2 => format!("g({},{})", pair(random), variable(random)),
        3 => format!("[{}|{}]", variable(random), variable(random)),
        4 => format!("g({},{})", variable(random), random.pick(&["finite", "a", "X"])),
        _ => random.pick(&["g(X,Y)", "g(X,Y)", "g(Z,Y)", "g(finite,finite)"]).to_owned(),
    }
}

fn call(random: &mut Dice, relations: &[Relation], any_tree: fn(&mut Dice) -> String) -> String {
    let relation = random.pick(relations);
    let argument = |position| match argument_kinds(relation, position) {
        _ if relation.is_linear() => sum(random),
        _ if !relation.is_on_trees() => number(random),
        Kinds::REAL if relation.arity() > 1 => number(random),
        Kinds::LIST => list(random, 1),
        _ => any_tree(random),
    };
    let arguments: Vec<_> = (0..relation.arity()).map(argument).collect();
    format!("{}({})", relation.name(), arguments.join(","))
}

pub fn conjunct(random: &mut Dice, theme: Theme) -> String {
    let family = |belongs: fn(Relation) -> bool| {
        Relation::ALL.into_iter().filter(|&relation| belongs(relation)).collect::<Vec<_>>()
    };
    let any_tree = |random: &mut Dice| tree(random, 2);
    let binding = |random: &mut Dice, term: fn(&mut Dice) -> String| {
        format!("{} ~ {}", variable(random), term(random))
    };
    match (theme, random.below(8)) {
        (Theme::Mixed, _) | (_, 0) => {
            let theme = random.pick(&Theme::ALL[..5]);
            conjunct(random, theme)
        }
        (Theme::Trees, 1..=3) => binding(random, any_tree),
        (Theme::Trees, 4 | 5) => call(random, &[Dif, Beq, Bdif, U, If], any_tree),
        (Theme::Trees, _) => call(random, &family(Relation::is_on_trees), any_tree),
        (Theme::Finiteness, 1 | 2) => binding(random, pair),
        (Theme::Finiteness, 3 | 4) => call(random, &[Infinite, Infinite, Finite], pair),
        (Theme::Finiteness, _) => call(random, &[Bfinite, Binfinite, Beq, Dif, U], pair),
        (Theme::Lists, 1) => binding(random, |random| list(random, 1)),
        (Theme::Lists | Theme::Intervals | Theme::Linear, 1 | 2) => binding(random, number),
        (Theme::Lists, _) => {
            let relations = [Size, Conc, Conc, Index, Inlist, Outlist, Binlist, Boutlist];
            call(random, &relations, |random| tree(random, 1))
        }
        (Theme::Intervals | Theme::Linear, 3) => call(random, &[Dif, Beq, Bdif, U, If], sum),
        (Theme::Intervals, _) => {
            call(random, &family(|it| !it.is_on_trees() && !it.is_linear()), number)
        }
        (Theme::Linear, _) => call(random, &family(Relation::is_linear), sum),
    }
}
