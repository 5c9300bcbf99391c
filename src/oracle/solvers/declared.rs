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
    #[serde(default)]
    pub intervals: bool,
    #[serde(default)]
    pub contracts: Vec<String>,
}

impl Declared {
    /// The profile, or why no case could be made for it.
    pub fn profile(self) -> Result<Profile, String> {
        let Declared {
            name,
            version,
            sorts,
            ops,
            complete,
            well_behaved,
            natural,
            floating,
            intervals,
            contracts,
        } = self;
        let op =
            |name: &String| Op::from_name(name).ok_or(format!("no operation is called {name:?}"));
        let ops: Vec<Op> = ops.iter().map(op).collect::<Result<_, _>>()?;
        let contracts: Vec<Op> = contracts.iter().map(op).collect::<Result<_, _>>()?;
        if let Some(op) = contracts.iter().find(|op| !intervals || !ops.contains(op)) {
            return Err(format!(
                "to contract {:?}, it must list it among its operations, and take intervals",
                op.name()
            ));
        }
        if intervals {
            return on_intervals(Profile {
                intervals,
                contracts,
                ..Profile::new(&name, &version, &sorts, ops)
            });
        }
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

/// Each case is an equation, so `eq` may be listed or not.
fn on_intervals(mut profile: Profile) -> Result<Profile, String> {
    profile.ops.retain(|&op| op != Op::Eq);
    match profile.ops.iter().find(|op| op.function().is_none()) {
        Some(op) => Err(format!("it takes intervals, and {:?} is no real function", op.name())),
        None if profile.ops.is_empty() => Err("its profile lists no function".to_owned()),
        None if profile.sorts != [Sort::Real] => {
            Err("it takes intervals, so its one sort is real".to_owned())
        }
        None => Ok(profile),
    }
}
