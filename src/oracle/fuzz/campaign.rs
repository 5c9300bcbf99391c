//! A campaign: blocks of cases, each a function of the seed and its number alone.

use std::iter::repeat_n;
use std::num::NonZeroU64;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::coverage::{Coverage, Steering};
use super::finding::FORMAT;
use super::investigation::Investigation;
use super::record::{Record, RecordError};
use super::tally::Tally;
use super::target::{Identity, Outcome, Target};
use crate::oracle::solvers::StartError;

const BLOCK: u64 = 100;
/// A generator that cannot meet a profile in so many tries never will.
const TRIES_PER_CASE: usize = 50;

#[derive(Debug, thiserror::Error)]
pub enum CampaignError {
    #[error("error: {0}")]
    Start(#[from] StartError),
    #[error("error: cannot start a thread: {0}")]
    Thread(#[from] std::io::Error),
    #[error(transparent)]
    Record(#[from] RecordError),
}

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    pub index: NonZeroU64,
    pub count: NonZeroU64,
}

impl Default for Shard {
    fn default() -> Shard {
        Shard { index: NonZeroU64::MIN, count: NonZeroU64::MIN }
    }
}

pub type Start<'a> = &'a (dyn Fn() -> Result<Box<dyn Target>, StartError> + Sync);

#[derive(Default)]
pub struct Campaign<'a> {
    pub seed: u64,
    /// The cases of all the shards together.
    pub cases: Option<u64>,
    pub time: Option<Duration>,
    pub shard: Shard,
    /// How many more threads there may be, and how each gets a target of its own.
    pub helpers: Option<(usize, Start<'a>)>,
    /// Where each finding goes as soon as it is confirmed.
    pub out: Option<&'a Path>,
    /// Ends the campaign early, with all that it has found.
    pub stop: Arc<AtomicBool>,
    /// Hears how many more cases are done, and how many findings there are.
    pub progress: Option<&'a (dyn Fn(u64, usize) + Sync)>,
    /// Hears a line about each case that did not simply pass.
    pub log: Option<&'a (dyn Fn(&str) + Sync)>,
}

impl Campaign<'_> {
    pub fn run(&self, target: &mut dyn Target) -> Result<Record, CampaignError> {
        let Identity { name: solver, version, .. } = target.identity();
        let Shard { index, count } = self.shard;
        let record = Record {
            format: FORMAT,
            solver,
            version,
            runs: [format!("seed {}, shard {index}/{count}", self.seed)].into(),
            findings: Vec::new(),
            tally: Tally::default(),
            coverage: Coverage::over(&target.alphabet()),
        };
        let (started, record) = (Instant::now(), record.into());
        let run = &Run { campaign: self, started, taken: 0.into(), record };
        let starts = self.helpers.into_iter().flat_map(|(count, start)| repeat_n(start, count));
        let starts = starts.zip(1..self.share().div_ceil(BLOCK)).map(|(start, _)| start);
        thread::scope(|scope| {
            let helpers = starts.map(|start| {
                let help = move || run.work(&mut *start()?);
                thread::Builder::new().spawn_scoped(scope, move || run.or_stop(help()))
            });
            let helpers =
                run.or_stop(helpers.collect::<Result<Vec<_>, _>>().map_err(Into::into))?;
            run.or_stop(run.work(target))?;
            helpers.into_iter().try_for_each(|helper| {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })?;
        Ok(run.record().clone())
    }

    /// How many of the cases fall to this shard.
    pub fn share(&self) -> u64 {
        let (cases, count) = (self.cases.unwrap_or(u64::MAX), self.shard.count.get());
        let round = BLOCK.saturating_mul(count);
        let before = (self.shard.index.get() - 1).saturating_mul(BLOCK);
        cases / round * BLOCK + (cases % round).saturating_sub(before).min(BLOCK)
    }
}

struct Run<'a> {
    campaign: &'a Campaign<'a>,
    started: Instant,
    /// How many blocks the threads have taken.
    taken: AtomicU64,
    record: Mutex<Record>,
}

impl Run<'_> {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_stopped(&self) -> bool {
        let Campaign { stop, time, .. } = self.campaign;
        stop.load(Relaxed) || time.is_some_and(|time| self.started.elapsed() >= time)
    }

    fn or_stop<T>(&self, result: Result<T, CampaignError>) -> Result<T, CampaignError> {
        result.inspect_err(|_| self.campaign.stop.store(true, Relaxed))
    }

    fn work(&self, target: &mut dyn Target) -> Result<(), CampaignError> {
        let Campaign { shard, cases, .. } = self.campaign;
        let end = cases.unwrap_or(u64::MAX);
        while !self.is_stopped() {
            let round = self.taken.fetch_add(1, Relaxed).saturating_mul(shard.count.get());
            let first = round.saturating_add(shard.index.get() - 1).saturating_mul(BLOCK);
            if first >= end {
                break;
            }
            self.block(target, first..end.min(first.saturating_add(BLOCK)))?;
        }
        Ok(())
    }

    fn block(&self, target: &mut dyn Target, cases: Range<u64>) -> Result<(), RecordError> {
        let seed = self.campaign.seed;
        let scrambled = |number: u64| Rng::with_seed(number).u64(..);
        let random = |stream: u64| Rng::with_seed(scrambled(scrambled(seed)) ^ scrambled(stream));
        let alphabet = target.alphabet();
        let steering = Steering::new(&mut random(!cases.start), &alphabet, seed);
        let (mut tally, mut coverage) = (Tally::default(), Coverage::over(&alphabet));
        let mut suspects = Vec::new();
        target.begin_block();
        for number in cases.take_while(|_| !self.is_stopped()) {
            let mut rng = random(number);
            let plan = steering.plan(&mut rng, number, &coverage);
            let mut attempts = (0..TRIES_PER_CASE).map(|_| {
                let case = target.generate(&mut rng, &plan);
                (target.examine(&case), case)
            });
            let examined = attempts.find(|run| run.0 != Outcome::Unsupported);
            self.advance(1);
            let Some((outcome, case)) = examined else {
                tally.note(&Outcome::Error("no case fits the profile".to_owned()));
                continue;
            };
            tally.note(&outcome);
            if let Some((function, steps)) = target.slack() {
                tally.slack.entry(function.to_owned()).or_default().note(steps);
            }
            coverage.note(&case.query, target.steps());
            if let Some(log) = self.campaign.log.filter(|_| outcome != Outcome::Pass) {
                log(&format!("case {number}: {outcome}: {}", target.spell(&case.query)));
            }
            match outcome {
                Outcome::Suspect(suspect) => suspects.push(*suspect),
                Outcome::Hopeless(_) => self.campaign.stop.store(true, Relaxed),
                _ => {}
            }
        }
        if let Some(death) = target.end_block() {
            tally.note_suspect(&death);
            suspects.push(death);
        }
        // Confirming restarts the solver, and depends on other threads, so it comes after the cases.
        let is_stopped = &|| self.is_stopped();
        Investigation { record: &self.record, out: self.campaign.out, is_stopped }
            .run(target, suspects)?;
        self.advance(0);
        let mut record = self.record();
        record.tally.absorb(tally);
        record.coverage.absorb(coverage);
        Ok(())
    }

    fn advance(&self, cases: u64) {
        if let Some(progress) = self.campaign.progress {
            progress(cases, self.record().findings.len());
        }
    }
}
