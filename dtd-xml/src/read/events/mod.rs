//! From bytes to checked events: the one validating reader, on which every way of reading is built.
//!
//! ```text
//! inputs ──> tokenize ──> validate ──> Event
//!    └──────────── quick ────────────────┘        problems
//! ```
//!
//! Each stage owns its state. `careful` takes one step through them in turn, and could read any
//! document alone. `quick` fuses them for the tags that the schema predicts, and leaves all else to
//! it. Reading goes on after a validity error, so one engine serves strict and lenient reading,
//! streams and `dtd validate`.

mod careful;
mod inputs;
mod opened;
mod problems;
mod quick;
mod tokenize;
mod validate;
mod warnings;

use std::io::Read;
use std::ops::Range;

use dtd_core::internal::limits::{Bound, Limit};
use dtd_core::internal::subset::{Instructions, Prolog};
use dtd_core::internal::text::Marked;

use crate::doctype::Subset;
use crate::schema::{Rules, Schema};
use crate::{Dtd, Error, Location};
use careful::Careful;
use inputs::{Inputs, Piece};
pub(crate) use opened::{Opened, Settings};
pub(crate) use problems::{Lenient, Policy, Problems};
use quick::{Quick, Step};
use tokenize::Tokenizer;
pub(crate) use validate::Roots;
use validate::{Context, Validator};

/// What comes next in a document. It is well-formed, and in its place unless [`Stop`] says not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The element with this id has opened, and [`Events::attributes`] has its attributes.
    Start(u32),
    /// A piece of text, in [`Events::text`]. Several may follow each other.
    Text,
    /// The innermost element has closed.
    End,
    /// White space that is not data. Only [`Events::next_verbatim`] gives it.
    Space,
    /// A whole processing instruction. Only [`Events::next_verbatim`] gives it.
    Instruction,
    /// The document is over.
    Finished,
}

/// Why a step gave no plain event. The errors wait among the document's problems.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    /// It found validity errors, and perhaps an event too. Reading can go on.
    Invalid(Option<Event>),
    /// The document cannot be read any further.
    Fatal,
}

/// Where the quick path has left off.
#[derive(Clone, Copy)]
pub(crate) enum Pause {
    BetweenTokens,
    InTag,
}

/// What takes the events of a whole document, for a [`Validator`](crate::Validator).
pub trait Sink {
    /// Whether it wants the instructions outside the root.
    const INSTRUCTIONS: Instructions;

    /// Reads `events` until they are finished or fatally stopped.
    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read);
}

/// One document, being read against the schema `'s`.
///
/// The source of its bytes is passed to each step, so this is compiled once, and whoever owns both
/// is `Send` where the source is.
pub struct Events<'s> {
    schema: &'s Schema,
    subset: Subset,
    inputs: Inputs,
    tokenizer: Tokenizer,
    validator: Validator<'s>,
    quick: Quick<'s>,
    problems: Problems,
    text: Piece,
}

/// Taking steps.
impl<'s> Events<'s> {
    fn new(schema: &'s Schema, subset: Subset, inputs: Inputs, settings: Settings) -> Self {
        Self {
            tokenizer: Tokenizer::new(settings.instructions),
            validator: Validator::new(schema, &subset, settings.roots, &settings.limits),
            quick: Quick::new(),
            problems: Problems::new(settings.problems),
            text: Piece::default(),
            schema,
            subset,
            inputs,
        }
    }

    /// The next element, text or end.
    #[inline(always)]
    pub fn next(&mut self, source: &mut dyn Read) -> Result<Event, Stop> {
        self.next_quickly().or_else(|pause| self.next_carefully(pause, source))
    }

    /// The first half of [`next`](Self::next). A sink that matches on each half's result apart lets
    /// the quick path jump straight to its arm.
    #[inline(always)]
    pub(crate) fn next_quickly(&mut self) -> Result<Event, Pause> {
        match self.quick.step(self.inputs.window_mut(), &mut self.validator) {
            Some(Step::Start(id)) => Ok(Event::Start(id)),
            Some(Step::End) => Ok(Event::End),
            Some(Step::Text(range)) => {
                self.text = Piece::in_window(range);
                Ok(Event::Text)
            }
            Some(Step::InTag) => Err(Pause::InTag),
            None => Err(Pause::BetweenTokens),
        }
    }

