//! Errors as text: one line, or laid out like rustc's.

use std::fmt::{self, Formatter};

use super::Error;
use super::printable::printable;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() { self.in_full(f) } else { self.in_one_line(f) }
    }
}

/// `main` and `unwrap` print this form, so it is meant to be read.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: ", self.kind())?;
        self.in_one_line(f)
    }
}

impl Error {
    fn in_one_line(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.location(), self.file()) {
            (Some(location), _) => write!(f, "{location}: ")?,
            (None, Some(file)) => write!(f, "{}: ", printable(&file.to_string_lossy()))?,
            (None, None) => {}
        }
        if let Some(path) = self.path() {
            write!(f, "in {}: ", printable(path))?;
        }
        f.write_str(self.message())?;
        self.help().map_or(Ok(()), |help| write!(f, " (help: {help})"))
    }

    fn in_full(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        let margin = " ".repeat(self.line().map_or(1, |line| line.to_string().len()));
        if let Some(location) = self.location() {
            let (before, after) = location.source_line();
            let indent = " ".repeat(before.chars().count());
            write!(f, "\n{margin}--> {location}\n{margin} |")?;
            write!(f, "\n{} | {before}{after}\n{margin} | {indent}^", location.line())?;
        } else if let Some(file) = self.file() {
            write!(f, "\n{margin}--> {}", printable(&file.to_string_lossy()))?;
        }
        if let Some(path) = self.path() {
            write!(f, "\n{margin} = note: in {}", printable(path))?;
        }
        for note in self.notes() {
            write!(f, "\n{margin} = note: {note}")?;
        }
        self.help().map_or(Ok(()), |help| write!(f, "\n{margin} = help: {help}"))
    }
}
