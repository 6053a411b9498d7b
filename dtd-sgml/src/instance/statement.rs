//! What `<` means in an OFX statement.
//!
//! Banks write names that SGML's syntax lacks, XML's `<MEMO/>`, and memos with a bare `<`. By SGML's rules those
//! would end the reading, or take what follows for markup. Here each is a problem that lenient reading gets past.

use dtd_core::Error;

use super::lexer::{self, Close, Mode, Token};
use crate::grammar::Grammar;
use crate::text::first_bytes;

/// How long a tag or a comment can be.
pub(super) const REACH: usize = 8 << 10;

/// The token that `text` begins with. `None` if SGML's rules hold for it, as for all but a `<`.
pub(super) fn token(text: &str, mode: &Mode<'_>, grammar: &Grammar) -> Option<(Token, usize)> {
    text.strip_prefix('<')?;
    let text = first_bytes(text, REACH);
    plain_tag(text).or_else(|| {
        let is_declared = |name| grammar.id(&text[name]).is_some();
        let mut attributes = Vec::new();
        let is_meant = match lexer::token(text, mode, &mut attributes) {
            Ok((Token::StartTag(name, Close::Bracket), _)) if !name.is_empty() => {
                is_declared(name) || attributes.iter().all(|it| it.name.is_some())
            }
            Ok((Token::EndTag(_, Close::Bracket), _)) => true,
            Ok((Token::StartTag(name, _) | Token::EndTag(name, _), _)) => is_declared(name),
            Ok((Token::Aside, length)) => text.starts_with("<!") || !text[1..length].contains('<'),
            Ok((token, _)) => !matches!(token, Token::Declaration(_)),
            Err(_) => false,
        };
        let error = || Error::syntax("this `<` begins no tag").with_help("write it as `&lt;`");
        (!is_meant).then(|| (Token::Mistake(error()), 1))
    })
}

/// A tag with no attributes, whose name has a letter.
fn plain_tag(text: &str) -> Option<(Token, usize)> {
    let start = if text.starts_with("</") { 2 } else { 1 };
    let is_of_name = |byte: &u8| byte.is_ascii_alphanumeric() || b".-_:".contains(byte);
    let name = start..start + text[start..].bytes().take_while(is_of_name).count();
    text[name.clone()].bytes().find(u8::is_ascii_alphabetic)?;
    let closer = [">", "/>", " />"].into_iter().find(|it| text[name.end..].starts_with(it))?;
    let length = name.end + closer.len();
    match (start, closer) {
        (1, ">") => Some((Token::StartTag(name, Close::Bracket), length)),
        (1, _) => Some((Token::StartTag(name, Close::Empty), length)),
        (_, ">") => Some((Token::EndTag(name, Close::Bracket), length)),
        _ => None,
    }
}
