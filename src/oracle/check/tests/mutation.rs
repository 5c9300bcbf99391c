//! Golden answers with one part narrowed, widened, opened, dropped or altered.
//!
//! Which mutants lose a solution is settled before any verdict, and without the reference: from
//! ground solutions of each query, and from `SolvedForm`, which tells whether an answer admits one.
//! With `PI4_SCALE` set, every mutant of every query is judged, and not a sample.

use std::path::Path;

use num_rational::BigRational;
use num_traits::{One, Signed};
use rayon::prelude::*;

use super::*;
use crate::oracle::replay::golden;
use crate::oracle::replay::solved_form::{NoSolvedForm, SolvedForm};
use crate::syntax::transcript::{Item, Transcript};
use crate::syntax::{Atom, Number, Term, TermId, View};

const SAMPLE: usize = 36;
/// Its checked search alone takes longer than all the rest.
const SLOW: &str = "21-squares";

/// A tree of each kind, and the reals at which the golden queries have their extremes.
const POOLS: &str = "
    some_tree(1). some_tree(k). some_tree([]). some_tree([k]). some_tree([k,1]). some_tree(g(k)).
    some_tree(X) :- X = h(X).
    some_tree([X]) :- X = h(X).
    some_real(X) :- X = -7; X = -1; X = 0; X = 2/3; X = 1; X = 3/2; X = 2; X = 9/4; X = 5.
    some_real(-1.0e-9). some_real(-1.0e9).";
const KINDS: [&str; 6] = ["tree", "finite", "infinite", "list", "leaf", "real"];

/// The real roots of the perturbed Wilkinson polynomial, to 120 binary places.
fn wilkinson_roots() -> Vec<BigRational> {
    let ratio = |top: i64, bottom: i64| BigRational::new(top.into(), bottom.into());
    let is_positive = |x: &BigRational| {
        let (top, bottom) = (x.numer(), x.denom());
        let product: num_bigint::BigInt = (1..=20).map(|k| top + bottom * k).product();
        (product * 8_388_608u32 + top.pow(19) * bottom).is_positive()
    };
    let brackets = (-400..400).map(|k| (ratio(2 * k + 1, 8), ratio(2 * k + 3, 8)));
    let halve = |(low, high): (BigRational, BigRational), _| {
        let middle = (&low + &high) * ratio(1, 2);
        if is_positive(&middle) == is_positive(&low) { (middle, high) } else { (low, middle) }
    };
    let crossings = brackets.filter(|(low, high)| is_positive(low) != is_positive(high));
    crossings.map(|bracket| (0..120).fold(bracket, halve).0).collect()
}

/// Solutions with no unknown left. An irrational one is replaced by a very near fraction.
fn solutions(session: &mut Session, query: &str, golden: &[String]) -> Vec<String> {
    if query.contains("wilkinsonbis") {
        let certain = if query.contains("Certain") { ", Certain = oui" } else { "" };
        return wilkinson_roots().iter().map(|root| format!("X = {root}{certain}")).collect();
    }
    let labelling = match query {
        _ if !golden.iter().any(|answer| answer.contains('~')) => return golden.to_vec(),
        "X = cos(X)" => return vec!["X = 0.739085133215160641655312087674".to_owned()],
        _ if query.starts_with("X = conc(Y,Z), X ~")
            || query.starts_with("X = index(Y,I), X ~") =>
        {
            let list = if query.contains("conc") { "X" } else { "Y" };
            format!(
                "A ex B ex some_tree(A), some_tree(B), ({list} = [A,B,B,B]; {list} = [B,A,B,B]; {list} = [B,B,A,B]; {list} = [B,B,B,A])"
            )
        }
        "X = conc(Y,Z)" => "some_tree(Y), some_tree(Z)".to_owned(),
        "X = index(Y,I)" => {
            "A ex B ex some_tree(A), some_tree(B), (Y = [A]; Y = [A,B]), some_real(I)".to_owned()
        }
        _ => {
            let domains = golden[0].split(", ").flat_map(|it| it.split(",\n"));
            let label = |(name, domain): (&str, &str)| match KINDS[..4].contains(&domain) {
                true => format!("some_tree({name})"),
                false => format!("some_real({name})"),
            };
            domains.filter_map(|it| it.split_once(" ~ ")).map(label).collect::<Vec<_>>().join(", ")
        }
    };
    let found = answers(session, &format!("({query}), {labelling}"));
    assert!(!found.is_empty() && found.iter().all(|it| !it.contains('~')), "{query}: {found:?}");
    found
}

