//! The relations of π₄ that the model has no formula for, where their arguments decide them.

use crate::reference::execution::{Cell, Flow, Heap};
use crate::reference::kernel::Program;
use crate::reference::prover::{Effort, Evaluation, Negation, Search, Witness, variables};
use crate::syntax::{Atom, Clause, Goal, Mode, Relation, Term};

/// Tests a relation on fixed arguments, or computes the first from the others. `None` if it has
/// other unknowns, several results or an irrational one.
pub(super) fn evaluate(heap: &mut Heap, relation: Relation, arguments: &[Cell]) -> Option<Flow> {
    match (relation, arguments.last().and_then(|&last| heap.elements(last))) {
        (Relation::List, Some(_)) => return Some(Flow::Proceed),
        (Relation::Size, Some(elements)) => {
            return Some(heap.unify(arguments[0], Cell::Small(elements.len() as i64)).into());
        }
        _ => {}
    }
    let unknown = arguments.first().copied().filter(|first| first.is_variable());
    let mut terms = Term::default();
    let result = terms.declare("Result");
    let result = terms.variable(result);
    let known = arguments.iter().skip(usize::from(unknown.is_some()));
    let known = known.map(|&it| heap.export(it, &mut terms, |name, _| name, |_, _| None));
    let ids = unknown.map(|_| Some(result)).into_iter().chain(known).collect::<Option<_>>()?;
    let query = Clause {
        terms,
        name: Atom::NECK,
        head: unknown.map(|_| result).into_iter().collect(),
        blocks: vec![vec![Goal::Relation(relation, ids)]],
        mode: Mode::Prolog4,
    };
    let program = Program::default();
    let names = variables(&query);
    let within = [&query];
    let search = Search::new(&program, &names, &within);
    let point = match search.run(&Witness::default(), Effort::default()).0 {
        Evaluation::True(point) => Some(point).filter(Witness::is_exact)?,
        Evaluation::False => return Some(Flow::Fail),
        Evaluation::Unknown(_) => return None,
    };
    let Some(unknown) = unknown else { return Some(Flow::Proceed) };
    let equation = point.pinned(&Clause { blocks: vec![Vec::new()], ..query.clone() });
    let other = Negation::of(&equation, &names);
    let has_other =
        Search { outside: &[&other], ..search }.run(&Witness::default(), Effort::default());
    (has_other.0.truth() == Some(false)).then_some(())?;
    let (head, body) = heap.import_clause(&equation);
    heap.unify(unknown, *head.first()?).then_some(Flow::Call(body, Mode::Prolog4))
}
