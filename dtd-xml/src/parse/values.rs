//! What generated code asks of the parser: children, text and attribute values.
//!
//! `None` means that the thing does not come next, or that reading has stopped at an error. The
//! parser keeps the error, so generated code has none to pass around.

use dtd_core::internal::{Limit, quoted};

use super::problems::Lenient;
use super::{AnyParser, END, FATAL, Mode, Piece, Slot, TEXT, Token, USED};
use crate::v1::AttributeValue;
use crate::{Error, ErrorKind, Text};

/// A valid, normalised attribute value.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    variant: u32,
}

impl<'a> Given<'a> {
    pub(crate) fn new(text: &'a str, variant: u32) -> Self {
        Self { text, start: 0, end: text.len(), variant }
    }

    #[inline]
    pub(crate) fn as_str(self) -> &'a str {
        &self.text[self.start..self.end]
    }

    #[inline]
    pub(crate) fn to_text(self) -> Text {
        Text::of_range(self.text, self.start, self.end)
    }

    /// Its place in its enumeration.
    #[inline]
    pub fn variant(self) -> usize {
        self.variant as usize
    }
}

/// Parses text as a user's type, or tells why not.
pub type Parse<T> = fn(&str) -> Result<T, String>;

#[inline(always)]
fn stack_address() -> usize {
    std::ptr::from_ref(&std::hint::black_box(std::mem::MaybeUninit::<u8>::uninit())).addr()
}

impl AnyParser<'_, '_> {
    /// Reading may use this much stack for each level that the depth limit allows.
    const STACK_A_LEVEL: usize = 7 << 10;
    const LONGEST_GUESS: usize = 64;
    const LEAST_STACK: usize = 256 * Self::STACK_A_LEVEL;

    pub(crate) fn mark_stack(&mut self) {
        self.stack_start = stack_address();
    }

    /// Goes into the element `id`, if it comes next.
    #[inline]
    pub fn enter(&mut self, id: Token) -> bool {
        self.peek() == id && self.enter_next()
    }

    #[inline]
    fn enter_next(&mut self) -> bool {
        self.consume();
        // Types can be of any size, so the depth limit alone cannot protect the stack.
        self.stack_used() < Self::LEAST_STACK / 4 || self.has_stack_left()
    }

    #[inline]
    fn stack_used(&self) -> usize {
        self.stack_start.abs_diff(stack_address())
    }

    #[cold]
    fn has_stack_left(&mut self) -> bool {
        let allowed = self.max_depth.saturating_mul(Self::STACK_A_LEVEL).max(Self::LEAST_STACK);
        let two_more_levels = 2 * self.stack_used() / self.depth();
        if self.stack_used() + two_more_levels <= allowed {
            return true;
        }
        let error = Error::new(
            ErrorKind::Limit,
            "elements are nested too deep for the stack, for types of this size",
        );
        (self.fatal, self.token) =
            (Some(self.locate(Limit::Depth.advise(error), self.tag_start)), FATAL);
        false
    }

    /// Goes past the end of the element, unless reading has stopped. Whoever began the read then
    /// throws the value away, so there is no need to say.
    #[inline]
    pub fn leave(&mut self) {
        if self.peek() != END {
            self.stop();
        } else {
            self.consume();
        }
    }

    /// The validator has passed something that the types do not take, which only a generated file
    /// that was edited can cause.
    #[cold]
    pub(crate) fn stop(&mut self) {
        if !self.is_stopped() {
            let error = Error::invalid("the content here does not fit the type that is being read");
            (self.fatal, self.token) = (Some(self.locate(error, self.input.pos)), FATAL);
        }
    }

    /// Room for a list whose first item has been read, judged by earlier lists of its kind.
    #[inline]
    pub(crate) fn likely_length(&mut self, kind: &[Token]) -> usize {
        if self.peek() == END { 1 } else { usize::from(*self.hints.list_length(kind)).max(2) }
    }

    /// Learns from a list that is complete, and tells whether to cut it to its length.
    #[inline]
    pub(crate) fn end_list(&mut self, kind: &[Token], length: usize, capacity: usize) -> bool {
        // Growing a list costs more than a little spare room, so the hint falls only slowly.
        let hint = self.hints.list_length(kind);
        *hint = hint.saturating_sub(1 + *hint / 8).max(length.min(Self::LONGEST_GUESS) as u8);
        self.settings.shrink_lists && length < capacity
    }

    #[inline]
    fn buffer_of(&self, piece: Piece) -> &str {
        if piece.in_spare { &self.spare } else { self.input.padded() }
    }

    #[inline]
    pub(super) fn piece(&self, piece: Piece) -> &str {
        &self.buffer_of(piece)[piece.start..piece.end]
    }

    /// All of a `(#PCDATA)` element's text. Its end is then the next token.
    #[inline(never)]
    pub fn text(&mut self) -> Text {
        let start = self.input.pos;
        if self.token == USED
            && let Some(end) = self.quick_text_and_end()
        {
            self.token = END;
            return Text::of_range(self.input.padded(), start, end);
        }
        self.any_text()
    }

