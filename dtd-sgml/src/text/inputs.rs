//! The document or DTD, and the entities that are open in it.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use dtd_core::internal::files::{Files, Found, Named};
use dtd_core::internal::limits::{Bound, Expansion, Limit};
use dtd_core::internal::text::{Input, Origin, Role};
use dtd_core::model::ExternalId;
use dtd_core::{Error, ErrorKind, Limits, Location};

use super::bytes::Ahead;
use super::ofx::Header;

/// An OFX header is within this many bytes.
const HEAD: u64 = 2048;
/// No token is told from another by more bytes after it than this.
const LOOK_AHEAD: usize = 8;
/// Opening a file takes as long as expanding this many bytes.
const FILE_COST: usize = 4096;

/// What a text begins with, and its length.
pub(crate) type Scanned<T> = Result<(T, usize), Snag>;

/// Why a text begins with no token.
pub(crate) enum Snag {
    /// It ends in the middle of this, which that would close.
    Unclosed(&'static str, &'static str),
    At(usize, Error),
}

pub(crate) struct Inputs {
    top: Frame,
    outer: Vec<Frame>,
    ahead: Ahead,
    /// How the files of general entities are read.
    like: Origin,
    files: Files,
    expansion: Expansion,
}

struct Frame {
    text: Input,
    /// The reference to it, less its `;`, and where that is in the outer text.
    name: String,
    at: usize,
    is_file: bool,
    is_at_record_start: bool,
}

/// Opening and reading.
impl Inputs {
    /// Stands after any OFX header, which it gives too.
    pub fn open(
        source: &mut dyn Read,
        origin: &Origin,
        files: Files,
        limits: Limits,
    ) -> Result<(Self, Option<String>), Error> {
        let mut like = origin.clone();
        let cannot_read = |cause| Error::io("read the input", cause);
        let in_file = |error: Error| origin.file.iter().fold(error, |it, file| it.in_file(file));
        let (mut ahead, head) = Ahead::of(source, HEAD).map_err(cannot_read).map_err(in_file)?;
        let header = Header::of(&head);
        like.encoding = like.encoding.or_else(|| Some(header.as_ref()?.encoding()?.into()));
        like.has_one_line_end = header.is_none();
        let (text, _) = Input::open(&mut ahead.before(source), &like, Role::Document, &limits)?;
        like.is_string = false;
        let top =
            Frame { text, name: String::new(), at: 0, is_file: true, is_at_record_start: false };
        let mut inputs =
            Self { top, outer: Vec::new(), ahead, like, files, expansion: Expansion::new(limits) };
        if header.is_some() {
            inputs.need(source, 4 * HEAD as usize);
            inputs.advance(inputs.rest().find('<').unwrap_or(0));
        }
        Ok((inputs, header.map(Header::into_text)))
    }

    /// The text of the innermost entity from the position on, as far as it has been read.
    #[inline]
    pub fn rest(&self) -> &str {
        self.top.text.rest()
    }

    /// That text, and the offset in it of the last `<` that has been read and has no repair before it.
    #[inline]
    pub fn whole_tags(&mut self) -> (&str, usize) {
        let text = &mut self.top.text;
        text.find_whole_tags(usize::MAX);
        (text.rest(), text.whole_tags_end().saturating_sub(text.pos))
    }

    /// That text from the offset `at` on.
    #[inline]
    pub fn text_from(&self, at: usize) -> &str {
        &self.top.text.text()[at..]
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.top.text.pos
    }

    #[inline]
    pub fn advance(&mut self, length: usize) {
        self.top.text.pos += length;
    }

    /// Whether a record start comes next, which the text does not show.
    #[inline]
    pub fn is_at_record_start(&self) -> bool {
        self.top.is_at_record_start && !(self.top.is_file && self.rest().is_empty())
    }

    #[inline]
    pub fn set_at_record_start(&mut self, is_there: bool) {
        self.top.is_at_record_start = is_there;
    }

