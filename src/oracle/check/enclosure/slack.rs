//! How much wider a sound enclosure is than the best one.

use std::fmt;

/// How many binary64 numbers lie between the bounds of a sound claim and the best bounds.
///
/// An infinity is one step beyond the largest number. A claim of several boxes is measured by the
/// smallest box around them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Slack {
    pub(super) variables: Vec<VariableSlack>,
}

/// The slack of the bounds on one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VariableSlack {
    /// Its name.
    pub variable: String,
    /// The steps by which the lower bound could rise.
    pub below: u64,
    /// The steps by which the upper bound could fall.
    pub above: u64,
}

impl Slack {
    /// The steps at all ends together. With 0, no binary64 enclosure is tighter.
    pub fn steps(&self) -> u64 {
        self.variables.iter().flat_map(|it| [it.below, it.above]).fold(0, u64::saturating_add)
    }

    /// Each variable that the claim bounds.
    pub fn variables(&self) -> &[VariableSlack] {
        &self.variables
    }
}

impl fmt::Display for Slack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "slack {}", self.steps())?;
        if self.steps() == 0 {
            return f.write_str(": no binary64 bounds are tighter");
        }
        let wide = self.variables.iter().filter(|it| it.below > 0 || it.above > 0);
        let parts =
            wide.map(|it| format!("{} has {} below and {} above", it.variable, it.below, it.above));
        write!(
            f,
            " binary64 step{}: {}",
            if self.steps() == 1 { "" } else { "s" },
            parts.collect::<Vec<_>>().join(", ")
        )
    }
}
