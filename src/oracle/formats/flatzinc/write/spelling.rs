//! The table of constraints, read backwards: which of a solver's names spell a formula.

use super::super::shape::{Kind, Shape, View};
use super::super::table::{Control, signatures};
use crate::oracle::model::{Expr, Op};

/// The constraints that a solver knows.
pub struct Vocabulary {
    spellings: Vec<Spelling>,
    /// The greatest integer that it takes, and the opposite of the least.
    pub most: i64,
    /// It takes no divisor whose bounds hold 0, no modulus that can be negative, no factor 0 in a
    /// sum, and no empty sum.
    pub needs_plain_arithmetic: bool,
}

pub struct Spelling {
    pub name: String,
    pub kinds: &'static [Kind],
    shape: Shape,
    pub control: Option<Control>,
}

impl Vocabulary {
    pub fn new(names: impl IntoIterator<Item = impl AsRef<str>>, most: i64) -> Vocabulary {
        let mut spellings = Vec::new();
        for name in names {
            for signature in signatures(name.as_ref()) {
                let kinds = &signature.kinds[..];
                // No solver takes a control on top of a constraint's own.
                if signature.control.is_some()
                    && signature.shape.reified_part(kinds.len() - 1).is_some()
                {
                    continue;
                }
                let (shape, control) = match signature.shape.reified_part(kinds.len()) {
                    Some(inner) if signature.control.is_none() => (inner, Some(Control::Reified)),
                    _ => (signature.shape, signature.control),
                };
                spellings.push(Spelling { name: name.as_ref().to_owned(), kinds, shape, control });
            }
        }
        Vocabulary { spellings, most, needs_plain_arithmetic: false }
    }

    pub fn with_plain_arithmetic(self) -> Vocabulary {
        Vocabulary { needs_plain_arithmetic: true, ..self }
    }

    /// Whether some constraint of the solver states this operation.
    pub fn has(&self, op: Op) -> bool {
        self.spellings.iter().any(|spelling| spelling.shape.ops().contains(&op))
    }

    /// Each spelling of a formula, with its arguments but for that of the control.
    pub fn spellings(
        &self,
        formula: &Expr,
        control: Option<Control>,
    ) -> Vec<(&Spelling, Vec<Expr>)> {
        let mut forms = vec![formula.clone()];
        if let Expr::Op(Op::Eq, sides) = formula {
            forms.push(Expr::Op(Op::Eq, sides.iter().rev().cloned().collect()));
        }
        let mut found = Vec::new();
        for spelling in self.spellings.iter().filter(|it| it.control == control) {
            found.extend(
                forms.iter().find_map(|form| spelling.arguments(form)).map(|it| (spelling, it)),
            );
        }
        found
    }
}

impl Spelling {
    /// How many operations it states at once.
    pub fn reach(&self) -> usize {
        self.shape.ops().len()
    }

    fn arguments(&self, formula: &Expr) -> Option<Vec<Expr>> {
        let mut arguments = vec![None; self.kinds.len() - usize::from(self.control.is_some())];
        self.shape.unfill(formula, &mut arguments)?;
        arguments.into_iter().collect()
    }
}

impl Shape {
    fn ops(self) -> Vec<Op> {
        match self {
            Shape::Op(op, parts) => parts.iter().flat_map(|it| it.ops()).chain([op]).collect(),
            _ => Vec::new(),
        }
    }

    /// Finds the arguments at which the shape is this expression.
    fn unfill(self, expr: &Expr, arguments: &mut [Option<Expr>]) -> Option<()> {
        let mut all = |shapes: &[Shape], exprs: &[Expr]| {
            (shapes.len() == exprs.len()).then_some(())?;
            shapes.iter().zip(exprs).try_for_each(|(shape, expr)| shape.unfill(expr, arguments))
        };
        let length = |array: &[Expr]| Expr::int(array.len() as i64);
        let flat =
            |rows: &[Expr]| Expr::Array(rows.iter().flat_map(Expr::arguments).cloned().collect());
        match (self, expr) {
            (Shape::Argument(at), _) => {
                (arguments[at].get_or_insert_with(|| expr.clone()) == expr).then_some(())
            }
            (Shape::Number(number), _) => (*expr == Expr::int(number)).then_some(()),
            (Shape::Array(parts), Expr::Array(elements)) => all(parts, elements),
            (Shape::Op(wanted, parts), Expr::Op(op, operands)) if wanted == *op => {
                all(parts, operands)
            }
            (Shape::View(View::CountedFrom, parts), _) => all(parts, &[expr.clone(), Expr::int(1)]),
            (Shape::View(View::Reversed, parts), Expr::Array(array)) => {
                all(parts, &[Expr::Array(array.iter().rev().cloned().collect())])
            }
            (Shape::View(View::Tuples, parts), Expr::Array(rows)) => {
                all(&parts[..1], &[flat(rows)])
            }
            (Shape::View(View::Matrix, parts), Expr::Array(rows)) => {
                all(parts, &[flat(rows), length(rows), length(rows.first()?.arguments())])
            }
            // The formula itself stands for its set.
            (Shape::View(View::In, parts), Expr::Op(Op::Range | Op::Member, operands)) => {
                all(parts, &[operands.first()?.clone(), expr.clone()])
            }
            _ => None,
        }
    }
}
