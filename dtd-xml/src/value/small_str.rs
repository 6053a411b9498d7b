//! An immutable string of two words, which holds up to 15 bytes without allocating.
//!
//! Most fields of a typed tree are strings, and most of those are short or absent. At two words,
//! also inside an `Option`, a string travels in registers. `docs/performance.md` gives what that
//! earns, and the tests compare it with its safe twin, `Box<str>`.
#![allow(unsafe_code)]

use std::alloc::{Layout, dealloc};
use std::num::NonZeroU64;
use std::{ptr, slice};

use dtd_core::internal::simd::Block;

pub(super) const CAPACITY: usize = 15;
/// In the last byte, with the length in its low four bits.
const INLINE: u8 = 0x10;
/// The last byte of a string on the heap.
const HEAP: u8 = 0x80;

/// Both words are little-endian, so that the last byte in memory is the top byte of `tail`.
///
/// Invariant: either that byte is `INLINE | length` and the first `length` bytes are UTF-8, or it
/// is `HEAP`, and `head` and the rest of `tail` are the exposed address and the length of a
/// `Box<str>` that this value owns, and that is longer than `CAPACITY`.
#[repr(C)]
pub struct SmallStr {
    head: u64,
    tail: NonZeroU64,
}

impl SmallStr {
    /// The empty string.
    pub const EMPTY: Self = Self::from_words(0, 0, INLINE);

    #[inline]
    const fn from_words(head: u64, tail: u64, last: u8) -> Self {
        let tail = NonZeroU64::new((tail | (last as u64) << 56).to_le());
        Self { head: head.to_le(), tail: tail.expect("both tags have a bit set") }
    }

    /// `bytes` must begin with `length` bytes of UTF-8, at most `CAPACITY`.
    #[inline]
    fn inline(bytes: Block, length: usize) -> Self {
        let bits = u128::from_le_bytes(bytes);
        Self::from_words(bits as u64, (bits >> 64) as u64 & (u64::MAX >> 8), INLINE | length as u8)
    }

    /// A copy of `text`.
    #[inline]
    pub fn new(text: &str) -> Self {
        if text.len() > CAPACITY {
            return Self::on_heap(text.into());
        }
        let mut bytes = Block::default();
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Self::inline(bytes, text.len())
    }

    /// `text[start..end]`. Where more text follows, a short one is copied in one fixed-size move.
    #[inline(always)]
    pub fn of_range(text: &str, start: usize, end: usize) -> Self {
        let (length, begins_character) = (end.wrapping_sub(start), |byte: u8| byte & 0xC0 != 0x80);
        match text.as_bytes().get(start..).and_then(<[u8]>::first_chunk) {
            Some::<&Block>(bytes)
                if length <= CAPACITY
                    && begins_character(bytes[0])
                    && begins_character(bytes[length]) =>
            {
                Self::inline(*bytes, length)
            }
            _ => Self::of_any_range(text, start, end),
        }
    }

    /// Apart, so that a caller that meets only short strings has no registers to save.
    #[inline(never)]
    fn of_any_range(text: &str, start: usize, end: usize) -> Self {
        Self::new(&text[start..end])
    }

    /// `text`, in its own allocation if it needs one.
    pub fn from_string(text: String) -> Self {
        if text.len() > CAPACITY { Self::on_heap(text.into()) } else { Self::new(&text) }
    }

    #[inline]
    fn on_heap(text: Box<str>) -> Self {
        let length = text.len() as u64;
        assert!(length >> 56 == 0, "no allocator gives out 64 PiB");
        Self::from_words(Box::into_raw(text).expose_provenance() as u64, length, HEAP)
    }

    #[inline]
    fn last_byte(&self) -> u8 {
        (u64::from_le(self.tail.get()) >> 56) as u8
    }

    /// The address and length of the owned `Box<str>`, if there is one.
    #[inline]
    fn heap(&self) -> Option<(*mut u8, usize)> {
        (self.last_byte() == HEAP).then(|| {
            let length = u64::from_le(self.tail.get()) & (u64::MAX >> 8);
            (ptr::with_exposed_provenance_mut(u64::from_le(self.head) as usize), length as usize)
        })
    }

    /// The string.
    #[inline]
    pub fn as_str(&self) -> &str {
        let inline = (ptr::from_ref(self).cast_mut().cast(), usize::from(self.last_byte() & 0xF));
        let (start, length) = self.heap().unwrap_or(inline);
        // SAFETY: by the invariant these bytes are UTF-8, and are in `self`, which has no padding,
        // or in the box that it owns. Either lives, unchanged, as long as the borrow of `self`.
        unsafe { str::from_utf8_unchecked(slice::from_raw_parts(start, length)) }
    }
}

impl Clone for SmallStr {
    #[inline]
    fn clone(&self) -> Self {
        match self.heap() {
            Some(_) => Self::on_heap(self.as_str().into()),
            None => Self { head: self.head, tail: self.tail },
        }
    }
}

impl Drop for SmallStr {
    #[inline]
    fn drop(&mut self) {
        if let Some((start, length)) = self.heap() {
            // SAFETY: by the invariant this is the allocation of a `Box<str>` that only `self` owns,
            // and it is not empty. Dropping it as a `Box` would test for that, in every type's code.
            unsafe { dealloc(start, Layout::from_size_align_unchecked(length, 1)) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_what_its_twin_a_boxed_str_holds() {
        let text = "plain\0, é, 漢字 and 𝄞 up to a length well past the inline capacity";
        let boundaries = || (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        for (start, end) in
            boundaries().flat_map(|a| boundaries().filter(move |&b| b >= a).map(move |b| (a, b)))
        {
            let twin: Box<str> = text[start..end].into();
            for small in [
                SmallStr::new(&twin),
                SmallStr::of_range(text, start, end),
                SmallStr::from_string(twin.to_string()),
            ] {
                let copy = small.clone();
                assert_eq!(small.as_str(), &*twin);
                drop(small);
                assert_eq!(copy.as_str(), &*twin);
            }
        }
        assert_eq!(SmallStr::EMPTY.as_str(), "");
        assert_eq!(size_of::<Option<SmallStr>>(), 16);
    }
}
