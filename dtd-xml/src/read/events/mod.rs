//! From bytes to checked events: the one validating reader, on which every way of reading is built.
//!
//! ```text
//! inputs ──> tokenize ──> front ──> validate ──> Event ──> tape
//!    └───────────────── quick ─────────────────────┘            problems
//! ```
//!
//! Each stage owns its state. `careful` takes one step through them in turn, and could read any
//! document alone. `quick` fuses them for the tags that the schema predicts, and leaves all else to
//! it. Reading goes on after a validity error, so one engine serves strict and lenient reading,
//! streams and `dtd validate`. The `tape` runs only for a sink that needs children in the DTD's order.
//! `omissions` drops the events of chosen elements. A `survey` takes the front's tokens in the
//! validator's place.

mod careful;
mod context;
mod front;
mod inputs;
mod omissions;
mod opened;
mod order;
mod problems;
mod protocol;
mod quick;
#[cfg(feature = "sgml")]
mod sgml;
mod survey;
mod tape;
mod tokenize;
mod validate;
mod warnings;

use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use dtd_core::internal::limits::{Bound, Limit};
use dtd_core::internal::subset::Prolog;

use crate::doctype::Subset;
use crate::schema::{Rules, Schema};
use crate::validity::Steps;
use crate::{Dtd, Error, ErrorKind, Location};
use careful::Careful;
use context::{Context, Open};
use front::Front;
pub(crate) use front::Recovery;
use inputs::{Inputs, Piece};
use omissions::Omissions;
pub(crate) use opened::{Opened, Settings};
pub(crate) use problems::{Lenient, Policy, Problems};
pub(crate) use protocol::{Blame, Pause};
pub use protocol::{Event, Sink, Stop};
use quick::{Quick, Step};
#[cfg(feature = "sgml")]
pub(crate) use survey::observe;
pub use survey::{Content, Observer};
use tape::Tape;
pub(crate) use validate::Roots;
use validate::{Beginning, Validator};

/// One document, being read against the schema `'s`.
///
/// The source of its bytes is passed to each step, so this is compiled once, and whoever owns both
/// is `Send` where the source is.
pub struct Events<'s> {
    schema: &'s Schema,
    subset: Subset,
    inputs: Inputs,
    front: Front,
    validator: Validator<'s>,
    quick: Quick<'s>,
    omissions: Option<Box<Omissions>>,
    problems: Problems,
    text: Piece,
    tape: Tape<'s>,
}

/// Taking steps.
impl<'s> Events<'s> {
    fn new(schema: &'s Schema, subset: Subset, inputs: Inputs, settings: Settings) -> Self {
        let front = Front::new(&settings);
        let is_special = front.is_adapted() || subset.has_defaults() || inputs.limits_short_names();
        Self {
            front,
            validator: Validator::new(schema, &subset, settings.roots, &settings.limits),
            quick: if is_special {
                Quick::untaught(schema, Arc::default())
            } else {
                Quick::experienced(schema)
            },
            omissions: None,
            problems: Problems::new(settings.problems),
            text: Piece::default(),
            tape: Tape::default(),
            schema,
            subset,
            inputs,
        }
    }

