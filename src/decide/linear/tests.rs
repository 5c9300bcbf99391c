//! Quantifier elimination on examples, and on random formulas against brute force and z3.

use std::io::Write;
use std::process::Command;

use num_rational::BigRational;

use super::{decide, paired_elements};
use crate::decide::formula::Node;
use crate::decide::testing::{ample, read};
use crate::decide::{DecideError, Decision, Formula};
use crate::syntax::{Number, TermId, View};
use crate::testing::property::{Dice, Property};

fn answer(text: &str) -> String {
    decide(&read(text), &ample()).unwrap_or_else(|error| panic!("{text}: {error}")).to_string()
}

#[test]
fn examples() {
    for (text, expected) in [
        ("X all Y ex gtlin(Y,X)", "true"),
        ("Y ex X all gtlin(Y,X)", "false"),
        ("X all Y all (ltlin(X,Y) => Z ex ltlin(X,Z), ltlin(Z,Y))", "true"),
        ("X all (gtlin(X,0) ; ltlin(X,0))", "false"),
        ("X all Y ex 3*Y = X", "true"),
        ("Y ex ltlin(X,Y), lelin(Y,Z)", "ltlin(X,Z)"),
        ("E all (gtlin(E,0) => lelin(X,Y+E))", "lelin(X,Y)"),
        ("X all A+X = B+X", "A = B"),
        ("X all (X ~ cc(0,1) => lelin(A+X,B))", "lelin(A,B-1)"),
        ("gtlin(X,0) ; X = 0", "gelin(X,0)"),
        ("gtlin(X,1) ; ltlin(X,1)", "dif(X,1)"),
        ("gtlin(X,1) ; ltlin(X,2)", "true"),
        ("X ~ cc(0,2) ; X ~ oo(1,3)", "gelin(X,0), ltlin(X,3)"),
        (r"\+ X ~ cc(0,1)", "ltlin(X,0) ; gtlin(X,1)"),
        ("Z ex gelin(Z,X), lelin(Z,Y), dif(Z,0)", "lelin(X,Y), (dif(X,0) ; dif(Y,0))"),
        ("0.1+0.2 = 0.3", "true"),
        ("X ex 100000000000000000000*X = 1, gtlin(X,0), Y = X/3", "Y = 1/300000000000000000000"),
    ] {
        assert_eq!(answer(text), expected, "{text}");
    }
}

#[test]
fn independent_parts_are_eliminated_apart() {
    let each = |text: fn(usize) -> String| String::from_iter((0..60).map(text));
    let sizes = each(|i| format!("(B{i} = A{i} ; B{i} = -A{i}), gelin(B{i},0), ")) + "true";
    let blocks = each(|i| format!("A{i} all ")) + &each(|i| format!("B{i} ex "));
    assert_eq!(answer(&(blocks + &sizes)), "true");
    assert_eq!(answer(&(each(|i| format!("A{i} all B{i} ex ")) + &sizes)), "true");
}

#[test]
fn what_is_not_linear_is_refused() {
    for (text, cause) in [
        ("false, X*Y = 1", "not linear"),
        ("1/X = 1", "divisor"),
        ("X = 1/0", "divisor"),
        ("X = a", "linear expression"),
        ("X = sin(Y)", "linear expression"),
        ("int(X)", "no constraint"),
        ("X", "no constraint"),
    ] {
        let result = decide(&read(text), &ample());
        let is_refused =
            matches!(&result, Err(DecideError::Invalid { message, .. }) if message.contains(cause));
        assert!(is_refused, "{text}: {result:?}");
    }
}

const FREE: [&str; 2] = ["A", "B"];

fn random_formula(dice: &mut Dice, depth: usize, quantifiers: usize, scope: &[&str]) -> String {
    if depth == 0 {
        return dice.comparison(scope);
    }
    if quantifiers > 0 && dice.below(3) > 0 {
        let name = ["X", "Y", "Z", "T"][quantifiers - 1];
        let body = random_formula(dice, depth, quantifiers - 1, &[scope, &[name, name]].concat());
        return format!("({name} {} {body})", dice.pick(&["ex", "all"]));
    }
    let [left, right] = [(); 2].map(|()| random_formula(dice, depth - 1, quantifiers, scope));
    let connective = dice.pick(&[",", ",", ",", ";", ";", "=>", "<=>"]);
    format!("({}{left} {connective} {right})", dice.pick(&["", "", "", r"\+ "]))
}

