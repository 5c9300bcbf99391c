//! From a document to a problem and its outputs.

use std::rc::Rc;

use super::document::{Base, Declaration, Document, Solve, Term};
use super::outputs::{Cell, Output};
use super::scope::{Datum, Decimals, Scope};
use super::sets::Set;
use super::{ItemError, calls, search};
use crate::oracle::formats::model_file::Unsupported;
use crate::oracle::model::{Constraint, Expr, Objective, Op, Origin, Problem, Sort};
use crate::syntax::{Diagnostic, Source, Span};

/// A named array is copied into each constraint that uses it, so a small file can stand for a
/// problem that would not fit in memory.
const MOST_PARTS: usize = 40_000_000;
const MOST_VARIABLES: usize = 10_000_000;

pub struct Translation {
    pub problem: Result<Problem, Unsupported>,
    pub outputs: Vec<Output>,
    /// The integer variables that are declared with no domain.
    pub unbounded: Vec<usize>,
}

struct Translator<'a> {
    source: &'a Source,
    scope: Scope<'a>,
    problem: Problem,
    /// For each variable, whether its declaration rules out negative values.
    is_natural: Vec<bool>,
    outputs: Vec<Output>,
    unbounded: Vec<usize>,
    unsupported: Option<Unsupported>,
    /// The line of the item at hand.
    line: usize,
    parts: usize,
}

pub fn translate(
    source: &Source,
    document: &Document,
    decimals: Decimals,
) -> Result<Translation, Diagnostic> {
    let mut translator = Translator {
        source,
        scope: Scope::new(decimals),
        problem: Problem::default(),
        is_natural: Vec::new(),
        outputs: Vec::new(),
        unbounded: Vec::new(),
        unsupported: None,
        line: 1,
        parts: 0,
    };
    // In JSON, a variable's value may name a variable that comes later.
    for declaration in &document.declarations {
        translator.item(declaration.offset, |it| it.declare(declaration))?;
    }
    for declaration in &document.declarations {
        translator.item(declaration.offset, |it| it.define(declaration))?;
    }
    for call in &document.constraints {
        translator.item(call.offset, |it| {
            it.require(calls::formula(call, &it.scope, &it.is_natural)?, call.name.as_str())
        })?;
    }
    translator.item(document.solve.offset, |it| it.solve(&document.solve))?;
    let Translator { problem, outputs, unbounded, unsupported, .. } = translator;
    Ok(Translation { problem: unsupported.map_or(Ok(problem), Err), outputs, unbounded })
}

/// Whether a declaration makes new variables, and does not only name a value.
fn is_fresh(declaration: &Declaration) -> bool {
    let Declaration { is_variable, base, domain, length, value, .. } = declaration;
    *is_variable
        && (value.is_none() || (length.is_none() && (*base != Base::Set || domain.is_some())))
}

fn too_large() -> ItemError {
    ItemError::Unsupported("the model is too large once its arrays and sets are written out".into())
}

impl<'a> Translator<'a> {
    /// Works on one item. Once an item has no meaning for us, the later ones are left alone.
    fn item(
        &mut self,
        offset: usize,
        work: impl FnOnce(&mut Self) -> Result<(), ItemError>,
    ) -> Result<(), Diagnostic> {
        self.line = self.source.line(offset);
        match self.unsupported.is_none().then(|| work(self)) {
            Some(Err(ItemError::Invalid(message))) => {
                let end =
                    self.source.text[offset..].find([';', '"']).map_or(offset, |it| offset + it);
                return Err(self.source.diagnostic(Span { start: offset, end }, message));
            }
            Some(Err(ItemError::Unsupported(reason))) => {
                self.unsupported = Some(Unsupported { line: self.line, reason });
            }
            Some(Ok(())) | None => {}
        }
        Ok(())
    }

    fn require(&mut self, formula: Expr, name: impl Into<Box<str>>) -> Result<(), ItemError> {
        formula.visit(&mut |_| self.parts += 1);
        let origin = Some(Origin { line: self.line, name: name.into() });
        self.problem.constraints.push(Constraint { formula, origin });
        if self.parts > MOST_PARTS { Err(too_large()) } else { Ok(()) }
    }

    fn variable(&mut self, name: String, base: Base) -> Result<usize, ItemError> {
        let sort = match base {
            Base::Bool | Base::Set => Sort::Bool,
            Base::Int => Sort::Int,
            Base::Float => Sort::Real,
        };
        self.problem.declare(name, sort, false);
        self.is_natural.push(sort == Sort::Bool);
        let variable = self.is_natural.len() - 1;
        if variable > MOST_VARIABLES { Err(too_large()) } else { Ok(variable) }
    }

    fn declare(&mut self, declaration: &'a Declaration) -> Result<(), ItemError> {
        let Declaration { name, base, length, .. } = declaration;
        let domain = declaration.domain.as_ref().map(|it| self.scope.set(it)).transpose()?;
        let datum = match (is_fresh(declaration), *length) {
            (true, None) => self.fresh(name.clone(), *base, domain.as_ref())?,
            (true, Some(MOST_VARIABLES..)) => return Err(too_large()),
            (true, Some(length)) => {
                let element = |at| self.fresh(format!("{name}[{at}]"), *base, domain.as_ref());
                Datum::Array((1..=length).map(element).collect::<Result<_, _>>()?)
            }
            (false, _) => self.given(declaration)?,
        };
        if let Some(domain) = domain.filter(|_| !is_fresh(declaration) || *base != Base::Set) {
            datum.elements().iter().try_for_each(|it| self.restrict(it, &domain, name))?;
        }
        self.scope.bind(name, datum)
    }

