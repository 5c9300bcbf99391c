//! A problem's advice on how to solve it. No advice changes the solutions.

/// Some variables to fix before those of the later phases.
#[derive(Clone, Debug, PartialEq)]
pub struct Phase {
    pub variables: Vec<usize>,
    pub pick: Pick,
    pub branch: Branch,
}

/// Which variable comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    InputOrder,
    /// The one with the fewest values.
    FirstFail,
    AntiFirstFail,
    /// The one with the least lower bound.
    Smallest,
    /// The one with the greatest upper bound.
    Largest,
}

/// Which of a variable's values are tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Min,
    Max,
    /// The lower half.
    Split,
    ReverseSplit,
}
