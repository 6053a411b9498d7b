//! XInclude 1.0: puts a file, a part of one or a fallback in the place of an `xi:include`.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use dtd_core::internal::files::{Found, is_remote};
use dtd_core::internal::limits::Limit;
use dtd_core::internal::text::Input;
use dtd_core::internal::wording::quoted;

use super::Result;
use super::hidden::{Tag, Walk, Written};
use super::lexer::Lexer;
use super::mend;
use super::pointer::Pointer;
use super::scopes::{BASE, Scopes, joined};
use crate::doctype::Subset;
use crate::read::events::Context;
use crate::read::events::inputs::Piece;
use crate::read::events::tokenize::{self, Fatal, Form, Token};
use crate::schema::{local_part, prefix_of};
use crate::{Error, ErrorKind, ExternalId, Text};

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

/// An `xi:include`, from its start tag to where its content can be read.
pub(super) struct Include<'a, 'c, 's> {
    pub lexer: &'a mut Lexer,
    pub context: &'a mut Context<'c, 's>,
    pub scopes: &'a mut Scopes,
    pub around: Written<'a>,
    /// Those that it is inside, outermost first.
    pub outer: &'a [Inclusion],
    pub at: usize,
}

/// A file that has been read, and in which it is known where the content begins.
enum Resource {
    Text(Input),
    Element { file: Input, subset: Arc<Subset>, key: Key, pointer: Option<Pointer> },
}

impl Include<'_, '_, '_> {
    /// `None` if nothing stands in its place.
    pub fn begin(mut self, name: Range<usize>) -> Result<Option<Inclusion>> {
        // Errors in the file are placed at the tag too, however long its content is.
        let bound = self.context.inputs.bound(Limit::TagSize);
        let has_pinned = self.context.inputs.window_mut().pin(bound);
        let choice = self.choose(name);
        if has_pinned {
            self.context.inputs.window_mut().unpin();
        }
        let (depth, entities) = (self.around.depth + 1, self.context.inputs.entity_count());
        let content = match choice? {
            (tag, Err(Some(fallback))) => {
                let content = Content::Fallback { include: tag.name, fallback };
                return Ok(Some(Inclusion { depth: depth + 1, entities, content }));
            }
            (_, Err(None)) => {
                self.scopes.leave(depth);
                return Ok(None);
            }
            (tag, Ok(resource)) => self.enter(&tag, resource)?,
        };
        Ok(Some(Inclusion { depth, entities, content }))
    }

    /// Reads all of the element, or else up to the inside of its fallback. That has a name unless it
    /// is empty.
    fn choose(
        &mut self,
        name: Range<usize>,
    ) -> Result<(Tag, std::result::Result<Resource, Option<Text>>)> {
        let tag = Tag::read(self.lexer, self.context, self.around, name)?;
        let resource = self.load(&tag)?;
        let inside = Written { depth: self.around.depth + 1, name: &tag.name, ..self.around };
        let mut children =
            Children { lexer: self.lexer, context: self.context, scopes: self.scopes };
        let resource = match resource {
            Ok(resource) if tag.is_empty => Ok(resource),
            Ok(resource) => children.skip(inside, false).map(|()| Ok(resource))?,
            Err(error) => match if tag.is_empty { None } else { children.fallback(inside)? } {
                None => return Err(Fatal::At(error, self.at)),
                Some(Tag { is_empty: true, .. }) => {
                    children.skip(inside, true).map(|()| Err(None))?
                }
                Some(Tag { name, .. }) => Err(Some(name)),
            },
        };
        Ok((tag, resource))
    }

    /// The inner error is one for which there may be a fallback.
    fn load(&mut self, tag: &Tag) -> Result<std::result::Result<Resource, Error>> {
        let at = self.at;
        let here = |error| Fatal::At(error, at);
        let Request { href, is_text, pointers } = Request::of(tag).map_err(here)?;
        let found = match self.open(href) {
            Ok(found) => found,
            Err(error)
                if error.kind() == ErrorKind::Io
                    || is_remote(&joined(self.scopes.base(), href)) =>
            {
                return Ok(Err(error));
            }
            Err(error) => return Err(here(error)),
        };
        if is_text {
            let file = self.context.inputs.read_text(found, tag.get("encoding"));
            return file.map(|file| Ok(Resource::Text(file))).map_err(here);
        }
        let key = (found.real.clone(), tag.get("xpointer").map(Text::from));
        self.check_for_loop(&key, href).map_err(here)?;
        let (file, subset) =
            self.context.inputs.read_document(found, self.context.schema).map_err(here)?;
        let subset = Arc::new(subset);
        if pointers.is_empty() {
            return Ok(Ok(Resource::Element { file, subset, key, pointer: None }));
        }
        for pointer in pointers {
            if self.would_find(&pointer, &file, &subset)? {
                return Ok(Ok(Resource::Element { file, subset, key, pointer: Some(pointer) }));
            }
        }
        let (pointer, href) = (quoted(&key.1.unwrap_or_default()), quoted(href));
        let error = Error::invalid(format!("the pointer {pointer} matches no element of {href}"));
        Ok(Err(
            error.with_help("an ID is an `xml:id`, or an attribute that the DTD declares as one")
        ))
    }

    /// An empty `href` is the file that holds it.
    fn open(&mut self, href: &str) -> std::result::Result<Found, Error> {
        let file = self.context.inputs.file().cloned();
        let own_name = file.as_deref().and_then(|file| file.file_name()?.to_str());
        let system = match (href, own_name) {
            ("", Some(name)) => name.to_owned(),
            ("", None) => {
                return Err(Error::usage(
                    "a document can include a part of itself only from a file",
                ));
            }
            _ => joined(self.scopes.base(), href),
        };
        self.context.inputs.open(&ExternalId::in_file(system, file))
    }

    fn check_for_loop(&self, key: &Key, href: &str) -> std::result::Result<(), Error> {
        let document = || self.context.inputs.document_file()?.canonicalize().ok();
        let is_open = self.outer.iter().filter_map(Inclusion::guest).any(|guest| guest.key == *key);
        if is_open || (key.1.is_none() && document().as_ref() == Some(&key.0)) {
            let message = format!("the inclusion of {} is inside itself: a loop", quoted(href));
            return Err(Error::syntax(message).with_help("remove one `xi:include` of the loop"));
        }
        Ok(())
    }

    /// Tries a pointer on a copy of the `file`, which has none of its repairs to report.
    fn would_find(&mut self, pointer: &Pointer, file: &Input, subset: &Subset) -> Result<bool> {
        let (at, entities) = (self.at, self.context.inputs.entity_count());
        self.context.inputs.charge(file.end()).map_err(|error| Fatal::At(error, at))?;
        let hidden = self.scopes.hide();
        let is_found = self.seek(file.copy(), subset, Some(pointer));
        self.scopes.leave(self.around.depth + 2);
        self.scopes.unhide(hidden);
        self.context.inputs.close_entities(entities);
        is_found
    }

    /// Goes into `file`, and to the start tag of the element that is meant.
    fn seek(&mut self, file: Input, subset: &Subset, pointer: Option<&Pointer>) -> Result<bool> {
        let inside = Written { depth: self.around.depth + 1, name: "", ..self.around };
        self.context.inputs.enter(file, self.at, inside.depth);
        let context = &mut self.context.under(subset);
        let is_found =
            tokenize::expect_root(context.inputs.window_mut(), context.source).and_then(|()| {
                pointer.map_or(Ok(true), |pointer| {
                    pointer.seek(self.lexer, context, self.scopes, inside)
                })
            });
        is_found.map_err(|fatal| fatal.placed(context, &inside))
    }

    fn enter(&mut self, tag: &Tag, resource: Resource) -> Result<Content> {
        let (depth, entities) = (self.around.depth + 1, self.context.inputs.entity_count());
        self.scopes.leave(depth);
        let (file, subset, key, pointer) = match resource {
            Resource::Element { file, subset, key, pointer } => (file, subset, key, pointer),
            Resource::Text(file) => {
                self.context.inputs.enter(file, self.at, depth);
                return Ok(Content::Text(false));
            }
        };
        let hidden_scopes = self.scopes.hide();
        self.seek(file, &subset, pointer.as_ref())
            .inspect_err(|_| self.scopes.unhide(hidden_scopes))?;
        self.scopes.lift_to(depth);
        self.context.inputs.set_entity_depths(entities, depth);

        // One that is all of another file stands in that file's place.
        let outer = self.outer.last().filter(|outer| outer.depth == self.around.depth);
        let steps = [tag.get(BASE), tag.get("href"), Some(self.scopes.base())];
        let base = (steps.into_iter().flatten().filter(|step| !step.is_empty()))
            .fold(outer.and_then(Inclusion::base).unwrap_or_default().to_owned(), |base, step| {
                joined(&base, step)
            });
        Ok(Content::Element(Box::new(Guest { key, subset, base, name: None, hidden_scopes })))
    }
}

