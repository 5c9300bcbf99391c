//! A problem as the commands of a script.

use super::values;
use crate::oracle::model::Op::{self, *};
use crate::oracle::model::{Expr, Parameter, Problem, Sort};

/// The operations that can be written. A division by zero has any value in a script, so such a
/// problem must leave it unspecified.
pub const SPELLINGS: &[(Op, &str)] = &[
    (Add, "+"),
    (Sub, "-"),
    (Neg, "-"),
    (Scale, "*"),
    (Mul, "*"),
    (Abs, "abs"),
    (Divide, "/"),
    (EuclidDiv, "div"),
    (EuclidMod, "mod"),
    (Ite, "ite"),
    (Eq, "="),
    (Ne, "distinct"),
    (Lt, "<"),
    (Le, "<="),
    (Gt, ">"),
    (Ge, ">="),
    (Not, "not"),
    (And, "and"),
    (Or, "or"),
    (Xor, "xor"),
    (Implies, "=>"),
    (Iff, "="),
    (Range, "<="),
    (AllDifferent, "distinct"),
    (Undone, "push"),
];

/// Writes a problem whose names are plain symbols, and whose numbers are all of one sort.
pub struct Writer<'a> {
    pub problem: &'a Problem,
    pub numbers: Sort,
}

impl Writer<'_> {
    pub fn declarations(&self) -> Vec<String> {
        let variables = self.problem.variables.iter();
        variables
            .map(|it| format!("(declare-const {} {})", it.name, values::sort_name(it.sort)))
            .collect()
    }

    /// `None` if an operation has no spelling.
    pub fn assertions(&self) -> Option<Vec<String>> {
        self.problem.formulas().map(|it| self.assertion(it)).collect()
    }

    /// Asks for the value of each variable, if there is one.
    pub fn value_request(&self) -> Option<String> {
        let names: Vec<&str> = self.problem.variables.iter().map(|it| it.name.as_str()).collect();
        (!names.is_empty()).then(|| format!("(get-value ({}))", names.join(" ")))
    }

    fn assertion(&self, formula: &Expr) -> Option<String> {
        match (formula, formula.arguments()) {
            (Expr::Op(Undone, _), [Expr::Array(formulas)]) => {
                let inner: String =
                    formulas.iter().map(|it| self.assertion(it)).collect::<Option<_>>()?;
                Some(format!("(push 1){inner}(check-sat)(pop 1)"))
            }
            _ => Some(format!("(assert {})", self.term(formula, true)?)),
        }
    }

    fn term(&self, expr: &Expr, is_formula: bool) -> Option<String> {
        let numbers = self.numbers.max(Sort::Int);
        Some(match expr {
            Expr::Var(variable) => match &self.problem.variables[*variable] {
                it if it.sort == Sort::Bool && !is_formula => {
                    let [one, zero] = [1, 0].map(|it| values::write(&it.into(), numbers));
                    format!("(ite {} {one} {zero})", it.name)
                }
                it => it.name.clone(),
            },
            Expr::Num(value) => values::write(value, if is_formula { Sort::Bool } else { numbers }),
            Expr::Array(elements) => elements
                .iter()
                .map(|it| self.term(it, false))
                .collect::<Option<Vec<_>>>()?
                .join(" "),
            Expr::Tree(..) | Expr::Op(Undone, _) => return None,
            Expr::Op(AllDifferent, list) if list.iter().all(|it| it.arguments().len() < 2) => {
                "true".to_owned()
            }
            Expr::Op(op, arguments) => {
                let name = SPELLINGS.iter().find(|it| it.0 == *op)?.1;
                let pairs = arguments.iter().zip(op.record().parameters);
                let mut parts: Vec<_> = pairs
                    .map(|(it, &kind)| self.term(it, kind == Parameter::Truth))
                    .collect::<Option<_>>()?;
                if let (Range, [number, low, _]) = (op, &mut parts[..]) {
                    std::mem::swap(number, low);
                }
                format!("({name} {})", parts.join(" "))
            }
        })
    }
}
