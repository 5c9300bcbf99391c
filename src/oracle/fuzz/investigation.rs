//! From the suspects of a block of cases to findings.

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::finding::{Finding, rank};
use super::record::{Record, RecordError};
use super::shrink::shrink;
use super::signature::Signature;
use super::target::{Suspect, Target};

/// Shrinking costs as much as hundreds of cases, and a common fault would take all the time. So a
/// block shrinks only so many suspects, and none that looks like a fault that it has shrunk.
const SHRUNK_PER_BLOCK: usize = 2;

pub struct Investigation<'a> {
    pub record: &'a Mutex<Record>,
    /// Where each finding goes as soon as it is confirmed.
    pub out: Option<&'a Path>,
    pub is_stopped: &'a dyn Fn() -> bool,
}

impl Investigation<'_> {
    pub fn run(&self, target: &mut dyn Target, suspects: Vec<Suspect>) -> Result<(), RecordError> {
        let (deaths, mut others): (Vec<_>, Vec<_>) =
            suspects.into_iter().partition(|suspect| suspect.death.is_some());
        // No way of dying is passed over, however many other suspects there are.
        let mut ways = Vec::new();
        for mut death in deaths {
            let way = death.death.as_ref().map(|it| it.way());
            if !ways.contains(&way) {
                ways.push(way);
                target.trace(&mut death);
                let stands_alone = death.repeats && death.before.is_empty();
                let small = if stands_alone { self.shrunk_death(target, death) } else { death };
                self.submit(target, &small)?;
            }
        }
        others.reverse();
        for _ in 0..SHRUNK_PER_BLOCK {
            let Some(suspect) = others.pop() else { break };
            target.begin_block();
            let small = shrink(target, suspect, self.is_stopped);
            let signature = Signature::of(&small);
            others.retain(|other| !signature.explains(&Signature::of(other)));
            self.submit(target, &small)?;
        }
        Ok(())
    }

    /// A smaller case may have died only of the attempts before it, and is then no improvement.
    fn shrunk_death(&self, target: &mut dyn Target, death: Suspect) -> Suspect {
        let mut small = shrink(target, death.clone(), self.is_stopped);
        small.before.clear();
        target.trace(&mut small);
        if small.repeats { small } else { death }
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn submit(&self, target: &mut dyn Target, suspect: &Suspect) -> Result<(), RecordError> {
        let record = self.record();
        // What was only half shrunk is better than nothing, but would seem to have a cause of its own.
        let is_known_kind = record.findings.iter().any(|it| it.signature.kind == suspect.kind);
        let is_needless = (self.is_stopped)() && is_known_kind;
        if is_needless || !record.wants(&Signature::of(suspect), &rank(suspect)) {
            return Ok(());
        }
        drop(record);
        let Some(reproducer) = target.confirm(suspect) else { return Ok(()) };
        let finding = Finding::new(suspect, target, reproducer);
        let mut record = self.record();
        let replaced = record.add(finding);
        self.out.map_or(Ok(()), |directory| record.save(directory, &replaced))
    }
}
