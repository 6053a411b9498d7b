//! A short string that can be compared with the input in place, without a loop.

use crate::fast::block::{self, Block};

pub(crate) struct Pattern {
    blocks: [Block; 2],
    /// The bytes of `blocks` that are not part of the string.
    ignored: u32,
    text: Box<str>,
}

impl Pattern {
    const WIDTH: usize = 32;

    pub fn new(text: String) -> Self {
        let mut blocks = [Block::default(); 2];
        let shown = text.len().min(Self::WIDTH);
        blocks.as_flattened_mut()[..shown].copy_from_slice(&text.as_bytes()[..shown]);
        Self { blocks, ignored: u32::MAX.checked_shl(shown as u32).unwrap_or(0), text: text.into() }
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether `bytes`, which must have 32 or more, begins with the string.
    #[inline(always)]
    pub fn begins(&self, bytes: &[u8]) -> bool {
        let Some(([first, second, ..], _)) = bytes.get(..Self::WIDTH).map(<[u8]>::as_chunks) else {
            return false;
        };
        let same =
            block::equal(first, &self.blocks[0]) | block::equal(second, &self.blocks[1]) << 16;
        same | self.ignored == u32::MAX && (self.len() <= Self::WIDTH || self.begins_long(bytes))
    }

    #[cold]
    fn begins_long(&self, bytes: &[u8]) -> bool {
        bytes.starts_with(self.text.as_bytes())
    }
}
