//! Keeps the validator in step with a parser that skims.

use std::io::Read;

use dtd_sgml::internal::{Follower, PlainTag};

use super::HERE;
use crate::read::events::validate::{Frame, Mode, Validator};
use crate::read::events::{Event, Events, Stop};
use crate::schema::{Check, Rules, Schema, State};

/// Checks the rest of the document, and has the parser skim what it can.
pub(in crate::read::events) fn skip_to_end(events: &mut Events<'_>, source: &mut dyn Read) {
    let known = &mut Vec::new();
    loop {
        if let Ok(Some(Event::Finished)) | Err(Stop::Fatal) = events.careful(source).step() {
            return;
        }
        let Events { schema, inputs, validator, .. } = events;
        if let Some(input) = inputs.sgml() {
            input.skim(&mut Skimmed { schema, validator, known });
        }
    }
}

/// Takes to the validator the elements that it would find nothing wrong with.
struct Skimmed<'a, 's> {
    schema: &'s Schema,
    validator: &'a mut Validator<'s>,
    /// The elements that have been met, by the parser's numbers.
    known: &'a mut Vec<Option<&'s Rules>>,
}

impl<'s> Skimmed<'_, 's> {
    /// The element of `tag`, and the state that it takes its parent to.
    #[inline(always)]
    fn step(&mut self, tag: PlainTag<'_>) -> Option<(&'s Rules, &'s State)> {
        let child = self.known.get(tag.number).copied().flatten().or_else(|| self.meet(tag))?;
        let is_right = match tag.attributes {
            [] => child.needs_no_attributes,
            _ => has_right_attributes(tag, child).unwrap_or(false),
        };
        let top =
            self.untroubled_top().filter(|_| is_right && self.validator.elements().has_room())?;
        Some((child, top.rules.after(top.state, child.id)?))
    }

    #[cold]
    fn meet(&mut self, PlainTag { number, name, .. }: PlainTag<'_>) -> Option<&'s Rules> {
        self.known.resize(self.known.len().max(number + 1), None);
        self.known[number] = self.schema.element(name);
        self.known[number]
    }

    #[inline(always)]
    fn untroubled_top(&self) -> Option<Frame<'s>> {
        let top = self.validator.elements().top();
        matches!(top.mode, Mode::SkipSpace | Mode::TakeText).then_some(top)
    }
}

/// IDs and the names of entities are left to the validator.
fn has_right_attributes(tag: PlainTag<'_>, element: &Rules) -> Option<bool> {
    let (mut given, mut required) = (0u128, 0);
    for (name, value) in tag.attributes {
        let attribute = element.attribute(name).filter(|it| it.check != Check::Names)?;
        attribute.accept(value)?;
        given |= 1u128.checked_shl(attribute.index.try_into().ok()?)?;
        required += usize::from(attribute.is_required);
    }
    let are_distinct = given.count_ones() as usize == tag.attributes.len();
    Some(are_distinct && required == element.required_count && !element.has_active_defaults)
}

impl Follower for Skimmed<'_, '_> {
    #[inline(always)]
    fn open(&mut self, tag: PlainTag<'_>) -> bool {
        let Some((child, next)) = self.step(tag) else { return false };
        self.validator.open(next, Frame::new(child), HERE);
        true
    }

    #[inline(always)]
    fn close(&mut self) -> bool {
        let is_complete = self.untroubled_top().is_some_and(|top| top.state.accepting);
        if is_complete {
            self.validator.elements_mut().close();
        }
        is_complete
    }

    #[inline(always)]
    fn pass(&mut self, tag: PlainTag<'_>) -> bool {
        let Some((child, next)) = self.step(tag) else { return false };
        self.validator.elements_mut().open_and_close(next, child);
        true
    }
}
