//! Text and attributes as the types that a user names.

use dtd_core::internal::quoted;

use super::Given;
use crate::parse::problems::Lenient;
use crate::parse::{AnyParser, END};
use crate::{Error, Text};

/// Parses text as a user's type, or tells why not.
pub type Parse<T> = fn(&str) -> Result<T, String>;

impl AnyParser<'_, '_> {
    /// As [`text`](Self::text), as a user's type.
    pub fn parsed_text<T: Send + Sync>(&mut self, parse: Parse<T>) -> Option<T> {
        self.input.set_bookmark(self.tag_start);
        let text = self.text();
        let is_whole = self.peek() == END;
        let cause = match is_whole.then(|| parse_trimming(&text, parse))? {
            Ok(value) => return Some(value),
            Err(cause) => cause,
        };
        self.trail.reopen();
        let error = rejection(&format!("the text {}", quoted(&text)), &cause);
        let bookmark =
            self.input.bookmark().filter(|_| self.entities.last().is_none_or(|open| open.is_file));
        self.reject(bookmark.into_iter().fold(error, Error::at), self.input.pos, Lenient::Fails);
        self.trail.close();
        None
    }

    fn reject(&mut self, error: Error, at: usize, lenient: Lenient) {
        if !self.is_stopped() {
            self.report(error, at, lenient);
            self.token = self.settle(Ok(self.token));
        }
    }

    /// An attribute or its default, as a user's type.
    pub fn parsed_attribute<T: Send + Sync>(&mut self, index: usize, parse: Parse<T>) -> Option<T> {
        let attribute = &self.top.rules.attributes[index];
        for text in [self.given(index).map(Given::to_text), attribute.default().map(Text::from)]
            .into_iter()
            .flatten()
        {
            self.hold(text.len());
            match parse_trimming(&text, parse) {
                Ok(value) => return Some(value),
                Err(cause) => {
                    let lenient = Lenient::unless(
                        attribute.is_required || attribute.default() == Some(&text),
                    );
                    self.reject(
                        rejection(&format!("{}={}", attribute.name(), quoted(&text)), &cause),
                        self.tag_start,
                        lenient,
                    );
                }
            }
        }
        None
    }
}

fn rejection(what: &str, cause: &str) -> Error {
    Error::invalid(format!("found {what}, expected {cause}"))
}

/// `<year> 2024 </year>` is a number too, but a type that can keep the spaces gets them.
fn parse_trimming<T>(text: &str, parse: Parse<T>) -> Result<T, String> {
    parse(text).or_else(|cause| match text.trim_ascii() {
        trimmed if trimmed.len() < text.len() => parse(trimmed),
        _ => Err(cause),
    })
}
