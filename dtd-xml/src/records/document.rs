//! The records of one document.

use std::io::Read;

use dtd_core::internal::limits::{Bound, Limit};

use super::{Current, Problem, RecordSink};
use crate::read::events::{Blame, Event, Events, Stop};
use crate::{Error, Limits};

/// A sink can then count a record's bytes in 32 bits.
const LARGEST_RECORD: usize = 1 << 30;

pub(super) struct Document<'s> {
    events: Events<'s>,
    ids: &'s [u32],
    entity_codes: bool,
    max_size: Bound,
}

/// Why a document cannot be read any further.
pub(super) struct Broken {
    pub error: Error,
    pub is_in_record: bool,
    /// Whether it is all one record, and reading is to go on after a record that cannot be mended.
    pub may_be_skipped: bool,
}

impl Broken {
    pub fn outside_records(error: Error) -> Self {
        Self { error, is_in_record: false, may_be_skipped: false }
    }
}

impl<'s> Document<'s> {
    pub fn new(mut events: Events<'s>, ids: &'s [u32], entity_codes: bool) -> Self {
        events.problems().set_records(ids);
        let most = events.bound(Limit::RecordSize).value().min(LARGEST_RECORD);
        let max_size = Limit::RecordSize.within(&Limit::RecordSize.set(Limits::new(), most));
        Self { events, ids, entity_codes, max_size }
    }

    /// Gives `sink` the next record or the next errors, and the warnings so far. False at the end.
    pub fn advance(
        &mut self,
        source: &mut dyn Read,
        sink: &mut impl RecordSink<'s>,
    ) -> Result<bool, Broken> {
        let goes_on = self.find_record(source, sink);
        let warnings = self.events.problems().warnings();
        let omitted = warnings.omitted();
        warnings.take_kept().into_iter().for_each(|warning| sink.report(Problem::Warning(warning)));
        if omitted > 0 {
            sink.report(Problem::MoreWarnings(omitted));
        }
        goes_on
    }

    fn find_record(
        &mut self,
        source: &mut dyn Read,
        sink: &mut impl RecordSink<'s>,
    ) -> Result<bool, Broken> {
        loop {
            match self.events.next(source) {
                Ok(Event::Start(id)) | Err(Stop::Invalid(Some(Event::Start(id))))
                    if self.ids.contains(&id) =>
                {
                    return self.record(id, source, sink);
                }
                Ok(Event::Finished) => return Ok(false),
                Ok(_) => {}
                Err(Stop::Invalid(_)) => {
                    while let Some(error) = self.events.problems().next_error() {
                        sink.report(Problem::Elsewhere(error));
                    }
                    return Ok(true);
                }
                Err(Stop::Fatal) => {
                    let error = self.events.skip_to_record(source);
                    let error = error.ok_or_else(|| Broken::outside_records(self.take_fatal()))?;
                    sink.report(Problem::Elsewhere(error));
                    return Ok(true);
                }
            }
        }
    }

    /// Reads the record that has just opened. A root is judged with all that follows it, as an IDREF
    /// is known to dangle only then.
    fn record(
        &mut self,
        id: u32,
        source: &mut dyn Read,
        sink: &mut impl RecordSink<'s>,
    ) -> Result<bool, Broken> {
        let around = self.events.depth() - 1;
        let stop = match self.events.problems().has_errors() {
            true => Some(Stop::Invalid(None)),
            false => self.fill(id, around, source, sink).err(),
        };
        match (stop, around) {
            (Some(Stop::Fatal), _) => {}
            (_, 0) => self.events.skip_to_end(source),
            _ => _ = self.events.skip_to_depth(around, source),
        }

        let problems = self.events.problems();
        let error = match problems.fatal() {
            Some(_) => {
                Some(self.go_on_after_record(around, source).inspect_err(|_| sink.discard())?)
            }
            None => problems.next_error().inspect(|_| while problems.next_error().is_some() {}),
        };
        match error {
            Some(error) => {
                sink.discard();
                sink.report(Problem::BadRecord(error));
            }
            None => sink.keep(),
        }
        Ok(around > 0)
    }

    /// Gives the error that has ended the reading in a record, if it can go on at the next.
    fn go_on_after_record(
        &mut self,
        around: usize,
        source: &mut dyn Read,
    ) -> Result<Error, Broken> {
        if let Some(error) = (around > 0).then(|| self.events.skip_to_record(source)).flatten() {
            return Ok(error);
        }
        let (recovers, error) = (self.events.problems().policy().recovers, self.take_fatal());
        Err(Broken { error, is_in_record: true, may_be_skipped: recovers && around == 0 })
    }

    fn take_fatal(&mut self) -> Error {
        self.events.problems().take_fatal().expect("reading stops fatally only with an error")
    }

    /// Hands on the events of a record until it ends, or until the first error.
    fn fill(
        &mut self,
        id: u32,
        around: usize,
        source: &mut dyn Read,
        sink: &mut impl RecordSink<'s>,
    ) -> Result<(), Stop> {
        let mut event = Event::Start(id);
        loop {
            match event {
                Event::Start(id) => self.start(id, around, source, sink)?,
                Event::Text => sink.text(self.events.text()),
                _ => sink.end(&mut Current::new(&mut self.events, around)),
            }
            if let Err(error) = self.max_size.check(sink.size()) {
                self.events.fail(error, Blame::Here);
                return Err(Stop::Fatal);
            }
            if self.events.depth() == around {
                return Ok(());
            }
            event = self.events.next(source)?;
        }
    }

    #[inline]
    fn start(
        &mut self,
        id: u32,
        around: usize,
        source: &mut dyn Read,
        sink: &mut impl RecordSink<'s>,
    ) -> Result<(), Stop> {
        let events = &mut self.events;
        if events.is_lenient() {
            events.put_in_order(source, self.max_size, self.entity_codes)?;
        }
        sink.start(id, &mut Current::new(events, around));
        if let Some(text) = events.plain_text_and_end() {
            sink.text(&events.window()[text]);
            sink.end(&mut Current::new(events, around));
        } else if self.entity_codes {
            events.entity_code(source).inspect(|code| sink.text(code));
        }
        Ok(())
    }
}
