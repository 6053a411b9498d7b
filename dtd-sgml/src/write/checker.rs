//! Checks a tree against the rules that its types cannot hold.

use dtd_core::Error;
use dtd_core::internal::wording::quoted;

use crate::grammar::{Content, Element, Grammar, Map, Preset, TEXT};
use crate::instance::{Fit, Structure};

/// Checks exclusions, where inclusions hold, the order of mixed content, and the form of numbers and names.
pub struct Checker<'g> {
    grammar: &'g Grammar,
    structure: Structure,
    /// The innermost element's `#CONREF` attribute, if it has one and so must be empty.
    reference: Option<&'g str>,
}

impl<'g> Checker<'g> {
    /// For one document, with any root.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, structure: Structure::new(None), reference: None }
    }

    /// An element opens.
    pub fn open(&mut self, name: &str, attributes: &[(&str, &str)]) -> Result<(), Error> {
        self.start(name, attributes).map(drop)
    }

    /// Gives the element, and whether it has an end tag.
    pub(super) fn start(
        &mut self,
        name: &str,
        attributes: &[(&str, &str)],
    ) -> Result<(&'g Element, bool), Error> {
        let (grammar, naming) = (self.grammar, &self.grammar.declaration.naming);
        let id =
            grammar.id(name).ok_or_else(|| Error::invalid(format!("<{name}> is not declared")))?;
        self.check_has_content()?;
        let fit =
            self.structure.fit(grammar, id).ok_or_else(|| self.structure.misfit(grammar, id))?;
        self.structure.advance(grammar, id, fit);
        self.structure.push(grammar, Some(id), fit == Fit::Included, false);
        for (name, value) in attributes {
            let Some(attribute) = grammar[id].attribute(&naming.fold(name)) else { continue };
            match &attribute.preset {
                Preset::Default(own) | Preset::Fixed(own) if own == value => continue,
                Preset::ContentReference => self.reference = Some(&attribute.name),
                _ => {}
            }
            attribute.check(value, naming)?;
        }
        Ok((
            &grammar[id],
            self.reference.is_none() && !matches!(grammar[id].content, Content::Empty),
        ))
    }

    /// Text comes in the innermost element.
    pub fn text(&mut self, text: &str) -> Result<(), Error> {
        if text.is_empty() {
            return Ok(());
        }
        self.check_has_content()?;
        let unexpected =
            || self.structure.unexpected(self.grammar, &format!("the text {}", quoted(text)));
        let fit = self.structure.fit(self.grammar, TEXT).ok_or_else(unexpected)?;
        self.structure.advance(self.grammar, TEXT, fit);
        Ok(())
    }

    /// The innermost element closes.
    pub fn close(&mut self) -> Result<(), Error> {
        self.end().map(drop)
    }

    pub(super) fn end(&mut self) -> Result<Option<&'g Element>, Error> {
        let (element, is_empty) =
            (self.structure.top(self.grammar), self.reference.take().is_some());
        self.structure.incomplete(self.grammar).filter(|_| !is_empty).map_or(Ok(()), Err)?;
        self.structure.pop();
        Ok(element)
    }

    /// With the map of short references that is in use there.
    pub(super) fn innermost(&self) -> (Option<&'g Element>, Option<&'g Map>) {
        let map = self.structure.open().last().and_then(|open| open.map);
        (self.structure.top(self.grammar), map.map(|map| self.grammar.maps.get(map)))
    }

    fn check_has_content(&self) -> Result<(), Error> {
        let Some(name) = self.reference else { return Ok(()) };
        let error = Error::invalid(format!(
            "found content, but `{name}` is #CONREF and stands in its place"
        ));
        Err(error.with_help("remove the one or the other"))
    }
}
