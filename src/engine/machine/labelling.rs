//! `enum`, `intsplit`, `boolsplit` and `realsplit`: search by bisection, lower half first.

use super::builtins::{atom_text, integer_range};
use super::choice::Alternative;
use super::exception::Exception;
use super::{Control, Done, Machine};
use crate::engine::axioms;
use crate::engine::domain::Interval;
use crate::engine::limit::{Deduce, Stop};
use crate::engine::log::Log;
use crate::engine::store::{Cell, stated_number};
use crate::exact::Rational;
use crate::proof::{FactId, Step};
use crate::syntax::Relation;

const DEFAULT_PRECISION: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Enumerate,
    Integers,
    Booleans,
    Reals,
}

/// Which variable is split next. Ties go to the leftmost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Selection {
    Leftmost,
    SmallestDomain,
    GreatestDomain,
    SmallestMin,
    GreatestMax,
}

/// A bound that a split has set on an integer, which its binary32 interval may be too coarse to hold.
type ExactBound = Option<(Rational, FactId)>;

#[derive(Clone)]
struct Labelling {
    method: Method,
    selection: Selection,
    precision: f64,
    builtin: Cell,
    call: FactId,
    /// The list, from its first element that may still need splitting.
    rest: Cell,
    /// The variable being split. An integer stays so until it is fixed.
    current: Cell,
    exact: [ExactBound; 2],
}

/// The case left for later: the current variable is above the point, or at it for reals.
pub(super) struct UpperHalf {
    labelling: Labelling,
    point: Rational,
    choice: FactId,
}

impl<L: Log> Machine<L> {
    pub(super) fn label(&mut self, method: Method) -> Done {
        let labelling = self.read_labelling(method)?;
        self.require_types(&labelling)?;
        Err(self.split(labelling))
    }

    fn read_labelling(&self, method: Method) -> Done<Labelling> {
        let (first, builtin) = (self.argument(0), self.builtin);
        let (rest, current) =
            if method == Method::Enumerate { (Cell::NIL, first) } else { (first, Cell::NIL) };
        self.list(rest)?;
        let selection =
            if method == Method::Reals { Selection::GreatestDomain } else { Selection::Leftmost };
        let (call, precision) = (self.goal, DEFAULT_PRECISION);
        let mut labelling = Labelling {
            method,
            selection,
            precision,
            builtin,
            call,
            rest,
            current,
            exact: [None, None],
        };
        let Some(&options) = self.arguments.get(1) else { return Ok(labelling) };
        let options = self.bound(options)?;
        if method == Method::Reals {
            let precision = self.store.approximation(options).filter(|&precision| precision >= 0.0);
            labelling.precision = precision.ok_or(Exception::Domain("precision", options))?;
            return Ok(labelling);
        }
        for option in self.store.elements(options).unwrap_or_else(|| vec![options]) {
            labelling.selection = match atom_text(option) {
                Some("leftmost") => Selection::Leftmost,
                Some("smallest_domain" | "first_fail" | "ff") => Selection::SmallestDomain,
                Some("greatest_domain") => Selection::GreatestDomain,
                Some("smallest_min") => Selection::SmallestMin,
                Some("greatest_max") => Selection::GreatestMax,
                _ => return Err(Exception::Domain("split_option", option).into()),
            };
        }
        Ok(labelling)
    }

    /// All that these built-ins mean in π₄. Their splits only choose the order of the answers.
    fn require_types(&mut self, labelling: &Labelling) -> Deduce {
        let Labelling { method, call, .. } = *labelling;
        let terms = match method {
            Method::Enumerate => vec![labelling.current],
            _ => self.store.elements(labelling.rest).unwrap_or_default(),
        };
        for term in terms {
            self.assume_relation(
                call,
                if method == Method::Reals { Relation::Real } else { Relation::Int },
                &[term],
            )?;
            if method == Method::Booleans {
                self.assume_relation(call, Relation::Cc, &[term, Cell::small(0), Cell::small(1)])?;
            }
        }
        Ok(())
    }

    fn split(&mut self, mut labelling: Labelling) -> Control {
        loop {
            labelling.current = self.store.deref(labelling.current);
            if labelling.method == Method::Reals || !labelling.current.is_reference() {
                let Some(next) = self.select(&mut labelling) else { return Control::Proceed };
                (labelling.current, labelling.exact) = (next, [None, None]);
            }
            let point = match labelling.method {
                Method::Reals => self
                    .interval(labelling.current)
                    .and_then(|interval| real_point(interval, labelling.precision)),
                _ => match self.integer_point(&labelling) {
                    Ok(point) => point,
                    Err(control) => return control,
                },
            };
            if let Some(point) = point
                && let Err(stop) = self.bisect(&mut labelling, point)
            {
                return stop.into();
            }
        }
    }

    fn interval(&self, term: Cell) -> Option<Interval> {
        self.store.known_of(term).map(|known| known.domain.interval())
    }

