//! The finite-domain library, against tables and against brute force. The reference checks every step.

use std::collections::BTreeSet;

use num_integer::Integer;

use super::builtins::{expect, iso, outcome};
use crate::syntax::Mode;
use crate::testing::property::{Dice, Property};

const NAMES: [&str; 3] = ["X", "Y", "Z"];

type Point = [i128; 3];
type Operation = (&'static str, fn(i128, i128) -> Option<i128>);

const LINEAR: &[Operation] = &[("+", |a, b| a.checked_add(b)), ("-", |a, b| a.checked_sub(b))];
const NONLINEAR: &[Operation] = &[
    ("*", |a, b| a.checked_mul(b)),
    ("min", |a, b| Some(a.min(b))),
    ("max", |a, b| Some(a.max(b))),
    ("dist", |a, b| Some((a - b).abs())),
];
const DIVISIONS: &[Operation] = &[
    ("/", |a, b| a.checked_div(b).filter(|_| a % b == 0)),
    ("//", |a, b| a.checked_div(b)),
    ("rem", |a, b| a.checked_rem(b)),
    ("div", |a, b| (b != 0).then(|| Integer::div_floor(&a, &b))),
    ("mod", |a, b| (b != 0).then(|| a.mod_floor(&b))),
];
const POWER: Operation = ("**", |a, b| a.checked_pow(b.try_into().ok()?));
const COMPARISONS: &[Operation] = &[
    ("#=", |a, b| Some((a == b).into())),
    (r"#\=", |a, b| Some((a != b).into())),
    ("#<", |a, b| Some((a < b).into())),
    ("#=<", |a, b| Some((a <= b).into())),
    ("#>", |a, b| Some((a > b).into())),
    ("#>=", |a, b| Some((a >= b).into())),
];
const CONNECTIVES: &[Operation] = &[
    (r"#/\", |a, b| Some(a & b)),
    (r"#\/", |a, b| Some(a | b)),
    ("#==>", |a, b| Some((1 - a) | b)),
    ("#<=>", |a, b| Some(1 - (a ^ b))),
    ("##", |a, b| Some(a ^ b)),
    (r"#\/\", |a, b| Some(1 - (a & b))),
    (r"#\\/", |a, b| Some(1 - (a | b))),
    (r"#\==>", |a, b| Some(a & (1 - b))),
    (r"#\<=>", |a, b| Some(a ^ b)),
];

/// An expression or a formula. One that holds an undefined operation has no value.
struct Node {
    text: String,
    value: Box<dyn Fn(Point) -> Option<i128>>,
}

impl Node {
    fn variable(index: usize) -> Node {
        Node { text: NAMES[index].to_owned(), value: Box::new(move |point| Some(point[index])) }
    }

    fn number(value: i128) -> Node {
        Node { text: value.to_string(), value: Box::new(move |_| Some(value)) }
    }

    fn apply((name, function): Operation, suffix: &str, left: Node, right: Node) -> Node {
        let text = format!("{name}{suffix}({}, {})", left.text, right.text);
        Node { text, value: Box::new(move |at| function((left.value)(at)?, (right.value)(at)?)) }
    }
}

fn expression(random: &mut Dice, depth: usize) -> Node {
    let operation = match random.below(10) {
        _ if depth == 0 && random.below(3) == 0 => {
            return Node::number(random.within(-2..6) as i128);
        }
        _ if depth == 0 => return Node::variable(random.below(3)),
        0 => return Node::apply(POWER, "", expression(random, 0), expression(random, 0)),
        1 | 2 => random.pick(DIVISIONS),
        3..6 => random.pick(NONLINEAR),
        _ => random.pick(LINEAR),
    };
    let depths = [random.below(depth), random.below(depth)];
    Node::apply(operation, "", expression(random, depths[0]), expression(random, depths[1]))
}

fn formula(random: &mut Dice, depth: usize) -> Node {
    if depth > 0 && random.one_in(2) {
        let connective = random.pick(CONNECTIVES);
        return Node::apply(connective, "", formula(random, depth - 1), formula(random, depth - 1));
    }
    let (comparison, suffix) = (random.pick(COMPARISONS), random.pick(&["", "#"]));
    let [left, right] = [random.below(3), random.below(2)].map(|depth| expression(random, depth));
    Node::apply(comparison, suffix, left, right)
}

/// A few values for each variable, from `least` on, and the goals that declare them.
fn domains(random: &mut Dice, least: i128) -> ([Vec<i128>; 3], String) {
    let domains = [(); 3].map(|()| {
        let values: BTreeSet<_> = (0..4).map(|_| least + random.within(0..7) as i128).collect();
        Vec::from_iter(values)
    });
    let goals = NAMES.iter().zip(&domains).map(|(name, it)| format!("fd_domain({name},{it:?})"));
    let goals = goals.collect::<Vec<_>>().join(", ");
    (domains, goals)
}

/// In ascending order.
fn solutions([xs, ys, zs]: &[Vec<i128>; 3], formula: &Node) -> Vec<Point> {
    let pairs = xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y)));
    let points = pairs.flat_map(|(x, y)| zs.iter().map(move |&z| [x, y, z]));
    points.filter(|&point| (formula.value)(point) == Some(1)).collect()
}

