//! Which places hold an integer in every solution.

use super::Constraint;
use crate::reference::meaning::numeric::{Span, is_continuous, is_function};
use crate::syntax::Relation::*;

pub fn integer_places(constraints: &[Constraint], spans: &[Span]) -> Vec<bool> {
    let is_whole = |span: &Span| span.as_point().is_some_and(|value| value.floor() == *value);
    let mut is_integer: Vec<bool> = spans.iter().map(is_whole).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for constraint in constraints.iter().chain(constraints.iter().rev()) {
            for &at in made_integers(constraint, &is_integer) {
                has_changed |= !std::mem::replace(&mut is_integer[at], true);
            }
        }
    }
    is_integer
}

fn made_integers<'a>((relation, places): &'a Constraint, is_integer: &[bool]) -> &'a [usize] {
    let others = |places: &[usize]| places.iter().filter(|&&at| !is_integer[at]).count();
    seed!(
        "factor of an integer taken for one",
        if *relation == Times {
            return places;
        }
    );
    match relation {
        Int | Prime | Nprime | Gcd | Lcm | Intdiv => places,
        Not | Xor | Or | And | Impl | Equiv | Bnot | Bxor | Bor | Band | Bimpl | Bequiv => places,
        Uplus | Uminus | Plus | Minus if others(places) == 1 => places,
        Times | Min | Max | Abs | Square | Mod | Power if others(&places[1..]) == 0 => places,
        Power | Root => &places[2..],
        Mod => &[],
        // What is left of the functions that jump: `floor`, `ceil` and the truth values.
        _ if is_function(*relation) && !is_continuous(*relation) => &places[..1],
        _ => &[],
    }
}
