//! Random claims, judged a second time without the reference.

use super::*;
use crate::decide::trees::decide_trees;
use crate::decide::{Budget, Decision, Formula, Procedure, linear};
use crate::syntax::Relation;
use crate::testing::property::{Dice, Property};

const VALUES: [&str; 14] =
    ["0", "1", "2", "3", "-1", "1/2", "-8", "a", "[]", "[a]", "[1,a]", "[a|b]", "f(0)", "[[]]"];

fn pick<'a>(rng: &mut Dice, choices: &[&'a str]) -> &'a str {
    rng.pick(choices)
}

fn several(rng: &mut Dice, most: usize, mut part: impl FnMut(&mut Dice) -> String) -> Vec<String> {
    (0..=rng.below(most)).map(|_| part(rng)).collect()
}

/// Judges random claims, and has `is_right` confirm each verdict. Most must be decided, both ways.
fn campaign(
    claim: impl Fn(&mut Dice) -> Claim + 'static,
    is_right: impl Fn(&mut Session, &Claim, &Verdict) -> bool + 'static,
) {
    let mut session = session("");
    let columns = Property::cases(300).seed(7).roll(move |rng| {
        let claim = claim(rng);
        // A hard claim is left unknown, which is never wrong.
        session.settings.timeout = Some(Duration::from_secs(1));
        let verdict = session.check(&claim, Mode::Prolog4).unwrap();
        session.settings.timeout = None;
        let column = if verdict.is_sound() { 0 } else { 2 - usize::from(verdict.is_unsound()) };
        if column == 2 {
            println!("{} ==> {:?}: {verdict}", claim.query, claim.answers);
        } else {
            assert!(is_right(&mut session, &claim, &verdict), "{claim:?}: {verdict:?}");
        }
        column
    });
    let count = columns.len();
    let tally = [0, 1, 2].map(|column| columns.iter().filter(|&&it| it == column).count());
    println!("sound, unsound, unknown: {tally:?}");
    assert!(tally[0] * 10 > count && tally[1] * 10 > count && tally[2] * 5 < count, "{tally:?}");
}

fn is_lost(verdict: &Verdict) -> bool {
    matches!(verdict, Verdict::Unsound { kind: FaultKind::LostSolution, .. })
}

/// Whether a decision procedure finds values for X, Y and Z that the claim loses.
fn loses(procedure: Procedure, claim: &Claim) -> bool {
    let denials: String = claim.answers.iter().map(|it| format!(", \\+ ({it})")).collect();
    let text = format!("X ex Y ex Z ex ({}){denials}", claim.query).replace("dif(", "\\+ =(");
    let formula = Formula::from_term(&read_term(&text, Mode::Prolog4).unwrap()).unwrap();
    procedure(&formula, &Budget::default()).unwrap() == Decision::Constant(true)
}

#[test]
fn verdicts_on_linear_claims_agree_with_quantifier_elimination() {
    let constraint = |rng: &mut Dice, names: &[&str]| {
        let sum = several(rng, 3, |rng| format!("{}*{}", rng.within(-2..3), pick(rng, names)));
        let relation =
            pick(rng, &["gelin", "lelin", "gtlin", "ltlin", "gelin", "lelin", "=", "dif"]);
        format!("{relation}({},{})", sum.join(" + "), rng.within(-2..3))
    };
    let claim = move |rng: &mut Dice| {
        let query = several(rng, 5, |rng| constraint(rng, &["X", "Y", "Z"])).join(", ");
        let answers = several(rng, 4, |rng| {
            let goals = several(rng, 3, |rng| constraint(rng, &["X", "Y", "H"]));
            format!("H ex {}", goals.join(", "))
        });
        Claim::new(format!("gelin(X,X), gelin(Y,Y), {query}"), answers)
    };
    campaign(claim, |_, claim, verdict| loses(linear::decide, claim) == is_lost(verdict));
}

#[test]
fn verdicts_on_trees_agree_with_the_decision_procedure() {
    let constraint = |rng: &mut Dice, names: &[&str]| {
        let [x, y, z] = [(); 3].map(|()| pick(rng, names));
        match rng.below(8) {
            0 => format!("finite({x})"),
            1 => format!("dif({x},{y})"),
            2 => format!("dif({x},f({y},{z}))"),
            3 => format!("{x} = {y}"),
            4 => format!("{x} = g({y})"),
            5 => format!("{x} = a"),
            _ => format!("{x} = f({y},{z})"),
        }
    };
    let claim = move |rng: &mut Dice| {
        let query = several(rng, 4, |rng| constraint(rng, &["X", "Y", "Z"])).join(", ");
        let answers = several(rng, 4, |rng| {
            let goals = several(rng, 2, |rng| constraint(rng, &["X", "Y", "Z", "H", "K"]));
            format!("H ex K ex {}", goals.join(", "))
        });
        Claim::new(format!("X = X, Y = Y, Z = Z, {query}"), answers)
    };
    campaign(claim, |_, claim, verdict| loses(decide_trees, claim) == is_lost(verdict));
}

/// The engine decides a relation on values that are all known.
#[test]
fn verdicts_on_every_relation_agree_with_the_engine_at_ground_points() {
    let constraint = |rng: &mut Dice| {
        let relation = rng.pick(&Relation::ALL);
        let values = if relation.is_on_trees() { &VALUES[..] } else { &VALUES[..7] };
        let mut arguments = vec!["X", "Y"];
        arguments = rng.shuffled(&arguments);
        arguments.resize_with(relation.arity(), || pick(rng, values));
        arguments = rng.shuffled(&arguments);
        format!("{}({})", relation.name(), arguments.join(","))
    };
    let claim = move |rng: &mut Dice| {
        let query = several(rng, 2, constraint).join(", ");
        Claim::new(format!("X = X, Y = Y, {query}"), several(rng, 3, constraint))
    };
    let any_value = |name| VALUES.map(|value| format!("{name} = {value}")).join("; ");
    let grid = format!("({}), ({})", any_value("X"), any_value("Y"));
    campaign(claim, move |session, claim, verdict| {
        let denials: String = claim.answers.iter().map(|it| format!(", \\+ {it}")).collect();
        let mut holds = |goals: String| !answers(session, &goals).is_empty();
        match verdict.witness() {
            None => !holds(format!("{grid}, {}{denials}", claim.query)),
            Some(near) if !near.is_exact() => holds(format!("{near}, {}", claim.query)),
            Some(lost) if is_lost(verdict) => holds(format!("{lost}, {}{denials}", claim.query)),
            Some(spurious) => !holds(format!("{spurious}, {}", claim.query)),
        }
    });
}