    /// The second half, which must follow a [`Pause`].
    #[cold]
    pub(crate) fn next_carefully(
        &mut self,
        mut pause: Pause,
        source: &mut dyn Read,
    ) -> Result<Event, Stop> {
        loop {
            let careful = self.careful(source);
            let step = match pause {
                Pause::InTag => careful.finish_tag(),
                Pause::BetweenTokens => careful.step(),
            };
            if let Some(event) = step?.filter(|&event| event != Event::Space) {
                return Ok(event);
            }
            match self.next_quickly() {
                Ok(event) => return Ok(event),
                Err(next) => pause = next,
            }
        }
    }

    /// As [`next`](Self::next), with what is not data too. It never takes the quick path.
    pub fn next_verbatim(&mut self, source: &mut dyn Read) -> Result<Event, Stop> {
        loop {
            if let Some(event) = self.careful(source).verbatim().step()? {
                return Ok(event);
            }
        }
    }

    fn careful<'a>(&'a mut self, source: &'a mut dyn Read) -> Careful<'a, 's> {
        let Self { schema, subset, inputs, tokenizer, validator, quick, problems, text } = self;
        Careful::new(
            source,
            Context { schema, subset, inputs, problems },
            tokenizer,
            validator,
            quick,
            text,
        )
    }

    /// If the rest of the open element is plain text, as most are, takes it and the element's end.
    /// Gives the text as a range of the [window](Self::window).
    #[inline(always)]
    pub(crate) fn plain_text_and_end(&mut self) -> Option<Range<usize>> {
        quick::text_and_end(self.inputs.window_mut(), self.validator.elements_mut())
    }

    /// If the rest of the open element is one reference to a declared entity, takes it unexpanded.
    pub(crate) fn sole_reference(&mut self, source: &mut dyn Read) -> Option<&str> {
        if self.validator.elements().is_empty_tag() {
            return None;
        }
        let declared = |name: &str| self.subset.entity(name, self.schema).ok().flatten();
        Some(&tokenize::sole_reference(&mut self.inputs, source, declared)?.name)
    }

    /// Checks on until only `depth` elements are open. False if the document cannot be read so far.
    pub(crate) fn skip_to_depth(&mut self, depth: usize, source: &mut dyn Read) -> bool {
        while self.depth() > depth {
            if let Err(Stop::Fatal) = self.next(source) {
                return false;
            }
        }
        true
    }

    /// Checks the rest of the document.
    pub(crate) fn skip_to_end(&mut self, source: &mut dyn Read) {
        loop {
            match self.next_quickly() {
                Ok(Event::Start(_)) => _ = self.plain_text_and_end(),
                Ok(_) => {}
                Err(pause) => {
                    if let Ok(Event::Finished) | Err(Stop::Fatal) =
                        self.next_carefully(pause, source)
                    {
                        return;
                    }
                }
            }
        }
    }
}

/// What the last event is about.
impl<'s> Events<'s> {
    /// How many elements are open.
    #[inline]
    pub fn depth(&self) -> usize {
        self.validator.elements().depth()
    }

    /// The name of the innermost open element.
    pub fn name(&self) -> &str {
        self.validator.elements().name()
    }

    /// The names and values of the attributes of the element that has just opened, with defaults.
    pub fn attributes(&self) -> impl Iterator<Item = (&'s str, &str)> {
        self.rules().attributes.iter().filter_map(|attribute| {
            let given = self.attribute(attribute.index).map(|(text, range, _)| &text[range]);
            Some((attribute.name(), given.or(attribute.default())?))
        })
    }

    /// The text of the last event.
    #[inline]
    pub fn text(&self) -> &str {
        self.inputs.text(self.text)
    }

    #[inline]
    pub(crate) fn window(&self) -> &str {
        self.inputs.window().padded()
    }

    /// What stood before the root.
    pub fn prolog(&self) -> &Prolog {
        self.subset.prolog()
    }

    /// The processing instructions after the root, once the document is finished.
    pub fn epilog(&self) -> &[String] {
        self.tokenizer.epilog()
    }

