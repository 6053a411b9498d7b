//! What a DTD says of namespaces, which is only what its `xmlns` attributes have as defaults.

use foldhash::HashMap;

use super::AttributeRules;

/// For each prefix, its namespaces in the order of their declarations. No prefix is the empty one.
pub(crate) struct Bindings(HashMap<Box<str>, Vec<Box<str>>>);

impl Bindings {
    pub(super) fn of<'a>(attributes: impl Iterator<Item = &'a AttributeRules>) -> Self {
        let mut all = HashMap::<Box<str>, Vec<Box<str>>>::default();
        for attribute in attributes.filter(|attribute| attribute.declares_namespace) {
            let Some(namespace) = attribute.default().filter(|it| !it.is_empty()) else { continue };
            let prefix = attribute.name().strip_prefix("xmlns:").unwrap_or_default();
            let known = all.entry(prefix.into()).or_default();
            known.extend((!known.iter().any(|it| **it == *namespace)).then(|| namespace.into()));
        }
        Self(all)
    }

    /// The namespace that the DTD has in mind for `prefix`.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        Some(self.0.get(prefix)?.first()?)
    }

    /// Whether the DTD's `name` can be in `namespace`.
    pub fn puts(&self, name: &str, namespace: &str) -> bool {
        self.0.get(prefix_of(name)).is_some_and(|all| all.iter().any(|it| **it == *namespace))
    }

    pub fn knows(&self, namespace: &str) -> bool {
        self.0.values().flatten().any(|known| **known == *namespace)
    }
}

/// The ids of the elements, by their names without a prefix.
pub(crate) struct Namesakes(HashMap<Box<str>, Vec<u32>>);

impl Namesakes {
    pub(super) fn of<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut all = HashMap::<_, Vec<_>>::default();
        names
            .zip(0..)
            .for_each(|(name, id)| all.entry(local_part(name).into()).or_default().push(id));
        Self(all)
    }

    /// Those whose name is `name`, but for any prefix.
    pub fn like(&self, name: &str) -> &[u32] {
        self.0.get(local_part(name)).map_or(&[], Vec::as_slice)
    }
}

pub(crate) fn prefix_of(name: &str) -> &str {
    name.split_once(':').map_or("", |(prefix, _)| prefix)
}

pub(crate) fn local_part(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}