fn number(term: &Term, id: TermId) -> Option<BigRational> {
    match term.view(id) {
        View::Number(Number::Exact(value)) => Some(value.clone()),
        View::Compound(Atom::MINUS, &[only]) => Some(-number(term, only)?),
        View::Compound(Atom::SLASH, &[top, bottom]) => {
            Some(number(term, top)? / number(term, bottom)?)
        }
        _ => None,
    }
}

/// Every text that differs from an answer in one part.
fn mutants_of(answer: &str) -> Vec<String> {
    const INTERVALS: [&[&str]; 3] = [&["cc", "co", "oc", "oo"], &["ge", "gt"], &["le", "lt"]];
    let term = read_term(answer, Mode::Prolog4).unwrap();
    let (mut mutants, mut pending) = (Vec::new(), vec![(term.root(), false)]);
    while let Some((id, is_bound)) = pending.pop() {
        let span = term.span(id);
        let text = &answer[span.start..span.end];
        let (name, parts) = term.callable(id).map_or(("", &[][..]), |(f, parts)| (f.name(), parts));
        let family = INTERVALS.into_iter().find(|family| family.contains(&name));
        let owned = |texts: &[&str]| texts.iter().map(|it| it.to_string()).collect::<Vec<_>>();
        let (replacements, inner) = match (name, number(&term, id), family) {
            (_, Some(x), _) if is_bound => {
                let steps = [
                    BigRational::new(1.into(), 4.into()),
                    (x.abs() + BigRational::one()) / BigRational::from_integer(10_000_000.into()),
                ];
                (
                    steps
                        .iter()
                        .flat_map(|step| [&x - step, &x + step])
                        .map(|it| format!("({it})"))
                        .collect(),
                    &[][..],
                )
            }
            (_, Some(x), _) => {
                let next = &x + BigRational::one();
                (
                    vec![format!("({next})"), format!("cc({x},{next})"), format!("oc({x},{next})")],
                    &[][..],
                )
            }
            (_, _, Some(family)) => {
                (family.iter().map(|it| text.replacen(name, it, 1)).collect(), parts)
            }
            ("," | ".", ..) => (Vec::new(), parts),
            ("ex", ..) => (Vec::new(), &parts[1..]),
            ("=" | "~", ..) => (owned(&["true"]), &parts[1..]),
            ("true", ..) | ("[]", ..) if text != "[]" => (Vec::new(), parts),
            _ if KINDS.contains(&name) => (owned(&KINDS), parts),
            _ => (owned(&["other", "tree"]), parts),
        };
        let replace =
            |new: String| format!("{}{new}{}", &answer[..span.start], &answer[span.end..]);
        mutants.extend(replacements.into_iter().filter(|new| new != text).map(replace));
        pending.extend(inner.iter().map(|&part| (part, family.is_some())));
    }
    mutants
}

/// Each claim that differs from the golden one in one part, or lacks one answer.
fn claims(golden: &[String], has_variables: bool) -> Vec<Vec<String>> {
    let mut claims = Vec::new();
    for (at, answer) in golden.iter().enumerate() {
        let changes =
            [Vec::new()].into_iter().chain(mutants_of(answer).into_iter().map(|it| vec![it]));
        claims.extend(changes.map(|change| [&golden[..at], &change, &golden[at + 1..]].concat()));
    }
    claims.extend((golden.is_empty() && has_variables).then(|| vec!["true".to_owned()]));
    claims
}

#[derive(Debug, Default)]
struct Tally {
    /// How many were sound, unsound and unknown.
    harmless: [usize; 3],
    lossy: [usize; 3],
    wrong: Vec<String>,
}

