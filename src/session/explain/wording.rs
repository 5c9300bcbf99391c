//! Terms and facts as text, with the program's names for the nodes.

use std::cell::RefCell;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::proof::{Definition, Domain, Fact, Interval, Kinds, Linear, Node, Number, Term};
use crate::reference::meaning::trees::kinds_tested;
use crate::syntax::{
    self, Atom, Clause, Fixity, Operators, TermId, View, WriteOptions, quote_atom, write_bound,
    write_float, write_term,
};

/// How many subterms of one term are shown, which also bounds the recursion.
const SHOWN: usize = 40;

pub struct Wording<'a> {
    operators: &'a Operators,
    names: FxHashMap<Node, String>,
    constructions: FxHashMap<Node, &'a (Atom, Vec<Term>)>,
    /// How many nodes have had a name made up.
    named: usize,
    /// The variables of library clauses. They are shown by their values, or else as `_H1` and so on.
    helpers: FxHashMap<Node, Helper>,
    helpers_made: usize,
    helpers_shown: RefCell<IndexSet<usize>>,
    /// What each variable has been made equal to on this branch, in the order of `trail`.
    values: FxHashMap<Node, Term>,
    trail: Vec<Node>,
}

struct Helper {
    serial: usize,
    /// Whether it has become part of the value of one of the program's variables.
    is_exposed: bool,
}

