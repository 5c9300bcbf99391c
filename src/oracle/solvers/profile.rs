//! What a solver supports, and what it promises.

use crate::oracle::fuzz::{Class, Expr, Op, Query, Sort, is_formula};

/// Names the limit in the solver's manual, if any, that excuses the loss of this solution.
pub type Excuse = fn(&Query, &[Expr]) -> Option<&'static str>;

#[derive(Clone, Debug)]
pub struct Profile {
    pub name: String,
    pub version: String,
    /// The sorts of the cases that it takes.
    pub sorts: Vec<Sort>,
    pub ops: Vec<Op>,
    /// It succeeds only where there is a solution, given linear, boolean or tree constraints.
    pub complete: bool,
    /// Whether it fails does not depend on order, repetition or names, and it is monotonic.
    pub well_behaved: bool,
    /// Its variables are natural numbers, and each needs a domain before any other constraint.
    pub natural: bool,
    /// It computes in floating point, so it gets small numbers and is excused for rounding.
    pub floating: bool,
    /// It has a second, stronger form of some constraints.
    pub has_stronger: bool,
    /// What it has solved before can change its reply, though never the truth of it.
    pub learns: bool,
    /// Whether it can take the numbers of a query at all.
    pub fits: fn(&Query) -> bool,
    pub excuse: Excuse,
}

impl Profile {
    /// A solver that promises only to lose no solution and to give no false one.
    pub fn new(name: &str, version: &str, sorts: &[Sort], ops: Vec<Op>) -> Profile {
        Profile {
            name: name.to_owned(),
            version: version.to_owned(),
            sorts: sorts.to_vec(),
            ops,
            complete: false,
            well_behaved: false,
            natural: false,
            floating: false,
            has_stronger: false,
            learns: false,
            fits: |_| true,
            excuse: |_, _| None,
        }
    }

    pub fn supports(&self, op: Op, sort: Sort) -> bool {
        let fits = match (op, op.class()) {
            (Op::Unify | Op::Undone | Op::Dif, _) => true,
            (Op::Label, _) => matches!(sort, Sort::Int | Sort::Bool),
            (Op::Either, _) => false,
            (Op::Divide, _) => sort == Sort::Real,
            (Op::Member | Op::Element | Op::Table, _) => sort == Sort::Int,
            _ if op.is_integer_division() => sort == Sort::Int,
            (_, Class::Connective(_) | Class::Cardinality) => sort != Sort::Tree,
            _ => matches!(sort, Sort::Int | Sort::Real),
        };
        fits && self.ops.contains(&op)
    }

    /// Whether the query is well-typed for this solver. Outside that, its manual says nothing.
    pub fn accepts(&self, query: &Query) -> bool {
        let typing = Typing { profile: self, query };
        !query.goals.is_empty()
            && query.goals.iter().all(|goal| typing.goal(goal))
            && (self.fits)(query)
            && (!self.natural || has_domains_first(query))
    }
}

fn has_domains_first(query: &Query) -> bool {
    let mut bounded = vec![false; query.variables.len()];
    query.goals.iter().all(|goal| {
        if let Expr::Op(Op::Range | Op::Member, arguments) = goal
            && let Some(Expr::Var(variable)) = arguments.first()
        {
            bounded[*variable] = true;
        }
        !goal.any(&|part| matches!(part, Expr::Var(variable) if !bounded[*variable]))
    })
}

struct Typing<'a> {
    profile: &'a Profile,
    query: &'a Query,
}

