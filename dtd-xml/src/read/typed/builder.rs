//! Events with one of look-ahead, and the limits on what is built from them.

use std::io::Read;
use std::ops::Range;

use dtd_core::internal::limits::Limit;

use super::Trace;
#[cfg(feature = "sgml")]
use super::arranged::{self, Arranged};
use super::lists::Lengths;
use super::stack::StackWatch;
use crate::read::events::{Blame, Event, Events, Lenient, Pause, Stop};
use crate::{Error, Limits, Text};

/// An event as one number, for generated code to match on: the id of an element that starts, or
/// one of the constants here.
pub type Token = u32;
/// A piece of text. Several may follow each other.
pub const TEXT: Token = u32::MAX - 1;
pub(crate) const END: Token = u32::MAX - 2;
/// The document is over.
pub(crate) const FINISHED: Token = u32::MAX - 3;
/// A validity error is waiting. [`Builder::resume`] goes on.
pub(crate) const INVALID: Token = u32::MAX - 4;
/// The document cannot be read any further.
pub(crate) const FATAL: Token = u32::MAX - 5;
/// The last token has been used, and the next is not read yet.
const USED: Token = u32::MAX - 6;

/// A `Builder` over any source. The source is its last field so that `&mut Builder<R>` coerces to
/// this: the code is compiled once, and a builder is still `Send` where its source is.
pub type Reader<'r> = Builder<dyn Read + 'r>;

/// What is being built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Document,
    /// Each is limited in size, and seldom lives long.
    Records,
}

/// What becomes of an element whose text is blank, if a user's type refuses that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Blanks {
    AreErrors,
    /// The field can do without the element.
    MayBeDropped,
    OneWasDropped,
}

/// The state of building typed values from one document.
pub struct Builder<R: ?Sized> {
    next: Token,
    events: Events<'static>,
    /// The token that [`INVALID`] stands in for.
    held: Token,
    purpose: Purpose,
    entity_codes: bool,
    /// How much more memory the value may take.
    room: usize,
    stack: StackWatch,
    lengths: Lengths,
    /// For joining a text from its pieces.
    scratch: String,
    blanks: Blanks,
    trace: Option<Box<Trace>>,
    #[cfg(feature = "sgml")]
    arranged: Arranged,
    source: R,
}

impl<R> Builder<R> {
    pub(crate) fn new(
        source: R,
        events: Events<'static>,
        purpose: Purpose,
        entity_codes: bool,
    ) -> Self {
        Self {
            next: USED,
            // Lenient reading has work to do on entering any element.
            stack: StackWatch::new(events.is_lenient()),
            events,
            held: USED,
            purpose,
            entity_codes,
            room: usize::MAX,
            lengths: Lengths::new(),
            scratch: String::new(),
            blanks: Blanks::AreErrors,
            trace: None,
            #[cfg(feature = "sgml")]
            arranged: Arranged::default(),
            source,
        }
    }

    /// The same, reading from what `wrap` makes of its source.
    pub(crate) fn map_source<S>(self, wrap: impl FnOnce(R) -> S) -> Builder<S> {
        let Self { next, events, held, purpose, entity_codes, room, stack, lengths, .. } = self;
        let (scratch, blanks, trace) = (self.scratch, self.blanks, self.trace);
        Builder {
            next,
            events,
            held,
            purpose,
            entity_codes,
            room,
            stack,
            lengths,
            scratch,
            blanks,
            trace,
            #[cfg(feature = "sgml")]
            arranged: self.arranged,
            source: wrap(self.source),
        }
    }

    pub(crate) fn gives_entity_codes(&self) -> bool {
        self.entity_codes
    }

    /// The events and their source, unless a token has been read ahead.
    pub(crate) fn between_tokens(&mut self) -> Option<(&mut Events<'static>, &mut R)> {
        (self.next == USED).then_some((&mut self.events, &mut self.source))
    }

    pub(crate) fn into_events(self) -> Events<'static> {
        self.events
    }

    /// Notes from now on which element of the text each one of the value is.
    pub(crate) fn keep_trace(&mut self) {
        self.trace = self.events.is_lenient().then(Box::default);
    }

    /// `None` if the text had to be mended, and so cannot be read again.
    pub(crate) fn into_trace(mut self: Box<Self>) -> Option<Trace> {
        (!self.events.problems().has_mended()).then(|| *self.trace.unwrap_or_default())
    }
}

