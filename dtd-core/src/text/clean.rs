//! Normalises line ends and rejects forbidden characters, in bulk, so that no parser has to.

use super::chars::Version;
use crate::Error;

pub(super) struct Cleaner {
    version: Version,
    /// The last piece ended in a carriage return, so a line feed now belongs to it.
    after_return: bool,
}

impl Cleaner {
    pub fn new(version: Version) -> Self {
        Self { version, after_return: false }
    }

    /// Appends `text` to `out`, up to the first forbidden character.
    pub fn append(&mut self, text: &str, out: &mut String) -> Result<(), Error> {
        let forbidden = match self.version {
            Version::V1_0 => self.append_1_0(text, out),
            Version::V1_1 => self.append_1_1(text, out),
        };
        forbidden.map_or(Ok(()), |c| {
            let code = u32::from(c);
            let cure = match c {
                _ if self.version.allows(c) => format!("write it as `&#x{code:X};`"),
                '\0' => "the file may be binary, or UTF-16 without a byte-order mark".to_owned(),
                _ => "remove it: not even a character reference may stand for it".to_owned(),
            };
            Err(Error::syntax(format!("the character U+{code:04X} is not allowed in XML"))
                .with_help(cure))
        })
    }

    fn append_1_0(&mut self, text: &str, out: &mut String) -> Option<char> {
        let (legal, rest) = text.split_at(legal_length(text.as_bytes()));
        let mut start = usize::from(self.after_return && legal.starts_with('\n'));
        for at in memchr::memchr_iter(b'\r', legal.as_bytes()) {
            out.push_str(&legal[start..at]);
            start = at + 1;
            if !legal[start..].starts_with('\n') {
                out.push('\n');
            }
        }
        out.push_str(&legal[start..]);
        if !legal.is_empty() {
            self.after_return = legal.ends_with('\r');
        }
        rest.chars().next()
    }

    fn append_1_1(&mut self, text: &str, out: &mut String) -> Option<char> {
        for c in text.chars() {
            match c {
                '\n' | '\u{85}' if self.after_return => {}
                '\r' | '\n' | '\u{85}' | '\u{2028}' => out.push('\n'),
                '\t' => out.push(c),
                _ if c.is_control() || !Version::V1_1.allows(c) => return Some(c),
                _ => out.push(c),
            }
            self.after_return = c == '\r';
        }
        None
    }
}

/// The offset of the first character that XML 1.0 forbids, or the length.
fn legal_length(bytes: &[u8]) -> usize {
    const BLOCK: usize = 256;
    let is_control = |b: u8| (b < b' ') & (b != b'\t') & (b != b'\n') & (b != b'\r');
    let is_forbidden =
        |at: usize| is_control(bytes[at]) || matches!(bytes[at..], [0xEF, 0xBF, 0xBE | 0xBF, ..]);
    bytes
        .chunks(BLOCK)
        .enumerate()
        // Without a branch, this compiles to vector instructions.
        .filter(|(_, block)| block.iter().fold(false, |any, &b| any | is_control(b) | (b == 0xEF)))
        .find_map(|(n, block)| (n * BLOCK..n * BLOCK + block.len()).find(|&at| is_forbidden(at)))
        .unwrap_or(bytes.len())
}
