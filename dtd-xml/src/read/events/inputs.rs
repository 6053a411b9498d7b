//! The text that is being read: the document, and the entities that are open in it.

use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use dtd_core::internal::files::{Files, Found, Provenance};
use dtd_core::internal::limits::{Bound, Expansion, Limit};
use dtd_core::internal::subset::{DtdParser, Instructions, Prolog};
use dtd_core::internal::text::attribute_value::{self, Lookup};
use dtd_core::internal::text::{Declaration, Fault, Input, Marked, Origin, Role, Version};
use dtd_core::model::{Entity, EntityValue, ExternalId};

#[cfg(feature = "sgml")]
use super::sgml::SgmlInput;
use crate::doctype::Subset;
use crate::schema::{Ahead, Schema};
use crate::{Error, Limits, Location};

/// Opening a file takes as long as expanding this many bytes.
const FILE_COST: usize = 4096;

pub(super) struct Inputs {
    /// The document, or the innermost open entity.
    window: Input,
    entities: Vec<OpenEntity>,
    /// Text and values that are not in the window as they stand.
    spare: String,
    files: Files,
    /// How other files are read.
    like: Origin,
    expansion: Expansion,
    /// Where the last record began, if that was in an entity.
    record: Option<Box<Location>>,
    /// It has an SGML document's text, and so knows every place.
    #[cfg(feature = "sgml")]
    sgml: Option<Box<SgmlInput>>,
}

/// A file that XInclude brings is one too.
struct OpenEntity {
    /// Empty for such a file.
    name: String,
    is_file: bool,
    /// The text that holds the reference, and where the reference is in it.
    outer: Input,
    at: usize,
    /// How many elements were open at the reference.
    depth: usize,
}

/// Some text of the [`Inputs`], which is there until the next token is read.
#[derive(Clone, Copy, Default)]
pub(super) struct Piece {
    start: usize,
    end: usize,
    in_spare: bool,
}

impl Piece {
    #[inline]
    pub fn in_window(Range { start, end }: Range<usize>) -> Self {
        Self { start, end, in_spare: false }
    }

    pub fn is_in_window(self) -> bool {
        !self.in_spare
    }

    /// Where it is in [its buffer](Inputs::buffer_of).
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A reference in content to an entity that is declared.
pub(super) struct Reference<'a> {
    pub entity: &'a Entity,
    pub at: usize,
    /// How many elements are open.
    pub depth: usize,
    /// Whether text may stand there.
    pub is_in_text: bool,
}

impl Inputs {
    pub fn new(window: Input, files: Files, expansion: Expansion, are_mended: bool) -> Self {
        let (entities, spare, mut like) = <(_, _, Origin)>::default();
        like.is_mended = are_mended;
        Self {
            window,
            entities,
            spare,
            files,
            like,
            expansion,
            record: None,
            #[cfg(feature = "sgml")]
            sgml: None,
        }
    }

    #[inline]
    pub fn window(&self) -> &Input {
        &self.window
    }

    #[inline]
    pub fn window_mut(&mut self) -> &mut Input {
        &mut self.window
    }

    #[inline]
    pub fn is_sgml(&self) -> bool {
        #[cfg(feature = "sgml")]
        return self.sgml.is_some();
        #[cfg(not(feature = "sgml"))]
        false
    }

    pub fn limits(&self) -> Limits {
        self.expansion.limits
    }

    #[inline]
    pub fn bound(&self, limit: Limit) -> Bound {
        limit.within(&self.expansion.limits)
    }

    /// Whether a name that the quick path could take may be too long.
    pub fn limits_short_names(&self) -> bool {
        self.bound(Limit::NameSize).value() < size_of::<Ahead>()
    }

    /// Lets the quick path go as far as it safely can. That is never in an entity, where tags must
    /// balance, nor so far that a tag, a text or a name could be beyond its limit.
    pub fn find_whole_tags(&mut self) {
        if self.entities.is_empty() && !self.limits_short_names() {
            let [tag, text] =
                [Limit::TagSize, Limit::TextSize].map(|limit| self.bound(limit).value());
            self.window.find_whole_tags(tag.min(text));
        }
    }
}

