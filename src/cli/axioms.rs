//! `pi4 axioms`: the schemas, from the files that are built into the binary.

use std::io::{self, Write};

use super::{Common, Exit, Failure};
use crate::proof::schema::{Schema, Sketch};

#[derive(clap::Args)]
pub struct Arguments {
    /// The schema to show in full
    #[arg(value_name = "N", value_parser = clap::value_parser!(u8).range(1..=25))]
    number: Option<u8>,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, Failure> {
    let mut out = io::stdout().lock();
    for schema in Schema::all().map_err(Failure::input)? {
        match arguments.number {
            Some(number) if number != u8::from(schema.number) => {}
            _ if common.json => writeln!(out, "{}", serde_json::json!(schema))?,
            Some(_) => describe(&schema, &mut out)?,
            None => writeln!(out, "{:>2}  {}", schema.number, schema.name)?,
        }
    }
    Ok(Exit::Done)
}

/// Writes Markdown, which is also a section of `docs/axioms.md`.
fn describe(schema: &Schema, out: &mut impl Write) -> io::Result<()> {
    let Schema { number, name, formula, statement, .. } = schema;
    writeln!(out, "## {number}. {name} (`{}`)\n\n    {formula}\n\n{statement}\n", number.name())?;
    for condition in &schema.conditions {
        writeln!(out, "- {condition}")?;
    }
    writeln!(out, "{}```p4t", if schema.conditions.is_empty() { "" } else { "\n" })?;
    for example in &schema.queries {
        let answers = example.answers.join(";\n");
        let answers = if answers.is_empty() { "false" } else { &answers };
        writeln!(out, ">> {}.\n{answers}.", example.query)?;
    }
    writeln!(out, "```")?;
    let parts = |step: &Sketch| {
        step.parts().map(|(name, part)| format!("{name} {part}")).collect::<Vec<_>>().join("; ")
    };
    for genuine in &schema.steps {
        writeln!(out, "\n```text\naccepted: {}", parts(&genuine.step))?;
        for forged in &genuine.forged {
            writeln!(out, "  {}: {}", forged.forgery, parts(&forged.changes))?;
            writeln!(out, "    refused: {}", forged.refused)?;
        }
        writeln!(out, "```")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const MARKER: &str =
        "<!-- The rest is generated from axioms/: BLESS=1 cargo test manual_of_axioms -->\n";

    #[test]
    fn manual_of_axioms_is_current() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/axioms.md");
        let page = std::fs::read_to_string(path).unwrap();
        let mut wanted = format!("{}{MARKER}", page.split_once(MARKER).unwrap().0).into_bytes();
        for schema in Schema::all().unwrap() {
            wanted.push(b'\n');
            describe(&schema, &mut wanted).unwrap();
        }
        if std::env::var_os("BLESS").is_some() {
            crate::syntax::replace_file(path.as_ref(), &wanted).unwrap();
        } else {
            assert!(page.as_bytes() == wanted, "docs/axioms.md is stale; {MARKER}");
        }
    }
}
