//! Turns text back into the bytes of an encoding.

use encoding_rs::{ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use super::decode::Decoder;
use super::label::{Charset, is_label};

/// An encoding, in one byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codec(pub(super) Charset);

impl Codec {
    /// UTF-8.
    pub fn utf_8() -> Self {
        Self(Charset::Exactly(UTF_8))
    }

    /// The encoding that `label` names, if it can be declared so and written a piece at a time.
    pub fn named(label: &str) -> Option<Self> {
        let codec = match Charset::of(label)? {
            Charset::Utf16 => Self(Charset::Exactly(UTF_16LE)),
            charset => Self(charset),
        };
        (is_label(label) && !codec.is_stateful()).then_some(codec)
    }

    /// Whether ASCII takes two bytes a character.
    pub fn is_utf_16(self) -> bool {
        self.0.is_utf_16()
    }

    /// Whether all that it writes is UTF-8 too.
    pub fn is_part_of_utf_8(self) -> bool {
        self == Self::utf_8() || self.0 == Charset::Ascii
    }

    /// Whether it has every character.
    pub fn is_unicode(self) -> bool {
        self == Self::utf_8() || self.is_utf_16()
    }

    /// Whether the meaning of a byte depends on escapes that came before it.
    pub(super) fn is_stateful(self) -> bool {
        self.0 == Charset::Exactly(ISO_2022_JP)
    }

    /// Whether `c` reads back as itself. Some encoders put a similar character in its place.
    pub fn has(self, c: char) -> bool {
        if c.is_ascii() || self.is_unicode() {
            return true;
        }
        let text = c.to_string();
        self.decode(&self.encode(&text)) == text
    }

    /// The bytes of `text`, whose every character it must [have](Self::has).
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self.0 {
            Charset::Ascii | Charset::Latin1 => text.chars().map(|c| c as u8).collect(),
            Charset::IsoPartOf(code_page) => {
                let byte_of = |c: char| match c {
                    ..'\u{A0}' => c as u8,
                    _ => code_page.encode(c.encode_utf8(&mut [0; 4])).0[0],
                };
                text.chars().map(byte_of).collect()
            }
            Charset::Exactly(encoding) if encoding == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Charset::Exactly(encoding) if encoding != UTF_16LE => encoding.encode(text).0.into(),
            _ => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }

    /// The text of `bytes`, as far as they are valid.
    pub fn decode(self, bytes: &[u8]) -> String {
        self.decoder().decode(bytes, true, &mut String::new()).text.to_owned()
    }

    pub(super) fn decoder(self) -> Decoder {
        Decoder::declared(self.0, UTF_16LE)
    }
}
