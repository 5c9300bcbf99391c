//! Runs the genuine and forged steps of the files in `axioms/`.

use crate::proof::Axiom;
use crate::proof::schema::{Schema, Sketch};
use crate::reference::kernel::notation::judge;

#[test]
fn genuine_steps_are_accepted_and_forged_ones_refused_for_the_stated_reason() {
    let mut faults = Vec::new();
    for (number, schema) in Axiom::ALL.into_iter().zip(Schema::all().unwrap()) {
        assert_eq!(schema.number, number);
        for genuine in &schema.steps {
            if let Err(reason) = judge(number, &genuine.step) {
                faults.push(format!("{number}: {:?} is refused: {reason}", genuine.step));
            }
            for forged in &genuine.forged {
                let (new, old) = (forged.changes.clone(), genuine.step.clone());
                let step = Sketch {
                    given: new.given.or(old.given),
                    closed: new.closed,
                    terms: new.terms.or(old.terms),
                    multipliers: new.multipliers.or(old.multipliers),
                    fresh: new.fresh.or(old.fresh),
                    derive: new.derive.or(old.derive),
                };
                match judge(number, &step) {
                    Err(reason) if reason.to_string().starts_with(&forged.refused) => {}
                    outcome => faults.push(format!("{number}: {}: {outcome:?}", forged.forgery)),
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_schema_has_every_forgery_that_its_form_allows() {
    for schema in Schema::all().unwrap() {
        let number = u8::from(schema.number);
        let wanted = [
            ("closed branch", true),
            ("a missing premise", !matches!(number, 2 | 5)),
            ("a bound moved by one step", matches!(number, 3 | 7 | 8 | 11..=17 | 19 | 20 | 22)),
            ("an end opened", matches!(number, 3 | 7 | 8 | 11 | 12 | 19 | 22)),
            ("a wrong multiplier", matches!(number, 13 | 14 | 16 | 17 | 19 | 20 | 22)),
        ];
        for (kind, _) in wanted.into_iter().filter(|(_, applies)| *applies) {
            let mut forgeries = schema.steps.iter().flat_map(|genuine| &genuine.forged);
            assert!(forgeries.any(|forged| forged.forgery.contains(kind)), "{number}: {kind}");
        }
    }
}

#[test]
fn an_unknown_axiom_is_refused() {
    for axiom in [0, 26, 255] {
        let error = serde_json::from_str::<Axiom>(&axiom.to_string()).unwrap_err();
        assert!(error.to_string().starts_with("there is no such axiom"), "{error}");
    }
}

fn source(path: &str) -> String {
    let path = format!("{}/{path}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

#[test]
fn an_axiom_has_one_name_and_its_rule_has_its_schema_above_it() {
    let files = ["trees", "relations", "linear", "difference"];
    let rules = files.map(|it| source(&format!("src/reference/kernel/rules/{it}.rs"))).concat();
    let rules = rules.replace("\n/// ", " ");
    let dispatch = source("src/reference/kernel/rules/mod.rs");
    let manual = source("docs/axioms.md");
    for schema in Schema::all().unwrap() {
        let (axiom, name) = (schema.number, schema.number.name());
        let file = source(&format!("axioms/{axiom:02}-{}.yaml", name.replace('_', "-")));
        assert!(file.starts_with(&format!("number: {axiom}\n")), "{name}");

        let module = source(&format!("src/engine/axioms/a{axiom:02}_{name}.rs"));
        assert!(module.contains(&format!("Axiom::{axiom:?}")), "{name}");

        let rule = format!("Axiom {axiom}: `{}`\npub fn {name}(", schema.formula);
        assert!(rules.contains(&rule), "{rule}");
        let arm = dispatch.lines().find(|it| it.contains(&format!("Axiom::{axiom:?} =>")));
        assert!(arm.is_some_and(|it| it.contains(&format!("::{name}(step"))), "{name}");

        assert!(manual.contains(&format!("\n## {axiom}. {} (`{name}`)\n", schema.name)), "{name}");
    }
}

#[test]
fn a_genuine_step_is_refused_under_any_other_number() {
    let mut accepted = Vec::new();
    for schema in Schema::all().unwrap() {
        for other in Axiom::ALL.into_iter().filter(|&other| other != schema.number) {
            let steps = schema.steps.iter().filter(|it| judge(other, &it.step).is_ok());
            accepted
                .extend(steps.map(|it| format!("as {other}: {}", it.step.derive.clone().unwrap())));
        }
    }
    // Sub-domains that are of both categories make an instance of both 11 and 12.
    assert_eq!(accepted, ["as 11: X ~ cc(0,0), Y ~ real"]);
}

/// The first release concluded this from `ntree(f(a))`, and its proofs must still verify.
#[test]
fn a_construction_may_restate_its_empty_sub_domain_but_not_conclude_false() {
    let step = |derive: &str| Sketch {
        given: Some("f(a) ~ ntree".to_owned()),
        derive: Some(derive.to_owned()),
        ..Sketch::default()
    };
    assert!(judge(Axiom::ConstructionDomains, &step("f(a) ~ ntree")).is_ok());
    assert!(judge(Axiom::ConstructionDomains, &step("false")).is_err());
}

#[test]
fn seeded_faults_are_caught() {
    crate::seeded::assert_caught(&[
        (
            "constant of a sum ignored",
            genuine_steps_are_accepted_and_forged_ones_refused_for_the_stated_reason,
        ),
        (
            "equal labels taken for distinct",
            genuine_steps_are_accepted_and_forged_ones_refused_for_the_stated_reason,
        ),
        ("schema of a step ignored", a_genuine_step_is_refused_under_any_other_number),
    ]);
}
