//! The rows that tie a solver's terms to the model. One row serves to read and to write.
//!
//! A row is a spelling and a meaning, such as `("P #<== Q", "implies(Q,P)")`. The meaning is made of
//! the names of records. The first letter of a placeholder says what stands there:
//!
//! | `A` to `C` | `K` to `N` | `P`, `Q` | `T`, `U` | `V` to `Z` |
//! |---|---|---|---|---|
//! | an expression | an integer | a formula | any term | a variable or a number |
//!
//! Each `s` after the letter makes it a list of those. `each(Ns-Xs)` is a list of pairs whose
//! sides make two lists. A row with `REL` stands for one row for each comparison.

use super::goal::GoalError;
use super::meaning::Interpreter;
use super::terms::split;
use crate::oracle::model::{Expr, Op};
use crate::syntax::{Atom, Operators, Reader, Source};

/// A spelling and its meaning. Of several with one meaning, the first is the usual one.
pub type Row = (&'static str, &'static str);

/// Reads the arguments of a term whose meaning no row can give.
pub type Procedure = fn(&mut Interpreter, &[Expr]) -> Result<Expr, GoalError>;

/// Where a term stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Number,
    Formula,
    Goal,
}

/// A part of a solver's language.
pub struct Vocabulary {
    pub numbers: &'static [Row],
    pub formulas: &'static [Row],
    pub goals: &'static [Row],
    /// For the terms that fit no row: a place, a name and an arity.
    pub procedures: &'static [(Place, &'static str, usize, Procedure)],
}

impl Vocabulary {
    pub const EMPTY: Vocabulary =
        Vocabulary { numbers: &[], formulas: &[], goals: &[], procedures: &[] };
}

const COMPARISONS: [Row; 6] =
    [("#=", "eq"), ("#\\=", "ne"), ("#<", "lt"), ("#=<", "le"), ("#>", "gt"), ("#>=", "ge")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Expression,
    Integer,
    Formula,
    Term,
    Simple,
}

#[derive(Clone, Copy, Debug)]
pub struct Placeholder {
    pub kind: Kind,
    /// How many levels of lists are around it.
    pub depth: usize,
}

impl Placeholder {
    fn named(name: &str) -> Placeholder {
        let kind = match name.chars().next() {
            Some('A'..='C') => Kind::Expression,
            Some('K'..='N') => Kind::Integer,
            Some('P'..='Q') => Kind::Formula,
            Some('V'..='Z') => Kind::Simple,
            _ => Kind::Term,
        };
        Placeholder { kind, depth: name.matches('s').count() }
    }

    pub fn element(self) -> Placeholder {
        Placeholder { depth: self.depth.saturating_sub(1), ..self }
    }

    fn admits(self, term: &Expr) -> bool {
        match (self.depth, self.kind) {
            (1.., _) => {
                term.elements().is_some_and(|all| all.iter().all(|it| self.element().admits(it)))
            }
            (0, Kind::Integer) => term.number().is_some_and(|number| number.is_integer()),
            (0, Kind::Simple) => matches!(term, Expr::Var(_) | Expr::Num(_)),
            (0, Kind::Expression | Kind::Formula | Kind::Term) => true,
        }
    }
}

/// A row, parsed. The variables of both patterns are indices of placeholders.
pub struct Spelling {
    pub place: Place,
    pub text: Expr,
    pub meaning: Expr,
    pub placeholders: Vec<Placeholder>,
}

impl Spelling {
    fn parse(place: Place, text: &str, meaning: &str, operators: &Operators) -> Option<Spelling> {
        let source = Source::new("", format!("({text})-({meaning})"));
        let term = Reader::new(&source).only(operators).ok()?;
        let both = Expr::from_term(&term, term.root())?;
        let [text, meaning] = both.arguments() else { return None };
        let placeholders = term.variables().iter().map(|name| Placeholder::named(name)).collect();
        Some(Spelling { place, text: text.clone(), meaning: as_meaning(meaning)?, placeholders })
    }

    /// What stands for each placeholder, if the term fits the pattern: the text or the meaning.
    pub fn fit(&self, pattern: &Expr, term: &Expr) -> Option<Vec<Expr>> {
        if !has_same_top(pattern, term) {
            return None;
        }
        let mut found = vec![None; self.placeholders.len()];
        collect(pattern, term, &mut found)?;
        let pairs = self.placeholders.iter().zip(found);
        pairs
            .map(|(placeholder, term)| match term {
                Some(term) => placeholder.admits(&term).then_some(term),
                None => Some(Expr::int(0)),
            })
            .collect()
    }
}