    /// The window stays empty, so the quick path takes nothing.
    #[cfg(feature = "sgml")]
    pub(crate) fn of_sgml(
        schema: &'s Schema,
        parser: dtd_sgml::internal::Parser,
        settings: Settings,
    ) -> Self {
        let subset = Subset::of_sgml(parser.prolog().clone());
        let inputs = Inputs::of_sgml(sgml::SgmlInput::new(parser), settings.limits);
        Self::new(schema, subset, inputs, Settings { namespaces: false, ..settings })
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
        if self.tape.is_playing() {
            let Self { tape, inputs, validator, problems, text, .. } = self;
            return Ok(tape.play(inputs, validator, problems, text));
        }
        loop {
            let careful = self.careful(source);
            let step = match pause {
                Pause::InTag => careful.finish_tag(),
                Pause::BetweenTokens => careful.step(),
            };
            match step? {
                Some(Event::Start(_)) if self.is_omitted() => {
                    // Those inside it need no call of their own, which would make the stack grow.
                    let omissions = self.omissions.take();
                    let outcome = omissions::pass_element(self, source);
                    self.omissions = omissions;
                    outcome?;
                }
                Some(Event::Space) | None => {}
                Some(event) => return Ok(event),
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
        let Self { schema, subset, inputs, front, validator, quick, problems, text, .. } = self;
        Careful::new(
            Context { schema, subset, inputs, source, problems },
            front,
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

    /// Takes as much more of a text as is quick, and appends it while `out` stays within `most` bytes.
    #[inline]
    pub(crate) fn append_text(&mut self, out: &mut String, most: usize) {
        quick::append_text(self.inputs.window_mut(), self.validator.elements(), out, most);
    }

    /// If the element that has just opened is `(#PCDATA)`, and all of it is one reference to a declared
    /// entity, takes that unexpanded and gives its name.
    pub(crate) fn entity_code(&mut self, source: &mut dyn Read) -> Option<&str> {
        let is_empty = self.validator.elements().is_empty_tag();
        if is_empty || self.tape.is_playing() || &*self.rules().model != "(#PCDATA)" {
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

    /// If an error of syntax has ended the reading and it can go on at a later record, gives that
    /// error. Any others in the same record came of it, or are of no more use.
    #[cold]
    pub(crate) fn skip_to_record(&mut self, source: &mut dyn Read) -> Option<Error> {
        self.problems.fatal().filter(|fatal| fatal.kind() == ErrorKind::NotWellFormed)?;
        (!self.inputs.is_sgml()).then_some(())?;
        self.careful(source).skip_to_record().then(|| {
            while self.problems.next_error().is_some() {}
            self.problems.take_fatal()
        })?
    }

    /// Has every token of the innermost element's own take the careful path.
    #[cfg(feature = "sgml")]
    pub(crate) fn watch(&mut self) {
        self.validator.elements_mut().watch();
    }

    /// Checks the rest of the document.
    pub(crate) fn skip_to_end(&mut self, source: &mut dyn Read) {
        #[cfg(feature = "sgml")]
        if self.inputs.is_sgml() && !self.tape.is_playing() {
            return sgml::skip_to_end(self, source);
        }
        self.skip_while(source, |_, _| true);
    }

    /// Checks on for as long as `goes_on`, which is asked whenever the quick path has stopped.
    pub(crate) fn skip_while<R: Read>(
        &mut self,
        mut source: R,
        mut goes_on: impl FnMut(&mut Self, &mut R) -> bool,
    ) {
        loop {
            let pause = self.quick.pass(self.inputs.window_mut(), &mut self.validator);
            if matches!(pause, Pause::BetweenTokens) && !goes_on(self, &mut source) {
                return;
            }
            if let Ok(Event::Finished) | Err(Stop::Fatal) = self.next_carefully(pause, &mut source)
            {
                return;
            }
        }
    }
}

/// Leaving elements out.
impl Events<'_> {
    /// Gives no events for these elements, wherever their parent is valid without them.
    pub(crate) fn omit(&mut self, ids: Arc<[u32]>) {
        self.front.expect_gaps();
        self.quick = Quick::untaught(self.schema, ids.clone());
        self.omissions = Some(Box::new(Omissions::new(ids)));
    }

    fn is_omitted(&mut self) -> bool {
        let (elements, omissions) = (self.validator.elements(), self.omissions.as_mut());
        omissions.is_some_and(|it| it.includes(elements.parent(), elements.top().rules))
    }
}

/// Later children of an open element, which are read apart from the rest, as if they came next.
pub(crate) struct Fork<'s> {
    pub events: Events<'s>,
    pub from: Beginning<'s>,
}

/// Reading parts apart.
impl<'s> Events<'s> {
    /// The path to the innermost open element.
    pub(crate) fn steps(&self) -> Steps {
        self.validator.elements().steps()
    }

    /// The depth of an open element that seems to hold records, and their names. One that is on an
    /// `earlier` path too is known to be long.
    pub(crate) fn list(&self, earlier: Option<&Steps>) -> Option<(usize, Vec<&'s str>)> {
        let (depth, frame) = self.validator.elements().list(earlier)?;
        Some((depth, frame.repeatable().map(|id| self.schema.name(id)).collect()))
    }

    /// Whether it stands between two tokens, at the end of all that it has read.
    #[inline]
    pub(crate) fn is_at_rest(&self) -> bool {
        self.inputs.is_used_up()
            && !self.front.is_in_section()
            && !self.validator.elements().is_empty_tag()
            && !self.tape.is_playing()
    }

    /// For later records, if it [rests](Self::is_at_rest) between two and they can be read apart.
    pub(crate) fn fork(&self) -> Option<Fork<'s>> {
        let events = Self {
            schema: self.schema,
            subset: self.subset.clone(),
            inputs: self.inputs.fork()?,
            front: self.front.fork()?,
            validator: self.validator.fork()?,
            quick: self.quick.clone(),
            omissions: self.omissions.clone(),
            problems: Problems::new(*self.problems.policy()),
            text: Piece::default(),
            tape: Tape::default(),
        };
        Some(Fork { events, from: self.validator.elements().beginning() })
    }

    /// Goes on after the bytes that `fork` has read, which must be the next. It does so only if it
    /// would have found nothing to report in them itself, and otherwise changes nothing.
    pub(crate) fn join(&mut self, Fork { events: fork, from }: Fork<'s>) -> bool {
        let fits = [&*self, &fork].map(Self::is_at_rest) == [true; 2]
            && fork.problems.are_none()
            && self.validator.can_join(&fork.validator, &from)
            && self.inputs.can_join(&fork.inputs);
        if fits {
            self.validator.join(fork.validator, |location| self.inputs.window().relocate(location));
            self.inputs.join(&fork.inputs);
        }
        fits
    }
}

/// Putting children in order.
impl Events<'_> {
    /// Has all that is in the element that has just opened come in an order that the DTD allows. It
    /// reads the whole element first, within `bound`, and so fails at any error in it.
    ///
    /// With `codes`, a reference that is all of a `(#PCDATA)` element gives its name as the text.
    pub(crate) fn put_in_order(
        &mut self,
        source: &mut dyn Read,
        bound: Bound,
        codes: bool,
    ) -> Result<(), Stop> {
        let is_empty = self.validator.elements().is_empty_tag();
        if self.tape.is_playing() || is_empty || !self.rules().order().matters {
            return Ok(());
        }
        let mut tape = std::mem::take(&mut self.tape);
        let recorded = tape.record(self, source, bound, codes);
        self.tape = tape;
        recorded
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
        self.front.epilog()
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
        (tokenize::is_at_tag(self.inputs.window()) && !self.front.may_join_text())
            .then(|| (self.inputs.buffer_of(self.text), self.text.range()))
    }

    #[inline]
    pub(crate) fn bound(&self, limit: Limit) -> Bound {
        self.inputs.bound(limit)
    }

    pub(crate) fn schema(&self) -> &'s Schema {
        self.schema
    }

    pub(crate) fn is_lenient(&self) -> bool {
        self.problems.policy().is_lenient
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

    /// The place of that tag among all the document's start tags, from 1.
    pub(crate) fn tag_number(&self) -> u64 {
        self.tape.number().unwrap_or(self.validator.elements().opened())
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

/// Problems.
impl Events<'_> {
    pub(crate) fn problems(&mut self) -> &mut Problems {
        &mut self.problems
    }

    /// Keeps the place of the tag that was just read, for [`Blame::Closed`].
    #[inline]
    pub(crate) fn remember_tag(&mut self) {
        self.inputs.mark_tag(self.validator.tag().start());
    }

    /// Notes a validity error that a sink has found. True unless it became a warning.
    pub(crate) fn report(&mut self, error: Error, blame: Blame, lenient: Lenient) -> bool {
        let error = self.locate(error, blame);
        self.problems.report(error, lenient, |placed| placed);
        self.problems.take_raised()
    }

    /// Notes what a sink has had to mend.
    pub(crate) fn warn(&mut self, warning: Error) {
        let warning = self.locate(warning, Blame::Here);
        self.problems.note_mended(warning, |placed| placed);
    }

    /// Ends the reading with an error that a sink has found.
    pub(crate) fn fail(&mut self, error: Error, blame: Blame) {
        self.problems.set_fatal(self.locate(error, blame));
    }

    fn locate(&self, error: Error, blame: Blame) -> Error {
        let (elements, here) = (self.validator.elements(), self.inputs.window().pos);
        let error = self.tape.location(&self.inputs).into_iter().fold(error, Error::at);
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
