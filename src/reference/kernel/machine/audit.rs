//! An answer need not have a solution, but it must not rest on a fact that is plainly false.

use rug::Rational;
use rustc_hash::FxHashSet;

use super::Choice;
use super::builtins::Split;
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, Label};
use crate::reference::kernel::report::{Checked, Reason};
use crate::reference::kernel::statement::Statement;
use crate::reference::kernel::tree_entailment::{Entailment, Flow, Halt};
use crate::reference::meaning::numeric::holds;
use crate::syntax::Relation;

/// The work allowed for all the answers together, and what each step adds to it. The total thus
/// stays linear when a deep branch has many answers. The youngest facts are read first.
const ALLOWANCE: usize = 400_000;
const ALLOWANCE_PER_STEP: usize = 16;

impl Checker {
    pub(super) fn audit(&mut self) -> Checked {
        seed!("answer not audited", return Ok(()));
        let earned = ALLOWANCE_PER_STEP.saturating_mul(self.report.steps as usize);
        let half = (ALLOWANCE.saturating_add(earned) - self.search.audited) / 2;
        let mut entailment = Entailment::new(&mut self.graph);
        entailment.fuel = half;
        if equalities(&mut entailment) == Err(Halt::Absurd) {
            return Err(Reason::FalseAnswer("two different trees are equal".to_owned()));
        }
        entailment.fuel += half;
        let falsehood = falsehood(&mut entailment, self.facts.claims(), &self.search.registers);
        self.search.audited += 2 * half - entailment.fuel;
        falsehood.map_or(Ok(()), |what| Err(Reason::FalseAnswer(what)))
    }
}

fn falsehood(
    entailment: &mut Entailment,
    claims: &[Statement],
    registers: &[usize],
) -> Option<String> {
    for claim in claims.iter().rev() {
        // No split has cases, so a call with one open is of a dynamic predicate of that name.
        let is_open_call = matches!(claim, Statement::Choice(it) if registers[it.register] != 0);
        match entailment
            .burn(1)
            .and_then(|()| if is_open_call { Ok(()) } else { evaluate(entailment, claim) })
        {
            Ok(()) | Err(Halt::Unshown) => {}
            Err(Halt::OutOfFuel) => return None,
            Err(Halt::Absurd) => return Some(describe(claim)),
        }
    }
    (entailment.settle() == Err(Halt::Absurd)).then(|| OUTSIDE.to_owned())
}

const OUTSIDE: &str = "a tree is outside its sub-domain";

fn describe(claim: &Statement) -> String {
    match claim {
        Statement::Relation(relation, _) => format!("{relation} is false"),
        Statement::In(..) => OUTSIDE.to_owned(),
        Statement::Linear(_) => "a linear constraint is false".to_owned(),
        _ => "a split has a value of the wrong type".to_owned(),
    }
}

/// Does whatever axioms 4 and 6 have been left to do.
fn equalities(entailment: &mut Entailment) -> Flow {
    for cell in entailment.graph.cells() {
        entailment.burn(1)?;
        let labels = entailment.graph.label(cell).zip(entailment.graph.class_label(cell));
        let Some((own, shared)) = labels.filter(|(a, b)| !std::ptr::eq(*a, *b)) else { continue };
        let (xs, ys) = own.align(shared).ok_or(Halt::Absurd)?;
        let pairs: Vec<_> = xs.iter().copied().zip(ys.iter().copied()).collect();
        pairs.into_iter().try_for_each(|(x, y)| entailment.unify(x, y))?;
    }
    Ok(())
}

fn evaluate(entailment: &mut Entailment, claim: &Statement) -> Flow {
    let graph = &*entailment.graph;
    let is_fixed = |&cell: &Cell| graph.class_label(cell).is_some();
    let is_false = match claim {
        Statement::In(x, domain) => return entailment.constrain(*x, &domain.set()),
        Statement::Linear(comparison) => comparison.reduced(graph).truth() == Some(false),
        Statement::Relation(Relation::Dif, sides) if graph.same(sides[0], sides[1]) => true,
        Statement::Relation(relation, cells) if relation.is_on_trees() => {
            are_ground(entailment, cells)? && is_refuted(entailment, *relation, cells)?
        }
        Statement::Relation(relation, cells) if cells.iter().all(is_fixed) => {
            let values: Option<Vec<Rational>> =
                cells.iter().map(|&cell| graph.value(cell).cloned()).collect();
            entailment.burn(16)?;
            values.is_none_or(|values| holds(*relation, &values) == Some(false))
        }
        Statement::Choice(choice) => return elements(entailment, choice),
        _ => false,
    };
    if is_false { Err(Halt::Absurd) } else { Ok(()) }
}

/// With an unknown left inside, the axioms may keep a relation that has no solution.
fn are_ground(entailment: &mut Entailment, cells: &[Cell]) -> Flow<bool> {
    let (mut parts, mut seen) = (cells.to_vec(), FxHashSet::default());
    while let Some(part) = parts.pop() {
        entailment.burn(1)?;
        let Some(label) = entailment.graph.class_label(part) else { return Ok(false) };
        if seen.insert(entailment.graph.root(part)) {
            parts.extend(label.arguments());
        }
    }
    Ok(true)
}

fn is_refuted(entailment: &mut Entailment, relation: Relation, cells: &[Cell]) -> Flow<bool> {
    // `show_given` succeeds when every case is absurd, and no case can show `false` otherwise.
    entailment.refutes(|entailment| {
        entailment.show_given(relation, cells, &[&Statement::False])?;
        Err(Halt::Absurd)
    })
}

/// Tests the values that a splitting built-in has been called on.
fn elements(entailment: &mut Entailment, choice: &Choice) -> Flow {
    let Some((split, argument)) = choice.split() else { return Ok(()) };
    let test = |label: Option<&Label>| match label {
        Some(label) if !split.allows(label) => Err(Halt::Absurd),
        _ => Ok(()),
    };
    if split == Split::Enum {
        return test(entailment.graph.class_label(argument));
    }
    let mut rest = argument;
    while let Some((head, tail)) = entailment.graph.class_label(rest).and_then(Label::cons) {
        entailment.burn(1)?;
        test(entailment.graph.class_label(head))?;
        rest = tail;
    }
    Ok(())
}
