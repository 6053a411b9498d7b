//! Reads the children of an `xi:include`, of which only a fallback means anything.

use super::walk::{Tag, Walk};
use super::{Lexer, Result, Scopes, Written, is_element};
use crate::Error;
use crate::read::events::Context;
use crate::read::events::tokenize::Fatal;

pub(super) struct Children<'a, 'c, 's> {
    pub lexer: &'a mut Lexer,
    pub context: &'a mut Context<'c, 's>,
    pub scopes: &'a mut Scopes,
}

impl Children<'_, '_, '_> {
    /// Up to and including the start tag of a fallback, or else to the end.
    pub fn fallback(&mut self, inside: Written<'_>) -> Result<Option<Tag>> {
        let mut walk = Walk::new(inside);
        while let Some((at, tag)) = walk.next(self.lexer, self.context, self.scopes)? {
            match walk.depth() {
                0 if is_element(&tag.name, "fallback", self.scopes) => return Ok(Some(tag)),
                0 if is_element(&tag.name, "include", self.scopes) => {
                    let error =
                        Error::syntax(format!("<{}> cannot be a child of another", tag.name));
                    return Err(Fatal::At(error.with_help("put it in an `xi:fallback`"), at));
                }
                _ => walk.enter(tag),
            }
        }
        Ok(None)
    }

    /// To the end. There may be one fallback, unless it `has_had_one`.
    pub fn skip(&mut self, inside: Written<'_>, mut has_had_one: bool) -> Result<()> {
        while let Some(fallback) = self.fallback(inside)? {
            if std::mem::replace(&mut has_had_one, true) {
                let error = Error::syntax(format!("<{}> has a second fallback", inside.name));
                return Err(Fatal::At(
                    error.with_help("remove one"),
                    self.context.inputs.window().pos,
                ));
            }
            let mut walk = Walk::new(inside);
            walk.enter(fallback);
            while let Some((_, tag)) = walk.next_in_root(self.lexer, self.context, self.scopes)? {
                walk.enter(tag);
            }
        }
        Ok(())
    }
}
