//! The test vectors of IEEE 1788, each of which gives the tightest binary64 result of an operation.

use std::collections::BTreeMap;
use std::path::Path;

use pi4::{Claim, Numbers, Session, Verdict};

const FILES: [&str; 4] =
    ["libieeep1788_elem", "libieeep1788_rev", "libieeep1788_mul_rev", "abs_rev"];

/// The lines of the vectors that are a step or two wider than they need be. The manual lists them.
const NOT_TIGHTEST: [usize; 8] = [276, 277, 555, 633, 642, 643, 711, 713];

/// `None` is the empty interval.
type Interval = Option<[f64; 2]>;

fn number(text: &str) -> f64 {
    let text = text.trim().to_ascii_lowercase();
    let Some((sign, hexadecimal)) = text.split_once("0x") else { return text.parse().unwrap() };
    let (digits, exponent) = hexadecimal.split_once('p').unwrap();
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mantissa = u64::from_str_radix(&[whole, fraction].concat(), 16).unwrap() as f64;
    let exponent = exponent.parse::<i32>().unwrap() - 4 * fraction.len() as i32;
    let size = mantissa * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
    if sign == "-" { -size } else { size }
}

fn intervals(text: &str) -> Vec<Interval> {
    let insides = text.split('[').skip(1).map(|part| part.split(']').next().unwrap());
    let read = |inside: &str| match inside.trim() {
        "empty" => None,
        "entire" => Some([f64::NEG_INFINITY, f64::INFINITY]),
        ends => ends.split_once(',').map(|(low, high)| Some([low, high].map(number))).unwrap(),
    };
    insides.map(read).collect()
}

fn domain(interval: Interval) -> String {
    let [low, high] = interval.unwrap_or([1.0, 0.0]);
    format!("cc({low:e},{high:e})")
}

/// The operation on A, B and C, in the words of a transcript.
fn expression(operation: &str, count: usize, exponent: &str) -> String {
    let name = match operation {
        "pos" => return "+A".to_owned(),
        "neg" => return "-A".to_owned(),
        "add" => "plus",
        "sub" => "minus",
        "mul" => "times",
        "log" => "ln",
        "pown" => return format!("pown(A,{exponent})"),
        "roundTiesToEven" => "roundeven",
        "roundTiesToAway" => "round",
        same => same,
    };
    format!("{name}({})", ["A", "B", "C"][..count].join(","))
}

/// The query of the left side of a vector. Its result is Y.
fn query(operation: &str, left: &str) -> String {
    let arguments: Vec<String> = intervals(left).into_iter().map(domain).collect();
    let exponent = left.rsplit(']').next().unwrap().trim();
    let within = |rank: usize| arguments.get(rank).map_or("real", String::as_str);
    match operation.split_once("Rev") {
        Some(("mul", _)) => format!("B ~ {}, Y ~ {}, B.*.Y ~ {}", within(0), within(2), within(1)),
        Some((forward, _)) => {
            let value = expression(forward, 1, exponent).replace('A', "Y");
            format!("Y ~ {}, {value} ~ {}", within(1), within(0))
        }
        None => {
            let bounds =
                ["A", "B", "C"].iter().zip(&arguments).map(|(name, it)| format!("{name} ~ {it}, "));
            format!(
                "{}Y = {}",
                bounds.collect::<String>(),
                expression(operation, arguments.len(), exponent)
            )
        }
    }
}

fn judge(session: &mut Session, query: &str, result: &[[f64; 2]]) -> Verdict {
    let mut claim =
        Claim::new(query, result.iter().map(|&ends| format!("Y ~ {}", domain(Some(ends)))));
    claim.numbers = Numbers::Binary64;
    session.check(&claim).unwrap()
}

/// The result with each finite end in turn moved one step inward.
fn shrunk(result: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let ends = (0..result.len()).flat_map(|piece| [(piece, 0), (piece, 1)]);
    let moved = |(piece, side): (usize, usize)| {
        let mut result = result.to_vec();
        result[piece][side] = [f64::next_up, f64::next_down][side](result[piece][side]);
        result
    };
    ends.filter(|&(piece, side)| result[piece][side].is_finite()).map(moved).collect()
}

#[test]
#[ignore = "needs ../shared/data/itf1788"]
fn each_vector_is_sound_and_tightest() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/itf1788");
    let session = &mut Session::default();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    let mut loose = Vec::new();
    for file in FILES {
        let text = std::fs::read_to_string(folder.join(file).with_extension("itl")).unwrap();
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            let is_decorated = line.contains("]_") || line.contains("nai");
            let Some((left, right)) = line.split_once('=').filter(|it| it.1.contains('[')) else {
                continue;
            };
            if is_decorated || line.starts_with("//") {
                continue;
            }
            let query = query(left.split_whitespace().next().unwrap(), left);
            let result: Vec<[f64; 2]> = intervals(right).into_iter().flatten().collect();
            let verdict = judge(session, &query, &result);
            let standing = match verdict.slack().map(|slack| slack.steps()) {
                Some(0) => "tightest",
                Some(_) => "not tightest",
                None => verdict.name(),
            };
            *counts.entry(standing).or_default() += 1;
            if standing != "tightest" {
                println!(
                    "{file}:{number}: {line}\n    {}",
                    verdict.to_string().replace('\n', "; ")
                );
                loose.push(format!("{file}:{number} {standing}"));
                continue;
            }
            for result in shrunk(&result) {
                let verdict = judge(session, &query, &result);
                assert!(verdict.is_unsound(), "{line} as {result:?}: {verdict}");
                *counts.entry("moved ends, all unsound").or_default() += 1;
            }
        }
    }
    println!("{counts:?}");
    assert_eq!(loose, NOT_TIGHTEST.map(|line| format!("libieeep1788_rev:{line} not tightest")));
    assert_eq!(counts["tightest"] + loose.len(), 3991);
}
