//! The modules of the crate that a file names.
//!
//! This reads Rust's tokens, and so sees inside macros too. A path can leave its module only by
//! `crate` or `super`. Each is followed to its end, and what could hide one is an *escape*.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

#[derive(Default)]
pub struct Scan {
    /// From the root of the crate.
    pub paths: Vec<Vec<String>>,
    pub escapes: Vec<&'static str>,
    /// The modules in other files that only test builds have.
    pub test_modules: Vec<Vec<String>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Code,
    Attribute,
    Macro,
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn is_braced(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// Whether the brackets after `pub` are a visibility, and not the type of a field.
fn is_visibility(scope: &Group) -> bool {
    matches!(&inside(scope)[..], [first, rest @ ..] if rest.is_empty() || is(first, "in"))
}

fn inside(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

fn child(module: &[String], name: &TokenTree) -> Vec<String> {
    [module, &[name.to_string()]].concat()
}

impl Scan {
    pub fn of(text: &str, module: &[String]) -> Scan {
        let mut scan = Scan::default();
        scan.text(text, module);
        scan
    }

    fn text(&mut self, text: &str, module: &[String]) {
        let tokens: Vec<_> = text.parse::<TokenStream>().unwrap().into_iter().collect();
        self.tokens(&tokens, module, Within::Code);
    }

    fn tokens(&mut self, mut tokens: &[TokenTree], module: &[String], within: Within) {
        while !tokens.is_empty() {
            tokens = self.first(tokens, module, within);
        }
    }

    /// Reads the first construct, and gives the tokens after it.
    fn first<'t>(
        &mut self,
        tokens: &'t [TokenTree],
        module: &[String],
        within: Within,
    ) -> &'t [TokenTree] {
        use TokenTree::{Group, Literal};
        match tokens {
            [hash, Group(attribute), rest @ ..] if is(hash, "#") => {
                if attribute.stream().to_string().replace(' ', "") == "cfg(test)" {
                    return self.skip_test_item(rest, module);
                } else if !inside(attribute).first().is_some_and(|it| is(it, "doc")) {
                    self.tokens(&inside(attribute), module, Within::Attribute);
                }
                return rest;
            }
            [word, Group(scope), rest @ ..] if is(word, "pub") && is_visibility(scope) => {
                return rest;
            }
            [word, name, Group(body), rest @ ..] if is(word, "mod") => {
                self.tokens(&inside(body), &child(module, name), within);
                return rest;
            }
            [word, _, _, Group(body), rest @ ..] if is(word, "macro_rules") => {
                self.tokens(&inside(body), module, Within::Macro);
                return rest;
            }
            [word, rest @ ..] if is(word, "super") && within == Within::Macro => {
                self.escapes.push("super in a macro, which may be used anywhere");
                return rest;
            }
            [word, ..] if is(word, "crate") || is(word, "super") => {
                return self.path(tokens, module.to_vec());
            }
            [word, next, ..] if is(word, "include") && is(next, "!") => {
                self.escapes.push("include!")
            }
            [word, ..] if within == Within::Attribute => match word {
                Literal(text)
                    if ["crate::", "super::"].iter().any(|it| text.to_string().contains(it)) =>
                {
                    self.text(text.to_string().trim_matches('"'), module);
                }
                Group(group) => self.tokens(&inside(group), module, within),
                _ if is(word, "path") && tokens.get(1).is_some_and(|it| is(it, "=")) => {
                    self.escapes.push("#[path]");
                }
                _ if is(word, "macro_use") || is(word, "macro_export") => {
                    self.escapes.push("a macro that needs no path");
                }
                _ => {}
            },
            [Group(group), ..] => self.tokens(&inside(group), module, within),
            _ => {}
        }
        &tokens[1..]
    }

    /// Passes over a module or an import that only test builds have.
    fn skip_test_item<'t>(
        &mut self,
        tokens: &'t [TokenTree],
        module: &[String],
    ) -> &'t [TokenTree] {
        let item =
            if tokens.first().is_some_and(|it| is(it, "pub")) { &tokens[1..] } else { tokens };
        let item = if let [TokenTree::Group(_), rest @ ..] = item { rest } else { item };
        match item {
            [word, name, end, rest @ ..] if is(word, "mod") => {
                self.test_modules.extend(is(end, ";").then(|| child(module, name)));
                rest
            }
            [word, ..] if is(word, "use") => {
                &item[item.iter().position(|it| is(it, ";")).unwrap()..]
            }
            _ => tokens,
        }
    }

    /// Follows a path or a tree of imports from `path`, and gives the tokens after it.
    fn path<'t>(&mut self, mut tokens: &'t [TokenTree], mut path: Vec<String>) -> &'t [TokenTree] {
        while let [TokenTree::Ident(name), rest @ ..] = tokens {
            match name.to_string().as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                name => path.push(name.to_owned()),
            }
            match rest {
                [a, b, rest @ ..] if is(a, ":") && is(b, ":") => tokens = rest,
                _ => {
                    self.paths.push(path);
                    return rest;
                }
            }
        }
        match tokens {
            [tree @ TokenTree::Group(group), rest @ ..] if is_braced(tree) => {
                for branch in inside(group).split(|it| is(it, ",")).filter(|it| !it.is_empty()) {
                    self.path(branch, path.clone());
                }
                rest
            }
            _ => {
                self.paths.push(path);
                tokens
            }
        }
    }
}
