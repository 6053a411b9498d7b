//! What is wrong if the root element does not come first, or something else comes after it.

use std::io::Read;

use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::Input;
use dtd_core::internal::text::chars::leading_name;
use dtd_core::internal::text::markup::LATE_DECLARATION;

use super::{Fatal, Inputs, Result};
use crate::Error;

/// For a window that stands after the prolog.
pub(crate) fn expect_root(window: &mut Input, source: &mut dyn Read) -> Result<()> {
    const LONGEST_OPENER: usize = "<!DOCTYPE".len();
    const LONGEST_JUNK: usize = 2 << 10;
    window.need(source, LONGEST_OPENER);
    let rest = window.rest();
    if rest.starts_with('<') && !rest.starts_with("<!") {
        return Ok(());
    }
    window.check_cut(LONGEST_OPENER)?;
    window.need(source, LONGEST_JUNK);
    let rest = window.rest();
    let mut ahead = rest.as_bytes().windows("<?xml ".len()).take(LONGEST_JUNK - "<?xml ".len());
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
        _ => Error::syntax("expected the root element, found text").with_help(
            if ahead.any(|bytes| bytes == b"<?xml ") {
                LATE_DECLARATION
            } else {
                "is this file XML?"
            },
        ),
    };
    Err(Fatal::At(error, window.pos))
}

/// Reads all that follows the end of `root`, and gives the instructions that it keeps.
pub(crate) fn read_epilog(
    inputs: &mut Inputs,
    source: &mut dyn Read,
    instructions: Instructions,
    root: &str,
) -> Result<Vec<String>> {
    let (limits, window) = (inputs.limits(), inputs.window_mut());
    let epilog = instructions.read_misc(window, source, &limits);
    if begins_document(window, source, root) {
        return Err(Fatal::At(second_document(), window.pos));
    }
    let epilog = epilog?;
    expect_end(window).map(|()| epilog)
}

/// Whether a prolog comes next, or another element like the `root` that has ended.
pub(crate) fn begins_document(window: &mut Input, source: &mut dyn Read, root: &str) -> bool {
    window.need(source, "\u{FEFF}<!DOCTYPE".len() + root.len());
    let markup = window.rest().trim_start_matches('\u{FEFF}').strip_prefix('<').unwrap_or_default();
    markup.starts_with("!DOCTYPE")
        || markup.strip_prefix('?').and_then(leading_name) == Some("xml")
        || leading_name(markup) == Some(root)
}

pub(crate) fn second_document() -> Error {
    Error::syntax("a second document begins here, after the root element has ended")
        .with_help("read them one after another with `documents` (`--concatenated`)")
}

fn expect_end(window: &Input) -> Result<()> {
    window.check_cut("<!--".len())?;
    if window.rest().is_empty() {
        return Ok(());
    }
    let error = Error::syntax("found more content after the root element has ended").with_help(
        "a document has one root; only comments and processing instructions may follow it",
    );
    Err(Fatal::At(error, window.pos))
}