impl<'a> Wording<'a> {
    pub fn new(operators: &'a Operators) -> Wording<'a> {
        Wording {
            operators,
            names: FxHashMap::default(),
            constructions: FxHashMap::default(),
            named: 0,
            helpers: FxHashMap::default(),
            helpers_made: 0,
            helpers_shown: RefCell::default(),
            values: FxHashMap::default(),
            trail: Vec::new(),
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for node in self.trail.drain(mark.min(self.trail.len())..) {
            self.values.remove(&node);
        }
    }

    fn reuse(&mut self, node: Node) {
        self.constructions.remove(&node);
        self.helpers.remove(&node);
        self.values.remove(&node);
    }

    pub fn define_helper(&mut self, node: Node) {
        self.reuse(node);
        self.helpers_made += 1;
        self.helpers.insert(node, Helper { serial: self.helpers_made, is_exposed: false });
    }

    /// Follows the values of the variables that `follows` accepts.
    fn value<'t>(&'t self, mut term: &'t Term, follows: impl Fn(Node) -> bool) -> &'t Term {
        // A node that is used again could close a cycle.
        for _ in 0..=self.values.len() {
            match term {
                Term::Node(node)
                    if follows(*node)
                        && let Some(next) = self.values.get(node) =>
                {
                    term = next
                }
                _ => break,
            }
        }
        term
    }

    fn variable(&self, term: &Term) -> Option<Node> {
        match *term {
            Term::Node(node) if !self.constructions.contains_key(&node) => Some(node),
            _ => None,
        }
    }

    /// Whether a term is, so far, a variable that the program has not seen.
    pub fn is_private(&self, term: &Term) -> bool {
        let helper = self.variable(self.value(term, |_| true)).and_then(|it| self.helpers.get(&it));
        helper.is_some_and(|helper| !helper.is_exposed)
    }

    /// Notes an equality, and gives its text if it binds a variable that the program has seen.
    pub fn equate(&mut self, x: &Term, y: &Term) -> Option<String> {
        let [x, y] = [x, y].map(|term| self.value(term, |_| true).clone());
        let is_turned = self.is_private(&y) || self.variable(&x).is_none();
        let (variable, value) = if is_turned { (y, x) } else { (x, y) };
        let node = self.variable(&variable).filter(|_| variable != value)?;
        let text = (!self.is_private(&variable)).then(|| self.equality(&variable, &value));
        if text.is_some() {
            self.expose(&value);
        }
        self.values.insert(node, value);
        self.trail.push(node);
        text
    }

    fn expose(&mut self, term: &Term) {
        let mut parts = vec![term.clone()];
        for _ in 0..SHOWN {
            let Some(part) = parts.pop() else { break };
            let Term::Node(node) = *self.value(&part, |_| true) else { continue };
            parts.extend(self.constructions.get(&node).into_iter().flat_map(|it| it.1.clone()));
            self.helpers.entry(node).and_modify(|helper| helper.is_exposed = true);
        }
    }

    /// Names the nodes of an instance after the clause's variables.
    pub fn instantiate(&mut self, clause: &Clause, nodes: &[Node], suffix: &str) {
        let mut used = FxHashSet::default();
        for (name, &node) in clause.terms.variables().iter().zip(nodes) {
            // Two variables share a name when `ex` binds it.
            if name != "_" && used.insert(name) {
                self.reuse(node);
                self.names.insert(node, format!("{name}{suffix}"));
            } else {
                self.define_free(node);
            }
        }
    }

    fn define_free(&mut self, node: Node) {
        self.named += 1;
        self.reuse(node);
        self.names.insert(node, format!("_{}", self.named));
    }

    pub fn define(&mut self, definition: &'a Definition, is_in_library: bool) {
        match &definition.construction {
            Some(construction) => {
                self.reuse(definition.node);
                self.constructions.insert(definition.node, construction);
            }
            None if is_in_library => self.define_helper(definition.node),
            None => self.define_free(definition.node),
        }
    }

    fn build(&self, term: &Term, into: &mut syntax::Term) -> TermId {
        let text = match self.value(term, |node| self.helpers.contains_key(&node)) {
            _ if is_full(into) => "...".to_owned(),
            Term::Node(node) if let Some((name, parts)) = self.constructions.get(node) => {
                // Counts this subterm before its parts, so that a cycle meets the limit.
                into.declare("");
                let parts: Vec<_> = parts.iter().map(|part| self.build(part, into)).collect();
                return into.compound(*name, &parts);
            }
            Term::Node(node) if let Some(helper) = self.helpers.get(node) => {
                format!("_H{}", self.helpers_shown.borrow_mut().insert_full(helper.serial).0 + 1)
            }
            Term::Node(node) => self.names.get(node).cloned().unwrap_or_default(),
            Term::Atom(name) => return into.atom(*name),
            Term::Number(number) => number.to_string(),
            Term::Float(bits) => write_float(f64::from_bits(*bits)),
        };
        verbatim(text, into)
    }

    /// Like `build`, for a term of a clause whose variables are these nodes.
    fn copy(
        &self,
        (clause, nodes): (&Clause, &[Node]),
        id: TermId,
        into: &mut syntax::Term,
    ) -> TermId {
        match clause.terms.view(id) {
            View::Variable(index) => self.build(&Term::Node(nodes[index]), into),
            View::Atom(name) => into.atom(name),
            View::Number(number) => into.number(number.clone()),
            View::Compound(..) if is_full(into) => verbatim("...".to_owned(), into),
            View::Compound(name, parts) => {
                into.declare("");
                let parts: Vec<_> =
                    parts.iter().map(|&id| self.copy((clause, nodes), id, into)).collect();
                into.compound(name, &parts)
            }
        }
    }

    /// A term as its clause writes it, and not as the equalities since have made it.
    pub fn pattern(&self, instance: (&Clause, &[Node]), id: TermId) -> String {
        self.write(|into| self.copy(instance, id, into))
    }

    pub fn term(&self, term: &Term) -> String {
        self.write(|into| self.build(term, into))
    }

    fn write(&self, build: impl FnOnce(&mut syntax::Term) -> TermId) -> String {
        let mut built = syntax::Term::default();
        let id = build(&mut built);
        let options = WriteOptions { quoted: true, priority: 699, ..WriteOptions::default() };
        write_term(&built, id, self.operators, options)
    }

    pub fn equality(&self, x: &Term, y: &Term) -> String {
        format!("{} = {}", self.term(x), self.term(y))
    }

    /// A call, with its name between the arguments if it is an operator like `=`.
    pub fn goal(&self, name: Atom, arguments: Vec<String>) -> String {
        match (self.operators.get(name, Fixity::Infix), &arguments[..]) {
            (Some(it), [x, y]) if it.priority >= 700 => format!("{x} {} {y}", quote_atom(name)),
            _ => call(&quote_atom(name), arguments),
        }
    }

    fn call(&self, name: &str, arguments: &[Term]) -> String {
        call(name, arguments.iter().map(|term| self.term(term)).collect())
    }

    pub fn fact(&self, fact: &Fact) -> String {
        match fact {
            Fact::False => "false".to_owned(),
            Fact::Equal(x, y) => self.equality(x, y),
            Fact::In(x, set) => format!("{} ~ {}", self.term(x), domain(set)),
            Fact::Relation(relation, arguments) => self.call(relation.name(), arguments),
            Fact::NonNegative(linear) => format!("{} >= 0", self.linear(linear)),
            Fact::Zero(linear) => format!("{} = 0", self.linear(linear)),
            Fact::NotDif(x, y) => self.call("notdif", &[x.clone(), y.clone()]),
            Fact::DifPrime(x, y) => self.call("difprime", &[x.clone(), y.clone()]),
            Fact::Call(name, arguments) => self.call(&quote_atom(*name), arguments),
        }
    }

    fn linear(&self, linear: &Linear) -> String {
        let product = |(factor, node): &(Number, Node)| {
            let name = self.term(&Term::Node(*node));
            match factor.to_string().as_str() {
                "1" => name,
                "-1" => format!("-{name}"),
                factor => format!("{factor}*{name}"),
            }
        };
        let constant = Some(linear.constant.to_string());
        let constant = constant.filter(|text| text != "0" || linear.terms.is_empty());
        let parts: Vec<_> = linear.terms.iter().map(product).chain(constant).collect();
        parts.join(" + ").replace(" + -", " - ")
    }
}

fn is_full(term: &syntax::Term) -> bool {
    term.ids().len() + term.variables().len() > 2 * SHOWN
}

fn verbatim(text: String, into: &mut syntax::Term) -> TermId {
    let index = into.declare(text);
    into.variable(index)
}

pub fn call(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(",")) }
}

