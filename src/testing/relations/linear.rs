//! The ten linear relations, on boxes of linear bounds. Once a relation is linear, the engine must
//! fail just when there is no solution, and fix just the arguments that have one value.

use super::narrowing::{any_scale, known, stated};
use super::{NAMES, Verdict, boxes, call};
use crate::engine::domain::{Interval, IntervalSet};
use crate::exact::Rational;
use crate::oracle::replay::solved_form::{Set, SolvedForm};
use crate::reference::meaning::number::from_exact;
use crate::reference::meaning::numeric::Judge;
use crate::syntax::{Intervals, Relation};
use crate::testing::property::Dice;
use crate::testing::queries::{answer, ensure, meaning, solution};

fn bounds(name: &str, interval: Interval) -> Vec<String> {
    if let Some(value) = interval.as_point().and_then(Rational::from_f32) {
        return vec![format!("{name} = {value}")];
    }
    let ends = [
        (if interval.low_open() { "gtlin" } else { "gelin" }, interval.low()),
        (if interval.high_open() { "ltlin" } else { "lelin" }, interval.high()),
    ];
    let bound = |(relation, end)| Some(format!("{relation}({name},{})", Rational::from_f32(end)?));
    ends.into_iter().filter_map(bound).collect()
}

fn is_linear(relation: Relation, arguments: &[Interval]) -> bool {
    match (relation, arguments) {
        (Relation::Timeslin, [_, b, c]) => b.is_point() || c.is_point(),
        (Relation::Divlin, [a, b, c]) => a.is_point() || *b == Interval::ZERO || c.is_point(),
        _ => true,
    }
}

pub fn is_sound_and_tight(relation: Relation, intervals: Intervals, random: &mut Dice) -> Verdict {
    let scale = any_scale(random);
    let mut arguments = boxes::of_intervals(random, scale, relation.interval_twin());
    for argument in arguments.iter_mut().filter(|it| it.low().is_finite() && random.one_in(4)) {
        *argument = Interval::point(argument.low());
    }
    let goals = NAMES.iter().zip(&arguments).flat_map(|(name, &interval)| bounds(name, interval));
    let query = random.shuffled(&goals.chain([call(relation)]).collect::<Vec<_>>()).join(", ");
    let found = answer(&query, intervals)?;
    let fault = |fault: &str| format!("{query} gave {found:?}: {fault}");

    let pieces = stated(&arguments.iter().copied().map(IntervalSet::from).collect::<Vec<_>>());
    let (known, mut judge) = (known(&pieces), Judge::default());
    let is_empty = judge.refutes(relation, &known).is_ok();
    let Some(text) = &found else {
        return ensure(is_empty, || fault("it has a solution")).map(|()| false);
    };
    let is_linear = is_linear(relation, &arguments);
    ensure(!is_linear || !is_empty, || fault("it has no solution"))?;
    let (solved, reals) = (meaning(text)?, meaning("W ~ real")?);
    let point = solution(&query).and_then(|witness| meaning(&witness.to_string()).ok());
    for (position, name) in NAMES[..relation.arity()].iter().enumerate() {
        let mut is_forced =
            |value| judge.forces_value(relation, &known, position, &from_exact(value)).is_ok();
        if let Some(value) = set_of(&solved, name).as_number() {
            ensure(is_forced(value), || fault(&format!("{name} has another value")))?;
            continue;
        }
        // In a union, the `dif` of a strict inequality takes its point out.
        let is_real = intervals == Intervals::Union || set_of(&solved, name) == set_of(&reals, "W");
        ensure(is_real, || fault("a linear constraint moves no interval"))?;
        let candidate = point.as_ref().and_then(|point| set_of(point, name).as_number());
        let is_hidden = is_linear && candidate.is_some_and(is_forced);
        ensure(!is_hidden, || fault(&format!("{name} has one value")))?;
    }
    Ok(!is_empty)
}

fn set_of<'a>(solved: &'a SolvedForm, name: &str) -> &'a Set {
    &solved.nodes[solved.variables[name]].set
}
