//! Control: exceptions, the bags of `findall/3`, loading files and stopping.

use std::sync::LazyLock;
use std::time::Instant;

use super::{Native, Natives};
use crate::engine::log::Log;
use crate::engine::machine::choice::Alternative;
use crate::engine::machine::exception::Exception;
use crate::engine::machine::{Control, Done, Event, Machine};
use crate::engine::store::{Cell, Snapshot};

impl<'a, L: Log> Natives<'a, L> {
    pub const CONTROL: &'a [Native<L>] = &[
        ("true", 0, |_, _| Ok(())),
        ("fail", 0, |_, _| Err(Control::Backtrack)),
        ("false", 0, |_, _| Err(Control::Backtrack)),
        ("=", 2, |m, _| m.give(0, m.argument(1))),
        ("~", 2, |m, _| m.give(0, m.argument(1))),
        ("is", 2, |m, _| {
            let value = m.evaluate(m.argument(1), m.mode)?;
            let value = m.value_cell(value);
            m.give(0, value)
        }),
        ("throw", 1, |m, _| Err(Exception::Ball(m.bound(m.argument(0))?).into())),
        ("$catch", 2, |m, _| m.start_catch()),
        ("$exit_catch", 1, |m, _| m.exit_catch()),
        ("$open_bag", 1, |m, _| m.open_bag()),
        ("$add_to_bag", 2, |m, _| m.add_to_bag()),
        ("$close_bag", 3, |m, _| m.close_bag()),
        ("consult", 1, |m, _| m.consult()),
        ("reconsult", 1, |m, _| m.consult()),
        ("$load_once", 1, |m, _| Err(Event::LoadOnce(m.atom(m.argument(0))?.to_owned()).into())),
        ("$import", 1, |m, _| Err(Event::Import(m.atom(m.argument(0))?.to_owned()).into())),
        ("$newest_choice", 1, |m, _| {
            let count = m.count_cell(m.choices.len());
            m.give(0, count)
        }),
        ("$soft_else", 0, |_, _| Ok(())),
        ("$soft_cut", 1, |m, _| m.soft_cut()),
        ("halt", 0, |_, _| Err(Event::Halt(0).into())),
        ("halt", 1, |m, _| Err(Event::Halt(m.integer(m.argument(0))? as u8).into())),
        ("$milliseconds", 1, |m, _| {
            static START: LazyLock<Instant> = LazyLock::new(Instant::now);
            let elapsed = m.count_cell(START.elapsed().as_millis() as usize);
            m.give(0, elapsed)
        }),
    ];
}

impl<L: Log> Machine<L> {
    fn consult(&mut self) -> Done {
        let files = self.store.elements(self.argument(0)).unwrap_or_else(|| vec![self.argument(0)]);
        let names = files.into_iter().map(|file| self.atom(file).map(str::to_owned));
        Err(Event::Consult(names.collect::<Done<_>>()?).into())
    }

    /// Drops the choice that `'$newest_choice'` saw, and keeps those made since.
    fn soft_cut(&mut self) -> Done {
        let count = self.natural(self.argument(0))?;
        let depth = count.checked_sub(1).filter(|&depth| depth < self.choices.len());
        let depth = depth.ok_or(Exception::Domain("choice", self.argument(0)))?;
        if count == self.choices.len() {
            self.cut(depth);
        } else {
            self.choices[depth].alternative = Alternative::Spent;
        }
        Ok(())
    }

    fn open_bag(&mut self) -> Done {
        let bag = self.count_cell(self.bags.len());
        self.bags.push(Vec::new());
        self.give(0, bag)
    }

    fn bag(&self) -> Done<usize> {
        Some(self.natural(self.argument(0))?)
            .filter(|&bag| bag < self.bags.len())
            .ok_or(Control::Backtrack)
    }

    fn add_to_bag(&mut self) -> Done {
        let (bag, copy) = (self.bag()?, self.store.snapshot(self.argument(1)));
        self.kept_bytes += copy.bytes();
        self.bags[bag].push(copy);
        Ok(self.store.check_size(self.kept_bytes)?)
    }

    /// `'$close_bag'(Bag, List, Tail)`.
    fn close_bag(&mut self) -> Done {
        let copies = self.drop_bags(self.bag()?);
        let elements = copies.iter().map(|copy| self.restore(copy)).collect::<Done<Vec<Cell>>>()?;
        let list = self.store.push_list(&elements, self.argument(2));
        self.give(1, list)
    }

    /// Keeps only this many bags, and gives the first of the others.
    pub(in crate::engine::machine) fn drop_bags(&mut self, kept: usize) -> Vec<Snapshot> {
        let dropped = self.bags.split_off(kept.min(self.bags.len()));
        self.kept_bytes -= dropped.iter().flatten().map(Snapshot::bytes).sum::<usize>();
        dropped.into_iter().next().unwrap_or_default()
    }
}
