//! The values that one attribute has had, and the declaration that allows them.

use std::sync::Arc;

use dtd_core::internal::text::attribute_value::collapse;
use dtd_core::internal::text::chars::is_name_token;
use dtd_core::internal::wording::quoted;
use dtd_core::model::{Attribute, AttributeType, Presence};

use super::Change;
use super::tally::Tally;

pub(super) struct Valued<'a> {
    pub name: String,
    pub kind: AttributeType,
    pub presence: Presence,
    /// Its declaration in the base.
    base: Option<&'a Attribute>,
    /// How often it has been given, in all and in this document.
    given: u64,
    given_in_document: u64,
    /// The documents that have it, that lack it though it is required, and that have other values
    /// than its type or its fixed one.
    present: Tally,
    absent: Tally,
    mistyped: Tally,
    unfixed: Tally,
}

impl<'a> Valued<'a> {
    /// More new values than this are more likely words than a list.
    const MOST_NEW_VALUES: usize = 32;

    pub fn declared(base: &'a Attribute) -> Self {
        let mut usable = base.clone();
        usable.drop_illegal_default();
        Self {
            kind: usable.kind,
            presence: usable.presence,
            base: Some(base),
            ..Self::new(&base.name, false)
        }
    }

    /// A sample cannot prove a list of values complete, nor values unique. So only XML's own
    /// attributes get a type, which XML prescribes.
    pub fn new(name: &str, may_be_id: bool) -> Self {
        let kind = match name {
            "xml:id" if may_be_id => AttributeType::Id,
            "xml:space" => {
                AttributeType::Enumeration(vec!["default".to_owned(), "preserve".to_owned()])
            }
            _ => AttributeType::Cdata,
        };
        let [present, absent, mistyped, unfixed] = [Tally::default(); 4];
        let (name, presence) = (name.to_owned(), Presence::Implied);
        Self {
            name,
            kind,
            presence,
            base: None,
            given: 0,
            given_in_document: 0,
            present,
            absent,
            mistyped,
            unfixed,
        }
    }

    /// The type by which a document's IDs and names are checked.
    #[inline]
    pub fn first_kind(&self) -> &AttributeType {
        self.base.map_or(&self.kind, |base| &base.kind)
    }

    #[inline]
    pub fn note_given(&mut self) {
        self.given += 1;
        self.given_in_document += 1;
    }

    /// Makes it allow `value`.
    #[inline]
    pub fn note_value(&mut self, value: &str, document: u64) {
        self.present.note(document);
        let is_fixed = self.base.is_some_and(|base| matches!(base.presence, Presence::Fixed(_)));
        if is_fixed || *self.first_kind() != AttributeType::Cdata {
            self.check(value, document);
        }
    }

    fn check(&mut self, value: &str, document: u64) {
        let collapsed = collapse(value).filter(|_| *self.first_kind() != AttributeType::Cdata);
        let value = collapsed.as_deref().unwrap_or(value);
        if let Some(Presence::Fixed(fixed)) = self.base.map(|base| &base.presence)
            && fixed != value
        {
            self.unfixed.note(document);
            self.unfix();
        }
        if self.first_kind().allows(value) {
            return;
        }
        let old_count = self.base.and_then(|base| base.kind.values()).map_or(0, <[_]>::len);
        match &mut self.kind {
            kind if kind.allows(value) => _ = self.mistyped.note(document),
            AttributeType::Enumeration(values)
                if is_name_token(value) && values.len() < old_count + Self::MOST_NEW_VALUES =>
            {
                values.push(value.to_owned());
                self.mistyped.note(document);
            }
            _ => self.make_text(document),
        }
    }

    /// For values that its type's own rule forbids, such as an ID that comes twice.
    pub fn make_text(&mut self, document: u64) {
        self.mistyped.note(document);
        self.kind = AttributeType::Cdata;
        // Its values are no longer normalised, so one with spaces around it would differ.
        self.unfix();
    }

    /// For a reference, once some ID is one no longer. `cause` are the documents that needed that.
    pub fn follow_id(&mut self, cause: Tally) {
        if matches!(self.kind, AttributeType::IdRef | AttributeType::IdRefs) {
            self.make_text(0);
            self.mistyped = cause;
        }
    }

    /// The documents for which it is no longer an ID, if it was one.
    pub fn lost_id(&self) -> Option<Tally> {
        let was_id = self.base.is_some_and(|base| base.kind == AttributeType::Id);
        (was_id && self.kind != AttributeType::Id).then_some(self.mistyped)
    }

    fn unfix(&mut self) {
        if let Presence::Fixed(value) = &mut self.presence {
            self.presence = Presence::Default(std::mem::take(value));
        }
    }

    /// Ends a document that had `count` of its element. Tells whether one of them did not give it.
    pub fn was_left_out(&mut self, count: u64) -> bool {
        std::mem::take(&mut self.given_in_document) < count
    }

    pub fn note_absent(&mut self, document: u64) {
        if self.base.is_some_and(|base| base.presence == Presence::Required) {
            self.absent.note(document);
            self.presence = Presence::Implied;
        }
    }

    /// For an element that the base lacks, and that has come `count` times.
    pub fn require_if_always_given(&mut self, count: u64) {
        if self.base.is_none() && self.given == count {
            self.presence = Presence::Required;
        }
    }

    /// The parameter entities that brought it, and whether they still say what it is.
    pub fn entities(&self) -> (&'a [Arc<str>], bool) {
        let is_unchanged =
            [self.absent, self.mistyped, self.unfixed].iter().all(|it| it.is_empty());
        (self.base.map_or(&[], |base| &base.entities), is_unchanged)
    }

    /// The parameter entity that is its list of values.
    pub fn type_entity(&self) -> Option<&'a Arc<str>> {
        self.base.filter(|base| base.kind == self.kind)?.type_entity.as_ref()
    }

    pub fn changes(&self, element: &str) -> Vec<Change> {
        let key = format!("{element}@{}", self.name);
        let old_values = self.base.and_then(|base| base.kind.values());
        let retyped = match (old_values, self.kind.values()) {
            (Some(old), Some(all)) => {
                let new = Vec::from_iter(all[old.len()..].iter().map(|value| quoted(value)));
                format!("added {} to the values of {key}", new.join(", "))
            }
            _ => format!("made {key} {}", self.kind),
        };
        let all = match self.base {
            None => vec![(format!("declared {key}"), self.present)],
            Some(_) => vec![
                (format!("made {key} optional"), self.absent),
                (format!("made the fixed value of {key} its default"), self.unfixed),
                (retyped, self.mistyped),
            ],
        };
        let needed = all.into_iter().filter(|(_, tally)| !tally.is_empty());
        needed.map(|(what, tally)| Change { what, documents: tally.documents }).collect()
    }
}
