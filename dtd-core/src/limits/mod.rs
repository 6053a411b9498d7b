//! Bounds on what input may cost.

mod expansion;
mod limit;

use std::fmt;

pub use expansion::Expansion;
pub use limit::{Bound, Limit};

/// Bounds that keep hostile input from exhausting time, memory or the stack.
///
/// The defaults admit every real DTD and document that we know of. An error of kind
/// [`Limit`](crate::ErrorKind::Limit) names the limit that it met.
///
/// ```
/// let limits = dtd_core::Limits::new().max_depth(1000).max_expansion_ratio(100);
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Limits([usize; Limit::ALL.len()]);

impl Limits {
    /// The default limits.
    pub const fn new() -> Self {
        Self(Limit::DEFAULTS)
    }

    /// How deep elements may nest. Default 256, which typed values can do on a 2 MiB stack.
    /// Give a thread that handles deeper values 8 KiB of stack a level.
    #[must_use]
    pub fn max_depth(self, levels: usize) -> Self {
        Limit::Depth.set(self, levels)
    }

    /// How deep entity references may nest. Default 64.
    #[must_use]
    pub fn max_entity_depth(self, levels: usize) -> Self {
        Limit::EntityDepth.set(self, levels)
    }

    /// How deep the groups of a content model may nest. Default 64, and never more than 500.
    #[must_use]
    pub fn max_group_depth(self, levels: usize) -> Self {
        Limit::GroupDepth.set(self, levels)
    }

    /// How deep conditional sections may nest. Default 256.
    #[must_use]
    pub fn max_section_depth(self, levels: usize) -> Self {
        Limit::SectionDepth.set(self, levels)
    }

    /// How many bytes entities and attribute defaults may add for each byte of input read so far.
    /// Default 20. Short input counts as 512 KiB.
    #[must_use]
    pub fn max_expansion_ratio(self, ratio: usize) -> Self {
        Limit::ExpansionRatio.set(self, ratio)
    }

    /// How many steps it may take to turn a DTD's content models into automata. Default two
    /// million.
    #[must_use]
    pub fn max_automaton_size(self, steps: usize) -> Self {
        Limit::AutomatonSize.set(self, steps)
    }

    /// How long a name in a document's content may be. Default 1 MiB.
    #[must_use]
    pub fn max_name_size(self, bytes: usize) -> Self {
        Limit::NameSize.set(self, bytes)
    }

    /// How long a tag may be, as written and with its entities expanded. Default 128 MiB.
    #[must_use]
    pub fn max_tag_size(self, bytes: usize) -> Self {
        Limit::TagSize.set(self, bytes)
    }

    /// How long one text of a typed value may be. Default 256 MiB. Validation alone holds no text.
    #[must_use]
    pub fn max_text_size(self, bytes: usize) -> Self {
        Limit::TextSize.set(self, bytes)
    }

    /// How large a DTD's file may be, or the external entities that are open together. Default
    /// 256 MiB.
    #[must_use]
    pub fn max_entity_size(self, bytes: usize) -> Self {
        Limit::EntitySize.set(self, bytes)
    }

    /// How long the XML declaration may be, the DOCTYPE with its internal subset, or the processing
    /// instructions that are kept beside the root. Default 16 MiB.
    #[must_use]
    pub fn max_prolog_size(self, bytes: usize) -> Self {
        Limit::PrologSize.set(self, bytes)
    }

    /// How much memory one record of a stream may take. Default 512 MiB.
    #[must_use]
    pub fn max_record_size(self, bytes: usize) -> Self {
        Limit::RecordSize.set(self, bytes)
    }

    /// How much memory a document's IDs may take, with the references that wait for theirs. Default
    /// 1 GiB.
    #[must_use]
    pub fn max_ids_size(self, bytes: usize) -> Self {
        Limit::IdsSize.set(self, bytes)
    }

    /// How large a document may be, with the files that it reads. By default there is no limit.
    ///
    /// A whole typed tree grows with its input, so set this before reading one from a stranger.
    #[must_use]
    pub fn max_input_size(self, bytes: usize) -> Self {
        Limit::InputSize.set(self, bytes)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Limits");
        for limit in Limit::ALL {
            fields.field(limit.name(), &limit.of(self));
        }
        fields.finish()
    }
}