/// A pattern with these terms for its placeholders.
pub fn filled(pattern: &Expr, terms: &[Expr]) -> Expr {
    let all = |parts: &[Expr]| parts.iter().map(|part| filled(part, terms)).collect();
    match pattern {
        Expr::Var(placeholder) => terms[*placeholder].clone(),
        Expr::Num(_) => pattern.clone(),
        Expr::Array(parts) => Expr::Array(all(parts)),
        Expr::Op(op, parts) => Expr::Op(*op, all(parts)),
        _ if let Some(("each", [element])) = split(pattern) => {
            let columns = super::terms::variables_of(element);
            let lengths = columns.iter().map(|&column| terms[column].arguments().len());
            let row = |at| {
                let cell = |term: &Expr| term.arguments().get(at).unwrap_or(term).clone();
                filled(element, &terms.iter().map(cell).collect::<Vec<_>>())
            };
            Expr::list((0..lengths.max().unwrap_or(0)).map(row).collect())
        }
        Expr::Tree(name, parts) => Expr::Tree(*name, all(parts)),
    }
}

fn has_same_top(pattern: &Expr, term: &Expr) -> bool {
    let is_same_label = match (pattern, term) {
        (Expr::Var(_), _) => return true,
        (Expr::Num(a), Expr::Num(b)) => a == b,
        (Expr::Array(_), Expr::Array(_)) => true,
        (Expr::Tree(f, _), Expr::Tree(g, _)) => f == g,
        (Expr::Op(f, _), Expr::Op(g, _)) => f == g,
        _ => false,
    };
    is_same_label && pattern.arguments().len() == term.arguments().len()
}

fn collect(pattern: &Expr, term: &Expr, found: &mut [Option<Expr>]) -> Option<()> {
    match (pattern, term) {
        (Expr::Var(placeholder), _) => found[*placeholder] = Some(term.clone()),
        _ if let Some(("each", [element])) = split(pattern) => {
            let mut rows = Vec::new();
            for term in term.elements()? {
                let mut row = vec![None; found.len()];
                collect(element, term, &mut row)?;
                rows.push(row);
            }
            for column in super::terms::variables_of(element) {
                let cells = rows.iter_mut().map(|row| row[column].take());
                found[column] = Some(Expr::Array(cells.collect::<Option<_>>()?));
            }
        }
        (Expr::Tree(Atom::DOT, cell), Expr::Array(elements)) => {
            let (head, tail) = elements.split_first()?;
            collect(cell.first()?, head, found)?;
            collect(cell.last()?, &Expr::Array(tail.to_vec()), found)?;
        }
        (_, Expr::Array(elements)) if pattern.is_nil() => elements.is_empty().then_some(())?,
        _ if has_same_top(pattern, term) => {
            let mut pairs = pattern.arguments().iter().zip(term.arguments());
            pairs.try_for_each(|(pattern, term)| collect(pattern, term, found))?;
        }
        _ => return None,
    }
    Some(())
}

fn as_meaning(term: &Expr) -> Option<Expr> {
    if let Some(elements) = term.elements() {
        return elements.into_iter().map(as_meaning).collect::<Option<_>>().map(Expr::Array);
    }
    let Some((name, arguments)) = split(term) else { return Some(term.clone()) };
    Some(Expr::Op(Op::from_name(name)?, arguments.iter().map(as_meaning).collect::<Option<_>>()?))
}

/// Each row of some vocabularies, or its text if it is ill-formed.
pub fn parsed_rows(
    vocabularies: &[&Vocabulary],
    operators: &Operators,
) -> Vec<Result<Spelling, String>> {
    let mut spellings = Vec::new();
    for Vocabulary { numbers, formulas, goals, .. } in vocabularies {
        let groups = [(Place::Number, numbers), (Place::Formula, formulas), (Place::Goal, goals)];
        for (place, &(text, meaning)) in
            groups.into_iter().flat_map(|(place, rows)| rows.iter().map(move |row| (place, row)))
        {
            let count = if text.contains("REL") { COMPARISONS.len() } else { 1 };
            for (symbol, name) in &COMPARISONS[..count] {
                let text = text.replace("REL", symbol);
                let meaning = meaning.replace("REL", name);
                spellings.push(Spelling::parse(place, &text, &meaning, operators).ok_or(text));
            }
        }
    }
    spellings
}
