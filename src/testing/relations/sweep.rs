//! Both directed roundings of each one-argument function, against MPFR. See `tools/sweep`.

use std::cmp::Ordering;
use std::env;
use std::fs::{self, OpenOptions};
use std::io::Write;

use rug::float::Round;
use rug::{Assign, Float};

use crate::engine::domain::Interval;
use crate::engine::number::elementary::Function;
use crate::engine::number::rounding;

const BINADE: u32 = 1 << 23;
const BINADES: u32 = 255;
const SAMPLE_STEP: usize = 100_003;

/// What becomes of the negative inputs.
#[derive(Clone, Copy, PartialEq)]
enum Negatives {
    Undefined,
    /// f(-x) = f(x), so MPFR's value at x serves for both.
    Even,
    Odd,
    Unrelated,
}

struct Subject {
    name: &'static str,
    engine: fn(f32) -> Interval,
    mpfr: fn(&mut Float, Round) -> Ordering,
    negatives: Negatives,
    /// The greatest magnitude of an argument.
    limit: f32,
    /// The function is monotone on each side of zero up to this magnitude.
    monotone_to: f32,
}

/// Cheapest first.
fn subjects() -> [Subject; 16] {
    use Negatives::*;
    const ALL: f32 = f32::MAX;
    let subject = |name, engine, mpfr, negatives, limit, monotone_to| Subject {
        name,
        engine,
        mpfr,
        negatives,
        limit,
        monotone_to,
    };
    [
        subject("arccos", |x| Function::Arccos.cell(x), Float::acos_round, Unrelated, 1.0, ALL),
        subject("cosh", |x| Function::Cosh.cell(x), Float::cosh_round, Even, ALL, ALL),
        subject("exp", |x| Function::Exp.cell(x), Float::exp_round, Unrelated, ALL, ALL),
        subject("sqrt", |x| rounding::root(x, 2), Float::sqrt_round, Undefined, ALL, ALL),
        subject("square", |x| rounding::power(x.abs(), 2), Float::square_round, Even, ALL, ALL),
        subject("ln", |x| Function::Ln.cell(x), Float::ln_round, Undefined, ALL, ALL),
        subject("tanh", |x| Function::Tanh.cell(x), Float::tanh_round, Odd, ALL, ALL),
        subject("sinh", |x| Function::Sinh.cell(x), Float::sinh_round, Odd, ALL, ALL),
        subject("arcsin", |x| Function::Arcsin.cell(x), Float::asin_round, Odd, 1.0, ALL),
        subject("arctan", |x| Function::Arctan.cell(x), Float::atan_round, Odd, ALL, ALL),
        subject("coth", |x| Function::Coth.cell(x), Float::coth_round, Odd, ALL, ALL),
        subject("log", |x| Function::Log.cell(x), Float::log10_round, Undefined, ALL, ALL),
        subject("cos", |x| Function::Cos.cell(x), Float::cos_round, Even, ALL, 1.5),
        subject("sin", |x| Function::Sin.cell(x), Float::sin_round, Odd, ALL, 1.5),
        subject("tan", |x| Function::Tan.cell(x), Float::tan_round, Odd, ALL, 1.5),
        subject("cot", |x| Function::Cot.cell(x), Float::cot_round, Odd, ALL, 1.5),
    ]
}

impl Subject {
    /// From the value rounded down to the value rounded up.
    fn expected(&self, x: f32, scratch: &mut Float) -> Interval {
        scratch.assign(x);
        let rounded = (self.mpfr)(scratch, Round::Down) != Ordering::Equal;
        let down = scratch.to_f32_round(Round::Down);
        let inexact = rounded || *scratch != down;
        Interval::new(down, inexact, if inexact { down.next_up() } else { down }, inexact)
    }

