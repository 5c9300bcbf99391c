//! What the formats of models have in common. A model is a file of problems for a solver, and its
//! answer is what the solver prints for it.

use rug::Rational;

use crate::oracle::model::{Expr, Problem, Reply};
use crate::syntax::{Diagnostic, Source};

/// A model that has been read.
pub trait ModelFile: Sync {
    /// What the file asks, in order.
    fn questions(&self) -> &[Question];

    /// Reads a solver's output, which gives one response for each question.
    fn read_output(&self, output: &Source) -> Result<Vec<Response>, Diagnostic>;

    /// The responses that the file itself states, if it states any.
    fn stated(&self) -> Option<Vec<Response>>;

    /// A solution of a question, as the lines that a solver would print for it.
    /// The point gives a value to every variable of the question's problem.
    fn show(&self, question: usize, point: &[Expr]) -> String;

    /// Each output of a solution, by its name, with its value as a solver would print it.
    fn named(&self, question: usize, point: &[Expr]) -> Vec<(String, String)> {
        let problem = self.questions().get(question).and_then(|it| it.problem.as_ref().ok());
        let pairs = problem.into_iter().flat_map(|it| &it.variables).zip(point);
        let named = pairs.filter_map(|(variable, value)| {
            Some((
                variable.name.clone(),
                value.number().filter(|_| variable.is_output)?.to_string(),
            ))
        });
        named.collect()
    }

    fn machine_numbers(&self, _question: usize) -> MachineNumbers<'_> {
        MachineNumbers::default()
    }
}

/// Where a format lets solvers compute a problem with the numbers of a machine.
#[derive(Clone, Copy, Default)]
pub struct MachineNumbers<'a> {
    /// If its reals are floats: the same problem, with its constants rounded to binary64.
    pub rounded: Option<&'a Problem>,
    /// The model asks for its floats no more precisely than this.
    pub precision: Option<&'a Rational>,
    /// The integer variables to which each solver gives bounds of its own.
    pub unbounded: &'a [usize],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub line: usize,
    /// What a report calls it, such as `solve minimize cost`.
    pub text: String,
    pub problem: Result<Problem, Unsupported>,
}

/// A part of a well-formed model to which we give no meaning.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {reason}")]
pub struct Unsupported {
    pub line: usize,
    /// Names the part, as in `the constraint my_global is not known`.
    pub reason: String,
}

/// What a solver's output says of one question.
#[derive(Clone, Debug, PartialEq)]
pub struct Response {
    pub reply: Reply,
    /// The line of the output at which each answer of the reply starts.
    pub lines: Vec<usize>,
    pub remark: Option<Remark>,
}

/// What an output says beside its reply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// The objective can be bettered without end.
    Unbounded,
    /// The solver could not tell, stopped early or reported an error, as the text says.
    GaveUp(String),
    /// After some solutions, the solver reported an error.
    Failed(String),
    /// The output goes on, but the rest was not read, for this reason.
    Unread(String),
}

impl Response {
    /// The response of a solver that claims nothing.
    pub fn silent(reason: impl Into<String>) -> Response {
        let remark = Some(Remark::GaveUp(reason.into()));
        Response { reply: Reply::default(), lines: Vec::new(), remark }
    }
}
