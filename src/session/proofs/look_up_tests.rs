//! Among many clauses, the kernel still notices each one that a proof skips and that may match.

use super::tests::{prove_in, verify};
use crate::reference::kernel::Uncertified;
use crate::syntax::{Atom, Intervals, Mode};

#[test]
fn a_skipped_clause_is_found_by_any_argument_or_sub_term() {
    let program: String = (0..60).map(|n| format!("p({n},f(g({n}),a),x{n},{n}.5).\n")).collect();
    for (query, forgeries) in [
        ("p(7,_,_,_)", ["p(7,a,b,c)", "p(X,a,b,c)"]),
        ("p(_,f(g(7),_),_,_)", ["p(a,f(g(7),b),c,d)", "p(a,f(X,b),c,d)"]),
        ("p(_,f(g(7),a),x7,_)", ["p(a,X,Y,d)", "p(a,f(g(X),Y),x7,d)"]),
        ("p(_,_,_,7.5)", ["p(a,b,c,7.5)", "p(a,b,c,X)"]),
    ] {
        let proof = prove_in(Mode::Iso, Intervals::Simple, &program, query);
        let (answers, doubts) = verify(&proof).unwrap();
        assert_eq!((answers.len(), doubts), (1, vec![]), "{query}");
        for forgery in forgeries {
            let (_, doubts) = verify(&proof.replace("p(40,f(g(40),a),x40,40.5)", forgery)).unwrap();
            assert_eq!(
                doubts,
                [Uncertified::SkippedClause(Atom::new("p"), 4)],
                "{query} on {forgery}"
            );
        }
    }
}
