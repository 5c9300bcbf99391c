//! The profile that a user's own solver declares.

use serde::Deserialize;

use super::Profile;
use crate::oracle::model::{Op, Sort};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Declared {
    pub name: String,
    pub version: String,
    pub sorts: Vec<Sort>,
    pub ops: Vec<String>,
    #[serde(default)]
    pub complete: bool,
    #[serde(default)]
    pub well_behaved: bool,
    #[serde(default)]
    pub natural: bool,
    #[serde(default)]
    pub floating: bool,
}

impl Declared {
    /// The profile, or why no case could be made for it.
    pub fn profile(self) -> Result<Profile, String> {
        let Declared { name, version, sorts, ops, complete, well_behaved, natural, floating } =
            self;
        let op =
            |name: &String| Op::from_name(name).ok_or(format!("no operation is called {name:?}"));
        let ops: Vec<Op> = ops.iter().map(op).collect::<Result<_, _>>()?;
        if sorts.is_empty() {
            return Err("its profile lists no sort".to_owned());
        }
        for &sort in &sorts {
            let needed: &[Op] = match sort {
                Sort::Bool => &[Op::Not],
                Sort::Tree => &[Op::Unify],
                _ if natural => &[Op::Eq, Op::Range],
                _ => &[Op::Eq],
            };
            if let Some(op) = needed.iter().find(|op| !ops.contains(op)) {
                let sort = format!("{sort:?}").to_lowercase();
                return Err(format!("its sort {sort} needs the operation {:?}", op.name()));
            }
        }
        let plain = Profile::new(&name, &version, &sorts, ops);
        Ok(Profile { complete, well_behaved, natural, floating, ..plain })
    }
}
