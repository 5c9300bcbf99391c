use super::*;
use crate::testing::property::Property;
use LemmaStep::{Forget, Learn};

fn cnf(clauses: &[&[Literal]]) -> Cnf {
    Cnf { variables: 3, clauses: clauses.iter().map(|clause| clause.to_vec()).collect() }
}

fn contradictory() -> Cnf {
    cnf(&[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]])
}

/// Its models have 1 and 2 true.
fn satisfiable() -> Cnf {
    cnf(&[&[1, 2], &[1, -2], &[-1, 2]])
}

fn verdict(cnf: &Cnf, evidence: Evidence) -> Result<(), Refusal> {
    check(cnf, &evidence, &|| false)
}

fn resolutions(steps: &[([usize; 2], &[Literal])]) -> Evidence {
    let step = |&(parents, clause): &(_, &[_])| Resolution { parents, resolvent: clause.to_vec() };
    Evidence::Resolutions(steps.iter().map(step).collect())
}

#[test]
fn models() {
    for (values, expected) in [
        (vec![true, true, false], Ok(())),
        (vec![true, false, false], Err(Refusal::FalseClause(2))),
        (vec![true, true], Err(Refusal::ModelLength(2))),
    ] {
        assert_eq!(verdict(&satisfiable(), Evidence::Model(values)), expected);
    }
    let any = || Evidence::Model(vec![true; 3]);
    assert_eq!(verdict(&cnf(&[&[]]), any()), Err(Refusal::FalseClause(0)));
    for literal in [0, 4, Literal::MIN] {
        assert_eq!(verdict(&cnf(&[&[literal]]), any()), Err(Refusal::UnknownLiteral(literal)));
    }
}

#[test]
fn tables() {
    assert_eq!(verdict(&contradictory(), Evidence::Table), Ok(()));
    for row in 0..8 {
        let unit = |bit: i32| [if row >> bit & 1 == 1 { bit + 1 } else { -bit - 1 }];
        let one_model = cnf(&[&unit(0), &unit(1), &unit(2)]);
        assert_eq!(verdict(&one_model, Evidence::Table), Err(Refusal::TrueRow));
    }
}

#[test]
fn lemmas() {
    let needs_lemma = || cnf(&[&[1, 2, 3], &[1, 2, -3], &[1, -2, 3], &[1, -2, -3]]);
    for (cnf, steps, expected) in [
        (contradictory(), vec![Learn(vec![1])], Ok(())),
        (contradictory(), vec![], Err(Refusal::NoContradiction)),
        (contradictory(), vec![Learn(vec![])], Err(Refusal::DoesNotFollow(0))),
        (contradictory(), vec![Learn(vec![4])], Err(Refusal::UnknownLiteral(4))),
        (contradictory(), vec![Forget(0)], Err(Refusal::MissingClause(0))),
        (contradictory(), vec![Forget(usize::MAX)], Err(Refusal::MissingClause(0))),
        (satisfiable(), vec![Learn(vec![1]), Learn(vec![-2])], Err(Refusal::DoesNotFollow(1))),
        (satisfiable(), vec![Learn(vec![3, -3]), Learn(vec![3])], Err(Refusal::DoesNotFollow(1))),
        (needs_lemma(), vec![Learn(vec![1, 2]), Learn(vec![1])], Err(Refusal::NoContradiction)),
        (
            needs_lemma(),
            vec![Learn(vec![1, 2]), Forget(0), Learn(vec![1])],
            Err(Refusal::DoesNotFollow(2)),
        ),
    ] {
        assert_eq!(verdict(&cnf, Evidence::Lemmas(steps.clone())), expected, "{steps:?}");
    }
}

#[test]
fn resolution_steps() {
    for (evidence, expected) in [
        (resolutions(&[([0, 1], &[1]), ([2, 3], &[-1]), ([4, 5], &[])]), Ok(())),
        (resolutions(&[([0, 1], &[1])]), Err(Refusal::NoContradiction)),
        // Two pivots at once, a literal dropped from either side, and no pivot.
        (resolutions(&[([0, 3], &[])]), Err(Refusal::DoesNotFollow(0))),
        (resolutions(&[([0, 3], &[2])]), Err(Refusal::DoesNotFollow(0))),
        (resolutions(&[([3, 0], &[2])]), Err(Refusal::DoesNotFollow(0))),
        (resolutions(&[([0, 0], &[1])]), Err(Refusal::DoesNotFollow(0))),
        (resolutions(&[([4, 4], &[])]), Err(Refusal::MissingClause(0))),
    ] {
        assert_eq!(verdict(&contradictory(), evidence.clone()), expected, "{evidence:?}");
    }
}

#[test]
fn an_interrupted_check_accepts_nothing() {
    let lemmas = Evidence::Lemmas(vec![Learn(vec![1])]);
    for evidence in [Evidence::Table, lemmas, resolutions(&[([0, 1], &[1])])] {
        assert_eq!(check(&contradictory(), &evidence, &|| true), Err(Refusal::Interrupted));
    }
}

#[test]
fn no_forged_lemmas_refute_clauses_that_have_a_model() {
    Property::cases(300).roll(|random| {
        let mut clause = |longest| -> Clause {
            let length = 1 + random.below(longest);
            (0..length).map(|_| random.within(1..6) as i32 * random.pick(&[1, -1])).collect()
        };
        // Making every variable true satisfies these, so it satisfies all that follows from them.
        let has_positive = |clause: &Clause| clause.iter().any(|&literal| literal > 0);
        let mut propagator = Propagator::new(5);
        (0..10).map(|_| clause(4)).filter(has_positive).for_each(|given| propagator.add(&given));
        for lemma in (0..40).map(|_| clause(3)) {
            if propagator.implies(&lemma) {
                assert!(has_positive(&lemma), "{lemma:?}");
                propagator.add(&lemma);
            }
        }
        assert!(!propagator.implies(&[]));
    });
}
