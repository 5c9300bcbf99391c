//! `pi4 plot` and `pi4 check --plot`.

use std::fs;
use std::path::Path;

use crate::{pi4, rows};

/// The exit code and the picture.
fn plot(arguments: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("plot.svg");
    let output = pi4(&[&["plot", "-o", file.to_str().unwrap()], arguments].concat());
    let picture = fs::read_to_string(file).unwrap_or_else(|_| panic!("{output:?}"));
    (output.status.code().unwrap(), picture)
}

/// What is drawn before the legend.
fn body(picture: &str) -> &str {
    picture.split(r#"class="legend""#).next().unwrap()
}

/// The number of cells of a class in the first panel.
fn cells(picture: &str, class: &str) -> usize {
    let path = picture.lines().find(|line| line.contains(&format!(r#"class="{class}""#)));
    path.unwrap().matches('M').count()
}

#[test]
fn a_loss_on_a_line_has_an_inset() {
    let claim = ["-q", "Y = sqrt(2)", "--answer", "Y ~ oc(1.4142135623730951,1.5)"];
    let (code, picture) = plot(&[&claim[..], &["--x", "Y", "--binary64"]].concat());
    assert_eq!(code, 1);
    insta::assert_snapshot!(picture);
}

#[test]
fn a_loss_that_shows_has_none() {
    let (_, picture) = plot(&["-q", "square(X) = 4", "--x", "X", "--answer", "X = 2"]);
    assert!(picture.contains(r#"class="witness""#) && !picture.contains("zoomed"));
    assert_eq!([cells(&picture, "holds"), cells(&picture, "may-hold")], [2, 0]);
}

#[test]
fn open_and_closed_ends_differ() {
    let (code, picture) = plot(&["-q", "X ~ co(0,1), Y ~ cc(0,1)", "--x", "X", "--y", "Y"]);
    let count = |class| body(&picture).matches(&format!(r#"class="{class}""#)).count();
    assert_eq!((code, count("open"), count("closed")), (0, 1, 3));
}

#[test]
fn what_is_not_proved_is_drawn_apart() {
    let (_, picture) = plot(&["-q", "X ~ cc(1,2), Y = tan(1).*.cot(1), Y = 1", "--x", "X"]);
    assert!(cells(&picture, "holds") == 0 && cells(&picture, "may-hold") > 0);
}

#[test]
fn a_program_s_solutions_are_drawn() {
    let (_, picture) = plot(&["-q", "int(X), int(Y), X.*.Y = 6, gt(X,0)", "--x", "X", "--y", "Y"]);
    assert_eq!([cells(&picture, "holds"), cells(&picture, "may-hold")], [4, 0]);
}

#[test]
fn a_user_s_text_stays_text() {
    let query = "X = 1, T = '</text><script>&', /* \u{1}\u{ffff} */ true";
    let (_, picture) = plot(&["-q", query, "--x", "X"]);
    assert!(picture.contains("&lt;/text&gt;&lt;script&gt;&amp;") && !picture.contains("<script"));
    assert!(!picture.contains(['\u{1}', '\u{ffff}']));
}

#[test]
fn bad_requests_are_refused() {
    for (query, output, message) in [
        ("Y = 1", "x.svg", "the query has no variable X"),
        ("X = (", "x.svg", "expected"),
        ("X = 1, typo(X)", "x.svg", "typo/1"),
        ("X = 1", "no/such/folder/x.svg", "cannot write no/such/folder/x.svg"),
    ] {
        let output = pi4(&["plot", "-q", query, "--x", "X", "-o", output]);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && errors.contains(message), "{query}: {errors}");
    }
}

#[test]
fn check_draws_each_unsound_claim_on_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let transcript = folder.path().join("claims.p4t");
    let claims = ">> X = 1.\nX = 1.\n>> X = a.\nfalse.\n>> X ~ cc(0,1).\nX ~ co(0,1).\n>> X = 1, Y = 2.\nfalse.\n";
    fs::write(&transcript, claims).unwrap();
    let gallery = folder.path().join("new/plots");
    let output = pi4(&[
        "check",
        "--json",
        "--plot",
        gallery.to_str().unwrap(),
        transcript.to_str().unwrap(),
    ]);
    let drawn: Vec<_> = rows(&output)
        .iter()
        .filter_map(|it| it["plot"].as_str().map(Path::new).map(Path::to_owned))
        .collect();
    assert_eq!(drawn, ["claims-5.svg", "claims-7.svg"].map(|name| gallery.join(name)));
    assert!(
        drawn
            .iter()
            .all(|file| fs::read_to_string(file).unwrap().contains("witness: lost solution"))
    );
    assert_eq!(output.status.code(), Some(1));
}

/// `BLESS=1` draws it anew.
#[test]
fn the_picture_of_the_manual_is_what_its_command_draws() {
    let query = "X ~ cc(0,3), Y = sin(2*X).*.exp(X)";
    let answer = "X ~ cc(0,3), Y ~ cc(-11.898,2.474)";
    let (code, picture) = plot(&["-q", query, "--x", "X", "--y", "Y", "--answer", answer]);
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures/lost.svg");
    if std::env::var_os("BLESS").is_some() {
        fs::write(&file, &picture).unwrap();
    }
    assert!(code == 1 && picture.contains("zoomed"));
    assert!(picture == fs::read_to_string(file).unwrap(), "the picture has changed");
}
