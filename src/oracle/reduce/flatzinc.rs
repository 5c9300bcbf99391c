//! The edits that make a FlatZinc model smaller. An ill-formed result is simply not kept.

use std::ops::Range;

use rug::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Trials;
use super::passes::Shrinking;
use crate::oracle::formats::flatzinc::document::{Base, Declaration, Document, Term};
use crate::oracle::formats::flatzinc::{is_json, parse};
use crate::syntax::{Diagnostic, Source};

type Model<'a, 'b> = Shrinking<'a, 'b, Document>;

pub fn shrink(source: &Source, trials: &mut Trials) -> Result<(), Diagnostic> {
    let text: fn(&Document) -> _ =
        if is_json(source) { |it| Some(it.json()) } else { Document::text };
    Shrinking::run(parse(source)?, text, trials, round);
    Ok(())
}

fn round(model: &mut Model) {
    let constraints = |it: &Document| it.constraints.len();
    let declarations = |it: &Document| it.declarations.len();
    model.attempt(without_advice(&model.current));
    model.attempt(with_plain_outputs(&model.current));
    model.in_blocks(constraints, |model, block| pruned(without_constraints(&model.current, block)));
    model.in_blocks(constraints, |model, block| without_constraints(&model.current, block));
    model.attempt(pruned(model.current.clone()));
    model.attempt(with_arrays_inlined(&model.current));
    model.attempt(edited(&model.current, |it| it.solve.objective = None));
    model.in_blocks(declarations, |model, block| {
        edited(&model.current, |it| drop(it.declarations.drain(block)))
    });
    model.in_blocks(declarations, with_witness_values);
    model.one_by_one(constraints, shorter_arrays);
    model.one_by_one(declarations, smaller_domains);
    model.one_by_one(constraints, smaller_numbers);
}

fn edited(document: &Document, edit: impl FnOnce(&mut Document)) -> Document {
    let mut copy = document.clone();
    edit(&mut copy);
    copy
}

/// The terms that can use a name, apart from the values of declarations.
fn uses(document: &mut Document) -> impl Iterator<Item = &mut Term> {
    let in_calls = document
        .constraints
        .iter_mut()
        .flat_map(|it| it.arguments.iter_mut().chain(&mut it.annotations));
    let objective = document.solve.objective.iter_mut().map(|(_, value)| value);
    in_calls.chain(objective).chain(&mut document.solve.annotations)
}

fn each_part(term: &mut Term, visit: &mut impl FnMut(&mut Term)) {
    visit(term);
    term.parts_mut().iter_mut().for_each(|part| each_part(part, visit));
}

/// Puts values in the place of names, and takes their declarations out.
fn substitute(document: &mut Document, values: &FxHashMap<String, Term>) {
    let mut replace = |term: &mut Term| {
        let value = match &*term {
            Term::Name(name) => values.get(name),
            Term::Access(name, index) => values
                .get(name)
                .and_then(|array| array.parts().get(index.to_usize()?.checked_sub(1)?)),
            _ => None,
        };
        if let Some(value) = value {
            *term = value.clone();
        }
    };
    document.declarations.retain(|it| !values.contains_key(&it.name));
    uses(document).for_each(|term| each_part(term, &mut replace));
    let defined = document.declarations.iter_mut().flat_map(|it| &mut it.value);
    defined.for_each(|term| each_part(term, &mut replace));
}

fn without_constraints(document: &Document, block: Range<usize>) -> Document {
    edited(document, |it| drop(it.constraints.drain(block)))
}

/// Takes out what the constraints and the solve item do not need.
fn pruned(mut document: Document) -> Document {
    let mut needed = FxHashSet::default();
    let note = |needed: &mut FxHashSet<String>, term: &mut Term| {
        each_part(term, &mut |part| {
            if let Term::Name(name) | Term::Access(name, _) = part {
                needed.insert(name.clone());
            }
        });
    };
    uses(&mut document).for_each(|term| note(&mut needed, term));
    for declaration in document.declarations.iter_mut().rev() {
        if let Some(value) =
            declaration.value.as_mut().filter(|_| needed.contains(&declaration.name))
        {
            note(&mut needed, value);
        }
    }
    document.declarations.retain(|it| needed.contains(&it.name));
    document.predicates.retain(|(name, _)| document.constraints.iter().any(|it| it.name == *name));
    document
}

fn without_advice(document: &Document) -> Document {
    edited(document, |document| {
        document.solve.annotations.clear();
        document.constraints.iter_mut().for_each(|it| it.annotations.clear());
        document.declarations.iter_mut().for_each(|it| it.annotations.retain(Term::is_output_mark));
    })
}

/// Prints every variable by itself, so that no array keeps one from being taken out.
fn with_plain_outputs(document: &Document) -> Document {
    edited(document, |document| {
        for declaration in &mut document.declarations {
            if declaration.length.is_some() && declaration.value.is_some() {
                declaration.annotations.retain(|it| !it.is_output_mark());
            } else if declaration.is_variable && !declaration.is_output() {
                declaration.mark_as_output();
            }
        }
    })
}

