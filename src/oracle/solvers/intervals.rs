//! Interval libraries in Python, each behind a script that speaks the adapter protocol.

use super::command::{self, Command};
use super::process::Launch;
use super::shell::shell_words;
use super::table::Entry;
use super::{Death, NoReply, Options, Profile, Query, Reproducer, Solver, StartError};
use crate::oracle::model::Reply;

pub const MPMATH_ENTRY: Entry = Entry {
    name: "mpmath",
    install: "install it with: pip install mpmath",
    start: |_, options| start(&MPMATH_ENTRY, include_str!("drivers/mpmath.py"), options),
};

pub const CODAC_ENTRY: Entry = Entry {
    name: "codac",
    install: "install it with: pip install --no-deps codac",
    start: |_, options| start(&CODAC_ENTRY, include_str!("drivers/codac.py"), options),
};

pub const ARB_ENTRY: Entry = Entry {
    name: "arb",
    install: "install it with: pip install python-flint",
    start: |_, options| start(&ARB_ENTRY, include_str!("drivers/arb.py"), options),
};

impl Entry {
    /// Whether it is an interval library, or an adapter that may turn out to be one.
    pub fn may_take_intervals(&self) -> bool {
        [MPMATH_ENTRY, CODAC_ENTRY, ARB_ENTRY, command::ENTRY].iter().any(|it| it.name == self.name)
    }
}

struct Library(Command);

fn start(entry: &Entry, script: &str, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let script = [include_str!("drivers/intervals.py"), script].concat();
    let launch =
        Launch { is_users_own: false, ..Launch::of("python3", &["-B", "-c", &script], options) };
    match Command::start(launch.program(), launch, options) {
        Ok(command) => Ok(Box::new(Library(command))),
        Err(StartError::Greeting { cause, .. }) if cause.contains("ModuleNotFoundError") => {
            Err(StartError::Missing { program: entry.name.to_owned(), install: entry.install })
        }
        Err(error) => Err(error),
    }
}

impl Solver for Library {
    fn profile(&self) -> &Profile {
        self.0.profile()
    }

    fn solve(&mut self, query: &Query) -> Result<Reply, NoReply> {
        self.0.solve(query)
    }

    fn restart(&mut self) {
        self.0.restart();
    }

    fn late_death(&mut self) -> Option<Death> {
        self.0.late_death()
    }

    fn spell(&self, query: &Query) -> String {
        self.0.spell(query)
    }

    /// The script is asked for the lines that it runs.
    fn reproduce(&mut self, _: &[Query], query: &Query) -> Reproducer {
        let request = format!(r#"{{"show":{}}}"#, self.0.request(query));
        let Some(lines) = self.0.ask(&request) else { return Reproducer::default() };
        let one_line = lines.replace('\n', "; ").replace('\'', "\"");
        let command = shell_words(&[&self.profile().program, "-c", &one_line]);
        Reproducer { command, files: vec![("py", lines + "\n")], ..Reproducer::default() }
    }
}
