//! Normalises line ends and rejects forbidden characters, in bulk, so that no parser has to.

use super::chars::Version;
use crate::Error;
use crate::simd::{Block, any_of, are_printable, one_of};

pub(super) struct Cleaner {
    version: Version,
    /// The last piece ended in a carriage return, so a line feed now belongs to it.
    after_return: bool,
    returns: Returns,
}

/// What becomes of carriage returns.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Returns {
    Normalised,
    Kept,
    /// They are kept if the first line ends without one.
    ByFirstLine,
}

impl Cleaner {
    pub fn new(version: Version) -> Self {
        Self { version, after_return: false, returns: Returns::Normalised }
    }

    /// See [`Origin::has_one_line_end`](super::Origin::has_one_line_end).
    pub fn with_one_line_end(self, has_one: bool) -> Self {
        Self { returns: if has_one { Returns::ByFirstLine } else { Returns::Normalised }, ..self }
    }

    pub fn version(&self) -> Version {
        self.version
    }

    /// Appends `text` to `out`, up to the first forbidden character. Fails with the text from there on.
    pub fn append<'t>(&mut self, text: &'t str, out: &mut String) -> Result<(), &'t str> {
        let legal = match self.version {
            Version::V1_0 => self.append_1_0(text, out),
            Version::V1_1 => self.append_1_1(text, out),
        };
        if legal == text.len() { Ok(()) } else { Err(&text[legal..]) }
    }

    /// The error for the forbidden character that `text` begins with.
    pub fn forbidden(&self, text: &str) -> Error {
        let c = text.chars().next().unwrap_or_default();
        let code = u32::from(c);
        let cure = match c {
            _ if self.version.allows(c) => format!("write it as `&#x{code:X};`"),
            '\0' => "the file may be binary, or UTF-16 without a byte-order mark".to_owned(),
            _ => "remove it: not even a character reference may stand for it".to_owned(),
        };
        Error::syntax(format!("the character U+{code:04X} is not allowed in XML")).with_help(cure)
    }

    fn append_1_0(&mut self, text: &str, out: &mut String) -> usize {
        if self.returns == Returns::ByFirstLine
            && let Some(at) = memchr::memchr2(b'\r', b'\n', text.as_bytes())
        {
            self.returns =
                if text[at..].starts_with('\n') { Returns::Kept } else { Returns::Normalised };
        }
        let mut legal = text;
        let mut start = usize::from(self.after_return && text.starts_with('\n'));
        for at in suspects(text.as_bytes()) {
            match text.as_bytes()[at..] {
                [b'\r', ..] if self.returns == Returns::Kept => continue,
                [b'\r', b'\n', ..] => out.push_str(&text[start..at]),
                [b'\r', ..] => out.extend([&text[start..at], "\n"]),
                [..b' ', ..] | [0xEF, 0xBF, 0xBE | 0xBF, ..] => {
                    legal = &text[..at];
                    break;
                }
                _ => continue,
            }
            start = at + 1;
        }
        out.push_str(&legal[start..]);
        if !legal.is_empty() {
            self.after_return = legal.ends_with('\r') && self.returns != Returns::Kept;
        }
        legal.len()
    }

    fn append_1_1(&mut self, text: &str, out: &mut String) -> usize {
        for (at, c) in text.char_indices() {
            match c {
                '\n' | '\u{85}' if self.after_return => {}
                '\r' | '\n' | '\u{85}' | '\u{2028}' => out.push('\n'),
                '\t' => out.push(c),
                _ if c.is_control() || !Version::V1_1.allows(c) => return at,
                _ => out.push(c),
            }
            self.after_return = c == '\r';
        }
        text.len()
    }
}

/// The offsets of the controls other than tabs and line feeds, and of 0xEF, which begins U+FFFE
/// and U+FFFF.
fn suspects(bytes: &[u8]) -> impl Iterator<Item = usize> {
    const STRIDE: usize = 128;
    let mask = |stride: &[u8; STRIDE]| {
        let blocks: &[Block] = stride.as_chunks().0;
        if are_printable(blocks, 0xEE) {
            return 0;
        }
        blocks.iter().rev().fold(0, |mask, block| {
            mask << 16 | u128::from(one_of(block, b' ' - 1, [0xEF]) & !any_of(block, *b"\t\n"))
        })
    };
    let (strides, tail) = bytes.as_chunks();
    let mut padded_tail = [b' '; STRIDE];
    padded_tail[..tail.len()].copy_from_slice(tail);
    let (mut next, mut found) = (0, 0u128);
    std::iter::from_fn(move || {
        while found == 0 {
            found = mask(strides.get(next).or((next == strides.len()).then_some(&padded_tail))?);
            next += 1;
        }
        let offset = (next - 1) * STRIDE + found.trailing_zeros() as usize;
        found &= found - 1;
        Some(offset)
    })
}
