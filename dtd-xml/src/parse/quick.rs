//! The hot path: plain text, predicted tags and predicted attributes.

use super::scan::{self, ahead};
use super::{
    AnyParser, END, FATAL, FINISHED, Frame, INVALID, Mode, Piece, Slot, TEXT, Token, USED,
};
use crate::schema::{Ahead, Check, Holds};

impl AnyParser<'_, '_> {
    #[inline(never)]
    pub(super) fn advance(&mut self) -> Token {
        match self.quick_step() {
            Some(token) => {
                self.token = token;
                token
            }
            None => self.advance_carefully(),
        }
    }

    #[cold]
    fn advance_carefully(&mut self) -> Token {
        self.token = self.careful_step();
        while self.token == USED {
            self.token = self.quick_step().unwrap_or_else(|| self.careful_step());
        }
        self.token
    }

    /// Steps on to the end of the document, or to an error.
    pub(super) fn step_to_problem(&mut self) -> Token {
        loop {
            match self.quick_step().unwrap_or_else(|| self.careful_step()) {
                token @ (FINISHED | FATAL | INVALID) => return token,
                END | TEXT | USED => {}
                _ => _ = self.quick_text_and_end(),
            }
        }
    }

    #[inline(always)]
    fn quick_step(&mut self) -> Option<Token> {
        let (bytes, start) = (self.input.padded().as_bytes(), self.input.pos);
        let [first, second, ..] = *ahead(bytes, start)?;
        let pos = if self.top.mode == Mode::SkipSpace {
            // A branch that is predicted costs less than waiting for a scan.
            match (first, second) {
                (b'<', _) => start,
                (b'\n', b'<') => start + 1,
                _ => scan::space_end(bytes, start)?,
            }
        } else if self.top.mode != Mode::TakeText {
            return self.quick_close();
        } else if first == b'<' {
            start
        } else {
            let end = scan::text_end(bytes, start)?;
            (self.text, self.input.pos) = (Piece { start, end, in_spare: false }, end);
            return (end > start).then_some(TEXT);
        };
        let tag = ahead(bytes, pos).filter(|_| pos < self.input.whole_tags_end())?;
        if tag[1] == b'/' {
            return self.is_end_tag(tag).then(|| self.take_end_tag(pos));
        }

        let hint =
            *self.hints.child(self.top.state, tag).filter(|_| self.depth() < self.max_depth)?;
        let (rules, after_name) = (hint.rules, hint.rules.open.byte_after(tag));
        let parent = Frame { state: hint.to, ..self.top };
        self.open(parent, Frame::new(rules, hint.first, hint.mode), pos);
        let pos = pos + rules.open.len();
        if after_name == b'>' && hint.needs_no_attributes {
            self.input.pos = pos + 1;
            return Some(rules.id);
        }
        Some(self.quick_rest_of_tag(pos))
    }

    #[inline(always)]
    fn quick_close(&mut self) -> Option<Token> {
        let Frame { rules, state, mode, .. } = self.top;
        (mode == Mode::Close && state.accepting && rules.holds != Holds::Unchecked).then(|| {
            self.close();
            END
        })
    }

    /// Takes the rest of an element that is plain text, as most are, and gives the text's end.
    #[inline(always)]
    pub(super) fn quick_text_and_end(&mut self) -> Option<usize> {
        if self.top.mode != Mode::TakeText {
            return None;
        }
        let bytes = self.input.padded().as_bytes();
        let end = scan::text_end(bytes, self.input.pos)
            .filter(|&end| end < self.input.whole_tags_end())?;
        self.is_end_tag(ahead(bytes, end)?).then(|| {
            self.take_end_tag(end);
            end
        })
    }

    /// An end tag is compared with the one expected, and never looked up.
    #[inline(always)]
    fn is_end_tag(&self, tag: &Ahead) -> bool {
        self.top.rules.close.begins(tag) && self.top.state.accepting
    }

    #[inline(always)]
    fn take_end_tag(&mut self, pos: usize) -> Token {
        self.input.pos = pos + self.top.rules.close.len();
        self.close();
        END
    }

    #[inline(never)]
    fn quick_rest_of_tag(&mut self, mut pos: usize) -> Token {
        let (rules, mut required) = (self.top.rules, 0);
        while let Some(end) = self.quick_attribute(pos, &mut required) {
            pos = end;
        }
        if required == rules.required_count && !rules.has_active_defaults {
            match ahead(self.input.padded().as_bytes(), pos) {
                Some([b'>', ..]) => {
                    self.input.pos = pos + 1;
                    return rules.id;
                }
                Some([b'/', b'>', ..]) => {
                    (self.input.pos, self.top.mode) = (pos + 2, Mode::Close);
                    return rules.id;
                }
                _ => {}
            }
        }
        self.careful_rest_of_tag(pos, required)
    }

    #[inline(never)]
    fn careful_rest_of_tag(&mut self, pos: usize, required: usize) -> Token {
        let outcome = self.rest_of_tag(pos, required).map(|()| self.top.rules.id);
        self.settle(outcome)
    }

    /// Takes ` name="value"` at `pos`, and gives its end.
    #[inline(always)]
    pub(super) fn quick_attribute(&mut self, pos: usize, required: &mut usize) -> Option<usize> {
        let window = self.input.padded();
        let bytes = window.as_bytes();
        let text = ahead(bytes, pos).filter(|text| text[0] == b' ')?;
        let attribute = self.hints.attribute(self.top.rules, text)?;
        let slot = self
            .slots
            .get_mut(attribute.index)
            .filter(|slot| slot.tag_number != self.tag_number)?;
        let start = pos + attribute.open.len();
        let end = scan::value_end(bytes, start).filter(|&end| bytes.get(end) == Some(&b'"'))?;
        let variant = match attribute.check {
            Check::Nothing if !attribute.is_fixed => 0,
            Check::Enumerated if !attribute.is_fixed => {
                let value = ahead(bytes, start)?;
                attribute.quoted_values.iter().position(|known| known.begins(value))? as u32
            }
            _ => attribute.accept(window.get(start..end)?)?,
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
}
