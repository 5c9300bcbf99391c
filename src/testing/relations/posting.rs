//! Relations posted in a query: the store must hand them their arguments whenever those come.

use super::boxes::{self, Scale};
use super::construction::{is_solution, values};
use super::{NAMES, call, for_each_relation, is_numeric};
use crate::engine::domain::{Interval, MAX_PIECES};
use crate::engine::relations::numeric::{Status, narrow};
use crate::exact::Rational;
use crate::syntax::Intervals::{self, Simple, Union};
use crate::syntax::Relation;
use crate::testing::property::Dice;
use crate::testing::queries::{Trouble, answer, ensure, expect, meaning};

const NOT_NUMBERS: [&str; 9] =
    ["a", "[]", "[1]", "f(W)", "nreal", "list", "identifier", "infinite", "nleaf"];

fn on_reals(cases: usize) -> impl Fn(Relation) -> usize {
    move |relation| if relation.is_on_trees() { 0 } else { cases }
}

fn any_mode(random: &mut Dice) -> Intervals {
    random.pick(&[Simple, Simple, Union])
}

fn membership(name: &str, interval: Interval) -> String {
    let ends = [
        (if interval.low_open() { "gt" } else { "ge" }, interval.low()),
        (if interval.high_open() { "lt" } else { "le" }, interval.high()),
    ];
    let ray = |(ray, end)| Some(format!(" n {ray}({})", Rational::from_f32(end)?));
    format!("{name} ~ real{}", ends.into_iter().filter_map(ray).collect::<String>())
}

fn memberships(arguments: &[Interval]) -> Vec<String> {
    NAMES.iter().zip(arguments).map(|(name, &interval)| membership(name, interval)).collect()
}

#[test]
fn an_argument_that_is_not_a_number_fails() {
    for_each_relation(on_reals(20), |relation, random| {
        let name = random.pick(&NAMES[..relation.arity()]);
        let goals = [call(relation), format!("{name} ~ {}", random.pick(&NOT_NUMBERS))];
        expect(&random.shuffled(&goals).join(", "), any_mode(random), None)?;
        Ok(answer(&call(relation), Simple)?.is_some())
    });
}

#[test]
fn the_store_narrows_as_far_as_the_relation() {
    let cases = |relation| if is_numeric(relation) { 20 } else { 0 };
    for_each_relation(cases, |relation, random| {
        let mut arguments = boxes::of_intervals(random, Scale::Small, relation);
        let goals = [memberships(&arguments), vec![call(relation)]].concat();
        let query = random.shuffled(&goals).join(", ");
        let Some(found) = answer(&query, any_mode(random))? else { return Ok(false) };
        let is_narrowed = narrow(relation, &mut arguments) != Status::Failed
            && meaning(&found)?.implies(&meaning(&memberships(&arguments).join(", "))?);
        ensure(is_narrowed, || format!("{query} gave {found}, wider than {arguments:?}"))?;
        Ok(true)
    });
}

#[test]
fn exact_values_are_accepted_just_when_they_are_a_solution() {
    for_each_relation(on_reals(40), |relation, random| {
        let values = values(random, relation.interval_twin());
        let mut goals = vec![call(relation)];
        for (name, value) in NAMES.iter().zip(&values) {
            goals.push(format!("{name} = {value}"));
            if random.one_in(2) {
                let around = boxes::interval(random, Scale::Small).hull(Interval::enclosing(value));
                goals.push(membership(name, around));
            }
        }
        let query = random.shuffled(&goals).join(", ");
        let found = match answer(&query, any_mode(random)) {
            Err(Trouble::Limit(_))
                if matches!(relation, Relation::Power | Relation::Root | Relation::Log) =>
            {
                return Ok(false);
            }
            found => found?,
        };
        let truth = is_solution(relation, &values);
        ensure(truth == Some(found.is_some()), || format!("{query} gave {found:?}"))?;
        Ok(true)
    });
}

#[test]
fn an_argument_that_changes_nothing_gives_an_equality() {
    for term in
        [".+.Y", "Y.+.0", "0.+.Y", "Y.-.0", "Y.*.1", "1.*.Y", "Y./.1", "power(Y,1)", "root(Y,1)"]
    {
        expect(&format!("X = {term}"), Simple, Some("X = Y, Y ~ real")).unwrap();
    }
    expect("0 = X.-.Y", Simple, Some("X = Y, Y ~ real")).unwrap();
}

#[test]
fn a_union_with_too_many_pieces_is_widened() {
    let squares: Vec<_> = (1..=MAX_PIECES + 16).map(|n| (n * n).to_string()).collect();
    let (list, last) = (format!("[{}]", squares.join(",")), squares.len().pow(2));
    let others: Vec<_> = squares.iter().map(|square| format!("{square}.5")).collect();
    let positions: Vec<_> = (1..=squares.len()).map(|n| (2 * n).to_string()).collect();
    for (query, members) in [
        (format!("inlist(X,{list})"), &squares),
        (format!("X ~ {}", squares.join(" u ")), &squares),
        (format!("outlist(X,{list})"), &others),
        (format!("nint(X), X ~ cc(0,{})", last + 1), &others),
        (format!("X = square(int n cc(1,{}))", squares.len()), &squares),
        (format!("index(b,[{}],X)", vec!["a,b"; squares.len()].join(",")), &positions),
    ] {
        let found = answer(&query, Union).unwrap().unwrap();
        assert!(found.matches(" u ").count() < MAX_PIECES, "{found}");
        let kept = meaning(&found).unwrap();
        for member in members {
            assert!(meaning(&format!("X = {member}")).unwrap().implies(&kept), "{query}: {member}");
        }
        assert_eq!(
            answer(&format!("{query}, X = 9"), Union).unwrap().is_some(),
            *members == squares
        );
    }
}
