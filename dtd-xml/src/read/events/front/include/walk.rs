//! Elements that are read and not handed on: XInclude's own, and those around what a pointer picks.

use std::ops::Range;

use dtd_core::internal::limits::Limit;
use foldhash::HashMap;

use super::{Lexer, Result, Scopes, Written};
use crate::read::events::Context;
use crate::read::events::front::Part;
use crate::read::events::front::scopes::{BASE, is_binding};
use crate::read::events::tokenize::{self, Fatal, Token};
use crate::{Error, Text};

/// A whole start tag.
pub(super) struct Tag {
    pub name: Text,
    pub attributes: HashMap<Text, Text>,
    pub is_empty: bool,
}

impl Tag {
    /// Reads the rest of the tag that has this `name`.
    pub fn read(
        lexer: &Lexer,
        context: &mut Context<'_, '_>,
        open: Written<'_>,
        name: Range<usize>,
    ) -> Result<Self> {
        let (name, mut attributes) =
            (context.inputs.window().text()[name].into(), HashMap::default());
        loop {
            match lexer.tag_part(context, &open)? {
                Part::End { is_empty } => return Ok(Self { name, attributes, is_empty }),
                Part::Attribute { name, value } => {
                    let (key, value) = (name.written(context.inputs), context.inputs.text(value));
                    if attributes.insert(Text::from(key), Text::from(value)).is_some() {
                        return Err(Fatal::At(tokenize::given_twice(key), name.at()));
                    }
                }
            }
        }
    }

    pub fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes.get(attribute).map(Text::as_str)
    }

    fn bind(&self, depth: usize, scopes: &mut Scopes) {
        let scoped = self.attributes.iter().filter(|(name, _)| is_binding(name) || *name == BASE);
        scoped.for_each(|(name, value)| scopes.bind(depth, name, value));
    }
}

/// Reads through elements, and checks only that they are well-formed.
pub(super) struct Walk<'a> {
    around: Written<'a>,
    /// The names of those that are open.
    names: Vec<Text>,
}

impl<'a> Walk<'a> {
    pub fn new(around: Written<'a>) -> Self {
        Self { around, names: Vec::new() }
    }

    /// How many elements it is inside.
    pub fn depth(&self) -> usize {
        self.names.len()
    }

    /// The next start tag and its offset, or `None` once the element around the walk has ended. The
    /// tag's bindings are in `scopes`. It is to be [entered](Self::enter), unless the walk ends here.
    pub fn next(
        &mut self,
        lexer: &mut Lexer,
        context: &mut Context<'_, '_>,
        scopes: &mut Scopes,
    ) -> Result<Option<(usize, Tag)>> {
        self.next_within(0, lexer, context, scopes)
    }

    /// As [`next`](Self::next), or `None` once the first element that was entered has ended.
    pub fn next_in_root(
        &mut self,
        lexer: &mut Lexer,
        context: &mut Context<'_, '_>,
        scopes: &mut Scopes,
    ) -> Result<Option<(usize, Tag)>> {
        self.next_within(1, lexer, context, scopes)
    }

    fn next_within(
        &mut self,
        least_depth: usize,
        lexer: &mut Lexer,
        context: &mut Context<'_, '_>,
        scopes: &mut Scopes,
    ) -> Result<Option<(usize, Tag)>> {
        while self.depth() >= least_depth {
            let name = self.names.last().map_or(self.around.name, Text::as_str);
            let open = Written { depth: self.around.depth + self.names.len(), name, ..self.around };
            scopes.leave(open.depth + 1);
            match lexer.next(context, &open)? {
                Token::StartTag { at, name } => {
                    let too_deep = |error: Error| Fatal::At(error, at);
                    context.inputs.bound(Limit::Depth).check(self.names.len()).map_err(too_deep)?;
                    let tag = Tag::read(lexer, context, open, name)?;
                    tag.bind(open.depth + 1, scopes);
                    return Ok(Some((at, tag)));
                }
                Token::EndTag { .. } if self.names.is_empty() => break,
                Token::EndTag { .. } => _ = self.names.pop(),
                Token::Reference { at, name } => _ = lexer.expand(context, &open, at, name)?,
                Token::Comment => tokenize::skip_comment(context.inputs, context.source)?,
                Token::Instruction => tokenize::skip_instruction(context.inputs, context.source)?,
                _ => {}
            }
        }
        Ok(None)
    }

    pub fn enter(&mut self, tag: Tag) {
        self.names.extend((!tag.is_empty).then_some(tag.name));
    }
}
