//! Lists and boxes: how much room to make, and what that counts as.

use super::{END, Purpose, Reader, TEXT, Token};
use crate::v1::Item;

/// Roughly what an allocation takes beyond its contents.
const ALLOCATION: usize = 32;
const LONGEST_GUESS: usize = 64;
const KINDS: usize = 1 << 10;

/// A method, because rustc compiles it beside the list's own code. A function would get a codegen
/// unit of its own, and with it one more copy of the code that drops every type of the DTD.
pub(crate) trait List {
    /// As many items as come next.
    fn read_all(reader: &mut Reader<'_>) -> Self;
}

impl<T: Item> List for Vec<T> {
    #[inline(never)]
    fn read_all(reader: &mut Reader<'_>) -> Self {
        let (mut list, mut length, mut room) = (Self::new(), 0, 0);
        loop {
            let read = T::read(reader);
            let Some(_) = read else { break };
            // Moving an item just after it was stored stalls the processor, so this comes between.
            let is_last = reader.peek() == END;
            if length == room {
                let more = more_room(reader, T::FIRST, (length, is_last), const { size_of::<T>() });
                if length == 0 {
                    list = Self::with_capacity(more)
                } else {
                    list.reserve_exact(more)
                }
                room += more;
            }
            if let Some(item) = read {
                list.push(item);
            }
            length += 1;
            if is_last {
                break;
            }
        }
        if room > 1 && end(reader, T::FIRST, length, room) {
            list.shrink_to_fit();
        }
        list
    }
}

/// How long each kind of list has lately been. Kinds that share a place only guess worse.
pub(super) struct Lengths([u8; KINDS]);

impl Lengths {
    pub fn new() -> Self {
        Self([0; KINDS])
    }

    /// A list's kind is the tokens that its items can begin with.
    #[inline]
    fn of(&mut self, kind: &[Token]) -> &mut u8 {
        &mut self.0[(kind.first().map_or(0, |&token| token as usize) + 509 * kind.len()) % KINDS]
    }
}

/// Counts a box of `size` bytes.
#[inline]
pub(crate) fn boxed(reader: &mut Reader<'_>, size: usize) {
    reader.hold(ALLOCATION + size);
}

/// How many more items of `size` bytes to make room for in a full list of `length`, when one more
/// has been read, which may be known to be the last.
fn more_room(
    reader: &mut Reader<'_>,
    kind: &[Token],
    (length, is_last): (usize, bool),
    size: usize,
) -> usize {
    let more = match length {
        _ if is_last => 1,
        0 => usize::from(*reader.lengths().of(kind)).max(2),
        _ => length,
    };
    boxed(reader, more * size);
    if reader.is_stopped() { 1 } else { more }
}

/// Learns from a list that is complete, and tells whether to cut it to its length.
fn end(reader: &mut Reader<'_>, kind: &[Token], length: usize, capacity: usize) -> bool {
    // Growing a list costs more than a little spare room, so the guess falls only slowly.
    let guess = reader.lengths().of(kind);
    *guess = guess.saturating_sub(1 + *guess / 8).max(length.min(LONGEST_GUESS) as u8);
    // Cutting costs a little time and saves much memory, but records seldom live long. The lists of
    // mixed content are too many to cut each one that is nearly full.
    let spare = if kind.last() == Some(&TEXT) { 1 + length / 4 } else { 0 };
    reader.purpose() == Purpose::Document && length + spare < capacity
}
