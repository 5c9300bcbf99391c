//! The finite-domain library is certified, and its forged steps are refused.

use super::tests::{prove_in, verify};
use crate::syntax::{Intervals, Mode};

fn prove(query: &str) -> String {
    prove_in(Mode::Iso, Intervals::Simple, "", query)
}

/// The number of answers, and what is not certified.
fn judged(proof: &str) -> (usize, String) {
    let (answers, doubts) = verify(proof).unwrap();
    (answers.len(), doubts.iter().map(ToString::to_string).collect::<Vec<_>>().join("; "))
}

#[test]
fn constraints_and_searches_are_certified() {
    let mut faults = Vec::new();
    for (query, answers) in [
        (r"fd_domain([X,Y],1,3), X #\= Y + 1, fd_all_different([X,Y]), fd_labeling([X,Y])", 4),
        ("X + Y #= 3, 2*X #> Y + X - X, fd_labelingff([X,Y])", 2),
        ("fd_domain(X,[-3,0,4]), abs(X) #= X*X - 6, fd_labeling(X,[value_method(max)])", 1),
        ("fd_domain(X,-3,3), X // 2 #=# -1, fd_labeling(X,[value_method(middle)])", 2),
        (
            r"fd_domain([X,Y],0,2), (X #= 1 #\/ Y #> X) #<=> B, B #= 1, fd_labeling([X,Y],[value_method(bisect)])",
            5,
        ),
        ("fd_element(I,[7,3,7],X), X #> 3, fd_labeling(I,[variable_method(most_constrained)])", 2),
        (
            "fd_domain(A,0,1), fd_element_var(I,[A,5],X), X #> 0, fd_labeling([I,A],[variable_method(random)])",
            3,
        ),
        (
            "fd_domain_bool([A,B]), fd_exactly(1,[A,B],0), fd_at_most_one([A,B]), fd_labeling([A,B])",
            2,
        ),
        (
            r"fd_domain([X,Y],0,3), X + Y #= 3, X #\= Y + 1, Area #= X*Y, fd_maximize(fd_labeling([X,Y]), Area)",
            1,
        ),
        (
            r"findall(X-Y, (fd_domain([X,Y],1,2), X #\= Y + 1, fd_labeling([X,Y])), L), length(L,3)",
            1,
        ),
        (r"fd_domain(X,0,9), X #\= 5", 1),
        ("X #< Y, Y #< X", 0),
        ("max(X,Y) + 2*Z #< X", 0),
        ("fd_domain(Y,1000000000001,1000000000002), X #= Y + 1, fd_labeling([X,Y])", 2),
    ] {
        let found = judged(&prove(query));
        if found != (answers, String::new()) {
            faults.push(format!("{query}: {found:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn what_depends_on_propagation_is_reported() {
    for (query, reported) in [
        ("fd_domain(X,1,3), fd_max(X,_)", "fd_max/2 depends"),
        ("dif(X,a), X #= -1", "#=/2 depends"),
        ("findall(X, (fd_domain([X,Y],1,2), fd_labelingff([X,Y])), _)", "findall/3 depends"),
        ("fd_domain([X,Y],1,2), fd_labelingff([X,Y]), !", "a cut"),
        (
            r"fd_domain([C,X,Y,Z],1,2), fd_all_different([X,Y,Z]), fd_minimize(fd_labeling(C), C)",
            "depends",
        ),
    ] {
        let (_, doubts) = judged(&prove(query));
        assert!(doubts.contains(reported), "{query}: {doubts}");
    }
}

/// The proof with a text replaced in the first line that has it and every one of `marks`.
fn forge(proof: &str, marks: &[&str], from: &str, to: &str) -> String {
    let is_meant = |line: &&str| line.contains(from) && marks.iter().all(|it| line.contains(it));
    let line = proof.lines().find(is_meant).unwrap_or_else(|| panic!("no line has {from}"));
    proof.replace(line, &line.replace(from, to))
}

#[test]
fn forged_steps_are_refused() {
    const APART: &str = r"fd_domain([X,Y],1,4), X #\= Y + 1, Y = 1";
    const CYCLE: &str = "X #< Y, Y #< X";
    for (query, mark, from, to, reason) in [
        (
            APART,
            "derive",
            r#"{"lt":"2"},{"gt":"2"}"#,
            r#"{"lt":"3"},{"gt":"3"}"#,
            "a solution of minus/3 is lost",
        ),
        (
            APART,
            "derive",
            r#"{"ge":"3","le":"4"}"#,
            r#"{"ge":"4","le":"4"}"#,
            "a solution of int/1 is lost",
        ),
        (APART, "assume", r#""minus""#, r#""plus""#, "does not give this result"),
        (APART, "assume", r#""dif""#, r#""eq""#, "does not give this result"),
        (CYCLE, "zero", r#""constant":"-1""#, r#""constant":"-2""#, "does not give this result"),
        (
            CYCLE,
            "assume",
            r#"{"non_negative":{"constant":"0""#,
            r#"{"non_negative":{"constant":"-1""#,
            "does not give this result",
        ),
        (CYCLE, "assume", r#"{"non_negative""#, r#"{"zero""#, "does not give this result"),
        ("fd_domain(X,7,8), X #> 0", "assume", r#","7"]"#, r#","8"]"#, "does not give this result"),
        (
            "fd_domain(X,7,9), fd_labeling(X,[value_method(bounds)])",
            "fresh",
            r#"["7","9"]"#,
            r#"["7","8"]"#,
            "does not give this result",
        ),
    ] {
        let refusal = verify(&forge(&prove(query), &[mark], from, to)).map(drop).unwrap_err();
        assert!(refusal.to_string().contains(reason), "{query} with {to}: {refusal}");
    }
}
