//! Indexes find the clauses that trying each one finds, in the same order.

use super::builtins::{expect, outcome};
use super::property::{Dice, Property};
use crate::syntax::Mode;

/// A term whose variables are all anonymous.
fn term(dice: &mut Dice, depth: u32) -> String {
    match dice.below(if depth == 0 { 4 } else { 8 }) {
        0 => dice.pick(&["a", "b", "[]"]).to_owned(),
        1 => dice.below(3).to_string(),
        2 => "_".to_owned(),
        3 => dice.pick(&["_", "1.0", "1.5", "100000000000000000000"]).to_owned(),
        4 => format!("f({})", term(dice, depth - 1)),
        5 => format!("f({},{})", term(dice, depth - 1), term(dice, depth - 1)),
        6 => format!("[{}|{}]", term(dice, depth - 1), term(dice, depth - 1)),
        _ => format!("[{}{}]", "a,".repeat(dice.pick(&[1, 15, 20])), term(dice, 0)),
    }
}

/// The number of a clause comes last, so that the first argument is not what tells clauses apart.
fn head(dice: &mut Dice, number: &str) -> String {
    format!("p({},{},{number})", term(dice, 2), term(dice, 3))
}

fn heads(dice: &mut Dice) -> Vec<String> {
    (0..17 + dice.below(30)).map(|number| head(dice, &number.to_string())).collect()
}

/// Runs goals that each write `=` if an index agrees with a scan, and counts the clauses found.
fn compare(program: &str, goals: &[String]) -> usize {
    let program = format!(
        "{program}
        scan(Head, All) :- member(Clause, All), Clause = Head.
        same(Goal, Head, All) :-
            arg(3, Head, N), findall(N, Goal, Found), findall(N, scan(Head, All), Expected),
            ( Found == Expected -> write(=), forall(member(_, Found), write(+)) ; print(Head-Found) )."
    );
    let written = outcome(&program, "", &format!("{}, fail", goals.join(", ")), Mode::Iso);
    assert_eq!(written.replace('+', ""), "=".repeat(goals.len()) + "false", "{program}\n{goals:?}");
    written.matches('+').count()
}

#[test]
fn a_static_predicate_gives_the_clauses_that_match() {
    let found = Property::cases(12).roll(|dice| {
        let heads = heads(dice);
        let program = format!("{}.\nall([{}]).", heads.join(".\n"), heads.join(","));
        let goal = |_| format!(r"\+ \+ (all(All), H = {}, same(H, H, All))", head(dice, "_"));
        compare(&program, &(0..24).map(goal).collect::<Vec<_>>())
    });
    assert!(found.iter().sum::<usize>() > 200);
}

#[test]
fn a_dynamic_predicate_gives_the_clauses_that_match_while_it_changes() {
    let found = Property::cases(8).roll(|dice| {
        let mut heads = heads(dice);
        let program = format!(":- dynamic(p/3).\n{}.", heads.join(".\n"));
        let goal = |round: usize| {
            let added = head(dice, &(100 + round).to_string());
            let change = match dice.below(3) {
                0 => {
                    heads.push(added.clone());
                    format!("assertz({added})")
                }
                1 => {
                    heads.insert(0, added.clone());
                    format!("asserta({added})")
                }
                _ => format!("retract({})", heads.remove(dice.below(heads.len()))),
            };
            let call = dice.pick(&["H", "clause(H, true)"]);
            let (sought, all) = (head(dice, "_"), heads.join(","));
            format!(r"\+ \+ ({change}, H = {sought}, same({call}, H, [{all}]))")
        };
        compare(&program, &(0..16).map(goal).collect::<Vec<_>>())
    });
    assert!(found.iter().sum::<usize>() > 100);
}

#[test]
fn a_look_up_sees_the_clauses_of_the_moment_when_it_began() {
    let program =
        ":- dynamic(e/2). fill :- forall(between(1,30,I), (K is I mod 10, assertz(e(I,k(K))))).";
    expect(
        program,
        "",
        Mode::Iso,
        r"
        fill, e(X,k(3)), assertz(e(99,k(3))), retractall(e(23,_)) ==> X = 3 ; X = 13 ; X = 23
        fill, retract(e(X,k(3))), \+ e(X,k(3)) ==> X = 3 ; X = 13 ; X = 23
        fill, \+ \+ (T = k(T), \+ e(_,T), assertz(e(0,T)), e(0,T), e(N,T), write(N)) ==> 0true
    ",
    );
}
