//! The kinds of query in `golden/hard`, on which released solvers have failed, each as a property.

use crate::exact::Rational;
use crate::syntax::Intervals::{self, Simple, Union};
use crate::testing::property::{Dice, Property};
use crate::testing::queries::{Trouble, answer, ensure, expect};

const NAMES: [&str; 4] = ["A", "B", "X", "Y"];

/// The property tells whether its query had an answer. Both outcomes must occur.
fn for_cases(property: impl Fn(&mut Dice, Intervals) -> Result<bool, Trouble> + 'static) {
    let answered = Property::cases(200).seed(3).roll(move |random| {
        let intervals = random.pick(&[Simple, Union]);
        usize::from(property(random, intervals).unwrap_or_else(|fault| panic!("{fault}")))
    });
    let cases = answered.len();
    assert!((cases / 20..cases - cases / 20).contains(&answered.iter().sum::<usize>()));
}

fn between(random: &mut Dice, low: i64, high: i64) -> i64 {
    low + random.below((high - low + 1) as usize) as i64
}

/// Checks a query whose variables, if it has a solution, are fixed as in `solution`.
fn decides(query: &str, mode: Intervals, holds: bool, solution: &str) -> Result<bool, Trouble> {
    expect(query, mode, holds.then_some(solution)).map(|()| holds)
}

/// A sum of two variables, compared with a constant.
struct Row {
    terms: [(i64, usize); 2],
    relation: &'static str,
    constant: i64,
}

impl Row {
    fn system(random: &mut Dice) -> Vec<Row> {
        let row = |random: &mut Dice| Row {
            terms: [(); 2].map(|()| (random.pick(&[-2, -1, -1, 1, 1, 2]), random.below(4))),
            relation: random.pick(&["gelin", "gelin", "gtlin", "lelin", "lelin", "ltlin", "eq"]),
            constant: between(random, -1, 1),
        };
        (0..between(random, 2, 4)).map(|_| row(random)).collect()
    }

    fn holds(&self, values: [i64; 4]) -> bool {
        let sum: i64 = self.terms.iter().map(|&(factor, at)| factor * values[at]).sum();
        match sum.cmp(&self.constant) {
            std::cmp::Ordering::Less => matches!(self.relation, "lelin" | "ltlin"),
            std::cmp::Ordering::Equal => matches!(self.relation, "gelin" | "lelin" | "eq"),
            std::cmp::Ordering::Greater => matches!(self.relation, "gelin" | "gtlin"),
        }
    }
}

fn written(rows: &[Row], names: [&str; 4]) -> String {
    let write = |Row { terms: [(a, x), (b, y)], relation, constant }: &Row| {
        format!("{relation}({a}*{} + {b}*{},{constant})", names[*x], names[*y])
    };
    rows.iter().map(write).collect::<Vec<_>>().join(", ")
}

/// Unifying variables of the tableau must do what writing them with one name does.
fn unifying_is_renaming(equation: &'static str, renamed: [&'static str; 4]) {
    for_cases(move |random, mode| {
        let rows = Row::system(random);
        let expected = answer(&format!("{}, {equation}", written(&rows, renamed)), mode)?;
        expect(&format!("{}, {equation}", written(&rows, NAMES)), mode, expected.as_deref())?;
        Ok(expected.is_some())
    });
}

#[test]
fn two_variables_of_the_tableau_are_unified() {
    unifying_is_renaming("X = Y", ["A", "B", "X", "X"]);
}

#[test]
fn one_unification_merges_several_pairs() {
    unifying_is_renaming("[X,Y] = [A,B]", ["A", "B", "A", "B"]);
}

#[test]
fn one_unification_fixes_several_variables() {
    for_cases(|random, mode| {
        let (rows, values) = (Row::system(random), [(); 4].map(|()| between(random, -2, 2)));
        let equation = format!("[A,B,X,Y] = {values:?}");
        let holds = rows.iter().all(|row| row.holds(values));
        decides(&format!("{}, {equation}", written(&rows, NAMES)), mode, holds, &equation)
    });
}

#[test]
fn a_quotient_is_not_simplified_before_its_divisor_is_known() {
    for_cases(|random, mode| {
        let (over, y) = (random.pick(&["/", "./."]), between(random, -1, 2));
        let (quotient, x) = random.pick(&[
            ("Y / Y", 1),
            ("0 / Y", 0),
            ("(2*Y) / Y", 2),
            ("(Y-Y) / Y", 0),
            ("0*(1 / Y)", 0),
            ("Y*(3 / Y)", 3),
        ]);
        let goals = [format!("X = {}", quotient.replace('/', over)), format!("Y = {y}")];
        decides(&random.shuffled(&goals).join(", "), mode, y != 0, &format!("X = {x}, Y = {y}"))
    });
}