/// Pieces of text.
impl Inputs {
    #[inline]
    pub fn buffer_of(&self, piece: Piece) -> &str {
        if piece.in_spare { &self.spare } else { self.window.padded() }
    }

    #[inline]
    pub fn text(&self, piece: Piece) -> &str {
        &self.buffer_of(piece)[piece.range()]
    }

    /// Holds `text` beside the pieces that are held already.
    pub fn keep(&mut self, text: &str) -> Piece {
        self.spare.push_str(text);
        Piece { start: self.spare.len() - text.len(), end: self.spare.len(), in_spare: true }
    }

    /// Lets go of every piece, and of the text that has been read.
    pub fn release(&mut self) {
        self.spare.clear();
        self.window.discard();
    }

    /// As [`release`](Self::release), in the middle of a tag that holds no piece of its own yet.
    pub fn release_spare(&mut self) {
        self.spare.clear();
    }

    /// The value that the attribute's `literal` in the window spells. A fault's offset is in the
    /// window too.
    pub fn attribute_value(
        &mut self,
        literal: Range<usize>,
        version: Version,
        lookup: &mut Lookup<'_, '_>,
    ) -> Result<Piece, Fault> {
        self.count_document();
        let (text, start) = (&self.window.text()[literal.clone()], self.spare.len());
        if !text.bytes().any(|byte| byte == b'&' || byte < b' ') {
            return Ok(Piece::in_window(literal));
        }
        attribute_value::normalize(text, version, &mut self.expansion, lookup, &mut self.spare)
            .map_err(|fault| Fault { offset: literal.start + fault.offset, ..fault })?;
        Ok(Piece { start, end: self.spare.len(), in_spare: true })
    }

    /// As [`attribute_value`](Self::attribute_value), for a `literal` that is not in the window.
    pub fn mended_value(
        &mut self,
        literal: &str,
        version: Version,
        lookup: &mut Lookup<'_, '_>,
    ) -> Result<Piece, Fault> {
        self.count_document();
        let start = self.spare.len();
        attribute_value::normalize(literal, version, &mut self.expansion, lookup, &mut self.spare)?;
        Ok(Piece { start, end: self.spare.len(), in_spare: true })
    }
}

/// Entities.
impl Inputs {
    /// How many elements were open at the reference to the innermost entity, if one is open.
    pub fn entity_depth(&self) -> Option<usize> {
        self.entities.last().map(|open| open.depth)
    }

    /// Goes on in the entity's text or, if that is plain, gives it.
    pub fn expand<'p>(
        &mut self,
        Reference { entity, at, depth, is_in_text }: Reference<'_>,
        version: Version,
        provenance: impl FnOnce() -> Option<Provenance<'p>>,
    ) -> Result<Option<Piece>, Error> {
        self.count_document();
        self.expansion.check_nesting(&entity.name, self.entities.iter().map(|open| &*open.name))?;
        let (window, is_file) = match &entity.value {
            EntityValue::Internal(text) => {
                self.expansion.charge_entity(text)?;
                if is_in_text && !text.bytes().any(|byte| matches!(byte, b'<' | b'&' | b']')) {
                    return Ok(Some(self.keep(text)));
                }
                (Input::of_text(text, None), false)
            }
            EntityValue::External(id) => {
                let found = self.files.open(id, provenance())?;
                (self.read_file(found, None, Role::Entity(version))?.0, true)
            }
            EntityValue::Unparsed(..) => {
                let message =
                    format!("the unparsed entity `{}` cannot be used in content", entity.name);
                return Err(
                    Error::syntax(message).with_help("name it in an ENTITY attribute instead")
                );
            }
        };
        let outer = std::mem::replace(&mut self.window, window);
        self.entities.push(OpenEntity { name: entity.name.clone(), is_file, outer, at, depth });
        Ok(None)
    }

    /// Goes on after the reference to the innermost entity.
    pub fn close_entity(&mut self) {
        if let Some(open) = self.entities.pop() {
            self.window = open.outer;
        }
    }

    /// How many are open.
    pub fn entity_count(&self) -> usize {
        self.entities.len()
    }

    /// Unpins the window that was read when `count` entities were open.
    pub fn unpin_at(&mut self, count: usize) {
        self.entities.get_mut(count).map_or(&mut self.window, |open| &mut open.outer).unpin();
    }

    /// Counts `bytes` that a default brings against the limit for expansion.
    pub fn charge(&mut self, bytes: usize) -> Result<(), Error> {
        self.count_document();
        self.expansion.charge(bytes)
    }

    /// A file counts as input the first time that it is read, and as expansion after that.
    fn read_file(
        &mut self,
        found: Found,
        encoding: Option<&str>,
        role: Role,
    ) -> Result<(Input, Declaration), Error> {
        let (is_new, mut like) = (found.is_new, self.like.clone());
        like.encoding = encoding.map(Into::into);
        let (file, declaration) = found.read_whole(&like, role, &self.expansion.limits)?;
        let open =
            self.entities.iter().map(|open| &open.outer).chain([&self.window, &file]).skip(1);
        self.bound(Limit::EntitySize).check(open.map(Input::end).sum())?;
        if is_new {
            self.expansion.add_file(file.text())?;
        } else {
            self.expansion.charge(FILE_COST)?;
            self.expansion.charge_entity(file.text())?;
        }
        Ok((file, declaration))
    }

    fn count_document(&mut self) {
        self.expansion.document_bytes = self.document().consumed();
    }

    fn document(&self) -> &Input {
        self.entities.first().map_or(&self.window, |open| &open.outer)
    }
}

