//! The constraints of clpfd and clpz whose arguments are too free in shape for a row.

use rustc_hash::FxHashSet;

use super::super::goal::{GoalError, Request};
use super::super::terms::{atom_name, split, tree};
use super::{
    Interpreter, Meant, all, any, compared, elements, exactly, integers, not_known, raises,
};
use crate::oracle::model::{Expr, Op};

/// Refuses the arrays of which a manual says nothing, though they fit the signature of a record.
pub fn check_shape(meaning: &Expr) -> Meant<()> {
    let Expr::Op(op, arguments) = meaning else { return Ok(()) };
    let length = |array: &Expr| array.arguments().len();
    let is_regular = match (op, &arguments[..]) {
        (_, [linear @ Expr::Op(Op::Linear, _), _]) => return check_shape(linear),
        (Op::Linear | Op::LexLesseq | Op::Serialized, [a, b]) => length(a) == length(b),
        (Op::Table, [tuple, rows]) => rows.arguments().iter().all(|it| length(it) == length(tuple)),
        (Op::GlobalCardinalityClosed, [_, keys, _]) => {
            keys.arguments().iter().collect::<FxHashSet<_>>().len() == length(keys)
        }
        _ => true,
    };
    let refusal = || GoalError::NotKnown(format!("{} on lists that do not match", op.name()));
    is_regular.then_some(()).ok_or_else(refusal)
}

/// `tuples_in(Tuples, Relation)`
pub fn tuples_in(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [tuples, relation] = exactly(arguments)?;
    let rows = Expr::Array(elements(relation)?.into_iter().map(integers).collect::<Meant<_>>()?);
    let tables = interpreter.each(tuples, |it, tuple| {
        let table = Expr::op(Op::Table, [Expr::Array(it.simples(tuple)?), rows.clone()]);
        it.adjusted(table)
    });
    tables.map(all)
}

/// `global_cardinality(Xs, Pairs, Options)`
pub fn global_cardinality(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [subjects, pairs, options] = exactly(arguments)?;
    let counts =
        interpreter.goal(&tree("global_cardinality", [subjects.clone(), pairs.clone()]))?;
    let mut formulas = vec![counts.clone()];
    for option in elements(options)? {
        match (split(option), counts.arguments()) {
            (Some(("consistency", [_])), _) => {}
            (Some(("cost", [cost, matrix])), [subjects, keys, _]) if formulas.len() == 1 => {
                let total = total_cost(subjects.arguments(), keys.arguments(), matrix)?;
                formulas.push(Expr::op(Op::Eq, [total, interpreter.number(cost)?]));
            }
            _ => return Err(not_known(option)),
        }
    }
    Ok(all(formulas))
}

/// The matrix has a row for each variable, and a column for each key.
fn total_cost(subjects: &[Expr], keys: &[Expr], matrix: &Expr) -> Meant {
    let rows: Vec<Expr> = elements(matrix)?.into_iter().map(integers).collect::<Meant<_>>()?;
    if rows.len() != subjects.len() || rows.iter().any(|row| row.arguments().len() != keys.len()) {
        return Err(GoalError::NotKnown("a matrix of costs of this size".to_owned()));
    }
    let mut terms = Vec::new();
    for (subject, row) in subjects.iter().zip(&rows) {
        for (key, cost) in keys.iter().zip(row.arguments()) {
            terms.push(Expr::op(Op::Scale, [cost.clone(), compared(Op::Eq, subject, key)]));
        }
    }
    Ok(Expr::op(Op::Sum, [Expr::Array(terms)]))
}

/// `disjoint2(Rectangles)`, where any functor makes a rectangle.
pub fn disjoint2(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [rectangles] = exactly(arguments)?;
    let mut columns = [const { Vec::new() }; 4];
    for rectangle in elements(rectangles)? {
        let Some((_, [x, width, y, height])) = split(rectangle) else {
            return Err(not_known(rectangle));
        };
        for (column, term) in columns.iter_mut().zip([x, y, width, height]) {
            column.push(interpreter.simple(term)?);
        }
    }
    Ok(Expr::op(Op::Disjoint2, columns.map(Expr::Array)))
}