#[test]
fn there_is_no_tolerance() {
    for_cases(|random, mode| {
        let zeros = random.below(60);
        let (times, scale) = (random.pick(&["*", ".*."]), format!("1{}", "0".repeat(zeros)));
        expect(&format!("1.0e-{zeros} {times} X = 1"), mode, Some(&format!("X = {scale}")))?;

        let (bound, side) = (random.pick(&["0", "2", "1/3", "-16777217"]), between(random, -1, 1));
        let (relation, sides) = random.pick::<(&str, &[i64])>(&[
            ("gt", &[1]),
            ("gtlin", &[1]),
            ("le", &[-1, 0]),
            ("lelin", &[-1, 0]),
            ("dif", &[-1, 1]),
            ("eq", &[0]),
        ]);
        let goals = [format!("{relation}(X,{bound})"), format!("X = {bound} + {side}/{scale}")];
        let query = format!("X ex {}", random.shuffled(&goals).join(", "));
        decides(&query, mode, sides.contains(&side), "true")
    });
}

#[test]
fn integers_do_not_wrap_around() {
    for_cases(|random, mode| {
        let width = random.pick(&[16, 24, 28, 31, 32, 53, 60, 61, 63, 64, 128]);
        let modulus = (0..width).fold(Rational::ONE, |power, _| &power + &power);
        let (turns, digit) = (between(random, -1, 2), between(random, 0, 9));
        let value = &(&modulus * &turns.into()) + &digit.into();
        let equation = match random.below(3) {
            0 => format!("X = {value}"),
            1 => format!("X = {modulus} * {turns} + {digit}"),
            _ => format!("X = {modulus} .*. {turns} .+. {digit}"),
        };
        expect(&equation, mode, Some(&format!("X = {value}")))?;
        let goals = ["int(X)".to_owned(), "X ~ cc(0,9)".to_owned(), equation];
        decides(&random.shuffled(&goals).join(", "), mode, turns == 0, &format!("X = {digit}"))
    });
}

#[test]
fn dif_decides_trees_that_become_cyclic_later() {
    for_cases(|random, mode| {
        let count = 2 + random.below(4);
        let node = |_| (random.below(count), if random.one_in(4) { "a" } else { "[]" });
        let nodes: Vec<_> = (0..count).map(node).collect();
        // Two walks through n nodes that ever differ do so within n² steps.
        let walk = |start: usize| {
            let places = std::iter::successors(Some(start), |&at| Some(nodes[at].0));
            places.map(|at| nodes[at].1).take(count * count)
        };
        let differ = walk(0).ne(walk(1));
        let mut goals = Vec::new();
        for (at, (next, label)) in nodes.iter().enumerate() {
            goals.extend([format!("_X{at} = f(_X{next},_P{at})"), format!("_P{at} = {label}")]);
        }
        let goals = random.shuffled(&goals);
        let (flag, trees) = (usize::from(differ), goals.join(", "));
        let reified = answer(&format!("bdif(B,_X0,_X1), {trees}"), mode)?.unwrap_or_default();
        ensure(reified.contains(&format!("B = {flag}")), || format!("{trees} gave {reified}"))?;
        for known in 0..=goals.len() {
            let query = [&["dif(_X0,_X1)".to_owned()], &goals[..known]].concat().join(", ");
            let holds = answer(&query, mode)?.is_some();
            ensure(holds == differ || holds && known < goals.len(), || {
                format!("{query}: {holds}")
            })?;
        }
        Ok(differ)
    });
}

#[test]
fn a_negative_base_keeps_every_exponent() {
    for_cases(|random, mode| {
        let (base, exponent) = (between(random, -5, -2), between(random, 0, 9));
        let (sign, greatest) = (random.pick(&[1, 1, -1]), between(random, 0, 12));
        let goals = [
            format!("X ~ cc({},{})", base - between(random, 0, 2), between(random, base, 4)),
            format!("N ~ cc(0,{greatest})"),
            format!("{} = power(X,N)", sign * base.pow(exponent as u32)),
            format!("X = {base}"),
        ];
        let (holds, solution) =
            (sign == 1 && exponent <= greatest, format!("X = {base}, N = {exponent}"));
        decides(&random.shuffled(&goals).join(", "), mode, holds, &solution)
    });
}

#[test]
fn a_divisor_may_end_at_zero() {
    for_cases(|random, mode| {
        let (top, end) = (random.pick(&[-6, -1, 1, 3]), random.pick(&[-4, -1, 0, 1, 2]));
        let interval = |ends: [&str; 2]| match end < 0 {
            true => format!("X ~ {}({end},0)", ends[0]),
            false => format!("X ~ {}(0,{end})", ends[1]),
        };
        let divisor = interval(random.pick(&[["cc", "cc"], ["co", "oc"]]));
        let query = random.shuffled(&[divisor, format!("V = {top} ./. X")]).join(", ");
        let bound = f64::from(top) / f64::from(end);
        let ray = if bound < 0.0 { "le" } else { "ge" };
        let expected = format!("{}, V ~ {ray}({bound})", interval(["co", "oc"]));
        decides(&query, mode, end != 0, &expected)
    });
}
