use rug::float::Round;
use rug::{Float, Rational};

use super::tightness::{is_entailed, slack};
use super::*;
use crate::syntax::Relation::*;

const INF: f32 = f32::INFINITY;
const MAX: f32 = f32::MAX;
const TINY: f32 = 1e-45;

/// Reads `[0,1) (2,inf)` as a union, and `3` as `[3,3]`.
fn union(text: &str) -> Vec<Interval> {
    let piece = |piece: &str| {
        let bare = piece.trim_matches(['[', ']', '(', ')']);
        let (low, high) = bare.split_once(',').unwrap_or((bare, bare));
        let (low_open, high_open) = (piece.starts_with('('), piece.ends_with(')'));
        Interval { low: low.parse().unwrap(), high: high.parse().unwrap(), low_open, high_open }
    };
    text.replace('R', "(-inf,inf)").split_whitespace().map(piece).collect()
}

/// Calls `test` on sides such as `R; 1/3; [0,1]`. A fraction is a value.
fn with_box<T>(text: &str, test: impl FnOnce(&[Known]) -> T) -> T {
    let side = |side: &str| side.trim().parse::<Rational>().map_err(|_| union(side));
    let sides: Vec<_> = text.split(';').map(side).collect();
    let known = sides.iter().map(|side| match side {
        Ok(value) => Known::Value(value),
        Err(intervals) => Known::Within(intervals),
    });
    test(&known.collect::<Vec<_>>())
}

/// `kept` is accepted and is the best, and moving any one end inward by the least step is refused.
fn assert_best(relation: Relation, known: &[Known], position: usize, kept: &[Interval]) {
    let case = format!("{relation} {known:?} {position} {kept:?}");
    let mut judge = Judge::default();
    assert_eq!(judge.narrows(relation, known, position, kept), Ok(()), "{case}");
    assert_eq!(slack(relation, known, position, kept), Ok(None), "{case}");
    for (index, &piece) in kept.iter().enumerate() {
        let low = if piece.low_open { piece.low.next_up() } else { piece.low };
        let high = if piece.high_open { piece.high.next_down() } else { piece.high };
        for forged in [
            Interval { low, low_open: !piece.low_open, ..piece },
            Interval { high, high_open: !piece.high_open, ..piece },
        ] {
            let mut forgery = kept.to_vec();
            forgery[index] = forged;
            forgery.retain(|piece| region::validate(&[*piece]).is_ok());
            let result = judge.narrows(relation, known, position, &forgery);
            assert!(matches!(result, Err(NumericError::LostSolution { .. })), "{case}: {result:?}");
        }
    }
}