    fn select(&self, labelling: &mut Labelling) -> Option<Cell> {
        let (method, precision) = (labelling.method, labelling.precision);
        let open = |term| {
            self.interval(term).filter(|&interval| {
                method != Method::Reals || real_point(interval, precision).is_some()
            })
        };
        while let Some((head, tail)) = self.store.as_cons(labelling.rest) {
            match open(head) {
                None => labelling.rest = tail,
                Some(_) if labelling.selection == Selection::Leftmost => return Some(head),
                Some(_) => break,
            }
        }
        let rank = |term| {
            let interval = open(term)?;
            let (low, high) = (f64::from(interval.low()), f64::from(interval.high()));
            let rank = match labelling.selection {
                Selection::Leftmost | Selection::SmallestDomain => high - low,
                Selection::GreatestDomain => low - high,
                Selection::SmallestMin => low,
                Selection::GreatestMax => -high,
            };
            Some((rank, term))
        };
        let ranked = self.store.cells(labelling.rest).filter_map(|(head, _)| rank(head));
        ranked.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, term)| term)
    }

    /// The greatest integer of the lower half, or `None` once the variable has been fixed instead.
    fn integer_point(&mut self, labelling: &Labelling) -> Result<Option<Rational>, Control> {
        let known = self.store.known_of(labelling.current).ok_or(Stop::Fail)?;
        let (least, greatest) = integer_range(known.domain.interval());
        let [above, up_to] = labelling.exact.clone().map(|bound| bound.map(|(value, _)| value));
        let least = least.max(above.map(|value| value + Rational::ONE));
        let greatest = greatest.into_iter().chain(up_to).min();
        let double = |bound: &Rational| bound + bound;
        Ok(Some(match (least, greatest) {
            (Some(least), Some(greatest)) if least >= greatest => {
                let splits = labelling.exact.iter().flatten().map(|(_, fact)| *fact);
                let premises: Vec<_> =
                    known.integer.into_iter().chain([known.fact]).chain(splits).collect();
                let value = self.store.number_cell(least);
                self.assume_equal(labelling.call, &premises, labelling.current, value)?;
                return Ok(None);
            }
            (Some(least), _) if labelling.method == Method::Enumerate => least,
            (Some(least), Some(greatest)) => {
                (least + greatest).checked_div(&2.into()).ok_or(Stop::Fail)?.floor()
            }
            (Some(least), None) => double(&least).max(Rational::ZERO),
            (None, _) => {
                self.builtin = labelling.builtin;
                return Err(Exception::Needs("a lower bound to start from").into());
            }
        }))
    }

    /// Leaves the upper half as a choice, and takes the lower one.
    fn bisect(&mut self, labelling: &mut Labelling, point: Rational) -> Deduce {
        let mut choice = 0;
        if L::ACTIVE {
            let premise = self.store.known_of(labelling.current).map(|known| known.fact);
            choice = self.store.log.record(Step::Bisect {
                premises: premise.as_slice(),
                term: &self.store.stated(labelling.current),
                point: &stated_number(&point),
                point_goes_low: labelling.method != Method::Reals,
            });
        }
        self.arguments.clear();
        let upper = UpperHalf { labelling: labelling.clone(), point: point.clone(), choice };
        self.push_choice(Alternative::Bisection(Box::new(upper)));
        self.take_half(labelling, point, choice, false)
    }

    pub(super) fn label_upper_half(&mut self, half: UpperHalf) -> Control {
        let UpperHalf { mut labelling, point, choice } = half;
        self.take_half(&mut labelling, point, choice, true)
            .map_or_else(Control::from, |()| self.split(labelling))
    }

    fn take_half(
        &mut self,
        labelling: &mut Labelling,
        point: Rational,
        choice: FactId,
        upper: bool,
    ) -> Deduce {
        let relation = match (labelling.method == Method::Reals, upper) {
            (true, false) => Relation::Lt,
            (true, true) => Relation::Ge,
            (false, false) => Relation::Le,
            (false, true) => Relation::Gt,
        };
        let fact = self.store.log.record(Step::Case { choice, case: usize::from(upper) });
        labelling.exact[usize::from(!upper)] = Some((point.clone(), fact));
        let point = self.store.number_cell(point);
        axioms::post(&mut self.store, relation, &[labelling.current, point], fact)
    }
}

/// Where `realsplit` cuts an interval, unless it is narrow enough. Toward an infinite bound the
/// cuts double.
fn real_point(interval: Interval, precision: f64) -> Option<Rational> {
    let (low, high) = (interval.low(), interval.high());
    let outward = |bound: f32| if bound < 0.0 { 0.0 } else { (bound * 2.0).clamp(1.0, f32::MAX) };
    let point = match (low.is_finite(), high.is_finite()) {
        (false, false) => 0.0,
        (true, false) => outward(low),
        (false, true) => -outward(-high),
        (true, true) => {
            let (low, high) = (f64::from(low), f64::from(high));
            if high - low <= precision * low.abs().max(high.abs()) {
                return None;
            }
            let middle = Rational::from_f64(low / 2.0)? + Rational::from_f64(high / 2.0)?;
            Interval::enclosing(&middle).low()
        }
    };
    Rational::from_f32(point).filter(|_| low < point && point < high)
}
