//! What is wrong if the root element does not come first, or something else comes after it.

use std::io::Read;

use dtd_core::internal::text::Input;

use super::{Fatal, Result};
use crate::Error;

/// For a window that stands after the prolog.
pub(super) fn expect_root(window: &mut Input, source: &mut dyn Read) -> Result<()> {
    const LONGEST_OPENER: usize = "<!DOCTYPE".len();
    window.need(source, LONGEST_OPENER);
    let rest = window.rest();
    if rest.starts_with('<') && !rest.starts_with("<!") {
        return Ok(());
    }
    window.check_cut(LONGEST_OPENER)?;
    let error = match rest.as_bytes() {
        [] if window.text().trim().is_empty() => Error::syntax("the input is empty"),
        [] => Error::syntax("the input ends before any root element")
            .with_help("the file may be cut off"),
        [b'{' | b'[', ..] => {
            Error::syntax("expected the root element, but the input looks like JSON")
        }
        [b'<', ..] => Error::syntax("expected the root element, found `<!`").with_help(
            "a document has at most one DOCTYPE, and declarations belong inside its `[ ]`",
        ),
        _ => Error::syntax("expected the root element, found text").with_help("is this file XML?"),
    };
    Err(Fatal::At(error, window.pos))
}

/// For a window that stands after all that may follow the root.
pub(super) fn expect_end(window: &Input) -> Result<()> {
    window.check_cut("<!--".len())?;
    if window.rest().is_empty() {
        return Ok(());
    }
    let error = Error::syntax("found more content after the root element has ended").with_help(
        "a document has one root; only comments and processing instructions may follow it",
    );
    Err(Fatal::At(error, window.pos))
}
