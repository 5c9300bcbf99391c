//! From the terms that one `check-sat` is about to a problem.

use rustc_hash::FxHashMap;

use super::Status;
use super::terms::{Term, TermId, Terms, applied};
use crate::oracle::formats::model_file::Unsupported;
use crate::oracle::model::{Constraint, Expr, MAX_DEPTH, Op, Origin, Problem, Sort};

/// A term with more parts than this is not written out twice, but gets a hidden variable.
const LARGEST_COPY: usize = 12;
/// Each two divisions that may be by zero need a constraint.
const MOST_DIVISIONS: usize = 500;

#[derive(Clone, Copy)]
pub struct Fact {
    pub term: TermId,
    pub line: usize,
    /// What a report calls it.
    pub name: &'static str,
}

pub struct Check {
    pub line: usize,
    pub text: String,
    pub status: Option<Status>,
    pub facts: Result<Vec<Fact>, Unsupported>,
    /// Each with its name as it is declared. They become the first variables.
    pub constants: Vec<(String, TermId)>,
    /// The terms whose values are asked for afterwards. They become the next variables.
    pub asked: Vec<(String, Fact)>,
}

/// A term as an expression, with the number of its parts and of its levels.
#[derive(Clone)]
struct Written {
    expr: Expr,
    size: usize,
    depth: usize,
}

struct Builder<'a> {
    terms: &'a Terms,
    problem: Problem,
    /// How many more times each term is needed.
    uses: FxHashMap<TermId, usize>,
    written: FxHashMap<TermId, Written>,
    /// Each division that may be by zero: its operation, its dividend, and its value if it is.
    divisions: Vec<(Op, Expr, Expr)>,
}

impl Check {
    pub fn too_large(line: usize) -> Unsupported {
        Unsupported {
            line,
            reason: "the questions of the script are too large together".to_owned(),
        }
    }

    /// `room` is how many more terms the problems of the script may have.
    pub fn problem(&self, terms: &Terms, room: &mut usize) -> Result<Problem, Unsupported> {
        let facts = self.facts.as_ref().map_err(Clone::clone)?;
        if *room == 0 {
            return Err(Check::too_large(self.line));
        }
        let roots = facts.iter().chain(self.asked.iter().map(|it| &it.1)).map(|fact| fact.term);
        let reachable = terms.reachable(roots.clone(), 0);
        *room = room.saturating_sub(reachable.len());
        let mut uses = FxHashMap::default();
        for id in roots.chain(reachable.iter().flat_map(|&it| terms.parts(it)).copied()) {
            *uses.entry(id).or_default() += 1;
        }
        let mut builder = Builder {
            terms,
            problem: Problem::default(),
            uses,
            written: FxHashMap::default(),
            divisions: Vec::new(),
        };
        for (name, term) in &self.constants {
            let variable = builder.problem.declare(name, terms.sort(*term), true);
            builder.written.insert(*term, leaf(variable));
        }
        let declare = |(name, fact): &(String, Fact)| {
            builder.problem.declare(name, terms.sort(fact.term), true)
        };
        let asked: Vec<Expr> = self.asked.iter().map(declare).collect();
        let unsupported = |reason: &str| Unsupported { line: self.line, reason: reason.to_owned() };
        reachable.into_iter().try_for_each(|id| builder.write(id)).map_err(unsupported)?;
        for fact in facts {
            builder.state(fact, |formula| formula).map_err(unsupported)?;
        }
        for (variable, (_, fact)) in asked.into_iter().zip(&self.asked) {
            builder.state(fact, |term| Expr::op(Op::Eq, [variable, term])).map_err(unsupported)?;
        }
        Ok(builder.problem)
    }
}

fn leaf(expr: Expr) -> Written {
    Written { expr, size: 1, depth: 1 }
}

