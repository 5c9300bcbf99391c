//! The four fuzz targets, in one binary: `PI4_FUZZ_TARGET` names the one to run.
//!
//! The parsers are private to `pi4`, so their sources are compiled here once more.
#![no_main]
#![allow(dead_code, unused_imports, reason = "the rest of pi4 is not here to use them")]

#[path = "../../src/decide/boolean/dimacs.rs"]
mod dimacs;
#[path = "../../src/proof"]
mod proof {
    mod axiom;
    pub mod clausal;
    mod fact;
    pub mod file;
    mod step;
    pub use {axiom::*, fact::*, step::*};
}
#[path = "../../src/syntax/mod.rs"]
mod syntax;
mod targets;

use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8])> =
    LazyLock::new(|| match std::env::var("PI4_FUZZ_TARGET").as_deref() {
        Ok("reader") => targets::reader,
        Ok("transcript") => targets::transcript,
        Ok("proof") => targets::proof,
        Ok("dimacs") => targets::dimacs,
        _ => panic!("set PI4_FUZZ_TARGET to reader, transcript, proof or dimacs"),
    });

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