/// A formula without quantifiers at a point, by nothing but arithmetic.
struct Point<'a> {
    formula: &'a Formula,
    values: [i64; 2],
}

impl Point<'_> {
    fn holds(&self, node: &Node) -> bool {
        match node {
            Node::Constant(value) => *value,
            Node::Not(body) => !self.holds(body),
            Node::And(parts) => parts.iter().all(|part| self.holds(part)),
            Node::Or(parts) => parts.iter().any(|part| self.holds(part)),
            Node::Implies(a, b) => !self.holds(a) || self.holds(b),
            Node::Iff(a, b) => self.holds(a) == self.holds(b),
            Node::Exists(..) | Node::Forall(..) => panic!("a quantifier is left"),
            Node::Atom(id) => {
                let (name, sides) = self.formula.term.callable(*id).unwrap();
                let order = self.value(sides[0]).cmp(&self.value(sides[1]));
                match name.name() {
                    "=" => order.is_eq(),
                    "dif" => order.is_ne(),
                    "gelin" => order.is_ge(),
                    "gtlin" => order.is_gt(),
                    "lelin" => order.is_le(),
                    "ltlin" => order.is_lt(),
                    other => panic!("{other}"),
                }
            }
        }
    }

    fn value(&self, id: TermId) -> BigRational {
        match self.formula.term.view(id) {
            View::Variable(x) => {
                let place = FREE.iter().position(|name| *name == self.formula.name(x)).unwrap();
                BigRational::new(self.values[place].into(), 2.into())
            }
            View::Number(Number::Exact(value)) => value.clone(),
            View::Compound(name, parts) => match (name.name(), parts) {
                ("-", &[a]) => -self.value(a),
                ("-", &[a, b]) => self.value(a) - self.value(b),
                ("+", &[a, b]) => self.value(a) + self.value(b),
                ("*", &[a, b]) => self.value(a) * self.value(b),
                ("/", &[a, b]) => self.value(a) / self.value(b),
                other => panic!("{other:?}"),
            },
            other => panic!("{other:?}"),
        }
    }
}

/// The truth of a formula where A and B are half these values.
fn holds(formula: &Formula, values: [i64; 2]) -> bool {
    Point { formula, values }.holds(&formula.root)
}

#[test]
fn a_formula_and_its_result_agree_on_a_grid() {
    Property::cases(150).roll(|dice| {
        let text = random_formula(dice, 3, 0, &FREE);
        let (formula, result) = (read(&text), read(&answer(&text)));
        for values in (-4..=4).flat_map(|a| (-4..=4).map(move |b| [a, b])) {
            assert_eq!(holds(&formula, values), holds(&result, values), "{text} at {values:?}");
        }
    });
}

#[test]
fn an_instance_and_its_negation_get_the_verdicts_that_the_result_foretells() {
    let verdicts = Property::cases(150).roll(|dice| {
        let text = random_formula(dice, 2, 3, &FREE);
        let values = [(); 2].map(|()| dice.below(9) as i64 - 4);
        let expected = holds(&read(&answer(&text)), values);
        let instance = text.replace('A', &format!("({}/2)", values[0]));
        let instance = instance.replace('B', &format!("({}/2)", values[1]));
        for (text, expected) in [(format!(r"\+ {instance}"), !expected), (instance, expected)] {
            assert_eq!(decide(&read(&text), &ample()), Ok(Decision::Constant(expected)), "{text}");
        }
        usize::from(expected)
    });
    assert!((30..verdicts.len() - 30).contains(&verdicts.iter().sum::<usize>()), "{verdicts:?}");
}

