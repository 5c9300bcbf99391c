//! A document as a Python script for a solver's library. Only a document that `write` made is
//! taken, so every name in the script is one of ours.

use std::collections::BTreeMap;

use super::document::{Base, Call, Declaration, Document, Term};
use super::print::method;
use super::shape::Kind;
use super::table::{Control, signatures};
use super::{SEPARATOR, Vocabulary};

/// How to say things to a library. In each text, `{0}`, `{1}`… stand for arguments.
pub struct Library {
    /// Pieces of Python, each after a line `#: NAME`: `start`, `solver`, `minimize`, `maximize`,
    /// the searches `one`, `all` and perhaps `best`, perhaps `end`, and functions as `def NAME`.
    pub parts: &'static str,
    /// Its greatest integer.
    pub most: i64,
    pub integer: &'static str,
    pub boolean: &'static str,
    /// False, and true.
    pub truths: [&'static str; 2],
    pub as_integer: &'static str,
    pub negation: &'static str,
    pub post: &'static str,
    /// Posts a constraint under a boolean.
    pub imply: &'static str,
    /// Most styles ask it for one solution.
    pub lists_rarely: bool,
    /// Lines that change how it searches. Some styles add one.
    pub settings: &'static [&'static str],
    pub templates: &'static [Template],
}

/// One constraint of FlatZinc, in a library's terms.
pub struct Template {
    name: &'static str,
    holds: &'static str,
    /// Its opposite, if the library takes both under a boolean.
    fails: Option<&'static str>,
}

impl Template {
    pub const fn plain(name: &'static str, holds: &'static str) -> Template {
        Template { name, holds, fails: None }
    }

    pub const fn reified(name: &'static str, holds: &'static str, fails: &'static str) -> Template {
        Template { name, holds, fails: Some(fails) }
    }
}

/// The variables that stand for constants, with their definitions.
type Constants = BTreeMap<String, String>;

fn filled(text: &str, arguments: &[impl AsRef<str>]) -> String {
    let fill = |text: String, (at, it): (usize, &str)| text.replace(&format!("{{{at}}}"), it);
    arguments.iter().map(AsRef::as_ref).enumerate().fold(text.to_owned(), fill)
}

impl Library {
    pub fn vocabulary(&self) -> Vocabulary {
        let reified = self.templates.iter().filter(|it| it.fails.is_some());
        let reified = reified
            .flat_map(|it| Control::ALL.map(|control| format!("{}{}", it.name, control.suffix())));
        let names = self.templates.iter().map(|it| it.name.to_owned()).chain(reified);
        Vocabulary::new(names, self.most).with_plain_arithmetic()
    }

    /// `most` asks for a list of solutions, which is cut after that many.
    pub fn script(&self, document: &Document, most: Option<usize>, style: u32) -> Option<String> {
        let mut constants = Constants::new();
        let posts = document.constraints.iter().map(|call| self.posted(call, &mut constants));
        let posts = posts.collect::<Option<Vec<_>>>()?.join("\n");
        let variables = document.declarations.iter().map(|it| self.declared(it));
        let mut variables = variables.collect::<Option<Vec<_>>>()?;
        variables.extend(constants.iter().map(|(name, value)| format!("{name} = {value}")));

        let mut pieces = vec![self.part("start")?.to_owned()];
        let functions =
            self.parts().filter_map(|(name, text)| Some((name.strip_prefix("def ")?, text)));
        pieces.extend(
            functions
                .filter(|(name, _)| posts.contains(&format!("{name}(")))
                .map(|it| it.1.to_owned()),
        );
        pieces.push(format!("{}\n{posts}", variables.join("\n")));
        pieces.push(self.printing(document));
        pieces.push(self.search(document, most, style)?);
        Some(pieces.join("\n\n") + "\n")
    }

    fn parts(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.parts.split("#: ").filter_map(|part| part.trim_end().split_once('\n'))
    }

