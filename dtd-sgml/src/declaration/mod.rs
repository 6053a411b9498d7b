//! The SGML declaration: what names are made of, which characters there are, and what may be left out.

mod characters;
mod naming;
mod parse;

pub(crate) use characters::Characters;
pub(crate) use naming::Naming;
pub(crate) use parse::parse;

/// Its capacities and quantities are not kept: the [`Limits`](dtd_core::Limits) take their place.
#[derive(Debug)]
pub(crate) struct Declaration {
    pub naming: Naming,
    pub characters: Characters,
    pub has_hexadecimal_references: bool,
    pub has_short_references: bool,
    /// `OMITTAG`
    pub omits_tags: bool,
    /// `SHORTTAG`
    pub shortens_tags: bool,
    /// As it was written, less its comments. Empty for the default.
    pub text: String,
}

/// The reference concrete syntax, with Unicode and hexadecimal references.
///
/// Generated code that names no declaration relies on it, so it never changes.
impl Default for Declaration {
    fn default() -> Self {
        Self {
            naming: Naming::reference(),
            characters: Characters::unicode(),
            has_hexadecimal_references: true,
            has_short_references: true,
            omits_tags: true,
            shortens_tags: true,
            text: String::new(),
        }
    }
}
