//! The tables of one element.

use std::sync::OnceLock;

use dtd_core::Dtd;
use dtd_core::model::{Content, Element, ElementId};
use foldhash::HashMap;

use super::hints::Owner;
use super::pattern::Pattern;
use super::{AttributeRules, Check, Order, Schema, binding_of, local_part};

#[repr(C)] // What each tag needs comes first, in as few cache lines as can be.
pub(crate) struct Rules {
    /// `<name`
    pub open: Pattern,
    /// `</name>`
    pub close: Pattern,
    /// The content model's automaton, which starts in the first.
    pub states: Box<[State]>,
    pub id: u32,
    pub(super) owner: Owner,
    pub holds: Holds,
    /// Whether a tag without attributes leaves nothing to check.
    pub needs_no_attributes: bool,
    /// Whether a default names an ID or an entity, or is long, and so needs a look at each use.
    pub has_active_defaults: bool,
    pub is_deterministic: bool,
    pub is_external: bool,
    pub required_count: usize,
    pub attributes: Box<[AttributeRules]>,
    attribute_indexes: HashMap<Box<str>, usize>,
    /// The attribute that binds its name's prefix.
    pub binding: Option<Box<str>>,
    /// The content model as DTD text.
    pub model: Box<str>,
    /// The attributes that have a default or fixed value.
    pub defaulted: Box<[usize]>,
    /// What its defaults count as against the expansion limit.
    pub default_cost: usize,
    order: OnceLock<Box<Order>>,
    /// Each state's index, with each child that can come there only as an inclusion. It is sorted.
    #[cfg(feature = "sgml")]
    inclusions: Box<[(usize, u32)]>,
}

/// The kind of an element's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Nothing,
    Children,
    /// Text, and such children as the automaton allows.
    Text,
    Anything,
    /// The element is not declared, or is being skipped.
    Unchecked,
}

pub(crate) struct State {
    pub accepting: bool,
    /// Its place among its element's states.
    pub index: usize,
    pub(super) owner: Owner,
    expected: Box<[u32]>,
    /// The expected children, sorted, each with the state that it leads to.
    edges: Box<[(u32, u32)]>,
}

impl State {
    fn new(element: u32, index: usize, accepting: bool, mut edges: Box<[(u32, u32)]>) -> Self {
        let expected = edges.iter().map(|&(child, _)| child).collect();
        edges.sort_unstable();
        Self { accepting, index, owner: Owner::new(element, index), expected, edges }
    }

    /// The children that may come next, in the model's order.
    pub fn expected(&self) -> impl Iterator<Item = u32> {
        self.expected.iter().copied()
    }

    /// Each child that may come next, with the index of the state that it leads to.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (u32, usize)> {
        self.edges.iter().map(|&(child, target)| (child, target as usize))
    }

    /// Whether the same may follow it as `other`, a state of the same element.
    pub fn is_like(&self, other: &Self) -> bool {
        self.accepting == other.accepting && self.edges == other.edges
    }

    /// The index of the state after `child`.
    #[inline]
    pub fn target(&self, child: u32) -> Option<usize> {
        let position = self.edges.binary_search_by_key(&child, |&(child, _)| child).ok()?;
        Some(self.edges[position].1 as usize)
    }
}

impl Rules {
    /// The id of [`Rules::unchecked`].
    pub const UNCHECKED: u32 = u32::MAX;
    /// Defaults up to this size an element are ordinary, and cannot multiply the input by much.
    const FREE_DEFAULT_BYTES: usize = 256;