    /// The number of inputs checked, or the first at which the engine is wrong.
    ///
    /// Where a monotone function lies in one cell at two inputs, it does at all between. So MPFR is
    /// asked at both ends of each run of equal results, and the engine at every input.
    fn check(&self, inputs: impl Iterator<Item = f32>) -> Result<u64, f32> {
        let mut scratch = Float::new(f32::MANTISSA_DIGITS);
        let mut confirm =
            |(x, cell)| if self.expected(x, &mut scratch) == cell { Ok(()) } else { Err(x) };
        let (mut count, mut run, mut unconfirmed) = (0, Interval::EMPTY, None);
        for x in inputs {
            let cell = (self.engine)(x);
            if cell == run && x.abs() <= self.monotone_to {
                unconfirmed = Some((x, cell));
            } else {
                unconfirmed.take().map_or(Ok(()), &mut confirm)?;
                confirm((x, cell))?;
                run = cell;
            }
            count += 1;
            let mirrored = match self.negatives {
                Negatives::Even => cell,
                Negatives::Odd => -cell,
                Negatives::Undefined | Negatives::Unrelated => continue,
            };
            if (self.engine)(-x) != mirrored {
                return Err(-x);
            }
            count += 1;
        }
        unconfirmed.map_or(Ok(()), confirm).map(|()| count)
    }

    fn check_binade(&self, binade: u32, step: usize) -> Result<u64, f32> {
        let has_pole_at_zero = matches!(self.name, "ln" | "log" | "cot" | "coth");
        let all = (binade * BINADE..(binade + 1) * BINADE).step_by(step).map(f32::from_bits);
        let inputs =
            all.take_while(|&x| x <= self.limit).filter(|&x| x != 0.0 || !has_pole_at_zero);
        let negatives =
            (self.negatives == Negatives::Unrelated).then(|| inputs.clone().map(|x| -x));
        Ok(self.check(inputs)? + self.check(negatives.into_iter().flatten())?)
    }
}

/// A sample, unless the environment asks for more.
#[test]
fn sweep() {
    let step = env::var("PI4_SWEEP_STEP").map_or(SAMPLE_STEP, |step| step.parse().unwrap());
    let path = env::var_os("PI4_SWEEP_LOG");
    let earlier = path.iter().flat_map(fs::read_to_string).collect::<String>();
    let mut log = path.map(|path| OpenOptions::new().create(true).append(true).open(path).unwrap());
    let all = subjects();
    let names = env::var("PI4_SWEEP_FUNCTIONS").unwrap_or_default();
    let named =
        |name| all.iter().find(|s| s.name == name).unwrap_or_else(|| panic!("no function {name}"));
    let chosen: Vec<_> = if names.trim().is_empty() {
        all.iter().collect()
    } else {
        names.split_whitespace().map(named).collect()
    };
    for subject in chosen {
        let mut total = 0;
        for binade in 0..BINADES {
            let entry = format!("{} step {step} binade {binade} inputs ", subject.name);
            let logged =
                earlier.lines().find_map(|line| line.strip_prefix(&entry)?.parse::<u64>().ok());
            total += logged.unwrap_or_else(|| {
                let checked = subject.check_binade(binade, step);
                let count = checked
                    .unwrap_or_else(|x| panic!("{}({x:e}) is rounded wrongly", subject.name));
                if let Some(log) = &mut log {
                    log.write_all(format!("{entry}{count}\n").as_bytes()).unwrap();
                }
                count
            });
        }
        assert!(total > 0);
        println!("{}: {total} inputs agree with MPFR", subject.name);
    }
}

#[test]
fn one_wrong_rounding_inside_a_run_is_found() {
    const WRONG: f32 = 1e-20;
    let [_, cosh, ..] = subjects();
    let engine = |x: f32| if x.abs() == WRONG { Interval::ONE } else { Function::Cosh.cell(x) };
    let inputs = (WRONG.to_bits() - 9..WRONG.to_bits() + 9).map(f32::from_bits);
    assert_eq!(Subject { engine, ..cosh }.check(inputs), Err(WRONG));
}
