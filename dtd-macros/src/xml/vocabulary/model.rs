//! An element's content as its types nest it: fields, groups and variants.

use std::ops::Index;

use dtd_core::model::Occurrence;

use super::Vocabulary;

/// The first node is the element's own struct. A node is known by its index.
pub(in crate::xml) struct Model(Vec<Node>);

/// A field or a variant.
pub(in crate::xml) struct Node {
    pub name: String,
    /// Of one item of it.
    pub type_name: String,
    pub kind: Kind,
    pub occurrence: Occurrence,
    pub is_boxed: bool,
    /// Whether it can match no elements at all.
    pub is_nullable: bool,
    pub parent: Option<usize>,
    pub members: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::xml) enum Kind {
    /// With its id.
    Element(usize),
    /// It has no values.
    Undeclared,
    Sequence,
    Choice,
    /// A choice that has a variant for text.
    Mixed,
}

impl Model {
    /// Twice what the generator allows.
    const DEEPEST: usize = 1000;

    pub(super) fn of(element: usize, vocabulary: &Vocabulary) -> Option<Self> {
        let mut model = Self(Vec::new());
        model.add(&element.to_string(), None, vocabulary, 0).map(|_| model)
    }

    /// Adds the member that `word` describes, and gives its index.
    fn add(
        &mut self,
        word: &str,
        parent: Option<usize>,
        vocabulary: &Vocabulary,
        depth: usize,
    ) -> Option<usize> {
        let (name, word) =
            word.split_once('=').map_or((None, word), |(name, rest)| (Some(name), rest));
        let (is_boxed, word) = word.strip_prefix('^').map_or((false, word), |rest| (true, rest));
        let (id, occurrence) = match word.split_at_checked(word.len().checked_sub(1)?)? {
            (id, "?") => (id, Occurrence::Optional),
            (id, "*") => (id, Occurrence::ZeroOrMore),
            (id, "+") => (id, Occurrence::OneOrMore),
            _ => (word, Occurrence::Once),
        };
        let id = id.parse().ok().filter(|_| depth < Self::DEEPEST)?;
        let described = vocabulary.described(id)?;
        let kind = match described.kind {
            "element" if parent.is_some() => Kind::Element(id),
            "element" | "sequence" => Kind::Sequence,
            "choice" => Kind::Choice,
            "mixed" => Kind::Mixed,
            _ => Kind::Undeclared,
        };
        let (index, type_name) = (self.0.len(), described.name.to_owned());
        self.0.push(Node {
            name: name.map_or_else(|| type_name.clone(), str::to_owned),
            type_name,
            kind,
            occurrence,
            is_boxed,
            is_nullable: occurrence.is_optional(),
            parent,
            members: Vec::new(),
        });
        if matches!(kind, Kind::Element(_) | Kind::Undeclared) {
            return Some(index);
        }

        let words = described.members.filter(|word| !word.starts_with(['@', '%', '#']));
        let members = words.map(|word| self.add(word, Some(index), vocabulary, depth + 1));
        let members = members.collect::<Option<Vec<_>>>()?;
        let mut nullable = members.iter().map(|&member| self[member].is_nullable);
        self.0[index].is_nullable |=
            if kind == Kind::Sequence { nullable.all(|it| it) } else { nullable.any(|it| it) };
        self.0[index].members = members;
        Some(index)
    }

    /// The choice of text and elements, for mixed content and `ANY`.
    pub fn mixed(&self) -> Option<usize> {
        self[0].members.first().copied().filter(|&only| self[only].kind == Kind::Mixed)
    }

    /// The ids of the elements that it names, from left to right. One may come twice.
    pub fn elements(&self) -> impl Iterator<Item = usize> {
        self.0
            .iter()
            .filter_map(|node| if let Kind::Element(id) = node.kind { Some(id) } else { None })
    }

    /// The members of the group `node` with which an item of it can begin.
    pub fn leading(&self, node: usize) -> &[usize] {
        let members = &self[node].members;
        let required = || members.iter().position(|&member| !self[member].is_nullable);
        let last = (self[node].kind == Kind::Sequence).then(required).flatten();
        last.map_or(members, |last| &members[..=last])
    }

    /// The ids of the elements with which `node` can begin.
    pub fn first(&self, node: usize) -> Vec<usize> {
        match self[node].kind {
            Kind::Element(id) => vec![id],
            _ => self.leading(node).iter().flat_map(|&member| self.first(member)).collect(),
        }
    }

    /// `node`, and then the groups around it.
    pub fn outwards(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self[node].parent)
    }
}

impl Index<usize> for Model {
    type Output = Node;

    fn index(&self, node: usize) -> &Node {
        &self.0[node]
    }
}
