//! A whole document, both as checked text and as the bytes that spelled it.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::clean::Cleaner;
use super::head::Head;
use super::label::Charset;
use super::mark::Mark;
use super::{Codec, Declaration, Origin, Role, Version};
use crate::limits::Limits;
use crate::{Error, Location};

/// A piece of a document that is put together from an [`Original`].
#[derive(Clone, Debug)]
pub enum Splice {
    /// This range of its text, as it was spelled.
    Kept(Range<usize>),
    /// Text that its codec can spell. Each `\n` becomes the line end that came last.
    New(String),
}

/// A document that has been read.
///
/// Offsets are in its [`text`](Self::text), which is as an [`Input`](super::Input) has it.
pub struct Original {
    text: String,
    byte_order_mark: Vec<u8>,
    /// What follows the mark, unless that is the text.
    bytes: Option<Vec<u8>>,
    codec: Codec,
    declaration: Declaration,
    origin: Origin,
    /// The place last asked for.
    latest: Mutex<Mark>,
}

impl Original {
    /// Keeps the `bytes` of a document that is well-formed.
    pub fn new(mut bytes: Vec<u8>, origin: Origin, limits: &Limits) -> Result<Self, Error> {
        let Head { family, declaration, codec, .. } =
            Head::read(&mut &bytes[..], &origin, Role::Document, limits)?;
        let byte_order_mark = Vec::from_iter(bytes.drain(..family.mark));
        bytes.shrink_to_fit();

        let is_text = codec == Codec::utf_8()
            && declaration.version == Version::V1_0
            && memchr::memchr(b'\r', &bytes).is_none();
        let (text, bytes) = if is_text {
            (String::from_utf8(bytes).map_err(|error| Error::syntax(error.to_string()))?, None)
        } else {
            let (mut text, mut spare) = (String::with_capacity(bytes.len()), String::new());
            let decoded = codec.decoder().decode(&bytes, true, &mut spare);
            let mut cleaner = Cleaner::new(declaration.version);
            cleaner.append(decoded.text, &mut text).map_err(|rest| cleaner.forbidden(rest))?;
            (text, Some(bytes))
        };
        let latest = Mutex::new(origin.start);
        Ok(Self { text, byte_order_mark, bytes, codec, declaration, origin, latest })
    }

    /// The document as UTF-8, with `\n` for each line end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its encoding.
    pub fn codec(&self) -> Codec {
        self.codec
    }

    /// Where it came from.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The line and column of `offset`.
    pub fn location(&self, offset: usize) -> Location {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        *latest = latest.moved_to(offset, &self.text, self.origin.start);
        Location::new(self.origin.file.clone(), (latest.line, latest.column), &self.text, offset)
    }

