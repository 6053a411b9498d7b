//! Normalised SGML: every tag is there, and every attribute has its name and its quotes.

mod checker;
mod escape;

use std::fmt::Write;

pub use checker::Checker;
use dtd_core::Error;
use escape::{Escaper, Place};

use crate::grammar::{Content, Element, Grammar, Preset, Value};
use crate::prolog::Prolog;

/// Writes one document, and fails where it would not be valid. IDs are for the caller to check.
pub struct Writer<'g> {
    grammar: &'g Grammar,
    prolog: Option<&'g Prolog>,
    checker: Checker<'g>,
    escaper: Escaper<'g>,
    out: String,
    /// For each open element, whether it has an end tag.
    open: Vec<bool>,
    /// The text since the last tag. How it is written depends on all of it.
    text: String,
}

impl<'g> Writer<'g> {
    /// One that keeps the header, the identifiers and the files of data of a `prolog` that was read.
    pub fn new(grammar: &'g Grammar, prolog: Option<&'g Prolog>) -> Self {
        let (checker, escaper) = (Checker::new(grammar), Escaper::new(grammar));
        Self {
            grammar,
            prolog,
            checker,
            escaper,
            out: String::new(),
            open: Vec::new(),
            text: String::new(),
        }
    }

    /// Opens an element. An attribute that has its default is left out.
    pub fn start(&mut self, name: &str, attributes: &[(&str, &str)]) -> Result<(), Error> {
        match self.open.is_empty() {
            true => self.write_prolog(name),
            false => self.write_text()?,
        }
        let (element, has_end_tag) = self.checker.start(name, attributes)?;
        self.out.extend(["<", &element.name]);
        for &(name, value) in attributes
            .iter()
            .filter(|(name, value)| !is_default(self.grammar, element, name, value))
        {
            self.out.extend([" ", name, "=\""]);
            self.escaper.append(value, Place::Attribute, &mut self.out)?;
            self.out.push('"');
        }
        self.out.push('>');
        self.open.push(has_end_tag);
        Ok(())
    }

    /// Adds text to the innermost element.
    pub fn text(&mut self, text: &str) -> Result<(), Error> {
        self.text.push_str(text);
        self.checker.text(text)
    }

    /// Closes the innermost element.
    pub fn end(&mut self) -> Result<(), Error> {
        let has_end_tag = self.open.pop() == Some(true);
        if has_end_tag {
            self.write_text()?;
        }
        let element = self.checker.end()?;
        self.out.extend(
            element.filter(|_| has_end_tag).into_iter().flat_map(|it| ["</", &it.name, ">"]),
        );
        Ok(())
    }

    /// The document.
    pub fn finish(self) -> String {
        self.out + "\n"
    }

    /// Writes what stands before the next tag: the text or, where white space means nothing, a line end.
    fn write_text(&mut self) -> Result<(), Error> {
        let (text, (element, map)) = (std::mem::take(&mut self.text), self.checker.innermost());
        let place = match element.map(|element| &element.content) {
            Some(Content::Characters) => Place::Characters,
            Some(Content::Replaceable) => Place::Content(None),
            _ => Place::Content(map),
        };
        if element.is_some_and(|element| !element.is_mixed())
            && !map.is_some_and(|map| map.may_begin_with(b'\n'))
        {
            self.out.push('\n');
        }
        self.escaper.append(&text, place, &mut self.out)
    }

    fn write_prolog(&mut self, root: &str) {
        let (mut subset, own) =
            (String::new(), self.prolog.and_then(Prolog::id).map(ToString::to_string));
        if let Some(prolog) = self.prolog {
            self.out.extend(prolog.header.as_deref());
            let _infallible =
                prolog.entities.show(&mut subset, |it| matches!(it, Value::Unparsed(..)));
        }
        let _infallible = match (own.as_ref().unwrap_or(&self.grammar.identifier), &*subset) {
            (id, "") if id.is_empty() => Ok(()),
            (id, "") => writeln!(self.out, "<!DOCTYPE {root} {id}>"),
            (id, subset) => writeln!(self.out, "<!DOCTYPE {root} {id} [\n{subset}]>"),
        };
    }
}

fn is_default(grammar: &Grammar, element: &Element, name: &str, value: &str) -> bool {
    let attribute = element.attribute(&grammar.fold(name));
    attribute.is_some_and(
        |it| matches!(&it.preset, Preset::Default(own) | Preset::Fixed(own) if own == value),
    )
}