    #[inline(never)]
    fn any_text(&mut self) -> Text {
        if self.settings.entity_codes
            && self.token == USED
            && self.top.mode != Mode::Close
            && let Some(name) = self.entity_code()
        {
            return name;
        }
        self.text_run()
    }

    /// The text up to the next tag, however many references, sections and comments break it up.
    #[inline(never)]
    pub fn text_run(&mut self) -> Text {
        if self.peek() != TEXT {
            return Text::new();
        }
        self.consume();
        let is_whole = match self.input.padded().as_bytes()[self.input.pos..] {
            [b'<', b'!' | b'?' | 0, ..] => false,
            // Lenient reading joins the text in an element that it drops to the text around it.
            [b'<', ..] => !self.settings.lenient,
            _ => false,
        };
        if is_whole {
            return Text::of_range(self.buffer_of(self.text), self.text.start, self.text.end);
        }
        let mut joined = std::mem::take(&mut self.joined);
        joined.clear();
        joined.push_str(self.piece(self.text));
        while self.peek() == TEXT {
            self.consume();
            joined.push_str(self.piece(self.text));
        }
        let text = Text::from(joined.as_str());
        self.joined = joined;
        text
    }

    /// As [`text`](Self::text), as a user's type.
    pub fn parsed_text<T: Send + Sync>(&mut self, parse: Parse<T>) -> Option<T> {
        let at = self.tag_start;
        self.pinned = true;
        let text = self.text();
        let is_whole = self.peek() == END;
        self.pinned = false;
        let cause = match is_whole.then(|| parse_trimming(&text, parse))? {
            Ok(value) => return Some(value),
            Err(cause) => cause,
        };
        self.trail.reopen();
        self.reject(&format!("the text {}", quoted(&text)), &cause, at, Lenient::Fails);
        self.trail.close();
        None
    }

    fn reject(&mut self, what: &str, cause: &str, at: usize, lenient: Lenient) {
        if !self.is_stopped() {
            self.report(Error::invalid(format!("found {what}, expected {cause}")), at, lenient);
            self.token = self.settle(Ok(self.token));
        }
    }

    #[inline]
    fn given(&self, index: usize) -> Option<Given<'_>> {
        let slot = self.slots.get(index).filter(|slot| slot.tag_number == self.tag_number)?;
        let Slot { value: value @ Piece { start, end, .. }, variant, .. } = *slot;
        (variant != Slot::REJECTED).then(|| Given {
            text: self.buffer_of(value),
            start,
            end,
            variant,
        })
    }

    /// An attribute of the element just entered, if the tag gives it.
    #[inline]
    pub fn optional_attribute<T: AttributeValue>(&self, index: usize) -> Option<T> {
        if self.has_attributes { self.given_attribute(index) } else { None }
    }

    #[inline(never)]
    fn given_attribute<T: AttributeValue>(&self, index: usize) -> Option<T> {
        self.given(index).map(T::read)
    }

    /// An attribute that is required or has a default.
    #[inline(never)]
    pub fn attribute<T: AttributeValue>(&self, index: usize) -> T {
        T::read(self.given(index).unwrap_or_else(|| self.default(index)))
    }

    fn default(&self, index: usize) -> Given<'_> {
        let attribute = &self.top.rules.attributes[index];
        Given::new(attribute.default().unwrap_or_default(), attribute.default_variant)
    }

    /// An attribute or its default, as a user's type.
    pub fn parsed_attribute<T: Send + Sync>(&mut self, index: usize, parse: Parse<T>) -> Option<T> {
        let attribute = &self.top.rules.attributes[index];
        for text in [self.given(index).map(Given::to_text), attribute.default().map(Text::from)]
            .into_iter()
            .flatten()
        {
            match parse_trimming(&text, parse) {
                Ok(value) => return Some(value),
                Err(cause) => {
                    let lenient = Lenient::unless(
                        attribute.is_required || attribute.default() == Some(&text),
                    );
                    self.reject(
                        &format!("{}={}", attribute.name(), quoted(&text)),
                        &cause,
                        self.tag_start,
                        lenient,
                    );
                }
            }
        }
        None
    }

    /// Whether the tag gives any of these attributes.
    #[inline]
    pub(crate) fn has_any_attribute(&self, indexes: std::ops::Range<usize>) -> bool {
        self.has_attributes
            && self.slots[indexes].iter().any(|slot| slot.tag_number == self.tag_number)
    }

    /// The names and values of the current tag's attributes, defaults included.
    pub(crate) fn all_attributes(&self) -> Vec<(String, String)> {
        let attributes = self.top.rules.attributes.iter().filter_map(|attribute| {
            let value = self.given(attribute.index).map(Given::as_str).or(attribute.default())?;
            Some((attribute.name().to_owned(), value.to_owned()))
        });
        attributes.collect()
    }
}

/// `<year> 2024 </year>` is a number too, but a type that can keep the spaces gets them.
fn parse_trimming<T>(text: &str, parse: Parse<T>) -> Result<T, String> {
    parse(text).or_else(|cause| match text.trim_ascii() {
        trimmed if trimmed.len() < text.len() => parse(trimmed),
        _ => Err(cause),
    })
}
