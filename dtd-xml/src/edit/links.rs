//! IDs and IDREFs. A save refuses a fault among them unless the document was read with it.

use dtd_core::model::AttributeType;
use foldhash::HashMap;

use crate::schema::AttributeRules;
use crate::validity::messages;
use crate::{Error, Text};

/// How often each name is an ID, and how often an IDREF.
#[derive(Default)]
pub(super) struct Links {
    ids: Tally,
    references: Tally,
}

/// The IDs that are repeated, and the IDREFs that match none.
pub(super) struct Faults(Links);

/// For each name, how often it is used and the last element that does.
type Tally = HashMap<Text, (usize, usize)>;

impl Links {
    pub fn note(&mut self, attribute: &AttributeRules, value: &str, node: usize) {
        let tally = match attribute.declared.kind {
            AttributeType::Id => &mut self.ids,
            AttributeType::IdRef | AttributeType::IdRefs => &mut self.references,
            _ => return,
        };
        for name in value.split_ascii_whitespace() {
            let (count, last) = tally.entry(name.into()).or_default();
            (*count, *last) = (*count + 1, node);
        }
    }

    pub fn into_faults(self) -> Faults {
        let Self { ids, references } = self;
        let dangling = references.into_iter().filter(|(name, _)| !ids.contains_key(name)).collect();
        let repeated = ids.into_iter().filter(|(_, (count, _))| *count > 1).collect();
        Faults(Self { ids: repeated, references: dangling })
    }
}

impl Faults {
    /// Gives the first fault that there was less of `before`, and its element.
    pub fn check_against(&self, before: &Self) -> Result<(), (Error, usize)> {
        let first_new = |now: &Tally, before: &Tally, message: fn(&str) -> Error| {
            let was = |name: &Text| before.get(name).map_or(0, |&(count, _)| count);
            let new = now.iter().filter(|&(name, &(count, _))| count > was(name));
            let first = new.map(|(name, &(_, node))| (node, name)).min();
            first.map_or(Ok(()), |(node, name)| Err((message(name), node)))
        };
        first_new(&self.0.ids, &before.0.ids, messages::duplicate_id)?;
        first_new(&self.0.references, &before.0.references, messages::dangling_reference)
    }
}