/// Compares the list of the `template` of each answer of `goal`, after `arrange`, with `expected`.
fn compare(template: &str, goal: &str, arrange: &str, expected: impl std::fmt::Debug) {
    let query =
        format!("findall({template}, ({goal}), All), {arrange}(All, List), write(List), fail");
    let found = outcome("", "", &query, Mode::Iso);
    assert_eq!(found, format!("{expected:?}false").replace(' ', ""), "{goal}");
}

fn compare_labelling(random: &mut Dice, least: i128, formula: &Node) {
    let (domains, declared) = domains(random, least);
    let variables =
        random.pick(&["ff", "most_constrained", "smallest", "largest", "max_regret", "random"]);
    let values = random.pick(&["min", "max", "middle", "bounds", "random", "bisect"]);
    let (options, arrange) = match random.one_in(2) {
        true => (String::new(), "="),
        false => (format!("variable_method({variables}), value_method({values})"), "msort"),
    };
    let goal = format!("{declared}, {}, fd_labeling([X,Y,Z], [{options}])", formula.text);
    compare("[X,Y,Z]", &goal, arrange, solutions(&domains, formula));
}

#[test]
fn labelling_gives_the_solutions_that_brute_force_gives() {
    Property::cases(250).roll(|random| {
        let (least, formula) = (random.pick(&[0, 0, -3]), formula(random, 2));
        compare_labelling(random, least, &formula);
    });
}

#[test]
fn values_that_binary32_cannot_tell_apart_are_labelled_exactly() {
    Property::cases(30).roll(|random| {
        let least = random.pick(&[(1 << 24) - 3, 1 << 26, 999_999_999_999, -(1 << 60) - 3]);
        let [x, y, z] = [0, 1, 2].map(Node::variable);
        let left = Node::apply(LINEAR[0], "", x, Node::apply(LINEAR[1], "", y, z));
        let (comparison, suffix) = (random.pick(COMPARISONS), random.pick(&["", "#"]));
        let formula = Node::apply(comparison, suffix, left, Node::number(least + 3));
        compare_labelling(random, least, &formula);
    });
}

#[test]
fn the_arc_consistent_family_leaves_only_values_of_solutions() {
    Property::cases(100).roll(|random| {
        let [x, y, z] = [0, 1, 2].map(Node::variable);
        let operation = random.pick(&[LINEAR, NONLINEAR, DIVISIONS].concat());
        let scaled = Node::apply(NONLINEAR[0], "", Node::number(random.within(1..4) as i128), z);
        let right = Node::apply(LINEAR[1], "", scaled, Node::number(random.within(0..3) as i128));
        let comparison = random.pick(&[&COMPARISONS[..1], &COMPARISONS[..1], COMPARISONS].concat());
        let formula = Node::apply(comparison, "#", Node::apply(operation, "", x, y), right);
        let (domains, declared) = domains(random, 0);
        let solutions = solutions(&domains, &formula);
        let values =
            |at: usize| Vec::from_iter(BTreeSet::from_iter(solutions.iter().map(|it| it[at])));
        let expected = Vec::from_iter((!solutions.is_empty()).then(|| [0, 1, 2].map(values)));
        let goal = format!("{declared}, {}, maplist(fd_dom, [X,Y,Z], Values)", formula.text);
        compare("Values", &goal, "=", expected);
    });
}

#[test]
fn an_optimum_is_that_of_brute_force() {
    Property::cases(30).roll(|random| {
        let (formula, (domains, declared)) = (formula(random, 1), domains(random, 0));
        let (name, sign) = random.pick(&[("fd_minimize", 1), ("fd_maximize", -1)]);
        let mut best = solutions(&domains, &formula);
        let cost = |&[x, y, z]: &Point| sign * (x * y + 2 * z);
        let least = best.iter().map(cost).min();
        best.retain(|point| Some(cost(point)) == least);
        let search = format!("Cost #= X*Y + 2*Z, {name}(fd_labeling([X,Y,Z]), Cost)");
        compare("[X,Y,Z]", &format!("{declared}, {}, {search}", formula.text), "=", best);
    });
}

