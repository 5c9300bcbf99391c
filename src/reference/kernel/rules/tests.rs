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
