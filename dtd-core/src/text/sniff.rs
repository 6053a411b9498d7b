//! Finds a file's encoding from its first bytes and its declaration (XML, appendix F).

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Codec;
use super::declaration::Declaration;
use super::decode::Decoder;
use super::label::Charset;
use crate::Error;
use crate::error::suggest::quoted;

/// How the first bytes spell ASCII.
#[derive(Clone, Copy)]
pub(super) struct Family {
    encoding: &'static Encoding,
    /// The length of the byte-order mark.
    pub mark: usize,
}

impl Family {
    /// Enough bytes for a byte-order mark and `<?xml ` in UTF-16.
    pub const SAMPLE: usize = 14;

    pub fn of(head: &[u8]) -> Result<Self, Error> {
        let not_xml = |what: &str, cure: &str| {
            Err(Error::syntax(format!("the input is {what}")).with_help(cure))
        };
        let (encoding, mark) = match head {
            [0x1F, 0x8B, ..] => {
                let cure = "decompress it first, with gunzip or `flate2::read::MultiGzDecoder`";
                return not_xml("gzip-compressed, not XML", cure);
            }
            [b'P', b'K', 3, 4, ..] => return not_xml("a zip archive, not XML", "unzip it first"),
            // An entity's text may begin with `BZh`, so the first block's mark must follow.
            [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', b'S', b'Y', ..]
            | [0xFD, b'7', b'z', ..]
            | [0x28, 0xB5, 0x2F, 0xFD, ..] => {
                return not_xml("compressed (bzip2, xz or zstd), not XML", "decompress it first");
            }
            [0, 0, 0xFE, 0xFF, ..]
            | [0xFF, 0xFE, 0, 0, ..]
            | [0, 0, 0, b'<', ..]
            | [b'<', 0, 0, 0, ..] => {
                return not_xml("in UTF-32, which is not supported", "save it as UTF-8");
            }
            [0x4C, 0x6F, 0xA7, 0x94, ..] => {
                return not_xml("in EBCDIC, which is not supported", "save it as UTF-8");
            }
            [0xEF, 0xBB, 0xBF, ..] => (UTF_8, 3),
            [0xFF, 0xFE, ..] => (UTF_16LE, 2),
            [0xFE, 0xFF, ..] => (UTF_16BE, 2),
            [b'<', 0, ..] => (UTF_16LE, 0),
            [0, b'<', ..] => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        };
        Ok(Self { encoding, mark })
    }

    pub fn name(self) -> &'static str {
        self.encoding.name()
    }

    /// How many bytes an ASCII character takes.
    pub fn width(self) -> usize {
        self.greater_than().len()
    }

    /// How it spells a byte-order mark.
    pub fn byte_order_mark(self) -> Vec<u8> {
        self.codec(None).encode("\u{FEFF}")
    }

    /// `bytes` with one for each [`width`](Self::width) of them, and ASCII as itself.
    pub fn narrowed(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        if self.width() == 1 {
            return bytes.into();
        }
        let unit = if self.encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
        bytes.as_chunks().0.iter().map(|&pair| unit(pair).min(0x7F) as u8).collect()
    }

    /// How it spells `>`.
    pub fn greater_than(self) -> &'static [u8] {
        match self.encoding {
            encoding if encoding == UTF_16LE => b">\0",
            encoding if encoding == UTF_16BE => b"\0>",
            _ => b">",
        }
    }

    /// The file's declaration, or the start of it, for as much of the file as `head` holds.
    pub fn declaration(self, head: &[u8]) -> Option<String> {
        let (text, _) = self.encoding.decode_without_bom_handling(&head[self.mark..]);
        let end = text.find('>').map_or(text.len(), |close| close + 1);
        Declaration::begins(text.as_bytes())
            .then(|| text[..end].replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// The encoding of a file of this family, for which there is a [decoder](Self::decoder).
    pub fn codec(self, label: Option<&str>) -> Codec {
        let declared = label.and_then(Charset::of).filter(|charset| !charset.is_utf_16());
        Codec(declared.unwrap_or(Charset::Exactly(self.encoding)))
    }

    /// The decoder for a file of which only the family is known.
    pub fn own_decoder(self) -> Decoder {
        Decoder::declared(Charset::Exactly(self.encoding), self.encoding)
    }

    /// The decoder for a file of this family that the caller says has the encoding `label`.
    pub fn forced_decoder(self, label: &str) -> Result<Decoder, Error> {
        Self { mark: 0, ..self }.decoder(Some(label)).map_err(|_| {
            let why = match Charset::of(label) {
                Some(_) => format!("the input begins as {} does", self.name()),
                None => "no such encoding is supported".to_owned(),
            };
            Error::usage(format!("`encoding` is {}, but {why}", quoted(label)))
        })
    }

    /// The decoder for a file of this family that declares `label`.
    pub fn decoder(self, label: Option<&str>) -> Result<Decoder, Error> {
        let wide = self.encoding != UTF_8;
        let Some(label) = label else {
            return match (wide, self.mark) {
                (false, _) => Ok(Decoder::Utf8 { declared: false }),
                (true, 0) => Err(Error::syntax("the input is UTF-16 without a byte-order mark")
                    .with_help("declare `encoding=\"UTF-16\"`, or save it as UTF-8")),
                (true, _) => Ok(Decoder::general(self.encoding)),
            };
        };
        let Some(declared) = Charset::of(label) else {
            return Err(Error::syntax(format!("the encoding \"{label}\" is not supported"))
                .with_help("save the file as UTF-8 and declare that"));
        };
        let is_true = match declared {
            _ if declared == Charset::Exactly(self.encoding) => true,
            Charset::Utf16 => wide,
            _ => !wide && !declared.is_utf_16() && self.mark == 0,
        };
        if !is_true {
            let actual = self.encoding.name();
            let saved = if wide || self.mark > 0 { actual } else { "one byte a character" };
            let cure = if wide { "UTF-16" } else { actual };
            return Err(Error::syntax(format!(
                "the input declares the encoding \"{label}\" but is saved as {saved}"
            ))
            .with_help(format!("declare the encoding that it has, probably \"{cure}\"")));
        }
        Ok(Decoder::declared(declared, self.encoding))
    }
}
