//! The limits one at a time, for the code that enforces them and the fronts that set them.

use super::Limits;
use crate::{Error, ErrorKind};

const MIB: usize = 1 << 20;

/// Defines [`Limit`] from rows of `Variant: "name" = default, "the error, around its {}"`.
macro_rules! limits {
    ($($variant:ident: $name:literal = $default:expr, $message:literal;)*) => {
        /// One of the [`Limits`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Limit {
            $(#[doc = concat!("See [`Limits::", $name, "`].")] $variant,)*
        }

        impl Limit {
            /// Every limit.
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$variant),*];
            pub(super) const DEFAULTS: [usize; Self::ALL.len()] = [$($default),*];

            /// The name of the method and macro option that set it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            fn message(self, value: usize) -> String {
                match self {
                    $(Self::$variant => format!($message, value),)*
                }
            }
        }
    };
}

limits! {
    Depth: "max_depth" = 256, "elements are nested more than {} deep";
    EntityDepth: "max_entity_depth" = 64, "entities are nested more than {} deep";
    GroupDepth: "max_group_depth" = 64, "groups are nested more than {} deep";
    SectionDepth: "max_section_depth" = 256, "conditional sections are nested more than {} deep";
    ExpansionRatio: "max_expansion_ratio" = 20,
        "entities and defaults expand to more than {} times the input";
    AutomatonSize: "max_automaton_size" = 2_000_000,
        "the content models need automata of more than {} steps";
    NameSize: "max_name_size" = MIB, "this name is longer than {} bytes";
    TagSize: "max_tag_size" = 128 * MIB, "this tag is longer than {} bytes";
    TextSize: "max_text_size" = 256 * MIB, "this text is longer than {} bytes";
    EntitySize: "max_entity_size" = 256 * MIB, "external entities take more than {} bytes";
    PrologSize: "max_prolog_size" = 16 * MIB,
        "the markup outside the root element is longer than {} bytes";
    RecordSize: "max_record_size" = 512 * MIB, "this record takes more than {} bytes of memory";
    IdsSize: "max_ids_size" = 1024 * MIB,
        "the IDs and the references to them take more than {} bytes of memory";
    InputSize: "max_input_size" = usize::MAX, "the input is longer than {} bytes";
}

impl Limit {
    /// Content models are walked recursively, so no option may let them outgrow a stack.
    const DEEPEST_GROUP: usize = 500;

    /// Its value in `limits`.
    #[inline]
    pub fn of(self, limits: &Limits) -> usize {
        limits.0[self as usize]
    }

    /// Itself with its value in `limits`.
    #[inline]
    pub fn within(self, limits: &Limits) -> Bound {
        Bound { limit: self, value: self.of(limits) }
    }

    /// `limits` with this one changed.
    pub fn set(self, mut limits: Limits, value: usize) -> Limits {
        limits.0[self as usize] = match self {
            Self::GroupDepth => value.min(Self::DEEPEST_GROUP),
            _ => value,
        };
        limits
    }

    /// The command's flag that sets it, without the dashes before it. The command reads no typed
    /// values, so it lacks the limit of their text.
    pub fn flag(self) -> Option<String> {
        (self != Self::TextSize).then(|| self.name().replace('_', "-"))
    }
}

/// A limit and its value.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    limit: Limit,
    value: usize,
}

impl Bound {
    /// The most that it allows.
    #[inline]
    pub fn value(self) -> usize {
        self.value
    }

    /// Fails if `amount` goes beyond it.
    #[inline]
    pub fn check(self, amount: usize) -> Result<(), Error> {
        if amount <= self.value { Ok(()) } else { Err(self.exceeded()) }
    }

    /// The error for input that goes beyond it.
    #[cold]
    pub fn exceeded(self) -> Error {
        let flag = self.limit.flag().map(|flag| format!(" (`--{flag}`)")).unwrap_or_default();
        let help = format!("if you trust the input, raise `Limits::{}`{flag}", self.limit.name());
        Error::new(ErrorKind::Limit, self.limit.message(self.value)).with_help(help)
    }
}
