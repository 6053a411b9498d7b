//! The attributes of a start tag that need no expansion, and leave nothing to report or remember.

use std::borrow::Cow;

use crate::declaration::Declaration;
use crate::grammar::{Element, Preset};
use crate::instance::lexer::{self, Close, Token, Written};

/// A name as the DTD spells it, and a normalised value.
pub type PlainAttribute<'a> = (&'a str, Cow<'a, str>);

/// Those of the tag that `text` begins with, and its length.
pub(super) fn read<'a>(
    text: &'a str,
    element: &'a Element,
    declaration: &Declaration,
    written: &mut Vec<Written>,
) -> Option<(Vec<PlainAttribute<'a>>, usize)> {
    let Ok((Token::StartTag(_, Close::Bracket), length)) =
        lexer::start_tag(text, &declaration.naming, written)
    else {
        return None;
    };
    let mut attributes = Vec::with_capacity(written.len());
    for written in written {
        attributes.push(plain(written, text, element, declaration)?);
    }
    declaration.characters.first_stray(&text[..length]).is_none().then_some((attributes, length))
}

fn plain<'a>(
    written: &Written,
    tag: &'a str,
    element: &'a Element,
    declaration: &Declaration,
) -> Option<PlainAttribute<'a>> {
    let (naming, value) = (&declaration.naming, &tag[written.value.clone()]);
    let attribute = element.attribute(&naming.fold(&tag[written.name.clone()?]))?;
    let is_special = matches!(attribute.preset, Preset::Current(_) | Preset::ContentReference);
    if is_special || written.needs_expansion(value) || written.lacks_quotes(value, declaration) {
        return None;
    }
    let value = attribute.declared.normalised(value, naming);
    attribute.check(&value, naming).is_ok().then_some((&attribute.name, value))
}
