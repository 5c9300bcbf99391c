//! A query on reals as a system of functions, and its answers as boxes.

use super::goals::{Definition, Goals};
use super::vocabulary::Vocabulary;
use crate::reference::kernel::enclosure::{Place, System};
use crate::reference::meaning::function::Function;
use crate::reference::meaning::numeric::Span;
use crate::syntax::Clause;

/// The most boxes that the unions of one answer may stand for.
const MOST_BOXES: usize = 4096;

#[derive(Clone, Debug, Default)]
pub struct RealQuery {
    pub system: System,
    /// What the query requires of each real of the system.
    pub required: Vec<Span>,
    pub variables: Vec<(String, Place)>,
}

/// For each variable of a query, its span, unless the answer says nothing of it.
pub type Claimed = Vec<Option<Span>>;

impl RealQuery {
    /// `None` unless the query is a conjunction of bounds and functions, and every variable a real.
    pub fn of(clause: &Clause, vocabulary: Vocabulary) -> Option<RealQuery> {
        let mut goals = Goals::of(clause, vocabulary).filter(|goals| goals.unions.is_empty())?;
        let mut waiting = std::mem::take(&mut goals.definitions);
        let has_free_exponent = |it: &Definition| {
            it.function.takes_integer() && goals.constant(it.operands[1]).is_none()
        };
        if waiting.iter().any(has_free_exponent) {
            return None;
        }
        let mut query = RealQuery::default();
        let mut places = vec![None; goals.spans.len()];
        for (slot, span) in goals.spans.iter().enumerate() {
            if span.is_some() && !waiting.iter().any(|it| it.result == slot) {
                places[slot] = Some(query.input(Span::ALL));
            }
        }
        while !waiting.is_empty() {
            // In a cycle such as X = cos(X), an operand becomes an input, and its goal an equation.
            let is_ready = |it: &Definition| it.operands.iter().all(|&slot| places[slot].is_some());
            let next = waiting.remove(waiting.iter().position(is_ready).unwrap_or(0));
            let mut place =
                |slot: usize| *places[slot].get_or_insert_with(|| query.input(Span::ALL));
            let operands = next.operands.iter().map(|&slot| place(slot)).collect();
            let value = query.apply(next.function, operands);
            let known = *places[next.result].get_or_insert(value);
            if known != value {
                let difference = query.apply(Function::Sub, vec![known, value]);
                query.require(difference, &Span::point(0));
            }
        }
        for (place, span) in places.iter().zip(&goals.spans) {
            place.zip(span.as_ref()).into_iter().for_each(|(at, span)| query.require(at, span));
        }
        let variables =
            goals.named.iter().map(|&(name, slot)| Some((name.to_owned(), places[slot]?)));
        query.variables = variables.collect::<Option<_>>()?;
        Some(query)
    }

    pub fn input(&mut self, span: Span) -> Place {
        self.required.push(span);
        self.system.input()
    }

    pub fn apply(&mut self, function: Function, operands: Vec<Place>) -> Place {
        let place = match (function, &operands[..]) {
            (Function::Mul, &[x, y]) if x == y => self.system.apply(Function::Square, vec![x]),
            (Function::Min | Function::Max, &[x, y]) if x == y => x,
            _ => self.system.apply(function, operands),
        };
        self.required.resize(self.system.places().len(), Span::ALL);
        place
    }

    pub fn require(&mut self, place: Place, span: &Span) {
        self.required[place] = self.required[place].meet(span);
    }

    /// The boxes of an answer. `None` unless it only bounds variables of the query, each on its own.
    pub fn boxes(&self, answer: &Clause, vocabulary: Vocabulary) -> Option<Vec<Claimed>> {
        let goals = Goals::of(answer, vocabulary).filter(|goals| goals.definitions.is_empty())?;
        let written = answer.terms.variables().iter().filter(|name| *name != "_");
        (written.count() == goals.named.len()).then_some(())?;
        let mut sets: Vec<Option<Vec<Span>>> =
            goals.spans.iter().map(|span| Some(vec![span.clone().unwrap_or(Span::ALL)])).collect();
        // Each set is taken once, so no two parts of the answer depend on each other.
        for &[whole, first, second] in &goals.unions {
            let operands = [sets[first].take()?, sets[second].take()?];
            // Each side of a union must have a value, even the one that is not taken.
            if operands.iter().any(|set| set.iter().all(Span::is_empty)) {
                return Some(Vec::new());
            }
            let pieces = operands.concat();
            let within = |span: &Span| pieces.iter().map(|it| it.meet(span)).collect::<Vec<_>>();
            let parts =
                sets[whole].take()?.iter().flat_map(within).filter(|it| !it.is_empty()).collect();
            sets[whole] = Some(parts).filter(|it: &Vec<Span>| it.len() <= MOST_BOXES);
            sets[whole].as_ref()?;
        }
        let mut boxes = vec![vec![None; self.variables.len()]];
        for &(name, slot) in &goals.named {
            let rank = self.variables.iter().position(|(own, _)| own == name)?;
            let mut set = sets[slot].take()?;
            set.retain(|span| !span.is_empty());
            (boxes.len() * set.len() <= MOST_BOXES).then_some(())?;
            let with = |claimed: &Claimed, span: &Span| {
                let mut claimed = claimed.clone();
                claimed[rank] = Some(span.clone());
                claimed
            };
            boxes =
                boxes.iter().flat_map(|it| set.iter().map(move |span| with(it, span))).collect();
        }
        let is_false = sets.iter().flatten().any(|set| set.iter().all(Span::is_empty));
        Some(if is_false { Vec::new() } else { boxes })
    }

    /// Each real that a box bounds, with its span.
    pub fn bounds<'a>(&'a self, claimed: &'a Claimed) -> impl Iterator<Item = (Place, &'a Span)> {
        let pairs = self.variables.iter().zip(claimed);
        pairs.filter_map(|((_, place), span)| Some((*place, span.as_ref()?)))
    }
}
