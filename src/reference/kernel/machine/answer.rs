//! A printed answer is read back, and must follow from the facts of its branch.

use rustc_hash::FxHashMap;

use super::answer_numbers::{number, quotient, reals};
use crate::proof::FactId;
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, Label};
use crate::reference::kernel::report::{Checked, Reason, Uncertified};
use crate::reference::kernel::set::Set;
use crate::reference::kernel::statement::Statement;
use crate::reference::kernel::tree_entailment::{Entailment, Flow, Halt};
use crate::reference::meaning::trees::kinds_tested;
use crate::syntax::{
    Atom, Clause, Mode, Operators, Relation, Source, Span, Term, TermId, View, WriteOptions,
    plain_label, pseudo_term, read_answer, write_float, write_term,
};

/// An answer as a Prolog IV constraint, whatever the mode of its text.
struct Printed {
    source: Source,
    term: Term,
    mode: Mode,
}

/// `Variable = right` or `Variable ~ right`.
#[derive(Clone, Copy)]
struct Conjunct {
    id: TermId,
    right: TermId,
}

struct AnswerReader<'a> {
    answer: &'a Printed,
    /// The cell of each variable. One that is not the query's gets the first cell that it faces.
    cells: FxHashMap<&'a str, Cell>,
    /// The conjuncts about each variable that has no cell yet.
    waiting: FxHashMap<&'a str, Vec<Conjunct>>,
    ready: Vec<(Cell, Conjunct)>,
    /// A number was written as the other mode writes it.
    has_foreign_number: bool,
}

impl Checker {
    pub(in crate::reference::kernel) fn answer(
        &mut self,
        premises: &[FactId],
        text: &str,
    ) -> Checked {
        self.end_goal()?;
        self.audit()?;
        let premises = self.facts.premises(premises)?;
        let (answer, query) = (Printed::read(text, &self.operators)?, self.query.clone());
        let mut reading = AnswerReader::new(&answer, self.query_variables(&query).collect())?;

        let mut entailment = Entailment::new(&mut self.graph);
        let mut culprit = None;
        let outcome = (|| {
            entailment.suppose_domains(&premises)?;
            entailment.propagate()?;
            while let Some((cell, conjunct)) = reading.ready.pop() {
                culprit = Some(conjunct);
                reading.show(&mut entailment, cell, conjunct)?;
            }
            culprit = reading.waiting.values().flatten().next().copied();
            culprit.map_or(Ok(()), |_| Err(Halt::Unshown))
        })();
        match outcome {
            Ok(()) => {
                if reading.has_foreign_number {
                    self.search.doubt(Uncertified::Notation);
                }
                self.search.end_in_answer();
                Ok(())
            }
            Err(Halt::Absurd) => Err(Reason::FalseAnswer("its sub-domains conflict".to_owned())),
            Err(Halt::OutOfFuel) => Err(Reason::TooLarge),
            Err(Halt::Unshown) => {
                let quoted = culprit.map(|conjunct| answer.quote(conjunct.id, &self.operators));
                Err(Reason::AnswerNotImplied(quoted.unwrap_or_else(|| text.to_owned())))
            }
        }
    }

    pub(super) fn query_variables<'a>(
        &self,
        query: &'a Clause,
    ) -> impl Iterator<Item = (&'a str, Cell)> {
        query.head.iter().filter_map(|&id| {
            match (query.terms.view(id), self.facts.claims().first()?) {
                (View::Variable(index), Statement::Instance(instance)) => {
                    Some((query.terms.variables()[index].as_str(), instance.variables[index]))
                }
                _ => None,
            }
        })
    }
}

impl Printed {
    fn read(text: &str, operators: &Operators) -> Checked<Printed> {
        let source = Source::new("<answer>", text);
        let term = read_answer(&source, Span { start: 0, end: source.text.len() }, operators);
        let term = term.map_err(|error| Reason::UnreadableAnswer(error.message.clone()))?;
        Ok(Printed { source, term, mode: operators.mode() })
    }

    fn quote(&self, id: TermId, operators: &Operators) -> String {
        let options = WriteOptions { quoted: true, ..WriteOptions::default() };
        match self.mode {
            Mode::Prolog4 => self.source.slice(self.term.span(id)).to_owned(),
            Mode::Iso => write_term(&self.term, id, &operators.in_mode(Mode::Prolog4), options),
        }
    }

    fn variable(&self, id: TermId) -> Option<&str> {
        let View::Variable(index) = self.term.view(id) else { return None };
        Some(&self.term.variables()[index])
    }

