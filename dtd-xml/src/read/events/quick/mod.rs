//! The hot path: plain text, predicted tags and predicted attributes.
//!
//! It is the one place where the tokenizer and the validator are fused. It takes only what it can
//! prove to be well-formed and valid, and otherwise changes nothing, so it has no errors to report.

mod hints;
pub(super) mod scan;

use std::ops::Range;

use dtd_core::internal::text::Input;

use super::inputs::Piece;
use super::validate::{Attributes, Elements, Frame, Mode, Transition, Validator};
use crate::schema::{Ahead, AttributeRules, Check, Holds, Rules};
use hints::{Child, Hints};
use scan::ahead;

pub(super) struct Quick<'s> {
    hints: Box<Hints<'s>>,
}

/// What the quick path has taken.
pub(super) enum Step {
    Start(u32),
    Text(Range<usize>),
    End,
    /// A start tag up to the position. The careful path must read the rest.
    InTag,
}

impl<'s> Quick<'s> {
    pub fn new() -> Self {
        Self { hints: Hints::new() }
    }

    /// Learns from a start tag at `at` that the careful path has read.
    pub fn learn_child(&mut self, transition: Transition<'s>, window: &Input, at: usize) {
        if let Some(tag) = ahead(window.padded().as_bytes(), at) {
            self.hints.note_child(Child::new(transition), tag);
        }
    }

    /// Learns from an attribute whose name is at `at`.
    pub fn learn_attribute(
        &mut self,
        element: &'s Rules,
        attribute: &'s AttributeRules,
        window: &Input,
        at: usize,
    ) {
        if let Some(text) = ahead(window.padded().as_bytes(), at - " ".len()) {
            self.hints.note_attribute(element, attribute, text);
        }
    }

    #[inline(always)]
    pub fn step(&self, window: &mut Input, validator: &mut Validator<'s>) -> Option<Step> {
        let (bytes, start) = (window.padded().as_bytes(), window.pos);
        let [first, second, ..] = *ahead(bytes, start)?;
        let top = validator.elements().top();
        let pos = if top.mode == Mode::SkipSpace {
            // A branch that is predicted costs less than waiting for a scan.
            match (first, second) {
                (b'<', _) => start,
                (b'\n', b'<') => start + 1,
                _ => scan::space_end(bytes, start)?,
            }
        } else if top.mode != Mode::TakeText {
            return close_empty_tag(validator.elements_mut());
        } else if first == b'<' {
            start
        } else {
            window.pos = scan::text_end(bytes, start)?;
            return (window.pos > start).then_some(Step::Text(start..window.pos));
        };
        let tag = ahead(bytes, pos).filter(|_| pos < window.whole_tags_end())?;
        if tag[1] == b'/' {
            window.pos = pos + take_end_tag(tag, validator.elements_mut())?;
            return Some(Step::End);
        }

        let hint = self.hints.child(top.state, tag).filter(|_| validator.elements().has_room())?;
        let (id, is_bare) = (hint.frame.rules.id, hint.byte_after_name(tag) == b'>');
        validator.open(hint.to, hint.frame, pos);
        let name_end = pos + hint.length as usize;
        if is_bare && hint.needs_no_attributes {
            window.pos = name_end + ">".len();
            return Some(Step::Start(id));
        }
        Some(if self.rest_of_tag(window, name_end, validator) {
            Step::Start(id)
        } else {
            Step::InTag
        })
    }

    /// Takes a start tag from `pos` on, and tells whether it has taken all of it.
    #[inline(never)]
    fn rest_of_tag(&self, window: &mut Input, pos: usize, validator: &mut Validator<'s>) -> bool {
        let rules = validator.elements().top().rules;
        let text = window.padded();
        let pos = self.attributes_from(text, pos, rules, validator.attributes_mut());
        let is_complete =
            validator.tag().required() == rules.required_count && !rules.has_active_defaults;
        match ahead(text.as_bytes(), pos).filter(|_| is_complete) {
            Some([b'>', ..]) => window.pos = pos + ">".len(),
            Some([b'/', b'>', ..]) => {
                window.pos = pos + "/>".len();
                validator.elements_mut().mark_empty_tag();
            }
            _ => {
                window.pos = pos;
                return false;
            }
        }
        true
    }

    /// Takes attributes of the open tag for as long as they are predicted.
    pub fn attributes(&self, window: &mut Input, validator: &mut Validator<'s>) {
        let element = validator.elements().top().rules;
        window.pos =
            self.attributes_from(window.padded(), window.pos, element, validator.attributes_mut());
    }

    #[inline(always)]
    fn attributes_from(
        &self,
        window: &str,
        mut pos: usize,
        element: &Rules,
        attributes: &mut Attributes,
    ) -> usize {
        while let Some(end) = self.attribute(window, pos, element, attributes) {
            pos = end;
        }
        pos
    }

    /// Takes ` name="value"` at `pos`, and gives its end.
    #[inline(always)]
    fn attribute(
        &self,
        window: &str,
        pos: usize,
        element: &Rules,
        attributes: &mut Attributes,
    ) -> Option<usize> {
        let bytes = window.as_bytes();
        let text = ahead(bytes, pos).filter(|text| text[0] == b' ')?;
        let hint = self
            .hints
            .attribute(element, text)
            .filter(|hint| !attributes.tag().gives(hint.rules))?;
        let (attribute, start) = (hint.rules, pos + hint.length as usize);
        let end = scan::value_end(bytes, start).filter(|&end| bytes.get(end) == Some(&b'"'))?;
        let variant = match attribute.check {
            Check::Nothing if !attribute.is_fixed => 0,
            Check::Enumerated if !attribute.is_fixed => {
                let value = ahead(bytes, start)?;
                attribute.quoted_values.iter().position(|known| known.begins(value))? as u32
            }
            _ => attributes.accept_plainly(attribute, window.get(start..end)?)?,
        };
        attributes.tag_mut().set(attribute, Piece::in_window(start..end), Some(variant));
        Some(end + 1)
    }
}

/// Takes the rest of an element that is plain text, and gives the text.
#[inline(always)]
pub(super) fn text_and_end(
    window: &mut Input,
    elements: &mut Elements<'_>,
) -> Option<Range<usize>> {
    if elements.top().mode != Mode::TakeText {
        return None;
    }
    let (bytes, start) = (window.padded().as_bytes(), window.pos);
    let end = scan::text_end(bytes, start).filter(|&end| end < window.whole_tags_end())?;
    window.pos = end + take_end_tag(ahead(bytes, end)?, elements)?;
    Some(start..end)
}

/// An end tag is compared with the one expected, and never looked up. Gives its length.
#[inline(always)]
fn take_end_tag(tag: &Ahead, elements: &mut Elements<'_>) -> Option<usize> {
    let Frame { rules, state, .. } = elements.top();
    (rules.close.begins(tag) && state.accepting).then(|| {
        elements.close();
        rules.close.len()
    })
}

#[inline(always)]
fn close_empty_tag(elements: &mut Elements<'_>) -> Option<Step> {
    let Frame { rules, state, mode } = elements.top();
    (mode == Mode::Close && state.accepting && rules.holds != Holds::Unchecked).then(|| {
        elements.close();
        Step::End
    })
}
