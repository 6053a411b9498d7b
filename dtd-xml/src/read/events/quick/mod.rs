//! The hot path: plain text, predicted tags and predicted attributes.
//!
//! It is the one place where the tokenizer and the validator are fused. It takes only what it can
//! prove to be well-formed and valid, and otherwise changes nothing, so it has no errors to report.

pub(super) mod scan;
mod tags;

use std::ops::Range;
use std::sync::Arc;

use dtd_core::internal::text::Input;

use super::Pause;
use super::validate::{Elements, Frame, Mode, Transition, Validator};
use crate::schema::hints::{Child, Hints};
use crate::schema::{Ahead, AttributeRules, Holds, Rules, Schema};
use scan::ahead;

#[derive(Clone)]
pub(super) struct Quick<'s> {
    schema: &'s Schema,
    hints: Arc<Hints>,
    /// The elements whose start tags a stage must always see.
    withheld: Arc<[u32]>,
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
    /// One that knows what earlier documents have taught.
    pub fn experienced(schema: &'s Schema) -> Self {
        Self { schema, hints: schema.hints().clone(), withheld: Arc::default() }
    }

    /// For a document in which some stage must see tags that it need not see in others.
    pub fn untaught(schema: &'s Schema, withheld: Arc<[u32]>) -> Self {
        Self { schema, hints: Arc::new(Hints::new()), withheld }
    }

    /// Learns from a start tag at `at` that the careful path has read.
    pub fn learn_child(&self, transition: Transition<'s>, window: &Input, at: usize) {
        if let Some(tag) = ahead(window.padded().as_bytes(), at)
            && !self.withheld.contains(&transition.child.id)
        {
            self.hints.note_child(transition.from, transition.child, transition.to, tag);
        }
    }

    /// Learns from an attribute whose name is at `at`.
    pub fn learn_attribute(
        &self,
        element: &Rules,
        attribute: &AttributeRules,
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
        let pos = match validator.elements().top().mode {
            Mode::SkipSpace => scan::indentation_end(bytes, start)?,
            Mode::TakeText if ahead(bytes, start)?[0] == b'<' => start,
            Mode::TakeText => {
                window.pos = scan::text_end(bytes, start)?;
                return (window.pos > start).then_some(Step::Text(start..window.pos));
            }
            _ => return close_empty_tag(validator.elements_mut()).then_some(Step::End),
        };
        let tag = ahead(bytes, pos).filter(|_| pos < window.whole_tags_end())?;
        if tag[1] == b'/' {
            window.pos = pos + take_end_tag(tag, validator.elements_mut())?;
            return Some(Step::End);
        }

        let child = self.child(tag, validator.elements())?;
        validator.open(child.to, Frame::new(child.rules), pos);
        if is_bare(child, tag) {
            window.pos = pos + child.length + ">".len();
            return Some(Step::Start(child.rules.id));
        }
        let (end, is_whole) =
            tags::rest_of_tag(&self.hints, window.padded(), pos + child.length, validator);
        window.pos = end;
        Some(if is_whole { Step::Start(child.rules.id) } else { Step::InTag })
    }

    /// Takes all the steps that it can, for a sink that wants none of their events.
    #[inline(never)]
    pub fn pass(&self, window: &mut Input, validator: &mut Validator<'s>) -> Pause {
        let (text, limit, mut pos) = (window.padded(), window.whole_tags_end(), window.pos);
        let pause = self.pass_from(&mut pos, text, limit, validator);
        window.pos = pos;
        pause.unwrap_or(Pause::BetweenTokens)
    }

    #[inline(always)]
    fn pass_from(
        &self,
        pos: &mut usize,
        text: &str,
        limit: usize,
        validator: &mut Validator<'s>,
    ) -> Option<Pause> {
        let bytes = text.as_bytes();
        loop {
            let at = match validator.elements().top().mode {
                Mode::SkipSpace => scan::indentation_end(bytes, *pos)?,
                Mode::TakeText => {
                    *pos = scan::text_end(bytes, *pos)?;
                    if bytes.get(*pos) != Some(&b'<') {
                        (_, *pos) = scan::character(text, *pos).filter(|_| *pos < limit)?;
                        continue;
                    }
                    *pos
                }
                _ if close_empty_tag(validator.elements_mut()) => continue,
                _ => return None,
            };
            let tag = ahead(bytes, at).filter(|_| at < limit)?;
            if tag[1] == b'/' {
                *pos = at + take_end_tag(tag, validator.elements_mut())?;
                continue;
            }

            let child = self.child(tag, validator.elements())?;
            if !is_bare(child, tag) {
                validator.open(child.to, Frame::new(child.rules), at);
                let is_whole;
                (*pos, is_whole) =
                    tags::rest_of_tag(&self.hints, text, at + child.length, validator);
                if !is_whole {
                    return Some(Pause::InTag);
                }
                if let Some(end) = plain_end(bytes, *pos, limit, validator.elements_mut()) {
                    *pos = end.end;
                }
                continue;
            }
            let mut end = at + child.length + ">".len();
            if child.rules.holds == Holds::Text {
                end = scan::text_end(bytes, end)?;
                // Most elements hold only plain text, and need never be on the stack.
                if end < limit && child.rules.close.begins(ahead(bytes, end)?) {
                    validator.elements_mut().open_and_close(child.to, child.rules);
                    *pos = end + child.length + "/>".len();
                    continue;
                }
            }
            validator.open(child.to, Frame::new(child.rules), at);
            *pos = end;
        }
    }

    #[inline(always)]
    fn child(&self, tag: &Ahead, elements: &Elements<'s>) -> Option<Child<'s>> {
        let Frame { rules, state, .. } = elements.top();
        self.hints.child(self.schema, (rules, state), tag).filter(|_| elements.has_room())
    }

    /// Takes attributes of the open tag for as long as they are predicted.
    pub fn attributes(&self, window: &mut Input, validator: &mut Validator<'s>) {
        let (element, attributes) = (validator.elements().top().rules, validator.attributes_mut());
        window.pos =
            tags::attributes(&self.hints, window.padded(), window.pos, element, attributes);
    }
}

