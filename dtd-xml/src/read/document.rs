//! A root element with what stood around it.

use std::io::{Read, Write};
use std::path::Path;

use dtd_core::internal::files::replace_file;
use dtd_core::internal::text::Origin;

use super::typed::Reader;
use super::whole::{Around, Root, Whole, read_root};
use crate::v1::Compiled;
use crate::write::{Surroundings, as_sgml, cannot_write};
use crate::{
    Aside, Element, ElementRef, Error, Location, Node, ReadOptions, UnparsedEntity, WriteOptions,
};

/// A root element with its document's DOCTYPE, internal subset and outer processing instructions.
///
/// [`ReadOptions`] reads one. Writing it gives all of them back, in UTF-8. One from
/// [`Element::edit`] or [`keep_source`](ReadOptions::keep_source) has its source too, and writing it
/// copies all that has not changed.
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
    /// What was passed over or mended, in document order but for dangling IDREFs, which are last.
    ///
    /// Beyond [`max_warnings`](ReadOptions::max_warnings), one more counts the rest.
    pub warnings: Vec<Error>,
    around: Around,
}

impl<T: Element> Document<T> {
    pub(super) fn read(
        options: &ReadOptions,
        source: &mut dyn Read,
        origin: &Origin,
    ) -> Result<Self, Error> {
        let (root, whole) = with_root::<T, _>(|root| Whole::read(options, source, origin, root))?;
        let (warnings, around) = whole.finish(element_of(&root), options)?;
        Ok(Self { root, warnings, around })
    }

    /// Only the root, with no option set. It spares a program that only reads all the code for editing.
    pub(crate) fn read_root(source: &mut dyn Read, origin: &Origin) -> Result<T, Error> {
        Ok(with_root(|root| read_root(source, origin, root))?.0)
    }

    /// How many warnings were only counted.
    pub fn omitted_warnings(&self) -> u64 {
        self.around.omitted_warnings
    }

    /// The unparsed entity that an `ENTITY` attribute names, from the internal subset or the DTD.
    pub fn unparsed_entity(&self, name: &str) -> Option<UnparsedEntity<'_>> {
        self.around.subset.unparsed_entity(name, T::Dtd::schema())
    }

    /// The DOCTYPE's public identifier, which often tells the version of a format.
    pub fn public_id(&self) -> Option<&str> {
        self.around.subset.id()?.public_id()
    }

    /// The DOCTYPE's system identifier.
    pub fn system_id(&self) -> Option<&str> {
        self.around.subset.id()?.system_id()
    }

    /// Where an element of the tree began when it was read. `None` for one that is new or is not in
    /// the tree, and if the source was not kept.
    ///
    /// Elements are told apart by where they are in memory, and by their values. So there is no
    /// answer in a list of elements that have no fields, and an element that has taken the place of
    /// an equal one since the last call gets that one's location.
    pub fn location(&self, element: &impl Node<Dtd = T::Dtd>) -> Option<Location> {
        self.location_of(element.as_element()?)
    }

    /// As [`location`](Self::location), for an element whose type is not known.
    pub fn location_of(&self, element: ElementRef<'_>) -> Option<Location> {
        self.around.source.as_ref()?.location(self.root_element(), element)
    }

    /// The comments of the source in order, if it was kept. Those in entities are left out.
    pub fn comments(&self) -> impl Iterator<Item = Aside<'_>> {
        self.asides().filter(|aside| aside.target().is_none())
    }

    /// As [`comments`](Self::comments), for processing instructions.
    pub fn processing_instructions(&self) -> impl Iterator<Item = Aside<'_>> {
        self.asides().filter(|aside| aside.target().is_some())
    }

    /// Puts what [`write_xml`](Self::write_xml) gives in the file at `path`. A document that was read as
    /// SGML is saved as SGML.
    ///
    /// The file is replaced in one step, so after any error it is as it was. It keeps its
    /// permissions, and a symbolic link is followed.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let saved = match &self.around.source {
            Some(source) => {
                let splices = source.splices(self.root_element())?;
                replace_file(path, &mut |out| source.original().write(&splices, out))
            }
            None => {
                let text = self.as_sgml().unwrap_or_else(|| self.to_xml())?;
                replace_file(path, &mut |out| out.write_all(text.as_bytes()))
            }
        };
        saved.map_err(|cause| Error::io("write the file", cause).in_file(path))
    }

    /// The document as XML. If its source was kept, all that has not changed is as it was written,
    /// except for a declaration of an encoding that the string does not have.
    pub fn to_xml(&self) -> Result<String, Error> {
        let Some(source) = &self.around.source else {
            return self.to_xml_with(&WriteOptions::new());
        };
        source.original().to_string(&source.splices(self.root_element())?).map_err(cannot_write)
    }

    /// The document as XML, all of it written anew with these options, even if its source was kept.
    pub fn to_xml_with(&self, options: &WriteOptions) -> Result<String, Error> {
        options.write_document(&self.root, Some(self.surroundings()), None)
    }

    /// Writes the document to `out`: in its own encoding if its source was kept, and otherwise as
    /// UTF-8. After an error, `out` may hold the start of it.
    pub fn write_xml(&self, mut out: impl Write) -> Result<(), Error> {
        let Some(source) = &self.around.source else {
            return self.write_xml_with(out, &WriteOptions::new());
        };
        source.write(self.root_element(), &mut out)
    }

    /// As [`to_xml_with`](Self::to_xml_with), to `out`.
    pub fn write_xml_with(&self, mut out: impl Write, options: &WriteOptions) -> Result<(), Error> {
        options.write_document(&self.root, Some(self.surroundings()), Some(&mut out)).map(drop)
    }

    /// As [`Element::validate`], with the entities of the internal subset. If the source was kept,
    /// only what is new or changed is checked.
    pub fn validate(&self) -> Result<(), Error> {
        self.as_sgml().map_or_else(|| self.write_xml(std::io::sink()), |text| text.map(drop))
    }

    fn as_sgml(&self) -> Option<Result<String, Error>> {
        as_sgml(self.root_element(), Some(&self.around.subset))
    }

    fn asides(&self) -> impl Iterator<Item = Aside<'_>> {
        self.around.source.iter().flat_map(|source| source.asides(self.root_element()))
    }

    fn root_element(&self) -> ElementRef<'_> {
        element_of(&self.root)
    }

    fn surroundings(&self) -> Surroundings<'_> {
        Surroundings { subset: &self.around.subset, epilog: &self.around.epilog }
    }
}

#[cfg(feature = "sgml")]
impl<T: crate::SgmlElement> Document<T> {
    /// As [`SgmlElement::to_sgml`](crate::SgmlElement::to_sgml), with the document's own OFX header,
    /// identifiers and files of data.
    pub fn to_sgml(&self) -> Result<String, Error> {
        crate::sgml::write::document(self.root_element(), Some(&self.around.subset))
    }
}

/// The root that `read` has read, and all else that it gives.
fn with_root<T: Element, R>(
    read: impl FnOnce(Root<'_>) -> Result<R, Error>,
) -> Result<(T, R), Error> {
    let mut root = None;
    let keep = &mut |reader: &mut Reader<'_>| {
        root = T::read(reader);
        root.is_some()
    };
    let rest = read(Root { schema: T::Dtd::schema(), ids: T::FIRST, read: keep })?;
    Ok((root.expect("a read without a root fails"), rest))
}

pub(crate) fn element_of(root: &impl Element) -> ElementRef<'_> {
    root.as_element().expect("an `Element` is one element")
}
