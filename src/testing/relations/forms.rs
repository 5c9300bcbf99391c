//! The basic forms of tables 1 and 2, as claims on a variable. A sub-domain is the smallest one
//! around some trees when it lies within each form that holds them all.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::sub_domains::{GREATEST, list_of};
use crate::oracle::replay::solved_form::SolvedForm;
use crate::syntax::Intervals;
use crate::testing::queries::meaning;

/// `conc` joins two lists of 3.
const LONGEST: usize = 6;

const OPPOSITES: [[&str; 2]; 5] = [
    ["finite", "infinite"],
    ["list", "nlist"],
    ["leaf", "nleaf"],
    ["real", "nreal"],
    ["identifier", "nidentifier"],
];

pub struct Form {
    pub claim: String,
    /// A goal that holds just when the claim does not.
    pub denial: String,
}

thread_local! {
    static MEANINGS: RefCell<HashMap<String, Rc<SolvedForm>>> = RefCell::default();
}

pub fn implies(solved: &SolvedForm, claim: &str) -> bool {
    MEANINGS.with_borrow_mut(|known| {
        let read = || Rc::new(meaning(claim).unwrap());
        solved.implies(known.entry(claim.to_owned()).or_insert_with(read))
    })
}

/// The claim that a variable is a list of this size.
pub fn sized(name: &str, size: usize) -> String {
    format!("{name} ~ {}", list_of(vec!["tree".to_owned(); size]))
}

pub fn size_in(answer: &SolvedForm, name: &str) -> Option<usize> {
    (0..=LONGEST).find(|&size| implies(answer, &sized(name, size)))
}

/// Sets of reals with their complements. A union cannot hold the gaps of an unbounded set of integers.
fn sets_of_reals(with_gaps: bool) -> Vec<[String; 2]> {
    let mut sets = Vec::new();
    for at in 0..=GREATEST {
        let rays = [["ge", "lt"], ["gt", "le"], ["le", "gt"], ["lt", "ge"]];
        sets.extend(rays.map(|pair| pair.map(|ray| format!("{ray}({at})"))));
        if with_gaps {
            sets.push([format!("outcc({at},{at})"), at.to_string()]);
            sets.push(["outoo", "oo"].map(|name| format!("{name}({at},{})", at + 1)));
        }
    }
    sets
}

/// The forms to try on a variable. One that lies within another is only tried if the answer
/// claims that other.
pub fn of_variable(
    name: &str,
    answer: &SolvedForm,
    intervals: Intervals,
    with_finiteness: bool,
) -> Vec<Form> {
    let claims = |set: &str| implies(answer, &format!("{name} ~ {set}"));
    let form = |[inside, outside]: [&str; 2]| Form {
        claim: format!("{name} ~ {inside}"),
        denial: format!("{name} ~ {outside}"),
    };
    let kinds = &OPPOSITES[usize::from(!with_finiteness)..];
    let mut forms: Vec<_> = kinds.iter().flat_map(|&[a, b]| [form([a, b]), form([b, a])]).collect();
    let is_union = intervals == Intervals::Union;
    if claims("real") {
        let sets = sets_of_reals(is_union && (claims("le(3)") || !claims("ge(0)")));
        forms.extend(sets.iter().map(|[inside, outside]| form([inside, outside])));
    }
    if claims("list") {
        forms.extend((0..=LONGEST).map(|size| Form {
            claim: sized(name, size),
            denial: format!("S ex size(S,{name}), dif(S,{size})"),
        }));
    }
    let Some(size) = size_in(answer, name) else { return forms };
    let with = |at: usize, set: &str| {
        list_of((0..size).map(|place| if place == at { set } else { "tree" }.to_owned()))
    };
    let vector = list_of(vec!["real".to_owned(); size]);
    if claims(&vector) {
        for (at, [inside, outside]) in
            (0..size).flat_map(|at| sets_of_reals(is_union).into_iter().map(move |set| (at, set)))
        {
            forms.push(form([&with(at, &inside), &with(at, &outside)]));
        }
    } else {
        let denials: Vec<_> =
            (0..size).map(|at| format!("{name} ~ {}", with(at, "nreal"))).collect();
        forms.push(Form { claim: format!("{name} ~ {vector}"), denial: denials.join("; ") });
    }
    forms
}