/// Whether the child's `tag` is just `<name>`, and may be.
#[inline(always)]
fn is_bare(child: Child<'_>, tag: &Ahead) -> bool {
    tag[child.length % tag.len()] == b'>' && child.rules.needs_no_attributes
}

/// Takes the rest of an element that is plain text, and gives the text.
#[inline(always)]
pub(super) fn text_and_end(
    window: &mut Input,
    elements: &mut Elements<'_>,
) -> Option<Range<usize>> {
    let (bytes, start) = (window.padded().as_bytes(), window.pos);
    let end_tag = plain_end(bytes, start, window.whole_tags_end(), elements)?;
    window.pos = end_tag.end;
    Some(start..end_tag.start)
}

/// Closes an element if the rest of it is plain text, and gives its end tag.
#[inline(always)]
fn plain_end(
    bytes: &[u8],
    from: usize,
    limit: usize,
    elements: &mut Elements<'_>,
) -> Option<Range<usize>> {
    if elements.top().mode != Mode::TakeText {
        return None;
    }
    let at = scan::text_end(bytes, from).filter(|&at| at < limit)?;
    Some(at..at + take_end_tag(ahead(bytes, at)?, elements)?)
}

/// Appends the characters and the plain text that come next, while `out` stays within `most` bytes.
pub(super) fn append_text(
    window: &mut Input,
    elements: &Elements<'_>,
    out: &mut String,
    most: usize,
) {
    while elements.top().mode == Mode::TakeText
        && let Some((c, start)) = scan::character(window.padded(), window.pos)
        && let Some(end) = scan::text_end(window.padded().as_bytes(), start)
        && end <= window.whole_tags_end()
        && out.len() + (end - window.pos) <= most
    {
        out.push(c);
        out.push_str(&window.padded()[start..end]);
        window.pos = end;
    }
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
fn close_empty_tag(elements: &mut Elements<'_>) -> bool {
    let Frame { rules, state, mode } = elements.top();
    let closes = mode == Mode::Close && state.accepting && rules.holds != Holds::Unchecked;
    if closes {
        elements.close();
    }
    closes
}
