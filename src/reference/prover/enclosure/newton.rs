//! Roots of several equations at once: Newton's method finds one, and Krawczyk's test confirms it.

use rug::Float;
use rug::float::Round;

use super::combinations::middle;
use super::cuts::{exponent, shared_bits};
use super::{Note, PointTest, Search};
use crate::reference::kernel::enclosure::{Argument, Cover, Matrix, Place, Slopes};
use crate::reference::meaning::function::{to_float, to_real};
use crate::reference::meaning::numeric::{Real, Span};

const MOST_STEPS: usize = 40;
/// A requirement is an equation if its ends share this many bits.
const EQUATION_BITS: u32 = 20;

/// As many inputs as there are equations, and an approximate inverse of the Jacobian in them.
struct Inverse {
    inputs: Vec<Place>,
    matrix: Matrix,
}

impl Search<'_> {
    /// Starts from a point. Where there are more free inputs than equations, some stay as they are.
    pub(super) fn newton(
        &mut self,
        mut point: Vec<Span>,
        free: &[Place],
        required: &[Span],
        precision: u32,
    ) -> Option<Vec<Span>> {
        let equations = self.equations(required);
        if equations.is_empty() || equations.len() > free.len() {
            return None;
        }
        let precision = 2 * precision;
        let mut last_size = None;
        for step in 0..MOST_STEPS {
            let nearby = widened(&point, free, precision - 8);
            let inverse = self.inverse(&nearby, &equations, precision)?;
            let size = self.step(&mut point, &inverse, &equations, required, precision)?;
            if size.is_none_or(|size| size < -(precision as i32 * 3 / 4)) {
                return self.enclose(point, inverse, required, precision);
            }
            if step > 5 && size >= last_size {
                return None;
            }
            last_size = size;
        }
        None
    }

    fn equations(&self, required: &[Span]) -> Vec<Place> {
        let is_narrow =
            |span: &Span| span.as_point().is_some() || shared_bits(span) >= EQUATION_BITS;
        self.system.results().filter(|&place| is_narrow(&required[place])).collect()
    }

    /// Moves the point, and gives the binary exponent of the longest move, unless it stood still.
    fn step(
        &mut self,
        point: &mut [Span],
        inverse: &Inverse,
        equations: &[Place],
        required: &[Span],
        precision: u32,
    ) -> Option<Option<i32>> {
        let float = |span: &Span| to_float(&span.midpoint(), precision, Round::Nearest).0;
        let values = self.system.values(point, precision)?.spans;
        let errors: Vec<Float> =
            equations.iter().map(|&at| float(&values[at]) - float(&required[at])).collect();
        let mut longest = None;
        for (&input, row) in inverse.inputs.iter().zip(&inverse.matrix) {
            let terms = errors.iter().zip(row).map(|(error, weight)| error.clone() * weight);
            let change = terms.fold(Float::new(precision), |sum, term| sum + term);
            let moved = float(&point[input]) - &change;
            let scale = moved.get_exp().unwrap_or(0).max(0);
            if !moved.is_finite() || scale > 4096 {
                return None;
            }
            longest = longest.max(change.get_exp().map(|exponent| exponent - scale));
            point[input] = Span::point(to_real(&moved));
        }
        Some(longest)
    }

    /// Tries the simplest fractions near an approximate root, and then a small box around it.
    fn enclose(
        &mut self,
        point: Vec<Span>,
        inverse: Inverse,
        required: &[Span],
        precision: u32,
    ) -> Option<Vec<Span>> {
        let mut around = widened(&point, &inverse.inputs, precision / 2);
        let mut simplest = required.to_vec();
        for place in self.system.inputs() {
            let side = Some(around[place].meet(&required[place])).filter(|it| !it.is_empty())?;
            simplest[place] = Span::point(side.simplest());
        }
        if let PointTest::Solution(it) = self.try_point(&simplest, precision, 0) {
            return Some(it);
        }
        inverse.inputs.iter().for_each(|&place| around[place] = around[place].interior());
        self.confirm(&around, required, precision, Argument::Krawczyk(inverse.matrix))
    }

    /// No bisection gets clear of an exact root that is on the edge of a box.
    pub(super) fn drop_beside_root(
        &mut self,
        cover: &mut Cover<Note>,
        spans: &[Span],
        note: Note,
    ) -> bool {
        let free = self.system.free(spans);
        let equations = self.equations(spans);
        if equations.len() != free.len() {
            return false;
        }
        let mut root = spans.to_vec();
        for &place in &free {
            let around = spans[place].plus(&spans[place].minus(&spans[place]));
            root[place] = Span::point(around.closure().simplest());
        }
        self.inverse(spans, &equations, note.precision).is_some_and(|inverse| {
            cover.drop_beside_root(note.precision, &root, &equations, &inverse.matrix)
        })
    }

    /// By Gauss and Jordan's elimination, with the largest pivot in each row.
    fn inverse(&mut self, spans: &[Span], equations: &[Place], precision: u32) -> Option<Inverse> {
        let width = self.system.free(spans).len();
        self.spend(4 + width, precision).then_some(())?;
        let slopes = Slopes::on(self.system, spans, precision)?;
        let mut rows = Vec::new();
        for &equation in equations {
            let unit = equations.iter().map(|&other| f64::from(u8::from(other == equation)));
            rows.push(middle(&slopes, equation)?.into_iter().chain(unit).collect::<Vec<_>>());
        }
        let mut pivots = Vec::new();
        for index in 0..rows.len() {
            let size = |&column: &usize| rows[index][column].abs();
            let unused = (0..width).filter(|column| !pivots.contains(column));
            let column = unused.max_by(|a, b| size(a).total_cmp(&size(b)))?;
            let pivot = Some(rows[index][column]).filter(|it| it.is_normal())?;
            let scaled: Vec<f64> = rows[index].iter().map(|it| it / pivot).collect();
            for row in &mut rows {
                let factor = row[column];
                row.iter_mut().zip(&scaled).for_each(|(it, by)| *it -= factor * by);
            }
            rows[index] = scaled;
            pivots.push(column);
        }
        let mut solved: Vec<_> = pivots.into_iter().zip(rows).collect();
        solved.sort_by_key(|(column, _)| *column);
        let solved = solved.into_iter().map(|(at, row)| (slopes.free()[at], row[width..].to_vec()));
        let (inputs, matrix) = solved.unzip();
        Some(Inverse { inputs, matrix })
    }
}

/// The point with some room around these inputs: `bits` below their size, or below 1.
fn widened(point: &[Span], inputs: &[Place], bits: u32) -> Vec<Span> {
    let mut spans = point.to_vec();
    for &place in inputs {
        let scale = exponent(&point[place].low.value).unwrap_or(0).max(0);
        let radius: Real = to_real(&(Float::with_val(2, 1) << (scale - bits as i32)));
        spans[place] = point[place].plus(&Span::closed(-&radius, radius));
    }
    spans
}
