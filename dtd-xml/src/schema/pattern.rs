//! A short string that can be compared with the input in place, without a loop.

use dtd_core::internal::simd::{self, Block};

/// As much of the input as a [`Pattern`] is compared with.
pub(crate) type Ahead = [u8; Pattern::WIDTH];

pub(crate) struct Pattern {
    blocks: [Block; 2],
    /// The bytes of `blocks` that are not part of the string.
    ignored: u32,
    /// Its first and last byte.
    ends: u32,
    /// The string, filled up to `WIDTH` with spaces.
    padded: Box<str>,
    length: usize,
}

impl Pattern {
    pub const WIDTH: usize = 32;

    pub fn new(text: String) -> Self {
        // UTF-8 never has this byte.
        let (mut blocks, mut ignored, mut ends) = ([[0xFF; 16]; 2], 0, 0);
        if text.len() < Self::WIDTH {
            blocks.as_flattened_mut()[..text.len()].copy_from_slice(text.as_bytes());
            ignored = u32::MAX << text.len();
            ends = 1 | 1 << text.len().saturating_sub(1);
        }
        let spaces = " ".repeat(Self::WIDTH.saturating_sub(text.len()));
        Self { blocks, ignored, ends, length: text.len(), padded: (text + &spaces).into() }
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        &self.padded[..self.length]
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.length
    }

    /// Appends the string. A copy of a fixed size needs no call and no branch on the length.
    #[inline(always)]
    pub fn append_to(&self, out: &mut String) {
        if self.padded.len() == Self::WIDTH {
            let end = out.len() + self.length;
            out.push_str(&self.padded);
            out.truncate(end);
        } else {
            out.push_str(&self.padded);
        }
    }

    /// Whether `ahead` begins with the string. Always false for a string that would fill it, which
    /// is so left to the careful path.
    #[inline(always)]
    pub fn begins(&self, ahead: &Ahead) -> bool {
        self.matching(ahead) == u32::MAX
    }

    /// As [`begins`](Self::begins), whatever stands for its first and last byte.
    #[inline(always)]
    pub fn begins_but_for_its_ends(&self, ahead: &Ahead) -> bool {
        self.matching(ahead) | self.ends == u32::MAX
    }

    #[inline(always)]
    fn matching(&self, ahead: &Ahead) -> u32 {
        let (halves, _) = ahead.as_chunks();
        let same = simd::equal(&halves[0], &self.blocks[0])
            | simd::equal(&halves[1], &self.blocks[1]) << 16;
        same | self.ignored
    }
}