impl<R: ?Sized> Builder<R> {
    #[inline]
    pub(crate) fn events(&self) -> &Events<'static> {
        &self.events
    }

    #[inline]
    pub(crate) fn events_mut(&mut self) -> &mut Events<'static> {
        &mut self.events
    }
}

/// Moving on.
impl Reader<'_> {
    /// Begins a whole document, or one record.
    #[inline(always)]
    pub(crate) fn begin_value(&mut self) {
        self.stack.restart();
        if self.purpose == Purpose::Records {
            self.room = self.events.bound(Limit::RecordSize).value();
        }
    }

    /// The next token, which stays next until it is used.
    #[inline]
    pub fn peek(&mut self) -> Token {
        if self.next == USED { self.advance() } else { self.next }
    }

    #[inline(never)]
    fn advance(&mut self) -> Token {
        match self.events.next_quickly() {
            Ok(event) => self.next = token_of(event),
            Err(pause) => return self.advance_carefully(pause),
        }
        self.next
    }

    #[cold]
    fn advance_carefully(&mut self, pause: Pause) -> Token {
        self.next = match self.events.next_carefully(pause, &mut self.source) {
            Ok(event) => token_of(event),
            Err(stop) => self.token_for(stop),
        };
        #[cfg(feature = "sgml")]
        self.set_inclusions_aside();
        self.next
    }

    /// No field has a place for those that come next. Their host is read carefully, so all come by here.
    #[cfg(feature = "sgml")]
    fn set_inclusions_aside(&mut self) {
        while self.next < USED
            && let Some(read) = self.arranged.inclusion(self.next, &self.events)
        {
            arranged::keep_inclusion(self, read);
            if !self.is_stopped() {
                self.next = self
                    .events
                    .next(&mut self.source)
                    .map_or_else(|stop| self.token_for(stop), token_of);
            }
        }
    }

    fn token_for(&mut self, stop: Stop) -> Token {
        let Stop::Invalid(event) = stop else { return FATAL };
        self.held = event.map_or(USED, token_of);
        INVALID
    }

    #[inline]
    pub(crate) fn consume(&mut self) {
        self.next = USED;
    }

    /// Goes past `token`, which is next. If it begins an element of plain text, past all of that.
    #[inline]
    pub(crate) fn pass(&mut self, token: Token) {
        self.consume();
        if token < USED && self.events.depth() > 1 {
            self.events.plain_text_and_end();
        }
    }

    /// Goes into the element `id`, if it comes next.
    #[inline]
    pub fn enter(&mut self, id: Token) -> bool {
        if self.peek() != id {
            return false;
        }
        self.consume();
        self.stack.is_idle() || self.enter_carefully()
    }

    #[cold]
    fn enter_carefully(&mut self) -> bool {
        let checked =
            self.stack.check(self.events.depth(), self.events.bound(Limit::Depth).value());
        if let Err(error) = checked {
            self.fail(error, Blame::StartTag);
            return false;
        }
        if !self.events.is_lenient() {
            return true;
        }
        self.trace.iter_mut().for_each(|trace| trace.note_entered(self.events.tag_number()));
        let bound = match self.purpose {
            Purpose::Document => {
                Limit::RecordSize.within(&Limit::RecordSize.set(Limits::new(), usize::MAX))
            }
            Purpose::Records => self.events.bound(Limit::RecordSize),
        };
        let ordered = self.events.put_in_order(&mut self.source, bound, self.entity_codes);
        ordered.map_err(|stop| self.next = self.token_for(stop)).is_ok()
    }

    /// Goes past the end of the element, unless reading has stopped. Whoever began the read then
    /// throws the value away, so there is no need to say.
    #[inline]
    pub fn leave(&mut self) {
        if self.next == END { self.consume() } else { self.leave_unseen() }
    }

    #[inline(never)]
    fn leave_unseen(&mut self) {
        if self.peek() == END { self.consume() } else { self.stop() }
    }

    /// All of the element just entered, if that is plain text. Its end is then the next token.
    #[inline(always)]
    pub(super) fn plain_text(&mut self) -> Option<Text> {
        if self.next != USED {
            return None;
        }
        let range = self.events.plain_text_and_end()?;
        self.next = END;
        if range.end - range.start > Text::LONGEST_INLINE {
            return Some(self.long_text(range));
        }
        Some(Text::of_range(self.events.window(), range))
    }

    #[inline(never)]
    fn long_text(&mut self, range: Range<usize>) -> Text {
        let text = Text::from(&self.events.window()[range]);
        self.hold(text.len());
        text
    }

    /// The name of the entity that is all of the element just entered, if that is wanted.
    pub(super) fn entity_code(&mut self) -> Option<Text> {
        let is_wanted = self.entity_codes && self.next == USED;
        let code = Text::from(is_wanted.then(|| self.events.entity_code(&mut self.source))??);
        self.hold(code.len());
        Some(code)
    }

    /// Checks on until only `depth` elements are open, or the document cannot be read.
    pub(crate) fn skip_to_depth(&mut self, depth: usize) {
        #[cfg(feature = "sgml")]
        self.arranged.clear();
        if self.next != FATAL {
            self.next =
                if self.events.skip_to_depth(depth, &mut self.source) { USED } else { FATAL };
        }
    }

    /// Checks the rest of the document.
    pub(crate) fn skip_to_end(&mut self) {
        if self.next != FATAL {
            self.events.skip_to_end(&mut self.source);
        }
    }
}

