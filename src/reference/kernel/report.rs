//! What the checker says about a search.

use std::fmt;

use crate::proof::{Axiom, Fact, FactId, Node};
use crate::reference::meaning::numeric::NumericError;
use crate::syntax::Atom;

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The steps that were accepted.
    pub steps: u64,
    /// The accepted steps of each axiom, at its [`Axiom::index`].
    pub by_axiom: [u64; 25],
    pub refusal: Option<Refusal>,
    /// Empty exactly when the answers are certified to be all the answers.
    pub uncertified: Vec<Uncertified>,
}

/// The first step that does not hold.
#[derive(Clone, Debug, thiserror::Error)]
#[error("step {step} ({rule}) is refused: {reason}{}", self.culprit(), rule = self.rule())]
pub struct Refusal {
    /// The step's rank, from 1.
    pub step: u64,
    /// `None` for a step of the machine.
    pub axiom: Option<Axiom>,
    pub reason: Reason,
    /// The first conclusion that the step cannot have.
    pub conclusion: Option<Box<Fact>>,
}

impl Refusal {
    /// The conclusion as a proof file has it, so that it can be found there.
    fn culprit(&self) -> String {
        const MOST_CHARACTERS: usize = 300;
        let text = self.conclusion.as_ref().and_then(|fact| serde_json::to_string(fact).ok());
        let shown = |text: String| match text.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => format!("; it concludes {}…", &text[..end]),
            None => format!("; it concludes {text}"),
        };
        text.map(shown).unwrap_or_default()
    }

    fn rule(&self) -> String {
        match self.axiom {
            None => "of the machine".to_owned(),
            Some(axiom) => format!("axiom {axiom}"),
        }
    }
}

/// The name and arity of a predicate.
#[derive(Clone, Copy, Debug)]
pub struct Callee(pub Atom, pub usize);

impl fmt::Display for Callee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.0.name(), self.1)
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum Reason {
    #[error("it cites a fact that is not live: {0} was never made, or its branch is closed")]
    DeadFact(FactId),
    #[error("it names a node that is not live: {0} was never made, or its branch is closed")]
    DeadNode(Node),
    #[error("it makes a node that is not fresh: {0}")]
    NotFresh(Node),
    #[error("the fact number {0} is already used, or too large")]
    BadNumber(FactId),
    #[error("it holds {0}")]
    Malformed(&'static str),
    #[error("it lacks a premise: {0}")]
    MissingPremise(&'static str),
    #[error("the rule cannot conclude a fact of this form")]
    WrongForm,
    #[error("the conclusion does not follow from the premises")]
    NotImplied,
    #[error("it is not an instance of this schema, which has {0}")]
    NotAnInstance(&'static str),
    #[error("the side condition fails: {0}")]
    SideCondition(&'static str),
    #[error("the multipliers are wrong: {0}")]
    Multipliers(&'static str),
    #[error("{0}")]
    Numeric(Box<NumericError>),
    #[error("it is too large to check")]
    TooLarge,
    #[error("it does not restate the program: {0}")]
    NotInProgram(&'static str),
    #[error("it is out of order: {0}")]
    OutOfOrder(&'static str),
    #[error("{}/{} does not give this result", .0.name(), .1)]
    WrongResult(Atom, usize),
    #[error("it goes on after a call of {0} that fails")]
    NoResult(Callee),
    #[error("the clause is not the goal that {0} calls")]
    WrongGoal(Callee),
    #[error("the answer cannot be read: {0}")]
    UnreadableAnswer(String),
    #[error("the facts do not imply `{0}` in the answer")]
    AnswerNotImplied(String),
    #[error("the answer is given in a branch that has no solution: {0}")]
    FalseAnswer(String),
}

pub(super) type Checked<T = ()> = Result<T, Reason>;

#[inline]
pub(super) fn require(condition: bool, reason: Reason) -> Checked {
    if condition { Ok(()) } else { Err(reason) }
}

/// A reason why the answers may not be all the answers, or may rest on trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Uncertified {
    /// A cut that another solver might not have reached, or not with this solution first.
    Cut,
    /// A condition that another solver might not have solved, or not with this solution first.
    IfThenElse,
    /// A built-in or dynamic predicate whose result the kernel cannot work out.
    BuiltIn(Atom, usize),
    /// A built-in that looks at a variable under constraints.
    Pending(Atom, usize),
    /// A cut, a condition or a built-in was checked, and later steps leave standard execution.
    NotStandard,
    /// A branch ends in neither a contradiction nor an answer.
    AbandonedBranch,
    /// A clause of this predicate was not tried, although its head may match.
    SkippedClause(Atom, usize),
    /// A case of a disjunction or a bisection was not opened.
    SkippedCase,
    /// An answer was given while a goal was still to be solved.
    UnsolvedGoal,
    /// An answer holds a float in Prolog IV mode, or a fraction in ISO mode.
    Notation,
    StoppedEarly,
}

impl fmt::Display for Uncertified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cut => write!(f, "a cut may have removed answers"),
            Self::IfThenElse => write!(f, "an if-then-else or a negation is taken on trust"),
            Self::BuiltIn(name, arity) => write!(f, "{}/{arity} is taken on trust", name.name()),
            Self::Pending(name, arity) => {
                write!(f, "{}/{arity} depends on how far constraints are propagated", name.name())
            }
            Self::NotStandard => {
                write!(
                    f,
                    "a cut or a built-in needs goals to be solved in full, from left to right"
                )
            }
            Self::AbandonedBranch => {
                write!(f, "a branch ends in neither a contradiction nor an answer")
            }
            Self::SkippedClause(name, arity) => {
                write!(f, "a clause of {}/{arity} that may match was not tried", name.name())
            }
            Self::SkippedCase => write!(f, "a case of a disjunction or a split was not tried"),
            Self::UnsolvedGoal => write!(f, "an answer was given before every goal was solved"),
            Self::Notation => write!(f, "an answer holds a number that its mode cannot write"),
            Self::StoppedEarly => write!(f, "the search stopped early"),
        }
    }
}
