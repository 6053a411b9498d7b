//! Comments, processing instructions and CDATA sections: markup that runs up to a closer.

use std::io::Read;
use std::ops::Range;

use super::Input;
use super::chars::{leading_name, space_length};
use super::input::{begun, end_of};
use crate::error::suggest::found;
use crate::error::{Error, Fault};
use crate::limits::{Bound, Limit, Limits};

/// Help for input that is HTML where XML was expected.
pub const HTML_PAGE: &str =
    "this looks like an HTML page, such as a server's error page; check the download";

/// Help for a document that has something before its XML declaration.
pub const LATE_DECLARATION: &str = "`recover(true)` (`--recover`) drops what comes before `<?xml`";

/// Moves `input` past the comment that it stands at, in flat memory.
pub fn skip_comment(input: &mut Input, source: &mut dyn Read) -> Result<(), Error> {
    let is_unclosed = || unclosed("comment", "-->").error;
    input.skip_past(source, input.pos + "<!--".len(), "--", is_unclosed)?;
    input.need(source, 1);
    let error = match input.rest().bytes().next() {
        Some(b'>') => {
            input.pos += 1;
            return Ok(());
        }
        Some(_) => inner_hyphens(),
        None => input.check_end().map(|()| is_unclosed())?,
    };
    Err(error.at(input.location(input.pos - "--".len())))
}

/// Moves `input` past the processing instruction that it stands at, in flat memory.
pub fn skip_instruction(
    input: &mut Input,
    source: &mut dyn Read,
    limits: &Limits,
) -> Result<(), Error> {
    let name_end = input.find_name_end(source, "<?".len(), Limit::NameSize.within(limits))?;
    input.need(source, name_end + "?>".len());
    input.check_cut(name_end + "?>".len())?;
    let start = target_end(input.rest()).map_err(|fault| input.locate(fault))?;
    let is_unclosed = || unclosed("processing instruction", "?>").error;
    input.skip_past(source, input.pos + start, "?>", is_unclosed)
}

/// Moves `input` past the processing instruction that it stands at, and gives where all of it
/// is in the window.
pub fn hold_instruction(
    input: &mut Input,
    source: &mut dyn Read,
    bound: Bound,
) -> Result<Range<usize>, Error> {
    input.find_end_of(source, input.pos + "<?".len(), bound, "?>")?;
    let length = instruction(input.rest()).map_err(|fault| input.locate(fault))?;
    input.pos += length;
    Ok(input.pos - length..input.pos)
}

/// How much of `text`, which is inside a CDATA section, is surely data, and whether `]]>` follows.
pub fn cdata_length(text: &str) -> (usize, bool) {
    match end_of("]]>", text.as_bytes()) {
        Some(end) => (end - "]]>".len(), true),
        None => (text.len() - begun("]]>", text), false),
    }
}

/// The inside of the comment that `text` begins with, and the comment's length.
pub(crate) fn comment(text: &str) -> Result<(&str, usize), Fault> {
    let body = &text["<!--".len()..];
    let hyphens =
        memchr::memchr_iter(b'-', body.as_bytes()).find(|&at| body[at..].starts_with("--"));
    match hyphens {
        Some(end) if body[end..].starts_with("-->") => Ok((&body[..end], end + "<!---->".len())),
        Some(end) if end + 2 < body.len() => Err(inner_hyphens().at_offset("<!--".len() + end)),
        _ => Err(unclosed("comment", "-->")),
    }
}

fn inner_hyphens() -> Error {
    Error::syntax("`--` is not allowed inside a comment")
        .with_help("put a space between the hyphens")
}

/// The length of the processing instruction that `text` begins with.
pub(crate) fn instruction(text: &str) -> Result<usize, Fault> {
    let start = target_end(text)?;
    let length = end_of("?>", &text.as_bytes()[start..]);
    Ok(start + length.ok_or_else(|| unclosed("processing instruction", "?>"))?)
}

/// Checks the start of the processing instruction that `text` begins with.
fn target_end(text: &str) -> Result<usize, Fault> {
    let Some(target) = leading_name(&text[2..]) else {
        let message = format!("expected a name after `<?`, found {}", found(&text[2..]));
        return Err(Error::syntax(message).at_offset(2));
    };
    if target.eq_ignore_ascii_case("xml") {
        let error = match target {
            "xml" => Error::syntax("an XML declaration must be at the very start of the file")
                .with_help("remove everything before `<?xml`, even a blank line or a space"),
            _ => Error::syntax(format!("`<?{target}` is reserved"))
                .with_help("write `<?xml`, in lower case"),
        };
        return Err(error.at_offset(0));
    }
    let (end, rest) = (2 + target.len(), &text[2 + target.len()..]);
    if space_length(rest) == 0 && !rest.starts_with("?>") && !"?>".starts_with(rest) {
        let message = format!("expected a space or `?>`, found {}", found(rest));
        return Err(Error::syntax(message).at_offset(end));
    }
    Ok(end)
}

/// The error for a `construct` that begins the text and lacks its `closer`.
pub fn unclosed(construct: &str, closer: &str) -> Fault {
    Error::syntax(format!("this {construct} has no closing `{closer}`"))
        .with_help("the file may be cut off")
        .at_offset(0)
}
