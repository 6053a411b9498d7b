//! XInclude 1.0: puts a file, a part of one or a fallback in the place of an `xi:include`.

mod begin;
mod children;
mod pointer;
mod request;
mod walk;

use std::path::PathBuf;
use std::sync::Arc;

use dtd_core::internal::text::Input;

use super::lexer::Lexer;
use super::scopes::Scopes;
use super::written::Written;
use super::{Result, mend};
use crate::Text;
use crate::doctype::Subset;
use crate::read::events::Context;
use crate::read::events::inputs::Piece;
use crate::read::events::tokenize::{Form, Token};
use crate::schema::{local_part, prefix_of};
pub(super) use begin::Include;
use children::Children;

pub(in crate::read::events) fn is_xinclude(namespace: &str) -> bool {
    matches!(namespace, "http://www.w3.org/2001/XInclude" | "http://www.w3.org/2003/XInclude")
}

/// Whether `name` is XInclude's element `local`. DocBook's files often leave `xi` for a DTD to bind.
pub(super) fn is_element(name: &str, local: &str, scopes: &Scopes) -> bool {
    local_part(name) == local
        && scopes.namespace_of(name).map_or(prefix_of(name) == "xi", is_xinclude)
}

/// What is being read in the place of an `xi:include`.
pub(super) struct Inclusion {
    /// The depth inside it, with hidden elements.
    pub depth: usize,
    /// How many entities were open around it.
    entities: usize,
    content: Content,
}

enum Content {
    Element(Box<Guest>),
    /// With whether it has been given out.
    Text(bool),
    /// With the names that the two elements were written with.
    Fallback {
        include: Text,
        fallback: Text,
    },
}

/// An element of another file.
struct Guest {
    key: Key,
    subset: Arc<Subset>,
    /// The `xml:base` that it needs in its new place.
    base: String,
    /// Its name, once it has begun.
    name: Option<Text>,
    hidden_scopes: usize,
}

/// A file and a pointer. To meet one again inside itself is a loop.
type Key = (PathBuf, Option<Text>);

impl Inclusion {
    fn guest(&self) -> Option<&Guest> {
        if let Content::Element(guest) = &self.content { Some(guest) } else { None }
    }

    /// The prolog of its file, if it has one of its own.
    pub fn subset(&self) -> Option<&Arc<Subset>> {
        Some(&self.guest()?.subset)
    }

    pub fn base(&self) -> Option<&str> {
        Some(&self.guest()?.base)
    }

    /// The name of the hidden element that can end inside it.
    pub fn name(&self) -> &str {
        if let Content::Fallback { fallback, .. } = &self.content { fallback } else { "" }
    }

    pub fn note_start(&mut self, name: &str) {
        if let Content::Element(guest) = &mut self.content {
            guest.name = Some(name.into());
        }
    }

    /// When none of its elements is open: whether it has nothing more to give.
    pub fn is_over(&self) -> bool {
        matches!(self.content, Content::Text(true))
            || self.guest().is_some_and(|it| it.name.is_some())
    }

    /// All of a file that is included as text.
    pub fn take_text(&mut self, window: &mut Input) -> Option<Token> {
        let Content::Text(is_given) = &mut self.content else { return None };
        (*is_given, window.pos) = (true, window.end());
        Some(Token::Text { at: 0, text: Piece::in_window(0..window.end()), form: Form::Plain })
    }

    /// Goes on after the `xi:include`. `around` is what that is in.
    pub fn finish(
        self,
        lexer: &mut Lexer,
        context: &mut Context<'_, '_>,
        scopes: &mut Scopes,
        around: Written<'_>,
    ) -> Result<()> {
        let checked = match &self.content {
            Content::Fallback { include, .. } => {
                let inside = Written { depth: around.depth + 1, name: include, ..around };
                Children { lexer, context, scopes }.skip(inside, true)
            }
            Content::Element(guest) if guest.key.1.is_none() => {
                let root = guest.name.as_deref().unwrap_or_default();
                lexer.read_epilog(context, &around, root)
            }
            _ => Ok(()),
        };
        mend::report_bytes(context, &around);
        let checked = checked.map_err(|fatal| fatal.placed(context, &around));
        self.abandon(context, scopes, around.depth);
        checked
    }

    /// Goes back to the text of the `xi:include`, which was at this `depth`.
    pub fn abandon(self, context: &mut Context<'_, '_>, scopes: &mut Scopes, depth: usize) {
        self.guest().inspect(|guest| scopes.unhide(guest.hidden_scopes));
        scopes.leave(depth + 1);
        context.inputs.close_entities(self.entities);
    }
}