#[test]
fn accepts_the_best_narrowing_and_nothing_tighter() {
    for (relation, sides, position, kept) in [
        (Times, "[1,3]; [-0.5,1.5]; [-0.5,1.5]", 1, "(0.6666666,1.5]"),
        (Times, "R; (0,1]; [1,inf)", 0, "(0,inf)"),
        (Times, "R; [0,1]; (1,inf)", 0, "[0,inf)"),
        (Times, "R; [1e-45]; [1e-45]", 0, "(0,1e-45)"),
        (Times, "R; [3e38]; [3e38]", 0, "(3.4028235e38,inf)"),
        (Plus, "R; 16777216; 1", 0, "(16777216,16777218)"),
        (Plus, "R; [1e38]; [1e-45]", 0, "(1e38,1.0000001e38)"),
        (Div, "R; 1; [-1,0]", 0, "(-inf,-1]"),
        (Div, "R; 1; [-1,0]", 2, "[-1,0)"),
        (Div, "R; 1; [-1,1]", 0, "(-inf,-1] [1,inf)"),
        (Square, "(1,inf); R", 1, "(-inf,-1) (1,inf)"),
        (Square, "R; (-2,1]", 0, "[0,4)"),
        (Int, "(16777216,16777220)", 0, "(16777216,16777220)"),
        (Int, "(0,2.5] (2.75,3) [3.5,5)", 0, "[1,2] 4"),
        (Prime, "[24,100]", 0, "[29,97]"),
        (Prime, "R", 0, "[2,inf)"),
        (Nprime, "[2,7]", 0, "[4,6]"),
        (Gcd, "R; [1000,1010]; 1024", 0, "[1,16]"),
        (Gcd, "6; [1,inf); 12", 1, "[6,inf)"),
        (Lcm, "12; R; 4", 1, "[3,12]"),
        (Intdiv, "3; 100; R", 2, "[26,33]"),
        (Intdiv, "-1; -5; R", 2, "[5,inf)"),
        (Mod, "R; [5,6]; 4", 0, "[1,2]"),
        (Mod, "1; 7; R", 2, "(1.1999999,6]"),
        (Power, "4; -2; R", 2, "2"),
        (Power, "[-100,-2]; [-3,-2]; R", 2, "[1,5]"),
        (Power, "[2,3]; [1.0000001]; R", 2, "[5814541,9215828]"),
        (Power, "R; (-1,0); [1,inf)", 0, "(-1,1)"),
        (Power, "R; 2; [1e30]", 0, "(3.4028235e38,inf)"),
        (Power, "R; 0; R", 0, "0 1"),
        (Root, "R; -8; [1,4]", 0, "-8 -2"),
        (Pi, "R", 0, "(3.1415925,3.1415927)"),
        (Sin, "R; [1,2]", 0, "(0.84147096,1]"),
        (Sin, "0; [-1,7]", 1, "0 (3.1415925,3.1415927) (6.283185,6.2831855)"),
        (Sin, "1; [3e38,3.1e38]", 1, "(3e38,3.1e38)"),
        (Cos, "R; (0,1e-45]", 0, "(0.99999994,1)"),
        (Cot, "R; (0,1e-45]", 0, "(3.4028235e38,inf)"),
        (Cot, "R; [0,1]", 1, "(0,1]"),
        (Tan, "R; [1,2]", 0, "(-inf,-2.1850398) (1.5574076,inf)"),
        (Arctan, "R; R", 0, "(-1.5707964,1.5707964)"),
        (Arccos, "R; R", 0, "[0,3.1415927)"),
        (Exp, "R; [-1e38,1e38]", 0, "(0,inf)"),
        (Tanh, "R; R", 0, "(-1,1)"),
        (Coth, "R; R", 0, "(-inf,-1) (1,inf)"),
        (Cosh, "[0,1]; R", 1, "0"),
        (Log, "[-3,2]; R", 1, "(0.0009999999,100]"),
        (Boutoo, "0; R; 1; [2,3]", 1, "(1,3)"),
    ] {
        with_box(sides, |known| assert_best(relation, known, position, &union(kept)));
    }
}

#[test]
fn one_argument_functions_agree_with_directed_rounding() {
    let functions: [(Relation, enclosure::Increasing); 15] = [
        (Sqrt, Float::sqrt_round),
        (Arccos, Float::acos_round),
        (Arcsin, Float::asin_round),
        (Arctan, Float::atan_round),
        (Cos, Float::cos_round),
        (Cosh, Float::cosh_round),
        (Cot, Float::cot_round),
        (Coth, Float::coth_round),
        (Exp, Float::exp_round),
        (Ln, Float::ln_round),
        (Log, Float::log10_round),
        (Sin, Float::sin_round),
        (Sinh, Float::sinh_round),
        (Tan, Float::tan_round),
        (Tanh, Float::tanh_round),
    ];
    let edges =
        [0.0, TINY, 1e-20, 0.5, 1.0, std::f32::consts::FRAC_PI_2, 10.0, 88.8, 104.0, 1e38, MAX];
    let mut random = Random(1);
    let drawn = (0..20).map(|_| f32::from_bits(random.below(0x7f80_0000)));
    for x in edges.into_iter().chain(drawn).flat_map(|x| [x, -x]) {
        for (relation, function) in functions {
            let [low, high] = [Round::Down, Round::Up].map(|round| {
                let mut value = Float::with_val(24, x);
                function(&mut value, round);
                value.to_f32_round(round)
            });
            let (all, input) = (union("R"), Rational::from_f32(x).unwrap());
            let known = [Known::Within(&all), Known::Value(&input)];
            if low.is_nan() || low == INF || high == -INF {
                assert_eq!(Judge::default().refutes(relation, &known), Ok(()), "{relation} {x}");
            } else {
                let open = low != high;
                let rounded = Interval { low, high, low_open: open, high_open: open };
                assert_best(relation, &known, 0, &[rounded]);
            }
        }
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 32) as u32 % bound
    }
}

