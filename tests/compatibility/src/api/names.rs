//! Names for the types and traits in signatures, which survive a move between private modules.

use std::collections::{HashMap, HashSet};

use anyhow::Result;
use rustdoc_types::{Crate, Id, ItemEnum};
use serde_json::Value;

/// Stands for any item that is not documented, such as a sealing supertrait.
pub const HIDDEN: &str = "{hidden}";

pub struct Names<'a> {
    /// By crate, the names of its documented items.
    documented: HashMap<&'a str, HashSet<&'a str>>,
}

impl<'a> Names<'a> {
    pub fn new(crates: &'a [Crate]) -> Self {
        let mut documented = HashMap::<_, HashSet<_>>::new();
        for krate in crates {
            for id in reachable(krate) {
                if let Some(summary) = krate.paths.get(&id)
                    && let [owner, .., name] = &summary.path[..]
                {
                    documented.entry(owner.as_str()).or_default().insert(name.as_str());
                }
            }
        }
        Self { documented }
    }

    /// The JSON of `krate`, with every mention of a type or trait renamed.
    pub fn rename(&self, krate: &Crate) -> Result<Value> {
        let mut json = serde_json::to_value(krate)?;
        self.rename_within(&mut json["index"], krate);
        Ok(json)
    }

    fn rename_within(&self, json: &mut Value, krate: &Crate) {
        if json["path"].is_string()
            && let Ok(id) = serde_json::from_value(json["id"].clone())
        {
            json["path"] = self.name(id, krate).into();
            // public-api prints the path as it stands only if it cannot find the item.
            json["id"] = u32::MAX.into();
        }
        match json {
            Value::Array(items) => items.iter_mut().for_each(|it| self.rename_within(it, krate)),
            Value::Object(map) => map.values_mut().for_each(|it| self.rename_within(it, krate)),
            _ => {}
        }
    }

    fn name(&self, id: Id, krate: &Crate) -> String {
        let Some(path @ [owner, .., name]) = krate.paths.get(&id).map(|item| &item.path[..]) else {
            return HIDDEN.to_owned();
        };
        match self.documented.get(owner.as_str()) {
            Some(names) if names.contains(name.as_str()) => format!("{owner}::{name}"),
            Some(_) => HIDDEN.to_owned(),
            None => path.join("::"),
        }
    }
}

/// The items with a documented path. The index also holds some that only hidden modules export.
fn reachable(krate: &Crate) -> HashSet<Id> {
    let (mut found, mut pending) = (HashSet::new(), vec![krate.root]);
    while let Some(id) = pending.pop() {
        if let Some(item) = krate.index.get(&id)
            && found.insert(id)
        {
            match &item.inner {
                ItemEnum::Module(module) => pending.extend(&module.items),
                ItemEnum::Use(export) => pending.extend(export.id),
                _ => {}
            }
        }
    }
    found
}
