//! Random sub-domains of trees as text, with what axioms 11 and 12 may each see of them.

use crate::engine::domain::Kinds;
use crate::syntax::{Intervals, Relation};
use crate::testing::property::Dice;

/// Starts a query in which `K` is an infinite tree, and `E` an endless chain of list cells.
pub const CYCLES: &str = "K ex E ex K = f(K), E = [1|E], ";

/// The greatest bound of an interval.
pub const GREATEST: usize = 3;

const NUMBERS: [&str; 8] = ["0", "1", "0", "1", "2", "3", "1/3", "2/3"];
const OTHER_TREES: [&str; 16] = [
    "a", "b", "[]", "[]", "f(a)", "f(b)", "[a]", "[0]", "[1]", "[0,1]", "[1,1]", "[a|b]", "K",
    "f(f(K))", "[K]", "E",
];

#[derive(Clone)]
pub struct SubDomain {
    pub exact: String,
    /// Of category (a): a fraction is only known to lie in an open interval.
    pub narrowing: String,
    /// Of category (b): an interval is only known to hold reals.
    pub construction: String,
}

impl SubDomain {
    pub fn of(text: &str) -> SubDomain {
        SubDomain { exact: text.into(), narrowing: text.into(), construction: text.into() }
    }

    fn of_number(text: &str) -> SubDomain {
        let narrowing = text.replace("1/3", "oo(0.25,0.5)").replace("2/3", "oo(0.5,0.75)");
        SubDomain { narrowing, ..SubDomain::of(text) }
    }

    pub fn ignoring_finiteness(self) -> SubDomain {
        let widen = |text: String| text.replace("infinite", "nleaf").replace("finite", "tree");
        SubDomain {
            narrowing: widen(self.narrowing),
            construction: widen(self.construction),
            ..self
        }
    }
}

pub fn list_of(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

fn small_element(random: &mut Dice) -> String {
    let pool: &[&str] = if random.one_in(2) { &NUMBERS } else { &OTHER_TREES };
    random.pick(pool).to_owned()
}

fn small_list(random: &mut Dice) -> String {
    let pair = |random: &mut Dice| format!("[{},{}]", random.below(2), random.below(2));
    let number = |random: &mut Dice| random.pick(&NUMBERS).to_owned();
    let element = random.pick::<fn(&mut Dice) -> String>(&[small_element, number, pair]);
    list_of((0..random.below(4)).map(|_| element(random)))
}

/// A ground tree, which may mention [`CYCLES`].
pub fn small_tree(random: &mut Dice) -> String {
    if random.one_in(2) { small_list(random) } else { small_element(random) }
}

fn interval(random: &mut Dice) -> String {
    let low = random.below(GREATEST);
    let high = low + 1 + random.below(GREATEST - low);
    match random.pick(&["cc", "cc", "cc", "co", "oc", "oo", "ge", "gt", "le", "lt", "real"]) {
        "real" => "real".to_owned(),
        ray @ ("ge" | "gt" | "le" | "lt") => format!("{ray}({})", random.pick(&[low, high])),
        ends => format!("{ends}({low},{high})"),
    }
}

fn reals(random: &mut Dice, intervals: Intervals) -> SubDomain {
    let exact = match (intervals, random.below(5)) {
        (_, 0) => return SubDomain::of_number(random.pick(&NUMBERS)),
        (Intervals::Union, 1) => "0 u 1".to_owned(),
        (Intervals::Union, 2) => format!("{} u {}", random.below(GREATEST + 1), interval(random)),
        (Intervals::Union, 3) => format!("{} u {}", interval(random), interval(random)),
        _ => interval(random),
    };
    SubDomain { construction: "real".to_owned(), ..SubDomain::of(&exact) }
}

fn kinds(random: &mut Dice) -> SubDomain {
    let forms = (0..=random.below(2)).map(|_| random.pick(&Kinds::BASIC).0.name());
    SubDomain::of(&forms.collect::<Vec<_>>().join(" n "))
}

fn lists(random: &mut Dice, intervals: Intervals) -> SubDomain {
    let size = 1 + random.below(3);
    let finiteness = random.pick(&["", "", "", " n finite", " n infinite"]);
    match random.below(7) {
        0 => SubDomain::of(&(random.pick(&["list", "list n nleaf"]).to_owned() + finiteness)),
        1 => SubDomain::of(&(list_of(vec!["tree".to_owned(); size]) + finiteness)),
        2..=4 => SubDomain::of(&small_list(random)),
        _ => {
            let elements: Vec<_> = (0..size).map(|_| reals(random, intervals)).collect();
            SubDomain {
                exact: list_of(elements.iter().map(|element| element.exact.clone())),
                narrowing: list_of(elements.iter().map(|element| element.narrowing.clone())),
                construction: list_of(vec!["real".to_owned(); size]),
            }
        }
    }
}

/// Mostly of the sort that the argument has in a solution, and now and then of any other.
pub fn of_argument(
    random: &mut Dice,
    relation: Relation,
    position: usize,
    intervals: Intervals,
) -> SubDomain {
    let sort = crate::engine::relations::trees::argument_kinds(relation, position);
    match (sort, random.below(10)) {
        (_, 0 | 1) => SubDomain::of("tree"),
        (Kinds::REAL, 4..) => reals(random, intervals),
        (Kinds::LIST, 4..) => lists(random, intervals),
        _ => match random.below(4) {
            0 => kinds(random),
            1 => reals(random, intervals),
            2 => lists(random, intervals),
            _ => match small_element(random) {
                number if NUMBERS.contains(&&*number) => SubDomain::of_number(&number),
                tree => SubDomain::of(&tree),
            },
        },
    }
}
