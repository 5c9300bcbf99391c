//! Whether a step whose conclusions follow is an instance of the schema that it names.
//!
//! Several schemas share one test of truth, so this is what tells 7 from 8, or 13 from 14. A step
//! may still be an instance of two: `x ~ real` follows from `plus(x,y,z)` by 11 as well as by 12.

use super::Inference;
use crate::proof::{Axiom, Domain};
use crate::reference::kernel::fraction::Fraction;
use crate::reference::kernel::graph::{Cell, Label};
use crate::reference::kernel::report::{Checked, Reason, require};
use crate::reference::kernel::statement::{LINE, Statement, Subdomain, domains};
use crate::reference::meaning::trees::{FINITE, LIST};
use crate::syntax::Relation;

/// The sorts of premise, in the order: sub-domain, relation, linear constraint, `¬dif`, `dif′`.
type Counts = [usize; 5];

const ANY: usize = usize::MAX;

/// The most premises of each sort that a schema has.
fn most_premises(axiom: Axiom) -> Counts {
    use Axiom::*;
    match axiom {
        UniversalDomain | DistinctLabels | Existence | Decomposition => [0; 5],
        InfiniteTrees | FiniteLists => [0; 5],
        EmptyDomain | Singleton => [1, 0, 0, 0, 0],
        Intersection | ConstructionDomains | LinearEquality => [ANY, 0, 0, 0, 0],
        Narrowing | SolvedForm => [ANY, 1, 0, 0, 0],
        Scaling | Order => [0, 0, 1, 0, 0],
        Sum => [0, 0, ANY, 0, 0],
        HiddenConstant => [0, 0, 2, 0, 0],
        NumericTyping | Linearisation => [0, 1, 0, 0, 0],
        EqualityDetection => [0, 1, 2, 1, 0],
        EqualityBooleans => [0, 1, 0, 1, 0],
        DisequalityDetection => [ANY, 0, 2, 0, 0],
        DisequalityBooleans => [0, 1, 0, 0, 1],
        DifPropagation => [0, 1, 0, ANY, 0],
        DifPrimePropagation => [0, 0, 0, 0, ANY],
    }
}

fn has(condition: bool, what: &'static str) -> Checked {
    require(condition, Reason::NotAnInstance(what))
}

#[inline]
pub fn check(axiom: Axiom, step: &Inference) -> Checked {
    use Axiom::*;
    seed!("schema of a step ignored", return Ok(()));
    let mut room = most_premises(axiom);
    for premise in step.premises {
        let sort = match premise {
            Statement::In(..) => 0,
            Statement::Relation(..) => 1,
            Statement::Linear(_) => 2,
            Statement::NotDif(..) => 3,
            Statement::DifPrime(..) => 4,
            // Live equalities are premises of every schema, so citing one is only needless.
            Statement::Equal(..) => continue,
            _ => return has(false, "premises that are constraints"),
        };
        has(room[sort] > 0, "no such premise, or not so many")?;
        room[sort] -= 1;
    }
    let has_terms = matches!(
        axiom,
        DistinctLabels | Decomposition | InfiniteTrees | FiniteLists | LinearEquality
    );
    has(has_terms || step.terms.is_empty(), "no terms")?;
    has(matches!(axiom, Scaling | Sum) || step.multipliers.is_empty(), "no multipliers")?;
    has(axiom == Existence || !step.conclusions.is_empty(), "a conclusion")?;
    match axiom {
        Intersection => has(is_intersection(step), "two sub-domains or more, of one term"),
        Singleton => has(is_singleton(step), "a constant, and its equality or its sub-domain"),
        ConstructionDomains => has(is_construction(step), "a construction, or a size of list"),
        InfiniteTrees => has(excludes(step, FINITE), "a conclusion that rules out finite trees"),
        FiniteLists => has(excludes(step, LIST), "a conclusion that rules out lists"),
        Narrowing => has(is_narrowing(step), "sub-domains as its conclusions"),
        SolvedForm => has(is_solved_form(step), "no proper interval"),
        Scaling => has(is_scaling(step), "a multiple of its premise as its conclusion"),
        Sum => has(is_sum(step), "two inequalities or more"),
        DifPropagation => has(is_about_constructions(step), "two constructions"),
        _ => Ok(()),
    }
}

