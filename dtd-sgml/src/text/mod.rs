//! The text that is being read, and the lexical rules that DTDs and documents share.
//!
//! SGML puts each line between a record start and a record end. Here `\n` is a record end and then a
//! record start. A character reference can give either one alone. So can a stray carriage return: as in
//! OpenSP, it is a record end where a file's first line ends without one.

mod bytes;
mod inputs;
pub(crate) mod literal;
pub(crate) mod markup;
mod ofx;
pub(crate) mod reference;
pub(crate) mod sdata;

use dtd_core::{Error, ErrorKind};
pub(crate) use inputs::{Inputs, Scanned, Snag};

pub(crate) const RECORD_END: char = '\r';
/// No file's text has this character.
pub(crate) const RECORD_START: char = '\u{B}';

#[inline]
pub(crate) fn is_separator(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | RECORD_END | RECORD_START)
}

/// The length of the separators that `text` begins with.
#[inline]
pub(crate) fn space_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| is_separator(byte.into())).count()
}

/// The whole characters in the first `length` bytes of `text`.
#[inline]
pub(crate) fn first_bytes(text: &str, length: usize) -> &str {
    let end = (0..=length.min(text.len())).rfind(|&at| text.is_char_boundary(at));
    &text[..end.unwrap_or(0)]
}

/// The error for a `feature` of SGML that is not read.
pub(crate) fn unsupported(feature: &str) -> Error {
    Error::new(
        ErrorKind::NotWellFormed,
        format!("the input uses {feature}, which is not supported"),
    )
    .with_help("normalise it first, as OpenSP's `osgmlnorm` or `osx` can")
}