fn with_arrays_inlined(document: &Document) -> Document {
    let is_alias = |it: &&Declaration| !it.is_output() && (it.length.is_some() || !it.is_variable);
    let aliases = document.declarations.iter().filter(is_alias);
    let values = aliases.filter_map(|it| Some((it.name.clone(), it.value.clone()?))).collect();
    edited(document, |it| substitute(it, &values))
}

/// Gives variables their values in the witness, or else the first of their domains.
fn with_witness_values(model: &Model, block: Range<usize>) -> Document {
    let value = |it: &Declaration| {
        let witness = model.trials.examiner.witness(&it.name);
        let witness = witness.as_ref().and_then(|value| value.number());
        Some(match (it.base, witness) {
            (Base::Set, _) => return None,
            (Base::Bool, value) => Term::Bool(value.is_some_and(|it| *it == 1)),
            (Base::Int, Some(value)) => Term::Int(value.numer().clone()),
            (Base::Float, Some(value)) => Term::Float(value.clone()),
            (Base::Int | Base::Float, None) => least(it.domain.as_ref()?).clone(),
        })
    };
    let scalars =
        model.current.declarations[block].iter().filter(|it| it.is_variable && it.length.is_none());
    let values = scalars.filter_map(|it| Some((it.name.clone(), value(it)?))).collect();
    let document = edited(&model.current, |it| substitute(it, &values));
    // A model with no variable says little to a solver's authors.
    if document.declarations.is_empty() { model.current.clone() } else { document }
}

fn least(domain: &Term) -> &Term {
    domain.parts().first().map_or(domain, least)
}

/// Takes a block out of all the arrays of one length in a constraint, or out of one array.
fn shorter_arrays(document: &Document, place: usize) -> Vec<Document> {
    /// Each variant is a copy of the model, so a long array is cut in a few places at a time.
    const MOST_BLOCKS: usize = 16;
    let arguments = &document.constraints[place].arguments;
    let length =
        |term: &Term| if let Term::Array(it) | Term::Set(it) = term { it.len() } else { 0 };
    let mut variants = Vec::new();
    for (at, whole) in arguments.iter().map(length).enumerate() {
        let size = whole.div_ceil(MOST_BLOCKS).max(1);
        let alike = (0..arguments.len()).filter(|&it| length(&arguments[it]) == whole).collect();
        for targets in [alike, vec![at]] {
            variants.extend((0..whole).step_by(size).map(|start| {
                edited(document, |document| {
                    for &target in &targets {
                        if let Term::Array(it) | Term::Set(it) =
                            &mut document.constraints[place].arguments[target]
                        {
                            it.drain(start..whole.min(start + size));
                        }
                    }
                })
            }));
        }
    }
    variants
}

fn smaller_domains(document: &Document, place: usize) -> Vec<Document> {
    let domains = match &document.declarations[place].domain {
        Some(domain) => halves(domain),
        None => Vec::new(),
    };
    let with = |domain| edited(document, |it| it.declarations[place].domain = Some(domain));
    domains.into_iter().map(with).collect()
}

/// Each half of a domain, and the domain without each of its ends.
fn halves(domain: &Term) -> Vec<Term> {
    match (domain, domain.parts()) {
        (Term::Range(_), [Term::Int(low), Term::Int(high)]) if low < high => {
            let middle: Integer = (low.clone() + high) >> 1u32;
            let quarter = ((high.clone() - low) >> 2u32).max(Integer::from(1));
            vec![
                Term::range(low, &middle),
                Term::range(middle + 1u32, high),
                Term::range(low, high.clone() - &quarter),
                Term::range(quarter + low, high),
            ]
        }
        (Term::Set(_), [only]) => halves(only),
        (Term::Set(_), parts @ [_, .., _]) => {
            let (first, second) = parts.split_at(parts.len() / 2);
            [first, second, &parts[1..], &parts[..parts.len() - 1]]
                .map(|it| Term::Set(it.to_vec()))
                .into()
        }
        _ => Vec::new(),
    }
}

fn smaller_numbers(document: &Document, place: usize) -> Vec<Document> {
    const MOST_NUMBERS: usize = 32;
    let smaller: [fn(&Integer) -> Integer; 2] = [|it| it.clone().signum(), |it| it.clone() / 2];
    let variant = |rank: usize, change: fn(&Integer) -> Integer| {
        let mut arguments = Term::Array(document.constraints[place].arguments.clone());
        let mut seen = 0;
        each_part(&mut arguments, &mut |part| {
            if let Term::Int(number) = part
                && *number.as_abs() > 1
            {
                if seen == rank {
                    *number = change(number);
                }
                seen += 1;
            }
        });
        (rank < seen).then(|| {
            edited(document, |it| it.constraints[place].arguments = arguments.parts().to_vec())
        })
    };
    (0..MOST_NUMBERS)
        .flat_map(|rank| smaller.map(|change| variant(rank, change)))
        .flatten()
        .collect()
}
