//! The one error type, for DTDs and documents alike.

mod location;
pub(crate) mod printable;
mod render;
mod repair;
pub(crate) mod suggest;

use std::io;
use std::path::Path;
use std::sync::Arc;

pub use location::Location;
use printable::one_line;
pub use repair::Repair;

/// Something wrong with a DTD or a document: what it is, where it is, and often how to cure it.
///
/// `Display` gives one line. The alternate form, `{:#}`, adds the source line and the chain of
/// modules and entities that led there, as rustc would. Control characters from the input or a
/// file's name are shown as escapes, so either form is safe to print.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    file: Option<Arc<Path>>,
    location: Option<Location>,
    path: Option<String>,
    notes: Vec<String>,
    /// With the length of the message before the words for it.
    repair: Option<(Repair, usize)>,
    cause: Option<Arc<io::Error>>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or stream could not be read or written.
    Io,
    /// The input is not XML: bad syntax, a bad encoding or a forbidden character.
    NotWellFormed,
    /// The input is XML, but breaks a rule of the DTD, or is a DTD that breaks a rule of XML.
    Invalid,
    /// The input goes beyond one of the [`Limits`](crate::Limits).
    Limit,
    /// The input names a URL, or a file that the caller has not allowed.
    Refused,
    /// An option does not fit the DTD.
    Usage,
    /// The DTD is legal, but probably not what its author meant.
    Warning,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What was found and what was expected, without the place or the help.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to cure it, where that is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// For a warning about a document, what was done. Its message says so too.
    pub fn repair(&self) -> Option<&Repair> {
        self.0.repair.as_ref().map(|(repair, _)| repair)
    }

    /// The file, if the input came from one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line, from 1. Errors in writing and in opening a file have none.
    pub fn line(&self) -> Option<usize> {
        self.location().map(Location::line)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> Option<usize> {
        self.location().map(Location::column)
    }

    /// The place, with its source line.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The path of the enclosing element, such as `/people_list/person[2]`.
    ///
    /// The index counts siblings of the same name, and is left out for the first.
    pub fn path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// The modules and entities that led to the place, innermost first.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.0.notes.iter().map(String::as_str)
    }
}

/// Constructors for this project's crates.
#[doc(hidden)]
impl Error {
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: one_line(message.into()),
            help: None,
            file: None,
            location: None,
            path: None,
            notes: Vec::new(),
            repair: None,
            cause: None,
        }))
    }

    pub fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NotWellFormed, message)
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub fn io(doing: &str, cause: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, format!("cannot {doing}: {cause}"));
        error.0.cause = Some(Arc::new(cause));
        error
    }

    /// Adds to the help.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        let help = one_line(help.into());
        self.0.help = Some(match self.0.help.take() {
            Some(earlier) => format!("{earlier}; {help}"),
            None => help,
        });
        self
    }

    /// Puts another cure before the help.
    pub(crate) fn with_easier_help(mut self, help: &str) -> Self {
        let harder = self.0.help.replace(help.to_owned());
        self.with_optional_help(harder.map(|harder| format!("or {harder}")))
    }

    pub fn with_optional_help(self, help: Option<impl Into<String>>) -> Self {
        match help {
            Some(help) => self.with_help(help),
            None => self,
        }
    }

    /// The message, less what was done.
    pub fn fault(&self) -> &str {
        self.0.repair.as_ref().map_or(&self.0.message, |&(_, length)| &self.0.message[..length])
    }

    /// Says what was done, in place of anything that was said before.
    pub fn with_repair(mut self, repair: Repair) -> Self {
        let length = self.0.repair.take().map_or(self.0.message.len(), |(_, length)| length);
        self.0.message.replace_range(length.., &one_line(format!("; it was {repair}")));
        self.0.repair = Some((repair, length));
        self
    }

    pub fn with_note(mut self, note: String) -> Self {
        self.0.notes.push(one_line(note));
        self
    }

    pub fn with_path(mut self, path: String) -> Self {
        self.0.path = (!path.is_empty()).then_some(path);
        self
    }

    /// Names the file, unless a place is already known.
    pub fn in_file(mut self, file: &Path) -> Self {
        if self.0.location.is_none() {
            self.0.file = Some(file.into());
        }
        self
    }

    /// Sets the place, unless a more exact one is already known.
    pub fn at(mut self, location: Location) -> Self {
        if self.0.location.is_none() {
            self.0.file = location.file().map(Arc::from);
            self.0.location = Some(location);
        }
        self
    }

    pub(crate) fn at_offset(self, offset: usize) -> Fault {
        Fault { error: self, offset }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}

/// An error from a function that sees only a piece of text. Its caller knows where that piece is.
#[derive(Debug)]
pub struct Fault {
    /// The error, still without a place.
    pub error: Error,
    /// The byte offset in the text that the function was given.
    pub offset: usize,
}