fn concluded<'a>(step: &Inference<'a>) -> impl Iterator<Item = (Cell, &'a Subdomain)> {
    step.conclusions.iter().filter_map(|it| match it {
        Statement::In(cell, domain) => Some((*cell, domain)),
        _ => None,
    })
}

/// Whether two sub-domains or more are cited, and all are those of one term.
fn cites_one_term_twice(step: &Inference) -> Option<Cell> {
    let mut subjects = domains(step.premises).map(|(cell, _)| cell);
    let first = subjects.next()?;
    let is_alike = |cell| step.graph.same(first, cell);
    (subjects.next().is_some_and(is_alike) && subjects.all(is_alike)).then_some(first)
}

fn is_intersection(step: &Inference) -> bool {
    let subject = cites_one_term_twice(step);
    subject.is_some_and(|it| concluded(step).all(|(cell, _)| step.graph.same(it, cell)))
}

/// From right to left the step has a premise, and from left to right it has none.
fn is_singleton(step: &Inference) -> bool {
    let is_constant = |cell| !matches!(step.graph.label(cell), None | Some(Label::Compound(..)));
    let subject = domains(step.premises).next().map(|(cell, _)| cell);
    step.conclusions.iter().all(|conclusion| match (conclusion, subject) {
        (&Statement::Equal(x, y), Some(it)) => step.graph.same(it, x) || step.graph.same(it, y),
        (&Statement::In(x, _), None) => is_constant(x),
        _ => false,
    })
}

fn is_construction(step: &Inference) -> bool {
    let is_built = |(cell, domain): (Cell, &Subdomain)| {
        matches!(step.graph.label(cell), Some(Label::Compound(..)))
            || matches!(domain, Subdomain::Other(it) if !matches!(**it, Domain::Reals(_)))
    };
    let is_axiom_1 = matches!(
        (step.premises, step.conclusions),
        ([Statement::In(_, Subdomain::Kinds(0))], [Statement::False])
    );
    (domains(step.premises).any(is_built) || concluded(step).any(is_built))
        && !is_axiom_1
        && cites_one_term_twice(step).is_none()
}

fn excludes(step: &Inference, kinds: u8) -> bool {
    concluded(step).all(|(_, domain)| domain.set().kinds & kinds == 0)
}

fn is_on_trees(step: &Inference) -> bool {
    step.relation(Relation::is_on_trees).is_some()
}

/// The singleton of a tree is stated as an equality with it. That of a number is an interval.
#[inline]
fn is_narrowing(step: &Inference) -> bool {
    step.conclusions.iter().all(|conclusion| match *conclusion {
        Statement::Equal(x, y) => {
            is_on_trees(step) && step.graph.label(x).or(step.graph.label(y)).is_some()
        }
        _ => true,
    })
}

/// A relation on trees may cite an interval for the sole fact that it holds reals.
fn is_solved_form(step: &Inference) -> bool {
    let is_category_b = |(_, domain): (Cell, &Subdomain)| match domain.reals() {
        [only] => only.low == only.high || domain.reals() == LINE,
        pieces => pieces.is_empty(),
    };
    concluded(step).all(is_category_b)
        && (is_on_trees(step) || domains(step.premises).all(is_category_b))
}

fn is_about_constructions(step: &Inference) -> bool {
    step.conclusions.iter().all(|conclusion| match *conclusion {
        Statement::NotDif(x, _) => matches!(step.graph.label(x), Some(Label::Compound(..))),
        _ => true,
    })
}

fn is_scaling(step: &Inference) -> bool {
    let is_equation = |it: &Statement| matches!(it, Statement::Linear(it) if it.is_equation);
    step.conclusions
        .iter()
        .all(|it| step.premises.iter().all(|&of| is_equation(of) == is_equation(it)))
}

/// One premise makes a sum if it is left as it is, or if it is an equation, which stands for two
/// inequalities. Those of the paper have integer coefficients.
fn is_sum(step: &Inference) -> bool {
    let ([Statement::Linear(only)], [multiplier]) = (step.premises, step.multipliers) else {
        return true;
    };
    let mut numbers = only.form.terms.iter().map(|term| &term.1).chain([&only.form.constant]);
    Fraction::read(multiplier).is_ok_and(|it| it == Fraction::ONE)
        || (only.is_equation && numbers.all(Fraction::is_integer))
}
