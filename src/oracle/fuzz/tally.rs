//! How the cases of a campaign ended.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::intervals::Tightness;
use super::target::{Outcome, Suspect};

/// A campaign shows nothing unless it judges one case in this many.
const CASES_PER_JUDGED: u64 = 10;
/// Errors quote replies, so there may be as many kinds as cases. The first in order are kept.
const MOST_MESSAGES: usize = 12;
const OTHERS: &str = "…and others";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub cases: u64,
    /// Cases that looked wrong. Many have one cause, and only some are shrunk and confirmed.
    pub suspects: u64,
    /// Cases where the solver said that it could not tell.
    pub undecided: u64,
    /// Cases whose reply claimed nothing that could be tested.
    #[serde(default)]
    pub empty: u64,
    pub timeouts: u64,
    pub errors: BTreeMap<String, u64>,
    pub limits: BTreeMap<String, u64>,
    /// The suspects whose process died, by its status and its last line.
    #[serde(default)]
    pub deaths: BTreeMap<String, u64>,
    /// For an interval library, by function.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub slack: BTreeMap<String, Tightness>,
}

impl Tally {
    pub fn note(&mut self, outcome: &Outcome) {
        self.cases += 1;
        match outcome {
            Outcome::Pass | Outcome::Unsupported => {}
            Outcome::Unknown => self.undecided += 1,
            Outcome::Empty => self.empty += 1,
            Outcome::Timeout => self.timeouts += 1,
            Outcome::Limit(limit) => count(&mut self.limits, limit, 1),
            Outcome::Error(error) | Outcome::Hopeless(error) => count(&mut self.errors, error, 1),
            Outcome::Suspect(suspect) => self.note_suspect(suspect),
        }
    }

    pub fn note_suspect(&mut self, suspect: &Suspect) {
        self.suspects += 1;
        suspect.death.iter().for_each(|death| count(&mut self.deaths, &death.summary(), 1));
    }

    /// The cases that ended with no answer to judge.
    pub fn unknown(&self) -> u64 {
        sum(self.errors.values().chain([&self.undecided, &self.timeouts]))
    }

    /// The cases whose reply was put to a test that it could have failed.
    pub fn judged(&self) -> u64 {
        self.cases.saturating_sub(sum(self.limits.values().chain([&self.unknown(), &self.empty])))
    }

    /// Why a lack of findings would mean nothing, if so.
    pub fn shortfall(&self) -> Option<String> {
        let (judged, cases) = (self.judged(), self.cases);
        let causes = [
            (sum(self.limits.values()), "met a limit"),
            (self.empty, "had a reply in which nothing could be tested"),
            (sum(self.errors.values()), "ended in an error"),
            (self.timeouts, "timed out"),
            (self.undecided, "were left undecided"),
        ];
        let commonest = causes.into_iter().max().filter(|cause| cause.0 > 0);
        let why = commonest.map_or(String::new(), |(count, cause)| format!("; {count} {cause}"));
        (judged == 0 || judged.saturating_mul(CASES_PER_JUDGED) < cases).then(|| {
            format!("too few cases were judged to mean anything: {judged} of {cases}{why}")
        })
    }

    pub fn absorb(&mut self, other: Tally) {
        let add = |total: &mut u64, more: u64| *total = total.saturating_add(more);
        add(&mut self.cases, other.cases);
        add(&mut self.suspects, other.suspects);
        add(&mut self.undecided, other.undecided);
        add(&mut self.empty, other.empty);
        add(&mut self.timeouts, other.timeouts);
        for (function, more) in other.slack {
            self.slack.entry(function).or_default().absorb(more);
        }
        for (totals, more) in [
            (&mut self.errors, other.errors),
            (&mut self.limits, other.limits),
            (&mut self.deaths, other.deaths),
        ] {
            more.into_iter().for_each(|(message, times)| count(totals, &message, times));
        }
    }
}

fn sum<'a>(counts: impl IntoIterator<Item = &'a u64>) -> u64 {
    counts.into_iter().fold(0, |sum, count| count.saturating_add(sum))
}

/// Keeping the least messages gives the same counts in whatever order tallies are added up.
fn count(totals: &mut BTreeMap<String, u64>, message: &str, times: u64) {
    let total = totals.entry(format!("{message:.300}")).or_default();
    *total = total.saturating_add(times);
    let surplus = totals.keys().filter(|it| *it != OTHERS).nth(MOST_MESSAGES).cloned();
    if let Some(times) = surplus.and_then(|message| totals.remove(&message)) {
        count(totals, OTHERS, times);
    }
}
