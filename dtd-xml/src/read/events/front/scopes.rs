//! The attributes that hold for all that is inside their element: namespaces and the base.

use foldhash::HashMap;

use crate::Text;
use crate::schema::prefix_of;

pub(super) const BASE: &str = "xml:base";

#[derive(Clone, Default)]
pub(super) struct Scopes {
    /// By the attribute's name, each value with its place among the `entries`, outermost first.
    values: HashMap<Text, Vec<(usize, Text)>>,
    /// Each one's depth and name.
    entries: Vec<(usize, Text)>,
    /// How many of them are outside the file that is being read, and so mean nothing in it.
    hidden: usize,
}

pub(super) fn is_binding(attribute: &str) -> bool {
    attribute == "xmlns" || prefix_of(attribute) == "xmlns"
}

impl Scopes {
    /// Notes an attribute of the element at `depth`.
    pub fn bind(&mut self, depth: usize, name: &str, value: &str) {
        let value = if name == BASE { joined(self.base(), value).into() } else { value.into() };
        self.values.entry(name.into()).or_default().push((self.entries.len(), value));
        self.entries.push((depth, name.into()));
    }

    /// Forgets the elements at `depth` and beneath.
    pub fn leave(&mut self, depth: usize) {
        while let Some((_, name)) = self.entries.pop_if(|(at, _)| *at >= depth) {
            let values = self.values.get_mut(&name);
            if values.is_some_and(|values| values.pop().is_some() && values.is_empty()) {
                self.values.remove(&name);
            }
        }
    }

    /// Has what was bound beneath `depth` last for as long as that depth does.
    pub fn lift_to(&mut self, depth: usize) {
        self.entries.iter_mut().rev().take_while(|(at, _)| *at > depth).for_each(|it| it.0 = depth);
    }

    /// Begins another file. Gives what [`unhide`](Self::unhide) needs at its end.
    pub fn hide(&mut self) -> usize {
        std::mem::replace(&mut self.hidden, self.entries.len())
    }

    pub fn unhide(&mut self, hidden: usize) {
        self.hidden = hidden;
    }

    pub fn has_any_at(&self, depth: usize) -> bool {
        self.entries.last().is_some_and(|&(at, _)| at == depth)
    }

    /// The namespace of an element of this `name`, or of an attribute that has a prefix.
    pub fn namespace_of(&self, name: &str) -> Option<&str> {
        match prefix_of(name) {
            _ if self.entries.len() == self.hidden => None,
            "" => self.get("xmlns"),
            prefix => self.get(&["xmlns:", prefix].concat()),
        }
    }

    /// As seen from the file.
    pub fn base(&self) -> &str {
        self.get(BASE).unwrap_or_default()
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.values.get(name)?.last().filter(|(place, _)| *place >= self.hidden).map(|it| &*it.1)
    }
}

/// Where `reference` leads from `base`.
pub(super) fn joined(base: &str, reference: &str) -> String {
    /// No system takes a longer path, and each level of a document could add to it.
    const LONGEST: usize = 4096;
    let first_step = reference.split('/').next().unwrap_or_default();
    let is_absolute = reference.starts_with('/') || first_step.contains(':');
    let folder = base.rfind('/').filter(|&end| !is_absolute && end < LONGEST);
    [folder.map_or("", |end| &base[..=end]), reference].concat()
}
