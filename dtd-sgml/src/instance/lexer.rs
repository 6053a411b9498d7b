//! The tokens of a document's content. Which delimiters count depends on where they stand.

use std::ops::Range;

use dtd_core::Error;
use dtd_core::internal::wording::found;

use crate::declaration::{Declaration, Naming};
use crate::grammar::{Map, ShortReference};
use crate::text::reference::{self, Reference};
use crate::text::{RECORD_END, RECORD_START, Scanned, Snag, first_bytes, markup, space_length};

/// A longer run of text or white space is several tokens, so that memory stays flat.
const LONGEST_RUN: usize = 8 << 10;

/// What is recognised.
pub(super) struct Mode<'a> {
    pub declaration: &'a Declaration,
    /// Start tags, declarations, instructions and short references.
    pub markup: bool,
    pub end_tags: bool,
    pub null_end_tag: bool,
    pub references: bool,
    pub section_end: bool,
    pub map: Option<&'a Map>,
    /// White space is data.
    pub is_mixed: bool,
    pub is_at_record_start: bool,
}

/// A range is counted from the token's start.
pub(super) enum Token {
    Data,
    /// White space that is not data.
    Space,
    /// It takes no text.
    RecordStart,
    /// A character that stands for the next token's record start.
    BeforeRecordStart,
    RecordEnd,
    /// With its name, which is empty for `<>`.
    StartTag(Range<usize>, Close),
    EndTag(Range<usize>, Close),
    NullEndTag,
    Character(char),
    Function(char),
    Entity(Range<usize>),
    /// It is wrong, and is kept as text.
    Mistake(Error),
    ShortReference(ShortReference),
    /// A comment or a processing instruction.
    Aside,
    /// `<!` and this keyword.
    Declaration(Range<usize>),
    SectionStart,
    SectionEnd,
    EndOfEntity,
}

impl Token {
    /// Whether it can stand only inside the root.
    pub fn needs_an_element(&self) -> bool {
        matches!(
            self,
            Self::Data
                | Self::Character(_)
                | Self::Function(_)
                | Self::Entity(_)
                | Self::SectionStart
        )
    }
}

/// How a tag ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Close {
    Bracket,
    /// With `/`, so that the next `/` ends the element.
    Slash,
    /// At the next tag's `<`.
    Unclosed,
    /// With XML's `/>`, which only a statement has.
    Empty,
}

/// An attribute as a tag has it.
pub(super) struct Written {
    /// `None` if only its value is given.
    pub name: Option<Range<usize>>,
    pub value: Range<usize>,
    pub is_quoted: bool,
}

impl Written {
    /// Whether its `value` has a reference, a line end or a tab.
    #[inline]
    pub fn needs_expansion(&self, value: &str) -> bool {
        self.is_quoted && value.bytes().any(|byte| byte == b'&' || byte < b' ')
    }

    /// Whether its `value` has no quotes, and must.
    #[inline]
    pub fn lacks_quotes(&self, value: &str, declaration: &Declaration) -> bool {
        let is_token = || !value.is_empty() && declaration.naming.token(value) == value;
        !(self.is_quoted || (declaration.shortens_tags && is_token()))
    }
}

/// The attributes of a start tag go to `attributes`.
#[inline]
pub(super) fn token(text: &str, mode: &Mode<'_>, attributes: &mut Vec<Written>) -> Scanned<Token> {
    let short = |map: &Map| {
        let is_possible = mode.is_at_record_start || map.may_begin_with(*text.as_bytes().first()?);
        let (delimiter, length) =
            is_possible.then(|| ShortReference::longest(text, mode.is_at_record_start))??;
        Some((Token::ShortReference(delimiter), length))
    };
    if mode.is_at_record_start {
        return Ok(mode.map.and_then(short).unwrap_or((Token::RecordStart, 0)));
    }
    let delimited = match text.as_bytes() {
        [] => Some(Ok((Token::EndOfEntity, 0))),
        [b'<', ..] => angle_bracket(text, mode, attributes),
        [b'&', ..] if mode.references => reference(text, mode.declaration).map(Ok),
        [b'/', ..] if mode.null_end_tag => Some(Ok((Token::NullEndTag, 1))),
        [b']', b']', b'>', ..] if mode.section_end => Some(Ok((Token::SectionEnd, 3))),
        _ if text.starts_with(RECORD_START) => Some(Ok((Token::BeforeRecordStart, 1))),
        _ => mode.map.and_then(short).map(Ok),
    };
    delimited.unwrap_or_else(|| Ok(plain(text, mode)))
}

