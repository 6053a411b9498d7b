//! Comments and processing instructions, which may stand almost anywhere.

use std::io::Read;

use super::Input;
use super::chars::{leading_name, space_length};
use crate::error::suggest::found;
use crate::error::{Error, Fault};

/// Help for input that is HTML where XML was expected.
pub const HTML_PAGE: &str =
    "this looks like an HTML page, such as a server's error page; check the download";

/// Moves `input` past the comment that it stands at.
pub fn skip_comment(input: &mut Input, source: &mut dyn Read) -> Result<(), Error> {
    input.find_end_of(source, input.pos + "<!--".len(), "-->")?;
    input.pos += comment(input.rest()).map_err(|fault| input.locate(fault))?.1;
    Ok(())
}

/// Moves `input` past the processing instruction that it stands at.
pub fn skip_instruction(input: &mut Input, source: &mut dyn Read) -> Result<(), Error> {
    input.find_end_of(source, input.pos + "<?".len(), "?>")?;
    input.pos += instruction(input.rest()).map_err(|fault| input.locate(fault))?;
    Ok(())
}

/// The inside of the comment that `text` begins with, and the comment's length.
pub(crate) fn comment(text: &str) -> Result<(&str, usize), Fault> {
    let body = &text["<!--".len()..];
    let hyphens =
        memchr::memchr_iter(b'-', body.as_bytes()).find(|&at| body[at..].starts_with("--"));
    match hyphens {
        Some(end) if body[end..].starts_with("-->") => Ok((&body[..end], end + "<!---->".len())),
        Some(end) if end + 2 < body.len() => {
            Err(Error::syntax("`--` is not allowed inside a comment")
                .with_help("put a space between the hyphens")
                .at_offset("<!--".len() + end))
        }
        _ => Err(unclosed("comment", "-->")),
    }
}

/// The length of the processing instruction that `text` begins with.
pub(crate) fn instruction(text: &str) -> Result<usize, Fault> {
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
    let start = 2 + target.len();
    match text[start..].find("?>") {
        None => Err(unclosed("processing instruction", "?>")),
        Some(1..) if space_length(&text[start..]) == 0 => {
            let message = format!("expected a space or `?>`, found {}", found(&text[start..]));
            Err(Error::syntax(message).at_offset(start))
        }
        Some(length) => Ok(start + length + 2),
    }
}

/// The error for a `construct` that begins the text and lacks its `closer`.
pub fn unclosed(construct: &str, closer: &str) -> Fault {
    Error::syntax(format!("this {construct} has no closing `{closer}`"))
        .with_help("the file may be cut off")
        .at_offset(0)
}