impl Typing<'_> {
    fn goal(&self, goal: &Expr) -> bool {
        let Expr::Op(op, arguments) = goal else { return false };
        let simple = |term: &Expr| self.simple(term);
        let constant = |term: &Expr| term.number().is_some() && self.simple(term);
        let is_supported = self.profile.supports(*op, self.query.sort);
        is_supported
            && match (op, &arguments[..]) {
                (Op::Undone, goals) => {
                    !goals.is_empty() && goals.iter().all(|goal| self.goal(goal))
                }
                (Op::Unify | Op::Dif, [_, _]) if self.query.sort == Sort::Tree => {
                    !arguments.iter().any(|side| side.any(&|part| matches!(part, Expr::Op(..))))
                }
                (Op::Unify, [_, _]) => {
                    let equations = goal.equations();
                    !equations.is_empty() && equations.iter().all(|(a, b)| simple(a) && simple(b))
                }
                (Op::Dif, [a, b]) => simple(a) && simple(b),
                (Op::Range, [x, low, high]) => simple(x) && constant(low) && constant(high),
                (Op::Member, [x, values]) => simple(x) && length(values, constant).is_some(),
                (Op::AllDifferent | Op::Label, [list]) => length(list, simple).is_some(),
                (Op::Element, [i, list, x]) => {
                    simple(i) && simple(x) && length(list, simple).is_some()
                }
                (Op::Table, [row, rows]) => length(row, simple).is_some_and(|width| {
                    length(rows, |row| length(row, constant) == Some(width)).is_some()
                }),
                _ => self.formula(goal),
            }
    }

    /// A variable, or a constant that a variable can be.
    fn simple(&self, term: &Expr) -> bool {
        match term {
            Expr::Var(_) => true,
            Expr::Num(_) if self.query.sort == Sort::Bool => self.formula(term),
            Expr::Num(number) => {
                self.number(term) && !(self.profile.natural && number.is_negative())
            }
            _ => false,
        }
    }

    fn formula(&self, term: &Expr) -> bool {
        match term {
            Expr::Var(variable) => self.query.variables[*variable] == Sort::Bool,
            Expr::Num(number) => number.is_zero() || number.is_one(),
            Expr::Op(op, arguments) => is_formula(*op) && self.application(*op, arguments),
            Expr::Tree(..) => false,
        }
    }

    fn number(&self, term: &Expr) -> bool {
        match term {
            Expr::Var(_) => true,
            Expr::Num(number) if self.profile.floating => {
                is_short_binary(term) && number.bits() < 16
            }
            Expr::Num(number) => number.is_integer() || self.query.sort == Sort::Real,
            Expr::Op(op, arguments) => !is_formula(*op) && self.application(*op, arguments),
            Expr::Tree(..) => false,
        }
    }

    fn application(&self, op: Op, arguments: &[Expr]) -> bool {
        let numbers = |terms: &[Expr]| terms.iter().all(|term| self.number(term));
        self.profile.supports(op, self.query.sort)
            && match (op.class(), arguments) {
                (_, [factor, _]) if op == Op::Scale && factor.number().is_none() => false,
                // Over the reals, manuals give an unknown exponent a meaning only on a base above 1.
                (_, [base, exponent])
                    if op == Op::Pow
                        && self.query.sort == Sort::Real
                        && exponent.has_variable()
                        && base.number().is_none_or(|base| *base <= 1.into()) =>
                {
                    false
                }
                (Class::Arithmetic(arity), _) => arguments.len() == arity && numbers(arguments),
                (Class::Comparison, [_, _]) => numbers(arguments),
                (Class::Connective(arity), _) => {
                    arguments.len() == arity && arguments.iter().all(|term| self.formula(term))
                }
                (Class::Conditional, [test, _, _]) => {
                    self.formula(test) && numbers(&arguments[1..])
                }
                (Class::Cardinality, [Expr::Num(count), list]) => {
                    !count.is_negative() && length(list, |term| self.formula(term)).is_some()
                }
                _ => false,
            }
    }
}

/// Whether floating point has this number exactly, with room to spare.
pub fn is_short_binary(value: &Expr) -> bool {
    value.number().is_none_or(|number| (number * &1024.into()).is_integer())
}

/// The length of a list that is not empty, if all its elements pass.
fn length(list: &Expr, test: impl Fn(&Expr) -> bool) -> Option<usize> {
    let elements = list.elements()?;
    (!elements.is_empty() && elements.iter().all(|element| test(element))).then_some(elements.len())
}
