//! Is there a solution of a query on reals that no box holds, and how wide are the boxes?

use std::time::Instant;

use super::query::{Claimed, RealQuery};
use super::slack::{Slack, VariableSlack};
use crate::reference::meaning::function::Function;
use crate::reference::meaning::numeric::Span;
use crate::reference::prover::enclosure::{Outcome, Search, Side, least_precision, rank_below};

/// The most parts into which the space around the boxes is cut.
const MOST_GAPS: usize = 20_000;

#[derive(Clone, Copy)]
pub struct Effort {
    /// In evaluations of one function, for the verdict and for the slack.
    pub work: u64,
    pub slack_work: u64,
    pub deadline: Option<Instant>,
}

pub enum Loss {
    /// With the slack, where there is a best box to compare with and it was found.
    Nothing(Option<Slack>),
    /// A small box that holds a solution, and the gap between the claimed boxes that it lies in.
    Solution { spans: Vec<Span>, gap: Vec<Span> },
    /// Boxes that together hold whatever is lost.
    Undecided(Vec<Vec<Span>>),
}

impl RealQuery {
    pub fn loss(&self, boxes: &[Claimed], effort: Effort) -> Loss {
        let Some(hull) = self.hull(boxes) else {
            return Loss::Nothing(boxes.is_empty().then(Slack::default));
        };
        let Some(mut gaps) = self.gaps(boxes, &hull) else { return Loss::Undecided(vec![hull]) };
        // A first, short pass keeps one hard gap from hiding a solution in the next.
        let share = effort.work / gaps.len().max(1) as u64;
        let mut open = Vec::new();
        for work in [share / 16, share] {
            open.clear();
            for gap in std::mem::take(&mut gaps) {
                match Search::new(&self.system, work.max(1000), effort.deadline).solve(&gap) {
                    Outcome::Empty => {}
                    Outcome::Solution(spans) => return Loss::Solution { spans, gap },
                    Outcome::Open(spans) => {
                        open.push(spans);
                        gaps.push(gap);
                    }
                }
            }
        }
        match open.is_empty() {
            true => Loss::Nothing(self.slack(boxes, &hull, effort)),
            false => Loss::Undecided(open),
        }
    }

    /// A box that holds every solution, as precise as the claim. `None` if there is no solution.
    pub(super) fn hull(&self, boxes: &[Claimed]) -> Option<Vec<Span>> {
        let claimed = boxes.iter().flatten().flatten().map(std::slice::from_ref);
        let precision =
            claimed.map(least_precision).fold(least_precision(&self.required), u32::max);
        self.system.narrowed(&self.required, precision)
    }

    /// Whether slack is worth a mention: the query is one function, or is not linear.
    pub(super) fn has_slack(&self) -> bool {
        use Function::{Add, Div, Mul, Neg, Sub};
        let is_fixed = |place: usize| self.required[place].as_point().is_some();
        let is_linear = |place| match self.system.definition(place) {
            Some((Mul, &[x, y])) => is_fixed(x) || is_fixed(y),
            Some((Div, &[_, y])) => is_fixed(y),
            Some((function, _)) => matches!(function, Add | Sub | Neg),
            None => true,
        };
        self.system.results().count() == 1 || !self.system.results().all(is_linear)
    }

    /// Boxes that together hold all that the query requires and no claimed box holds. Those that
    /// miss `hull`, which holds every solution, are left out.
    fn gaps(&self, boxes: &[Claimed], hull: &[Span]) -> Option<Vec<Vec<Span>>> {
        let mut gaps = vec![self.required.clone()];
        for claimed in boxes {
            for mut rest in std::mem::take(&mut gaps) {
                if self.bounds(claimed).any(|(place, span)| !span.meets(&rest[place])) {
                    gaps.push(rest);
                    continue;
                }
                for (place, span) in self.bounds(claimed) {
                    for side in span.outside().map(|side| side.meet(&rest[place])) {
                        if side.meets(&hull[place]) {
                            gaps.push(rest.clone());
                            gaps.last_mut()?[place] = side;
                        }
                    }
                    rest[place] = rest[place].meet(span);
                }
            }
            (gaps.len() <= MOST_GAPS).then_some(())?;
        }
        Some(gaps)
    }

    /// Of the smallest box around those of a sound claim, in each variable that they all bound.
    pub(super) fn slack(&self, boxes: &[Claimed], hull: &[Span], effort: Effort) -> Option<Slack> {
        let mut search = Search::new(&self.system, effort.slack_work, effort.deadline);
        let mut variables = Vec::new();
        for (rank, (name, place)) in self.variables.iter().enumerate() {
            let joined = |all: Span, claimed: &Claimed| Some(all.hull(claimed[rank].as_ref()?));
            let claimed = boxes.iter().try_fold(Span::EMPTY, joined).filter(|it| !it.is_empty());
            let Some(claimed) = claimed else { continue };
            let known = Some(hull[*place].meet(&claimed)).filter(|it| !it.is_empty())?;
            let mut steps = |side: Side| {
                let best = search.best_bound(&self.required, *place, side, &known)?;
                let own = -rank_below(&-&side.view(&claimed).low.value);
                Some(if best > own { best.abs_diff(own) } else { 0 })
            };
            let below = steps(Side::Lower)?;
            let above = steps(Side::Upper)?;
            variables.push(VariableSlack { variable: name.clone(), below, above });
        }
        (boxes.is_empty() || !variables.is_empty()).then_some(Slack { variables })
    }
}
