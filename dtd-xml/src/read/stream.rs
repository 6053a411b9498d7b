//! Typed records, one at a time.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Break, Continue};

use super::threads::ParMap;
use super::typed::{Builder, FATAL, FINISHED, INVALID, Reader, TEXT, Token};
use crate::v1::{Compiled, Item};
use crate::{Error, Location, UnparsedEntity};

/// An iterator over the records of a document, in flat memory. Make one with
/// [`Element::stream`](crate::Element::stream) or [`ReadOptions::stream`](crate::ReadOptions::stream).
///
/// A record is an element of type `T` at any depth beneath the root, outside any other record. If
/// `T` is a content enum, each of its kinds is a record, and so is the root's own text.
///
/// The whole document is validated. An invalid record gives one error and the stream goes on, as
/// it does after an error between records. Dangling IDREFs come last. Any other kind of error is
/// the last item, except for one of syntax when reading [recovers](crate::ReadOptions::recover).
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(inline = r#"
///     <!ELEMENT log (entry*)> <!ATTLIST log host CDATA #IMPLIED>
///     <!ELEMENT entry (#PCDATA)>
/// "#);
///
/// let xml = r#"<log host="a"><entry>up</entry><entry bad="">?</entry><entry>down</entry></log>"#;
/// let entries = Log::stream::<Entry>(xml.as_bytes());
/// assert_eq!(entries.root_attribute("host"), Some("a"));
/// assert_eq!(entries.map(|entry| entry.is_ok()).collect::<Vec<_>>(), [true, false, true]);
/// ```
#[must_use = "a stream reads and validates only as it is iterated"]
pub struct Stream<T, R> {
    /// An error is here until it has been given out.
    builder: Result<Box<Builder<R>>, Option<Error>>,
    root_attributes: Vec<(String, String)>,
    record: PhantomData<fn() -> T>,
}

impl<T: Item, R: Read> Stream<T, R> {
    pub(super) fn new(mut builder: Result<Box<Builder<R>>, Error>) -> Self {
        let root_attributes =
            builder.as_deref_mut().map(|builder| read_root(builder)).unwrap_or_default();
        Self { builder: builder.map_err(Some), root_attributes, record: PhantomData }
    }

    /// An attribute of the root, by its XML name. Defaulted and fixed ones count.
    ///
    /// If the root could not be read, there are none, and the first item is the error.
    pub fn root_attribute(&self, name: &str) -> Option<&str> {
        self.root_attributes().find(|&(known, _)| known == name).map(|(_, value)| value)
    }

    /// The names and values of the root's attributes.
    pub fn root_attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.root_attributes.iter().map(|(name, value)| (&**name, &**value))
    }

    /// Where the last record began, whether it was valid or not. `None` before the first.
    pub fn location(&self) -> Option<Location> {
        self.builder.as_ref().ok()?.events().record_location()
    }

    /// The warnings since the last call.
    ///
    /// By default at most 1,000 wait between calls. If there were more, a last one counts them.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        self.builder
            .as_mut()
            .map(|builder| builder.events_mut().problems().warnings().take())
            .unwrap_or_default()
    }

    /// As [`next`](Self::next), but reads over the record that is in `slot`, and so uses its lists and boxes
    /// again. Take the record out of the slot to keep it. After an error the slot is empty.
    ///
    /// It needs the Cargo feature `reuse`.
    ///
    /// ```
    /// use dtd_xml::prelude::*;
    /// dtd_xml::dtd!(inline = "<!ELEMENT log (day*)> <!ELEMENT day (hit*)> <!ELEMENT hit EMPTY>");
    ///
    /// let xml = "<log><day><hit/><hit/></day><day><hit/></day></log>";
    /// let (mut days, mut slot, mut hits) = (Log::stream::<Day>(xml.as_bytes()), None, 0);
    /// while let Some(day) = days.next_into(&mut slot) {
    ///     hits += day?.hit.len();
    /// }
    /// assert_eq!(hits, 3);
    /// # Ok::<(), dtd_xml::Error>(())
    /// ```
    #[cfg(feature = "reuse")]
    pub fn next_into<'a>(&mut self, slot: &'a mut Option<T>) -> Option<Result<&'a mut T, Error>> {
        match self.next_by(|reader| crate::v1::Refill::refill(slot, reader))? {
            Ok(()) => slot.as_mut().map(Ok),
            Err(error) => {
                *slot = None;
                Some(Err(error))
            }
        }
    }

    #[inline(always)]
    fn next_by<U>(
        &mut self,
        mut read: impl FnMut(&mut Reader<'_>) -> Option<U>,
    ) -> Option<Result<U, Error>> {
        let reader: &mut Reader<'_> = match &mut self.builder {
            Ok(builder) => &mut **builder,
            Err(error) => return error.take().map(Err),
        };
        loop {
            if let Break(item) = step(reader, T::FIRST, &mut read) {
                return item;
            }
        }
    }

    /// Reads the records on several `threads`, or with 0 on one for each core, and does `work` on each
    /// record there too. Its results and the errors come in the order of the document, and are exactly
    /// those of one thread. See [`ParMap`] for what can be shared out.
    ///
    /// ```
    /// use dtd_xml::prelude::*;
    /// dtd_xml::dtd!(inline = "<!ELEMENT log (entry*)> <!ELEMENT entry (#PCDATA)>");
    ///
    /// let xml = format!("<log>{}</log>", "<entry>disk is full</entry>".repeat(20_000));
    /// let entries = Log::stream::<Entry>(xml.as_bytes());
    /// let words = entries.par_map(0, |entry| entry.text.split(' ').count());
    /// assert_eq!(words.sum::<Result<usize, _>>()?, 60_000);
    /// # Ok::<(), dtd_xml::Error>(())
    /// ```
    pub fn par_map<U: Send + 'static>(
        self,
        threads: usize,
        work: impl Fn(T) -> U + Send + Sync + 'static,
    ) -> ParMap<T, U, R> {
        ParMap::new(self.builder, threads, work)
    }

    /// The unparsed entity that an `ENTITY` attribute names, from the internal subset or the DTD.
    pub fn unparsed_entity(&self, name: &str) -> Option<UnparsedEntity<'_>> {
        self.builder.as_ref().ok()?.events().subset().unparsed_entity(name, T::Dtd::schema())
    }
}

