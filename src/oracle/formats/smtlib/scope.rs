//! What the names of a script stand for, and from the text of a term to the term.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::sexp::{Kind, Sexp};
use super::terms::{TermId, Terms};
use super::{CommandError, theories, values};
use crate::oracle::formats::model_file::Unsupported;
use crate::oracle::model::{Op, Sort};

/// The most terms that applications of defined functions may expand to.
const MOST_COPIED: usize = 3_000_000;

#[derive(Clone)]
pub enum Meaning {
    /// A body over some parameters. A constant has none.
    Function(Vec<TermId>, TermId),
    Sort(Sort),
    Unsupported(String),
}

#[derive(Default)]
pub struct Scope {
    pub terms: Terms,
    /// The meanings of each name, the innermost last. A sort's name has a space before it.
    names: FxHashMap<String, Vec<Meaning>>,
    /// The names in force, in the order in which they were bound.
    bound: Vec<String>,
    /// In a logic of reals alone, a numeral is a real.
    pub has_no_integers: bool,
    /// A command that we do not follow, and that may have bound any name.
    pub unfollowed: Option<Unsupported>,
}

enum Task<'a> {
    Read(Sexp<'a>),
    /// Applies the head of this list to the terms on top of the stack.
    Apply(Sexp<'a>, usize),
    /// Gives these names to the terms on top of the stack, for the length of a body.
    Bind(Vec<&'a str>, Sexp<'a>),
    Unbind(usize),
    /// Gives a lasting name to the term on top of the stack.
    Name(Sexp<'a>),
}

impl Scope {
    pub fn depth(&self) -> usize {
        self.bound.len()
    }

    pub fn bind(&mut self, name: &str, meaning: Meaning) {
        self.names.entry(name.to_owned()).or_default().push(meaning);
        self.bound.push(name.to_owned());
    }

    pub fn unbind_to(&mut self, depth: usize) {
        for name in self.bound.drain(depth.min(self.bound.len())..) {
            self.names.get_mut(&name).and_then(Vec::pop);
        }
    }

    pub fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.names.get(name)?.last()
    }

    /// Whether the name is, or ever was, bound.
    pub fn has_seen(&self, name: &str) -> bool {
        self.names.contains_key(name) || self.unfollowed.is_some()
    }

    pub fn sort(&self, sort: Sexp) -> Result<Sort, CommandError> {
        let name = identifier(sort);
        match (name, self.meaning(&format!(" {name}"))) {
            (_, Some(Meaning::Sort(sort))) => Ok(*sort),
            (_, Some(Meaning::Unsupported(reason))) => Err(CommandError::unsupported(sort, reason)),
            ("Bool", _) => Ok(Sort::Bool),
            ("Int", _) => Ok(Sort::Int),
            ("Real", _) => Ok(Sort::Real),
            _ => Err(self.unknown(sort, "sort")),
        }
    }

    fn unknown(&self, sexp: Sexp, what: &str) -> CommandError {
        let name = identifier(sexp);
        match (theories::other_theory(name), &self.unfollowed) {
            (Some(theory), _) => CommandError::unsupported(
                sexp,
                format!("the theory of {theory} is not known: {name:.60}"),
            ),
            (None, Some(unsupported)) => CommandError::Unsupported(unsupported.clone()),
            (None, None) => {
                sexp.error(format!("the {what} {} is not declared", sexp.excerpt())).into()
            }
        }
    }

    /// Reads a term. The names that it gives with `:named` are bound afterwards.
    pub fn term(&mut self, sexp: Sexp) -> Result<TermId, CommandError> {
        let depth = self.depth();
        let mut labels = Vec::new();
        let term = self.read(sexp, &mut labels);
        self.unbind_to(depth);
        match &term {
            Ok(_) => labels
                .into_iter()
                .for_each(|(name, it)| self.bind(name, Meaning::Function(Vec::new(), it))),
            Err(CommandError::Unsupported(unsupported)) if sexp.text().contains(":named") => {
                self.unfollowed.get_or_insert_with(|| unsupported.clone());
            }
            Err(_) => {}
        }
        term
    }

    fn read<'a>(
        &mut self,
        root: Sexp<'a>,
        labels: &mut Vec<(&'a str, TermId)>,
    ) -> Result<TermId, CommandError> {
        let mut tasks = vec![Task::Read(root)];
        let mut stack: Vec<TermId> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Read(sexp) if sexp.kind() == Kind::List => self.plan(sexp, &mut tasks)?,
                Task::Read(sexp) => stack.push(self.leaf(sexp, labels)?),
                Task::Apply(head, count) => {
                    let arguments = stack.split_off(stack.len() - count);
                    stack.push(self.apply(head, &arguments)?);
                }
                Task::Bind(names, body) => {
                    tasks.extend([Task::Unbind(self.depth()), Task::Read(body)]);
                    for (term, name) in
                        stack.split_off(stack.len() - names.len()).into_iter().zip(names)
                    {
                        self.bind(name, Meaning::Function(Vec::new(), term));
                    }
                }
                Task::Unbind(depth) => self.unbind_to(depth),
                Task::Name(name) => labels.extend(name.symbol().zip(stack.last().copied())),
            }
        }
        stack.pop().ok_or_else(|| root.error("expected a term").into())
    }

    /// Adds the tasks that leave the term of a list on the stack.
    fn plan<'a>(&self, list: Sexp<'a>, tasks: &mut Vec<Task<'a>>) -> Result<(), CommandError> {
        let items = list.items();
        match (list.head(), &items[..]) {
            (Some("let"), &[_, bindings, body]) if bindings.kind() == Kind::List => {
                let pairs =
                    bindings.items().into_iter().map(named).collect::<Result<Vec<_>, _>>()?;
                tasks.push(Task::Bind(pairs.iter().map(|it| it.0).collect(), body));
                tasks.extend(pairs.iter().rev().map(|it| Task::Read(it.1)));
            }
            (Some("!"), [_, term, attributes @ ..]) => {
                let names = attributes.windows(2).filter(|pair| pair[0].word() == Some(":named"));
                tasks.extend(names.map(|pair| Task::Name(pair[1])).chain([Task::Read(*term)]));
            }
            (Some("as"), &[_, term, sort]) => {
                tasks.push(self.sort(sort).map(|_| Task::Read(term))?)
            }
            (Some("_"), _) => return Err(self.unknown(list, "constant")),
            (Some("forall" | "exists" | "lambda" | "match"), [head, ..]) => {
                return Err(self.unknown(*head, "binder"));
            }
            (head, [function, arguments @ ..]) if head != Some("let") && !arguments.is_empty() => {
                tasks.push(Task::Apply(*function, arguments.len()));
                tasks.extend(arguments.iter().rev().map(|&it| Task::Read(it)));
            }
            _ => return Err(list.error("expected a term").into()),
        }
        Ok(())
    }

    fn leaf(&mut self, sexp: Sexp, labels: &[(&str, TermId)]) -> Result<TermId, CommandError> {
        if let Some(value) = sexp.word().and_then(values::numeral) {
            let is_real = self.has_no_integers || sexp.text().contains('.');
            return Ok(self.terms.number(value, if is_real { Sort::Real } else { Sort::Int }));
        }
        match sexp.symbol() {
            Some(name) if self.meaning(name).is_some() => self.apply(sexp, &[]),
            Some(name @ ("true" | "false")) => {
                Ok(self.terms.number(u8::from(name == "true"), Sort::Bool))
            }
            name => labels
                .iter()
                .find(|it| Some(it.0) == name)
                .map(|it| it.1)
                .ok_or_else(|| self.unknown(sexp, "name")),
        }
    }

    fn apply(&mut self, head: Sexp, arguments: &[TermId]) -> Result<TermId, CommandError> {
        let takes = |what: String| {
            CommandError::from(head.error(format!("{} takes {what}", head.excerpt())))
        };
        let name = head.symbol().unwrap_or_default();
        match self.meaning(name).cloned() {
            Some(Meaning::Unsupported(reason)) => Err(CommandError::unsupported(head, reason)),
            Some(Meaning::Function(parameters, body)) => {
                let fits = |(&parameter, &argument)| {
                    is_within(self.terms.sort(argument), self.terms.sort(parameter))
                };
                if parameters.len() != arguments.len()
                    || !parameters.iter().zip(arguments).all(fits)
                {
                    let sorts: Vec<_> = parameters
                        .iter()
                        .map(|&it| values::sort_name(self.terms.sort(it)))
                        .collect();
                    return Err(takes(format!("arguments of the sorts ({})", sorts.join(" "))));
                }
                if self.terms.copied > MOST_COPIED && !parameters.is_empty() {
                    return Err(CommandError::unsupported(
                        head,
                        "the defined functions expand to too many terms",
                    ));
                }
                Ok(self.terms.instance(body, &parameters, arguments))
            }
            Some(Meaning::Sort(_)) | None => match theories::function(name, arguments.len()) {
                Some(function) => function.apply(&mut self.terms, arguments).map_err(takes),
                None => self.test_of_integer(head, arguments),
            },
        }
    }

    /// `is_int` and `(_ divisible n)` both ask whether a quotient is its own floor.
    fn test_of_integer(
        &mut self,
        head: Sexp,
        arguments: &[TermId],
    ) -> Result<TermId, CommandError> {
        let divisor = match (identifier(head), &head.items()[..]) {
            ("is_int", []) => Some(Rational::from(1)),
            ("divisible", [_, _, index]) => {
                index.word().and_then(values::numeral).filter(|it| *it > 0)
            }
            _ => return Err(self.unknown(head, "function")),
        };
        let (Some(divisor), &[term]) = (divisor, arguments) else {
            return Err(head
                .error(format!(
                    "{} takes 1 argument, and no index but a positive one",
                    head.excerpt()
                ))
                .into());
        };
        if self.terms.sort(term) == Sort::Bool {
            return Err(head.error(format!("{} takes a number", head.excerpt())).into());
        }
        let divisor = self.terms.number(divisor, Sort::Real);
        let quotient = self.terms.apply(Op::Divide, [term, divisor], Sort::Real);
        let floor = self.terms.apply(Op::Floor, [quotient], Sort::Int);
        Ok(self.terms.apply(Op::Eq, [floor, quotient], Sort::Bool))
    }
}

/// Whether a term of one sort may stand where another is wanted.
pub fn is_within(given: Sort, wanted: Sort) -> bool {
    given == wanted || (given, wanted) == (Sort::Int, Sort::Real)
}

/// The parts of `(name thing)`.
pub fn named(pair: Sexp<'_>) -> Result<(&str, Sexp<'_>), CommandError> {
    let parts =
        if let [name, thing] = pair.items()[..] { name.symbol().zip(Some(thing)) } else { None };
    parts.ok_or_else(|| pair.error("expected a name and one thing after it, in parentheses").into())
}

/// The name in `x`, `(_ x 8)`, `(as x S)` or `(x S T)`.
fn identifier(sexp: Sexp<'_>) -> &str {
    let items = sexp.items();
    let name =
        items.get(usize::from(matches!(sexp.head(), Some("_" | "as")))).copied().unwrap_or(sexp);
    name.symbol().unwrap_or(name.text())
}
