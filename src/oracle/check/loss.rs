//! Is there a solution of the query that no answer admits?

use super::answers::Answer;
use super::{EVALUATION, FaultKind, Judge, SEARCH, Verdict, shortest, unsound};
use crate::reference::prover::{Doubt, Evaluation, Search, Witness};
use crate::syntax::Clause;

/// After this many branches are left open, the others get less effort.
const MOST_HARD_BRANCHES: usize = 4;
/// The most regions that a verdict lists.
const MOST_REGIONS: usize = 20;

impl Judge {
    pub(super) fn loses_nothing(&self, answers: &[Answer]) -> Result<(), Verdict> {
        let answers: Vec<&Answer> = answers.iter().collect();
        let open = self.open_branches(&answers)?;
        let Some(shortfall) = self.survey.shortfall() else {
            let Some((doubt, _)) = open.first() else { return Ok(()) };
            let reason = format!("a solution may be lost: {doubt}");
            let is_short = open.len() <= MOST_REGIONS;
            let regions = open.into_iter().map(|(_, region)| region).filter(|_| is_short).collect();
            return Err(Verdict::Unknown { reason, regions });
        };
        // The constraints around the calls may be enough, and the calls may never end.
        let (within, outside) = ([&*self.query], self.negations(&answers, 0));
        let mut bounds = Witness::default();
        for unfolds in [false, true] {
            let search = self.search(&within, &outside);
            let search = Search { unfolds: unfolds && search.unfolds, ..search };
            match self.find_lost(search, &answers, true)? {
                None => return Ok(()),
                Some((_, narrower)) if !narrower.is_empty() => bounds = narrower,
                Some(_) => {}
            }
        }
        let ours = match open.first() {
            Some((_, region)) => format!("our answer {region} may not be covered"),
            None => "the claim covers every answer that we found".to_owned(),
        };
        let regions = (!bounds.is_empty()).then(|| bounds.to_string()).into_iter().collect();
        Err(Verdict::Unknown { reason: format!("{ours}, but {shortfall}"), regions })
    }

    /// The branches of our search that are not shown to be covered, each with why and where.
    fn open_branches(&self, answers: &[&Answer]) -> Result<Vec<(Doubt, String)>, Verdict> {
        let mut open = Vec::new();
        for (place, branch) in self.survey.branches.iter().enumerate() {
            let (outline, outside) = ([&branch.answer.clause], self.negations(answers, place));
            let search = self.search(&outline, &outside);
            if let (Evaluation::False, _) = search.run(&Witness::default(), EVALUATION) {
                continue;
            }
            let in_full = branch.in_full();
            let within: &[&Clause] = in_full.as_ref().map_or(&outline, |both| both);
            let is_thorough = open.len() < MOST_HARD_BRANCHES;
            match self.find_lost(Search { within, ..search }, answers, is_thorough)? {
                None => {}
                Some((doubt, bounds)) if bounds.is_exact() => {
                    open.push((doubt, branch.text.clone()))
                }
                Some((doubt, bounds)) => open.push((doubt, format!("{}, {bounds}", branch.text))),
            }
        }
        Ok(open)
    }

    /// Gives the verdict on a witness, nothing on a refutation, and otherwise what is left open.
    /// A witness counts only once the query and the answers themselves were evaluated at it.
    fn find_lost(
        &self,
        search: Search,
        answers: &[&Answer],
        is_thorough: bool,
    ) -> Result<Option<(Doubt, Witness)>, Verdict> {
        let is_lost =
            |it: &Witness| self.is_outside(answers, it) && self.query_holds(it) == Some(true);
        let confirm = |witness| shortest(witness, is_lost);
        let effort = if is_thorough { SEARCH } else { EVALUATION };
        match (Search { confirm: Some(&confirm), ..search }).run(&Witness::default(), effort) {
            (Evaluation::True(it), _) => Err(unsound(FaultKind::LostSolution, Some(&it), None)),
            (Evaluation::False, _) => Ok(None),
            (Evaluation::Unknown(doubt), bounds) => Ok(Some((doubt, bounds.rounded(6)))),
        }
    }
}
