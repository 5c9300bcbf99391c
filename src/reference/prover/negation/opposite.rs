//! The ways in which one relation can fail, each said with relations that hold.

use num_rational::BigRational;

use crate::reference::meaning::numeric;
use crate::reference::meaning::trees::{opposite, tested_by};
use crate::syntax::Relation::{self, *};
use crate::syntax::{Block, Goal, Number, Term, TermId};

/// Whether the first argument is a function of the others.
pub fn is_function(relation: Relation) -> bool {
    numeric::is_function(relation)
        || tested_by(relation).is_some()
        || matches!(relation, Size | Conc | Index | If)
}

pub fn fresh(terms: &mut Term) -> TermId {
    let variable = terms.declare("_");
    terms.variable(variable)
}

fn integer(terms: &mut Term, value: i32) -> TermId {
    terms.number(Number::Exact(BigRational::from_integer(value.into())))
}

fn goal(relation: Relation, arguments: &[TermId]) -> Goal {
    Goal::Relation(relation, arguments.to_vec())
}

fn case(relation: Relation, arguments: &[TermId]) -> Block {
    vec![goal(relation, arguments)]
}

pub fn not_real(arguments: &[TermId]) -> Vec<Block> {
    arguments.iter().map(|&argument| case(Nreal, &[argument])).collect()
}

fn not_boolean(terms: &mut Term, arguments: &[TermId]) -> Vec<Block> {
    let [zero, one] = [0, 1].map(|value| integer(terms, value));
    let cases =
        |&it: &TermId| [case(Lt, &[it, zero]), case(Gt, &[it, one]), case(Oo, &[it, zero, one])];
    arguments.iter().flat_map(cases).collect()
}

/// Cases that cover every failure of a relation that is not a function, nor `u` or `n`.
pub fn failures(terms: &mut Term, relation: Relation, arguments: &[TermId]) -> Vec<Block> {
    if let Some(other) = opposite(relation) {
        let not_list = matches!(relation, Inlist | Outlist).then(|| case(Nlist, &arguments[1..]));
        return [case(other, arguments)].into_iter().chain(not_list).collect();
    }
    let mut untrue = |test| case(test, &[&[integer(terms, 0)], arguments].concat());
    let mut cases = match (relation.interval_twin(), arguments) {
        (Gt, _) => vec![case(Le, arguments)],
        (Lt, _) => vec![case(Ge, arguments)],
        (Ge, _) => vec![case(Lt, arguments)],
        (Le, _) => vec![case(Gt, arguments)],
        (twin @ (Cc | Co | Oc | Oo), &[a, b, c]) => vec![
            case(if matches!(twin, Oc | Oo) { Le } else { Lt }, &[a, b]),
            case(if matches!(twin, Co | Oo) { Ge } else { Gt }, &[a, c]),
        ],
        (Outcc, _) => vec![case(Cc, arguments)],
        (Outco, _) => vec![case(Co, arguments)],
        (Outoc, _) => vec![case(Oc, arguments)],
        (Outoo, _) => vec![case(Oo, arguments)],
        (Int, _) => vec![case(Nint, arguments)],
        (Nint, _) => vec![case(Int, arguments)],
        (Prime, _) => vec![untrue(Bprime)],
        (Nprime, _) => vec![untrue(Bnprime)],
        (Not, _) => vec![untrue(Bnot)],
        (Xor, _) => vec![untrue(Bxor)],
        (Or, _) => vec![untrue(Bor)],
        (And, _) => vec![untrue(Band)],
        (Impl, _) => vec![untrue(Bimpl)],
        (Equiv, _) => vec![untrue(Bequiv)],
        _ => vec![Block::new()],
    };
    if matches!(relation, Not | Xor | Or | And | Impl | Equiv) {
        cases.extend(not_boolean(terms, arguments));
    }
    cases.extend(not_real(arguments));
    cases
}

/// Cases that cover every input at which a function has no value.
pub fn undefined(terms: &mut Term, relation: Relation, inputs: &[TermId]) -> Vec<Block> {
    let [minus_one, zero, one, two] = [-1, 0, 1, 2].map(|value| integer(terms, value));
    let not_whole_from = |it, least| vec![case(Nint, &[it]), case(Lt, &[it, least])];
    let mut cases = match (relation.interval_twin(), inputs) {
        (Size, &[list]) | (Binlist | Boutlist, &[_, list]) => vec![case(Nlist, &[list])],
        (Conc, &[front, back]) => vec![case(Nlist, &[front]), case(Nlist, &[back])],
        (Index, &[list, rank]) => {
            let size = fresh(terms);
            let beyond = vec![goal(Size, &[size, list]), goal(Gt, &[rank, size])];
            [vec![case(Nlist, &[list]), beyond], not_whole_from(rank, one), not_real(&[rank])]
                .concat()
        }
        (If, &[truth, _, _]) => [not_boolean(terms, &[truth]), not_real(&[truth])].concat(),
        (Bnot | Bxor | Bor | Band | Bimpl | Bequiv, _) => not_boolean(terms, inputs),
        (Gcd | Lcm, &[b, c]) => [not_whole_from(b, zero), not_whole_from(c, zero)].concat(),
        (Intdiv, &[b, c]) => [vec![case(Nint, &[b])], not_whole_from(c, one)].concat(),
        (Div, &[_, it]) | (Coth, &[it]) => vec![case(Eq, &[it, zero])],
        (Mod, &[_, it]) | (Ln | Log, &[it]) => vec![case(Le, &[it, zero])],
        (Sqrt, &[b]) => vec![case(Lt, &[b, zero])],
        (Power, &[_, c]) => not_whole_from(c, zero),
        (Root, &[b, c]) => {
            let even_of_negative = vec![goal(Lt, &[b, zero]), goal(Mod, &[zero, c, two])];
            [not_whole_from(c, one), vec![even_of_negative]].concat()
        }
        (Arccos | Arcsin, &[b]) => vec![case(Lt, &[b, minus_one]), case(Gt, &[b, one])],
        (Cot, &[b]) => vec![case(Sin, &[zero, b])],
        (Tan, &[b]) => vec![case(Cos, &[zero, b])],
        _ => Vec::new(),
    };
    if !relation.is_on_trees() {
        cases.extend(not_real(inputs));
    }
    cases
}
