//! Claims on real functions, each with its verdict.

use pi4::{Numbers, Verdict};

use crate::{judge, pi4, rows};

/// The slack, or the witness, or the reason for a doubt.
fn summary(verdict: &Verdict) -> String {
    match (verdict.slack(), verdict.witness()) {
        (Some(slack), _) => format!("slack {}", slack.steps()),
        (_, Some(witness)) if verdict.to_string().contains("admits") => format!("false: {witness}"),
        (_, Some(witness)) => format!("lost: {witness}"),
        _ if verdict.is_sound() => "sound".to_owned(),
        _ => format!("{}: {verdict}", verdict.name()),
    }
}

/// Each row reads `query ==> answer ;; answer ==> summary`, where `…` ends a prefix.
fn expect(numbers: Numbers, table: &str) {
    let wrong = table.lines().map(str::trim).filter(|row| !row.is_empty()).filter_map(|row| {
        let [query, answers, expected] = row.split("==>").map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        let answers: Vec<&str> = answers.split(";;").filter(|it| !it.is_empty()).collect();
        let found = summary(&judge(numbers, query, &answers));
        let is_right =
            expected.strip_suffix('…').map_or(found == expected, |it| found.starts_with(it));
        (!is_right).then(|| format!("{row}\n  found {found}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn one_function_is_judged_to_the_last_bit() {
    expect(Numbers::Binary64, "
        Y = sqrt(2) ==> Y ~ cc(1.414213562373095,1.4142135623730951) ==> slack 0
        Y = sqrt(2) ==> Y ~ cc(0x1.6a09e667f3bcap+0,0X1.6A09E667F3BCEP0) ==> slack 3
        Y = sqrt(2) ==> Y = 1.4142135623730951 ==> lost: Y ~ oo(1.41421356237309504,1.41421356237309505)
        Y = 1./.10 ==> Y ~ cc(0.1,0.1) ==> lost: Y = 1/10
        X ~ cc(1,2), Y = X./.3 ==> Y ~ cc(0.3333333333333333,0.6666666666666666) ==> lost: X = 2, Y = 2/3
        X ~ cc(-1,2), Y = square(X) ==> Y ~ oc(0,4) ==> lost: X = 0, Y = 0
        X ~ oc(0,1), Y = ln(X) ==> Y ~ cc(-inf,0) ==> slack 0
        X ~ cc(1,2), Y = sin(X) ==> Y ~ co(0,1) ==> lost: X ~ oo(1.57079,1.5708)…
        Y = sin(1e22) ==> Y ~ cc(-0.8522008497671889,-0.8522008497671888) ==> slack 0
        Y = sin(1e-300) ==> Y ~ ge(1e-300) ==> lost: Y ~ oo(…
        Y = exp(1e300) ==> Y ~ ge(1.7976931348623157e308) ==> slack 0
        Y = exp(1e300) ==> Y ~ le(1.7976931348623157e308) ==> lost: Y ~ gt(…
        Y = exp(-1e300) ==> Y ~ oc(0,5e-324) ==> slack 0
        Y = tanh(1e300) ==> Y = 1 ==> lost: Y ~ oo(0.99999,1)
        X ~ cc(-4,-1), Y = sqrt(X) ==> ==> slack 0
        X ~ cc(-4,4), Y = sqrt(X) ==> Y ~ cc(0,2) ==> slack 0
        X ~ cc(-4,-1), Y = sqrt(X) ==> Y ~ cc(0,2) ==> sound
        X ~ cc(-1,1), Y = 1./.X ==> Y ~ le(-1) u ge(1) ==> slack 0
        X ~ cc(-1,1), Y = 1./.X ==> Y ~ lt(-1) ;; Y ~ ge(1) ==> lost: X = -1, Y = -1
        X ~ cc(0,2), Y = floor(X) ==> Y = 0 ;; Y = 1 ;; Y = 2 ==> slack 0
    ");
}

#[test]
fn the_functions_of_libraries_have_their_domains() {
    expect(Numbers::Binary64, "
        Y ~ cc(-1,0), A = atan2(Y,-1) ==> A ~ cc(-4,0) ==> lost: Y = 0, A ~ oo(3.14159,3.1416)
        A = atan2(0,0) ==> ==> slack 0
        Y = pow(-8,3) ==> ==> slack 0
        Y = pow(0,0) ==> ==> slack 0
        Y = pown(0,0) ==> Y = 1 ==> slack 0
        Y = pown(-2,-3) ==> Y = -1/8 ==> slack 0
        Y = cbrt(-27), Z = rootn(-32,-5) ==> Y = -3, Z = -0.5 ==> slack 0
        Y = rootn(-16,4) ==> ==> slack 0
        Y = hypot(3e300,0), Z = fma(2,3,4) ==> Y = 3e300, Z = 10 ==> slack 0
        Y = round(-2.5), Z = roundeven(-2.5), T = trunc(-2.5), S = sign(-0.0) ==> Y = -3, Z = -2, T = -2, S = 0 ==> slack 0
        Y = expm1(5e-324) ==> Y ~ cc(5e-324,1e-323) ==> slack 0
        Y = log1p(-1) ==> ==> slack 0
        Y = exp2(-1074), Z = log2(Y) ==> Y = 5e-324, Z = -1074 ==> slack 0
        Y = acosh(0) ==> Y = 0 ==> false: Y = 0
        Y = atan2(1,2), member(Y,[1]) ==> Y = 1 ==> unknown: after %! numbers binary64, atan2 stands only…
        Y = ^sin(1) ==> Y = ^sin(1) ==> sound
    ");
}

#[test]
fn those_names_stay_labels_elsewhere() {
    expect(
        Numbers::Exact,
        "
        Y = atan2(1,2) ==> Y = atan2(1,2) ==> sound
        Y = round(1) ==> Y = 1 ==> lost: Y = round(1)
        Y = inf ==> Y ~ real ==> lost: Y = inf
    ",
    );
}

#[test]
fn narrowing_is_judged_backward() {
    expect(Numbers::Binary64, "
        X ~ cc(0,9), square(X) = 2 ==> X ~ cc(1.414213562373095,1.4142135623730951) ==> slack 0
        X ~ cc(0,9), square(X) = 2 ==> X ~ cc(1.4142135623730951,2) ==> lost: X ~ oo(1.41421356237309504,1.41421356237309505)
        X ~ cc(0,7), cos(X) = -1 ==> ==> lost: X ~ oo(3.14159,3.1416)
        X ~ cc(1e300,1.0000000000000002e300), sin(X) = 0.5 ==> ==> lost: X ~ oo(…
        X ~ cc(1,2), Y ~ cc(0,9), X.*.Y = 2 ==> X ~ cc(1,2), Y ~ cc(1,2) ==> slack 0
        X ~ cc(1,3), Y ~ cc(0,9), X.*.Y = 2 ==> Y ~ cc(0.6666666666666667,2) ==> lost: X = 3, Y = 2/3
        X = cos(X) ==> X ~ cc(0.7390851332151606,0.7390851332151607) ==> slack 0
    ");
}

#[test]
fn compositions_are_judged_at_any_precision() {
    expect(Numbers::Binary64, "
        X ~ cc(0,1), Y = X.*.(1.-.X) ==> Y ~ cc(0,0.25) ==> slack 0
        X ~ cc(0,1), Y = X.*.(1.-.X) ==> Y ~ cc(0,0.24999999999999997) ==> lost: X = 1/2, Y = 1/4
        X ~ cc(0,3), Y = X.*.exp(-X) ==> Y ~ cc(0,0.36787944117144233) ==> slack 0
        X ~ cc(0,3), Y = sin(X).+.cos(X) ==> Y ~ cc(-1,1.414213562373095) ==> lost: X = …
        X ~ cc(0,3), Y = sin(X).+.cos(X) ==> Y ~ cc(-1,1.4142135623730951) ==> slack…
        X = 1e-200, Y = (exp(X).-.1)./.X ==> Y ~ cc(1,1.0000000000000002) ==> slack 0
        X ~ cc(0,1), Y ~ cc(0,1), Z ~ cc(0,1), W = X.*.Y.+.Y.*.Z.-.X.*.Z ==> W ~ cc(-1,1) ==> slack 0
        X ~ cc(1,2), Y = X.-.X ==> Y = 0 ==> slack 0
        square(X).+.square(Y) = 1, Z = X.+.Y ==> Z ~ cc(-1.4142135623730951,1.4142135623730951) ==> slack 0
        square(X).+.square(Y) = 1, Z = X.+.Y ==> Z ~ le(1.414213562373095) ==> lost: X…
        Y = exp(log1p(1)) ==> Y ~ le(2) ==> unknown: a solution may be lost…
    ");
    expect(Numbers::Exact, "
        Y = pi ==> Y ~ cc(3.14159265358979323846264338327950288419716939937510,3.14159265358979323846264338327950288419716939937511) ==> slack 0
        Y = pi ==> Y ~ ge(3.14159265358979323846264338327950288419716939937511) ==> lost: Y ~ oo(3.14159…
        X ~ cc(0.01,0.04), Y = sqrt(X) ==> Y ~ cc(0.1,0.2) ==> slack 0
        X ~ cc(0,1), Y = X.*.(2/3 .-. X) ==> Y ~ le(1/9) ==> slack…
    ");
}

#[test]
fn a_lost_root_of_several_equations_has_a_witness() {
    expect(Numbers::Exact, "
        square(X).+.square(Y) = 1, Y = exp(X).-.1 ==> X ~ ge(0) ==> lost: X ~ oo(-0.8…
        X ~ cc(-9,9), Y ~ cc(-9,9), Z ~ cc(-9,9), X.*.Y.*.Z = 1, X.+.exp(Y) = 3, square(X).+.square(Z) = 5 ==> ==> lost: X ~ oo(…
        X ~ cc(0,9), Y ~ cc(0,9), square(X).+.square(Y) = 25, X.*.Y = 12 ==> X ~ cc(3,4), Y ~ cc(3,4) ==> s…
        X ~ cc(-3,3), Y ~ cc(-3,3), square(X).+.square(Y) = 1, exp(X).+.exp(Y) = 4.06 ==> ==> s…
    ");
}

#[test]
fn only_a_box_is_taken_for_one() {
    expect(
        Numbers::Binary64,
        "
        X ~ cc(0,1), Y = exp(X) ==> X = Y ==> lost: X…
        X ~ cc(0,1), Y = exp(X) ==> X ex X ~ cc(5,6) ==> sound
        X ~ cc(0,1), Y = exp(X) ==> Y ~ cc(0,9), lt(2,1) ==> lost: X…
        X ~ cc(0,1), Y = exp(X) ==> Y ~ X u cc(2,3) ==> lost: X…
        X ~ cc(0,1), Y = exp(X) ==> Y ~ cc(0,9) u cc(2,1) ==> lost: X…
        X = Y ==> X ~ real, Y ~ real ==> lost: X…
        Y = power(2,-1) ==> ==> sound
        Y = 9007199254740993 ==> Y = 9007199254740993.0 ==> lost: Y = 0x1.00000000000008p+53
    ",
    );
}

#[test]
fn a_transcript_changes_its_numbers_where_it_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let check = |text: &str| {
        let file = folder.path().join("claims.p4t");
        std::fs::write(&file, text).unwrap();
        let output = pi4(&["check", "--json", file.to_str().unwrap()]);
        let verdicts: Vec<String> =
            rows(&output).iter().map(|it| it["verdict"].as_str().unwrap().into()).collect();
        (verdicts.join(" "), String::from_utf8_lossy(&output.stderr).into_owned())
    };
    let tenth = ">> Y = 1/10.\nY ~ cc(0.1,0.2).\n";
    for note in ["numbers binary64", "solver mpmath"] {
        assert_eq!(
            check(&format!("{tenth}%! {note}\n{tenth}")),
            ("sound unsound".into(), "".into())
        );
    }
    let program = "%! numbers binary64\np(0.5).\n>> p(X).\nX = 0x0.8p0.\n";
    assert_eq!(check(program).0, "sound");
    for (text, error) in [
        (">> Y = 0x1.8p0.\nY = 1.5.\n", "claims.p4t:1:"),
        ("%! numbers binary32\n", "not understood"),
        ("%! numbers binary64\n>> Y = 1e999.\nfalse.\n", "too large for a float"),
        ("%! numbers binary64\n>> Y = 0x1p99999999999.\nfalse.\n", "exponent is beyond"),
        ("%! numbers binary64\np(X,cbrt(X)).\n>> p(8,Y).\nY = 2.\n", "cbrt stands only"),
    ] {
        let (verdicts, errors) = check(text);
        assert!(errors.contains(error) && !verdicts.contains("sound"), "{text}: {errors}");
    }
}
