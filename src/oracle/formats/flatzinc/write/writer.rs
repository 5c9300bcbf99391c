//! States formulas one by one, and names their parts.

use fastrand::Rng;
use rug::Integer;
use rustc_hash::FxHashMap;

use super::super::calls::broken_assumption;
use super::super::document::{Base, Call, Declaration, Term};
use super::super::shape::Kind;
use super::super::table::Control;
use super::Unwritable;
use super::bounds::{self, Bounds};
use super::rewrite::{self, clause, is_linear};
use super::spelling::{Spelling, Vocabulary};
use crate::oracle::model::{Expr, Op, Problem, Sort, Yields};

/// Manuals give these no meaning on an empty array, or solvers refuse one.
const NEED_ELEMENTS: &[Op] = {
    use Op::*;
    &[
        ArgMax,
        ArgMin,
        Maximum,
        Minimum,
        Element,
        Table,
        Circuit,
        Cumulative,
        BinPacking,
        BinPackingLoad,
        Regular,
    ]
};
const PARTIAL: &[Op] = &[Op::TruncDiv, Op::TruncRem, Op::IntPow];

struct Variable {
    name: String,
    is_bool: bool,
    bounds: Bounds,
}

pub struct Writer<'a> {
    vocabulary: &'a Vocabulary,
    rng: Option<Rng>,
    variables: Vec<Variable>,
    /// The variable that stands for an expression, or the integer for a boolean.
    named: FxHashMap<Expr, usize>,
    calls: Vec<Call>,
}

/// A boolean that a formula is tied to.
type Tie<'a> = Option<(Control, &'a Expr)>;

fn is_partial(part: &Expr) -> bool {
    matches!(part, Expr::Op(op, _) if PARTIAL.contains(op))
}

fn unwritable<T>(reason: impl Into<String>) -> Result<T, Unwritable> {
    Err(Unwritable(reason.into()))
}