fn domain(domain: &Domain) -> String {
    match domain {
        Domain::Kinds(kinds) => kinds_text(*kinds),
        Domain::Reals(intervals) => reals(intervals),
        Domain::Lists(size) => format!("lists({size})"),
        Domain::ListsFrom(size) => format!("lists_from({size})"),
        Domain::Vectors(elements) => {
            format!("[{}]", elements.iter().map(|each| reals(each)).collect::<Vec<_>>().join(","))
        }
    }
}

/// The shortest intersection of basic sub-domains that gives these kinds.
fn kinds_text(Kinds(kinds): Kinds) -> String {
    let basic = &syntax::Relation::ALL[..12];
    let chosen = |mask: u32| (0..12).filter(move |at| mask >> at & 1 == 1).map(|at| basic[at]);
    let gives =
        |&mask: &u32| chosen(mask).filter_map(kinds_tested).reduce(|a, b| a & b) == Some(kinds);
    let by_size =
        (1..=4).flat_map(|size| (1..1u32 << 12).filter(move |mask| mask.count_ones() == size));
    match by_size.into_iter().find(gives) {
        Some(mask) => chosen(mask).map(|relation| relation.name()).collect::<Vec<_>>().join(" n "),
        None => format!("kinds({kinds})"),
    }
}

fn reals(intervals: &[Interval]) -> String {
    let one = |it: &Interval| {
        let end = |is_open| if is_open { 'o' } else { 'c' };
        let side = |is_open| if is_open { 't' } else { 'e' };
        match (it.low.is_finite(), it.high.is_finite()) {
            (false, false) => "real".to_owned(),
            (true, false) => format!("g{}({})", side(it.low_open), write_bound(it.low)),
            (false, true) => format!("l{}({})", side(it.high_open), write_bound(it.high)),
            (true, true) => {
                let (low, high) = (write_bound(it.low), write_bound(it.high));
                format!("{}{}({low},{high})", end(it.low_open), end(it.high_open))
            }
        }
    };
    let pieces: Vec<_> = intervals.iter().map(one).collect();
    if pieces.is_empty() { "ntree".to_owned() } else { pieces.join(" u ") }
}
