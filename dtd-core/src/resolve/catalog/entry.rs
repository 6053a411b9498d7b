//! One entry of a catalog: what it matches, and where it leads.

use std::path::{Path, PathBuf};

use super::identifier::{normal_public, normal_system};
use crate::Location;
use crate::resolve::uri;

pub(super) struct Entry {
    pub key: Key,
    pub rule: Rule,
    pub prefers_public: bool,
    pattern: String,
    /// The attribute that says where it leads, as written, and the folder that it starts from.
    target: String,
    base: PathBuf,
    element: &'static str,
    location: Location,
}

/// Which identifier an entry looks at.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Public,
    System,
    /// The name of a DOCTYPE.
    Doctype,
    /// The name of an entity, after a `%` for a parameter entity.
    Entity,
    /// The public identifier of a DTD, or else nothing, for its SGML declaration.
    Declaration,
}

/// In the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rule {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
    Next,
}

/// Each kind's element, then the attributes that hold its pattern and its target.
const KINDS: [(&str, Key, Rule, Option<&str>, &str); 7] = [
    ("public", Key::Public, Rule::Exact, Some("publicId"), "uri"),
    ("system", Key::System, Rule::Exact, Some("systemId"), "uri"),
    ("rewriteSystem", Key::System, Rule::Rewrite, Some("systemIdStartString"), "rewritePrefix"),
    ("systemSuffix", Key::System, Rule::Suffix, Some("systemIdSuffix"), "uri"),
    ("delegatePublic", Key::Public, Rule::Delegate, Some("publicIdStartString"), "catalog"),
    ("delegateSystem", Key::System, Rule::Delegate, Some("systemIdStartString"), "catalog"),
    ("nextCatalog", Key::System, Rule::Next, None, "catalog"),
];

/// What an element inherits from those around it.
#[derive(Clone)]
pub(super) struct Scope {
    /// `None` where `xml:base` is not on this machine.
    folder: Option<PathBuf>,
    prefers_public: bool,
}

impl Scope {
    pub fn of_file(folder: &Path) -> Self {
        Self { folder: Some(folder.to_owned()), prefers_public: true }
    }

    pub fn preferring_public(self, prefers_public: bool) -> Self {
        Self { prefers_public, ..self }
    }

    /// The scope of an element inside this one, whose attributes `get` gives.
    pub fn enter<'a>(&self, get: impl Fn(&str) -> Option<&'a str>) -> Self {
        let folder = match get("xml:base") {
            Some(base) => self.base_of(base).map(|from| split_last_name(from, base).0),
            None => self.folder.clone(),
        };
        let prefers_public = get("prefer").map_or(self.prefers_public, |prefer| prefer == "public");
        Self { folder, prefers_public }
    }

    /// The folder that `reference` starts from, if it leads to a file on this machine.
    fn base_of(&self, reference: &str) -> Option<&Path> {
        uri::readings(reference).first()?;
        self.folder.as_deref().or(uri::is_absolute(reference).then_some(Path::new("")))
    }
}

impl Entry {
    /// The entry that `element` makes, unless it is none or does not lead to this machine.
    pub fn new<'a>(
        element: &str,
        get: impl Fn(&str) -> Option<&'a str>,
        scope: &Scope,
        location: Location,
    ) -> Option<Self> {
        let (element, key, rule, pattern, target) =
            KINDS.into_iter().find(|kind| kind.0 == element)?;
        let (pattern, target) = (pattern.map_or(Some(""), &get)?, get(target)?);
        Self::of(element, (key, rule), [pattern, target], scope, location)
    }

    /// The same, from its parts.
    pub fn of(
        element: &'static str,
        (key, rule): (Key, Rule),
        [pattern, target]: [&str; 2],
        scope: &Scope,
        location: Location,
    ) -> Option<Self> {
        Some(Self {
            key,
            rule,
            prefers_public: scope.prefers_public,
            pattern: match key {
                Key::System => normal_system(pattern),
                _ => normal_public(pattern),
            },
            target: target.to_owned(),
            base: scope.base_of(target)?.to_owned(),
            element,
            location,
        })
    }

    /// How much of the normalised `id` it matches, if it does.
    pub fn matched_length(&self, id: &str) -> Option<usize> {
        let matches = match self.rule {
            Rule::Exact if self.key == Key::Doctype => id.eq_ignore_ascii_case(&self.pattern),
            Rule::Exact if self.key == Key::Declaration && self.pattern.is_empty() => true,
            Rule::Exact => id == self.pattern,
            Rule::Rewrite | Rule::Delegate => id.starts_with(&self.pattern),
            Rule::Suffix => id.ends_with(&self.pattern),
            Rule::Next => false,
        };
        matches.then_some(self.pattern.len())
    }

    /// The paths that its target could mean, the likeliest first.
    pub fn paths(&self) -> Vec<PathBuf> {
        uri::readings(&self.target).iter().map(|path| self.base.join(path)).collect()
    }

    /// The public identifier that it maps to the `real` file, if it does.
    pub fn public_id_of(&self, real: &Path) -> Option<&str> {
        let is_it = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path == real);
        ((self.key, self.rule) == (Key::Public, Rule::Exact) && self.paths().iter().any(is_it))
            .then_some(&self.pattern)
    }

    /// The paths that it rewrites `id` to, and the folder that they must stay in.
    pub fn rewrite(&self, id: &str) -> (Vec<PathBuf>, PathBuf) {
        let (folder, stem) = split_last_name(&self.base, &self.target);
        // The `./` keeps what the document chose from being a scheme or an absolute path.
        let ends = uri::readings(&format!("./{stem}{}", &id[self.pattern.len()..]));
        let climbs = ends.iter().any(|end| end.split('/').any(|name| name == ".."));
        let paths =
            ends.iter().filter(|_| !climbs).map(|end| folder.join(end).components().collect());
        let named = folder.join(&stem);
        (paths.collect(), if named.is_dir() { named } else { folder })
    }

    /// As in "the `<system>` entry at catalog.xml:3:1".
    pub fn describe(&self) -> String {
        format!("the <{}> entry at {}", self.element, self.location)
    }
}

/// The folder of `reference` and its last name, which is empty if it ends in `/`, `.` or `..`.
fn split_last_name(base: &Path, reference: &str) -> (PathBuf, String) {
    let readings = uri::readings(reference);
    let splits = readings.iter().map(|path| {
        let last = path.rsplit('/').next().filter(|name| !matches!(*name, "." | ".."));
        let (folder, name) = path.split_at(path.len() - last.map_or(0, str::len));
        (base.join(folder), name.to_owned())
    });
    let existing = splits.clone().find(|(folder, _)| folder.is_dir());
    existing.or_else(|| splits.into_iter().next()).unwrap_or_default()
}
