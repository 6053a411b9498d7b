//! From the start tag of an `xi:include` to where its content can be read.

use std::ops::Range;
use std::sync::Arc;

use dtd_core::internal::files::{Found, is_remote};
use dtd_core::internal::limits::Limit;
use dtd_core::internal::text::Input;
use dtd_core::internal::wording::quoted;

use super::pointer::Pointer;
use super::request::Request;
use super::walk::Tag;
use super::{Children, Content, Guest, Inclusion, Key, Lexer, Result, Scopes, Written};
use crate::doctype::Subset;
use crate::read::events::Context;
use crate::read::events::front::scopes::{BASE, joined};
use crate::read::events::tokenize::{self, Fatal};
use crate::{Error, ErrorKind, ExternalId, Text};

/// The stages, lent for one `xi:include`.
pub(in crate::read::events::front) struct Include<'a, 'c, 's> {
    pub lexer: &'a mut Lexer,
    pub context: &'a mut Context<'c, 's>,
    pub scopes: &'a mut Scopes,
    pub around: Written<'a>,
    /// Those that it is inside, outermost first.
    pub outer: &'a [Inclusion],
    pub at: usize,
}

/// What stands in its place.
enum Choice {
    Resource(Box<Resource>),
    /// With the name that it was written with.
    Fallback(Text),
    Nothing,
}

/// A file that has been read, and that has the content.
enum Resource {
    Text(Input),
    Element { file: Input, subset: Arc<Subset>, key: Key, pointer: Option<Pointer> },
}

/// A resource, or an error for which there may be a fallback.
type Attempt = std::result::Result<Resource, Error>;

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
            (tag, Choice::Fallback(fallback)) => {
                let content = Content::Fallback { include: tag.name, fallback };
                return Ok(Some(Inclusion { depth: depth + 1, entities, content }));
            }
            (_, Choice::Nothing) => {
                self.scopes.leave(depth);
                return Ok(None);
            }
            (tag, Choice::Resource(resource)) => self.enter(&tag, *resource)?,
        };
        Ok(Some(Inclusion { depth, entities, content }))
    }

    /// Reads all of the element, or else up to the inside of its fallback.
    fn choose(&mut self, name: Range<usize>) -> Result<(Tag, Choice)> {
        let tag = Tag::read(self.lexer, self.context, self.around, name)?;
        let attempt = self.load(&tag)?;
        let inside = Written { depth: self.around.depth + 1, name: &tag.name, ..self.around };
        let mut children =
            Children { lexer: self.lexer, context: self.context, scopes: self.scopes };
        let choice = match attempt {
            Ok(resource) if tag.is_empty => Choice::Resource(resource.into()),
            Ok(resource) => {
                children.skip(inside, false).map(|()| Choice::Resource(resource.into()))?
            }
            Err(error) if tag.is_empty => return Err(Fatal::At(error, self.at)),
            Err(error) => match children.fallback(inside)?.ok_or(Fatal::At(error, self.at))? {
                Tag { is_empty: true, .. } => {
                    children.skip(inside, true).map(|()| Choice::Nothing)?
                }
                Tag { name, .. } => Choice::Fallback(name),
            },
        };
        Ok((tag, choice))
    }

    fn load(&mut self, tag: &Tag) -> Result<Attempt> {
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
            self.context.inputs.charge(file.end()).map_err(here)?;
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
        let (entities, hidden) = (self.context.inputs.entity_count(), self.scopes.hide());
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