fn read_root(reader: &mut Reader<'_>) -> Vec<(String, String)> {
    let is_read = reader.peek() != FATAL;
    let attributes = reader.events().attributes().take_while(|_| is_read);
    attributes.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}

impl<T: Item, R: Read> Iterator for Stream<T, R> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_by(T::read)
    }
}

/// Takes an error, the end of the document or a record, which begins with one of the tokens `first`.
/// Otherwise it goes past one token.
#[inline(always)]
pub(super) fn step<U>(
    reader: &mut Reader<'_>,
    first: &[Token],
    read: impl FnOnce(&mut Reader<'_>) -> Option<U>,
) -> ControlFlow<Option<Result<U, Error>>> {
    let Some(outer_depth) = approach(reader, first).map_break(|error| error.map(Err))? else {
        return Continue(());
    };
    reader.begin_value();
    match read(reader) {
        Some(record) if !reader.is_stopped() => Break(Some(Ok(record))),
        _ => {
            reader.stop();
            reader.skip_to_depth(outer_depth);
            Continue(())
        }
    }
}

/// Gives the depth around the record that comes next, if one does. Stops at an error or the end.
fn approach(reader: &mut Reader<'_>, first: &[Token]) -> ControlFlow<Option<Error>, Option<usize>> {
    if reader.events_mut().problems().has_errors() {
        // The error is in this record's own start tag, or in its place.
        if let Some(depth) = reader.resume().and_then(|token| begin_record(reader, first, token)) {
            reader.skip_to_depth(depth);
        }
        return Break(
            reader.skip_to_record().or_else(|| reader.events_mut().problems().next_error()),
        );
    }
    match reader.peek() {
        FINISHED => Break(None),
        FATAL if !reader.events_mut().problems().has_errors() => {
            Break(reader.skip_to_record().or_else(|| reader.events_mut().problems().take_fatal()))
        }
        FATAL | INVALID => Continue(None),
        token => {
            let outer_depth = begin_record(reader, first, token);
            if outer_depth.is_none() {
                reader.pass(token);
            }
            Continue(outer_depth)
        }
    }
}

/// If `token` begins a record, notes its place and gives the depth around it.
#[inline(always)]
fn begin_record(reader: &mut Reader<'_>, first: &[Token], token: Token) -> Option<usize> {
    let is_wanted = match first {
        [only] => *only == token,
        several => several.contains(&token),
    };
    let outer_depth = match (token, reader.events().depth()) {
        _ if !is_wanted => None,
        (TEXT, depth) => (depth == 1).then_some(depth),
        (_, depth) => (depth > 1).then(|| depth - 1),
    };
    outer_depth.inspect(|_| reader.events_mut().mark_record(token == TEXT))
}

impl<T: Item, R: Read> FusedIterator for Stream<T, R> {}

impl<T, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("root_attributes", &self.root_attributes)
            .finish_non_exhaustive()
    }
}
