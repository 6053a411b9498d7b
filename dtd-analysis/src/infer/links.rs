//! One document's IDs, references and unparsed entities, to find the attributes that break their rules.

use dtd_core::model::{AttributeType, EntityValue};
use dtd_xml::{Dtd, Text};
use foldhash::HashSet;

/// An element's number, and that of one of its attributes.
pub(super) type Key = (usize, usize);

#[derive(Default)]
pub(super) struct Links {
    ids: HashSet<Text>,
    /// Those to IDs that had not come yet.
    references: HashSet<(Text, Key)>,
    /// The unparsed entities of the internal subset.
    entities: HashSet<Text>,
    /// Roughly how much memory the IDs and the references take.
    pub size: usize,
}

fn is_unparsed(value: &EntityValue) -> bool {
    matches!(value, EntityValue::Unparsed(..))
}

impl Links {
    pub fn new(subset: &Dtd) -> Self {
        let unparsed = subset.entities().iter().filter(|entity| is_unparsed(&entity.value));
        Self {
            entities: unparsed.map(|entity| Text::from(&*entity.name)).collect(),
            ..Self::default()
        }
    }

    /// False if `value` breaks the rule of its `kind` already.
    #[inline]
    pub fn note(
        &mut self,
        key: Key,
        kind: &AttributeType,
        value: &str,
        base: Option<&Dtd>,
    ) -> bool {
        const A_NAME: usize = 96;
        let mut names = value.split(' ').filter(|name| !name.is_empty());
        match kind {
            AttributeType::Id => {
                self.size += A_NAME + value.len();
                self.ids.insert(value.trim_matches(' ').into())
            }
            AttributeType::IdRef | AttributeType::IdRefs => {
                for name in names.filter(|&name| !self.ids.contains(name)) {
                    self.size += usize::from(self.references.insert((name.into(), key)))
                        * (A_NAME + name.len());
                }
                true
            }
            AttributeType::Entity | AttributeType::Entities => names.all(|name| {
                let in_base = base.and_then(|base| base.entity(name));
                self.entities.contains(name)
                    || in_base.is_some_and(|entity| is_unparsed(&entity.value))
            }),
            _ => true,
        }
    }

    /// At the end of the document, the attributes that have named an ID that never came.
    pub fn dangling(&self) -> impl Iterator<Item = Key> {
        self.references.iter().filter(|(name, _)| !self.ids.contains(name)).map(|&(_, key)| key)
    }
}