    /// Reads until `count` bytes follow the position, or there are no more.
    #[inline]
    pub fn need(&mut self, source: &mut dyn Read, count: usize) {
        if self.rest().len() < count {
            self.top.text.need(&mut self.ahead.before(source), count);
        }
    }

    /// Lets go of the text that has been read. Offsets are then void.
    #[inline]
    pub fn release(&mut self) {
        self.top.text.discard();
    }

    /// What `lex` finds at the position, once enough has been read that more would not change it.
    #[inline]
    pub fn scan<T>(
        &mut self,
        source: &mut dyn Read,
        mut lex: impl FnMut(&str) -> Scanned<T>,
    ) -> Result<(T, usize), Error> {
        loop {
            let (scanned, held) = (lex(self.rest()), self.rest().len());
            let seen = match scanned {
                Ok((_, seen)) | Err(Snag::At(seen, _)) => seen,
                Err(Snag::Unclosed(..)) => held,
            };
            if seen + LOOK_AHEAD <= held || !self.read_more(source, seen)? {
                return scanned.map_err(|snag| self.error_for(snag));
            }
        }
    }

    /// False if there is no more. An error that has ended the text is reported once it is reached.
    #[cold]
    fn read_more(&mut self, source: &mut dyn Read, seen: usize) -> Result<bool, Error> {
        let (held, at) = (self.rest().len(), self.position());
        self.bound(Limit::TagSize).check(seen).map_err(|error| self.locate(error, at))?;
        self.need(source, 2 * held + LOOK_AHEAD);
        if self.rest().len() == held && seen == held {
            self.top.text.check_end().map_err(|error| self.locate(in_sgml_terms(error), at))?;
        }
        Ok(self.rest().len() > held)
    }

    #[cold]
    fn error_for(&self, snag: Snag) -> Error {
        let (offset, error) = match snag {
            Snag::At(offset, error) => (offset, error),
            Snag::Unclosed(what, closer) => {
                let error = Error::syntax(format!("this {what} is never closed"));
                (0, error.with_help(format!("add `{closer}`, in the same file or entity")))
            }
        };
        self.locate(error, self.position() + offset)
    }

    /// The warning for bytes before the position that were mended.
    #[inline]
    pub fn take_repair(&mut self) -> Option<Error> {
        let (at, warning) = self.top.text.take_repair()?;
        Some(self.locate(in_sgml_terms(warning), at))
    }
}

/// Entities.
impl Inputs {
    /// How many are open.
    #[inline]
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Whether the innermost text is a file's.
    #[inline]
    pub fn is_in_file(&self) -> bool {
        self.top.is_file
    }

    /// Goes on in `text`, for the reference at `at`. `name` has its `&` or `%`.
    pub fn enter_text(&mut self, name: String, text: &str, at: usize) -> Result<(), Error> {
        self.check_nesting(&name)?;
        self.expansion().charge_entity(text)?;
        self.enter(Frame {
            text: Input::of_text(text, None),
            name,
            at,
            is_file: false,
            is_at_record_start: false,
        });
        Ok(())
    }

    /// The same, for an entity in a file.
    pub fn enter_file(&mut self, name: String, found: Found, at: usize) -> Result<(), Error> {
        self.check_nesting(&name)?;
        let text = self.read_file(found, !name.starts_with('&'))?;
        self.enter(Frame { text, name, at, is_file: true, is_at_record_start: true });
        Ok(())
    }

    /// Finds the file of an entity or a DTD, if it may be read.
    pub fn find(&mut self, id: &ExternalId, named: Named<'_>) -> Result<Found, Error> {
        self.files.open_named(id, named)
    }

    /// All the text of a file. One of a DTD's is UTF-8 or else Latin-1, whatever the document is.
    pub fn read_file(&mut self, found: Found, is_of_dtd: bool) -> Result<Input, Error> {
        let (is_new, mut like) = (found.is_new, self.like.clone());
        like.is_mended |= is_of_dtd;
        like.has_one_line_end = !is_of_dtd;
        like.encoding.take_if(|_| is_of_dtd);
        let (file, _) =
            found.read_whole(&like, Role::Text, self.limits()).map_err(in_sgml_terms)?;
        let open = self.outer.iter().chain([&self.top]).skip(1).map(|frame| frame.text.end());
        self.bound(Limit::EntitySize).check(open.sum::<usize>() + file.end())?;
        if is_new {
            self.expansion().add_file(file.text())?;
        } else {
            self.expansion().charge(FILE_COST)?;
            self.expansion().charge_entity(file.text())?;
        }
        Ok(file)
    }