#[test]
fn values_come_in_the_order_asked_for() {
    iso(r"
        fd_domain(X,[1,2,5,9]), fd_labeling(X,[value_method(max)]) ==> X = 9 ; X = 5 ; X = 2 ; X = 1
        fd_domain(X,1,4), fd_labeling(X,[value_method(middle)]) ==> X = 2 ; X = 1 ; X = 3 ; X = 4
        fd_domain(X,1,4), fd_labeling(X,[value_method(bounds)]) ==> X = 1 ; X = 4 ; X = 2 ; X = 3
        fd_domain(X,0,2), fd_domain(Y,[0,9]), fd_labelingff([X,Y]), X + Y > 1, ! ==> Y = 0, X = 2
        fd_domain(X,1,2), fd_labeling(X,[backtracks(B)]) ==> B = 0, X = 1 ; B = 1, X = 2
        X mod 7 #= 3, X #> 4, fd_labeling(X), ! ==> X = 10
    ");
}

#[test]
fn a_domain_with_more_holes_than_a_union_keeps_is_still_exact() {
    iso(r"
        \+ \+ (findall(V, (between(1,100,I), V is I*I*I), Cubes), fd_domain(X,Cubes), fd_dom(X,Cubes), findall(X, fd_labeling(X), Cubes), write(same)), fail ==> samefalse
    ");
}

#[test]
fn the_constraints_on_lists_count_and_choose() {
    iso(r"
        fd_cardinality([1 #< 2, 2 #< 1, 1], N) ==> N = 2
        fd_cardinality(2, [A,B,0], 3) ==> B = 1, A = 1
        fd_at_least_one([A,0]), fd_at_most_one([A,B]), fd_only_one([B,C]) ==> C = 1, B = 0, A = 1
        fd_domain([A,B],1,2), fd_atmost(1,[1,A],1), fd_atleast(2,[A,B],2) ==> B = 2, A = 2
        fd_domain_bool([A,B]), fd_exactly(1,[A,B,0],0) ==> B = 1, A = 1
        fd_element(I,[7,3,7],X), X #> 3, fd_labeling(I) ==> X = 7, I = 1 ; X = 7, I = 3
        fd_domain(A,0,1), fd_element_var(I,[A,5],X), X #> 0, fd_labeling(I), ! ==> X = 1, I = 1, A = 1
        fd_all_different([X,X]) ==> false
        fd_element(_,[],_) ==> false
        13 #= 4*quot_rem(13,4,R) + R ==> R = 1
        \+ fd_var(_), \+ fd_var(1), \+ \+ (X #> 0, fd_var(X), write(yes)), X = 0 ==> yesX = 0
    ");
}

#[test]
fn misuse_is_an_error_that_names_the_culprit() {
    iso(r"
        _ #= foo(1) ==> type_error(fd_evaluable,foo/1) in (#=)/2
        _ #< 1.5 ==> type_error(fd_evaluable,1.5) in (#<)/2
        2 #\/ _ ==> type_error(fd_bool_evaluable,2) in (#\/)/2
        X = X + 1, X #= 2 ==> type_error(acyclic_term,... +1#=2) in (#=)/2
        fd_domain([a],1,2) ==> type_error(fd_variable,a) in fd_domain/3
        fd_domain(_,_,2) ==> instantiation_error in fd_domain/3
        fd_all_different([_|_]) ==> instantiation_error in fd_all_different/1
        fd_labeling([],[ff]) ==> domain_error(fd_labeling_option,ff) in fd_labeling/2
        fd_labeling(_,[value_method(max)]) ==> instantiation_error in fd_labeling/2, which needs an upper bound
        '$with_holes'(plus(_,1,2)) ==> instantiation_error in with_holes/1
        '$with_holes'(pluslin(3,1,2)) ==> domain_error(relation_on_integers,pluslin(3,1,2)) in with_holes/1
    ");
}

#[test]
fn a_program_s_own_predicates_do_not_disturb_the_library() {
    let program = "plus(_,_,_). le(_,_). member(_,_). fd_domain(_,_,_). glb(_,_).";
    expect(
        program,
        "",
        Mode::Iso,
        "X + 2 #= Y, Y #< 4, fd_labeling(X) ==> Y = 2, X = 0 ; Y = 3, X = 1",
    );
}

#[test]
fn finite_domains_mix_with_the_relations_of_prolog_iv() {
    expect(
        "",
        "",
        Mode::Prolog4,
        r"
        X ~ cc(-2,2), X*X #= 4, Y = X + 1/2, fd_labeling(X) ==> Y = -3/2, X = -2 ; Y = 5/2, X = 2
        fd_domain(X,1,2+2), fd_maximize((Y = X.*.2, le(Y,7), fd_labeling(X)), X) ==> Y = 6, X = 3
        set_prolog_flag(interval_mode,union), fd_domain(X,1,3), X #\= 2, fd_labeling(X) ==> X = 1 ; X = 3
    ",
    );
}
