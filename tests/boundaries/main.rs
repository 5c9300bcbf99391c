//! Enforces the table of folders in `docs/architecture.md`: what each may use, and no circle.
#![cfg(test)]

mod paths;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use paths::Scan;

/// The files that only gather folders.
const GATHERING: [&str; 4] = ["lib.rs", "main.rs", "oracle/mod.rs", "reference/mod.rs"];

/// For each folder, by its path under `src/`, the last names of those that its row lists.
struct Table(BTreeMap<String, Vec<String>>);

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn last_name(folder: &str) -> &str {
    folder.rsplit('/').next().unwrap()
}

impl Table {
    fn read() -> Table {
        let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
        let row = |line: &str| {
            let cells: Vec<&str> = line.strip_prefix("| `src/")?.split('|').collect();
            let folder = cells[0].trim_end_matches(['`', '/', ' ']).trim_end_matches(".rs");
            let listed = cells[2].split(',').map(str::trim).filter(|it| !it.is_empty());
            Some((folder.to_owned(), listed.map(str::to_owned).collect()))
        };
        Table(page.lines().filter_map(row).collect())
    }

    fn named(&self, name: &str) -> &str {
        let found = self.0.keys().find(|folder| last_name(folder) == name);
        found.unwrap_or_else(|| panic!("the table has no row for {name}"))
    }

    fn folder_of(&self, module: &[String]) -> Option<&str> {
        let path = module.join("/") + "/";
        self.0.keys().map(String::as_str).find(|folder| path.starts_with(&format!("{folder}/")))
    }

    /// The folders that this one lists, those that they list, and so on.
    fn below(&self, folder: &str) -> BTreeSet<&str> {
        let mut found = BTreeSet::new();
        let mut names: Vec<&String> = self.0[folder].iter().collect();
        while let Some(name) = names.pop() {
            if found.insert(self.named(name)) {
                names.extend(&self.0[self.named(name)]);
            }
        }
        found
    }

    fn allows(&self, user: &str, used: &str) -> bool {
        user == used
            || self.0[user].iter().any(|name| name == last_name(used))
            || (used != "engine" && self.below(user).contains(used))
    }

    /// What is wrong with the text of a module.
    fn trespasses(&self, module: &[String], scan: &Scan) -> Vec<String> {
        let Some(user) = self.folder_of(module) else { return vec!["no row".to_owned()] };
        let is_wrong =
            |path: &&Vec<String>| self.folder_of(path).is_none_or(|used| !self.allows(user, used));
        let paths =
            scan.paths.iter().filter(is_wrong).map(|it| format!("crate::{}", it.join("::")));
        paths.chain(scan.escapes.iter().map(ToString::to_string)).collect()
    }
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|it| it == "rs")).collect()
}

fn module_of(file: &str) -> Vec<String> {
    let names = file.trim_end_matches(".rs").split('/');
    names.filter(|name| !["mod", "lib"].contains(name)).map(str::to_owned).collect()
}

#[test]
fn every_folder_uses_only_what_its_row_allows() {
    let (table, src) = (Table::read(), root().join("src"));
    let scan = |path: PathBuf| {
        let file = path.strip_prefix(&src).unwrap().to_str().unwrap().to_owned();
        let scan = Scan::of(&fs::read_to_string(&path).unwrap(), &module_of(&file));
        (file, scan)
    };
    let scans: BTreeMap<String, Scan> = sources(&src).into_iter().map(scan).collect();
    let for_tests: Vec<&Vec<String>> = scans.values().flat_map(|it| &it.test_modules).collect();
    let mut faults = Vec::new();
    for (file, scan) in scans.iter().filter(|(file, _)| !GATHERING.contains(&file.as_str())) {
        let module = module_of(file);
        if !for_tests.iter().any(|tests| module.starts_with(tests)) {
            faults.extend(table.trespasses(&module, scan).iter().map(|it| format!("{file}: {it}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    for folder in table.0.keys() {
        assert!(scans.keys().any(|file| file.starts_with(folder)), "{folder} does not exist");
    }
}

#[test]
fn the_table_has_no_circle_and_keeps_the_reference_from_the_engine() {
    let table = Table::read();
    for folder in table.0.keys() {
        let below = table.below(folder);
        assert!(!below.contains(folder.as_str()), "{folder} is in a circle");
        if folder.starts_with("reference/")
            || ["oracle/model", "oracle/formats"].contains(&&**folder)
        {
            assert!(!below.contains("exact"), "{folder} reaches the untrusted side");
        }
    }
    assert!(table.below("engine").iter().all(|it| !it.starts_with("reference/")));
}

#[test]
fn every_way_out_is_noticed() {
    let (table, module) = (Table::read(), module_of("reference/kernel/rules/mod.rs"));
    let trespasses = |text| table.trespasses(&module, &Scan::of(text, &module)).len();
    for text in [
        "use crate::engine::X;",
        "use crate :: /* */ engine::X;",
        "use crate::{syntax::X, engine::{Y}};",
        "use crate::reference::prover::evaluate;",
        "use crate as c;",
        "use crate::{self as c};",
        "use crate::*;",
        "use crate::reference as r;",
        "use crate::Session;",
        "extern crate self as c;",
        "use super::super::prover::X;",
        "use super::{super::{super::engine}};",
        "use self::super::super::*;",
        "mod inner { fn f() { super::super::super::prover::f() } }",
        "fn f() { println!(\"{}\", crate::engine::X) }",
        "macro_rules! m { ($it:ident) => { $crate::$it::f() } }",
        "macro_rules! m { () => { super::f() } }",
        "m!(crate);",
        "#[path = \"../../../engine/mod.rs\"] mod e;",
        "#[cfg_attr(all(), path = \"e.rs\")] mod e;",
        "include!(\"../../../engine/log.rs\");",
        "#[macro_export] macro_rules! m { () => {} }",
        "struct S { #[serde(with = \"crate::engine\")] x: u8 }",
        "#[cfg(not(test))] use crate::engine::X;",
        "#[cfg(test)] mod tests {} use crate::engine::X;",
    ] {
        assert_eq!(trespasses(text), 1, "{text}");
    }
    for text in [
        "use crate::{syntax::X, proof::{self, Y}}; use super::super::meaning::*;",
        "pub(crate) fn f(path: u8) {} pub(in crate::reference) struct S; // crate::engine",
        "mod inner { use super::super::X; }",
        "#[cfg(test)] mod tests { use crate::engine::X; }",
    ] {
        assert_eq!(trespasses(text), 0, "{text}");
    }
}
