//! Text as XML that reads back the same.

use std::fmt::Write;

use dtd_core::internal::simd::{self, Block};
use dtd_core::internal::text::Version;

use crate::Error;
use crate::markup::SECTION;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    Text,
    Attribute,
}

/// Appends `text` to `out`.
#[inline]
pub(crate) fn escape(
    text: &str,
    context: Context,
    version: Version,
    out: &mut String,
) -> Result<(), Error> {
    if version == Version::V1_0 && is_plain(text.as_bytes()) {
        out.push_str(text);
        return Ok(());
    }
    escape_each(text, context, version, out)
}

/// Appends `text` as CDATA sections, with references between them for what no section can hold.
pub(crate) fn section(text: &str, version: Version, out: &mut String) -> Result<(), Error> {
    let is_apart = |c: char| needs_reference(c) || !version.allows(c);
    for run in text.split_inclusive(is_apart) {
        let plain = run.strip_suffix(is_apart).unwrap_or(run);
        if !plain.is_empty() {
            out.extend([SECTION.0, &plain.replace("]]>", "]]]]><![CDATA[>"), SECTION.1]);
        }
        escape(&run[plain.len()..], Context::Text, version, out)?;
    }
    Ok(())
}

/// Whether a reader would turn `c` into a line feed, or refuse it, if it stood in text as itself.
pub(crate) fn needs_reference(c: char) -> bool {
    !matches!(c, '\t' | '\n') && (c.is_control() || c == '\u{2028}')
}

/// 0xEF begins U+FFFE and U+FFFF.
const SPECIAL: [u8; 5] = *b"<>&\"\xEF";

#[inline]
fn is_plain(bytes: &[u8]) -> bool {
    let is_plain = |block: &Block| simd::one_of(block, b' ' - 1, SPECIAL) == 0;
    if let Some(last) = bytes.last_chunk() {
        return bytes.as_chunks().0.iter().all(is_plain) && is_plain(last);
    }
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let (first, last) = (u64::from_le_bytes(*first), u64::from_le_bytes(*last));
        return is_plain(&(u128::from(first) << 64 | u128::from(last)).to_le_bytes());
    }
    bytes.iter().all(|&byte| MAY_BE_PLAIN[usize::from(byte)])
}

static MAY_BE_PLAIN: [bool; 256] = {
    let mut table = [true; 256];
    let mut at = 0;
    while at < b' ' as usize {
        table[at] = false;
        table[SPECIAL[at % SPECIAL.len()] as usize] = false;
        at += 1;
    }
    table
};

fn escape_each(
    mut text: &str,
    context: Context,
    version: Version,
    out: &mut String,
) -> Result<(), Error> {
    let is_1_1 = version == Version::V1_1;
    let may_need_care = |byte: u8| {
        !MAY_BE_PLAIN[usize::from(byte)] || (is_1_1 && matches!(byte, 0x7F | 0xC2 | 0xE2))
    };
    loop {
        let (plain, rest) =
            text.split_at(text.bytes().position(may_need_care).unwrap_or(text.len()));
        out.push_str(plain);
        let Some(c) = rest.chars().next() else { return Ok(()) };
        text = &rest[c.len_utf8()..];
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '"' if context == Context::Attribute => out.push_str("&quot;"),
            '\t' if context == Context::Attribute => out.push_str("&#9;"),
            '\n' if context == Context::Attribute => out.push_str("&#10;"),
            _ if !version.allows(c) => {
                return Err(Error::invalid(format!(
                    "the character U+{:04X} is not allowed in XML",
                    u32::from(c)
                )));
            }
            _ if needs_reference(c) => {
                let _infallible = write!(out, "&#{};", u32::from(c));
            }
            _ => out.push(c),
        }
    }
}
