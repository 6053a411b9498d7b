//! Events as markup again, spelled as [`Node::inner_xml`](crate::Node::inner_xml) spells it.

use dtd_core::internal::text::Version;

use super::Current;
use crate::schema::{Holds, Rules};
use crate::v1::Value;
use crate::validity::Trail;
use crate::write::{Attributes, Context, Namespaces, Tag, escape};

/// Whatever has been read, in either version, can be written in this one. So nothing here fails.
const VERSION: Version = Version::V1_1;

/// Writes the content of one element.
pub struct InnerXml<'s> {
    attributes: Attributes<'s>,
    open: Vec<&'s Rules>,
    /// Only a document's IDs need it.
    trail: Trail,
}

impl<'s> InnerXml<'s> {
    /// For the content of the `element` that has just opened.
    pub fn of(element: &Current<'_, 's>) -> Self {
        let (events, open) = (element.events(), Vec::new());
        let around = Namespaces::declared_by(events.attributes());
        let attributes = Attributes::of_fragment(events.schema(), around, VERSION);
        Self { attributes, open, trail: Trail::new() }
    }

    /// Appends a start tag.
    pub fn start(&mut self, element: &Current<'_, 's>, out: &mut String) {
        let rules = element.events().rules();
        let given = element.given_attributes().map(|(index, value)| (index, Value::Text(value)));
        self.open.push(rules);
        rules.open.append_to(out);
        let tag = Tag { rules, depth: self.open.len(), trail: &self.trail, out };
        let _infallible = self.attributes.write(tag, &Vec::from_iter(given));
        out.push_str(if rules.holds == Holds::Nothing { "/>" } else { ">" });
    }

    /// Appends text.
    pub fn text(&self, text: &str, out: &mut String) {
        let _infallible = escape(text, Context::Text, VERSION, out);
    }

    /// Appends an end tag.
    pub fn end(&mut self, out: &mut String) {
        self.attributes.leave(self.open.len());
        if let Some(rules) = self.open.pop().filter(|rules| rules.holds != Holds::Nothing) {
            rules.close.append_to(out);
        }
    }
}
