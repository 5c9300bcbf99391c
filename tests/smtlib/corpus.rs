//! `pi4 solve` on the public scripts.

use super::*;

#[test]
#[ignore = "needs ../shared/data/smtlib"]
fn every_public_script_gets_its_status() {
    let corpus = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/data/smtlib");
    let table = fs::read_to_string(format!("{corpus}/status.tsv")).unwrap();
    let mut undecided = Vec::new();
    for (name, status) in table.lines().map(|line| line.split_once('\t').unwrap()) {
        let outcome =
            Folder::with(&[]).run(&["solve", &format!("{corpus}/{name}"), "--timeout", "10"]);
        match outcome.out.lines().next() {
            Some("unknown") => undecided.push(name),
            answer => assert_eq!(answer, Some(status), "{name}: {}", outcome.errors),
        }
    }
    assert!(table.lines().count() - undecided.len() >= 65, "{undecided:?}");
}
