//! Options for writing.

use std::io::Write;

use super::Surroundings;
use super::restyle::Style;
use super::writer::{Writer, cannot_write};
use crate::v1::{Compiled, Parts, Schema};
use crate::{Element, Error, ExternalId, StreamWriter};

/// Options for writing. The default writes the root element alone, with no added white space.
///
/// ```
/// use dtd_xml::{WriteOptions, prelude::*};
/// dtd_xml::dtd!(inline = "<!ELEMENT list (item*)> <!ELEMENT item (#PCDATA)>");
///
/// let options = WriteOptions::new().indent(2).declaration(true).doctype_system("list.dtd");
/// assert_eq!(
///     List::new().with_item("one").to_xml_with(&options)?,
///     r#"<?xml version="1.0" encoding="UTF-8"?>
/// <!DOCTYPE list SYSTEM "list.dtd">
/// <list>
///   <item>one</item>
/// </list>
/// "#
/// );
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    pub(super) indent: Option<(char, usize)>,
    pub(super) declaration: Option<bool>,
    pub(super) doctype: Option<ExternalId>,
    pub(super) omit_defaults: bool,
    pub(super) style: Style,
}

impl WriteOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts each child on a line of its own, indented by `spaces` a level.
    ///
    /// White space is added only where it is not data: never inside an element that can hold
    /// text, or one that has `xml:space="preserve"`.
    pub fn indent(mut self, spaces: usize) -> Self {
        self.indent = Some((' ', spaces));
        self
    }

    /// As [`indent`](Self::indent), with one tab a level.
    pub fn indent_with_tabs(mut self) -> Self {
        self.indent = Some(('\t', 1));
        self
    }

    /// Ends lines with a carriage return and a line feed, in text too. They read back as line feeds.
    pub fn crlf(mut self, enabled: bool) -> Self {
        self.style.crlf = enabled;
        self
    }

    /// Writes `<a/>` for every element that is empty, and not only for those declared `EMPTY`.
    pub fn self_closing(mut self, enabled: bool) -> Self {
        self.style.self_closing = enabled;
        self
    }

    /// Writes the text of the elements with these XML names as CDATA sections.
    pub fn cdata(mut self, elements: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.style.sections = elements.into_iter().map(Into::into).collect();
        self
    }

    /// Writes bytes in this encoding, such as `"ISO-8859-1"` or `"UTF-16"`, and declares it.
    ///
    /// A character that it lacks becomes a reference, or in a name an error. A `String` cannot have
    /// it, so `to_xml_with` takes only UTF-8 and US-ASCII.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.style.encoding = Some(label.into());
        self
    }

    /// Whether to begin with `<?xml …?>`. By default, only a [`Document`](crate::Document) that
    /// had one does.
    pub fn declaration(mut self, enabled: bool) -> Self {
        self.declaration = Some(enabled);
        self
    }

    /// Writes `<!DOCTYPE root SYSTEM "…">`, in place of a document's own identifiers.
    pub fn doctype_system(mut self, system_id: impl Into<String>) -> Self {
        self.doctype = Some(ExternalId::new(None, system_id.into()));
        self
    }

    /// Writes `<!DOCTYPE root PUBLIC "…" "…">`, in place of a document's own identifiers.
    pub fn doctype_public(
        mut self,
        public_id: impl Into<String>,
        system_id: impl Into<String>,
    ) -> Self {
        self.doctype = Some(ExternalId::new(Some(public_id.into()), system_id.into()));
        self
    }

    /// Leaves out attributes that have their default or fixed value. A reader then needs the DTD
    /// to see them. Namespace declarations are still written where they are not in scope.
    pub fn omit_defaults(mut self, enabled: bool) -> Self {
        self.omit_defaults = enabled;
        self
    }

    /// Opens a `Root`, to write its children one at a time.
    pub fn stream_writer<Root: Element, W: Write>(&self, out: W) -> StreamWriter<Root, W> {
        StreamWriter::new(self, out)
    }

    /// Gives the document, unless it goes to `sink`.
    pub(crate) fn write_document<T: Element>(
        &self,
        root: &T,
        around: Option<Surroundings<'_>>,
        sink: Option<&mut dyn Write>,
    ) -> Result<String, Error> {
        let mut parts = Parts::default();
        root.parts(&mut parts);
        self.write_root(T::Dtd::schema(), parts, around, sink)
    }

    fn write_root(
        &self,
        schema: &'static Schema,
        parts: Parts<'_>,
        around: Option<Surroundings<'_>>,
        mut sink: Option<&mut dyn Write>,
    ) -> Result<String, Error> {
        #[cfg(feature = "sgml")]
        if let (true, [crate::v1::Part::Element(root)]) = (schema.is_sgml(), &parts.content[..]) {
            crate::sgml::write::check(*root)?;
        }
        let mut writer = Writer::new(schema, self, around);
        writer.root(parts, &mut sink)?;
        writer.finish(around.map_or(&[], |around| around.epilog))?;
        let Some(sink) = sink else { return writer.into_string() };
        writer.flush(sink)?;
        sink.flush().map_err(cannot_write)?;
        Ok(String::new())
    }
}
