//! What markup that is not well-formed was most likely meant to be.
//!
//! Strict reading asks too, to tell whether its error should offer recovery.

use std::fmt::Write;
use std::ops::Range;

use dtd_core::internal::limits::Limit;
use dtd_core::internal::text::chars::{is_space, leading_name, space_length};
use dtd_core::internal::text::reference::{self, Reference};
use dtd_core::internal::text::{Version, attribute_value, for_forbidden};

use super::Result;
use crate::markup::Quotes;
use crate::read::events::tokenize::{self, Fatal, TagPart, Values};
use crate::read::events::{Context, Open};
use crate::{Error, ErrorKind, Repair};

/// Text that stands for the next `length` bytes.
pub(super) struct Mend {
    pub length: usize,
    pub text: String,
    pub repair: Repair,
}

impl Mend {
    pub fn kept(text: &str) -> Self {
        Self { length: text.len(), text: text.to_owned(), repair: Repair::Kept }
    }

    fn by(repair: Repair, length: usize) -> Self {
        let text = if let Repair::Replaced(text) = &repair { text.clone() } else { String::new() };
        Self { length, text, repair }
    }
}

/// The wish to recover. It carries HTML's entities, so that a program without it links none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recovery {
    html_entity: fn(&str) -> Option<&'static str>,
}

impl Recovery {
    pub fn new() -> Self {
        let html_entity = |reference: &str| {
            entities::ENTITIES.iter().find(|it| it.entity == reference).map(|it| it.characters)
        };
        Self { html_entity }
    }

    /// The warning for a reference to `name`, which is not declared, and the text that stands for it.
    pub(super) fn undeclared(self, context: &Context<'_, '_>, name: &str) -> (Error, String) {
        let (error, written) =
            (context.subset.undeclared_entity(name, context.schema, false), format!("&{name};"));
        match (self.html_entity)(&written) {
            Some(text) => (error.with_repair(Repair::Replaced(text.to_owned())), text.to_owned()),
            None => (error.with_repair(Repair::Kept), written),
        }
    }

    /// An attribute's `literal` in the window, made well-formed. `None` if it is so already.
    pub(super) fn literal(
        self,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
        literal: Range<usize>,
    ) -> Option<String> {
        let (mut mended, mut copied, mut at) = (String::new(), literal.start, literal.start);
        loop {
            let text = &context.inputs.window().text()[..literal.end];
            let Some(found) = memchr::memchr2(b'&', b'<', &text.as_bytes()[at..]) else {
                return (copied > literal.start).then(|| mended + &text[copied..]);
            };
            at += found;
            if let Some((warning, meant, length)) = self.in_literal(context, &text[at..]) {
                mended.push_str(&text[std::mem::replace(&mut copied, at + length)..at]);
                meant.chars().for_each(|c| _ = write!(mended, "&#{};", u32::from(c)));
                context.warn(open, warning, at);
            }
            at = copied.max(at + 1);
        }
    }

    /// For the `&` or `<` that `text` begins with: a warning, what was meant, and in how many bytes.
    fn in_literal(self, context: &Context<'_, '_>, text: &str) -> Option<(Error, String, usize)> {
        let version = context.subset.version();
        let (error, mend) = match reference::parse(text, version) {
            _ if text.starts_with('<') => (attribute_value::less_than(), Mend::kept("<")),
            Err(error) => (error, bad_reference(text, version)?),
            Ok((Reference::Entity(name), length))
                if reference::predefined(name).is_none()
                    && matches!(context.subset.entity(name, context.schema), Ok(None)) =>
            {
                let (warning, meant) = self.undeclared(context, name);
                return Some((warning, meant, length));
            }
            Ok(_) => return None,
        };
        Some((error.with_repair(mend.repair), mend.text, mend.length))
    }
}

/// Warns of the bytes that were mended before the position.
pub(super) fn report_bytes(context: &mut Context<'_, '_>, open: &dyn Open) {
    while let Some((at, warning)) = context.inputs.window_mut().take_repair() {
        context.warn(open, warning, at);
    }
    context.problems.warnings().add_omitted(context.inputs.window_mut().take_omitted_repairs());
}

/// For the `error` of the token at the position, if that can be taken as text.
pub(super) fn in_text(
    context: &mut Context<'_, '_>,
    open: &dyn Open,
    error: &Error,
) -> Option<Mend> {
    const AHEAD: usize = "&#x0000D83D;&#x0000DE00;".len();
    // An error that has its place already is in the bytes.
    if error.kind() != ErrorKind::NotWellFormed || error.location().is_some() || open.depth() == 0 {
        return None;
    }
    context.inputs.window_mut().need(context.source, AHEAD);
    let rest = context.inputs.window().rest();
    match rest.strip_prefix('<') {
        Some(markup) => {
            let is_cut = markup.len() < "![CDATA[".len() && !markup.contains('<');
            let name = leading_name(markup.strip_prefix('/').unwrap_or(markup));
            (name.is_none() && !is_cut && !markup.starts_with("!DOCTYPE")).then(|| Mend::kept("<"))
        }
        None if rest.starts_with("]]>") => Some(Mend::kept("]]>")),
        None => bad_reference(rest, context.subset.version()),
    }
}

