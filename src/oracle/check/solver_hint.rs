//! Says so when a transcript that could not be judged looks like another solver's output.

use super::Verdict;
use super::transcript::Checked;
use crate::oracle::formats::prolog::solver_hint;
use crate::session::SessionError;
use crate::syntax::Source;

/// Adds the hint to the first error, or else to the first claim that is unknown.
pub fn add_to(checked: &mut Checked, source: &Source) {
    let error = checked.faults.iter_mut().find_map(|fault| match fault {
        SessionError::Program(error) => Some(error),
        _ => None,
    });
    let reason = checked.claims.iter_mut().find_map(|claim| match &mut claim.verdict {
        Verdict::Unknown { reason, .. } => Some(reason),
        Verdict::Sound { .. } | Verdict::Unsound { .. } => None,
    });
    let Some(hint) = (error.is_some() || reason.is_some()).then(|| solver_hint(source)).flatten()
    else {
        return;
    };
    match (error, reason) {
        (Some(error), _) => *error = error.clone().with_hint(hint),
        (None, Some(reason)) => *reason += &format!("\nhint: {hint}"),
        (None, None) => {}
    }
}