/// The tables again, on points, in quarters. `None` for relations that leave that grid.
fn model(relation: Relation, point: &[i32]) -> Option<bool> {
    let name = relation.name().trim_end_matches("lin");
    let whole = |x: i32| x % 4 == 0;
    let prime = |x: i32| x >= 8 && (2..x / 4).all(|d| x / 4 % d != 0);
    let gcd = |x: i32, y: i32| (1..=x.max(y)).rev().find(|d| x % d == 0 && y % d == 0).unwrap_or(0);
    let booleans = point.iter().all(|x| [0, 4].contains(x));
    if let Some(plain) = name.strip_prefix('b') {
        let plain = Relation::ALL.into_iter().find(|r| r.name() == plain)?;
        let sorted = if plain <= Equiv { booleans } else { [0, 4].contains(&point[0]) };
        return Some(sorted && (point[0] == 4) == model(plain, &point[1..])?);
    }
    Some(match (name, point) {
        ("not", &[a]) => a == 0,
        ("xor", &[a, b]) => booleans && a != b,
        ("or", &[a, b]) => booleans && a + b > 0,
        ("and", &[a, b]) => a == 4 && b == 4,
        ("impl", &[a, b]) => booleans && a <= b,
        ("equiv", &[a, b]) => booleans && a == b,
        ("int", &[a]) => whole(a),
        ("nint", &[a]) => !whole(a),
        ("prime", &[a]) => whole(a) && prime(a),
        ("nprime", &[a]) => whole(a) && !prime(a),
        ("gt", &[a, b]) | ("lt", &[b, a]) => a > b,
        ("ge", &[a, b]) | ("le", &[b, a]) => a >= b,
        ("cc" | "outcc", &[a, b, c]) => (b <= a && a <= c) == (name == "cc"),
        ("co" | "outco", &[a, b, c]) => (b <= a && a < c) == (name == "co"),
        ("oc" | "outoc", &[a, b, c]) => (b < a && a <= c) == (name == "oc"),
        ("oo" | "outoo", &[a, b, c]) => (b < a && a < c) == (name == "oo"),
        ("floor", &[a, b]) => whole(a) && a <= b && b < a + 4,
        ("ceil", &[a, b]) => whole(a) && a - 4 < b && b <= a,
        ("gcd" | "lcm", _) if point.iter().any(|&x| x < 0 || !whole(x)) => false,
        ("gcd", &[a, b, c]) => a == gcd(b, c),
        ("lcm", &[a, b, c]) => a == b * c / gcd(b, c).max(1),
        ("intdiv", &[a, b, c]) => whole(b) && whole(c) && c > 0 && a == 4 * b.div_euclid(c),
        ("uplus", &[a, b]) => a == b,
        ("uminus", &[a, b]) => a == -b,
        ("abs", &[a, b]) => a == b.abs(),
        ("plus", &[a, b, c]) => a == b + c,
        ("minus", &[a, b, c]) => a == b - c,
        ("times", &[a, b, c]) => 4 * a == b * c,
        ("div", &[a, b, c]) => c != 0 && a * c == 4 * b,
        ("mod", &[a, b, c]) => c > 0 && a == b.rem_euclid(c),
        ("min", &[a, b, c]) => a == b.min(c),
        ("max", &[a, b, c]) => a == b.max(c),
        ("square", &[a, b]) => 4 * a == b * b,
        ("sqrt", &[a, b]) => a >= 0 && 4 * b == a * a,
        ("power" | "root", &[_, _, c]) if c < 0 || !whole(c) => false,
        ("power", &[a, b, c]) => f64::from(a) / 4.0 == (f64::from(b) / 4.0).powi(c / 4),
        ("root", &[a, b, c]) => c > 0 && (a >= 0 || c % 8 != 0) && model(Power, &[b, a, c])?,
        _ => return None,
    })
}

