//! Each constraint of `constraints.txt`, on its own in a small model.

use super::*;

const DOMAINS: [(&str, &str); 6] = [
    ("abc", "-1..2"),
    ("mn", "0..3"),
    ("ijkl", "0..4"),
    ("w", "-7..8"),
    ("pqr", "bool"),
    ("st", "set of 1..3"),
];

/// The peer, the number of solutions that it finds, and the call.
fn cases() -> impl Iterator<Item = (&'static str, usize, &'static str)> {
    include_str!("constraints.txt").lines().filter(|line| !line.starts_with('#')).map(|line| {
        let [peer, count, call] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        (peer, count.parse().unwrap(), call)
    })
}

fn model(call: &str) -> String {
    let mut model = String::new();
    for (names, domain) in DOMAINS {
        let is_used = |name: &char| {
            call.split([' ', ',', '(', ')', '[', ']']).any(|word| word == name.to_string())
        };
        model.extend(
            names
                .chars()
                .filter(is_used)
                .map(|name| format!("var {domain}: {name} :: output_var;\n")),
        );
    }
    format!("{model}constraint {call};\nsolve satisfy;\n")
}

#[test]
fn each_constraint_has_as_many_solutions_as_its_peer_finds() {
    let folder = Folder::new();
    for (_, count, call) in cases() {
        let output = folder.write("m.fzn", model(call)).pi4("solve -a m.fzn").output;
        assert_eq!(output.matches(SEPARATOR).count(), count, "{call}");
        assert!(output.ends_with(if count == 0 { UNSATISFIABLE } else { COMPLETE }), "{call}");
    }
}

/// With only MiniZinc's standard library, Gecode gets each global as its decomposition.
#[test]
#[ignore = "needs MiniZinc and Gecode"]
fn each_constraint_has_the_very_solutions_of_its_peer() {
    let folder = Folder::new();
    folder.script("standard", r#"exec minizinc -G std "$@""#);
    for (peer, count, call) in cases() {
        let against =
            if peer == "minizinc" { "minizinc:gecode --program ./standard" } else { peer };
        let row = folder
            .write("m.fzn", model(call))
            .pi4(&format!("check --json m.fzn --against {against}"))
            .row();
        assert!(row["verdict"] == "sound" && row["confirmed"] == count, "{call}: {row}");
    }
}

#[test]
fn a_solvers_own_name_means_what_its_library_says() {
    let folder = Folder::new();
    let solutions = |call| {
        let output = folder.write("m.fzn", model(call)).pi4("solve -a m.fzn").output;
        assert!(output.ends_with(COMPLETE), "{call}");
        output.split(SEPARATOR).map(str::to_owned).collect::<std::collections::BTreeSet<_>>()
    };
    for (own, known) in [
        ("chuffed_circuit([i, j, k], 2)", "gecode_circuit(2, [i, j, k])"),
        ("chuffed_subcircuit([i, j, k], 1)", "fzn_subcircuit([i, j, k])"),
        ("chuffed_value_precede(2, 0, [a, b])", "gecode_precede([a, b], 2, 0)"),
        ("chuffed_maximum_arg_bool([p, q], 1, i)", "fzn_maximum_arg_bool([p, q], i)"),
        ("pumpkin_cumulative([a, b], [2, 1], [1, 3], 3)", "fzn_disjunctive([a, b], [2, 1])"),
        ("pumpkin_bool_xor_reif(p, q, r)", "bool_xor(p, q, r)"),
        ("gecode_int_element(i, 1, [a, 2], b)", "array_var_int_element(i, [a, 2], b)"),
        // Gecode 6.2 reads this one as `_reif`.
        ("bool_clause_imp([p], [q], r)", "bool_clause([p], [q, r])"),
        ("int_pow(a, -3, w)", "int_pow_fixed(a, -3, w)"),
    ] {
        assert_eq!(solutions(own), solutions(known), "{own}");
    }
}
