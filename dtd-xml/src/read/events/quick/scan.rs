//! Finds the end of a run in the window, 16 bytes at a time.
//!
//! The window's NUL padding ends every run, so none of these gives `None` for an offset in the
//! text. That it could saves the code for a panic.

use std::ops::Range;

use dtd_core::internal::simd::{self, Block};
use dtd_core::internal::text::{Version, reference};

use crate::schema::Ahead;

#[inline(always)]
pub(super) fn ahead(bytes: &[u8], at: usize) -> Option<&Ahead> {
    chunk(bytes, at)
}

/// An offset that cannot overflow needs one comparison, not two.
#[inline(always)]
fn chunk<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    let at = at & (usize::MAX >> 1);
    bytes.get(at..at + N)?.first_chunk()
}

#[inline(always)]
fn first(bytes: &[u8], mut from: usize, matches: impl Fn(&Block) -> u32) -> Option<usize> {
    loop {
        match matches(chunk(bytes, from)?) {
            0 => from += size_of::<Block>(),
            found => return Some(from + found.trailing_zeros() as usize),
        }
    }
}

/// The next byte that may not be plain text. `]` may begin a forbidden `]]>`.
#[inline(always)]
pub(in crate::read::events) fn text_end(bytes: &[u8], from: usize) -> Option<usize> {
    first(bytes, from, |block| simd::any_of(block, *b"\0<&]"))
}

/// The next byte that is not a space, a tab or a line feed.
#[inline(always)]
pub(in crate::read::events) fn space_end(bytes: &[u8], from: usize) -> Option<usize> {
    first(bytes, from, |block| simd::any_of(block, *b" \t\n") ^ 0xFFFF)
}

/// As [`space_end`]. A branch that is predicted costs less than waiting for a scan.
#[inline(always)]
pub(super) fn indentation_end(bytes: &[u8], from: usize) -> Option<usize> {
    match ahead(bytes, from)? {
        [b'<', ..] => Some(from),
        [b'\n', b'<', ..] => Some(from + 1),
        _ => space_end(bytes, from),
    }
}

/// The next `quote`, or byte that an attribute value does not keep as it is.
#[inline(always)]
pub(in crate::read::events) fn value_end(bytes: &[u8], from: usize, quote: u8) -> Option<usize> {
    first(bytes, from, |block| simd::one_of(block, b' ' - 1, [quote, b'<', b'&']))
}

/// If [`text_end`] has stopped `at` a harmless `]`, or at a short reference that needs no DTD: the
/// character, and its end.
#[inline]
pub(super) fn character(text: &str, at: usize) -> Option<(char, usize)> {
    let (c, length) = match ahead(text.as_bytes(), at)? {
        [b']', next, ..] if *next != b']' => (']', 1),
        [b'&', b'#', ..] => {
            let (code, length) = reference::number(text.get(at..)?)?;
            let c = char::from_u32(code).filter(|&c| Version::V1_0.allows(c))?;
            (length <= size_of::<Ahead>()).then_some((c, length))?
        }
        start @ [b'&', ..] => {
            let name_end = start[.."&quot;".len()].iter().position(|&byte| byte == b';')?;
            (reference::predefined(text.get(at + 1..at + name_end)?)?, name_end + 1)
        }
        _ => return None,
    };
    Some((c, at + length))
}

/// As much of the name at `from` as is ASCII.
#[inline(always)]
pub(in crate::read::events) fn ascii_name(bytes: &[u8], from: usize) -> Option<Range<usize>> {
    let is_start = |byte: &u8| byte.is_ascii_alphabetic() || matches!(byte, b'_' | b':');
    let rest = bytes.get(from..).filter(|rest| rest.first().is_some_and(is_start))?;
    let is_inside = |byte: &u8| is_start(byte) || matches!(byte, b'0'..=b'9' | b'-' | b'.');
    Some(from..from + rest.iter().position(|byte| !is_inside(byte))?)
}
