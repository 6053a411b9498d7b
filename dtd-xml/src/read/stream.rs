//! Typed records, one at a time.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use crate::parse::{FATAL, FINISHED, INVALID, Parser, TEXT};
use crate::v1::{Compiled, Item, Reader, Token};
use crate::{Error, UnparsedEntity};

/// An iterator over the records of a document, in flat memory. Make one with
/// [`Element::stream`](crate::Element::stream) or [`ReadOptions::stream`](crate::ReadOptions::stream).
///
/// A record is an element of type `T` at any depth beneath the root, outside any other record. If
/// `T` is a content enum, each of its kinds is a record, and so is the root's own text.
///
/// The whole document is validated. An invalid record gives one error and the stream goes on, as
/// it does after an error between records. Dangling IDREFs come last. Any other kind of error is
/// the last item.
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
    parser: Result<Box<Parser<'static, R>>, Option<Error>>,
    root_attributes: Vec<(String, String)>,
    record: PhantomData<fn() -> T>,
}

impl<T: Item, R: Read> Stream<T, R> {
    pub(super) fn new(mut parser: Result<Box<Parser<'static, R>>, Error>) -> Self {
        let root_attributes =
            parser.as_deref_mut().map(|parser| read_root(parser)).unwrap_or_default();
        Self { parser: parser.map_err(Some), root_attributes, record: PhantomData }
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

    /// The warnings of lenient reading since the last call.
    ///
    /// By default at most 1,000 wait between calls. If there were more, a last one counts them.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        self.parser.as_mut().map(|parser| parser.warnings.take()).unwrap_or_default()
    }

    /// The unparsed entity that an `ENTITY` attribute names, from the internal subset or the DTD.
    pub fn unparsed_entity(&self, name: &str) -> Option<UnparsedEntity<'_>> {
        self.parser.as_ref().ok()?.subset.unparsed_entity(name, T::Dtd::schema())
    }
}

fn read_root(reader: &mut Reader<'_>) -> Vec<(String, String)> {
    if reader.peek() == FATAL { Vec::new() } else { reader.all_attributes() }
}

impl<T: Item, R: Read> Iterator for Stream<T, R> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let reader: &mut Reader<'_> = match &mut self.parser {
            Ok(parser) => &mut **parser,
            Err(error) => return error.take().map(Err),
        };
        loop {
            let outer_depth = match next_record(reader, T::FIRST)? {
                Ok(depth) => depth,
                Err(error) => return Some(Err(error)),
            };
            reader.begin_value();
            match T::read(reader) {
                Some(record) if reader.end_record() && !reader.is_stopped() => {
                    return Some(Ok(record));
                }
                _ => {
                    reader.stop();
                    reader.begin_value();
                    reader.skip_to_depth(outer_depth);
                }
            }
        }
    }
}

/// Moves on to the next record and gives the depth around it, or gives the next error.
fn next_record(reader: &mut Reader<'_>, first: &[Token]) -> Option<Result<usize, Error>> {
    loop {
        if !reader.errors.is_empty() {
            reader.resume();
            // The error is in this record's own start tag, or in its place.
            if let Some(depth) = record_depth(reader, first, reader.current()) {
                reader.skip_to_depth(depth);
            }
            return reader.next_error().map(Err);
        }
        match reader.peek() {
            FINISHED => return None,
            FATAL if reader.errors.is_empty() => return reader.fatal.take().map(Err),
            FATAL | INVALID => {}
            token => match record_depth(reader, first, token) {
                Some(depth) => return Some(Ok(depth)),
                None => reader.consume(),
            },
        }
    }
}

fn record_depth(reader: &Reader<'_>, first: &[Token], token: Token) -> Option<usize> {
    match (token, reader.depth()) {
        _ if !first.contains(&token) => None,
        (TEXT, depth) => (depth == 1).then_some(depth),
        (_, depth) => (depth > 1).then(|| depth - 1),
    }
}

impl<T: Item, R: Read> FusedIterator for Stream<T, R> {}

impl<T, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("root_attributes", &self.root_attributes)
            .finish_non_exhaustive()
    }
}
