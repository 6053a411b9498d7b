//! The hot path: plain text, predicted tags and predicted attributes.

use super::{AnyParser, END, Frame, Mode, Piece, Slot, TEXT, Token, USED, scan};
use crate::schema::{Check, Holds};

impl AnyParser<'_, '_> {
    #[inline(always)]
    pub(super) fn step(&mut self) -> Token {
        loop {
            let token = self.quick_step().unwrap_or_else(|| self.careful_step());
            if token != USED {
                return token;
            }
        }
    }

    #[inline(always)]
    fn quick_step(&mut self) -> Option<Token> {
        let (bytes, start) = (self.input.padded().as_bytes(), self.input.pos);
        let pos = match self.top.mode {
            Mode::SkipSpace | Mode::TakeText if bytes[start] == b'<' => start,
            Mode::SkipSpace => scan::space_end(bytes, start),
            Mode::TakeText => {
                let end = scan::text_end(bytes, start);
                (self.text, self.input.pos) = (Piece { start, end, in_spare: false }, end);
                return (end > start).then_some(TEXT);
            }
            Mode::Close if self.top.state.accepting && self.top.rules.holds != Holds::Unchecked => {
                self.close();
                return Some(END);
            }
            Mode::Close | Mode::Nothing => return None,
        };
        self.input.pos = pos;
        match self.input.padded().as_bytes()[pos..] {
            _ if pos >= self.whole_tags_end => None,
            [b'<', b'/', ..] => self.quick_end_tag(pos).then_some(END),
            _ => self.quick_start_tag(pos),
        }
    }

    /// An end tag is compared with the one expected, and never looked up.
    #[inline(always)]
    pub(super) fn quick_end_tag(&mut self, pos: usize) -> bool {
        let close = &self.top.rules.close;
        let matches =
            close.begins(&self.input.padded().as_bytes()[pos..]) && self.top.state.accepting;
        if matches {
            self.input.pos = pos + close.len();
            self.close();
        }
        matches
    }

    #[inline(always)]
    fn quick_start_tag(&mut self, pos: usize) -> Option<Token> {
        let tag = &self.input.padded().as_bytes()[pos..];
        let hint = self.hints.child(self.top.state, tag)?;
        let rules = hint.rules;
        if !rules.open.begins(tag) || self.depth() >= self.max_depth {
            return None;
        }
        let after_name = tag[rules.open.len()];
        if !matches!(after_name, b'>' | b' ' | b'/' | b'\n') {
            return None;
        }
        (self.top.state, self.top.strayed) = (hint.to, false);
        self.open(Frame::new(rules, Mode::of(rules)), pos);
        let pos = pos + rules.open.len();
        if after_name == b'>' && rules.required_count == 0 && !rules.has_active_defaults {
            self.input.pos = pos + 1;
            return Some(rules.id);
        }
        Some(self.quick_rest_of_tag(pos))
    }

    #[inline(never)]
    fn quick_rest_of_tag(&mut self, mut pos: usize) -> Token {
        let rules = self.top.rules;
        self.make_slots();
        let mut required = 0;
        while let Some(end) = self.quick_attribute(pos, &mut required) {
            pos = end;
        }
        if required == rules.required_count && !rules.has_active_defaults {
            match self.input.padded().as_bytes()[pos..] {
                [b'>', ..] => {
                    self.input.pos = pos + 1;
                    return rules.id;
                }
                [b'/', b'>', ..] => {
                    (self.input.pos, self.top.mode) = (pos + 2, Mode::Close);
                    return rules.id;
                }
                _ => {}
            }
        }
        let outcome = self.rest_of_tag(pos, required).map(|()| rules.id);
        self.settle(outcome)
    }

    /// Takes ` name="value"` at `pos`, and gives its end.
    #[inline(always)]
    pub(super) fn quick_attribute(&mut self, pos: usize, required: &mut usize) -> Option<usize> {
        let window = self.input.padded();
        let bytes = window.as_bytes();
        if bytes[pos] != b' ' {
            return None;
        }
        let attribute = self.hints.attribute(self.top.rules, &bytes[pos..])?;
        let slot = &mut self.slots[attribute.index];
        if !attribute.open.begins(&bytes[pos..]) || slot.tag_number == self.tag_number {
            return None;
        }
        let start = pos + attribute.open.len();
        let end = scan::value_end(bytes, start);
        if bytes[end] != b'"' {
            return None;
        }
        let variant = match attribute.check {
            Check::Nothing if !attribute.is_fixed => 0,
            Check::Enumerated if !attribute.is_fixed => {
                attribute.quoted_values.iter().position(|value| value.begins(&bytes[start..]))?
                    as u32
            }
            _ => attribute.accept(&window[start..end])?,
        };
        *slot = Slot {
            tag_number: self.tag_number,
            value: Piece { start, end, in_spare: false },
            variant,
        };
        *required += usize::from(attribute.is_required);
        self.has_attributes = true;
        Some(end + 1)
    }

    #[inline(always)]
    pub(super) fn make_slots(&mut self) {
        let needed = self.top.rules.attributes.len();
        if self.slots.len() < needed {
            self.slots.resize(needed, Slot::default());
        }
    }
}
