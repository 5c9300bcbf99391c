//! Reals that are inputs, or functions of the reals before them.
//!
//! A *box* gives a span to each real. A solution in it is a choice of inputs at which every function
//! has a value, and every real lies in its span. A constant is an input whose span is a point.

use smallvec::SmallVec;

use crate::reference::meaning::function::{Function, Regularity};
use crate::reference::meaning::numeric::Span;

/// The index of a real in its system.
pub type Place = usize;

#[derive(Clone, Debug, Default)]
pub struct System {
    definitions: Vec<Option<(Function, Vec<Place>)>>,
}

/// What each real can be as the inputs range over their spans, whatever is required of the others.
pub struct Values {
    pub spans: Vec<Span>,
    /// Of each real, as a function of the inputs.
    pub regularity: Vec<Regularity>,
}

impl System {
    pub fn input(&mut self) -> Place {
        self.definitions.push(None);
        self.definitions.len() - 1
    }

    /// The place of a function of earlier reals. Equal definitions share one.
    pub fn apply(&mut self, function: Function, operands: Vec<Place>) -> Place {
        let definition = Some((function, operands));
        self.definitions.iter().position(|it| *it == definition).unwrap_or_else(|| {
            self.definitions.push(definition);
            self.definitions.len() - 1
        })
    }

    pub fn places(&self) -> std::ops::Range<Place> {
        0..self.definitions.len()
    }

    pub fn definition(&self, place: Place) -> Option<(Function, &[Place])> {
        self.definitions[place].as_ref().map(|(function, operands)| (*function, &operands[..]))
    }

    pub fn inputs(&self) -> impl Iterator<Item = Place> {
        self.places().filter(|&place| self.definitions[place].is_none())
    }

    pub fn results(&self) -> impl Iterator<Item = Place> {
        self.places().filter(|&place| self.definitions[place].is_some())
    }

    /// The inputs that a box does not fix.
    pub fn free(&self, spans: &[Span]) -> Vec<Place> {
        self.inputs().filter(|&place| spans[place].as_point().is_none()).collect()
    }

    /// A part of the box that holds all its solutions, or `None` if it has none.
    pub fn narrowed(&self, spans: &[Span], precision: u32) -> Option<Vec<Span>> {
        let mut narrowed: Vec<Span> = Vec::with_capacity(spans.len());
        for place in self.places() {
            let span = match self.definition(place) {
                None => spans[place].clone(),
                Some((function, operands)) => {
                    function.image(&gathered(&narrowed, operands), precision).within(&spans[place])
                }
            };
            narrowed.push(Some(span).filter(|span| !span.is_empty())?);
        }
        Some(narrowed)
    }

    /// Reads only the spans of the inputs. `None` if some real has no value anywhere on them.
    pub fn values(&self, spans: &[Span], precision: u32) -> Option<Values> {
        let mut values = Values { spans: Vec::new(), regularity: Vec::new() };
        for place in self.places() {
            let (span, regularity) = match self.definition(place) {
                None => (spans[place].clone(), Regularity::Continuous),
                Some((function, operands)) => {
                    let image = function.image(&gathered(&values.spans, operands), precision);
                    let before = operands.iter().map(|&operand| values.regularity[operand]);
                    (image.hull(), before.fold(image.regularity, Regularity::min))
                }
            };
            values.spans.push(Some(span).filter(|span| !span.is_empty())?);
            values.regularity.push(regularity);
        }
        Some(values)
    }
}

pub fn gathered(spans: &[Span], places: &[Place]) -> SmallVec<[Span; 3]> {
    places.iter().map(|&place| spans[place].clone()).collect()
}
