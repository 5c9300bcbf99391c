//! The automata of clpfd and clpz, with and without counters.

use indexmap::IndexSet;

use super::super::goal::{GoalError, Request};
use super::super::terms::{split, tree};
use super::{Interpreter, Meant, all, any, compared, elements, exactly, integer, not_known};
use crate::oracle::model::{Expr, Op};

/// An automaton whose states are numbered from 1.
struct Automaton<'e> {
    sources: Vec<Expr>,
    sinks: Vec<Expr>,
    arcs: Vec<Arc<'e>>,
}

struct Arc<'e> {
    from: Expr,
    label: Expr,
    to: Expr,
    /// The next value of each counter, unless they all stay as they are.
    updates: Option<Vec<&'e Expr>>,
}

impl<'e> Automaton<'e> {
    fn read(nodes: &'e Expr, arcs: &'e Expr) -> Meant<Automaton<'e>> {
        let mut names = IndexSet::new();
        let mut state = |name: &'e Expr| Expr::int(names.insert_full(name).0 as i64 + 1);
        let mut automaton = Automaton { sources: Vec::new(), sinks: Vec::new(), arcs: Vec::new() };
        for node in elements(nodes)? {
            match split(node) {
                Some(("source", [name])) => automaton.sources.push(state(name)),
                Some(("sink", [name])) => automaton.sinks.push(state(name)),
                _ => return Err(not_known(node)),
            }
        }
        for arc in elements(arcs)? {
            let Some(("arc", [from, label, to, rest @ ..])) = split(arc) else {
                return Err(not_known(arc));
            };
            let updates = match rest {
                [] => None,
                [updates] => Some(elements(updates)?),
                _ => return Err(not_known(arc)),
            };
            let label = Expr::Num(integer(label)?.clone());
            automaton.arcs.push(Arc { from: state(from), label, to: state(to), updates });
        }
        Ok(automaton)
    }

    /// The record takes one source, so this is a choice among the sources.
    fn accepts(&self, word: &[Expr]) -> Expr {
        let column = |pick: for<'a> fn(&'a Arc<'e>) -> &'a Expr| {
            Expr::Array(self.arcs.iter().map(pick).cloned().collect())
        };
        let from = |source: &Expr| {
            let ends =
                [Expr::Array(word.to_vec()), source.clone(), Expr::Array(self.sinks.clone())];
            let arcs = [column(|it| &it.from), column(|it| &it.label), column(|it| &it.to)];
            Expr::op(Op::Automaton, [ends, arcs].concat())
        };
        match &self.sources[..] {
            [source] => from(source),
            sources => any(sources.iter().map(from).collect()),
        }
    }
}

/// `automaton(Word, Nodes, Arcs)`
pub fn plain(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [word, nodes, arcs] = exactly(arguments)?;
    let automaton = Automaton::read(nodes, arcs)?;
    if automaton.arcs.iter().any(|arc| arc.updates.as_ref().is_some_and(|it| !it.is_empty())) {
        return Err(GoalError::NotKnown("an arc that updates counters in automaton/3".to_owned()));
    }
    Ok(automaton.accepts(&interpreter.simples(word)?))
}

/// `automaton(Sequence, Template, Word, Nodes, Arcs, Counters, Initials, Finals)`. The state and
/// the counters after each step are fresh variables.
pub fn with_counters(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [sequence, template, word, nodes, arcs, counters, initials, finals] = exactly(arguments)?;
    let automaton = Automaton::read(nodes, arcs)?;
    let symbols = interpreter.simples(word)?;
    let is_unnamed = matches!(sequence, Expr::Var(_));
    let items = elements(if is_unnamed { word } else { sequence })?;
    let counters = elements(counters)?;
    let mut values = interpreter.simples(initials)?;
    let mut updates = automaton.arcs.iter().filter_map(|arc| arc.updates.as_ref());
    if items.len() != symbols.len()
        || values.len() != counters.len()
        || updates.any(|it| it.len() != counters.len())
    {
        return Err(GoalError::NotKnown("automaton/8 on lists that do not match".to_owned()));
    }

    let mut state = interpreter.fresh();
    let mut formulas = vec![among(&state, &automaton.sources)];
    for (item, symbol) in items.into_iter().zip(&symbols) {
        let next_state = interpreter.fresh();
        let next_values: Vec<Expr> = counters.iter().map(|_| interpreter.fresh()).collect();
        let mut names: Vec<(&Expr, &Expr)> = Vec::new();
        name_parts(template, item, &mut names);
        names.extend(counters.iter().copied().zip(&values));
        let mut steps = Vec::new();
        for arc in &automaton.arcs {
            let sides = [(&state, &arc.from), (symbol, &arc.label), (&next_state, &arc.to)];
            let mut equations = Vec::from(sides.map(|(left, right)| compared(Op::Eq, left, right)));
            for (next, update) in next_values.iter().zip(arc.updates.as_ref().unwrap_or(&counters))
            {
                let value = interpreter.number(&substituted(update, &names)?)?;
                equations.push(Expr::op(Op::Eq, [next.clone(), value]));
            }
            steps.push(all(equations));
        }
        let targets: Vec<Expr> = automaton.arcs.iter().map(|arc| arc.to.clone()).collect();
        let labels: Vec<Expr> = automaton.arcs.iter().map(|arc| arc.label.clone()).collect();
        formulas.extend([among(symbol, &labels), among(&next_state, &targets), any(steps)]);
        state = next_state;
        values = next_values;
    }
    formulas.push(among(&state, &automaton.sinks));

    let mut bindings = vec![(finals.clone(), Expr::list(values))];
    bindings.extend(is_unnamed.then(|| (sequence.clone(), word.clone())));
    let (left, right) = bindings.into_iter().unzip();
    let unification = tree("=", [Expr::list(left), Expr::list(right)]);
    interpreter.request = Some(Request::Call(unification));
    Ok(all(formulas))
}

fn among(state: &Expr, states: &[Expr]) -> Expr {
    Expr::op(Op::Member, [state.clone(), Expr::Array(states.to_vec())])
}

/// Pairs each variable of a template with the part of an item that is in its place.
fn name_parts<'e>(template: &'e Expr, item: &'e Expr, names: &mut Vec<(&'e Expr, &'e Expr)>) {
    match (template, template.elements().zip(item.elements())) {
        (Expr::Var(_), _) => names.push((template, item)),
        (_, Some((templates, items))) => {
            templates.into_iter().zip(items).for_each(|(a, b)| name_parts(a, b, names));
        }
        (_, None) => {
            let pairs = template.arguments().iter().zip(item.arguments());
            pairs.for_each(|(a, b)| name_parts(a, b, names));
        }
    }
}

fn substituted(update: &Expr, names: &[(&Expr, &Expr)]) -> Meant {
    match update {
        Expr::Var(_) => names
            .iter()
            .find_map(|&(name, value)| (name == update).then(|| value.clone()))
            .ok_or(GoalError::Raises("an arc has a variable that is no counter".to_owned())),
        Expr::Tree(name, parts) => {
            let parts = parts.iter().map(|part| substituted(part, names));
            Ok(Expr::Tree(*name, parts.collect::<Meant<_>>()?))
        }
        Expr::Num(_) | Expr::Array(_) | Expr::Op(..) => Ok(update.clone()),
    }
}