#[inline]
fn plain(text: &str, mode: &Mode<'_>) -> (Token, usize) {
    let text = first_bytes(text, LONGEST_RUN);
    if !mode.is_mixed && space_length(text) > 0 {
        return (Token::Space, space_length(text));
    }
    if text.starts_with(['\n', RECORD_END]) {
        return (Token::RecordEnd, 1);
    }
    let rest = &text.as_bytes()[1..];
    let length = if mode.map.is_none() && !mode.null_end_tag {
        let delimiter = memchr::memchr3(b'<', b'&', b']', rest);
        let run = &rest[..delimiter.unwrap_or(rest.len())];
        memchr::memchr2(RECORD_END as u8, RECORD_START as u8, run).or(delimiter)
    } else {
        let stops = |byte: u8| {
            b"<&]/\r\x0B".contains(&byte) || mode.map.is_some_and(|it| it.may_begin_with(byte))
        };
        rest.iter().position(|&byte| stops(byte))
    };
    // A line end between two characters is data, whatever else is around.
    (Token::Data, text[..1 + length.unwrap_or(rest.len())].trim_end_matches('\n').len())
}

fn reference(text: &str, declaration: &Declaration) -> Option<(Token, usize)> {
    let (reference, length) = reference::parse(text, declaration)?;
    let token = match reference {
        Reference::Character(c) => Token::Character(c),
        Reference::Function(c) => Token::Function(c),
        Reference::Entity(name) => Token::Entity(1..1 + name.len()),
        Reference::Bad(error) => Token::Mistake(error),
    };
    Some((token, length))
}

/// `None` if the `<` is data.
#[inline]
fn angle_bracket(
    text: &str,
    mode: &Mode<'_>,
    attributes: &mut Vec<Written>,
) -> Option<Scanned<Token>> {
    let Declaration { naming, shortens_tags, .. } = mode.declaration;
    let begins_tag = |at: usize| {
        naming.begins_name(&text[at..]) || (*shortens_tags && text[at..].starts_with('>'))
    };
    match text.as_bytes() {
        [_, b'/', ..] => (mode.end_tags && begins_tag(2)).then(|| end_tag(text, naming)),
        _ if !mode.markup => None,
        [_, b'!', b'[', ..] => Some(Ok((Token::SectionStart, 3))),
        [_, b'!', ..] if naming.begins_name(&text[2..]) => {
            let end = 2 + naming.token(&text[2..]).len();
            Some(Ok((Token::Declaration(2..end), end)))
        }
        [_, b'!' | b'?', ..] => Some(markup::aside(text)?.map(|length| (Token::Aside, length))),
        _ => begins_tag(1).then(|| start_tag(text, naming, attributes)),
    }
}

#[inline]
fn end_tag(text: &str, naming: &Naming) -> Scanned<Token> {
    let name = 2..2 + naming.token(&text[2..]).len();
    let at = name.end + space_length(&text[name.end..]);
    match text.as_bytes().get(at) {
        Some(b'>') => Ok((Token::EndTag(name, Close::Bracket), at + 1)),
        Some(b'<') => Ok((Token::EndTag(name, Close::Unclosed), at)),
        _ => Err(not_in_a_tag(text, at, "`>`")),
    }
}

#[inline]
pub(super) fn start_tag(
    text: &str,
    naming: &Naming,
    attributes: &mut Vec<Written>,
) -> Scanned<Token> {
    let name = 1..1 + naming.token(&text[1..]).len();
    let (mut at, after_space) = (name.end, |at: usize| at + space_length(&text[at..]));
    attributes.clear();
    loop {
        at = after_space(at);
        let word = match text.as_bytes().get(at) {
            Some(b'>') => return Ok((Token::StartTag(name, Close::Bracket), at + 1)),
            Some(b'/') => return Ok((Token::StartTag(name, Close::Slash), at + 1)),
            Some(b'<') => return Ok((Token::StartTag(name, Close::Unclosed), at)),
            _ => at..at + naming.token(&text[at..]).len(),
        };
        if word.is_empty() {
            return Err(not_in_a_tag(text, at, "an attribute or `>`"));
        }
        let equals = after_space(word.end);
        let attribute = match text[equals..].starts_with('=') {
            true => Written { name: Some(word), ..value(text, after_space(equals + 1), naming)? },
            false => Written { name: None, value: word, is_quoted: false },
        };
        at = attribute.value.end + usize::from(attribute.is_quoted);
        attributes.push(attribute);
    }
}

/// A value without quotes should be one name token. One that is not goes on to a space or a `>`.
fn value(text: &str, at: usize, naming: &Naming) -> Result<Written, Snag> {
    let (rest, is_quoted) = (&text[at..], text[at..].starts_with(['"', '\'']));
    let ends_value = |c: char| c.is_ascii_whitespace() || c == '>';
    let length = match naming.token(rest).len() {
        _ if is_quoted => markup::literal(rest)?.0.len(),
        length @ 1.. if rest[length..].starts_with(['/', '<']) => length,
        _ => rest.find(ends_value).unwrap_or(rest.len()),
    };
    let start = at + usize::from(is_quoted);
    Ok(Written { name: None, value: start..start + length, is_quoted })
}

#[cold]
fn not_in_a_tag(text: &str, at: usize, expected: &str) -> Snag {
    if at == text.len() {
        return Snag::Unclosed("tag", ">");
    }
    let error =
        Error::syntax(format!("found {} in a tag, expected {expected}", found(&text[at..])));
    Snag::At(at, error.with_help("if the `<` before it is text, write it as `&#60;`"))
}
