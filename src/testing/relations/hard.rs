//! The kinds of query in `golden/hard`, on which released solvers have failed, each as a property.

use quickcheck::Gen;

use crate::exact::Rational;
use crate::syntax::Intervals::{self, Simple, Union};
use crate::testing::queries::{
    Trouble, answer, below, ensure, expect, one_in, pick, scaled, shuffled,
};

const NAMES: [&str; 4] = ["A", "B", "X", "Y"];

/// The property tells whether its query had an answer. Both outcomes must occur.
fn for_cases(property: impl Fn(&mut Gen, Intervals) -> Result<bool, Trouble>) {
    let mut random = Gen::from_size_and_seed(100, 3);
    let cases = scaled(200);
    let outcomes = (0..cases).map(|case| property(&mut random, [Simple, Union][case % 2]));
    let answered = outcomes.filter(|it| *it.as_ref().unwrap_or_else(|fault| panic!("{fault}")));
    assert!((cases / 20..cases - cases / 20).contains(&answered.count()));
}

fn between(random: &mut Gen, low: i64, high: i64) -> i64 {
    low + below(random, (high - low + 1) as usize) as i64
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
    fn system(random: &mut Gen) -> Vec<Row> {
        let row = |random: &mut Gen| Row {
            terms: [(); 2].map(|()| (pick(random, &[-2, -1, -1, 1, 1, 2]), below(random, 4))),
            relation: pick(random, &["gelin", "gelin", "gtlin", "lelin", "lelin", "ltlin", "eq"]),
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
fn unifying_is_renaming(equation: &str, renamed: [&str; 4]) {
    for_cases(|random, mode| {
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
        let (over, y) = (pick(random, &["/", "./."]), between(random, -1, 2));
        let (quotient, x) = pick(
            random,
            &[
                ("Y / Y", 1),
                ("0 / Y", 0),
                ("(2*Y) / Y", 2),
                ("(Y-Y) / Y", 0),
                ("0*(1 / Y)", 0),
                ("Y*(3 / Y)", 3),
            ],
        );
        let goals = [format!("X = {}", quotient.replace('/', over)), format!("Y = {y}")];
        decides(&shuffled(random, &goals).join(", "), mode, y != 0, &format!("X = {x}, Y = {y}"))
    });
}

#[test]
fn there_is_no_tolerance() {
    for_cases(|random, mode| {
        let zeros = below(random, 60);
        let (times, scale) = (pick(random, &["*", ".*."]), format!("1{}", "0".repeat(zeros)));
        expect(&format!("1.0e-{zeros} {times} X = 1"), mode, Some(&format!("X = {scale}")))?;

        let (bound, side) = (pick(random, &["0", "2", "1/3", "-16777217"]), between(random, -1, 1));
        let (relation, sides) = pick::<(&str, &[i64])>(
            random,
            &[
                ("gt", &[1]),
                ("gtlin", &[1]),
                ("le", &[-1, 0]),
                ("lelin", &[-1, 0]),
                ("dif", &[-1, 1]),
                ("eq", &[0]),
            ],
        );
        let goals = [format!("{relation}(X,{bound})"), format!("X = {bound} + {side}/{scale}")];
        let query = format!("X ex {}", shuffled(random, &goals).join(", "));
        decides(&query, mode, sides.contains(&side), "true")
    });
}

#[test]
fn integers_do_not_wrap_around() {
    for_cases(|random, mode| {
        let width = pick(random, &[16, 24, 28, 31, 32, 53, 60, 61, 63, 64, 128]);
        let modulus = (0..width).fold(Rational::ONE, |power, _| &power + &power);
        let (turns, digit) = (between(random, -1, 2), between(random, 0, 9));
        let value = &(&modulus * &turns.into()) + &digit.into();
        let equation = match below(random, 3) {
            0 => format!("X = {value}"),
            1 => format!("X = {modulus} * {turns} + {digit}"),
            _ => format!("X = {modulus} .*. {turns} .+. {digit}"),
        };
        expect(&equation, mode, Some(&format!("X = {value}")))?;
        let goals = ["int(X)".to_owned(), "X ~ cc(0,9)".to_owned(), equation];
        decides(&shuffled(random, &goals).join(", "), mode, turns == 0, &format!("X = {digit}"))
    });
}

#[test]
fn dif_decides_trees_that_become_cyclic_later() {
    for_cases(|random, mode| {
        let count = 2 + below(random, 4);
        let node = |_| (below(random, count), if one_in(random, 4) { "a" } else { "[]" });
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
        let goals = shuffled(random, &goals);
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
        let (sign, greatest) = (pick(random, &[1, 1, -1]), between(random, 0, 12));
        let goals = [
            format!("X ~ cc({},{})", base - between(random, 0, 2), between(random, base, 4)),
            format!("N ~ cc(0,{greatest})"),
            format!("{} = power(X,N)", sign * base.pow(exponent as u32)),
            format!("X = {base}"),
        ];
        let (holds, solution) =
            (sign == 1 && exponent <= greatest, format!("X = {base}, N = {exponent}"));
        decides(&shuffled(random, &goals).join(", "), mode, holds, &solution)
    });
}

#[test]
fn a_divisor_may_end_at_zero() {
    for_cases(|random, mode| {
        let (top, end) = (pick(random, &[-6, -1, 1, 3]), pick(random, &[-4, -1, 0, 1, 2]));
        let interval = |ends: [&str; 2]| match end < 0 {
            true => format!("X ~ {}({end},0)", ends[0]),
            false => format!("X ~ {}(0,{end})", ends[1]),
        };
        let divisor = interval(pick(random, &[["cc", "cc"], ["co", "oc"]]));
        let query = shuffled(random, &[divisor, format!("V = {top} ./. X")]).join(", ");
        let bound = f64::from(top) / f64::from(end);
        let ray = if bound < 0.0 { "le" } else { "ge" };
        let expected = format!("{}, V ~ {ray}({bound})", interval(["co", "oc"]));
        decides(&query, mode, end != 0, &expected)
    });
}