#[test]
fn agrees_with_brute_force() {
    let mut random = Random(2);
    let modelled = Relation::ALL.into_iter().filter(|r| model(*r, &vec![0; r.arity()]).is_some());
    assert_eq!(modelled.clone().count(), 88 - 15);
    for relation in modelled {
        // Other relations have solutions off the grid, so finding none there proves nothing.
        let on_grid =
            ![Times, Timeslin, Div, Divlin, Mod, Square, Sqrt, Power, Root].contains(&relation);
        let reach = if [Gcd, Lcm, Intdiv, Prime, Nprime].contains(&relation) { 14 } else { 5 };
        for _ in 0..400 {
            let mut points = vec![vec![]];
            let mut spans = Vec::new();
            for _ in 0..relation.arity() {
                let low = random.below(reach) as i32 - reach as i32 / 3 - 1;
                let high = low + random.below(3) as i32;
                let [low_open, high_open] = [(); 2].map(|()| low < high && random.below(2) == 0);
                let side = Interval { low: low as f32, high: high as f32, low_open, high_open };
                spans.push(region::span(&side));
                let grid = 4 * low + i32::from(low_open)..=4 * high - i32::from(high_open);
                let extend =
                    |point: Vec<i32>| grid.clone().map(move |x| [&point[..], &[x]].concat());
                points = points.into_iter().flat_map(extend).collect();
            }
            let truths: Vec<bool> = points.iter().filter_map(|p| model(relation, p)).collect();
            let case = || format!("{relation} {spans:?}");
            if on_grid || truths.contains(&true) {
                assert_eq!(solvable(relation, &spans), Ok(truths.contains(&true)), "{}", case());
            }
            assert_eq!(
                meaning::everywhere(relation, &spans),
                Ok(!truths.contains(&false)),
                "{}",
                case()
            );
            for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().filter(|&(_, j)| j < spans.len()) {
                if points.iter().zip(&truths).any(|(point, &truth)| truth && point[i] != point[j]) {
                    assert_ne!(equality::forced(relation, &spans, i, j), Ok(true), "{}", case());
                }
            }
            let drawn = random.below(points.len() as u32) as usize;
            let values: Vec<Rational> = points[drawn].iter().map(|&x| (x, 4).into()).collect();
            assert_eq!(holds(relation, &values), Some(truths[drawn]), "{relation} {values:?}");
        }
    }
}

#[test]
fn exact_values_are_forced_and_their_neighbours_are_not() {
    for (relation, sides, position, value) in [
        (Root, "R; -8/27; 3", 0, "-2/3"),
        (Log, "R; 1/1000", 0, "-3"),
        (Log, "40; R", 1, "10000000000000000000000000000000000000000"),
        (Power, "-8/27; -2/3; R", 2, "3"),
        (Power, "1/1024; 1/2; R", 2, "10"),
        (Sqrt, "R; 4/9", 0, "2/3"),
        (Plus, "1; 1/3; R", 2, "2/3"),
        (Times, "R; 0; R", 0, "0"),
        (Mod, "R; -1/3; 1/7", 0, "2/21"),
        (Gcd, "R; 1000000000000000000000; 1500000000000000000000", 0, "500000000000000000000"),
        (Arccos, "R; 1", 0, "0"),
    ] {
        let value: Rational = value.parse().unwrap();
        let near = value.clone() + Rational::from((1, u128::MAX));
        with_box(sides, |known| {
            let forces = |value| Judge::default().forces_value(relation, known, position, value);
            assert_eq!(forces(&value), Ok(()), "{relation}");
            assert!(matches!(forces(&near), Err(NumericError::LostSolution { .. })), "{relation}");
        });
    }
}

#[test]
fn equalities_need_their_neutral_element() {
    let forces = |relation, sides, i, j| {
        with_box(sides, |known| Judge::default().forces_equal(relation, known, i, j))
    };
    for (relation, good, bad, first, second) in [
        (Plus, "R; R; 0", "R; R; 1", 0, 1),
        (Minus, "0; R; R", "1; R; R", 1, 2),
        (Div, "1; R; R", "-1; R; R", 1, 2),
        (Power, "R; R; 1", "R; R; 2", 0, 1),
        (Band, "R; 1; R", "R; 0; R", 0, 2),
        (Bxor, "0; R; R", "R; R; R", 1, 2),
        (Abs, "R; [0,inf)", "R; [-1,inf)", 0, 1),
        (Min, "R; [0,1]; [1,2]", "R; [0,2]; [1,2]", 0, 1),
    ] {
        assert_eq!(forces(relation, good, second, first), Ok(()), "{relation}");
        let refusal = NumericError::NotEqual { relation, first, second };
        assert_eq!(forces(relation, bad, first, second), Err(refusal));
    }
}

