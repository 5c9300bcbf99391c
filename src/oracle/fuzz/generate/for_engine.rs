//! Cases for our own engine, over all the relations of π₄.

use fastrand::Rng;
use rug::Rational;

use super::{Draft, Numbers, Plan};
use crate::oracle::fuzz::case::{Case, Probe};
use crate::oracle::fuzz::planted::as_truth;
use crate::oracle::fuzz::relations::{approximate, is_function, is_irrational, reified};
use crate::oracle::fuzz::symbol::{Symbol, related};
use crate::oracle::model::{Expr, Op, Sort};
use crate::oracle::solvers::Query;
use crate::syntax::Relation::{self, *};

const TRIES: usize = 10;
const MOST_VARIABLES: usize = 6;

/// What an argument must be for its relation to have a chance of holding.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Any,
    Sequence,
    Truth,
    Number,
    Integer,
    Natural,
    Positive,
    /// From -1 to 1.
    Unit,
    /// From 0 to 5: an exponent or an index.
    Few,
}

/// The kinds of a relation's arguments, apart from the result of a function.
fn inputs(relation: Relation) -> &'static [Kind] {
    use Kind::*;
    let relation = reified(relation).unwrap_or(relation);
    let count = relation.arity() - usize::from(is_function(relation));
    match relation {
        Inlist | Outlist => &[Any, Sequence],
        Size | Conc => &[Sequence; 2][..count],
        Index => &[Sequence, Few],
        If => &[Truth, Any, Any],
        _ if relation.is_on_trees() => &[Any; 3][..count],
        Not | Xor | Or | And | Impl | Equiv => &[Truth; 2][..count],
        Prime | Nprime | Gcd | Lcm => &[Natural; 2][..count],
        Intdiv => &[Integer, Natural],
        Mod => &[Number, Positive],
        Sqrt | Ln | Log => &[Positive],
        Power | Root => &[Number, Few],
        Arccos | Arcsin => &[Unit],
        _ => &[Number; 3][..count],
    }
}

pub fn for_engine(rng: &mut Rng, plan: &Plan, union: bool) -> Case {
    let relations = |all: &[Symbol]| Vec::from_iter(all.iter().filter_map(|it| it.relation()));
    let (focus, mut enabled) = (relations(&plan.focus), relations(plan.enabled));
    // A size or an index of 2^24 builds that many cells.
    let builds_cells = |relation: &Relation| matches!(relation, Size | Index);
    let edges = plan.edges && !focus.iter().any(builds_cells);
    enabled.retain(|relation| !(edges && builds_cells(relation)));
    let numbers =
        Numbers { natural: false, denominators: &[2, 2, 3, 10], edges, most_bits: u32::MAX };
    let mut generator = Generator { draft: Draft::new(rng, numbers), enabled, is_pure: false };
    generator.plant(focus);
    generator.disturb();
    use Probe::*;
    let probes = [Reordered, Reordered, Shortened, Renamed, Unchecked, Unchecked];
    let query = Query { stronger: union, ..Query::new(Sort::Tree, Vec::new(), Vec::new()) };
    generator.draft.finish(query, &probes, 30)
}

struct Generator<'a> {
    draft: Draft<'a>,
    enabled: Vec<Relation>,
    is_pure: bool,
}

