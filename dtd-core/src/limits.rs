//! Bounds on what input may cost.

use crate::{Error, ErrorKind};

/// Bounds that keep hostile input from exhausting time, memory or the stack.
///
/// The defaults admit every real DTD and document that we know of. An error of kind
/// [`ErrorKind::Limit`] names the limit that it met.
///
/// ```
/// let limits = dtd_core::Limits::new().max_depth(1000).max_expansion_ratio(100);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([usize; Limit::ALL.len()]);

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    /// See [`Limits::max_depth`].
    Depth,
    /// See [`Limits::max_entity_depth`].
    EntityDepth,
    /// See [`Limits::max_group_depth`].
    GroupDepth,
    /// See [`Limits::max_section_depth`].
    SectionDepth,
    /// See [`Limits::max_expansion_ratio`].
    ExpansionRatio,
    /// See [`Limits::max_automaton_size`].
    AutomatonSize,
}

impl Limit {
    /// Every limit.
    pub const ALL: [Self; 6] = [
        Self::Depth,
        Self::EntityDepth,
        Self::GroupDepth,
        Self::SectionDepth,
        Self::ExpansionRatio,
        Self::AutomatonSize,
    ];

    /// The name of the method and macro option that set it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Depth => "max_depth",
            Self::EntityDepth => "max_entity_depth",
            Self::GroupDepth => "max_group_depth",
            Self::SectionDepth => "max_section_depth",
            Self::ExpansionRatio => "max_expansion_ratio",
            Self::AutomatonSize => "max_automaton_size",
        }
    }

    /// Its value in `limits`.
    #[inline]
    pub fn of(self, limits: &Limits) -> usize {
        limits.0[self as usize]
    }

    /// `limits` with this one changed.
    pub fn set(self, mut limits: Limits, value: usize) -> Limits {
        limits.0[self as usize] = match self {
            Self::GroupDepth => value.min(Limits::DEEPEST_GROUP),
            _ => value,
        };
        limits
    }

    /// The error for input that goes beyond it.
    pub fn exceeded(self, limits: &Limits) -> Error {
        let value = self.of(limits);
        let message = match self {
            Self::Depth => format!("elements are nested more than {value} deep"),
            Self::EntityDepth => format!("entities are nested more than {value} deep"),
            Self::GroupDepth => format!("groups are nested more than {value} deep"),
            Self::SectionDepth => format!("conditional sections are nested more than {value} deep"),
            Self::ExpansionRatio => {
                format!("entities and defaults expand to more than {value} times the input")
            }
            Self::AutomatonSize => {
                format!("the content models need automata of more than {value} steps")
            }
        };
        self.advise(Error::new(ErrorKind::Limit, message))
    }

    /// Tells how to raise it.
    pub fn advise(self, error: Error) -> Error {
        let (name, flag) = (self.name(), self.name().replace('_', "-"));
        error.with_help(format!("if you trust the input, raise `Limits::{name}` (`--{flag}`)"))
    }
}

impl Limits {
    /// Content models are walked recursively, so no option may let them outgrow a stack.
    const DEEPEST_GROUP: usize = 500;

    /// The default limits.
    pub const fn new() -> Self {
        Self([256, 64, 64, 256, 20, 2_000_000])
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
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// The account of bytes read against bytes expanded.
#[derive(Debug)]
pub struct Expansion {
    /// The limits in force.
    pub limits: Limits,
    /// Bytes read from the document itself, up to the current reference.
    pub document_bytes: u64,
    /// Bytes read from other files, each counted once.
    pub file_bytes: u64,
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

    /// Charges for expanding a general entity to `text`.
    pub fn charge_entity(&mut self, text: &str) -> Result<(), Error> {
        let markup = memchr::memchr2_iter(b'<', b'&', text.as_bytes()).count();
        self.charge(text.len() + markup * Self::MARKUP_COST)
    }

    /// Charges for expanding a parameter entity to `text`.
    pub(crate) fn charge_parameter(&mut self, text: &str) -> Result<(), Error> {
        self.charge(text.len() + Self::TOKEN_COST)
    }

    /// Charges for keeping `count` names or values that a parameter entity brought.
    pub(crate) fn charge_tokens(&mut self, count: usize) -> Result<(), Error> {
        self.charge(count * Self::TOKEN_COST)
    }

    /// Charges for `bytes` that are not in the input.
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<(), Error> {
        self.expanded = self.expanded.saturating_add(bytes as u64);
        let read = (self.document_bytes + self.file_bytes).max(Self::SHORTEST_INPUT);
        let ratio = Limit::ExpansionRatio.of(&self.limits) as u64;
        if self.expanded > read.saturating_mul(ratio) {
            return Err(Limit::ExpansionRatio.exceeded(&self.limits));
        }
        Ok(())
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
        if open.count() >= Limit::EntityDepth.of(&self.limits) {
            return Err(Limit::EntityDepth.exceeded(&self.limits));
        }
        Ok(())
    }
}
