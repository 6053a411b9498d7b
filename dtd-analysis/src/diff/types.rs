//! How the generated Rust differs.

use std::collections::BTreeSet;

use dtd_codegen::internal::{Shapes, shapes_of};
use dtd_core::Dtd;
use foldhash::HashSet;

use super::Kind;

/// A generated type that is removed, changed or added.
#[derive(Debug)]
pub struct TypeChange {
    /// What has happened to it.
    pub kind: Kind,
    /// Its name in Rust.
    pub name: String,
    /// Of one that has changed, the fields, variants and constants that it no longer has as they were.
    pub lost: Vec<String>,
    /// Those that it now has.
    pub gained: Vec<String>,
}

/// For the types that each DTD gives with no options, by their kinds and then their names.
pub fn types(old: &Dtd, new: &Dtd) -> Vec<TypeChange> {
    let (old, new) = (shapes_of(old), shapes_of(new));
    let only_in = |one: &[String], other: &[String]| {
        let other = HashSet::from_iter(other);
        Vec::from_iter(one.iter().filter(|member| !other.contains(member)).cloned())
    };
    let names = [&old, &new].map(|shapes| shapes.types.keys().chain(shapes.aliases.keys()));
    // What happens to an alias's type is told under that type's name.
    let stays_alias =
        |name: &str| old.aliases.get(name).is_some_and(|it| new.aliases.get(name) == Some(it));
    let names = BTreeSet::from_iter(names.into_iter().flatten().filter(|name| !stays_alias(name)));
    let mut changes = Vec::from_iter(names.into_iter().filter_map(|name| {
        let (kind, lost, gained) = match (members(&old, name), members(&new, name)) {
            (Some(was), Some(is)) => (Kind::Changed, only_in(was, is), only_in(is, was)),
            (Some(_), None) => (Kind::Removed, Vec::new(), Vec::new()),
            (None, _) => (Kind::Added, Vec::new(), Vec::new()),
        };
        let is_same = kind == Kind::Changed && lost.is_empty() && gained.is_empty();
        (!is_same).then(|| TypeChange { kind, name: name.clone(), lost, gained })
    }));
    changes.sort_by_key(|change| change.kind);
    changes
}

fn members<'a>(shapes: &'a Shapes, name: &String) -> Option<&'a Vec<String>> {
    shapes.types.get(shapes.aliases.get(name).unwrap_or(name))
}