impl<'a> Writer<'a> {
    pub fn new(
        problem: &Problem,
        name: fn(usize) -> String,
        vocabulary: &'a Vocabulary,
        seed: u32,
    ) -> Result<Writer<'a>, Unwritable> {
        let declared =
            problem.variables.iter().map(|it| (it.sort == Sort::Bool).then(Bounds::truth));
        let mut known: Vec<Option<Bounds>> = declared.collect();
        for formula in problem.formulas() {
            if let Some((variable, bounds)) = bounds::implied(formula, &|it| known[it].clone()) {
                known[variable].get_or_insert(bounds);
            }
        }
        let rng = (seed != 0).then(|| Rng::with_seed(seed.into()));
        let mut writer = Writer {
            vocabulary,
            rng,
            variables: Vec::new(),
            named: FxHashMap::default(),
            calls: Vec::new(),
        };
        for (index, (variable, bounds)) in problem.variables.iter().zip(known).enumerate() {
            match bounds.filter(|_| variable.sort <= Sort::Int) {
                Some(bounds) => writer.declare(name(index), variable.sort == Sort::Bool, bounds)?,
                None => return unwritable(format!("{} is not a bounded integer", variable.name)),
            };
        }
        Ok(writer)
    }

    pub fn finish(self) -> (Vec<Declaration>, Vec<Call>) {
        let declared =
            self.variables.into_iter().map(|Variable { name, is_bool, bounds }| match is_bool {
                true => Declaration::variable(name, Base::Bool, None),
                false => Declaration::variable(
                    name,
                    Base::Int,
                    Some(Term::range(bounds.low, bounds.high)),
                ),
            });
        (declared.collect(), self.calls)
    }

    pub fn objective(&mut self, value: &Expr) -> Result<Term, Unwritable> {
        // Its variable would rule out the solutions at which it has no value.
        if value.any(&is_partial) {
            return unwritable("the objective may have no value");
        }
        let value = self.prepared(value)?;
        let value = if value.number().is_some() { Expr::Var(self.name(&value)?) } else { value };
        self.scalar(Kind::Int, &value)
    }

    pub fn post(&mut self, formula: &Expr) -> Result<(), Unwritable> {
        let formula = self.prepared(formula)?;
        self.state(&formula, None)
    }

    fn declare(
        &mut self,
        name: String,
        is_bool: bool,
        bounds: Bounds,
    ) -> Result<usize, Unwritable> {
        self.integer(&bounds.size())?;
        self.variables.push(Variable { name, is_bool, bounds });
        Ok(self.variables.len() - 1)
    }

    fn integer(&self, number: &Integer) -> Result<Term, Unwritable> {
        match *number.as_abs() <= self.vocabulary.most {
            true => Ok(Term::Int(number.clone())),
            false => unwritable("a number is beyond the solver's integers"),
        }
    }

    fn bounds(&self, expr: &Expr) -> Result<Bounds, Unwritable> {
        let bounds = bounds::of(expr, &|it| Some(self.variables[it].bounds.clone()));
        bounds.map_or_else(|| unwritable("an expression has no known bounds"), Ok)
    }

    fn is_boolean(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Var(variable) => self.variables[*variable].is_bool,
            Expr::Op(op, _) => op.yields() != Yields::Number,
            _ => [false, true].map(Expr::truth).contains(expr),
        }
    }

    /// Takes out `DefinedAnd`, and the divisors that the solver would refuse.
    fn prepared(&mut self, expr: &Expr) -> Result<Expr, Unwritable> {
        let mut prepared = expr.clone();
        for part in prepared.arguments_mut() {
            *part = self.prepared(part)?;
        }
        match (&prepared, prepared.arguments()) {
            (Expr::Op(Op::DefinedAnd, _), [inner]) if !expr.any(&is_partial) => Ok(inner.clone()),
            (Expr::Op(Op::DefinedAnd, _), _) => unwritable("a partial operation is reified"),
            (Expr::Op(op @ (Op::TruncDiv | Op::TruncRem), _), [a, b])
                if self.vocabulary.needs_plain_arithmetic =>
            {
                self.by_signed_divisor(*op, a, b)
            }
            _ => Ok(prepared),
        }
    }

    fn by_signed_divisor(
        &mut self,
        op: Op,
        dividend: &Expr,
        divisor: &Expr,
    ) -> Result<Expr, Unwritable> {
        let Bounds { low, high } = self.bounds(divisor)?;
        if low > 0 || (high < 0 && op == Op::TruncDiv && self.vocabulary.has(Op::TruncRem)) {
            return Ok(Expr::op(op, [dividend.clone(), divisor.clone()]));
        }
        let size = Expr::Var(self.name(&Expr::op(Op::Abs, [divisor.clone()]))?);
        self.at_least(&size, 1)?;
        let result = Expr::op(op, [dividend.clone(), size]);
        let is_positive = Expr::op(Op::Lt, [Expr::int(0), divisor.clone()]);
        Ok(match op == Op::TruncDiv && low < 0 {
            true => Expr::op(Op::Ite, [is_positive, result.clone(), Expr::op(Op::Neg, [result])]),
            false => result,
        })
    }

    /// Cuts from a variable's domain what the constraint at hand rules out anyway.
    fn at_least(&mut self, value: &Expr, least: i32) -> Result<(), Unwritable> {
        if self.bounds(value)?.high < least {
            return unwritable("a size or a divisor has no allowed value");
        }
        if value.number().is_none() && !self.is_boolean(value) {
            let variable = self.name(value)?;
            let low = &mut self.variables[variable].bounds.low;
            *low = low.clone().max(least.into());
        }
        Ok(())
    }

    /// The variable that has the value of an expression.
    fn name(&mut self, expr: &Expr) -> Result<usize, Unwritable> {
        match expr {
            Expr::Var(variable) => Ok(*variable),
            _ => self.introduce(expr, self.is_boolean(expr) && expr.number().is_none()),
        }
    }

    fn introduce(&mut self, expr: &Expr, is_bool: bool) -> Result<usize, Unwritable> {
        if let Some(&variable) = self.named.get(expr) {
            return Ok(variable);
        }
        let variable =
            self.declare(format!("t{}", self.named.len() + 1), is_bool, self.bounds(expr)?)?;
        self.named.insert(expr.clone(), variable);
        let named = Expr::Var(variable);
        match expr {
            Expr::Var(_) => {
                self.call("bool2int", &[Kind::Bool, Kind::Int], &[expr.clone(), named])?
            }
            Expr::Op(..) if is_bool => self.state(expr, Some((Control::Reified, &named)))?,
            Expr::Op(op, _)
                if !self.spell(&Expr::op(Op::Eq, [named.clone(), expr.clone()]), None, 2)? =>
            {
                let unknown = || Unwritable(format!("the solver has no {}", op.name()));
                self.state(&rewrite::definition(&named, expr).ok_or_else(unknown)?, None)?;
            }
            _ => {}
        }
        Ok(variable)
    }

    fn state(&mut self, formula: &Expr, tie: Tie) -> Result<(), Unwritable> {
        let is_compound = |part: &Expr| matches!(part, Expr::Op(..));
        let op = if let Expr::Op(op, _) = formula { Some(*op) } else { None };
        match (op, formula.arguments(), tie) {
            (Some(Op::All), [parts], None) => {
                return parts.arguments().iter().try_for_each(|it| self.state(it, None));
            }
            (Some(Op::Iff), [a, b] | [b, a], None) if is_compound(b) => {
                return self.state(b, Some((Control::Reified, a)));
            }
            (Some(Op::Implies), [a, b], None) if is_compound(b) => {
                return self.state(b, Some((Control::HalfReified, a)));
            }
            (Some(Op::Range), [x, low, high], None) if self.is_within(x, low, high)? => {
                return Ok(());
            }
            _ => {}
        }
        // A sum is left whole, and not cut into a chain of variables.
        let has_sum =
            op.is_some_and(Op::is_comparison) && formula.arguments().iter().any(is_linear);
        let plainer = rewrite::plainer(formula);
        let is_linear_sum = |side: &Expr| matches!(side, Expr::Op(Op::Linear, _));
        let needs_tidying = self.vocabulary.needs_plain_arithmetic
            && plainer.is_some()
            && formula.arguments().iter().any(is_linear_sum);
        if !needs_tidying && self.spell(formula, tie, if has_sum { 2 } else { 0 })? {
            return Ok(());
        }
        match (tie, plainer) {
            (_, Some(plainer)) => self.state(&plainer, tie),
            (Some((Control::HalfReified, flag)), None) => {
                self.state(&clause(std::slice::from_ref(formula), std::slice::from_ref(flag)), None)
            }
            (_, None) => {
                let reified = if tie.is_some() { "reified " } else { "" };
                unwritable(format!(
                    "the solver has no {reified}{}",
                    op.map_or("such constraint", Op::name)
                ))
            }
        }
    }

    fn is_within(&self, x: &Expr, low: &Expr, high: &Expr) -> Result<bool, Unwritable> {
        let bounds = self.bounds(x)?;
        let is_inside =
            self.bounds(low)?.high <= bounds.low && bounds.high <= self.bounds(high)?.low;
        Ok(is_inside && matches!(x, Expr::Var(_)))
    }

    /// States a formula by one constraint that covers at least `reach` operations, if there is one.
    fn spell(&mut self, formula: &Expr, tie: Tie, reach: usize) -> Result<bool, Unwritable> {
        let is_empty = |part: &Expr| *part == Expr::Array(Vec::new());
        if matches!(formula, Expr::Op(op, _) if NEED_ELEMENTS.contains(op))
            && formula.any(&is_empty)
        {
            return unwritable("an array is empty where that is not allowed");
        }
        let mut choices = self.vocabulary.spellings(formula, tie.map(|(control, _)| control));
        choices.retain(|(spelling, arguments)| {
            spelling.reach() >= reach && self.merit(spelling, arguments).is_some()
        });
        let best =
            choices.iter().map(|(spelling, arguments)| self.merit(spelling, arguments)).max();
        choices.retain(|(spelling, arguments)| Some(self.merit(spelling, arguments)) == best);
        if choices.is_empty() {
            return Ok(false);
        }
        // Every formula draws from the same seed, so that shrinking leaves the other choices alone.
        let chosen = self.rng.clone().map_or(0, |mut rng| rng.u32(..choices.len() as u32) as usize);
        let (spelling, mut arguments) = choices.swap_remove(chosen);
        arguments.extend(tie.map(|(_, flag)| flag.clone()));
        self.call(&spelling.name, spelling.kinds, &arguments).map(|()| true)
    }

    /// `None` if the arguments are not of the spelling's kinds. It is better to cover more
    /// operations, and then to need no boolean turned into an integer.
    fn merit(&self, spelling: &Spelling, arguments: &[Expr]) -> Option<(usize, bool)> {
        let mut is_direct = true;
        for (kind, argument) in
            spelling.kinds.iter().zip(arguments).filter(|(it, _)| it.base() != Base::Set)
        {
            let elements =
                if kind.is_array() { argument.arguments() } else { std::slice::from_ref(argument) };
            for element in elements {
                let is_constant = element.number().is_some();
                let is_wanted_boolean = kind.base() == Base::Bool;
                if (kind.is_fixed() && !is_constant)
                    || (is_wanted_boolean && !self.is_boolean(element))
                {
                    return None;
                }
                is_direct &= is_constant || is_wanted_boolean == self.is_boolean(element);
            }
        }
        Some((spelling.reach(), is_direct))
    }

    fn call(&mut self, name: &str, kinds: &[Kind], arguments: &[Expr]) -> Result<(), Unwritable> {
        let terms = kinds.iter().zip(arguments).map(|(&kind, argument)| self.term(kind, argument));
        let arguments = terms.collect::<Result<_, _>>()?;
        self.calls.push(Call {
            offset: 0,
            name: name.to_owned(),
            arguments,
            annotations: Vec::new(),
        });
        Ok(())
    }

    fn term(&mut self, kind: Kind, argument: &Expr) -> Result<Term, Unwritable> {
        if let Some(reason) = broken_assumption(kind, argument) {
            return unwritable(reason);
        }
        let mut all = |kind, parts: &[Expr]| {
            parts.iter().map(|it| self.scalar(kind, it)).collect::<Result<Vec<_>, _>>()
        };
        let mut set = |values: &[Expr]| {
            let mut values = values.to_vec();
            values.sort_by(|a, b| a.number().cmp(&b.number()));
            values.dedup();
            all(Kind::Const, &values).map(Term::Set)
        };
        match (kind, argument.arguments()) {
            (Kind::Values, values) => set(values),
            (Kind::Set, [_, values]) => set(values.arguments()),
            (Kind::Set, [_, low, high]) => Ok(Term::Range(Box::new([
                self.scalar(Kind::Const, low)?,
                self.scalar(Kind::Const, high)?,
            ]))),
            (_, elements) if kind.is_array() => all(kind, elements).map(Term::Array),
            _ => self.scalar(kind, argument),
        }
    }

    fn scalar(&mut self, kind: Kind, value: &Expr) -> Result<Term, Unwritable> {
        if kind.is_size() || kind == Kind::Limit {
            self.at_least(value, 0)?;
        }
        let variable = match value {
            Expr::Num(number) if kind.base() == Base::Bool => return Ok(Term::Bool(*number == 1)),
            Expr::Num(number) if number.is_integer() => return self.integer(number.numer()),
            _ => self.name(value)?,
        };
        let needs_integer = kind.base() == Base::Int && self.variables[variable].is_bool;
        let variable =
            if needs_integer { self.introduce(&Expr::Var(variable), false)? } else { variable };
        Ok(Term::name(&self.variables[variable].name))
    }
}
