//! The tables of one attribute.

use dtd_core::model::{Attribute, AttributeType, Presence};
use foldhash::HashMap;

use super::binding_of;
use super::pattern::Pattern;

pub(crate) struct AttributeRules {
    /// Its place among its element's attributes.
    pub index: usize,
    /// ` name="`
    pub open: Pattern,
    pub check: Check,
    pub is_required: bool,
    pub is_fixed: bool,
    pub declares_namespace: bool,
    /// The attribute that binds its name's prefix.
    pub binding: Option<Box<str>>,
    /// The first few values of an enumeration.
    pub first_values: Box<[Pattern]>,
    variants: HashMap<Box<str>, u32>,
    pub default_variant: u32,
    pub declared: Attribute,
}

/// What a value needs beyond being well-formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    Nothing,
    Enumerated,
    Tokens,
    /// It defines an ID, or names IDs or entities.
    Names,
}

impl AttributeRules {
    /// Comparing with more values than this is slower than hashing.
    const MOST_FIRST_VALUES: usize = 24;

    pub(super) fn new((index, declared): (usize, &Attribute)) -> Self {
        let mut declared = declared.clone();
        declared.drop_illegal_default();
        let values = declared.kind.values().unwrap_or_default();
        let variants: HashMap<Box<str>, u32> =
            values.iter().map(|value| value.as_str().into()).zip(0..).collect();
        Self {
            index,
            open: Pattern::new(format!(" {}=\"", declared.name)),
            check: match declared.kind {
                AttributeType::Cdata => Check::Nothing,
                AttributeType::Enumeration(_) | AttributeType::Notation(_) => Check::Enumerated,
                AttributeType::NmToken | AttributeType::NmTokens => Check::Tokens,
                _ => Check::Names,
            },
            is_required: declared.presence == Presence::Required,
            is_fixed: matches!(declared.presence, Presence::Fixed(_)),
            declares_namespace: declared.name == "xmlns" || declared.name.starts_with("xmlns:"),
            binding: binding_of(&declared.name),
            first_values: values
                .iter()
                .take(Self::MOST_FIRST_VALUES)
                .map(|value| Pattern::new(value.clone()))
                .collect(),
            default_variant: declared
                .presence
                .value()
                .and_then(|value| variants.get(value))
                .map_or(0, |&v| v),
            variants,
            declared,
        }
    }

    pub fn name(&self) -> &str {
        &self.declared.name
    }

    /// Its default or fixed value.
    #[inline]
    pub fn default(&self) -> Option<&str> {
        self.declared.presence.value()
    }

    /// If a normalised `value` is allowed, its place in the enumeration, or 0 for other types.
    pub fn accept(&self, value: &str) -> Option<u32> {
        match self.check {
            _ if self.is_fixed => (self.default() == Some(value)).then_some(self.default_variant),
            Check::Enumerated => self.variants.get(value).copied(),
            _ => self.declared.kind.allows(value).then_some(0),
        }
    }
}
