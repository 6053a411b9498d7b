//! Finds the end of a run in the window, 16 bytes at a time. The window's NUL padding ends every run.

use crate::fast::block::{self, Block};

#[inline(always)]
fn first(bytes: &[u8], mut from: usize, matches: impl Fn(&Block) -> u32) -> usize {
    while let Some(block) = bytes[from..].first_chunk() {
        let found = matches(block);
        if found != 0 {
            return from + found.trailing_zeros() as usize;
        }
        from += block.len();
    }
    from
}

/// The next byte that may not be plain text. `]` may begin a forbidden `]]>`.
#[inline(always)]
pub(super) fn text_end(bytes: &[u8], from: usize) -> usize {
    first(bytes, from, |block| block::one_of(block, 0, *b"<&]"))
}

/// The next byte that is not a space, a tab or a line feed.
#[inline(always)]
pub(super) fn space_end(bytes: &[u8], from: usize) -> usize {
    first(bytes, from, |block| {
        let [space, tab, line] = b" \t\n".map(|byte| block::equal(block, &[byte; 16]));
        (space | tab | line) ^ 0xFFFF
    })
}

/// The next `"`, or byte that an attribute value does not keep as it is.
#[inline(always)]
pub(super) fn value_end(bytes: &[u8], from: usize) -> usize {
    first(bytes, from, |block| block::one_of(block, b' ' - 1, *b"\"<&"))
}
