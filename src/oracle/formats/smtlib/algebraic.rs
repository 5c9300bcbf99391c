//! z3's `root-obj`: the k-th least real root of a polynomial, enclosed by Sturm's theorem.

use rug::Rational;

use super::sexp::Sexp;
use super::values::numeral;
use crate::reference::meaning::numeric::Span;

const HIGHEST_DEGREE: usize = 32;
const DEEPEST: usize = 8;
/// An enclosure is no wider than 2 to the minus this, times the size of the root.
const BITS: u32 = 64;
const MOST_HALVINGS: usize = 2_000;

/// The coefficients from the constant on. The last is not zero.
type Polynomial = Vec<Rational>;

pub fn root(sexp: Sexp, rank: usize) -> Option<Span> {
    let polynomial = read(sexp, DEEPEST)?;
    let leading = polynomial.last()?;
    let ratios = polynomial.iter().map(|it| Rational::from(it / leading).abs());
    let mut high: Rational = ratios.max()?.ceil() + 1;
    let mut low = -high.clone();
    let chain = sturm_chain(polynomial);
    let at_start = sign_changes(&chain, &low);
    let is_reached = |x: &Rational| at_start >= rank + sign_changes(&chain, x);
    // With a repeated root, the count would be wrong at that very point.
    if rank == 0 || rank > HIGHEST_DEGREE || chain.last()?.len() > 1 || !is_reached(&high) {
        return None;
    }
    for _ in 0..MOST_HALVINGS {
        if Rational::from(&high - &low) << BITS <= *high.as_abs() {
            break;
        }
        let middle = Rational::from(&low + &high) / 2;
        if is_reached(&middle) { high = middle } else { low = middle }
    }
    Some(Span::closed(low, high))
}

fn read(sexp: Sexp, room: usize) -> Option<Polynomial> {
    let items = sexp.items();
    let mut parts = items.iter().skip(1).map(|&it| read(it, room.checked_sub(1)?));
    let one = vec![Rational::from(1)];
    match (sexp.head(), &items[..]) {
        (Some("+"), _) => {
            parts.try_fold(Vec::new(), |sum, it| Some(plus_multiple(sum, &it?, &1.into(), 0)))
        }
        (Some("*"), _) => parts.try_fold(one, |product, it| times(&product, &it?)),
        (Some("-"), [_, _]) => Some(parts.next()??.into_iter().map(|it| -it).collect()),
        (Some("^"), [_, _, exponent]) => {
            let base = parts.next()??;
            let exponent = exponent
                .text()
                .parse()
                .ok()
                .filter(|&it| it <= HIGHEST_DEGREE && base.len() > 1)?;
            (0..exponent).try_fold(one, |power, _| times(&power, &base))
        }
        (None, []) if sexp.word() == Some("x") => Some(vec![0.into(), 1.into()]),
        _ => numeral(sexp.word()?).map(|it| plus_multiple(Vec::new(), &one, &it, 0)),
    }
}

/// `sum + factor · x^shift · other`.
fn plus_multiple(
    mut sum: Polynomial,
    other: &[Rational],
    factor: &Rational,
    shift: usize,
) -> Polynomial {
    sum.resize(sum.len().max(other.len() + shift), Rational::new());
    sum[shift..].iter_mut().zip(other).for_each(|(sum, it)| *sum += Rational::from(it * factor));
    while sum.pop_if(|it| *it == 0).is_some() {}
    sum
}

fn times(a: &[Rational], b: &[Rational]) -> Option<Polynomial> {
    let add = |sum, (shift, factor)| plus_multiple(sum, b, factor, shift);
    (a.len() + b.len() <= HIGHEST_DEGREE + 2).then(|| a.iter().enumerate().fold(Vec::new(), add))
}

/// The polynomial, its derivative, and then the opposite of each remainder of the two before.
fn sturm_chain(polynomial: Polynomial) -> Vec<Polynomial> {
    let mut next: Polynomial =
        polynomial.iter().enumerate().skip(1).map(|(at, it)| it.clone() * at).collect();
    let mut chain = vec![polynomial];
    while let (Some(leading), Some(mut rest)) = (next.last(), chain.last().cloned()) {
        while let (Some(shift), Some(top)) = (rest.len().checked_sub(next.len()), rest.last()) {
            let factor = -Rational::from(top / leading);
            rest = plus_multiple(rest, &next, &factor, shift);
        }
        chain.push(std::mem::replace(&mut next, rest.into_iter().map(|it| -it).collect()));
    }
    chain
}

fn sign_changes(chain: &[Polynomial], x: &Rational) -> usize {
    let value = |polynomial: &Polynomial| {
        polynomial.iter().rev().fold(Rational::new(), |sum, it| sum * x + it)
    };
    let signs: Vec<_> = chain.iter().map(|it| value(it).cmp0()).filter(|it| it.is_ne()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
