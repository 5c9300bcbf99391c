//! The short cuts of finite domains: bit sets, exclusions, native labelling, and the refutation of
//! cycles. Each query runs with the reference checking the library's clauses, and unchecked, and the
//! two must print the same.

use std::collections::BTreeSet;

use super::builtins::{iso, outcome};
use super::property::{Dice, Property};
use crate::syntax::Mode;

const NAMES: [&str; 4] = ["W", "X", "Y", "Z"];

type Point = [i64; 4];

struct Goal {
    text: String,
    holds: Box<dyn Fn(Point) -> bool>,
}

fn goal(dice: &mut Dice) -> Goal {
    let [i, j, k] = [(); 3].map(|()| dice.below(NAMES.len()));
    let [x, y, z] = [i, j, k].map(|at| NAMES[at]);
    let c = dice.within(-3..4);
    let (text, holds): (_, Box<dyn Fn(Point) -> bool>) = match dice.below(10) {
        0..4 => (format!(r"{x} #\= {y} + ({c})"), Box::new(move |p| p[i] != p[j] + c)),
        4 => ("fd_all_different([W,X,Y,Z])".to_owned(), Box::new(|p| BTreeSet::from(p).len() == 4)),
        5 => (format!("{x} = {y}"), Box::new(move |p| p[i] == p[j])),
        6 => (format!("{x} + {y} #= {z} + ({c})"), Box::new(move |p| p[i] + p[j] == p[k] + c)),
        7 => (format!("{x} #< {y} + ({c})"), Box::new(move |p| p[i] < p[j] + c)),
        8 => {
            (format!(r"({x} #= {c} #\/ {y} #\= {z})"), Box::new(move |p| p[i] == c || p[j] != p[k]))
        }
        _ => (format!("{x} #\\= {c}"), Box::new(move |p| p[i] != c)),
    };
    Goal { text, holds }
}

/// Mostly a bit set; with a far value, a union; and now and then past what binary32 counts by ones.
fn domain(dice: &mut Dice) -> Vec<i64> {
    let mut values: BTreeSet<_> = (0..5).map(|_| dice.within(-2..5)).collect();
    if dice.one_in(4) {
        values.insert(dice.pick(&[64, 125, 126, 500, 1 << 23, (1 << 24) + 2]));
    }
    values.into_iter().collect()
}

/// The goals of a random model, and its solutions in ascending order.
fn model(dice: &mut Dice) -> (String, Vec<Point>) {
    let domains = NAMES.map(|_| domain(dice));
    let goals: Vec<_> = (0..1 + dice.below(5)).map(|_| goal(dice)).collect();
    let mut points = vec![[0; 4]];
    for (at, values) in domains.iter().enumerate() {
        let with = |mut point: Point, value| {
            point[at] = value;
            point
        };
        points = points
            .iter()
            .flat_map(|&it| values.iter().map(move |&value| with(it, value)))
            .collect();
    }
    points.retain(|&point| goals.iter().all(|goal| (goal.holds)(point)));
    let declared = NAMES.iter().zip(&domains).map(|(name, it)| format!("fd_domain({name},{it:?})"));
    let texts: Vec<_> = declared.chain(goals.into_iter().map(|goal| goal.text)).collect();
    (texts.join(", "), points)
}

#[test]
fn native_labelling_gives_the_solutions_in_the_order_of_the_library() {
    let counts = Property::cases(120).roll(|dice| {
        let (goals, solutions) = model(dice);
        let selection = dice.pick(&["standard", "ff", "most_constrained", "smallest", "largest"]);
        let order = dice.pick(&["min", "max"]);
        let options = format!("[variable_method({selection}), value_method({order})]");
        let query =
            format!("{goals}, fd_labeling([W,X,Y,Z], {options}), write([W,X,Y,Z]), nl, fail");
        let written = outcome("", "", &query, Mode::Iso);
        let lines = written.strip_suffix("false").unwrap_or(&written).lines();
        let mut found: Vec<Point> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
        if (selection, order) != ("standard", "min") {
            found.sort_unstable();
        }
        assert_eq!(found, solutions, "{query}");
        found.len()
    });
    assert!(counts.iter().filter(|&&count| count > 1).count() > counts.len() / 3);
}

