//! The namespace declarations in scope, and the prefixes that have none.

use crate::{ElementRef, Text};

/// Each declaration's depth, attribute and value, outermost first.
#[derive(Clone, Default)]
pub(crate) struct Namespaces(Vec<(usize, Text, Text)>);

impl Namespaces {
    /// The declarations among one element's `attributes`.
    pub fn declared_by<'a>(attributes: impl Iterator<Item = (&'a str, impl AsRef<str>)>) -> Self {
        let declarations = attributes.filter(|(name, _)| name.starts_with("xmlns:"));
        Self(declarations.map(|(name, value)| (0, name.into(), value.as_ref().into())).collect())
    }

    /// The value of the attribute `binding`, such as `xmlns:xlink`, that is in scope.
    pub fn get(&self, binding: &str) -> Option<&str> {
        self.0.iter().rev().find(|(_, known, _)| known == binding).map(|(.., value)| value.as_str())
    }

    /// Notes a declaration. False if the same one was in scope.
    pub fn bind(&mut self, depth: usize, binding: &str, value: &str) -> bool {
        let is_new = self.get(binding) != Some(value);
        self.0.extend(is_new.then(|| (depth, binding.into(), value.into())));
        is_new
    }

    /// Forgets the declarations at `depth` and beneath.
    #[inline]
    pub fn leave(&mut self, depth: usize) {
        while self.0.pop_if(|(at, ..)| *at >= depth).is_some() {}
    }
}

/// The bindings that `root` may declare and does not, and that an element beneath it needs and may
/// not declare itself.
pub(super) fn left_to(root: ElementRef<'_>) -> Vec<&'static str> {
    let is_unset = |name: &str| name.starts_with("xmlns:") && root.attribute(name).is_none();
    let declared = root.rules().attributes.iter().filter(|attribute| attribute.declares_namespace);
    let mut unset = Vec::from_iter(declared.map(|it| it.name()).filter(|name| is_unset(name)));
    let (mut needed, mut scope, mut pending) = (Vec::new(), Namespaces::default(), vec![(root, 0)]);
    while let Some((element, depth)) = pending.pop().filter(|_| !unset.is_empty()) {
        let rules = element.rules();
        scope.leave(depth);
        let mut used = Vec::from_iter(rules.binding.as_deref());
        for (name, value) in element.attributes() {
            used.extend(rules.attribute(name).and_then(|attribute| attribute.binding.as_deref()));
            if name.starts_with("xmlns:") {
                scope.bind(depth, name, &value);
            }
        }
        used.retain(|binding| scope.get(binding).is_none() && rules.attribute(binding).is_none());
        needed.extend(unset.extract_if(.., |binding| used.contains(binding)));
        pending.extend(element.children().map(|child| (child, depth + 1)));
    }
    needed
}