impl Generator<'_> {
    fn plant(&mut self, mut relations: Vec<Relation>) {
        // A case that stays inside a decidable theory can be put to its decision procedure.
        const LINEAR: &[Relation] = &[Gelin, Lelin, Gtlin, Ltlin, Pluslin, Pluslin, Minuslin, Dif];
        let is_within = |theory: &&[Relation]| relations.iter().all(|r| theory.contains(r));
        if let Some(theory) = [&[Dif], LINEAR].into_iter().find(is_within) {
            (self.enabled, self.is_pure) = (theory.to_vec(), true);
        }
        for _ in 0..self.draft.below(if self.is_pure { 6 } else { 3 }) {
            relations.extend(self.draft.pick(&self.enabled));
        }
        // Goals that hold at two points close together often have no solution, but only just.
        let moves_at = (self.is_pure && self.draft.chance(50)).then(|| relations.len() * 2 / 3);
        for (at, relation) in relations.into_iter().enumerate() {
            if moves_at == Some(at) {
                self.draft.move_point();
            }
            let goal = self.true_goal(relation).or_else(|| self.doomed_goal(relation));
            self.draft.goals.extend(goal);
        }
        for variable in 0..self.draft.point.len() {
            if !self.is_pure && self.draft.chance(35) {
                let goal = self.description(Expr::Var(variable));
                self.draft.goals.extend(goal);
            }
        }
        let mut goals = std::mem::take(&mut self.draft.goals);
        self.draft.shuffle(&mut goals);
        self.draft.goals = goals;
    }

    /// Adds choices, backtracking and late bindings, sometimes to a point that is just wrong.
    fn disturb(&mut self) {
        if self.draft.chance(20) {
            let (variables, point) = (self.draft.variables.clone(), self.draft.point.clone());
            self.draft.move_point();
            let elsewhere: Vec<Expr> = (0..2).filter_map(|_| self.statement()).collect();
            (self.draft.variables, self.draft.point) = (variables, point);
            match (elsewhere.first(), self.draft.chance(40).then(|| self.statement()).flatten()) {
                (Some(other), Some(right)) => {
                    let at = self.draft.below(self.draft.goals.len() + 1);
                    self.draft.goals.insert(at, Expr::op(Op::Either, [other.clone(), right]));
                }
                _ => self.draft.detour(0, elsewhere),
            }
        }
        let is_moved = self.draft.chance(25);
        if is_moved {
            self.draft.move_point();
        }
        if self.draft.chance(25) {
            self.split_variable();
        }
        let percent = [100, 100, 50, 30, 0, 0][self.draft.below(if is_moved { 3 } else { 6 })];
        self.draft.bind(percent, 0);
    }

    /// Gives some goals a twin in place of one variable, and unifies the two after all of them.
    fn split_variable(&mut self) {
        let Some(original) = self.draft.any_variable() else { return };
        let twin = self.draft.declare(Sort::Tree, &original);
        let Draft { goals, rng, .. } = &mut self.draft;
        for goal in goals.iter_mut().filter(|_| rng.bool()) {
            goal.rewrite(&mut |part| {
                if *part == original {
                    part.clone_from(&twin)
                }
            });
        }
        goals.push(Expr::unify(&original, &twin));
    }

    /// Something true of one of the variables.
    fn statement(&mut self) -> Option<Expr> {
        let x = self.draft.any_variable()?;
        if self.draft.chance(50) {
            return self.description(x);
        }
        let value = self.draft.at().resolve(&x).clone();
        Some(Expr::op(Op::Unify, [x, self.draft.respell(&value, 2)]))
    }

    /// A sub-domain, or a bound, that admits the value of `x`.
    fn description(&mut self, x: Expr) -> Option<Expr> {
        let Some(value) = self.draft.at().number(&x) else {
            let relation =
                self.draft.pick(&[Finite, Infinite, List, Nlist, Leaf, Nleaf, Nreal, Size])?;
            let goal = match self.draft.at().list(&x) {
                Some(list) if relation == Size => related(Size, [Expr::int(list.len() as i64), x]),
                _ => related(relation, [x]),
            };
            return self.draft.at().holds(&goal)?.then_some(goal);
        };
        let numbers = self.draft.numbers;
        let low = Expr::Num(&value - numbers.slack(self.draft.rng));
        let high = Expr::Num(&value + numbers.slack(self.draft.rng));
        let goal =
            match self.draft.pick(&[Cc, Cc, Cc, Co, Oc, Oo, Ge, Gt, Le, Lt, Gelin, Lelin, Int])? {
                Int => related(Int, [x.clone()]),
                relation @ (Ge | Gt | Gelin) => related(relation, [x.clone(), low.clone()]),
                relation @ (Le | Lt | Lelin) => related(relation, [x.clone(), high.clone()]),
                relation => related(relation, [x.clone(), low.clone(), high.clone()]),
            };
        Some(if self.draft.at().holds(&goal)? { goal } else { related(Cc, [x, low, high]) })
    }

    fn true_goal(&mut self, relation: Relation) -> Option<Expr> {
        let declared = self.draft.point.len();
        (0..TRIES).find_map(|_| {
            let goal = self.goal(relation);
            if goal.is_none() {
                self.draft.point.truncate(declared);
                self.draft.variables.truncate(declared);
            }
            goal
        })
    }

    /// A relation that would not hold still gets its turn, in a branch that is given up.
    fn doomed_goal(&mut self, relation: Relation) -> Option<Expr> {
        let arguments: Vec<Expr> =
            (0..relation.arity()).map(|_| self.argument(Kind::Any, None, 0)).collect();
        Some(Expr::op(Op::Undone, [Expr::Array(vec![related(relation, arguments)])]))
    }

    fn goal(&mut self, relation: Relation) -> Option<Expr> {
        let mut arguments = self.arguments(relation, 1);
        let values = self.draft.at().values(&arguments)?;
        if !is_function(relation) {
            let holds = self.draft.at().relation_holds(relation, &values)?;
            return holds.then(|| related(relation, arguments));
        }
        let Some(result) = self.draft.at().relation_result(relation, &values) else {
            return self.enclosure(relation, arguments);
        };
        let result = self.spelling(&result);
        if self.draft.chance(30) {
            return Some(Expr::op(Op::Unify, [result, related(relation, arguments)]));
        }
        arguments.insert(0, result);
        Some(related(relation, arguments))
    }

    /// Bounds an irrational result by binary32 numbers, often by the nearest two.
    fn enclosure(&mut self, relation: Relation, arguments: Vec<Expr>) -> Option<Expr> {
        let numbers: Option<Vec<_>> = arguments.iter().map(|x| self.draft.at().number(x)).collect();
        let rough = approximate(relation, &numbers?).filter(|_| is_irrational(relation))?;
        let nearest = rough as f32;
        let low = if f64::from(nearest) < rough { nearest } else { nearest.next_down() };
        let high = if f64::from(nearest) > rough { nearest } else { nearest.next_up() };
        let numbers = self.draft.numbers;
        let low = Rational::from_f32(low)? - numbers.slack(self.draft.rng);
        let high = Rational::from_f32(high)? + numbers.slack(self.draft.rng);
        let result = related(relation, arguments);
        Some(match self.draft.below(4) {
            0 => related(Gt, [result, Expr::Num(low)]),
            1 => related(Lt, [result, Expr::Num(high)]),
            _ => related(Oo, [result, Expr::Num(low), Expr::Num(high)]),
        })
    }

    fn arguments(&mut self, relation: Relation, depth: u32) -> Vec<Expr> {
        let mut arguments: Vec<Expr> = Vec::new();
        for &kind in inputs(relation) {
            let first = arguments.first().and_then(|first| self.draft.at().value(first));
            arguments.push(self.argument(kind, first, depth));
        }
        arguments
    }

    /// Relations change their truth where arguments meet, so many are at or near the `first`.
    fn argument(&mut self, kind: Kind, first: Option<Expr>, depth: u32) -> Expr {
        let choice = self.draft.below(100);
        let candidate = match first {
            Some(first) if choice < 20 && kind == Kind::Sequence => {
                let mut elements = vec![first, self.value(Kind::Any)];
                self.draft.shuffle(&mut elements);
                Some(Expr::list(elements))
            }
            Some(first) if choice < 20 => Some(first),
            Some(first) if choice < 40 => Some(self.draft.near_miss(&first, 2)),
            _ => None,
        };
        if let Some(value) = candidate.filter(|value| fits(&self.draft, kind, value)) {
            return self.spelling(&value);
        }
        if depth > 0
            && self.draft.chance(15)
            && let Some(inner) = self.draft.pick(&self.enabled).filter(|&inner| is_function(inner))
        {
            let term = related(inner, self.arguments(inner, depth - 1));
            if self.draft.at().value(&term).is_some_and(|value| fits(&self.draft, kind, &value)) {
                return term;
            }
        }
        if self.draft.chance(65)
            && let Some(variable) = self.draft.variable_where(|d, v| fits(d, kind, &Expr::Var(v)))
        {
            return variable;
        }
        let value = self.value(kind);
        self.spelling(&value)
    }

    /// A new variable with this value, or the value written with the variables that there are.
    fn spelling(&mut self, value: &Expr) -> Expr {
        match self.draft.point.len() < MOST_VARIABLES && self.draft.chance(60) {
            true => self.draft.declare(Sort::Tree, value),
            false => self.draft.respell(value, 2),
        }
    }

    fn value(&mut self, kind: Kind) -> Expr {
        let (numbers, declared) = (self.draft.numbers, self.draft.point.len());
        Expr::Num(match kind {
            Kind::Any => {
                return match self.draft.below(10) {
                    0..=2 => self.value(Kind::Number),
                    3 => self.value(Kind::Sequence),
                    // The tree may hold the variable that is about to have it as its value.
                    4..=6 if declared < MOST_VARIABLES => {
                        let tree = self.draft.tree(2, declared + 1);
                        self.draft.declare(Sort::Tree, &tree)
                    }
                    _ => self.draft.tree(2, declared),
                };
            }
            Kind::Sequence => {
                let kind = if self.draft.chance(65) { Kind::Number } else { Kind::Any };
                let element = |g: &mut Self| match (kind, g.draft.chance(50)) {
                    (Kind::Any, _) => g.draft.tree(1, declared),
                    (_, true) => g.argument(kind, None, 0),
                    (_, false) => g.value(kind),
                };
                return Expr::list((0..self.draft.below(4)).map(|_| element(self)).collect());
            }
            Kind::Truth => return Expr::truth(self.draft.chance(50)),
            Kind::Few => self.draft.rng.i64(0..=5).into(),
            Kind::Number => numbers.any(self.draft.rng),
            Kind::Integer => numbers.integers().any(self.draft.rng),
            Kind::Natural => numbers.integers().any(self.draft.rng).abs(),
            Kind::Positive => numbers.step(self.draft.rng),
            Kind::Unit => {
                let number = numbers.any(self.draft.rng);
                if *number.as_abs() > 1 { number.recip() } else { number }
            }
        })
    }
}

fn fits(draft: &Draft, kind: Kind, value: &Expr) -> bool {
    let is = |test: fn(&Rational) -> bool| draft.at().resolve(value).number().is_some_and(test);
    match kind {
        Kind::Any => true,
        Kind::Sequence => draft.at().list(value).is_some(),
        Kind::Truth => is(|n| as_truth(n).is_some()),
        Kind::Number => is(|_| true),
        Kind::Integer => is(Rational::is_integer),
        Kind::Natural => is(|n| n.is_integer() && *n >= 0),
        Kind::Positive => is(|n| *n > 0),
        Kind::Unit => is(|n| *n.as_abs() <= 1),
        Kind::Few => is(|n| n.is_integer() && *n >= 0 && *n <= 5),
    }
}