    fn fresh(
        &mut self,
        name: String,
        base: Base,
        domain: Option<&Set>,
    ) -> Result<Datum, ItemError> {
        if base != Base::Set {
            let variable = self.variable(name, base)?;
            if base == Base::Int && !domain.is_some_and(Set::is_bounded) {
                self.unbounded.push(variable);
            }
            return Ok(Datum::Scalar(base, Expr::Var(variable)));
        }
        let unbounded = || ItemError::Unsupported(format!("the set {name} has no finite domain"));
        let flags = domain.ok_or_else(unbounded)?.universe()?.into_iter().map(|number| {
            let flag = self.variable(format!("{number} in {name}"), base)?;
            Ok((number, Expr::Var(flag)))
        });
        Ok(Datum::Set(Set::Flags(Rc::new(flags.collect::<Result<_, ItemError>>()?))))
    }

    /// The value after a declaration's `=`, if it has the declared type.
    fn given(&self, declaration: &Declaration) -> Result<Datum, ItemError> {
        let Declaration { name, base, length, is_variable, value, .. } = declaration;
        let invalid =
            |complaint: String| ItemError::Invalid(format!("the value of {name} {complaint}"));
        let datum =
            self.scope.value(value.as_ref().ok_or_else(|| invalid("is missing".into()))?)?;
        datum.check(*base, length.is_some(), !is_variable).map_err(invalid)?;
        match (*length, datum.elements().len()) {
            (Some(length), found) if found != length => {
                Err(invalid(format!("must have {length} elements, not {found}")))
            }
            _ => Ok(datum),
        }
    }

    fn restrict(&mut self, datum: &Datum, domain: &Set, name: &str) -> Result<(), ItemError> {
        let formula = match datum {
            Datum::Scalar(_, number) => domain.holds(number),
            Datum::Set(set) => set.is_within(domain)?,
            Datum::Array(_) => return Err(ItemError::Invalid("arrays cannot be nested".into())),
        };
        if let Datum::Scalar(_, Expr::Var(variable)) = datum {
            self.is_natural[*variable] |= domain.is_natural();
        }
        self.require(formula, format!("the domain of {name}"))
    }

    fn define(&mut self, declaration: &Declaration) -> Result<(), ItemError> {
        let name = &declaration.name;
        let datum = self.scope.named(name)?.clone();
        if is_fresh(declaration) && declaration.value.is_some() {
            let given = self.given(declaration)?;
            if let (Datum::Scalar(_, Expr::Var(variable)), Datum::Scalar(_, value)) =
                (&datum, &given)
            {
                self.is_natural[*variable] |= value.number().is_some_and(|it| *it >= 0);
            }
            self.equate(&datum, &given, name)?;
        }
        if declaration.is_output() {
            let cells = datum.elements().iter().map(|it| self.cell(it, declaration.base, name));
            let cells = cells.collect::<Result<_, _>>()?;
            self.outputs.push(Output::new(declaration, cells));
        }
        Ok(())
    }

    fn equate(&mut self, left: &Datum, right: &Datum, name: &str) -> Result<(), ItemError> {
        let formula = match (left, right) {
            (Datum::Scalar(_, a), Datum::Scalar(_, b)) => Expr::op(Op::Eq, [a.clone(), b.clone()]),
            (Datum::Set(a), Datum::Set(b)) => a.equals(b)?,
            _ => return Err(ItemError::Invalid(format!("the value of {name} has the wrong type"))),
        };
        self.require(formula, format!("the definition of {name}"))
    }

    fn cell(&mut self, datum: &Datum, base: Base, name: &str) -> Result<Cell, ItemError> {
        let set = match datum {
            Datum::Scalar(_, value) => return Ok(Cell::Scalar(self.printed(value, base, name)?)),
            Datum::Set(set) => set,
            Datum::Array(_) => return Err(ItemError::Invalid("arrays cannot be nested".into())),
        };
        let members = set.universe()?.into_iter().map(|number| {
            let flag = self.printed(&set.flag(&number), base, name)?;
            Ok((number, flag))
        });
        let members = members.collect::<Result<_, ItemError>>()?;
        let has_others = self.variable(format!("others in {name}"), base)?;
        self.problem.variables[has_others].is_output = true;
        self.require(Expr::op(Op::Not, [Expr::Var(has_others)]), format!("the domain of {name}"))?;
        Ok(Cell::Set { members, has_others })
    }

    /// The output variable for one printed value. A constant, or a variable that is printed
    /// already, gets one of its own, since a solver may print something else in its place.
    fn printed(&mut self, value: &Expr, base: Base, name: &str) -> Result<usize, ItemError> {
        let variable = match *value {
            Expr::Var(variable) if !self.problem.variables[variable].is_output => variable,
            _ => {
                let copy = self.variable(format!("a value in {name}"), base)?;
                let formula = Expr::op(Op::Eq, [Expr::Var(copy), value.clone()]);
                self.require(formula, format!("the definition of {name}"))?;
                copy
            }
        };
        self.problem.variables[variable].is_output = true;
        Ok(variable)
    }

    fn solve(&mut self, solve: &Solve) -> Result<(), ItemError> {
        self.problem.strategy = search::phases(&solve.annotations, &self.scope);
        if let Some((direction, term)) = &solve.objective {
            self.problem.objective =
                Some(Objective { direction: *direction, value: self.number(term)? });
        }
        Ok(())
    }

    fn number(&self, term: &Term) -> Result<Expr, ItemError> {
        match self.scope.value(term)? {
            Datum::Scalar(_, value) => Ok(value),
            Datum::Set(_) | Datum::Array(_) => {
                Err(ItemError::Invalid("the objective must be a number".into()))
            }
        }
    }
}