    fn enter(&mut self, frame: Frame) {
        self.outer.push(std::mem::replace(&mut self.top, frame));
    }

    fn check_nesting(&self, name: &str) -> Result<(), Error> {
        let open = self.outer.iter().chain([&self.top]).skip(1).map(|frame| &*frame.name);
        self.expansion.check_nesting(name, open)
    }

    /// Goes on after the reference to the innermost entity. False if none is open.
    pub fn leave(&mut self) -> bool {
        self.outer.pop().map(|outer| self.top = outer).is_some()
    }

    /// The account of what has been expanded.
    pub fn expansion(&mut self) -> &mut Expansion {
        self.expansion.document_bytes = self.outer.first().unwrap_or(&self.top).text.consumed();
        &mut self.expansion
    }

    pub fn files(&mut self) -> &mut Files {
        &mut self.files
    }

    pub fn into_files(self) -> Files {
        self.files
    }

    pub fn limits(&self) -> &Limits {
        &self.expansion.limits
    }

    #[inline]
    pub fn bound(&self, limit: Limit) -> Bound {
        limit.within(self.limits())
    }
}

/// Places.
impl Inputs {
    /// The file that relative identifiers start from.
    pub fn file(&self) -> Option<Arc<Path>> {
        self.outwards().find_map(|frame| frame.text.file()).cloned()
    }

    fn outwards(&self) -> impl Iterator<Item = &Frame> {
        [&self.top].into_iter().chain(self.outer.iter().rev())
    }

    /// The place of `at`. In an internal entity, that of the reference in the nearest file.
    pub fn location(&self, at: usize) -> Location {
        let (mut frame, mut at) = (&self.top, at);
        for outer in self.outer.iter().rev() {
            if !frame.is_file {
                (frame, at) = (outer, frame.at);
            }
        }
        frame.text.location(at)
    }

    /// Gives `error` the place of `at`, unless it has one, and the entities that lead there.
    #[cold]
    pub fn locate(&self, error: Error, at: usize) -> Error {
        let pairs = self.outwards().zip(self.outer.iter().rev());
        pairs.fold(
            error.at(self.location(at)),
            |error, (Frame { name, at, is_file, .. }, outer)| {
                let end = if name.starts_with(['&', '%']) { ";" } else { "" };
                error.with_note(match (is_file, outer.is_file) {
                    (true, true) => format!(
                        "this file is included by {name}{end} at {}",
                        outer.text.location(*at)
                    ),
                    (true, false) => format!("this file is included by {name}{end}"),
                    (false, _) => format!("in the text of {name}{end}"),
                })
            },
        )
    }
}

/// The decoder's cures are for XML, which can declare its encoding.
fn in_sgml_terms(error: Error) -> Error {
    let is_of_decoder = error.location().is_some() || error.repair().is_some();
    if error.kind() != ErrorKind::NotWellFormed || !is_of_decoder {
        return error;
    }
    let (message, cure) = match error.fault().strip_suffix(" in XML") {
        Some(forbidden) => (format!("{forbidden} in SGML"), "write it as a character reference"),
        None => (
            error.fault().to_owned(),
            "name the file's encoding, as in `encoding(\"latin1\")` (`--encoding latin1`)",
        ),
    };
    let reworded = Error::syntax(message).with_help(cure);
    let reworded = error.location().cloned().into_iter().fold(reworded, Error::at);
    match error.repair() {
        Some(repair) => reworded.with_repair(repair.clone()),
        None => reworded.with_help("or let `recover(true)` (`--recover`) mend it"),
    }
}