    /// Whether the text is how the other mode writes this constant.
    fn is_foreign(&self, id: TermId, label: Option<&Label>) -> bool {
        match (self.mode, label, self.term.view(id)) {
            (Mode::Prolog4, Some(Label::Float(bits)), _) => {
                write_float(f64::from_bits(*bits)) == self.source.slice(self.term.span(id))
            }
            (Mode::Iso, Some(Label::Number(value)), View::Compound(name, &[top, bottom])) => {
                name.name() == "^/" && quotient(&self.term, top, bottom).as_ref() == Some(value)
            }
            _ => false,
        }
    }
}

impl<'a> AnswerReader<'a> {
    /// Reads `A ex B ex c1, …, cn`.
    fn new(answer: &'a Printed, mut cells: FxHashMap<&'a str, Cell>) -> Checked<AnswerReader<'a>> {
        let (mut waiting, mut ready) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        let mut body = answer.term.root();
        while let View::Compound(Atom::EX, &[variable, scope]) = answer.term.view(body)
            && let Some(name) = answer.variable(variable)
            && answer.mode == Mode::Prolog4
        {
            cells.remove(name);
            body = scope;
        }
        let mut goals = vec![body];
        while let Some(id) = goals.pop() {
            match answer.term.view(id) {
                View::Atom(Atom::TRUE) => {}
                View::Compound(Atom::COMMA, &[first, rest]) => goals.extend([first, rest]),
                View::Compound(Atom::EQUALS | Atom::TILDE, &[left, right])
                    if let Some(name) = answer.variable(left) =>
                {
                    let conjunct = Conjunct { id, right };
                    match cells.get(name) {
                        Some(&cell) => ready.push((cell, conjunct)),
                        None => waiting.entry(name).or_default().push(conjunct),
                    }
                }
                _ => {
                    let expected = "each part must be Variable = term or Variable ~ term";
                    return Err(Reason::UnreadableAnswer(expected.to_owned()));
                }
            }
        }
        Ok(AnswerReader { answer, cells, waiting, ready, has_foreign_number: false })
    }

    fn show(&mut self, entailment: &mut Entailment, cell: Cell, conjunct: Conjunct) -> Flow {
        let (answer, term) = (self.answer, &self.answer.term);
        let mut pairs = vec![(cell, conjunct.right)];
        while let Some((cell, id)) = pairs.pop() {
            let relation = (term.callable(id))
                .and_then(|(name, parts)| Some((pseudo_term(name, parts.len())?, parts)));
            let holds = match (term.view(id), relation) {
                (View::Variable(index), _) => {
                    self.show_variable(entailment, cell, &term.variables()[index])?
                }
                _ if answer.is_foreign(id, entailment.graph.class_label(cell)) => {
                    self.has_foreign_number = true;
                    true
                }
                (View::Number(number), _) => {
                    let constant = entailment.graph.literal(number);
                    entailment.graph.same(cell, constant)
                }
                (_, Some((Relation::N, parts))) => {
                    pairs.extend(parts.iter().map(|&part| (cell, part)));
                    true
                }
                (_, Some((relation, _))) => match (number(term, id), kinds_tested(relation)) {
                    (Some(value), _) => entailment.graph.value(cell) == Some(&value),
                    (_, Some(kinds)) if relation.arity() == 1 => {
                        entailment.within(cell, &Set::kinds(kinds))?
                    }
                    _ => entailment
                        .within(cell, &Set::reals(reals(term, id).ok_or(Halt::Unshown)?))?,
                },
                (_, None) => {
                    let (name, parts) = term.callable(id).ok_or(Halt::Unshown)?;
                    let name = plain_label(name);
                    match entailment.unfold(cell)? {
                        Some(Label::Atom(it)) => it == name && parts.is_empty(),
                        Some(Label::Compound(it, cells)) => {
                            pairs.extend(cells.iter().copied().zip(parts.iter().copied()).rev());
                            it == name && cells.len() == parts.len()
                        }
                        _ => false,
                    }
                }
            };
            if !holds {
                return Err(Halt::Unshown);
            }
        }
        Ok(())
    }

    fn show_variable(
        &mut self,
        entailment: &mut Entailment,
        cell: Cell,
        name: &'a str,
    ) -> Flow<bool> {
        if let Some(&known) = self.cells.get(name) {
            return entailment.equal(cell, known);
        }
        if name != "_" {
            self.cells.insert(name, cell);
            let waiting = self.waiting.remove(name).unwrap_or_default();
            self.ready.extend(waiting.into_iter().map(|conjunct| (cell, conjunct)));
        }
        Ok(true)
    }
}