    fn part(&self, wanted: &str) -> Option<&'static str> {
        self.parts().find(|(name, _)| *name == wanted).map(|(_, text)| text)
    }

    fn declared(&self, declaration: &Declaration) -> Option<String> {
        let value = match &declaration.domain {
            Some(range) => filled(
                self.integer,
                &range.parts().iter().map(Term::text).collect::<Option<Vec<_>>>()?,
            ),
            None => self.boolean.to_owned(),
        };
        Some(format!("{} = {value}", declaration.name))
    }

    fn posted(&self, call: &Call, constants: &mut Constants) -> Option<String> {
        let signature =
            signatures(&call.name).iter().find(|it| it.kinds.len() == call.arguments.len())?;
        let pairs = signature.kinds.iter().zip(&call.arguments);
        let arguments = pairs.map(|(&kind, term)| self.argument(kind, term, constants));
        let arguments = arguments.collect::<Option<Vec<_>>>()?;
        let stem = call.name.strip_suffix(signature.control.map_or("", Control::suffix))?;
        let template = self.templates.iter().find(|it| it.name == stem)?;
        let holds = filled(template.holds, &arguments);
        let Some(control) = signature.control else { return Some(filled(self.post, &[holds])) };
        let flag = arguments.last()?;
        let mut lines = vec![filled(self.imply, &[&holds, flag])];
        if control == Control::Reified {
            let fails = filled(template.fails?, &arguments);
            lines.push(filled(self.imply, &[fails, filled(self.negation, &[flag])]));
        }
        Some(lines.join("\n"))
    }

    /// Where the library wants a variable, a constant is one that has a single value.
    fn argument(&self, kind: Kind, term: &Term, constants: &mut Constants) -> Option<String> {
        let (name, definition) = match term {
            Term::Array(elements) | Term::Set(elements) => {
                let elements = elements.iter().map(|it| self.argument(kind, it, constants));
                return Some(format!("[{}]", elements.collect::<Option<Vec<_>>>()?.join(", ")));
            }
            Term::Int(number) if !kind.is_fixed() => {
                let name = format!("c{number}").replace('-', "_minus_");
                (name, filled(self.integer, &[number.to_string(), number.to_string()]))
            }
            Term::Bool(truth) => (truth.to_string(), self.truths[usize::from(*truth)].to_owned()),
            _ => return term.text(),
        };
        constants.insert(name.clone(), definition);
        Some(name)
    }

    /// Defines `outputs`, and `show`, which takes the function that gives an integer's value.
    fn printing(&self, document: &Document) -> String {
        let mut integers = Vec::new();
        let mut lines = vec!["def show(value):".to_owned()];
        for Declaration { name, base, .. } in
            document.declarations.iter().filter(|it| it.is_output())
        {
            let is_bool = *base == Base::Bool;
            let integer = if is_bool { filled(self.as_integer, &[name]) } else { name.clone() };
            let value = match is_bool {
                true => format!("['false', 'true'][value({integer})]"),
                false => format!("value({integer})"),
            };
            lines.push(format!("    print(f\"{name} = {{{value}}};\")"));
            integers.push(integer);
        }
        format!(
            "{}\n    print(\"{SEPARATOR}\")\n\noutputs = [{}]",
            lines.join("\n"),
            integers.join(", ")
        )
    }

    fn search(&self, document: &Document, most: Option<usize>, style: u32) -> Option<String> {
        let [_, _, listing, setting] = style.to_le_bytes().map(usize::from);
        let mut lines = vec![self.part("solver")?.to_owned()];
        // One style in four has a setting.
        let setting = setting
            .checked_sub(192)
            .and_then(|it| self.settings.get(it % self.settings.len().max(1)));
        lines.extend(setting.map(|&it| it.to_owned()));
        let search = match (&document.solve.objective, most) {
            (Some((direction, value)), _) => {
                lines.push(format!(
                    "objective = {}\n{}",
                    value.text()?,
                    self.part(method(*direction))?
                ));
                self.part("best").or(self.part("one"))
            }
            (None, Some(most)) if !self.lists_rarely || listing % 3 == 0 => {
                lines.push(format!("most = {most}"));
                self.part("all")
            }
            (None, _) => self.part("one"),
        };
        lines.extend([search?].into_iter().chain(self.part("end")).map(str::to_owned));
        Some(lines.join("\n"))
    }
}
