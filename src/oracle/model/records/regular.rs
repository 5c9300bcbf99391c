//! An automaton accepts an array of symbols. It is given by a table of next states, with a row for
//! each state and a column for each symbol, by its first state, and by those that accept.
//! States and symbols count from 1, and a step to any other state, such as 0, rejects.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "regular",
    parameters: &[Array(&Simple), Array(&Array(&Constant)), Constant, Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let table = values.rows(1)?;
    let start = position(values.number(2)?, table.len());
    let step = |state: usize, symbol| {
        position(table[state][position(symbol, table[state].len())?], table.len())
    };
    let word = values.numbers(0)?;
    let end = start.and_then(|start| word.into_iter().try_fold(start, step));
    truth(
        end.is_some() && values.numbers(3)?.into_iter().any(|it| position(it, table.len()) == end),
    )
}

/// Keeps, after each symbol, a truth value for each state: whether the automaton is in it.
fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let table = nodes.rows(1)?;
    let symbols = table.iter().map(Vec::len).max().unwrap_or(0);
    let state_of = |circuit: &Lowering, node: Node| match circuit.constant(node) {
        Some(number) => Ok(position(number, table.len())),
        None => Err(WRONG_SHAPE),
    };
    let mut is_in: Vec<Option<Node>> = vec![None; table.len()];
    if let Some(start) = state_of(circuit, nodes.node(2)?)? {
        is_in[start] = Some(circuit.number(1));
    }
    let mut conditions = Vec::new();
    for symbol in nodes.array(0)? {
        conditions.push(circuit.is_index(symbol, symbols));
        let mut ways = vec![Vec::new(); table.len()];
        for (row, is_here) in table.iter().zip(is_in).filter_map(|(row, it)| Some((row, it?))) {
            for (read, &next) in (1usize..).zip(row) {
                let Some(next) = state_of(circuit, next)? else { continue };
                let is_read = circuit.equals(symbol, read);
                ways[next].push(circuit.all(vec![is_here, is_read]));
            }
        }
        is_in = ways.into_iter().map(|ways| circuit.fold(Relation::Bor, ways)).collect();
    }
    let mut ends = Vec::new();
    for accepting in nodes.array(3)? {
        ends.extend(state_of(circuit, accepting)?.and_then(|state| is_in[state]));
    }
    conditions.push(circuit.any(ends));
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let states = 1 + planter.below(3);
    let symbols = 1 + planter.below(3);
    let row = |_| (0..symbols).map(|_| planter.below(states + 1)).collect();
    let mut table: Vec<Vec<usize>> = (0..states).map(row).collect();
    let word: Vec<usize> = (0..planter.length(1)).map(|_| planter.below(symbols)).collect();
    let start = planter.below(states);
    let mut state = start;
    for &symbol in &word {
        let next = &mut table[state][symbol];
        *next = (*next).max(1);
        state = *next - 1;
    }
    let accepting = (0..states).filter(|&it| it == state || planter.below(3) == 0).collect();
    let rows = table.into_iter().map(|row| Expr::integers(row.into_iter().map(|it| it as i64)));
    vec![
        indices(word),
        Expr::Array(rows.collect()),
        Expr::int(start as i64 + 1),
        indices(accepting),
    ]
}
