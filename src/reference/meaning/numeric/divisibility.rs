//! Primes, greatest common divisors and least common multiples.

use rug::Integer;
use rug::integer::IsPrime;

use super::integer::any_integer;
use super::real::Real;
use super::span::Span;
use super::{Answer, Limit, SEARCH_LIMIT};

/// No composite below this passes the strong test to all of `BASES` (Sorenson and Webster, 2017).
const PROVEN_BELOW: u128 = 3_317_044_064_679_887_385_961_981;
const BASES: [u32; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];

/// Whether the span holds an integer that is prime, or one that is not.
pub fn has_primality(span: &Span, prime: bool) -> Answer {
    let integers = span.integers();
    if prime {
        let candidates = integers.at_least(2);
        // Bertrand's postulate.
        let doubled = &candidates.low.value + &candidates.low.value;
        return Ok(candidates.has(doubled) || any_integer(&candidates, is_prime)?);
    }
    let has_three = integers.has(&integers.low.value + &2.into());
    Ok(has_three || any_integer(&integers, |n| Ok(!is_prime(n)?))?)
}

fn is_prime(point: &Span) -> Answer {
    let Some(n) = point.low.value.integer().filter(|n| *n >= 2) else { return Ok(false) };
    match n.is_probably_prime(24) {
        IsPrime::No => Ok(false),
        IsPrime::Yes => Ok(true),
        IsPrime::Probably if n >= PROVEN_BELOW => Err(Limit::Primality),
        IsPrime::Probably => {
            Ok(BASES.iter().all(|&base| n == base || passes_strong_test(&n, base)))
        }
    }
}

fn passes_strong_test(n: &Integer, base: u32) -> bool {
    let last = Integer::from(n - 1);
    let twos = last.find_one(0).unwrap_or(0);
    let power = |shift: u32| Integer::from(base).pow_mod(&Integer::from(&last >> shift), n).ok();
    power(twos).is_some_and(|x| x == 1)
        || (1..=twos).any(|shift| power(shift).as_ref() == Some(&last))
}

pub fn gcd(a: &Span, b: &Span, c: &Span) -> Answer {
    let [a, b, c] = [a, b, c].map(|span| span.at_least(0).integers());
    if (b.has(0) && a.meets(&c)) || (c.has(0) && a.meets(&b)) {
        return Ok(true);
    }
    search([a, b, c], Integer::gcd, |[a, b, c]| {
        keep_divisible(b, a);
        keep_divisible(c, a);
        // It divides the difference too.
        for mut difference in [b.minus(c), c.minus(b)] {
            if difference.low.value > Real::ZERO {
                keep_divisible(&mut difference, a);
            }
        }
    })
}

pub fn lcm(a: &Span, b: &Span, c: &Span) -> Answer {
    let [a, b, c] = [a, b, c].map(|span| span.at_least(0).integers());
    if a.has(0) && ((b.has(0) && !c.is_empty()) || (c.has(0) && !b.is_empty())) {
        return Ok(true);
    }
    search([a, b, c], Integer::lcm, |[a, b, c]| {
        keep_divisible(a, b);
        keep_divisible(a, c);
        let mut product = b.times(c);
        keep_divisible(&mut product, a);
        *b = b.meet(&product.over(c)).integers();
        *c = c.meet(&product.over(b)).integers();
    })
}

/// Drops from each end of two spans of positive integers what cannot be a multiple and its divisor.
fn keep_divisible(multiple: &mut Span, divisor: &mut Span) {
    let quotients = multiple.over(divisor).integers();
    *multiple = multiple.meet(&divisor.times(&quotients));
    *divisor = divisor.meet(&multiple.over(&quotients)).integers();
}

/// Looks for positive integers with `a = function(b, c)`, by halving the narrowest span.
/// `prune` must keep every solution.
fn search(
    spans: [Span; 3],
    function: fn(Integer, &Integer) -> Integer,
    prune: fn(&mut [Span; 3]),
) -> Answer {
    let mut pending = vec![spans.map(|span| span.at_least(1))];
    for _ in 0..SEARCH_LIMIT {
        let Some(mut spans) = pending.pop() else { return Ok(false) };
        let fixed = |span: &Span| span.as_point().and_then(Real::integer);
        if let (Some(b), Some(c)) = (fixed(&spans[1]), fixed(&spans[2])) {
            if spans[0].has(function(b, &c)) {
                return Ok(true);
            }
            continue;
        }
        prune(&mut spans);
        if spans.iter().any(Span::is_empty) {
            continue;
        }
        let width = |&i: &usize| &spans[i].high.value + &-&spans[i].low.value;
        match (0..3).rev().filter(|&i| spans[i].as_point().is_none()).min_by_key(width) {
            None => pending.push(spans),
            Some(narrowest) => {
                for half in halves(&spans[narrowest]).into_iter().rev() {
                    spans[narrowest] = half;
                    pending.push(spans.clone());
                }
            }
        }
    }
    Err(Limit::Search)
}

fn halves(span: &Span) -> [Span; 2] {
    let (low, high) = (&span.low.value, &span.high.value);
    let middle = if high.is_infinite() { low + low } else { &(low + high) * &Real::Inline(0.5) };
    let middle = Span::point(middle);
    [middle.below(false), middle.above(true)].map(|side| span.meet(&side).integers())
}
