//! What entities and defaults add to the input.

use super::{Limit, Limits};
use crate::Error;

/// The account of bytes read against bytes expanded.
#[derive(Debug)]
pub struct Expansion {
    /// The limits in force.
    pub limits: Limits,
    /// Bytes read from the document itself, up to the current reference.
    pub document_bytes: u64,
    /// Bytes read from other files, each counted once.
    file_bytes: u64,
    expanded: u64,
}

impl Expansion {
    const SHORTEST_INPUT: u64 = 512 << 10;
    /// A tag or a reference costs far more time and memory than its few bytes.
    const MARKUP_COST: usize = 48;
    /// So does a token in a DTD, but real DTDs expand to very many.
    const TOKEN_COST: usize = 16;

    /// An empty account.
    pub fn new(limits: Limits) -> Self {
        Self { limits, document_bytes: 0, file_bytes: 0, expanded: 0 }
    }

    /// Counts a file that is read for the first time as input.
    pub fn add_file(&mut self, text: &str) -> Result<(), Error> {
        self.file_bytes += text.len() as u64;
        let input = usize::try_from(self.document_bytes + self.file_bytes).unwrap_or(usize::MAX);
        Limit::InputSize.within(&self.limits).check(input)
    }

    /// Takes over the account of a part of the input that was read by itself.
    pub fn absorb(&mut self, part: &Self) -> Result<(), Error> {
        let bytes = part.expanded.saturating_add(part.file_bytes);
        self.charge(usize::try_from(bytes).unwrap_or(usize::MAX))
    }

    /// Charges for expanding a general entity to `text`.
    pub fn charge_entity(&mut self, text: &str) -> Result<(), Error> {
        let markup = memchr::memchr2_iter(b'<', b'&', text.as_bytes()).count();
        self.charge(text.len() + markup * Self::MARKUP_COST)
    }

    /// Charges for expanding a parameter entity to `text`.
    pub fn charge_parameter(&mut self, text: &str) -> Result<(), Error> {
        self.charge(text.len() + Self::TOKEN_COST)
    }

    /// Charges for keeping `count` names or values that a parameter entity brought.
    pub fn charge_tokens(&mut self, count: usize) -> Result<(), Error> {
        self.charge(count * Self::TOKEN_COST)
    }

    /// Charges for `bytes` that are not in the input.
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<(), Error> {
        self.expanded = self.expanded.saturating_add(bytes as u64);
        if self.expanded > self.allowance() {
            return Err(Limit::ExpansionRatio.within(&self.limits).exceeded());
        }
        Ok(())
    }

    /// How many bytes it could still [`charge`](Self::charge) for, even if no more input were read.
    pub fn room(&self) -> usize {
        usize::try_from(self.allowance().saturating_sub(self.expanded)).unwrap_or(usize::MAX)
    }

    /// Whether it could [`absorb`](Self::absorb) `part`, even if no more input were read.
    pub fn has_room_for(&self, part: &Self) -> bool {
        self.expanded.saturating_add(part.expanded).saturating_add(part.file_bytes)
            <= self.allowance()
    }

    #[inline]
    fn allowance(&self) -> u64 {
        let read = (self.document_bytes + self.file_bytes).max(Self::SHORTEST_INPUT);
        read.saturating_mul(Limit::ExpansionRatio.of(&self.limits) as u64)
    }

    /// Checks that the entity `name` may be opened inside those that are `open`.
    pub fn check_nesting<'a>(
        &self,
        name: &str,
        open: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<(), Error> {
        let cycle: Vec<&str> = open.clone().skip_while(|&outer| outer != name).collect();
        if !cycle.is_empty() {
            let cycle = cycle.join(" → ");
            return Err(Error::syntax(format!(
                "the entity `{name}` refers to itself, in the cycle {cycle} → {name}"
            )));
        }
        Limit::EntityDepth.within(&self.limits).check(open.count() + 1)
    }
}