/// Stopping.
impl Reader<'_> {
    /// Whether reading has stopped at an error.
    pub(crate) fn is_stopped(&self) -> bool {
        matches!(self.next, INVALID | FATAL)
    }

    /// Goes on after [`INVALID`], and gives the token that was read with the error, if any.
    pub(crate) fn resume(&mut self) -> Option<Token> {
        if self.next == INVALID {
            self.next = self.held;
        }
        (self.next != USED).then_some(self.next)
    }

    /// As [`Events::skip_to_record`].
    #[cold]
    pub(crate) fn skip_to_record(&mut self) -> Option<Error> {
        self.events.skip_to_record(&mut self.source).inspect(|_| self.next = USED)
    }

    /// Stops, if it has not. The validator has then passed something that the types do not take,
    /// which only a generated file that was edited can cause.
    #[cold]
    pub(crate) fn stop(&mut self) {
        if !self.is_stopped() {
            self.fail(
                Error::invalid("the content here does not fit the type that is being read"),
                Blame::Here,
            );
        }
    }

    #[cold]
    pub(super) fn fail(&mut self, error: Error, blame: Blame) {
        if self.next != FATAL {
            self.events.fail(error, blame);
            self.next = FATAL;
        }
    }

    /// Reports a value that a user's type refuses.
    pub(super) fn reject(&mut self, error: Error, blame: Blame, lenient: Lenient) {
        if !self.is_stopped() && self.events.report(error, blame, lenient) {
            self.held = std::mem::replace(&mut self.next, INVALID);
        }
    }
}

/// Memory.
impl Reader<'_> {
    /// Counts an allocation of `bytes` against the limit for a record.
    #[inline]
    pub(crate) fn hold(&mut self, bytes: usize) {
        match self.room.checked_sub(bytes) {
            Some(room) => self.room = room,
            None => self.run_out_of_room(),
        }
    }

    /// How much the last record has counted.
    pub(crate) fn record_size(&self) -> usize {
        self.events.bound(Limit::RecordSize).value().saturating_sub(self.room)
    }

    /// Counts a text of `bytes`, unless it is short enough to need no allocation.
    #[inline]
    pub(super) fn hold_text(&mut self, bytes: usize) {
        if bytes > Text::LONGEST_INLINE {
            self.hold(bytes);
        }
    }

    #[cold]
    fn run_out_of_room(&mut self) {
        match self.purpose {
            Purpose::Document => self.room = usize::MAX,
            Purpose::Records => {
                self.fail(self.events.bound(Limit::RecordSize).exceeded(), Blame::Here)
            }
        }
    }

    #[inline]
    pub(super) fn purpose(&self) -> Purpose {
        self.purpose
    }

    #[inline]
    pub(super) fn lengths(&mut self) -> &mut Lengths {
        &mut self.lengths
    }

    pub(super) fn blanks(&mut self) -> &mut Blanks {
        &mut self.blanks
    }

    /// Goes past the end of the element just entered, which will not be in the value.
    pub(super) fn drop_blank(&mut self) {
        self.blanks = Blanks::OneWasDropped;
        self.trace.iter_mut().for_each(|trace| trace.note_blank());
        self.consume();
    }

    #[cfg(feature = "sgml")]
    pub(super) fn arranged(&mut self) -> &mut Arranged {
        &mut self.arranged
    }

    pub(super) fn scratch(&mut self) -> &mut String {
        &mut self.scratch
    }
}

#[inline(always)]
fn token_of(event: Event) -> Token {
    match event {
        Event::Start(id) => id,
        Event::Text => TEXT,
        Event::End | Event::Withdrawn => END,
        Event::Finished => FINISHED,
        Event::Space | Event::Instruction => USED,
    }
}
