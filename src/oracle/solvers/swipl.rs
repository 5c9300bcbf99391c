//! The constraint libraries of SWI-Prolog.

use super::profile::Profile;
use super::prolog::{self, Runner, spelled};
use super::table::Entry;
use crate::oracle::formats::prolog::{SWIPL_CLPB, SWIPL_CLPFD, SWIPL_CLPQ, SWIPL_CLPR, SWIPL_DIF};

const INSTALL: &str = "Debian and Ubuntu have it in the package swi-prolog-nox";

const SWIPL: Runner = Runner {
    program: "swipl",
    before_goal: &["-q", "-f", "none", "-F", "none", "--no-packs", "-g"],
    // The user's own library folders come first on the search path, and could hide the solver.
    prologue: "retractall(user:library_directory(_)), \
        retractall(user:file_search_path(app_config, _)), \
        retractall(user:file_search_path(app_data, _)), reload_library_index",
    environment: &[],
    driver: include_str!("drivers/swipl.pl"),
};

pub const CLPQ_ENTRY: Entry = Entry {
    name: "swipl-clpq",
    install: INSTALL,
    start: |_, options| prolog::start(&SWIPL, &SWIPL_CLPQ, clpq, options),
};

pub const CLPR_ENTRY: Entry = Entry {
    name: "swipl-clpr",
    install: INSTALL,
    start: |_, options| prolog::start(&SWIPL, &SWIPL_CLPR, clpr, options),
};

pub const CLPFD_ENTRY: Entry = Entry {
    name: "swipl-clpfd",
    install: INSTALL,
    start: |_, options| prolog::start(&SWIPL, &SWIPL_CLPFD, clpfd, options),
};

pub const CLPB_ENTRY: Entry = Entry {
    name: "swipl-clpb",
    install: INSTALL,
    start: |_, options| prolog::start(&SWIPL, &SWIPL_CLPB, clpb, options),
};

pub const DIF_ENTRY: Entry = Entry {
    name: "swipl-dif",
    install: INSTALL,
    start: |_, options| prolog::start(&SWIPL, &SWIPL_DIF, dif, options),
};

/// Non-linear constraints wait, so only linear ones are decided.
fn clpq(profile: Profile) -> Profile {
    let fits = |query: &_| spelled(&SWIPL_CLPQ, query).is_some();
    Profile { complete: true, optimises_integers: true, fits, ..profile }
}

fn clpr(profile: Profile) -> Profile {
    let fits = |query: &_| spelled(&SWIPL_CLPR, query).is_some();
    Profile { floating: true, optimises_integers: true, fits, ..profile }
}

fn clpfd(profile: Profile) -> Profile {
    Profile {
        has_stronger: true,
        takes_empty_arrays: true,
        fits: |query| spelled(&SWIPL_CLPFD, query).is_some(),
        excuse: |query, point| prolog::excuse(&SWIPL_CLPFD, query, point),
        ..profile
    }
}

fn clpb(profile: Profile) -> Profile {
    let fits = |query: &_| spelled(&SWIPL_CLPB, query).is_some();
    Profile { complete: true, well_behaved: true, takes_empty_arrays: true, fits, ..profile }
}

fn dif(profile: Profile) -> Profile {
    Profile { complete: true, well_behaved: true, ..profile }
}