#[test]
fn an_exclusion_prunes_as_the_relations_that_it_stands_for() {
    Property::cases(60).roll(|dice| {
        let [xs, ys] = [(); 2].map(|()| domain(dice));
        let (offset, value) = (dice.within(-3..4), dice.pick(&ys));
        let [native, spelled_out] = [
            format!(r"X #\= Y + ({offset})"),
            format!(r"'$fd_apply'(bounds, plus, Sum, Y, {offset}), '$with_holes'(dif(X, Sum))"),
        ]
        .map(|goal| {
            let declared = format!("fd_domain(X,{xs:?}), fd_domain(Y,{ys:?})");
            let query =
                format!("{declared}, {goal}, Y = {value}, fd_dom(X,Left), write(Left), fail");
            outcome("", "", &query, Mode::Iso)
        });
        let left: Vec<_> = xs.iter().filter(|&&x| x != value + offset).collect();
        let expected = if left.is_empty() { String::new() } else { format!("{left:?}") };
        assert_eq!(native, expected.replace(' ', "") + "false");
        assert_eq!(native, spelled_out);
    });
}

#[test]
fn exclusions_survive_aliases_the_linear_system_and_full_unions() {
    iso(r"
        fd_domain([X,Y],1,3), X #\= Y, X = Y ==> false
        fd_domain([X,Y],1,3), X #\= Y + 1, X = Y, Y = 2 ==> Y = 2, X = 2
        fd_domain([X,Y,Z,T],1,2), X #\= Y + 1, Z #\= T, Y = Z, X = 2 ==> T = 1, Z = 2, Y = 2, X = 2
        fd_domain([X,Y],1,2), X #\= Y, [X,Y] = [1,1] ==> false
        fd_domain([X,Y],1,2), X #\= Y + 1, [X,Y] = [2,1] ==> false
        fd_domain([X,Y],1,2), pluslin(S,X,1), X #\= Y, X #\= Y + 1, Y = 1 ==> false
        fd_domain([X,Y],1,2), pluslin(S,X,1), X #\= Y, Y = 1 ==> S = 3, Y = 1, X = 2
        X #\= Y + 100000001, Y = 2, X = 100000003 ==> false
        X #\= Y + 1, Y = 100000002, X = 100000003 ==> false
        \+ \+ (findall(V, (between(0,70,I), V is 4*I+1), Vs), fd_domain(X,0,300), maplist(#\=(X), Vs), X #\= Y + 2, Y = 288, fd_size(X,N), \+ X = 290, write(N)) ==> 229true
    ");
}

#[test]
fn a_cycle_of_comparisons_fails_without_upper_bounds() {
    iso(r"
        X #< Y, Y #< X ==> false
        X #< Y, Y #=< Z, Z #=< T, T #=< X ==> false
        X #< Y, Y #< Z, X = Z ==> false
        X #= Y + 1, Y #= X + 1 ==> false
        X + D #< Y, Y #=< X ==> false
        3*X + 1 #=< 3*Y + Z, Y #=< X, Z = 0 ==> false
        max(X,Y) #< X ==> false
        X #< Y, B #<=> X #< Y + 0*Z, B = 0 ==> false
        fd_domain([X,Y],0,10000000), X #< Y, Y #< X ==> false
        \+ \+ (X #< Y, (Y #< X ; write(other))) ==> othertrue
        \+ \+ (1000*X #>= 999*Y + 1000, Y #>= X, fd_min(X,N), write(N)) ==> 1000true
    ");
    let chain: Vec<_> = (0..40).map(|at| format!("X{at} #< X{}", (at + 1) % 40)).collect();
    assert_eq!(outcome("", "", &chain.join(", "), Mode::Iso), "false");
}

#[test]
fn a_relation_on_another_variable_makes_no_hole() {
    iso(r"
        \+ \+ ('$fd_holes'([dif(Z,3), outoo(Z,1,5), beq(0,3,Z), dif(7,X), outoo(X,1,4)], X, Holes), write(Holes)) ==> [6-8,1-4]true
    ");
}
