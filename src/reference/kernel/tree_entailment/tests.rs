//! The relations of trees: the best conclusion is accepted, and one that goes further is not.

use crate::proof::schema::Sketch;
use crate::reference::kernel::Reason;
use crate::reference::kernel::notation::judge;

/// The axiom and the given facts, what follows, and what does not, with `;` between attempts.
const STEPS: &[(u8, &str, &str, &str)] = &[
    (8, "X = [A|T], X ~ nlist", "T ~ nlist", "A ~ nlist; T ~ nleaf; false"),
    (8, "X = [A|T], X ~ infinite n list, T ~ finite", "A ~ infinite, T ~ list", "A ~ list"),
    (8, "X = f(g(A,B),a), X ~ infinite", "g(A,B) ~ infinite", "A ~ infinite; false"),
    (8, "X = f(A), X ~ infinite, A ~ leaf", "X ~ ntree", ""),
    (8, "X = f(A,[B]), X ~ finite", "B ~ finite, A ~ finite", "B ~ leaf"),
    (8, "X = [A,B|T], X ~ lists(2)", "T ~ lists(0), T = []", "A = B"),
    (8, "X = [A,B], X ~ lists(3)", "X ~ ntree", ""),
    (8, "X = [X], X ~ list", "X ~ infinite", "false"),
    (8, "X = [1|X], X ~ lists_from(3)", "false", ""),
    (11, "finite(X), X = f(X)", "false", ""),
    (11, "bfinite(B,f(X)), X ~ real", "B = 1", "false"),
    (11, "bfinite(B,f(X))", "B ~ 0 u 1", "B = 1; B = 0"),
    (11, "blist(0,[a|T])", "T ~ nlist", "T ~ finite"),
    (11, "bnidentifier(B,[])", "B = 0", "false"),
    (11, "u(X,[1,2],[3,A]), A ~ gt(4)", "X ~ [1 u 3,2 u gt(4)]", "X ~ [1 u 3,gt(2)]"),
    (11, "u(X,[a],[B])", "X ~ lists(1)", "X ~ finite; X ~ [real]"),
    (11, "u(X,f(a),f(a))", "X = f(a)", "X = f(b)"),
    (11, "u(X,Y,Z), X ~ real, Y ~ list, Z ~ leaf", "X = Z, Z ~ real", "Y ~ ntree"),
    (11, "n(X,Y,Z), Y ~ list, Z ~ leaf", "X = []", "false"),
    (11, "if(X,B,1,a), X ~ real", "B = 1, X = 1", "false"),
    (11, "if(X,B,1,2)", "X ~ 1 u 2", "X ~ co(1,2); B = 1"),
    (11, "dif(X,[]), X ~ list", "X ~ list n nleaf", "X ~ lists_from(2)"),
    (11, "dif(X,1), X ~ cc(1,2)", "X ~ oc(1,2)", "X ~ cc(`>1`,2)"),
    (11, "dif(X,[1,2]), X ~ [1,cc(2,3)]", "X ~ [1,oc(2,3)]", "false"),
    (11, "dif(X,[1,2]), X ~ [cc(0,1),cc(2,3)]", "X ~ lists(2)", "X ~ [real,oc(2,3)]"),
    (11, "dif(X,Y), X = f(X), Y = f(f(Y))", "false", ""),
    (11, "dif(f(X,a),f(1,b))", "X ~ tree", "X ~ nreal; false"),
    (11, "beq(B,X,Y), X ~ cc(0,1), Y ~ gt(1)", "B = 0", "false"),
    (11, "bdif(0,X,Y)", "X = Y", "X ~ finite"),
    (11, "inlist(X,L)", "L ~ lists_from(1)", "L ~ lists_from(2); X ~ finite"),
    (11, "inlist(X,L), L ~ lists(1), X ~ cc(1,2)", "L ~ [cc(1,2)]", "L ~ [co(1,2)]"),
    (11, "inlist(X,[1,2|T])", "T ~ list", "X ~ real; T ~ nleaf"),
    (11, "inlist(3,[1,2|T])", "T ~ lists_from(1)", "T ~ lists(1)"),
    (11, "inlist(3,L), L ~ [cc(0,1),real]", "L ~ [cc(0,1),3]", "false"),
    (11, "outlist(X,[1,2,A]), X ~ cc(1,3)", "X ~ oo(1,2) u oc(2,3)", "X ~ gt(2); A ~ real"),
    (11, "outlist(1,L), L ~ [cc(1,2),cc(0,1)]", "L ~ [oc(1,2),co(0,1)]", "L ~ [oo(1,2),real]"),
    (11, "outlist([A,B],[[0,0],[0,1]]), A ~ 0 u 1, B ~ 0 u 1", "A = 1", "B = 0; B = 1; false"),
    (11, "outlist([A,B],[[0,0],[0,1]]), A ~ 0 u 1, B ~ cc(0,1)", "A ~ 0 u 1", "A = 1"),
    (11, "binlist(B,X,[])", "B = 0", "false"),
    (11, "boutlist(B,a,[b,a|T])", "B = 0, T ~ list", "T = []"),
    (11, "size(N,[a,b|T])", "N ~ ge(2), T ~ list", "N ~ gt(2); N ~ le(1000)"),
    (11, "size(N,L), N ~ oo(2,4)", "N = 3, L ~ lists(3)", "L ~ finite"),
    (11, "size(N,L), N ~ cc(0.5,2.5)", "N ~ 1 u 2, L ~ lists_from(1)", "L ~ lists_from(2)"),
    (11, "size(1/2,L)", "false", ""),
    (11, "size(1000000000000,L)", "L ~ lists(1000000000000)", "L ~ lists(1000000000001)"),
    (11, "size(N,L), N ~ ge(1.0e30)", "L ~ lists_from(1000)", "false; L ~ lists(1000)"),
    (11, "index(X,L,I)", "I ~ ge(1), L ~ lists_from(1)", "I ~ gt(1); X ~ finite"),
    (11, "index(X,L,21)", "L ~ lists_from(21)", "L ~ lists_from(22); L ~ lists(21)"),
    (11, "index(X,L,I), L ~ lists(3)", "I ~ 1 u 2 u 3", "I ~ 1 u 3"),
    (11, "index(b,[a,b,c|T],I)", "I ~ 2 u ge(4)", "I = 2; I ~ 2 u gt(4)"),
    (11, "index(X,L,2), L ~ lists(2), X = Y", "L ~ lists(2)", "L ~ [real,real]"),
    (11, "index(X,[a,Y],2)", "X = Y", "X = a"),
    (11, "conc(A,B,C), B ~ lists(2), C ~ lists_from(1)", "A ~ lists_from(3)", "A ~ lists(3)"),
    (11, "conc(A,B,C), A ~ lists(5), C ~ lists(2)", "B ~ lists(3)", "B ~ finite"),
    (11, "conc(A,B,C), B ~ [cc(1,2)], C ~ [real,3]", "A ~ [cc(1,2),real,3]", "A ~ [1,real,3]"),
    (11, "conc(A,B,C), A ~ [1,2], B ~ lists_from(1), C ~ lists_from(1)", "B = [1]", "C = [1]"),
    (11, "conc([1,2],B,C)", "B ~ list", "B ~ nleaf; C ~ nleaf; false"),
    (11, "conc([1,2],B,[2|T])", "B = [1], T = []", "false"),
    (11, "conc(A,B,[])", "A = B", "A = []"),
    (11, "conc(A,A,C)", "C = []", "A = []"),
    (11, "conc([a|A],B,A)", "B = [a]", "A = []"),
    (11, "conc([a,b|T],B,[b])", "B ~ lists_from(1)", "B = [a]; T = []"),
];

#[test]
fn what_follows_is_accepted_and_nothing_more() {
    let mut faults = Vec::new();
    for &(axiom, given, follows, attempts) in STEPS {
        let judge = |derive: &str| {
            let (given, derive) = (Some(given.to_owned()), Some(derive.to_owned()));
            judge(axiom.try_into().unwrap(), &Sketch { given, derive, ..Sketch::default() })
        };
        // The form of a step is only looked at once its conclusions are known to follow.
        if let Err(reason) = judge(follows)
            && !matches!(reason, Reason::NotAnInstance(_))
        {
            faults.push(format!("{given} must give {follows}: {reason}"));
        }
        for attempt in attempts.split_terminator(';') {
            if !matches!(judge(attempt), Err(Reason::NotImplied)) {
                faults.push(format!("{given} must not give {attempt}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
