//! Typed records on several threads.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dtd_core::internal::limits::Limit;

use super::outbox::Outbox;
use super::pool::{Pool, thread_count};
use super::relay::Relay;
use crate::Error;
use crate::read::events::Events;
use crate::read::stream::step;
use crate::read::typed::{Builder, Purpose, Reader};
use crate::v1::Item;

/// A piece whose records would take more memory than this is read one record at a time.
const MOST_HELD: usize = 16 << 20;

/// Those of one piece, and how much memory they take.
type Records<T> = (Vec<T>, usize);
type Source<T, R> = Relay<'static, 'static, R, Records<T>>;

/// An iterator over what some work makes of each record, on several threads. Make one with
/// [`Stream::par_map`](crate::Stream::par_map).
///
/// The input is read ahead by about 1 MiB for each thread, and cut between children that repeat, in an
/// element that holds no text. The thread that iterates reads the parts that cannot be
/// read alone, and does the work on their records: one with an error, a warning or an external
/// entity, a record of over 256 KiB, and all of a document that is in UTF-16 or is read with XInclude.
///
/// The work is done once for each valid record, and perhaps before that record's turn. None is done
/// after the iterator has been dropped. If it panics, so does the iterator.
#[must_use = "a stream reads and validates only as it is iterated"]
pub struct ParMap<T, U, R> {
    /// An error is here until it has been given out.
    builder: Result<Box<Builder<Source<T, R>>>, Option<Error>>,
    work: Arc<Work<T, U>>,
    /// What has been read and not given out.
    outbox: Outbox<U>,
}

struct Work<T, U> {
    on_record: Box<dyn Fn(T) -> U + Send + Sync>,
    is_wanted: AtomicBool,
}

impl<T: Item, U: Send + 'static, R: Read> ParMap<T, U, R> {
    pub(crate) fn new(
        builder: Result<Box<Builder<R>>, Option<Error>>,
        threads: usize,
        work: impl Fn(T) -> U + Send + Sync + 'static,
    ) -> Self {
        let threads = thread_count(threads);
        let builder = builder.map(|builder| {
            let pool = Pool::new(threads - 1, |thread, task| thread.spawn(task).is_ok());
            let codes = builder.gives_entity_codes();
            let read_piece = Arc::new(move |events, bytes: &[u8]| records_in(events, bytes, codes));
            Box::new(builder.map_source(|source| Relay::new(source, pool, read_piece)))
        });
        let work = Arc::new(Work { on_record: Box::new(work), is_wanted: AtomicBool::new(true) });
        Self { builder, work, outbox: Outbox::new(threads) }
    }

    /// As [`Stream::take_warnings`](crate::Stream::take_warnings).
    pub fn take_warnings(&mut self) -> Vec<Error> {
        let builder = self.builder.as_mut().ok().filter(|_| !self.outbox.is_before_warning());
        builder.map(|it| it.events_mut().problems().warnings().take()).unwrap_or_default()
    }
}

impl<T: Item, U: Send + 'static, R: Read> Iterator for ParMap<T, U, R> {
    type Item = Result<U, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let builder = match &mut self.builder {
            Ok(builder) => &mut **builder,
            Err(error) => return error.take().map(Err),
        };
        loop {
            if let Some(item) = self.outbox.next_ready() {
                return Some(item);
            }
            if self.outbox.is_full() {
                self.outbox.wait();
            } else if let Some((events, relay)) = builder.between_tokens()
                && !events.problems().has_errors()
                && let Some((worker, (records, size))) = relay.join_next(events)
            {
                // Work can have effects, so it has waited until these were known to be real records.
                let work = self.work.clone();
                self.outbox.promise(relay.pool().run(worker, move || work.on_all(records)), size);
            } else if let Break(item) = step_ahead(builder, &self.work, &mut self.outbox) {
                return item;
            }
        }
    }
}

/// Takes one step on this thread. Gives what comes of it, unless that has to wait in the `outbox`.
fn step_ahead<T: Item, U>(
    reader: &mut Reader<'_>,
    work: &Work<T, U>,
    outbox: &mut Outbox<U>,
) -> ControlFlow<Option<Result<U, Error>>> {
    let warnings = reader.events_mut().problems().warnings().count();
    let outcome =
        step(reader, T::FIRST, T::read).map_break(|item| item.map(|it| it.map(&work.on_record)));
    if outbox.is_empty() {
        return outcome;
    }
    if reader.events_mut().problems().warnings().count() > warnings {
        outbox.note_warning();
    }
    match outcome {
        Break(Some(item)) => outbox.push(item, reader.record_size() + size_of::<T>()),
        Break(None) => outbox.wait(),
        Continue(()) => {}
    }
    Continue(())
}

impl<T, U> Work<T, U> {
    fn on_all(&self, records: Vec<T>) -> Vec<U> {
        let wanted = records.into_iter().take_while(|_| self.is_wanted.load(Ordering::Relaxed));
        wanted.map(&self.on_record).collect()
    }
}

/// All the records of a piece, unless something in it is for the document's own reader to decide.
fn records_in<T: Item>(
    events: Events<'static>,
    bytes: &[u8],
    entity_codes: bool,
) -> Option<(Events<'static>, Records<T>)> {
    // What a record counts as depends a little on those before it.
    let surely_within_limit = events.bound(Limit::RecordSize).value() / 2;
    let mut builder = Box::new(Builder::new(bytes, events, Purpose::Records, entity_codes));
    let (mut records, mut held) = (Vec::new(), 0);
    while !builder
        .between_tokens()
        .is_some_and(|(events, rest)| rest.is_empty() && events.is_at_rest())
    {
        let reader: &mut Reader<'_> = &mut *builder;
        match step(reader, T::FIRST, T::read) {
            Continue(()) => {}
            Break(item) => {
                records.push(item?.ok()?);
                let size =
                    Some(reader.record_size()).filter(|&size| size <= surely_within_limit)?;
                held += size + size_of::<T>();
            }
        }
        if held > MOST_HELD || !reader.events_mut().problems().are_none() {
            return None;
        }
    }
    Some((builder.into_events(), (records, held)))
}

impl<T: Item, U: Send + 'static, R: Read> FusedIterator for ParMap<T, U, R> {}

impl<T, U, R> Drop for ParMap<T, U, R> {
    fn drop(&mut self) {
        self.work.is_wanted.store(false, Ordering::Relaxed);
    }
}

impl<T, U, R> fmt::Debug for ParMap<T, U, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParMap").finish_non_exhaustive()
    }
}
