//! Terms and facts as text, with the program's names for the nodes.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::proof::{Definition, Domain, Fact, Interval, Kinds, Linear, Node, Number, Term};
use crate::reference::kernel::kinds_tested;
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
}

impl<'a> Wording<'a> {
    pub fn new(operators: &'a Operators) -> Wording<'a> {
        let (names, constructions) = Default::default();
        Wording { operators, names, constructions, named: 0 }
    }

    /// Names the nodes of an instance after the clause's variables.
    pub fn instantiate(&mut self, clause: &Clause, nodes: &[Node], suffix: &str) {
        let mut used = FxHashSet::default();
        for (name, &node) in clause.terms.variables().iter().zip(nodes) {
            // Two variables share a name when `ex` binds it.
            if name != "_" && used.insert(name) {
                self.constructions.remove(&node);
                self.names.insert(node, format!("{name}{suffix}"));
            } else {
                self.define_free(node);
            }
        }
    }

    fn define_free(&mut self, node: Node) {
        self.named += 1;
        self.constructions.remove(&node);
        self.names.insert(node, format!("_{}", self.named));
    }

    pub fn define(&mut self, definition: &'a Definition) {
        match &definition.construction {
            Some(construction) => drop(self.constructions.insert(definition.node, construction)),
            None => self.define_free(definition.node),
        }
    }

    fn build(&self, term: &Term, into: &mut syntax::Term) -> TermId {
        let text = match term {
            _ if is_full(into) => "...".to_owned(),
            Term::Node(node) if let Some((name, parts)) = self.constructions.get(node) => {
                // Counts this subterm before its parts, so that a cycle meets the limit.
                into.declare("");
                let parts: Vec<_> = parts.iter().map(|part| self.build(part, into)).collect();
                return into.compound(*name, &parts);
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