/// Files that XInclude brings.
impl Inputs {
    /// The file that relative references start from.
    pub fn file(&self) -> Option<&Arc<Path>> {
        let outwards = self.entities.iter().rev().map(|open| &open.outer);
        [&self.window].into_iter().chain(outwards).find_map(Input::file)
    }

    pub fn document_file(&self) -> Option<&Arc<Path>> {
        self.document().file()
    }

    pub fn open(&mut self, id: &ExternalId) -> Result<Found, Error> {
        self.count_document();
        Limit::EntityDepth.within(&self.expansion.limits).check(self.entities.len() + 1)?;
        self.files.open(id, None)
    }

    /// Reads a file that is to be included as text.
    pub fn read_text(&mut self, found: Found, encoding: Option<&str>) -> Result<Input, Error> {
        Ok(self.read_file(found, encoding, Role::Text)?.0)
    }

    /// Reads a document that is to be included, and stands after its prolog.
    pub fn read_document(
        &mut self,
        found: Found,
        schema: &Schema,
    ) -> Result<(Input, Subset), Error> {
        let (mut file, declaration) = self.read_file(found, None, Role::Included)?;
        let (mut parser, rest) =
            (DtdParser::new(self.files.policy(), self.limits()), &mut io::empty());
        let prolog =
            Prolog::of_document(&declaration, &mut file, rest, &mut parser, Instructions::Skip)?;
        let (subset, _, expansion) = Subset::beside_schema(prolog, parser, schema)?;
        self.expansion.absorb(&expansion).map(|()| (file, subset))
    }

    /// Goes on in a `file` that the tag at `at` includes, at `depth`.
    pub fn enter(&mut self, file: Input, at: usize, depth: usize) {
        let outer = std::mem::replace(&mut self.window, file);
        self.entities.push(OpenEntity { name: String::new(), is_file: true, outer, at, depth });
    }

    /// Has the entities after the first `count` begin at `depth`.
    pub fn set_entity_depths(&mut self, count: usize, depth: usize) {
        self.entities[count..].iter_mut().for_each(|open| open.depth = depth);
    }

    /// Closes the entities after the first `count`.
    pub fn close_entities(&mut self, count: usize) {
        while self.entities.len() > count {
            self.close_entity();
        }
    }
}

/// An SGML document.
#[cfg(feature = "sgml")]
impl Inputs {
    pub fn of_sgml(sgml: SgmlInput, limits: Limits) -> Self {
        let empty =
            Self::new(Input::of_text("", None), Files::default(), Expansion::new(limits), false);
        Self { sgml: Some(Box::new(sgml)), ..empty }
    }

    #[inline]
    pub fn sgml(&mut self) -> Option<&mut SgmlInput> {
        self.sgml.as_deref_mut()
    }

    /// As [`keep`](Self::keep), for a `range` in the parser's last event.
    #[inline]
    pub fn keep_from_sgml(&mut self, range: Range<usize>) -> Piece {
        let start = self.spare.len();
        self.spare.extend(self.sgml.as_ref().map(|sgml| sgml.text(range)));
        Piece { start, end: self.spare.len(), in_spare: true }
    }
}