fn mutate(session: &mut Session, query: &str, golden: &[String], sample: usize, tally: &mut Tally) {
    let clause = Clause::query(&read_term(query, Mode::Prolog4).unwrap(), Mode::Prolog4).unwrap();
    let judge = Judge::new(session, clause, golden.len(), Promise::default());
    let meaning = |text: &String| match SolvedForm::new(
        &read_term(text, Mode::Prolog4).unwrap(),
        &judge.variables,
    ) {
        Err(NoSolvedForm::Contradiction) => None,
        solved => Some(solved.unwrap_or_else(|error| panic!("{text}: {error}"))),
    };
    let points: Vec<SolvedForm> =
        solutions(session, query, golden).iter().filter_map(meaning).collect();
    let mut claims = claims(golden, !judge.variables.is_empty());
    fastrand::Rng::with_seed(5).shuffle(&mut claims);
    for claim in claims.iter().take(sample) {
        let meanings: Vec<SolvedForm> = claim.iter().filter_map(meaning).collect();
        let is_lossy = points.iter().any(|point| !meanings.iter().any(|it| point.implies(it)));
        let read =
            |text: &String| Clause::query(&read_term(text, Mode::Prolog4).unwrap(), Mode::Prolog4);
        let answers: Vec<Answer> = claim.iter().map(|it| Answer::new(read(it).unwrap())).collect();
        let verdict = judge.verdict(session, &answers);
        let column = if verdict.is_sound() { 0 } else { 2 - usize::from(verdict.is_unsound()) };
        (if is_lossy { &mut tally.lossy } else { &mut tally.harmless })[column] += 1;
        let changed: Vec<_> = claim.iter().filter(|it| !golden.contains(it)).collect();
        let line =
            format!("{query}\n  {changed:?}\n  lossy: {is_lossy}, {}: {verdict}", verdict.name());
        match (column, is_lossy) {
            (0, true) | (1, false) => tally.wrong.push(line.clone()),
            (2, _) => {}
            _ => continue,
        }
        println!("{line}");
    }
}

fn mutate_file(path: &Path, sample: usize) -> Tally {
    let (source, mut tally) = (golden::load(path).unwrap(), Tally::default());
    let mut session = session(POOLS);
    (session.settings.files, session.folder) = (golden::load, path.parent().unwrap().to_owned());
    session.settings.timeout = Some(Duration::MAX);
    for item in Transcript::parse(&source).unwrap().items {
        match item {
            Item::Program { span, .. } => {
                session
                    .load_source(&Source::new("<clause>", source.slice(span)), Mode::Prolog4)
                    .unwrap();
            }
            Item::Query(query) => {
                let spans = query.expected.unwrap().answers;
                let golden: Vec<_> = spans.iter().map(|&it| source.slice(it).to_owned()).collect();
                mutate(&mut session, source.slice(query.goal), &golden, sample, &mut tally);
            }
        }
    }
    tally
}

#[test]
fn no_mutant_of_a_golden_answer_gets_a_wrong_verdict() {
    let is_full = std::env::var_os("PI4_SCALE").is_some();
    let mut paths = golden::transcripts();
    let is_from_paper = |path: &Path| path.parent() == Some(Path::new("golden"));
    paths.retain(|path| is_from_paper(path) || path.ends_with("solver-traps.p4t"));
    paths.retain(|path| is_full || !path.to_string_lossy().contains(SLOW));
    let sample = if is_full { usize::MAX } else { SAMPLE };
    let mut total = Tally::default();
    for tally in paths.par_iter().map(|path| mutate_file(path, sample)).collect::<Vec<_>>() {
        (0..3).for_each(|column| total.harmless[column] += tally.harmless[column]);
        (0..3).for_each(|column| total.lossy[column] += tally.lossy[column]);
        total.wrong.extend(tally.wrong);
    }
    println!("sound, unsound, unknown: harmless {:?}, lossy {:?}", total.harmless, total.lossy);
    assert!(total.wrong.is_empty(), "{}", total.wrong.join("\n"));
    let count: usize = total.harmless.iter().chain(&total.lossy).sum();
    assert!(count > 1_000 && total.harmless[0] > 200 && total.lossy[1] > 200, "{total:?}");
    assert!((total.harmless[2] + total.lossy[2]) * 20 <= count, "{total:?}");
}
