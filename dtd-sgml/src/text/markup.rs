//! Finds the end of markup whose inside is of no use.

use dtd_core::Error;
use dtd_core::internal::wording::found;

use super::{Scanned, Snag, space_length};

/// The length of the comment declaration or processing instruction that `text` begins with, if it does.
pub(crate) fn aside(text: &str) -> Option<Result<usize, Snag>> {
    match text.as_bytes() {
        [b'<', b'?', ..] => {
            let end = text.find('>').ok_or(Snag::Unclosed("processing instruction", ">"));
            Some(end.map(|end| end + 1))
        }
        [b'<', b'!', b'>', ..] | [b'<', b'!', b'-', b'-', ..] => Some(comments(text)),
        _ => None,
    }
}

fn comments(text: &str) -> Result<usize, Snag> {
    let mut at = "<!".len();
    loop {
        at += match &text[at..] {
            rest if rest.starts_with('>') => return Ok(at + 1),
            rest if rest.starts_with("--") => comment(rest)?.1,
            "" => return Err(Snag::Unclosed("comment", ">")),
            rest => {
                let error =
                    Error::syntax(format!("found {} after a comment, expected `>`", found(rest)));
                return Err(Snag::At(
                    at,
                    error.with_help("any `--` ends a comment: write `- -` inside one"),
                ));
            }
        };
        at += space_length(&text[at..]);
    }
}

/// The inside of the `-- comment --` that `text` begins with.
pub(crate) fn comment(text: &str) -> Scanned<&str> {
    let (inside, _) = text[2..].split_once("--").ok_or(Snag::Unclosed("comment", "--"))?;
    Ok((inside, inside.len() + 4))
}

/// The inside of the literal that `text` begins with.
#[inline]
pub(crate) fn literal(text: &str) -> Scanned<&str> {
    let quote = if text.starts_with('"') { "\"" } else { "'" };
    let length = memchr::memchr(quote.as_bytes()[0], &text.as_bytes()[1..]);
    let length = length.ok_or(Snag::Unclosed("literal", quote))?;
    Ok((&text[1..1 + length], length + 2))
}

/// The rest of a marked section that is ignored, with those that are in it.
pub(crate) fn ignored_section(text: &str) -> Scanned<()> {
    let (mut depth, mut at) = (1usize, 0);
    while depth > 0 {
        let next = memchr::memchr2(b'<', b']', &text.as_bytes()[at..]);
        at += next.ok_or(Snag::Unclosed("marked section", "]]>"))?;
        (depth, at) = match text.as_bytes()[at..] {
            [b'<', b'!', b'[', ..] => (depth + 1, at + 3),
            [b']', b']', b'>', ..] => (depth - 1, at + 3),
            _ => (depth, at + 1),
        };
    }
    Ok(((), at))
}
