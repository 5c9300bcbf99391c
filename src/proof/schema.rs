//! The 25 axiom schemas as their files in `axioms/` describe them.

use serde::{Deserialize, Serialize};

use super::Axiom;

macro_rules! files {
    ($($name:literal,)*) => { [$(include_str!(concat!("../../axioms/", $name, ".yaml")),)*] };
}

const FILES: [&str; 25] = files![
    "01-empty-domain",
    "02-universal-domain",
    "03-intersection",
    "04-distinct-labels",
    "05-existence",
    "06-decomposition",
    "07-singleton",
    "08-construction-domains",
    "09-infinite-trees",
    "10-finite-lists",
    "11-narrowing",
    "12-solved-form",
    "13-scaling",
    "14-sum",
    "15-order",
    "16-hidden-constant",
    "17-linear-equality",
    "18-numeric-typing",
    "19-linearisation",
    "20-equality-detection",
    "21-equality-booleans",
    "22-disequality-detection",
    "23-disequality-booleans",
    "24-dif-propagation",
    "25-dif-prime-propagation",
];

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Schema {
    pub number: Axiom,
    pub name: String,
    pub formula: String,
    pub statement: String,
    pub conditions: Vec<String>,
    /// Queries whose derivations use the schema.
    pub queries: Vec<Example>,
    pub steps: Vec<Genuine>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Example {
    pub query: String,
    pub answers: Vec<String>,
}

/// A step in the notation that `docs/axioms.md` explains. Each part is a list with commas.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Sketch {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given: Option<String>,
    /// Those of the given facts that were made in a branch that has since closed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub closed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terms: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub multipliers: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fresh: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub derive: Option<String>,
}

/// A step that the reference must accept.
#[derive(Debug, Deserialize, Serialize)]
pub struct Genuine {
    #[serde(flatten)]
    pub step: Sketch,
    pub forged: Vec<Forged>,
}

/// A change to a genuine step, which the reference must then refuse.
#[derive(Debug, Deserialize, Serialize)]
pub struct Forged {
    pub forgery: String,
    #[serde(flatten)]
    pub changes: Sketch,
    /// How the reason for the refusal starts.
    pub refused: String,
}

impl Schema {
    /// The schemas, in the order of their numbers.
    pub fn all() -> Result<Vec<Schema>, serde_yaml::Error> {
        FILES.into_iter().map(serde_yaml::from_str).collect()
    }
}

impl Sketch {
    /// The parts that are present, with their names.
    pub fn parts(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let Sketch { given, closed, terms, multipliers, fresh, derive } = self;
        let names = ["given", "closed", "terms", "multipliers", "fresh", "derive"];
        let parts = names.into_iter().zip([given, closed, terms, multipliers, fresh, derive]);
        parts.filter_map(|(name, part)| Some((name, part.as_deref()?)))
    }
}
