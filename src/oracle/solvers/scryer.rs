//! The library clpz of Scryer Prolog.

use super::profile::Profile;
use super::prolog::{self, Runner, spelled};
use super::table::Entry;
use crate::oracle::formats::prolog::SCRYER_CLPZ;

const SCRYER: Runner = Runner {
    program: "scryer-prolog",
    before_goal: &[
        "-f",
        "--no-add-history",
        "-g",
        "use_module(library(lists)), use_module(library(iso_ext)), use_module(library(between)), \
         use_module(library(pairs)), use_module(library(dif)), use_module(library(clpz))",
        "-g",
    ],
    prologue: "true",
    environment: &[],
    driver: include_str!("drivers/scryer.pl"),
};

pub const ENTRY: Entry = Entry {
    name: "scryer-clpz",
    install: "`cargo install scryer-prolog` builds it",
    start: |_, options| prolog::start(&SCRYER, &SCRYER_CLPZ, promises, options),
};

fn promises(profile: Profile) -> Profile {
    Profile {
        has_stronger: true,
        takes_empty_arrays: true,
        fits: |query| spelled(&SCRYER_CLPZ, query).is_some(),
        excuse: |query, point| prolog::excuse(&SCRYER_CLPZ, query, point),
        ..profile
    }
}
