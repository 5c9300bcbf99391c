//! What an interval library is asked, and what it replies, as a query on reals and its boxes.

use rug::float::Round;

use super::query::{Claimed, RealQuery};
use crate::oracle::model::{Expr, Op, Reply, Value};
use crate::oracle::solvers::{Bounds, Narrowing, Profile, Query};
use crate::reference::kernel::enclosure::Place;
use crate::reference::meaning::function::{BINARY64, Function, to_float};
use crate::reference::meaning::numeric::{Real, Span};

/// A shared part is written out at each use, so a term may be twice as long for each function.
const MOST_FUNCTIONS: usize = 12;

/// Why a query is not put to a library.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Unfit {
    #[error(
        "it is not one term of at most {MOST_FUNCTIONS} functions, with bounds on its variables and its value"
    )]
    Shape,
    #[error("the library has no function {0}")]
    Function(&'static str),
    #[error("the library does not narrow backward through {0}")]
    Backward(&'static str),
}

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

    /// The query for a library, with its bounds rounded outward, and the real that each variable is.
    pub fn narrowing(&self, profile: &Profile) -> Result<(Narrowing, Vec<Place>), Unfit> {
        let results: Vec<Place> = self.system.results().collect();
        let (&value, inner) = results.split_last().ok_or(Unfit::Shape)?;
        if results.len() > MOST_FUNCTIONS || inner.iter().any(|&it| self.required[it] != Span::ALL)
        {
            return Err(Unfit::Shape);
        }
        let mut places = Vec::new();
        let term = self.term(value, profile, &mut places)?;
        places.push(value);
        let bounds = places.iter().map(|&place| outward(&self.required[place]));
        let narrowing =
            Narrowing { bounds: bounds.collect::<Option<_>>().ok_or(Unfit::Shape)?, term };
        let lacks = |op: &Op| !narrowing.is_forward() && !profile.contracts.contains(op);
        match narrowing.operations().into_iter().find(lacks) {
            Some(op) => Err(Unfit::Backward(op.name())),
            None => Ok((narrowing, places)),
        }
    }

    /// `inputs` gathers the reals that are its variables.
    fn term(
        &self,
        place: Place,
        profile: &Profile,
        inputs: &mut Vec<Place>,
    ) -> Result<Expr, Unfit> {
        let Some((function, operands)) = self.system.definition(place) else {
            inputs.extend(Some(place).filter(|it| !inputs.contains(it)));
            return Ok(Expr::Var(inputs.iter().position(|&it| it == place).unwrap_or(0)));
        };
        let mut parts = Vec::new();
        for (position, &operand) in operands.iter().enumerate() {
            parts.push(match self.required[operand].as_point().and_then(Real::integer) {
                Some(exponent) if position == 1 && function.takes_integer() => {
                    Expr::Num(exponent.into())
                }
                None if position == 1 && function.takes_integer() => return Err(Unfit::Shape),
                _ => self.term(operand, profile, inputs)?,
            });
        }
        match profile.ops.iter().find(|op| op.function() == Some(function)) {
            Some(&op) => Ok(Expr::Op(op, parts)),
            None if function == Function::Square && profile.ops.contains(&Op::Pown) => {
                Ok(Expr::Op(Op::Pown, [parts, vec![Expr::int(2)]].concat()))
            }
            None => Err(Unfit::Function(function.name())),
        }
    }

    /// The real that each variable is.
    pub fn places(&self) -> Vec<Place> {
        self.variables.iter().map(|(_, place)| *place).collect()
    }

    /// The boxes of a reply about these reals, but for those that hold no real point.
    pub fn claimed(&self, reply: &Reply, places: &[Place]) -> Vec<Claimed> {
        let span = |value: &Value| match value {
            Value::Exact(number) => Some(Span::point(Real::compact(number.clone()))),
            Value::Interval(span) => Some(span.clone()),
            Value::Tree(_) => Some(Span::EMPTY),
            Value::Open => None,
        };
        let claimed = |answer: &Vec<Value>| {
            let of = |place| span(answer.get(places.iter().position(|&it| it == place)?)?);
            let is_empty = answer.iter().filter_map(span).any(|it| it.is_empty());
            (!is_empty).then(|| self.places().into_iter().map(of).collect())
        };
        reply.answers.iter().filter_map(claimed).collect()
    }
}

fn outward(span: &Span) -> Option<Bounds> {
    let end = |value, round| to_float(value, BINARY64, round).0.to_f64_round(round);
    (!span.is_empty())
        .then(|| [end(&span.low.value, Round::Down), end(&span.high.value, Round::Up)])
}