#[test]
fn each_refusal_has_its_reason() {
    let narrows = |relation, sides, position, kept| {
        with_box(sides, |known| Judge::default().narrows(relation, known, position, &union(kept)))
    };
    let lost = NumericError::LostSolution { relation: Plus, position: 0, slice: "[2, inf)".into() };
    assert_eq!(narrows(Plus, "R; [0,1]; [0,1]", 0, "[0,2)"), Err(lost));
    for malformed in ["[NaN,1]", "[2,1]", "(1,1]", "[-inf,0]", "(inf,inf)"] {
        assert!(matches!(narrows(Int, "R", 0, malformed), Err(NumericError::MalformedInterval(_))));
        assert!(matches!(narrows(Int, malformed, 0, "R"), Err(NumericError::MalformedInterval(_))));
    }
    assert_eq!(narrows(Int, "R", 0, "[0,1] [1,2]"), Err(NumericError::UnorderedIntervals));
    assert_eq!(narrows(Int, "R", 1, "R"), Err(NumericError::WrongArguments(Int)));
    assert_eq!(narrows(Dif, "R; R", 0, "R"), Err(NumericError::WrongArguments(Dif)));
    let open = NumericError::NotShown { relation: Nprime, limit: Limit::Primality };
    assert_eq!(narrows(Nprime, "170141183460469231731687303715884105727", 0, ""), Err(open));
    let refuted = with_box("R; 1; [0,1]", |known| Judge::default().refutes(Div, known));
    assert_eq!(refuted, Err(NumericError::HasSolution(Div)));
}

#[test]
fn a_strong_pseudoprime_is_not_prime() {
    let prime = |text: &str| holds(Prime, &[text.parse().unwrap()]);
    assert_eq!(prime("318665857834031151167461"), Some(false));
    assert_eq!(prime("18446744073709551629"), Some(true));
}

#[test]
fn slack_and_false_entailment_are_noticed() {
    with_box("R; [0,1]; [0,1]", |known| {
        assert_eq!(slack(Plus, known, 0, &union("(-1e-45,2]")), Ok(union("(-1e-45,0)").pop()));
        assert_eq!(slack(Plus, known, 0, &union("[0,3]")), Ok(union("3").pop()));
    });
    assert_eq!(with_box("0; 0; [1,2] [3,4]", |known| is_entailed(Div, known)), Ok(true));
    assert_eq!(with_box("0; 0; [0,2]", |known| is_entailed(Div, known)), Ok(false));
    assert_eq!(with_box("[1,1] [3,3]", |known| is_entailed(Int, known)), Ok(true));
}

#[test]
fn memory_never_changes_a_verdict() {
    let (mut random, mut seasoned) = (Random(3), Judge::default());
    let sets = ["[0,1]", "(0,1]", "[0,1)", "[0,2]", "[1,1]", "1", "1/2", "16777216", "16777217"];
    for _ in 0..20_000 {
        let [a, b, c, kept] = [9, 9, 9, 5].map(|count| sets[random.below(count) as usize]);
        let relation = [Plus, Minus][random.below(2) as usize];
        let (position, kept) = (random.below(3) as usize, union(kept));
        with_box(&[a, b, c].join(";"), |known| {
            let fresh = Judge::default().narrows(relation, known, position, &kept);
            assert_eq!(seasoned.narrows(relation, known, position, &kept), fresh);
        });
    }
}

#[test]
fn splitting_toward_infinity_keeps_numbers_short() {
    let far = (0..20).fold(real::Real::ONE, |low, _| Span::point(low).above(true).middle());
    let bits = far.rational().unwrap().numer().significant_bits();
    assert!((128..2000).contains(&bits), "{bits}");
}

#[test]
fn seeded_faults_are_caught() {
    crate::seeded::assert_caught(&[
        ("absolute value of a negative number lost", agrees_with_brute_force),
        ("negative divisors lost", accepts_the_best_narrowing_and_nothing_tighter),
        ("floor reaches the next integer", agrees_with_brute_force),
        ("negative square root allowed", agrees_with_brute_force),
    ]);
}
