//! An answer need not have a solution, but it must not rest on a fact that is plainly false.

use rug::Rational;
use rustc_hash::FxHashSet;

use super::builtins::Split;
use super::{Cases, Choice};
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, Label};
use crate::reference::kernel::report::{Checked, Reason};
use crate::reference::kernel::statement::Claim;
use crate::reference::kernel::tree_entailment::{Flow, Halt, Scratch};
use crate::reference::meaning::numeric::holds;
use crate::syntax::Relation;

/// The work allowed for all the answers together, and what each step adds to it. The total thus
/// stays linear when a deep branch has many answers. The youngest facts are read first.
const ALLOWANCE: usize = 400_000;
const ALLOWANCE_PER_STEP: usize = 16;

impl Checker {
    pub(super) fn audit(&mut self) -> Checked {
        let earned = ALLOWANCE_PER_STEP.saturating_mul(self.report.steps as usize);
        let half = (ALLOWANCE.saturating_add(earned) - self.search.audited) / 2;
        let mut scratch = Scratch::new(&mut self.graph);
        scratch.fuel = half;
        if equalities(&mut scratch) == Err(Halt::Absurd) {
            return Err(Reason::FalseAnswer("two different trees are equal".to_owned()));
        }
        scratch.fuel += half;
        let falsehood = falsehood(&mut scratch, self.facts.claims());
        self.search.audited += 2 * half - scratch.fuel;
        falsehood.map_or(Ok(()), |what| Err(Reason::FalseAnswer(what)))
    }
}

fn falsehood(scratch: &mut Scratch, claims: &[Claim]) -> Option<String> {
    for claim in claims.iter().rev() {
        match scratch.burn(1).and_then(|()| evaluate(scratch, claim)) {
            Ok(()) | Err(Halt::Unshown) => {}
            Err(Halt::OutOfFuel) => return None,
            Err(Halt::Absurd) => return Some(describe(claim)),
        }
    }
    (scratch.settle() == Err(Halt::Absurd)).then(|| OUTSIDE.to_owned())
}

const OUTSIDE: &str = "a tree is outside its sub-domain";

fn describe(claim: &Claim) -> String {
    match claim {
        Claim::Relation(relation, _) => format!("{relation} is false"),
        Claim::In(..) => OUTSIDE.to_owned(),
        Claim::Linear(_) => "a linear constraint is false".to_owned(),
        _ => "a split has a value of the wrong type".to_owned(),
    }
}

/// Does whatever axioms 4 and 6 have been left to do.
fn equalities(scratch: &mut Scratch) -> Flow {
    for cell in scratch.graph.cells() {
        scratch.burn(1)?;
        let labels = scratch.graph.label(cell).zip(scratch.graph.class_label(cell));
        let Some((own, shared)) = labels.filter(|(a, b)| !std::ptr::eq(*a, *b)) else { continue };
        let (xs, ys) = own.align(shared).ok_or(Halt::Absurd)?;
        let pairs: Vec<_> = xs.iter().copied().zip(ys.iter().copied()).collect();
        pairs.into_iter().try_for_each(|(x, y)| scratch.unify(x, y))?;
    }
    Ok(())
}

fn evaluate(scratch: &mut Scratch, claim: &Claim) -> Flow {
    let graph = &*scratch.graph;
    let is_fixed = |&cell: &Cell| graph.class_label(cell).is_some();
    let is_false = match claim {
        Claim::In(x, domain) => return scratch.constrain(*x, &domain.set()),
        Claim::Linear(comparison) => comparison.reduced(graph).truth() == Some(false),
        Claim::Relation(Relation::Dif, sides) if graph.same(sides[0], sides[1]) => true,
        Claim::Relation(relation, cells) if relation.is_on_trees() => {
            are_ground(scratch, cells)? && is_refuted(scratch, *relation, cells)?
        }
        Claim::Relation(relation, cells) if cells.iter().all(is_fixed) => {
            let values: Option<Vec<Rational>> =
                cells.iter().map(|&cell| graph.value(cell).cloned()).collect();
            scratch.burn(16)?;
            values.is_none_or(|values| holds(*relation, &values) == Some(false))
        }
        Claim::Choice(choice) => return elements(scratch, choice),
        _ => false,
    };
    if is_false { Err(Halt::Absurd) } else { Ok(()) }
}

/// With an unknown left inside, the axioms may keep a relation that has no solution.
fn are_ground(scratch: &mut Scratch, cells: &[Cell]) -> Flow<bool> {
    let (mut parts, mut seen) = (cells.to_vec(), FxHashSet::default());
    while let Some(part) = parts.pop() {
        scratch.burn(1)?;
        let Some(label) = scratch.graph.class_label(part) else { return Ok(false) };
        if seen.insert(scratch.graph.root(part)) {
            parts.extend(label.arguments());
        }
    }
    Ok(true)
}

fn is_refuted(scratch: &mut Scratch, relation: Relation, cells: &[Cell]) -> Flow<bool> {
    // `show_given` succeeds when every case is absurd, and no case can show `false` otherwise.
    scratch.refutes(|scratch| {
        scratch.show_given(relation, cells, &[&Claim::False])?;
        Err(Halt::Absurd)
    })
}

/// Tests the values that a splitting built-in has been called on.
fn elements(scratch: &mut Scratch, choice: &Choice) -> Flow {
    let Cases::Opaque { name, arguments, .. } = &choice.cases else { return Ok(()) };
    let Some(split) = Split::find(*name, arguments.len()) else { return Ok(()) };
    let test = |label: Option<&Label>| match label {
        Some(label) if !split.allows(label) => Err(Halt::Absurd),
        _ => Ok(()),
    };
    if split == Split::Enum {
        return test(scratch.graph.class_label(arguments[0]));
    }
    let mut rest = arguments[0];
    while let Some((head, tail)) = scratch.graph.class_label(rest).and_then(Label::cons) {
        scratch.burn(1)?;
        test(scratch.graph.class_label(head))?;
        rest = tail;
    }
    Ok(())
}
