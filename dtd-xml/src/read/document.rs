//! A root element with what stood around it.

use std::io::Write;

use super::typed::{FINISHED, Reader};
use crate::doctype::Subset;
use crate::v1::Compiled;
use crate::write::Surroundings;
use crate::{Element, Error, ErrorKind, UnparsedEntity, WriteOptions};

/// A root element with its document's DOCTYPE, internal subset and outer processing instructions.
///
/// [`ReadOptions`](crate::ReadOptions) reads one. Writing it gives all of them back, in UTF-8.
///
/// ```
/// dtd_xml::dtd!(inline = "<!ELEMENT memo (#PCDATA)>");
///
/// let xml = "<?style plain?>\n<!DOCTYPE memo SYSTEM \"memo.dtd\">\n<memo>Draft</memo>\n";
/// let mut document = dtd_xml::ReadOptions::new().read_str::<Memo>(xml)?;
/// document.root.text = "Final".into();
/// assert_eq!(document.to_xml()?, xml.replace("Draft", "Final"));
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document<T> {
    /// The root element.
    pub root: T,
    /// What lenient reading passed over, in document order but for dangling IDREFs, which are last.
    ///
    /// Beyond [`max_warnings`](crate::ReadOptions::max_warnings), one more counts the rest.
    pub warnings: Vec<Error>,
    omitted_warnings: u64,
    subset: Subset,
    epilog: Vec<String>,
}

impl<T: Element> Document<T> {
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        reader.begin_value();
        let root = T::read(reader);
        let is_whole = reader.peek() == FINISHED;
        let root = root.filter(|_| is_whole).ok_or_else(|| failure(reader))?;
        let events = reader.events_mut();
        Ok(Self {
            root,
            omitted_warnings: events.problems().warnings().omitted(),
            warnings: events.problems().warnings().take(),
            subset: events.subset().clone(),
            epilog: events.epilog().to_vec(),
        })
    }

    /// How many warnings were only counted.
    pub fn omitted_warnings(&self) -> u64 {
        self.omitted_warnings
    }

    /// The unparsed entity that an `ENTITY` attribute names, from the internal subset or the DTD.
    pub fn unparsed_entity(&self, name: &str) -> Option<UnparsedEntity<'_>> {
        self.subset.unparsed_entity(name, T::Dtd::schema())
    }

    /// The DOCTYPE's public identifier, which often tells the version of a format.
    pub fn public_id(&self) -> Option<&str> {
        self.subset.prolog().doctype.as_ref()?.id.as_ref()?.public_id()
    }

    /// The DOCTYPE's system identifier.
    pub fn system_id(&self) -> Option<&str> {
        self.subset.prolog().doctype.as_ref()?.id.as_ref()?.system_id()
    }

    /// The document as XML.
    pub fn to_xml(&self) -> Result<String, Error> {
        self.to_xml_with(&WriteOptions::new())
    }

    /// As [`to_xml`](Self::to_xml), with options.
    pub fn to_xml_with(&self, options: &WriteOptions) -> Result<String, Error> {
        options.write_document(&self.root, Some(self.surroundings()), None)
    }

    /// Writes the document as UTF-8 to `out`. After an error, `out` may hold the start of it.
    pub fn write_xml(&self, out: impl Write) -> Result<(), Error> {
        self.write_xml_with(out, &WriteOptions::new())
    }

    /// As [`write_xml`](Self::write_xml), with options.
    pub fn write_xml_with(&self, mut out: impl Write, options: &WriteOptions) -> Result<(), Error> {
        options.write_document(&self.root, Some(self.surroundings()), Some(&mut out)).map(drop)
    }

    /// As [`Element::validate`], with the entities of the internal subset.
    pub fn validate(&self) -> Result<(), Error> {
        self.write_xml(std::io::sink())
    }

    fn surroundings(&self) -> Surroundings<'_> {
        Surroundings { subset: &self.subset, epilog: &self.epilog }
    }
}

/// Why a read stopped. Validity means nothing for input that is not XML, and an unclosed tag
/// often looks like a misplaced element first, so the rest is checked before answering.
#[cold]
fn failure(reader: &mut Reader<'_>) -> Error {
    reader.stop();
    reader.skip_to_end();
    let problems = reader.events_mut().problems();
    match (problems.take_fatal(), problems.next_error()) {
        (Some(fatal), Some(invalid)) if fatal.kind() != ErrorKind::NotWellFormed => invalid,
        (Some(error), _) | (None, Some(error)) => error,
        (None, None) => unreachable!("a reader stops only with an error"),
    }
}
