//! Finds where a document could begin, in bytes that are not decoded and need not be well-formed.

use super::Declaration;
use super::chars::is_space;
use super::input::end_of;

/// Markup that a document can begin with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Landmark {
    Declaration,
    Doctype,
    /// A start tag that is inside no element.
    Root,
}

/// Follows just enough of XML's syntax to know what is markup. It can stop at any byte.
#[derive(Default)]
pub(super) struct Landmarks {
    inside: Inside,
    depth: u64,
}

#[derive(Clone, Copy, Default)]
enum Inside {
    #[default]
    Text,
    /// With the quote that is open, and whether the last byte was a slash.
    Tag(Option<u8>, bool),
    /// One of a DTD's, with the quote that is open.
    Declaration(Option<u8>),
    /// A comment, a section or an instruction, with its closer.
    Until(&'static str),
}

impl Landmarks {
    /// Enough bytes to tell what markup is, and one root's name from another's.
    const AHEAD: usize = 32;

    /// Moves `at` on to just after the `<` of the next landmark. Without one, it stops short of the
    /// last few bytes, unless no more will follow them.
    pub fn next(&mut self, bytes: &[u8], at: &mut usize, is_last: bool) -> Option<Landmark> {
        let end = if is_last { bytes.len() } else { bytes.len().saturating_sub(Self::AHEAD) };
        while *at < end {
            let (rest, length) = (&bytes[*at..], end - *at);
            *at += match self.inside {
                Inside::Text if rest[0] == b'<' => {
                    let (landmark, opener) = self.open(rest);
                    if landmark.is_some() {
                        *at += 1;
                        return landmark;
                    }
                    opener
                }
                Inside::Text => memchr::memchr(b'<', &rest[..length]).unwrap_or(length),
                Inside::Tag(quote, after_slash) => self.in_tag(&rest[..length], quote, after_slash),
                Inside::Declaration(quote) => self.in_declaration(rest[0], quote),
                Inside::Until(closer) => {
                    end_of(closer, rest).inspect(|_| self.inside = Inside::Text).unwrap_or(length)
                }
            };
        }
        None
    }

    /// Goes into `markup`. Gives the length of its opener too.
    fn open(&mut self, markup: &[u8]) -> (Option<Landmark>, usize) {
        let until = |opener: &str, closer| (Inside::Until(closer), None, opener.len());
        let (inside, landmark, opener) = match markup {
            [_, b'/', ..] => {
                self.depth = self.depth.saturating_sub(1);
                (Inside::Text, None, 1)
            }
            [_, b'A'..=b'Z' | b'a'..=b'z' | b'_' | b':' | 0x7F.., ..] => {
                self.depth += 1;
                (Inside::Tag(None, false), (self.depth == 1).then_some(Landmark::Root), 1)
            }
            _ if Declaration::begins(markup) => (Inside::Text, Some(Landmark::Declaration), 1),
            [_, b'?', ..] => until("<?", "?>"),
            _ if markup.starts_with(b"<!--") => until("<!--", "-->"),
            _ if markup.starts_with(b"<![CDATA[") => until("<![CDATA[", "]]>"),
            [_, b'!', rest @ ..] if self.depth == 0 || rest.starts_with(b"DOCTYPE") => {
                let landmark = rest.starts_with(b"DOCTYPE").then_some(Landmark::Doctype);
                (Inside::Declaration(None), landmark, 1)
            }
            _ => (Inside::Text, None, 1),
        };
        self.inside = inside;
        (landmark, opener)
    }

    /// No tag holds a `<`, so one ends a tag that was cut off.
    fn in_tag(&mut self, bytes: &[u8], mut quote: Option<u8>, mut after_slash: bool) -> usize {
        for (at, &byte) in bytes.iter().enumerate() {
            match (byte, quote) {
                (b'<', _) | (b'>', None) => {
                    self.depth -= u64::from(byte == b'>' && after_slash);
                    self.inside = Inside::Text;
                    return at;
                }
                _ => (quote, after_slash) = (quote_after(byte, quote), byte == b'/'),
            }
        }
        self.inside = Inside::Tag(quote, after_slash);
        bytes.len()
    }

    fn in_declaration(&mut self, byte: u8, quote: Option<u8>) -> usize {
        let has_ended = quote.is_none() && matches!(byte, b'<' | b'>' | b'[');
        self.inside =
            if has_ended { Inside::Text } else { Inside::Declaration(quote_after(byte, quote)) };
        usize::from(!has_ended)
    }
}

fn quote_after(byte: u8, open: Option<u8>) -> Option<u8> {
    match open {
        None => matches!(byte, b'"' | b'\'').then_some(byte),
        Some(quote) => (quote != byte).then_some(quote),
    }
}

/// The name after a landmark's `<`, or as much of it as is sure to have been read.
pub(super) fn name_at(bytes: &[u8], at: usize) -> &[u8] {
    let ahead = &bytes[at..bytes.len().min(at + Landmarks::AHEAD)];
    ahead.split(|&byte| is_space(byte) || b"/>".contains(&byte)).next().unwrap_or_default()
}

/// How many of `bytes` come before an XML declaration, unless they are a document of its kind.
pub(super) fn junk_length(bytes: &[u8]) -> usize {
    let (mut landmarks, mut at, mut junk, mut roots) = (Landmarks::default(), 0, None, Vec::new());
    while let Some(landmark) = landmarks.next(bytes, &mut at, true) {
        let name = name_at(bytes, at);
        match (landmark, junk) {
            (Landmark::Declaration, None) => {
                (junk, landmarks) = (Some(at - 1), Landmarks::default())
            }
            (Landmark::Root, None) => roots.push(name),
            (Landmark::Root, Some(_)) if roots.contains(&name) => return 0,
            (Landmark::Root, Some(_)) => break,
            _ => {}
        }
    }
    junk.unwrap_or(0)
}
