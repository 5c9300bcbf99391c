use super::Explanation;
use super::machine::{Machine, MachineError};
use crate::session::{Session, Settings};
use crate::syntax::{Mode, Source, read_term};
use crate::testing::property::{Dice, Property};

fn session(program: &str) -> Session {
    let mut session = Session::new(Settings { check: true, ..Settings::default() });
    session.load_source(&Source::new("program", program), Mode::Prolog4).unwrap();
    session
}

fn explain(program: &str, query: &str) -> Explanation {
    session(program).explain(&read_term(query, Mode::Prolog4).unwrap(), Mode::Prolog4).unwrap()
}

fn conflict<'a>(program: &str, query: &'a str) -> (Vec<&'a str>, bool) {
    let conflict = explain(program, query).conflict.unwrap();
    (
        conflict.conjuncts.iter().map(|span| &query[span.start..span.end]).collect(),
        conflict.is_minimal,
    )
}

#[test]
fn steps_that_play_no_part_are_left_out() {
    let steps =
        explain("", "Idle ~ cc(0,9), Spare = f(Idle), X = Y, gt(X,2), lt(Y,1)").steps.unwrap();
    let facts: Vec<&str> = steps.iter().map(|step| step.fact.as_str()).collect();
    assert!(
        facts.iter().all(|fact| !fact.contains("Idle") && !fact.contains("Spare")),
        "{facts:?}"
    );
    assert!(facts.contains(&"X = Y") && facts.contains(&"gt(X,2)"), "{facts:?}");
    assert_eq!(facts.last(), Some(&"false"));
}

#[test]
fn a_conflict_is_minimal() {
    let query = "gt(X,1), Y = 3, Z ex lt(X,Z), dif(X,Y), Z = 0, real(X)";
    assert_eq!(conflict("", query), (vec!["gt(X,1)", "lt(X,Z)", "Z = 0"], true));
    assert!(explain("", "gt(X,1)").conflict.is_none());
}

#[test]
fn a_query_that_changes_the_program_is_not_run_again() {
    // Run again, its last two goals would fail on their own, which they did not at first.
    let query = r"assertz(p(1)), X = 1, \+ p(X)";
    let (conjuncts, is_minimal) = conflict(":- dynamic(p/1).", query);
    assert_eq!((conjuncts.len(), is_minimal), (3, false));
}

#[test]
fn what_a_negation_rests_on_is_kept() {
    let steps = explain("", r"X = 1, \+ X = 1").steps.unwrap();
    assert_eq!(steps[0].fact, "X = 1");
}

#[test]
fn a_smaller_query_that_never_ends_is_given_up() {
    let program = "endless(a) :- endless(a).";
    assert_eq!(conflict(program, "X = b, endless(X)"), (vec!["X = b", "endless(X)"], false));
}

/// The answers by the 12 rules, and the rules used.
fn rewrite(session: &mut Session, query: &str) -> Result<(Vec<String>, Vec<u8>), MachineError> {
    let query = read_term(query, Mode::Prolog4).unwrap();
    let (mut machine, mut rules) = (Machine::new(session, &query, Mode::Prolog4)?, Vec::new());
    while let Some(rule) = machine.step()? {
        rules.push(rule);
    }
    Ok((machine.answers(), rules))
}

#[test]
fn the_rules_stop_at_what_they_do_not_cover() {
    let mut session = session("endless :- endless.");
    assert!(matches!(rewrite(&mut session, "endless"), Err(MachineError::TooLong)));
    for query in ["X = 1, !", "enum(X)", "\\+ X = 1"] {
        assert!(
            matches!(rewrite(&mut session, query), Err(MachineError::NotCovered(_))),
            "{query}"
        );
    }
}

fn pick<'a>(random: &mut Dice, options: &[&'a str]) -> &'a str {
    random.pick(options)
}

fn random_term(random: &mut Dice) -> String {
    let leaves = ["X", "Y", "Z", "X", "Y", "a", "1", "2", "[]"];
    let [first, second] = [(); 2].map(|()| pick(random, &leaves));
    pick(random, &["A", "A", "A", "A", "f(A)", "[A|B]"]).replace('A', first).replace('B', second)
}

fn random_goal(random: &mut Dice, depth: usize, callees: &[&str]) -> String {
    let [s, t] = [(); 2].map(|()| random_term(random));
    let mut inner = || random_goal(random, depth.saturating_sub(1), callees);
    if depth > 0 {
        let (p, q) = (inner(), inner());
        return pick(random, &["(P, Q)", "(P ; Q)", "(P ; Q)", "(Z ex P, Q)", "P"])
            .replace('P', &p)
            .replace('Q', &q);
    }
    let atoms =
        ["S = T", "S = T", "dif(S,T)", "X ~ cc(0,2)", "le(X,Y)", "Y = X+1", "Z ~ list", "true"];
    pick(random, &[&atoms, callees].concat()).replace('S', &s).replace('T', &t)
}

#[test]
fn the_twelve_rules_and_the_compiled_machine_give_the_same_answers() {
    let runs = Property::cases(200).roll(|random| {
        let mut program = String::new();
        for (name, callees) in [("p", &[][..]), ("p", &[]), ("q", &["p(S,T)"]), ("q", &["p(T,S)"])]
        {
            let (s, t) = (random_term(random), random_term(random));
            program += &format!("{name}({s},{t}) :- {}.\n", random_goal(random, 1, callees));
        }
        let query = random_goal(random, 2, &["p(S,T)", "q(S,T)", "q(X,Y)"]);
        let (mut session, mut expected) = (session(&program), Vec::new());
        let outcome = session.solve(
            &read_term(&query, Mode::Prolog4).unwrap(),
            Mode::Prolog4,
            &mut |answer| {
                expected.push(answer.text.clone());
                true
            },
        );
        let report = outcome.report.unwrap();
        assert!(
            report.refusal.is_none() && report.uncertified.is_empty(),
            "{program}{query}\n{report:?}"
        );
        match rewrite(&mut session, &query) {
            Ok((answers, rules)) => {
                assert_eq!(answers, expected, "{program}{query}");
                Some((answers.len(), rules))
            }
            Err(error) => {
                assert!(matches!(error, MachineError::TooLong), "{error}");
                None
            }
        }
    });
    let compared: Vec<_> = runs.iter().flatten().collect();
    assert!(compared.len() * 20 > runs.len() * 19, "{} compared", compared.len());
    assert!(compared.iter().map(|it| it.0).sum::<usize>() > runs.len());
    assert!((1..=12).all(|rule| compared.iter().any(|it| it.1.contains(&rule))));
}
