//! Turns bytes in any supported encoding into UTF-8, a piece at a time.

use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};

use super::label::Charset;
use crate::{Error, Repair};

pub(super) enum Decoder {
    Utf8 {
        declared: bool,
    },
    Ascii,
    Latin1,
    /// An ISO 8859 part that encoding_rs reads as this Windows code page. They differ only in
    /// bytes 0x80 to 0x9F, which ISO leaves as control characters.
    Iso(&'static Encoding),
    General(encoding_rs::Decoder),
}

/// The outcome of decoding one piece.
pub(super) struct Decoded<'a> {
    pub text: &'a str,
    /// How many bytes were used. Without an error, the rest are the start of a character.
    pub used: usize,
    /// What is wrong with the bytes that follow `text`.
    pub error: Option<Error>,
}

impl Decoder {
    pub fn general(encoding: &'static Encoding) -> Self {
        Self::General(encoding.new_decoder_without_bom_handling())
    }

    /// The decoder for a file that declares `charset`, and whose first bytes are in `family`.
    pub fn declared(charset: Charset, family: &'static Encoding) -> Self {
        match charset {
            Charset::Ascii => Self::Ascii,
            Charset::Latin1 => Self::Latin1,
            Charset::IsoPartOf(code_page) => Self::Iso(code_page),
            Charset::Utf16 => Self::general(family),
            Charset::Exactly(encoding) if encoding == UTF_8 => Self::Utf8 { declared: true },
            Charset::Exactly(encoding) => Self::general(encoding),
        }
    }

    /// Another for bytes that follow a `>`. `None` if that byte can mean something else, or if what
    /// later ones mean depends on earlier ones.
    pub fn fork(&self) -> Option<Self> {
        Some(match *self {
            Self::Utf8 { declared } => Self::Utf8 { declared },
            Self::Ascii => Self::Ascii,
            Self::Latin1 => Self::Latin1,
            Self::Iso(code_page) => Self::Iso(code_page),
            Self::General(ref decoder) => {
                Self::general(Some(decoder.encoding()).filter(|it| it.is_ascii_compatible())?)
            }
        })
    }

    /// Decodes `bytes`, in place where they are UTF-8 already and into `spare` otherwise.
    pub fn decode<'a>(
        &mut self,
        bytes: &'a [u8],
        last: bool,
        spare: &'a mut String,
    ) -> Decoded<'a> {
        spare.clear();
        let (mut used, mut error) = (bytes.len(), None);
        match self {
            Self::Utf8 { declared } => return decode_utf8(bytes, last, *declared),
            Self::Ascii | Self::Latin1 if bytes.is_ascii() => {
                return decode_utf8(bytes, last, true);
            }
            Self::Ascii => {
                spare.extend(bytes.iter().take_while(|b| b.is_ascii()).map(|&b| char::from(b)));
                (used, error) = (spare.len(), Some(undecodable("US-ASCII")));
            }
            Self::Latin1 => spare.push_str(&encoding_rs::mem::decode_latin1(bytes)),
            Self::Iso(code_page) => {
                let (text, _) = code_page.decode_without_bom_handling(bytes);
                let pairs = bytes.iter().zip(text.chars()).take_while(|&(_, c)| c != '\u{FFFD}');
                spare
                    .extend(pairs.map(|(&byte, c)| if byte < 0xA0 { char::from(byte) } else { c }));
                used = spare.chars().count();
                error = (used < bytes.len()).then(|| undecodable(code_page.name()));
            }
            Self::General(decoder) => {
                let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
                spare.reserve(room.unwrap_or_default());
                let (result, read) =
                    decoder.decode_to_string_without_replacement(bytes, spare, last);
                if result != DecoderResult::InputEmpty {
                    (used, error) = (read, Some(undecodable(decoder.encoding().name())));
                }
            }
        }
        Decoded { text: spare, used, error }
    }

    /// Gets ready to go on after an error, where the `rest` were not used. Gives what stands for the
    /// bad bytes, and how many of the rest are among them.
    pub fn pass_over(&mut self, rest: &[u8]) -> (Repair, usize) {
        let unknown = || Repair::Replaced(char::REPLACEMENT_CHARACTER.into());
        match self {
            // Nearly always, such a file or a part of it was written by Windows, or as Latin-1.
            Self::Utf8 { .. } => {
                let (text, _) = WINDOWS_1252.decode_without_bom_handling(&rest[..1]);
                (Repair::Replaced(text.into()), 1)
            }
            Self::Ascii => {
                *self = Self::Utf8 { declared: false };
                (Repair::Decoded(UTF_8.name().to_owned()), 0)
            }
            Self::Latin1 | Self::Iso(_) => (unknown(), 1),
            Self::General(_) => (unknown(), 0),
        }
    }
}

fn decode_utf8(bytes: &[u8], last: bool, declared: bool) -> Decoded<'_> {
    let whole = if last { bytes } else { without_cut_character(bytes) };
    if let Ok(text) = simdutf8::basic::from_utf8(whole) {
        return Decoded { text, used: whole.len(), error: None };
    }
    let text = whole.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let (byte, rest) = (whole[text.len()], &whole[text.len()..]);
    let error = if last && without_cut_character(rest).is_empty() {
        Error::syntax("the input ends in the middle of a UTF-8 character")
            .with_help("the file may be cut off, or be Latin-1 without declaring it")
    } else {
        let because = if declared { "declared encoding" } else { "encoding when none is declared" };
        Error::syntax(format!("the byte 0x{byte:02X} is not valid UTF-8, the {because}")).with_help(
            "save the file as UTF-8, or declare its encoding, as in \
             `<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>` for Latin-1",
        )
    };
    Decoded { text, used: text.len(), error: Some(error) }
}

/// `bytes` without a final character whose last bytes are yet to be read.
fn without_cut_character(bytes: &[u8]) -> &[u8] {
    let continuations = bytes.iter().rev().take(3).take_while(|&&b| b & 0xC0 == 0x80).count();
    match bytes.len().checked_sub(continuations + 1) {
        Some(lead) if bytes[lead].leading_ones() as usize > continuations + 1 => &bytes[..lead],
        _ => bytes,
    }
}

fn undecodable(encoding: &str) -> Error {
    Error::syntax(format!("the bytes here are not valid {encoding}, the encoding of the input"))
        .with_help("declare the encoding that the file really has, or save it as UTF-8")
}