/// `lex_chain(Lists)`
pub fn lex_chain(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [lists] = exactly(arguments)?;
    let arrays = interpreter.each(lists, |it, list| it.simples(list).map(Expr::Array))?;
    let links = arrays.windows(2).map(|pair| interpreter.adjusted(Expr::op(Op::LexLesseq, pair)));
    links.collect::<Meant<_>>().map(all)
}

/// The goal that `lex_chain/1` leaves frozen.
pub fn frozen(interpreter: &mut Interpreter, goal: &Expr) -> Meant {
    match split(goal) {
        Some((":", [_, inner])) => frozen(interpreter, inner),
        Some((",", both)) => {
            both.iter().map(|it| frozen(interpreter, it)).collect::<Meant<_>>().map(all)
        }
        Some(("lex_le", lists)) => lex_chain(interpreter, &[Expr::Array(lists.to_vec())]),
        Some(("zcompare_", arguments)) => zcompare(interpreter, arguments),
        _ => Err(not_known(goal)),
    }
}

/// `chain(Xs, Relation)`, which clpz writes the other way round.
pub fn chain(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let (list, relation) = match exactly(arguments)? {
        [list, relation] if list.elements().is_some() => (list, relation),
        [relation, list] => (list, relation),
    };
    let Some(name @ ("#=" | "#<" | "#=<" | "#>" | "#>=")) = atom_name(relation) else {
        return Err(raises("an order", relation));
    };
    let links = interpreter.simples(list)?;
    links.windows(2).map(|pair| interpreter.goal(&tree(name, pair))).collect::<Meant<_>>().map(all)
}

/// `zcompare(Order, X, Y)`
pub fn zcompare(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [order, left, right] = exactly(arguments)?;
    let (left, right) = (interpreter.simple(left)?, interpreter.simple(right)?);
    let cases = [("<", Op::Lt), ("=", Op::Eq), (">", Op::Gt)];
    if let Some((_, op)) = cases.iter().find(|(name, _)| atom_name(order) == Some(name)) {
        return Ok(compared(*op, &left, &right));
    }
    if !matches!(order, Expr::Var(_)) {
        return Err(not_known(order));
    }
    let case = |(name, op)| {
        Expr::op(Op::And, [Expr::unify(order, &Expr::leaf(name)), compared(op, &left, &right)])
    };
    Ok(any(cases.map(case).into()))
}

/// `#=(X, Y, Truth)` and the like.
pub fn comparison_truth(interpreter: &mut Interpreter, name: &str, arguments: &[Expr]) -> Meant {
    let [left, right, result] = exactly(arguments)?.clone();
    truth(interpreter, &[tree(name, [left, right]), result])
}

/// `clpz_t(Formula, Truth)`, which tries `false` first.
pub fn truth(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [formula, result] = exactly(arguments)?;
    let cases = [(0, "false"), (1, "true")].map(|(value, name)| {
        let posted = tree("#<==>", [formula.clone(), Expr::int(value)]);
        tree(",", [posted, tree("=", [result.clone(), Expr::leaf(name)])])
    });
    interpreter.requesting(Request::Call(tree(";", cases)))
}

/// `transpose(Rows, Columns)`, where each row is a whole list.
pub fn transpose(interpreter: &mut Interpreter, arguments: &[Expr]) -> Meant {
    let [matrix, result] = exactly(arguments)?;
    let rows = matrix.elements().and_then(|rows| rows.into_iter().map(Expr::elements).collect());
    let rows: Vec<Vec<&Expr>> =
        rows.ok_or(GoalError::NotKnown("transpose/2 on partial lists".to_owned()))?;
    let Some(columns) = transposed(&rows) else { return Ok(Expr::truth(false)) };
    let columns = Expr::list(columns.into_iter().map(Expr::list).collect());
    interpreter.requesting(Request::Call(tree("=", [result.clone(), columns])))
}

/// `None` if the rows differ in length.
pub fn transposed(rows: &[Vec<&Expr>]) -> Option<Vec<Vec<Expr>>> {
    let width = rows.first().map_or(0, Vec::len);
    let column = |at: usize| rows.iter().map(|row| row[at].clone()).collect();
    rows.iter().all(|row| row.len() == width).then(|| (0..width).map(column).collect())
}
