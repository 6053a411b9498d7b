//! Start tags, their attributes, and end tags.

use std::io::Read;
use std::ops::Range;

use dtd_core::internal::limits::Limit;
use dtd_core::internal::text::chars::{leading_name, space_length};
use dtd_core::internal::text::{attribute_value, markup};
use dtd_core::internal::wording::found;

use super::{Fatal, Inputs, Open, Result, Token, from_window};
use crate::Error;

/// What comes next in a start tag.
pub(crate) enum TagPart {
    /// `literal` is the inside of the quotes.
    Attribute {
        name: Range<usize>,
        literal: Range<usize>,
    },
    End {
        is_empty: bool,
    },
}

/// What an attribute's value may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Values {
    WellFormed,
    WithLessThan,
}

pub(super) fn start_tag(inputs: &mut Inputs, source: &mut dyn Read) -> Result<Token> {
    let (at, name) = (inputs.window().pos, tag_name(inputs, source, "<")?);
    inputs.window_mut().pos = name.end;
    Ok(Token::StartTag { at, name })
}

pub(super) fn end_tag(
    inputs: &mut Inputs,
    source: &mut dyn Read,
    open: &impl Open,
) -> Result<Token> {
    let (at, range) = (inputs.window().pos, tag_name(inputs, source, "</")?);
    let (text, expected) = (inputs.window().text(), open.name());
    let name = &text[range.clone()];
    if name != expected {
        let error = Error::syntax(format!("found the end tag </{name}>, expected </{expected}>"));
        let help = format!(
            "tags must match exactly, and nest; an element without content is `<{expected}/>`"
        );
        return Err(Fatal::At(error.with_help(help), at));
    }
    let close = after_space(text, range.end);
    if !text[close..].starts_with('>') {
        return Err(Fatal::At(unexpected("`>`", &text[close..]), close));
    }
    if inputs.entity_depth() == Some(open.depth()) {
        let message = format!("<{name}> starts outside this entity, so it cannot end in it");
        return Err(Fatal::At(Error::syntax(message), at));
    }
    inputs.window_mut().pos = close + ">".len();
    Ok(Token::EndTag { at })
}

/// Takes the next part of the start tag that the position is in.
pub(crate) fn tag_part(inputs: &mut Inputs, values: Values) -> Result<TagPart> {
    let (text, pos) = (inputs.window().text(), inputs.window().pos);
    let at = after_space(text, pos);
    let (part, end) = match text.as_bytes()[at..] {
        [b'>', ..] => (TagPart::End { is_empty: false }, at + ">".len()),
        [b'/', b'>', ..] => (TagPart::End { is_empty: true }, at + "/>".len()),
        _ => {
            let expected = |what: &str| Fatal::At(unexpected(what, &text[at..]), at);
            let name = name_at(inputs, at)?.ok_or_else(|| expected("an attribute, `>` or `/>`"))?;
            if at == pos {
                return Err(expected("a space between attributes"));
            }
            let literal = literal_after(text, name.clone(), values)?;
            let end = literal.end + 1;
            (TagPart::Attribute { name, literal }, end)
        }
    };
    inputs.window_mut().pos = end;
    Ok(part)
}

fn literal_after(text: &str, name: Range<usize>, values: Values) -> Result<Range<usize>> {
    let equals = after_space(text, name.end);
    if !text[equals..].starts_with('=') {
        let help = format!("every attribute needs a value: `{}=\"…\"`", &text[name]);
        return Err(Fatal::At(unexpected("`=`", &text[equals..]).with_help(help), equals));
    }
    let open = after_space(text, equals + 1);
    let Some(&quote @ (b'"' | b'\'')) = text.as_bytes().get(open) else {
        return Err(Fatal::At(unexpected("a value in quotes", &text[open..]), open));
    };
    let forbidden = if values == Values::WellFormed { b'<' } else { quote };
    let length = memchr::memchr2(quote, forbidden, &text.as_bytes()[open + 1..]);
    let close = length.map_or(text.len(), |length| open + 1 + length);
    if text.as_bytes().get(close) != Some(&quote) {
        return Err(Fatal::At(attribute_value::less_than(), close));
    }
    Ok(open + 1..close)
}

/// Fills the window with the whole tag at the position, and gives its name.
fn tag_name(inputs: &mut Inputs, source: &mut dyn Read, opener: &str) -> Result<Range<usize>> {
    let (bound, window) = (inputs.bound(Limit::TagSize), inputs.window_mut());
    let at = window.pos;
    if at >= window.whole_tags_end() {
        let mut quote = None;
        let is_end = |byte| {
            match quote {
                None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
                Some(open) if byte == open => quote = None,
                _ => {}
            }
            byte == b'<' || (byte == b'>' && quote.is_none())
        };
        let end = window.find_byte(source, at + 1, bound, is_end);
        if end.map_err(|error| from_window(inputs, error))?.is_none() {
            return Err(Fatal::At(markup::unclosed("tag", ">").error, at));
        }
    }
    let start = at + opener.len();
    name_at(inputs, start)?.ok_or_else(|| {
        let error = unexpected(
            &format!("an element name after `{opener}`"),
            &inputs.window().text()[start..],
        );
        Fatal::At(error.with_help("write `&lt;` for a less-than sign"), start)
    })
}

fn name_at(inputs: &Inputs, at: usize) -> Result<Option<Range<usize>>> {
    let Some(name) = leading_name(&inputs.window().text()[at..]) else { return Ok(None) };
    inputs.bound(Limit::NameSize).check(name.len()).map_err(|error| Fatal::At(error, at))?;
    Ok(Some(at..at + name.len()))
}

pub(crate) fn given_twice(attribute: &str) -> Error {
    Error::syntax(format!("the attribute `{attribute}` is given twice"))
}

fn after_space(text: &str, at: usize) -> usize {
    at + space_length(&text[at..])
}

fn unexpected(expected: &str, rest: &str) -> Error {
    Error::syntax(format!("expected {expected}, found {}", found(rest)))
}
