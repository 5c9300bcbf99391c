//! The short cuts of an unchecked run change nothing in plain Prolog, even where it goes wrong.

use super::{Case, Ending};
use crate::syntax::Mode;
use crate::testing::property::{Dice, Property};

const PREDICATES: [&str; 3] = ["p", "q", "r"];

fn variable(dice: &mut Dice) -> String {
    dice.pick(&["A", "B", "C", "D", "_"]).to_owned()
}

fn number(dice: &mut Dice) -> String {
    let large = ["1152921504606846976", "-1152921504606846977", "9223372036854775807", "1.0e308"];
    let small = ["1", "0", "2", "-1", "7", "0.5", "1.0"];
    if dice.one_in(6) { dice.pick(&large) } else { dice.pick(&small) }.to_owned()
}

fn expression(dice: &mut Dice, depth: usize) -> String {
    match dice.below(if depth == 0 { 5 } else { 10 }) {
        0..=2 => number(dice),
        3 | 4 => variable(dice),
        5 if dice.one_in(3) => dice.pick(&["a", "[]", "f(A)", "pi", "[B]"]).to_owned(),
        5 => {
            format!("{}({})", dice.pick(&["-", "abs", "sign", r"\", "floor"]), expression(dice, 0))
        }
        _ => {
            let operators =
                ["+", "-", "*", "//", "mod", "/", "rem", "div", ">>", r"/\", "min", "max"];
            let operator = dice.pick(&operators);
            format!("{operator}({},{})", expression(dice, depth - 1), expression(dice, depth - 1))
        }
    }
}

fn term(dice: &mut Dice, depth: usize) -> String {
    match dice.below(if depth == 0 { 7 } else { 10 }) {
        0..=3 => variable(dice),
        4 | 5 => number(dice),
        6 => dice.pick(&["a", "[]"]).to_owned(),
        7 => format!("f({},{})", term(dice, depth - 1), term(dice, depth - 1)),
        8 => format!("[{}|{}]", term(dice, depth - 1), term(dice, depth - 1)),
        _ => expression(dice, 1),
    }
}

/// A goal that calls only the predicates from `first` on, so that every query ends.
fn goal(dice: &mut Dice, first: usize, depth: usize) -> String {
    let inner = |dice: &mut Dice| goal(dice, first, depth - 1);
    match dice.below(if depth == 0 { 9 } else { 16 }) {
        0 | 1 => format!("{} = {}", variable(dice), term(dice, 2)),
        2 | 3 => format!("{} is {}", term(dice, 0), expression(dice, 2)),
        4 => {
            let comparison = dice.pick(&["<", "=<", ">", ">=", "=:=", r"=\="]);
            format!("{} {comparison} {}", expression(dice, 1), expression(dice, 1))
        }
        5 if dice.one_in(2) => {
            format!("{} {} {}", term(dice, 1), dice.pick(&["==", r"\==", r"\="]), term(dice, 1))
        }
        5 => {
            let test = dice.pick(&["var", "nonvar", "atom", "integer", "number", "compound"]);
            format!("{test}({})", term(dice, 1))
        }
        6 | 7 if first < PREDICATES.len() => {
            format!("{}({},{})", dice.pick(&PREDICATES[first..]), term(dice, 1), term(dice, 1))
        }
        6..=8 => {
            dice.pick(&["!", "true", "member(A,[0,1,2])", "between(1,2,B)", "fail"]).to_owned()
        }
        9 => format!("({} -> {} ; {})", inner(dice), inner(dice), inner(dice)),
        10 => format!("({} ; {})", inner(dice), inner(dice)),
        11 => format!("({}, {})", inner(dice), inner(dice)),
        12 => format!(r"\+ ({})", inner(dice)),
        13 => format!("findall({},({}),{})", term(dice, 1), inner(dice), variable(dice)),
        _ => format!("catch(({}),error({},_),true)", inner(dice), variable(dice)),
    }
}

fn body(dice: &mut Dice, first: usize) -> String {
    (0..=dice.below(3)).map(|_| goal(dice, first, 2)).collect::<Vec<_>>().join(", ")
}

fn case(dice: &mut Dice) -> Case {
    let mut program = String::new();
    for (rank, name) in PREDICATES.iter().enumerate() {
        if dice.one_in(5) {
            program += &format!(":- dynamic({name}/2).\n");
        }
        for _ in 0..=dice.below(3) {
            let head = format!("{name}({},{})", term(dice, 1), term(dice, 1));
            program += &format!("{head} :- {}.\n", body(dice, rank + 1));
        }
    }
    let query = match dice.below(3) {
        0 => format!("p({},{})", term(dice, 0), term(dice, 0)),
        1 => "(catch(q(_,_),_,true), fail ; catch(p(A,B),error(C,_),true))".to_owned(),
        _ => body(dice, 0),
    };
    Case { parts: vec![(Mode::Iso, program)], mode: Mode::Iso, query }
}

#[test]
fn checked_and_unchecked_runs_agree() {
    let runs = Property::cases(2000).roll(|dice| {
        let case = case(dice);
        let run = case.run(false)?;
        assert_eq!(run, case.run(true)?, "unchecked, and checked:\n{case}");
        Some((!run.answers.is_empty(), matches!(run.ending, Ending::Error(_))))
    });
    let answered = runs.iter().flatten().filter(|run| run.0).count();
    let raised = runs.iter().flatten().filter(|run| run.1).count();
    assert!(answered.min(raised) > runs.len() / 10, "{answered} answered, {raised} raised");
}
