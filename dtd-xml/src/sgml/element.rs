//! Reading and writing SGML, on every element of an SGML DTD.

use std::io::Read;
use std::path::Path;

use super::write;
use crate::v1::sgml::CompiledSgml;
use crate::{Element, Error, ReadOptions};

/// An element type from a DTD that was given with `sgml = true`.
///
/// For such types, [`ReadOptions`] and [`Element::stream`] read SGML too. The `from_xml` methods read
/// what [`Element::to_xml`] has written.
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(inline = "<!ELEMENT list O O (item+)> <!ELEMENT item - O (#PCDATA)>", sgml = true);
///
/// let list = List::from_sgml("<ITEM>Fish & chips<item>Tea")?;
/// assert_eq!(list.item[0].text, "Fish & chips");
/// assert_eq!(list.to_sgml()?, "<list>\n<item>Fish &#38; chips</item>\n<item>Tea</item>\n</list>\n");
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an element type generated with `sgml = true`"
)]
pub trait SgmlElement: Element {
    /// Reads a document from a string.
    fn from_sgml(sgml: &str) -> Result<Self, Error> {
        Ok(ReadOptions::new().read_str(sgml)?.root)
    }

    /// Reads a document from bytes. They are UTF-8, unless a byte-order mark or an OFX header says
    /// otherwise: name any other encoding with [`ReadOptions::encoding`].
    fn from_sgml_bytes(sgml: &[u8]) -> Result<Self, Error> {
        Self::from_sgml_reader(sgml)
    }

    /// The same from a reader, which needs no buffering.
    fn from_sgml_reader(reader: impl Read) -> Result<Self, Error> {
        Ok(ReadOptions::new().read_from(reader)?.root)
    }

    /// The same from a file.
    fn from_sgml_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(ReadOptions::new().read_file(path)?.root)
    }

    /// The element as a valid document in normalised SGML, or else an error.
    ///
    /// It has a DOCTYPE that names the DTD by a catalog's public identifier or else by its file, unless
    /// the DTD is inline or is wrapped in a DOCTYPE of its own.
    fn to_sgml(&self) -> Result<String, Error> {
        write::document(crate::read::element_of(self), None)
    }
}

impl<T: Element<Dtd: CompiledSgml>> SgmlElement for T {}
