//! The real solvers: each is right on plain models, and a short campaign on each judges its cases.

use super::*;

const PEERS: [&str; 5] = ["gecode", "cpsat", "pumpkin", "minizinc:gecode", "fzn:fzn-gecode"];

#[test]
#[ignore = "needs Gecode, MiniZinc, and Python with ortools and pumpkin-solver"]
fn each_peer_is_sound_on_plain_models() {
    let folder = Folder::new();
    // These names mean something in the scripts that run the Python solvers.
    folder.write(
        "list.fzn",
        LESS.replace(" x", " model").replace("(x", "(model").replace(" y", " print"),
    );
    folder.write("best.fzn", LESS.replace("satisfy", "maximize x"));
    folder.write("none.fzn", LESS.replace("solve", "constraint int_lt(y, x);\nsolve"));
    for peer in PEERS {
        let rows = folder.pi4(&format!("check --json . --against {peer}")).rows();
        assert_eq!(rows.len(), 3, "{peer}");
        for (row, ending) in rows.iter().zip(["than the last", "no other", "no solution"]) {
            assert!(
                row["verdict"] == "sound" && row["message"].as_str().unwrap().ends_with(ending),
                "{row}"
            );
        }
    }
}

/// Each finding must be wrong on its own files too, which hold just what the solver got and gave.
fn campaign(peer: &str, cases: usize) {
    let folder = Folder::new();
    let ran = folder
        .pi4(&format!("fuzz --json --against {peer} --cases {cases} --timeout 10 --out found"));
    let rows = ran.rows();
    let (counts, findings) = rows.split_last().unwrap_or_else(|| panic!("{}", ran.errors));
    assert!(counts["judged"].as_u64().unwrap() as usize > cases / 2, "{counts}");
    for finding in findings.iter().filter(|it| it["kind"] != "crash") {
        let model = finding["finding"].as_str().unwrap().replace(".p4t", ".fzn");
        assert_eq!(folder.pi4(&format!("check {model}")).code, 1, "{finding}");
    }
}

#[test]
#[ignore = "needs Gecode"]
fn a_short_campaign_on_gecode() {
    campaign("gecode", 200);
}

#[test]
#[ignore = "needs Python with ortools"]
fn a_short_campaign_on_cpsat() {
    campaign("cpsat", 200);
}

#[test]
#[ignore = "needs Python with pumpkin-solver"]
fn a_short_campaign_on_pumpkin() {
    campaign("pumpkin", 100);
}

#[test]
#[ignore = "needs MiniZinc and Gecode"]
fn a_short_campaign_on_minizinc() {
    campaign("minizinc:gecode", 20);
}

#[test]
#[ignore = "needs SWI-Prolog 9.0.4"]
fn a_transcript_is_reduced_to_the_goal_that_goes_wrong() {
    let folder = Folder::new();
    folder.write(
        "big.p4t",
        "small(X) :- X #< 9.\n\n?- X #> 3.\n\n?- small(Y), Y #> 0, 1 #\\= X//(-2), Z in 1..3.\n",
    );
    let row = folder.pi4("reduce --json big.p4t --against swipl-clpfd -o small.p4t").row();
    let small = folder.read("small.p4t");
    assert_eq!(row["kind"], "lost-solution");
    assert!(small.contains("//") && !small.contains("small") && !small.contains(','), "{small}");
    assert_eq!(folder.pi4("check small.p4t").code, 1);
}
