//! Compares 16 bytes at once, with SSE2, NEON or WebAssembly's vectors. A mask has bit `i` set if
//! byte `i` matches.

use wide::u8x16;

/// The bytes of one vector.
pub type Block = [u8; 16];

/// The bytes that are the same in both blocks.
#[inline(always)]
pub fn equal(left: &Block, right: &Block) -> u32 {
    u8x16::new(*left).cmp_eq(u8x16::new(*right)).move_mask() as u32
}

/// The bytes that are at most `ceiling` or among `wanted`.
#[inline(always)]
pub fn one_of<const N: usize>(block: &Block, ceiling: u8, wanted: [u8; N]) -> u32 {
    let block = u8x16::new(*block);
    among(block, wanted, at_most(block, ceiling)).move_mask() as u32
}

/// The bytes that are among `wanted`.
#[inline(always)]
pub fn any_of<const N: usize>(block: &Block, wanted: [u8; N]) -> u32 {
    among(u8x16::new(*block), wanted, u8x16::new([0; 16])).move_mask() as u32
}

/// Whether every byte is a tab, a line feed, or from a space up to `ceiling`.
#[inline(always)]
pub(crate) fn are_printable(blocks: &[Block], ceiling: u8) -> bool {
    const AFTER_LINE_FEED: u8 = b'\n' + 1;
    let (mut least, mut least_later, mut most) = (splat(u8::MAX), splat(u8::MAX), splat(0));
    for &block in blocks {
        let block = u8x16::new(block);
        (least, most) = (least.min(block), most.max(block));
        least_later = least_later.min(block - splat(AFTER_LINE_FEED));
    }
    let controls = at_most(least, b'\t' - 1) | at_most(least_later, b' ' - 1 - AFTER_LINE_FEED);
    (controls | at_most(most, ceiling) ^ splat(u8::MAX)).move_mask() == 0
}

#[inline(always)]
fn splat(byte: u8) -> u8x16 {
    u8x16::new([byte; 16])
}

#[inline(always)]
fn at_most(block: u8x16, ceiling: u8) -> u8x16 {
    block.min(splat(ceiling)).cmp_eq(block)
}

#[inline(always)]
fn among<const N: usize>(block: u8x16, wanted: [u8; N], mut hits: u8x16) -> u8x16 {
    for byte in wanted {
        hits |= block.cmp_eq(splat(byte));
    }
    hits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_loop_on_every_byte_in_every_place() {
        for (place, byte) in (0..16).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let plain = *b"text <with>\t\n\xEE &";
            let mut block = plain;
            block[place] = byte;
            let mask = |test: &dyn Fn(usize) -> bool| {
                (0..16).filter(|&at| test(at)).map(|at| 1 << at).sum::<u32>()
            };
            let is_markup = |at: usize| b"<&".contains(&block[at]);
            assert_eq!(equal(&block, &plain), mask(&|at| block[at] == plain[at]));
            assert_eq!(any_of(&block, *b"<&"), mask(&is_markup));
            assert_eq!(one_of(&block, 31, *b"<&"), mask(&|at| block[at] <= 31 || is_markup(at)));
            let is_printable = matches!(byte, b'\t' | b'\n' | b' '..=0xEE);
            assert_eq!(are_printable(&[plain, block, plain], 0xEE), is_printable);
        }
    }
}
