//! Compares 16 bytes at once. Each function gives a mask with bit `i` set if byte `i` matches.
//!
//! `docs/performance.md` gives what SSE2 earns, and the tests compare it with its safe twin.
#![allow(unsafe_code)]

/// The bytes of one vector.
pub type Block = [u8; 16];

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub use portable::{equal, one_of_but};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use sse2::{equal, one_of_but};

/// The bytes that are at most `ceiling`, which must be ASCII, or among `wanted`.
#[inline(always)]
pub fn one_of<const N: usize>(block: &Block, ceiling: u8, wanted: [u8; N]) -> u32 {
    one_of_but(block, ceiling, wanted, [])
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use std::arch::x86_64::{
        _mm_andnot_si128, _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8,
        _mm_or_si128, _mm_set1_epi8,
    };

    use super::Block;

    /// The bytes that are the same in both blocks.
    #[inline(always)]
    pub fn equal(left: &Block, right: &Block) -> u32 {
        // SAFETY: the `cfg` guarantees SSE2, and each unaligned load reads one whole `Block`.
        unsafe {
            let (left, right) =
                (_mm_loadu_si128(left.as_ptr().cast()), _mm_loadu_si128(right.as_ptr().cast()));
            _mm_movemask_epi8(_mm_cmpeq_epi8(left, right)) as u32
        }
    }

    /// The bytes that are at most `ceiling` or among `wanted`, and are not `unwanted`.
    #[inline(always)]
    pub fn one_of_but<const N: usize, const M: usize>(
        block: &Block,
        ceiling: u8,
        wanted: [u8; N],
        unwanted: [u8; M],
    ) -> u32 {
        // SAFETY: the `cfg` guarantees SSE2, and the unaligned load reads one whole `Block`.
        unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let mut hits = _mm_cmpeq_epi8(_mm_min_epu8(block, _mm_set1_epi8(ceiling as i8)), block);
            for byte in wanted {
                hits = _mm_or_si128(hits, _mm_cmpeq_epi8(block, _mm_set1_epi8(byte as i8)));
            }
            for byte in unwanted {
                hits = _mm_andnot_si128(_mm_cmpeq_epi8(block, _mm_set1_epi8(byte as i8)), hits);
            }
            _mm_movemask_epi8(hits) as u32
        }
    }
}

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable {
    //! Eight bytes at a time in ordinary words. A byte's answer is its top bit.

    use super::Block;

    const ONES: u64 = u64::from_le_bytes([1; 8]);
    const TOPS: u64 = 0x80 * ONES;

    /// The bytes that are the same in both blocks.
    #[inline(always)]
    pub fn equal(left: &Block, right: &Block) -> u32 {
        let (left, right) = (words(left), words(right));
        mask([at_most(left[0] ^ right[0], 0), at_most(left[1] ^ right[1], 0)])
    }

    /// The bytes that are at most `ceiling` or among `wanted`, and are not `unwanted`.
    #[inline(always)]
    pub fn one_of_but<const N: usize, const M: usize>(
        block: &Block,
        ceiling: u8,
        wanted: [u8; N],
        unwanted: [u8; M],
    ) -> u32 {
        let among = |word: u64, set: &[u8]| {
            set.iter().fold(0, |hits, &byte| hits | at_most(word ^ (ONES * u64::from(byte)), 0))
        };
        mask(
            words(block).map(|word| {
                (at_most(word, ceiling) | among(word, &wanted)) & !among(word, &unwanted)
            }),
        )
    }

    #[inline(always)]
    fn words(block: &Block) -> [u64; 2] {
        let bits = u128::from_le_bytes(*block);
        [bits as u64, (bits >> 64) as u64]
    }

    /// `ceiling` is ASCII, so no sum carries into the next byte.
    #[inline(always)]
    fn at_most(word: u64, ceiling: u8) -> u64 {
        !(((word & !TOPS) + ONES * u64::from(0x7F - ceiling)) | word) & TOPS
    }

    /// One multiplication gathers the top bits of eight bytes in the top byte.
    #[inline(always)]
    fn mask(hits: [u64; 2]) -> u32 {
        let [low, high] = hits.map(|word| (word.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32);
        low | high << 8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_portable_twin_on_every_byte_in_every_place() {
        for (place, byte) in (0..16).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let plain = *b"text <with> \x01\xEF &";
            let mut block = plain;
            block[place] = byte;
            assert_eq!(equal(&block, &plain), portable::equal(&block, &plain));
            assert_eq!(
                one_of_but(&block, 0x1F, *b"<&\xEF", *b"\t"),
                portable::one_of_but(&block, 0x1F, *b"<&\xEF", *b"\t")
            );
            assert_eq!(one_of(&block, 0, *b"<") >> place & 1 == 1, matches!(byte, 0 | b'<'));
        }
    }
}