/// Parts of the document that are read apart.
impl Inputs {
    /// It may open no file, as which are new depends on all that came before.
    pub fn fork(&self) -> Option<Self> {
        Some(Self::new(self.window.fork()?, Files::default(), Expansion::new(self.limits()), false))
    }

    #[inline]
    pub fn is_used_up(&self) -> bool {
        self.window.is_used_up() && self.entities.is_empty()
    }

    /// Whether to [`join`](Self::join) `fork` would keep within the limits.
    pub fn can_join(&mut self, fork: &Self) -> bool {
        self.count_document();
        self.window.can_join(&fork.window) && self.expansion.has_room_for(&fork.expansion)
    }

    pub fn join(&mut self, fork: &Self) {
        let _has_room = self.expansion.absorb(&fork.expansion);
        self.window.join(&fork.window);
    }
}

/// Places.
impl Inputs {
    /// The place of `at`. In an internal entity, that of the reference in the nearest file.
    pub fn location(&self, at: usize) -> Location {
        #[cfg(feature = "sgml")]
        if let Some(sgml) = &self.sgml {
            return sgml.location();
        }
        match self.entities.iter().rev().take_while(|open| !open.is_file).last() {
            Some(open) => open.outer.location(open.at),
            None => self.window.location(at),
        }
    }

    /// The range of the document's text from `at` in the window to the position. In an entity, that
    /// of the outermost reference.
    #[inline]
    pub fn span_from(&self, at: usize) -> Range<usize> {
        let (document, at) = (self.document(), self.entities.first().map_or(at, |open| open.at));
        let end = document.consumed() as usize;
        end - (document.pos - at)..end
    }

    #[inline]
    pub fn mark_record(&mut self, at: usize) {
        let is_elsewhere = !self.entities.is_empty() || self.is_sgml();
        self.record = is_elsewhere.then(|| Box::new(self.location(at)));
        self.window.set_bookmark(Marked::Record, at);
    }

    /// Keeps the place of the tag at `at`, for [`at_bookmark`](Self::at_bookmark).
    #[inline]
    pub fn mark_tag(&mut self, at: usize) {
        #[cfg(feature = "sgml")]
        self.sgml().into_iter().for_each(SgmlInput::mark_tag);
        self.window.set_bookmark(Marked::Tag, at);
    }

    pub fn record_location(&self) -> Option<Location> {
        self.record.as_deref().cloned().or_else(|| self.document().bookmark(Marked::Record))
    }

    /// The offset in the window that is nearest to `skipped` bytes into `piece`.
    pub fn offset_in(&self, piece: Piece, skipped: usize) -> usize {
        if piece.in_spare { self.window.pos } else { piece.start + skipped }
    }

    /// Gives `error` the place of `at`, unless it has one, and the entities that lead there.
    pub fn locate(&self, error: Error, at: usize) -> Error {
        #[cfg(feature = "sgml")]
        if let Some(sgml) = &self.sgml {
            return sgml.locate(error);
        }
        self.entities.iter().rev().fold(error.at(self.location(at)), |error, open| {
            let place = || open.outer.location(open.at);
            error.with_note(match (&*open.name, open.is_file) {
                ("", _) => format!("this file is included at {}", place()),
                (name, true) => format!("this file is included by &{name}; at {}", place()),
                (name, false) => format!("in the text of &{name};"),
            })
        })
    }

    /// An error from the window, without a place that is of no use to the reader.
    pub fn keep_useful_place(&self, error: Error) -> Error {
        match self.is_in_file() {
            true => error,
            false => Error::new(error.kind(), error.message()).with_optional_help(error.help()),
        }
    }

    pub fn at_bookmark(&self, error: Error) -> Error {
        #[cfg(feature = "sgml")]
        if let Some(sgml) = &self.sgml {
            return sgml.at_marked_tag(error);
        }
        self.window
            .bookmark(Marked::Tag)
            .filter(|_| self.is_in_file())
            .into_iter()
            .fold(error, Error::at)
    }

    fn is_in_file(&self) -> bool {
        self.entities.last().is_none_or(|open| open.is_file)
    }
}
