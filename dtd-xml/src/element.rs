//! Reading and writing, on every generated element.

use std::io::{self, Read, Write};
use std::path::Path;

use dtd_core::internal::files::open_file;
use dtd_core::internal::text::Origin;

use crate::read::element_of;
use crate::v1::{Compiled, Item};
use crate::write::as_sgml;
use crate::{Document, Documents, Error, ReadOptions, Stream, StreamWriter, WriteOptions};

/// A generated element type, or `AnyElement`. Any of them can be the root of a document.
///
/// Reading validates in full, and writing gives valid XML or an error. [`ReadOptions`] and
/// [`WriteOptions`] give more control. Only generated code implements this trait.
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(inline = "<!ELEMENT note (to, body)> <!ELEMENT to (#PCDATA)> <!ELEMENT body (#PCDATA)>");
///
/// let xml = Note::new("Kim", "1 < 2").to_xml()?;
/// assert_eq!(xml, "<note><to>Kim</to><body>1 &lt; 2</body></note>");
/// assert_eq!(Note::from_xml(&xml)?.body.text, "1 < 2");
///
/// let error = Note::from_xml("<note><body/></note>").unwrap_err();
/// assert!(error.to_string().starts_with("1:7: in /note: found <body>, expected <to>"));
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not an element type generated from a DTD")]
pub trait Element: Item {
    /// Reads a document from a string. Any declared encoding is ignored.
    fn from_xml(xml: &str) -> Result<Self, Error> {
        Document::read_root(&mut xml.as_bytes(), &Origin::string())
    }

    /// Reads a document from bytes, in the encoding that they declare.
    fn from_xml_bytes(xml: &[u8]) -> Result<Self, Error> {
        Self::from_xml_reader(xml)
    }

    /// Reads a document from a reader, which needs no buffering.
    fn from_xml_reader(mut reader: impl Read) -> Result<Self, Error> {
        Document::read_root(&mut reader, &Origin::default())
    }

    /// Reads a document from a file.
    fn from_xml_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Document::read_root(&mut open_file(path)?, &Origin::file(path))
    }

    /// Reads a file to change it. [Saving](Document::save) it then rewrites only what has changed:
    /// comments, references, quotes, white space and the encoding stay as they are.
    ///
    /// ```
    /// use dtd_xml::prelude::*;
    /// dtd_xml::dtd!(inline = "<!ELEMENT ports (port*)> <!ELEMENT port (#PCDATA)>");
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("ports.xml");
    ///
    /// std::fs::write(&path, "<ports>\n\t<port>80</port> <!-- web -->\n</ports>")?;
    /// let mut file = Ports::edit(&path)?;
    /// file.root.port.push(Port::new("443"));
    /// file.save(&path)?;
    /// assert_eq!(
    ///     std::fs::read_to_string(&path)?,
    ///     "<ports>\n\t<port>80</port> <!-- web -->\n\t<port>443</port>\n</ports>"
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn edit(path: impl AsRef<Path>) -> Result<Document<Self>, Error> {
        ReadOptions::new().keep_source(true).read_file(path)
    }

    /// Reads the records of type `T` beneath this root, one at a time. See [`Stream`].
    ///
    /// The iterator is `Send` where `reader` is. For warnings and the root's attributes, keep the
    /// [`Stream`] itself in a variable.
    fn stream<T: Record<Self>>(reader: impl Read) -> Stream<T, impl Read> {
        ReadOptions::new().stream::<Self, T>(reader)
    }

    /// Reads documents with this root that follow each other in one input. See [`Documents`].
    fn documents(reader: impl Read) -> Documents<Self, impl Read> {
        ReadOptions::new().documents::<Self>(reader)
    }

    /// The element as XML, with no declaration, DOCTYPE or added white space.
    fn to_xml(&self) -> Result<String, Error> {
        self.to_xml_with(&WriteOptions::new())
    }

    /// As [`to_xml`](Self::to_xml), with options.
    fn to_xml_with(&self, options: &WriteOptions) -> Result<String, Error> {
        options.write_document(self, None, None)
    }

    /// Writes the element as UTF-8 to `out`, which needs no buffering. After an error, `out` may
    /// hold the start of the document.
    fn write_xml(&self, out: impl Write) -> Result<(), Error> {
        self.write_xml_with(out, &WriteOptions::new())
    }

    /// As [`write_xml`](Self::write_xml), with options.
    fn write_xml_with(&self, mut out: impl Write, options: &WriteOptions) -> Result<(), Error> {
        options.write_document(self, None, Some(&mut out)).map(drop)
    }

    /// Opens this element as a root, to write its children one at a time. See [`StreamWriter`].
    fn stream_writer<W: Write>(out: W) -> StreamWriter<Self, W> {
        WriteOptions::new().stream_writer(out)
    }

    /// Checks what the types cannot: duplicate IDs, dangling IDREFs, undeclared unparsed
    /// entities, forbidden characters, and the order of children in a non-deterministic model.
    /// For types from an SGML DTD, it checks by SGML's rules.
    fn validate(&self) -> Result<(), Error> {
        let sgml = as_sgml(element_of(self), None);
        sgml.map_or_else(|| self.write_xml(io::sink()), |text| text.map(drop))
    }
}

/// An element or content type from the same DTD as `Root`, and so one that a stream can carry.
///
/// ```compile_fail,E0271
/// # use dtd_xml::prelude::*;
/// # mod one { dtd_xml::dtd!(inline = "<!ELEMENT a (a*)>"); }
/// # mod two { dtd_xml::dtd!(inline = "<!ELEMENT a (a*)>"); }
/// let records = one::A::stream::<two::A>(std::io::stdin());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an element or content type of the same DTD as `{Root}`"
)]
pub trait Record<Root>: Item {}

impl<Root: Element, T: Item<Dtd = Root::Dtd>> Record<Root> for T {}

/// Checks that each type in the `types` option takes the DTD's default for its attribute. `T` is any
/// element of that DTD.
///
/// A type that does not makes its element's `new` and `default` panic, and nothing else does. The
/// generator can tell only for numbers and `bool`, so call this in a test if you name other types.
///
/// ```
/// use std::net::IpAddr;
/// dtd_xml::dtd!(
///     inline = r#"<!ELEMENT server EMPTY> <!ATTLIST server address CDATA "localhost">"#,
///     types = { "server@address" => IpAddr },
/// );
///
/// let error = dtd_xml::check_defaults::<Server>().unwrap_err();
/// assert!(error.message().starts_with(r#"the default of `server@address` is "localhost""#));
/// ```
pub fn check_defaults<T: Element>() -> Result<(), Error> {
    T::Dtd::check_defaults()
}