impl Builder<'_> {
    fn state(
        &mut self,
        fact: &Fact,
        formula: impl FnOnce(Expr) -> Expr,
    ) -> Result<(), &'static str> {
        let formula = formula(self.take(fact.term)?.expr);
        let origin = Some(Origin { line: fact.line, name: fact.name.into() });
        self.problem.constraints.push(Constraint { formula, origin });
        Ok(())
    }

    fn take(&mut self, id: TermId) -> Result<Written, &'static str> {
        let uses = self.uses.entry(id).or_insert(1);
        *uses -= 1;
        let written =
            if *uses == 0 { self.written.remove(&id) } else { self.written.get(&id).cloned() };
        written.ok_or("a term has a name in it that is out of scope")
    }

    fn write(&mut self, id: TermId) -> Result<(), &'static str> {
        let sort = self.terms.sort(id);
        let (op, ids) = match self.terms.get(id) {
            Term::Symbol(_) => return Ok(()),
            Term::Number(value) => {
                self.written.insert(id, leaf(Expr::Num(value.clone())));
                return Ok(());
            }
            Term::Apply(op, ids) => (*op, ids),
        };
        let parts = ids.iter().map(|&it| self.take(it)).collect::<Result<Vec<_>, _>>()?;
        let size = 1 + parts.iter().map(|it| it.size).sum::<usize>();
        let depth = 4 + parts.iter().map(|it| it.depth).max().unwrap_or(0);
        let expr = match (op, &parts[..]) {
            (Op::Divide | Op::EuclidDiv | Op::EuclidMod, [dividend, divisor])
                if divisor.expr.number().is_none_or(|it| *it == 0) =>
            {
                let dividend = self.named(dividend.expr.clone(), self.terms.sort(ids[0]));
                let divisor = self.named(divisor.expr.clone(), self.terms.sort(ids[1]));
                self.total_division(op, dividend, divisor, sort)?
            }
            _ => applied(op, parts.into_iter().map(|it| it.expr).collect()),
        };
        let is_shared = self.uses.get(&id).is_some_and(|&uses| uses > 1);
        let written = match (is_shared && size > LARGEST_COPY) || depth > MAX_DEPTH / 2 {
            true => leaf(self.named(expr, sort)),
            false => Written { expr, size, depth },
        };
        self.written.insert(id, written);
        Ok(())
    }

    /// A variable or a number that equals an expression.
    fn named(&mut self, expr: Expr, sort: Sort) -> Expr {
        if matches!(expr, Expr::Var(_) | Expr::Num(_)) {
            return expr;
        }
        let variable = self.hidden(sort);
        self.problem.require(Expr::op(Op::Eq, [variable.clone(), expr]));
        variable
    }

    fn hidden(&mut self, sort: Sort) -> Expr {
        self.problem.declare(format!("term {}", self.problem.variables.len()), sort, false)
    }

    /// A division by zero has any value that a model likes, but the same for the same dividend.
    fn total_division(
        &mut self,
        op: Op,
        dividend: Expr,
        divisor: Expr,
        sort: Sort,
    ) -> Result<Expr, &'static str> {
        if self.divisions.len() >= MOST_DIVISIONS {
            return Err("there are too many divisions that may be by zero");
        }
        let equal = |a: &Expr, b: &Expr| Expr::op(Op::Eq, [a.clone(), b.clone()]);
        let chosen = self.hidden(sort);
        for (_, other_dividend, other) in self.divisions.iter().filter(|it| it.0 == op) {
            self.problem.require(Expr::op(
                Op::Implies,
                [equal(&dividend, other_dividend), equal(&chosen, other)],
            ));
        }
        self.divisions.push((op, dividend.clone(), chosen.clone()));
        let is_by_zero = equal(&divisor, &Expr::int(0));
        let safe = Expr::op(Op::Ite, [is_by_zero.clone(), Expr::int(1), divisor]);
        Ok(Expr::op(Op::Ite, [is_by_zero, chosen, Expr::op(op, [dividend, safe])]))
    }
}
