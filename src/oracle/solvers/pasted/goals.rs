//! A solver's goals, read into the fuzzer's operations by the table that also writes them.

use super::Unread;
use crate::oracle::formats::protocol::is_short_binary;
use crate::oracle::model::{Expr, Op, Point, Sort, Yields};
use crate::oracle::solvers::Profile;
use crate::oracle::solvers::dialect::{Dialect, placeholder};
use crate::syntax::{
    Atom, Mode, Number, Operators, Reader, Source, Specifier, Term, View, is_reserved,
};

/// The meaning of a division repeats its operands, so nested ones grow exponentially.
const MOST_NESTED_DIVISIONS: usize = 4;
const MOST_NODES: usize = 20_000;

type Read<T> = Result<T, Unread>;

pub struct Translator<'a> {
    dialect: &'a Dialect,
    floating: bool,
    operators: Operators,
    /// Each spelling, with its variables numbered by argument.
    patterns: Vec<(Op, Expr)>,
}

impl<'a> Translator<'a> {
    pub fn new(dialect: &'a Dialect, profile: &Profile) -> Translator<'a> {
        let mut operators = Operators::new(Mode::Iso);
        for &(priority, specifier, names) in dialect.system.operators {
            for (name, specifier) in
                names.split(' ').zip(std::iter::repeat(Specifier::from_name(specifier)).flatten())
            {
                // None of these names is one that a program may not define.
                let _ = operators.define(priority, specifier, Atom::new(name));
            }
        }
        let mut translator =
            Translator { dialect, floating: profile.floating, operators, patterns: Vec::new() };
        let pattern = |&(op, template, _): &(Op, &str, u16)| {
            let term = translator.parse(template).ok()?;
            let mut pattern = Expr::from_term(&term, term.root())?;
            pattern.rewrite(&mut |part| {
                if let Expr::Var(variable) = part {
                    *variable =
                        term.variables()[*variable].chars().find_map(placeholder).unwrap_or(0);
                }
            });
            Some((op, pattern))
        };
        translator.patterns = dialect.spellings.iter().filter_map(pattern).collect();
        translator
    }

    fn parse(&self, text: &str) -> Read<Term> {
        let source = Source::new("", with_plain_rationals(text));
        Reader::new(&source)
            .only(&self.operators)
            .map_err(|error| Unread::Syntax(error.message.clone()))
    }

    /// The goals of a conjunction, and the names of its variables.
    pub fn goals(&self, text: &str) -> Read<(Vec<Expr>, Vec<String>)> {
        let term = self.parse(text)?;
        let has = |test: fn(&Number) -> bool| {
            term.ids().any(|id| matches!(term.view(id), View::Number(n) if test(n)))
        };
        let tree = Expr::from_term(&term, term.root()).ok_or(Unread::TooLarge)?;
        let is_exact = !tree.any(&|part| part.number().is_some_and(|it| !is_short_binary(it)));
        if has(|number| matches!(number, Number::Float(_))) && !(self.floating && is_exact) {
            return Err(Unread::Limit("floating point rounds its numbers"));
        }
        let (mut goals, mut lists) = (Vec::new(), Vec::<(Expr, Expr)>::new());
        for mut goal in operands(&tree, ",").into_iter().cloned() {
            // `Vs = [X,Y], Vs ins 0..9` is the usual way to write a model.
            let mut nodes = 0;
            goal.rewrite(&mut |part| {
                if let Some((_, list)) =
                    lists.iter().find(|(name, _)| name == part && nodes < MOST_NODES)
                {
                    list.visit(&mut |_| nodes += 1);
                    part.clone_from(list);
                }
            });
            if let Some(("=", [name @ Expr::Var(_), list])) = split(&goal)
                && list.elements().is_some()
                && nodes == 0
            {
                lists.push((name.clone(), list.clone()));
            }
            self.goal(&goal, &mut goals)?;
        }
        let binds_number = |goal: &Expr| {
            matches!(goal, Expr::Op(Op::Unify, _)) && goal.any(&|part| part.number().is_some())
        };
        if self.floating
            && has(|number| matches!(number, Number::Exact(_)))
            && goals.iter().any(binds_number)
        {
            return Err(Unread::Limit("an integer does not unify with a floating-point number"));
        }
        Ok((goals, term.variables().to_vec()))
    }

    fn goal(&self, goal: &Expr, goals: &mut Vec<Expr>) -> Read<()> {
        let each = |subject: &Expr| -> Read<Vec<Expr>> {
            let all = subject.elements().unwrap_or(vec![subject]);
            all.into_iter().map(|x| self.number(x, 0)).collect()
        };
        let is_wrapped = self.dialect.wrapper != "A";
        match (split(goal).ok_or_else(|| unsupported(goal))?, self.dialect.sort) {
            (("true", []), _) => {}
            ((":", [_, inner]), _) => self.goal(inner, goals)?,
            ((",", parts), _) => parts.iter().try_for_each(|part| self.goal(part, goals))?,
            // A branch that ends in `fail` leaves nothing behind.
            ((";", [branch, other]), _)
                if is_atom(other, "true")
                    && operands(branch, ",").last().is_some_and(|last| is_atom(last, "fail"))
                    && !branch.any(&|part| is_atom(part, "!")) => {}
            (("=", [a, b]), _) => goals.push(Expr::op(Op::Unify, [data(a)?, data(b)?])),
            (("dif", [a, b]), _) => goals.push(Expr::op(Op::Dif, [data(a)?, data(b)?])),
            (("{}", [inside]), Sort::Real) | (("sat", [inside]), Sort::Bool) => {
                for part in operands(inside, ",") {
                    goals.push(self.formula(part, false)?);
                }
            }
            (("in" | "ins", [subject, domain]), Sort::Int) => {
                for x in each(subject)? {
                    goals.push(within(&x, domain)?);
                }
            }
            (("fd_domain", [subject, rest @ ..]), Sort::Int) if subject.elements().is_some() => {
                for x in subject.cells().0 {
                    let arguments = [x].into_iter().chain(rest).cloned().collect();
                    self.goal(&Expr::Tree(Atom::new("fd_domain"), arguments), goals)?;
                }
            }
            (
                ("label" | "labeling", [.., subject])
                | ("indomain" | "fd_labelingff" | "fd_labeling", [subject, ..]),
                sort @ (Sort::Int | Sort::Bool),
            ) => {
                let all = each(subject)?;
                if sort == Sort::Bool {
                    goals.extend(all.iter().map(|x| Expr::op(Op::Or, [x.clone(), Expr::int(1)])));
                }
                goals.push(Expr::op(Op::Label, [Expr::Array(all)]));
            }
            _ => match self.recognise(goal)? {
                (op, arguments) if op.yields() == Yields::Global => {
                    goals.push(global(op, &arguments).ok_or_else(|| unsupported(goal))?)
                }
                _ if is_wrapped => return Err(unsupported(goal)),
                _ => goals.push(self.formula(goal, false)?),
            },
        }
        Ok(())
    }

    fn recognise(&self, term: &Expr) -> Read<(Op, Vec<Expr>)> {
        fn fit(pattern: &Expr, term: &Expr, found: &mut Vec<(usize, Expr)>) -> bool {
            match (pattern, term) {
                (Expr::Var(position), _) => {
                    found.push((*position, term.clone()));
                    true
                }
                (Expr::Tree(f, xs), Expr::Tree(g, ys)) => {
                    f == g
                        && xs.len() == ys.len()
                        && xs.iter().zip(ys).all(|(x, y)| fit(x, y, found))
                }
                _ => false,
            }
        }
        let matching = self.patterns.iter().find_map(|(op, pattern)| {
            let mut found = Vec::new();
            fit(pattern, term, &mut found).then(|| {
                found.sort_by_key(|(position, _)| *position);
                (*op, found.into_iter().map(|(_, argument)| argument).collect())
            })
        });
        matching.ok_or_else(|| unsupported(term))
    }

    fn formula(&self, term: &Expr, is_reified: bool) -> Read<Expr> {
        if !matches!(term, Expr::Tree(..)) {
            return Ok(term.clone());
        }
        let (op, arguments) = self.recognise(term)?;
        let formulas = |terms: Vec<&Expr>| {
            terms.into_iter().map(|x| self.formula(x, true)).collect::<Read<Vec<_>>>()
        };
        let arguments = match (op, &arguments[..]) {
            (_, [a, b]) if op.is_comparison() => vec![self.number(a, 0)?, self.number(b, 0)?],
            _ if op != Op::Card && op.yields() == Yields::Formula => {
                formulas(arguments.iter().collect())?
            }
            (Op::Card, [count @ Expr::Num(_), list]) => {
                vec![
                    count.clone(),
                    Expr::Array(formulas(list.elements().ok_or_else(|| unsupported(term))?)?),
                ]
            }
            _ => return Err(unsupported(term)),
        };
        let formula = Expr::Op(op, arguments);
        let may_be_undefined = |part: &Expr| match part {
            Expr::Op(op, operands) if is_integer_division(op) || *op == Op::Pow => {
                *op == Op::ExactDiv
                    || operands.last().and_then(Expr::number).is_none_or(|n| *n == 0)
            }
            _ => false,
        };
        match is_reified && formula.any(&may_be_undefined) {
            true => Err(Unread::Unsupported("a partial operation inside a connective".to_owned())),
            false => Ok(formula),
        }
    }

    fn number(&self, term: &Expr, divisions: usize) -> Read<Expr> {
        match (split(term), rational(term)) {
            (_, Some(number)) => return Ok(number),
            (None, _) => return Ok(term.clone()),
            (Some(("?" | "#" | "+", [inner])), _) => return self.number(inner, divisions),
            _ => {}
        }
        let (op, arguments) = self.recognise(term)?;
        let divisions = divisions + usize::from(is_integer_division(&op));
        if divisions > MOST_NESTED_DIVISIONS {
            return Err(Unread::TooLarge);
        }
        let operands: Vec<Expr> =
            arguments.iter().map(|x| self.number(x, divisions)).collect::<Read<_>>()?;
        let is_natural =
            |x: &Expr, least: i64| x.number().is_some_and(|n| n.is_integer() && *n >= least);
        Ok(match (op, &operands[..]) {
            _ if op.yields() != Yields::Number => {
                return Err(unsupported(term));
            }
            // Other powers have values that `power/3` lacks.
            (Op::Pow, [base, exponent])
                if !(is_natural(exponent, 0)
                    || self.dialect.sort == Sort::Int && is_natural(base, 2)) =>
            {
                return Err(Unread::Unsupported("a power with this exponent".to_owned()));
            }
            (Op::Mul, [factor @ Expr::Num(_), x] | [x, factor @ Expr::Num(_)]) => {
                Expr::op(Op::Scale, [factor.clone(), x.clone()])
            }
            (Op::Divide, [x, Expr::Num(divisor)])
                if let Some(factor) = (*divisor != 0).then(|| divisor.clone().recip()) =>
            {
                match x {
                    Expr::Num(number) => Expr::Num(number * factor),
                    _ => Expr::op(Op::Scale, [Expr::Num(factor), x.clone()]),
                }
            }
            _ => Expr::Op(op, operands),
        })
    }
}

/// A global constraint, if its arguments are variables and numbers, in lists that are written out.
fn global(op: Op, arguments: &[Expr]) -> Option<Expr> {
    let is_simple = |term: &Expr| !matches!(term, Expr::Tree(..));
    let is_list = |term: &Expr| term.elements().is_some_and(|all| all.into_iter().all(is_simple));
    let fits = match (op, arguments) {
        (Op::Range, _) => arguments.iter().all(is_simple),
        (Op::Member, [x, list]) => is_simple(x) && is_list(list),
        (Op::AllDifferent, [list]) => is_list(list),
        (Op::Element, [index, list, x]) => is_simple(index) && is_list(list) && is_simple(x),
        (Op::Table, [row, rows]) => is_list(row) && rows.elements()?.into_iter().all(is_list),
        _ => false,
    };
    fits.then(|| Expr::Op(op, arguments.iter().map(with_arrays).collect()))
}

fn with_arrays(term: &Expr) -> Expr {
    term.elements()
        .map_or(term.clone(), |all| Expr::Array(all.into_iter().map(with_arrays).collect()))
}

fn is_integer_division(op: &Op) -> bool {
    matches!(op, Op::ExactDiv | Op::TruncDiv | Op::TruncRem | Op::FloorDiv | Op::FloorMod)
}

/// `x` is in a domain such as `inf..3\/5`.
fn within(x: &Expr, domain: &Expr) -> Read<Expr> {
    let compared = |op, bound: &Expr| Expr::op(op, [x.clone(), bound.clone()]);
    let piece = |piece: &Expr| match (split(piece), piece) {
        (_, Expr::Num(_)) => Ok(compared(Op::Eq, piece)),
        (Some(("..", [low, high])), _) => match (low.number(), high.number()) {
            (Some(_), Some(_)) => Ok(Expr::op(Op::Range, [x.clone(), low.clone(), high.clone()])),
            (Some(_), None) if is_atom(high, "sup") => Ok(compared(Op::Ge, low)),
            (None, Some(_)) if is_atom(low, "inf") => Ok(compared(Op::Le, high)),
            _ if is_atom(low, "inf") && is_atom(high, "sup") => Ok(compared(Op::Eq, x)),
            _ => Err(unsupported(piece)),
        },
        _ => Err(unsupported(piece)),
    };
    let mut pieces = operands(domain, "\\/").into_iter().map(piece);
    let first = pieces.next().unwrap_or(Err(unsupported(domain)))?;
    pieces.try_fold(first, |union, piece| Ok(Expr::op(Op::Or, [union, piece?])))
}

/// A term that is unified. Its labels must be ones that Prolog IV reads as plain labels too.
fn data(term: &Expr) -> Read<Expr> {
    let (Expr::Tree(label, arguments), None) = (term, rational(term)) else {
        return Ok(rational(term).unwrap_or_else(|| term.clone()));
    };
    let name = label.name();
    let is_word = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_list = term.is_nil() || (*label == Atom::DOT && arguments.len() == 2);
    if !is_list && (!is_word || is_reserved(*label, arguments.len())) {
        return Err(unsupported(term));
    }
    Ok(Expr::Tree(*label, arguments.iter().map(data).collect::<Read<_>>()?))
}

const RATIONAL: &str = "$rational";

/// Spells SWI-Prolog's `1r3` and `-1r3` in a way that an ISO reader takes.
fn with_plain_rationals(text: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let respelled = text.split_inclusive(|c| !is_word(c)).map(|piece| {
        let word = piece.trim_end_matches(|c| !is_word(c));
        match word.split_once('r') {
            Some((above, below)) if is_digits(above) && is_digits(below) => {
                format!("'{RATIONAL}'({above},{below}){}", &piece[word.len()..])
            }
            _ => piece.to_owned(),
        }
    });
    respelled.collect()
}

fn rational(term: &Expr) -> Option<Expr> {
    let quotient = |term: &Expr| match split(term)? {
        (RATIONAL, parts) => Point(&[]).number(&Expr::op(Op::Divide, parts)).ok(),
        _ => None,
    };
    match split(term)? {
        _ if term.has_variable() => None,
        ("-", [inner]) => quotient(inner).map(|number| Expr::Num(-number)),
        _ => quotient(term).map(Expr::Num),
    }
}

fn split(term: &Expr) -> Option<(&'static str, &[Expr])> {
    if let Expr::Tree(name, arguments) = term { Some((name.name(), arguments)) } else { None }
}

fn is_atom(term: &Expr, name: &str) -> bool {
    split(term) == Some((name, &[]))
}

/// The operands of a chain of one infix operator.
fn operands<'e>(term: &'e Expr, operator: &str) -> Vec<&'e Expr> {
    match split(term) {
        Some((name, [a, b])) if name == operator => {
            [operands(a, operator), operands(b, operator)].concat()
        }
        _ => vec![term],
    }
}

fn unsupported(term: &Expr) -> Unread {
    Unread::Unsupported(match split(term) {
        Some((name, arguments)) => format!("{name:.40}/{}", arguments.len()),
        None => "a variable or a number in this place".to_owned(),
    })
}