fn smt(formula: &Formula, node: &Node) -> String {
    let apply = |name: &str, parts: &[&Node]| {
        format!(
            "({name} {})",
            parts.iter().map(|part| smt(formula, part)).collect::<Vec<_>>().join(" ")
        )
    };
    match node {
        Node::Constant(value) => value.to_string(),
        Node::Atom(id) => smt_term(formula, *id),
        Node::Not(body) => apply("not", &[body]),
        Node::And(parts) => apply("and", &Vec::from_iter(parts)),
        Node::Or(parts) => apply("or", &Vec::from_iter(parts)),
        Node::Implies(a, b) => apply("=>", &[a, b]),
        Node::Iff(a, b) => apply("=", &[a, b]),
        Node::Exists(x, body) => apply(&format!("exists (({} Real))", formula.name(*x)), &[body]),
        Node::Forall(x, body) => apply(&format!("forall (({} Real))", formula.name(*x)), &[body]),
    }
}

fn smt_term(formula: &Formula, id: TermId) -> String {
    match formula.term.view(id) {
        View::Variable(x) => formula.name(x).to_owned(),
        View::Number(Number::Exact(value)) => format!("(/ {} {})", value.numer(), value.denom()),
        View::Compound(name, &[left, right]) if name.name() == "dif" => {
            let pairs = paired_elements(&formula.term, left, right).into_iter();
            let pairs = pairs.map(|pair| pair.map(|side| smt_term(formula, side)).join(" "));
            format!("(or {})", String::from_iter(pairs.map(|pair| format!("(distinct {pair})"))))
        }
        View::Compound(name, parts) => {
            let names = [("gelin", ">="), ("gtlin", ">"), ("lelin", "<="), ("ltlin", "<")];
            let name = names
                .iter()
                .find(|(ours, _)| *ours == name.name())
                .map_or(name.name(), |pair| pair.1);
            let parts: Vec<_> = parts.iter().map(|&part| smt_term(formula, part)).collect();
            format!("({name} {})", parts.join(" "))
        }
        other => panic!("{other:?}"),
    }
}

/// For each pair of formulas on A and B, `unsat` if z3 finds them equivalent and `sat` if not.
fn z3_on_differences(pairs: &[[String; 2]]) -> Vec<String> {
    let mut script = tempfile::NamedTempFile::new().unwrap();
    writeln!(script, "(declare-const A Real) (declare-const B Real)").unwrap();
    for pair in pairs {
        let [a, b] =
            pair.each_ref().map(|text| read(text)).map(|formula| smt(&formula, &formula.root));
        // The procedure for linear arithmetic, `qsat`, runs for minutes on one of these.
        let check = "(check-sat-using (then simplify nlqsat))";
        writeln!(script, "(push) (assert (xor {a} {b})) {check} (pop)").unwrap();
    }
    let output = Command::new("z3").arg("-smt2").arg(script.path()).output().unwrap();
    String::from_utf8_lossy(&output.stdout).lines().map(str::to_owned).collect()
}

#[test]
#[ignore = "needs z3"]
fn z3_finds_each_result_equivalent_to_its_formula() {
    let forged = ["X ex ltlin(A,X), ltlin(X,B)", "lelin(A,B)"].map(str::to_owned);
    assert_eq!(z3_on_differences(&[forged]), ["sat"]);
    let pairs = Property::cases(150).roll(|dice| {
        let quantifiers = 1 + dice.below(4);
        let text = random_formula(dice, 2, quantifiers, &FREE);
        let eliminated = [answer(&text), text];
        let count = 3 + dice.below(6);
        let body = dice.comparisons(count, &["A", "B", "X", "Y", "Z"]).join(", ");
        let text = format!("X ex Y ex Z ex {body}");
        [eliminated, [crate::decide::testing::simplified(&text, None), text]]
    });
    let pairs = pairs.concat();
    let verdicts = z3_on_differences(&pairs);
    for (pair, verdict) in pairs.iter().zip(&verdicts) {
        assert_eq!(verdict, "unsat", "{pair:?}");
    }
    assert_eq!(verdicts.len(), pairs.len());
}