    /// Writes `splices` in its encoding, after its byte-order mark.
    pub fn write(&self, splices: &[Splice], out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.byte_order_mark)?;
        if self.origin.is_string {
            return out.write_all(self.labelled_truly(self.decoded(splices)?).as_bytes());
        }
        self.splice(splices, out)
    }

    /// `splices` as a string. One that came from bytes no longer claims their encoding.
    pub fn to_string(&self, splices: &[Splice]) -> io::Result<String> {
        let text = self.decoded(splices)?;
        Ok(match self.origin.is_string {
            true if self.byte_order_mark.is_empty() => text,
            true => format!("\u{FEFF}{text}"),
            false => self.labelled_truly(text),
        })
    }

    fn decoded(&self, splices: &[Splice]) -> io::Result<String> {
        let mut bytes = Vec::with_capacity(self.text.len());
        self.splice(splices, &mut bytes)?;
        match self.codec == Codec::utf_8() {
            true => String::from_utf8(bytes).map_err(io::Error::other),
            false => Ok(self.codec.decode(&bytes)),
        }
    }

    /// `text`, with a declaration that is true of it as UTF-8.
    fn labelled_truly(&self, text: String) -> String {
        let Some(label) = &self.declaration.encoding else { return text };
        let is_true = Charset::of(label).is_some_and(|charset| {
            Codec(charset) == Codec::utf_8() || (!charset.is_utf_16() && text.is_ascii())
        });
        match text.split_once("encoding").filter(|_| !is_true) {
            Some((before, after)) => {
                [before, "encoding", &after.replacen(label, "UTF-8", 1)].concat()
            }
            None => text,
        }
    }

    fn splice(&self, splices: &[Splice], out: &mut dyn Write) -> io::Result<()> {
        let Some(bytes) = &self.bytes else {
            return splices
                .iter()
                .try_for_each(|splice| out.write_all(self.text_of(splice).as_bytes()));
        };
        if matches!(splices, [Splice::Kept(all)] if all.len() == self.text.len()) {
            return out.write_all(bytes);
        }
        let encoded = |text: &str| self.codec.encode(text);
        let line_ends = ["\r\n", "\r", "\n"].map(|end| (end, encoded(end)));
        let last_line_end = |range: Range<usize>| Some(range.start + self.text[range].rfind('\n')?);

        // A line end is looked at before each new piece, so its offset is wanted too.
        let first_line_end = self.text.find('\n');
        let kept = splices.iter().filter_map(|splice| match splice {
            Splice::Kept(range) => Some(range.clone()),
            Splice::New(_) => None,
        });
        let bounds =
            kept.flat_map(|range| [Some(range.start), Some(range.end), last_line_end(range)]);
        let offsets = self.byte_offsets(bytes, bounds.chain([first_line_end]).flatten().collect());
        let in_bytes = |offset: usize| offsets[offsets.partition_point(|&(at, _)| at < offset)].1;
        let spelling = |line_end: Option<usize>| {
            let rest = &bytes[in_bytes(line_end?)..];
            line_ends.iter().find(|(_, end)| rest.starts_with(end)).map(|&(end, _)| end)
        };

        let mut line_end = spelling(first_line_end).unwrap_or("\n");
        if self.codec.is_stateful() {
            let text = String::from_iter(splices.iter().map(|splice| self.text_of(splice)));
            return out.write_all(&encoded(&text.replace('\n', line_end)));
        }
        splices.iter().try_for_each(|splice| match splice {
            Splice::Kept(range) => {
                line_end = spelling(last_line_end(range.clone())).unwrap_or(line_end);
                out.write_all(&bytes[in_bytes(range.start)..in_bytes(range.end)])
            }
            Splice::New(text) => out.write_all(&encoded(&text.replace('\n', line_end))),
        })
    }

    fn text_of<'a>(&'a self, splice: &'a Splice) -> &'a str {
        match splice {
            Splice::Kept(range) => &self.text[range.clone()],
            Splice::New(text) => text,
        }
    }

    /// Each of `offsets`, in order, with the offset in `bytes` that it stands for.
    fn byte_offsets(&self, bytes: &[u8], mut offsets: Vec<usize>) -> Vec<(usize, usize)> {
        /// More than the text that one byte can complete, so that a step never goes too far.
        const TEXT_A_BYTE: usize = 8;

        offsets.sort_unstable();
        offsets.dedup();
        // What makes one line end together with a carriage return.
        let partners = ["\n", "\u{85}"].map(|partner| self.codec.encode(partner));
        let partners = &partners[..if self.declaration.version == Version::V1_1 { 2 } else { 1 }];

        let (mut decoder, mut cleaner) =
            (self.codec.decoder(), Cleaner::new(self.declaration.version));
        let (mut spare, mut cleaned) = (String::new(), String::new());
        let (mut reached, mut used, mut read, mut after_return) = (0, 0, 0, false);
        let each = offsets.into_iter().map(|offset| {
            while reached < offset && read < bytes.len() {
                read = bytes.len().min(read + ((offset - reached) / TEXT_A_BYTE).clamp(1, 1 << 16));
                let decoded = decoder.decode(&bytes[used..read], false, &mut spare);
                cleaned.clear();
                let _checked_before = cleaner.append(decoded.text, &mut cleaned);
                (reached, used) = (reached + cleaned.len(), used + decoded.used);
                after_return = decoded.text.ends_with('\r');
            }
            let partner =
                partners.iter().find(|end| after_return && bytes[read..].starts_with(end));
            (offset, read + partner.map_or(0, Vec::len))
        });
        each.collect()
    }
}
