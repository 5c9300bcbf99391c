//! What an interval library is asked, and what it replies, as a query on reals and its boxes.

use crate::oracle::check::enclosure::{Claimed, RealQuery};
use crate::oracle::model::{Expr, Reply, Value};
use crate::oracle::solvers::{Narrowing, Query};
use crate::reference::kernel::enclosure::Place;
use crate::reference::meaning::numeric::{Real, Span};

impl RealQuery {
    /// `None` if the term is not made of real functions.
    pub fn of_narrowing(narrowing: &Narrowing) -> Option<RealQuery> {
        let span = |[low, high]: [f64; 2]| {
            Span::closed(Real::Inline(low), Real::Inline(high)).meet(&Span::ALL)
        };
        let (result, inputs) = narrowing.bounds.split_last()?;
        let mut query = RealQuery::default();
        let mut places: Vec<Place> = inputs.iter().map(|&it| query.input(span(it))).collect();
        let value = query.value(&narrowing.term, &places)?;
        query.require(value, &span(*result));
        places.push(value);
        query.variables = (0..).map(Query::name).zip(places).collect();
        Some(query)
    }

    fn value(&mut self, term: &Expr, inputs: &[Place]) -> Option<Place> {
        match term {
            Expr::Var(variable) => inputs.get(*variable).copied(),
            Expr::Num(number) => Some(self.input(Span::point(Real::compact(number.clone())))),
            Expr::Op(op, parts) => {
                let operands =
                    parts.iter().map(|part| self.value(part, inputs)).collect::<Option<_>>()?;
                Some(self.apply(op.function()?, operands))
            }
            Expr::Array(_) | Expr::Tree(..) => None,
        }
    }

    /// The boxes of a reply, but for those that hold no real point.
    pub fn claimed(&self, reply: &Reply) -> Vec<Claimed> {
        let span = |value: Option<&Value>| match value? {
            Value::Exact(number) => Some(Span::point(Real::compact(number.clone()))),
            Value::Interval(span) => Some(span.clone()),
            Value::Tree(_) => Some(Span::EMPTY),
            Value::Open => None,
        };
        let boxes = reply
            .answers
            .iter()
            .map(|answer| (0..self.variables.len()).map(|at| span(answer.get(at))).collect());
        boxes.filter(|claimed: &Claimed| !claimed.iter().flatten().any(Span::is_empty)).collect()
    }
}