/// What the attributes of an `xi:include` ask for.
struct Request<'t> {
    href: &'t str,
    is_text: bool,
    pointers: Vec<Pointer>,
}

impl<'t> Request<'t> {
    fn of(tag: &'t Tag) -> std::result::Result<Self, Error> {
        let (href, pointer) = (tag.get("href").unwrap_or_default(), tag.get("xpointer"));
        let fault = |what: &str, cure: &str| {
            Err(Error::syntax(format!("<{}> {what}", tag.name)).with_help(cure))
        };
        let is_text = match tag.get("parse") {
            None | Some("xml") => false,
            Some("text") => true,
            Some(other) => {
                return fault(&format!("has parse={}", quoted(other)), "write \"xml\" or \"text\"");
            }
        };
        match pointer {
            _ if href.contains('#') => {
                fault("has a `#` in its `href`", "name the part with `xpointer`")
            }
            Some(_) if is_text => fault("has a pointer into text", "remove `xpointer`, or `parse`"),
            None if href.is_empty() && !is_text => {
                fault("names nothing to include", "give it an `href`")
            }
            _ => Ok(Self {
                href,
                is_text,
                pointers: pointer.map_or(Ok(Vec::new()), Pointer::parse)?,
            }),
        }
    }
}

/// Reads the children of an `xi:include`.
struct Children<'a, 'c, 's> {
    lexer: &'a mut Lexer,
    context: &'a mut Context<'c, 's>,
    scopes: &'a mut Scopes,
}

impl Children<'_, '_, '_> {
    /// Up to and including the start tag of a fallback, or else to the end.
    fn fallback(&mut self, inside: Written<'_>) -> Result<Option<Tag>> {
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
    fn skip(&mut self, inside: Written<'_>, mut has_had_one: bool) -> Result<()> {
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