/// For `text` that begins with a `&`, and with no reference that XML allows.
pub(super) fn bad_reference(text: &str, version: Version) -> Option<Mend> {
    if !text.starts_with('&') || reference::parse(text, version).is_ok() {
        return None;
    }
    let Some((code, length)) = reference::number(text) else { return Some(Mend::kept("&")) };
    let pair = reference::number(&text[length..]).and_then(|(low, more)| {
        let units = [code.try_into().ok()?, low.try_into().ok()?];
        let joined = char::decode_utf16(units).next()?.ok().filter(|c| c.len_utf16() == 2)?;
        Some(Mend::by(Repair::Replaced(joined.into()), length + more))
    });
    pair.or_else(|| Some(Mend::by(for_forbidden(code), length)))
}

/// If what began at `at` like a tag is text, such as `<kim@example.org>`, goes back there and tells why.
///
/// Whether the name is declared plays no part, or a DTD that is inferred would change the answer.
pub(super) fn false_tag(
    context: &mut Context<'_, '_>,
    open: &dyn Open,
    at: usize,
) -> Option<Error> {
    let rest = context.inputs.window().rest();
    let next = &rest[space_length(rest)..];
    let after_name = leading_name(next).map(|name| &next[name.len()..]);
    let has_attribute = after_name.is_some_and(|it| it[space_length(it)..].starts_with('='));
    if has_attribute || open.depth() == 0 || !open.takes_text() {
        return None;
    }
    let Err(Fatal::At(error, _)) = look_ahead(context, |_, _, _| {}) else { return None };
    (error.kind() == ErrorKind::NotWellFormed).then(|| {
        context.inputs.window_mut().pos = at;
        Error::syntax("found a `<` that begins no tag")
            .with_help("write `&lt;` for a less-than sign")
    })
}

/// Shows `each` the name and the literal of the attributes that come next, and stays where it is.
pub(super) fn look_ahead(
    context: &mut Context<'_, '_>,
    mut each: impl FnMut(&mut Context<'_, '_>, Range<usize>, Range<usize>),
) -> Result<()> {
    let start = context.inputs.window().pos;
    let outcome = loop {
        let part = tokenize::tag_part(context.inputs, Values::WellFormed);
        match part.or_else(|fatal| value_with_less_than(context, &fatal).ok_or(fatal)) {
            Ok(TagPart::Attribute { name, literal }) => each(context, name, literal),
            end => break end.map(drop),
        }
    };
    context.inputs.window_mut().pos = start;
    outcome
}

/// If the attribute at the position has failed only for a `<` in its value, takes it.
#[cold]
pub(super) fn value_with_less_than(
    context: &mut Context<'_, '_>,
    fatal: &Fatal,
) -> Option<TagPart> {
    let (bound, window) = (context.inputs.bound(Limit::TagSize), context.inputs.window_mut());
    let (start, mut quotes) = (window.pos, Quotes::default());
    matches!(*fatal, Fatal::At(_, at) if window.text()[at..].starts_with('<')).then_some(())?;
    let is_end = |byte: u8| !quotes.hold(byte.into()) && matches!(byte, b'<' | b'>');
    window.find_byte(context.source, start, bound, is_end).ok()??;

    // After a missing quote, the next one is that of another tag, and begins a value.
    let part = tokenize::tag_part(context.inputs, Values::WithLessThan).ok();
    let next = context.inputs.window().rest().bytes().next();
    let part = part.filter(|_| next.is_some_and(|byte| is_space(byte) || b"/>".contains(&byte)));
    if part.is_none() {
        context.inputs.window_mut().pos = start;
    }
    part
}

/// Whether the `error` after the `root` is about something that is of no use.
pub(super) fn is_junk(context: &mut Context<'_, '_>, root: &str, error: &Error) -> bool {
    error.kind() == ErrorKind::NotWellFormed
        && !tokenize::begins_document(context.inputs.window_mut(), context.source, root)
}

/// Drops all that follows the `root`, unless there is another document in it.
pub(super) fn drop_junk(
    context: &mut Context<'_, '_>,
    open: &dyn Open,
    root: &str,
    fatal: Fatal,
) -> Result<()> {
    let (Fatal::At(error, _) | Fatal::OfInput(error)) = &fatal;
    if !is_junk(context, root, error) {
        return Err(fatal);
    }
    context.warn(open, error.clone().with_repair(Repair::Dropped), context.inputs.window().pos);
    let window = context.inputs.window_mut();
    while window.skip_to(context.source, b'<')? {
        if tokenize::begins_document(window, context.source, root) {
            return Err(Fatal::At(tokenize::second_document(), window.pos));
        }
        window.pos += "<".len();
    }
    Ok(())
}