    pub fn new(
        id: u32,
        dtd: &Dtd,
        element: &Element,
        id_of: impl Fn(ElementId) -> Option<u32>,
    ) -> Self {
        let states = element.automaton().states().iter().enumerate().map(|(index, state)| {
            let edges = state
                .edges
                .iter()
                .filter_map(|&(child, target)| Some((id_of(child)?, target as u32)));
            State::new(id, index, state.accepting, edges.collect())
        });
        let attributes: Box<[AttributeRules]> =
            element.attributes.iter().enumerate().map(AttributeRules::new).collect();
        let defaulted = || attributes.iter().filter(|attribute| attribute.default().is_some());
        let default_bytes: usize =
            defaulted().map(|a| a.open.len() + a.default().map_or(0, str::len)).sum();
        let default_cost = default_bytes.saturating_sub(Self::FREE_DEFAULT_BYTES);
        let has_active_defaults =
            default_cost > 0 || defaulted().any(|attribute| attribute.check == Check::Names);
        let required_count = attributes.iter().filter(|attribute| attribute.is_required).count();
        Self {
            id,
            owner: Owner::new(id, 0),
            needs_no_attributes: required_count == 0 && !has_active_defaults,
            open: Pattern::new(format!("<{}", element.name)),
            close: Pattern::new(format!("</{}>", element.name)),
            binding: binding_of(&element.name),
            holds: match element.content {
                Content::Undeclared => Holds::Unchecked,
                Content::Empty => Holds::Nothing,
                Content::Any => Holds::Anything,
                Content::Text | Content::Mixed(_) => Holds::Text,
                Content::Children(_) => Holds::Children,
            },
            model: dtd.show(&element.content).to_string().into(),
            states: states.collect(),
            is_deterministic: element.is_deterministic(),
            is_external: element.is_external,
            attribute_indexes: attributes
                .iter()
                .map(|attribute| (attribute.name().into(), attribute.index))
                .collect(),
            required_count,
            defaulted: defaulted().map(|attribute| attribute.index).collect(),
            has_active_defaults,
            default_cost,
            #[cfg(feature = "sgml")]
            inclusions: inclusions(element, &id_of),
            order: OnceLock::new(),
            attributes,
        }
    }

    pub fn unchecked() -> Self {
        Self {
            id: Self::UNCHECKED,
            owner: Owner::new(Self::UNCHECKED, 0),
            needs_no_attributes: true,
            open: Pattern::new("<".to_owned()),
            close: Pattern::new("</>".to_owned()),
            binding: None,
            holds: Holds::Unchecked,
            model: Box::default(),
            states: Box::new([State::new(Self::UNCHECKED, 0, true, Box::new([]))]),
            is_deterministic: true,
            is_external: false,
            attributes: Box::new([]),
            attribute_indexes: HashMap::default(),
            required_count: 0,
            defaulted: Box::new([]),
            has_active_defaults: false,
            default_cost: 0,
            #[cfg(feature = "sgml")]
            inclusions: Box::default(),
            order: OnceLock::new(),
        }
    }

    pub fn name(&self) -> &str {
        &self.open.as_str()[1..]
    }

    pub fn attribute(&self, name: &str) -> Option<&AttributeRules> {
        self.attribute_indexes.get(name).map(|&index| &self.attributes[index])
    }

    /// Its attribute that has the name `local` in `namespace`, as far as the DTD tells.
    pub fn attribute_in(
        &self,
        namespace: &str,
        local: &str,
        schema: &Schema,
    ) -> Option<&AttributeRules> {
        let is_meant = |name| local_part(name) == local && schema.bindings().puts(name, namespace);
        self.attributes.iter().find(|attribute| is_meant(attribute.name()))
    }

    /// The state after `child`, if it may come in `state`.
    #[inline(always)]
    pub fn after<'s>(&'s self, state: &'s State, child: u32) -> Option<&'s State> {
        match self.holds {
            Holds::Anything | Holds::Unchecked => Some(state),
            _ => state.target(child).map(|target| &self.states[target]),
        }
    }

    /// Whether `child` can come in `state` only because an element includes it.
    #[cfg(feature = "sgml")]
    pub fn includes(&self, state: &State, child: u32) -> bool {
        self.inclusions.binary_search(&(state.index, child)).is_ok()
    }

    /// Whether `child` may come anywhere in it.
    pub fn mentions(&self, child: u32) -> bool {
        self.holds == Holds::Anything || self.order().last_rank(child).is_some()
    }

    pub fn order(&self) -> &Order {
        self.order.get_or_init(|| Box::new(Order::of(self)))
    }
}

#[cfg(feature = "sgml")]
fn inclusions(element: &Element, id_of: impl Fn(ElementId) -> Option<u32>) -> Box<[(usize, u32)]> {
    let mut all = Vec::new();
    for (index, state) in element.automaton().states().iter().enumerate() {
        let last_edges = state.edges.iter().rev().take(state.inclusions);
        all.extend(last_edges.filter_map(|&(child, _)| Some((index, id_of(child)?))));
    }
    all.sort_unstable();
    all.into()
}