    /// The schema's entities, notations and processing instructions.
    pub fn declarations(&self) -> &'s Dtd {
        self.schema.entities()
    }

    #[inline]
    pub(crate) fn rules(&self) -> &'s Rules {
        self.validator.elements().top().rules
    }

    /// The value that the tag gives for the attribute with this index, as a range of a longer
    /// string, and its place in its enumeration.
    #[inline]
    pub(crate) fn attribute(&self, index: usize) -> Option<(&str, Range<usize>, u32)> {
        let (value, variant) = self.validator.tag().value(index)?;
        Some((self.inputs.buffer_of(value), value.range(), variant))
    }

    /// Whether the tag gives any attribute with one of these indexes.
    #[inline]
    pub(crate) fn has_attribute_among(&self, indexes: Range<usize>) -> bool {
        self.validator.tag().gives_any_of(indexes)
    }

    /// Whether the tag gives any attribute at all.
    #[inline]
    pub(crate) fn has_attributes(&self) -> bool {
        self.validator.tag().gives_any()
    }

    /// The last text as a range of a longer string, if it is known that no more follows it.
    #[inline]
    pub(crate) fn whole_text(&self) -> Option<(&str, Range<usize>)> {
        // Lenient reading joins the text in an element that it drops to the text around it.
        (tokenize::is_at_tag(self.inputs.window()) && !self.problems.is_lenient())
            .then(|| (self.inputs.buffer_of(self.text), self.text.range()))
    }

    #[inline]
    pub(crate) fn bound(&self, limit: Limit) -> Bound {
        self.inputs.bound(limit)
    }

    pub(crate) fn subset(&self) -> &Subset {
        &self.subset
    }
}

/// Where the last event is.
impl Events<'_> {
    /// Where the tag of the element that has just opened is in the document's text. In an entity,
    /// where the outermost reference is.
    #[inline]
    pub(crate) fn tag_span(&self) -> Range<usize> {
        self.inputs.span_from(self.validator.tag().start())
    }

    pub(crate) fn tag_location(&self) -> Location {
        self.inputs.location(self.validator.tag().start())
    }

    /// The outermost reference whose entity is being read, or else the empty range at the position.
    #[inline]
    pub(crate) fn position(&self) -> Range<usize> {
        self.inputs.span_from(self.inputs.window().pos)
    }

    /// Keeps the place of the last tag or text, for [`record_location`](Self::record_location).
    #[inline]
    pub(crate) fn mark_record(&mut self, is_text: bool) {
        let at = if is_text {
            self.inputs.offset_in(self.text, 0)
        } else {
            self.validator.tag().start()
        };
        self.inputs.mark_record(at);
    }

    pub(crate) fn record_location(&self) -> Option<Location> {
        self.inputs.record_location()
    }
}

/// Where a sink puts the blame for an error of its own.
#[derive(Clone, Copy)]
pub(crate) enum Blame {
    /// The position that reading has reached.
    Here,
    /// The tag of the element that has just opened.
    StartTag,
    /// The last text, from this many bytes on.
    Text(usize),
    /// The element that has just closed, whose tag was [remembered](Events::remember_tag).
    Closed,
}

/// Problems.
impl Events<'_> {
    pub(crate) fn problems(&mut self) -> &mut Problems {
        &mut self.problems
    }

    /// Keeps the place of the tag that was just read, for [`Blame::Closed`].
    #[inline]
    pub(crate) fn remember_tag(&mut self) {
        self.inputs.window_mut().set_bookmark(Marked::Tag, self.validator.tag().start());
    }

    /// Notes a validity error that a sink has found. True unless it became a warning.
    pub(crate) fn report(&mut self, error: Error, blame: Blame, lenient: Lenient) -> bool {
        let error = self.locate(error, blame);
        self.problems.report(error, lenient, |placed| placed);
        self.problems.take_raised()
    }

    /// Ends the reading with an error that a sink has found.
    pub(crate) fn fail(&mut self, error: Error, blame: Blame) {
        self.problems.set_fatal(self.locate(error, blame));
    }

    fn locate(&self, error: Error, blame: Blame) -> Error {
        let (elements, here) = (self.validator.elements(), self.inputs.window().pos);
        let (error, at, steps) = match blame {
            Blame::Here => (error, here, elements.steps()),
            Blame::StartTag => (error, self.validator.tag().start(), elements.steps()),
            Blame::Text(skipped) => {
                (error, self.inputs.offset_in(self.text, skipped), elements.steps())
            }
            Blame::Closed => (self.inputs.at_bookmark(error), here, elements.steps_to_closed()),
        };
        self.inputs.locate(error, at).with_path(steps.path(self.schema))
    }
}
