//! Certificates that a box holds a solution, which may be irrational.

use super::slopes::{Matrix, Slopes, combine, weights};
use super::system::{Place, System};
use crate::reference::meaning::function::{Function, Regularity};
use crate::reference::meaning::numeric::{End, Span, solvable};
use crate::syntax::Relation;

#[derive(Clone, Debug)]
pub struct Certificate {
    /// Where the solution is. Only the spans of the inputs are read.
    pub spans: Vec<Span>,
    pub precision: u32,
    pub argument: Argument,
}

/// Why some point meets the requirements that do not hold all over the spans.
#[derive(Clone, Debug)]
pub enum Argument {
    /// There is no such requirement.
    Everywhere,
    /// There is one, and its real passes from one side of it to the other between two corners.
    SignChange,
    /// There is one, on a sine or a cosine, which may only touch it.
    Wave,
    /// There is one for each free input, and Krawczyk's operator with this matrix maps the spans
    /// into their interior.
    Krawczyk(Matrix),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("an input may lie outside its span")]
    Outside,
    #[error("a function may have no value")]
    Undefined,
    #[error("a function may jump")]
    Discontinuous,
    #[error("the argument does not fit the requirements that may fail")]
    WrongShape,
    #[error("the values at two corners do not enclose what is required")]
    NoCrossing,
    #[error("Krawczyk's operator leaves the box")]
    NotContracting,
}

impl Certificate {
    /// A box that holds a solution that is in `required`.
    pub fn confirm(&self, system: &System, required: &[Span]) -> Result<Vec<Span>, Flaw> {
        if !system.inputs().all(|place| self.spans[place].is_within(&required[place])) {
            return Err(Flaw::Outside);
        }
        let values = system.values(&self.spans, self.precision);
        let values = values.filter(|it| !it.regularity.contains(&Regularity::MaybeUndefined));
        let values = values.ok_or(Flaw::Undefined)?.spans;
        let pending: Vec<Place> =
            system.results().filter(|&place| !values[place].is_within(&required[place])).collect();
        match (&self.argument, &pending[..]) {
            (Argument::Everywhere, []) => {}
            (Argument::SignChange, &[place]) => {
                let passed = self.passed(system, place)?;
                (passed.meets(&required[place])).then_some(()).ok_or(Flaw::NoCrossing)?;
            }
            (Argument::Wave, &[place]) => self.wave(system, place, &required[place])?,
            (Argument::Krawczyk(inverse), _) => {
                self.krawczyk(system, required, &pending, inverse)?
            }
            _ => return Err(Flaw::WrongShape),
        }
        Ok(values.iter().zip(required).map(|(value, span)| value.meet(span)).collect())
    }

    /// The closure of the spans, which must be bounded.
    fn closure(&self, system: &System) -> Result<Vec<Span>, Flaw> {
        let is_bounded = system.inputs().all(|place| self.spans[place].is_bounded());
        is_bounded.then(|| self.spans.iter().map(Span::closure).collect()).ok_or(Flaw::WrongShape)
    }

    /// Values that a real is sure to take strictly between the lowest corner and the highest.
    fn passed(&self, system: &System, place: Place) -> Result<Span, Flaw> {
        let closure = self.closure(system)?;
        let values = system.values(&closure, self.precision).ok_or(Flaw::Undefined)?;
        if values.regularity[place] != Regularity::Continuous {
            return Err(Flaw::Discontinuous);
        }
        let at_corner = |end: fn(&Span) -> &End| {
            let corner: Vec<_> =
                closure.iter().map(|it| Span::point(end(it).value.clone())).collect();
            let values = system.values(&corner, self.precision).ok_or(Flaw::Undefined)?;
            Ok(values.spans[place].outside())
        };
        let [below_first, above_first] = at_corner(|span| &span.low)?;
        let [below_last, above_last] = at_corner(|span| &span.high)?;
        Ok(above_first.meet(&below_last).hull(&above_last.meet(&below_first)))
    }

    fn wave(&self, system: &System, place: Place, required: &Span) -> Result<(), Flaw> {
        let (relation, angle) = match system.definition(place) {
            Some((Function::Sin, &[angle])) => (Relation::Sin, angle),
            Some((Function::Cos, &[angle])) => (Relation::Cos, angle),
            _ => return Err(Flaw::WrongShape),
        };
        let spans = [required.clone(), self.passed(system, angle)?];
        let is_met = !spans.iter().any(Span::is_empty) && solvable(relation, &spans) == Ok(true);
        is_met.then_some(()).ok_or(Flaw::NoCrossing)
    }

    /// With C the matrix, J the Jacobian on the box X, c its centre and t the targets: if
    /// c - C·(f(c) - t) + (I - C·J)·(X - c) is inside X, then f(x) = t for some x inside X.
    fn krawczyk(
        &self,
        system: &System,
        required: &[Span],
        equations: &[Place],
        inverse: &Matrix,
    ) -> Result<(), Flaw> {
        let closure = self.closure(system)?;
        let slopes = Slopes::on(system, &closure, self.precision).ok_or(Flaw::Undefined)?;
        let middle = |span: &Span| Span::point(span.midpoint());
        let targets: Vec<Span> = required.iter().map(middle).collect();
        let size = slopes.free().len();
        let is_square = equations.len() == size && inverse.len() == size;
        if !is_square || !equations.iter().all(|&at| targets[at].is_within(&required[at])) {
            return Err(Flaw::WrongShape);
        }
        let centre: Vec<Span> = closure.iter().map(middle).collect();
        let values = system.values(&centre, self.precision).ok_or(Flaw::Undefined)?.spans;
        let errors: Vec<Span> = values.iter().zip(&targets).map(|(it, to)| it.minus(to)).collect();
        for (index, (&input, row)) in slopes.free().iter().zip(inverse).enumerate() {
            let row = weights(row, equations);
            let step = combine(&row, &errors).ok_or(Flaw::WrongShape)?;
            let mut gradient = slopes.combined(&row).ok_or(Flaw::Discontinuous)?;
            gradient[index] = gradient[index].minus(&Span::point(1));
            let image = centre[input].minus(&step).minus(&slopes.change(&gradient, &centre));
            if !image.closure().is_within(&closure[input].interior()) {
                return Err(Flaw::NotContracting);
            }
        }
        Ok(())
    }
}
