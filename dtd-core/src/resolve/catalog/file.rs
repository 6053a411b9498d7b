//! Reads the entries of one catalog file.
//!
//! The validating reader is built on this crate, and a catalog needs namespaces but no DTD. So
//! quick-xml reads its elements, after this crate has decoded it and read its DOCTYPE.

use std::fmt::Display;
use std::io::Read;
use std::path::Path;

use quick_xml::NsReader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;

use super::entry::{Entry, Scope};
use crate::limits::{Expansion, Limits};
use crate::model::Dtd;
use crate::parse::{DtdParser, Instructions, Prolog};
use crate::resolve::files::{Files, folder_of, open_file};
use crate::text::{Input, Origin, Role, Version, attribute_value, markup, reference};
use crate::{Error, Location};

/// Bounds the reading of a device that never ends.
const LARGEST: u64 = 256 << 20;

pub(super) fn read(path: &Path) -> Result<Vec<Entry>, Error> {
    let (mut bytes, origin) = (Vec::new(), Origin::file(path));
    let read = open_file(path)?.take(LARGEST).read_to_end(&mut bytes);
    read.map_err(|cause| Error::io("read the file", cause).in_file(path))?;
    let mut file = &bytes[..];
    if is_plain(&bytes) {
        // Its comments are in any encoding.
        let lenient = Origin { is_mended: true, ..origin };
        let (mut input, _) = Input::open(&mut file, &lenient, Role::Text, &Limits::new())?;
        return input.read_to_end(&mut file).and_then(|()| super::plain::read(path, input));
    }
    let mut parser = DtdParser::new(Files::default(), Limits::new());
    let (_, mut input) = Prolog::read(&mut file, &origin, &mut parser, Instructions::Skip)?;
    input.read_to_end(&mut file)?;
    let (dtd, _, expansion) = parser.finish();
    let outermost = Scope::of_file(folder_of(Some(path)));
    let scopes = vec![Some(outermost)];
    Catalog { dtd, expansion, namespace: None, scopes, entries: Vec::new() }.read(&input)
}

/// Whether a catalog begins with a word or a `--` comment, as an SGML Open one does.
fn is_plain(bytes: &[u8]) -> bool {
    let text = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    text.first().is_some_and(|&first| first == b'-' || first.is_ascii_alphabetic())
}

struct Catalog {
    dtd: Dtd,
    expansion: Expansion,
    /// The root's. Many catalogs that people write have none.
    namespace: Option<String>,
    /// The file's, then each open element's. `None` in an element that cannot hold entries.
    scopes: Vec<Option<Scope>>,
    entries: Vec<Entry>,
}

impl Catalog {
    fn read(mut self, input: &Input) -> Result<Vec<Entry>, Error> {
        let mut reader = NsReader::from_str(input.rest());
        reader.config_mut().expand_empty_elements = true;
        loop {
            let start = input.pos + reader.buffer_position() as usize;
            let here = || input.location(start);
            match reader.read_resolved_event().map_err(|cause| malformed(cause).at(here()))? {
                (namespace, Event::Start(tag)) => {
                    self.start(&namespace, &tag, here()).map_err(|error| error.at(here()))?;
                }
                (_, Event::End(_)) => _ = self.scopes.pop(),
                (_, Event::Eof) if self.scopes.len() == 1 => return Ok(self.entries),
                (_, Event::Eof) => {
                    return Err(markup::unclosed("catalog", "</catalog>").error.at(here()));
                }
                _ => {}
            }
        }
    }

    fn start(
        &mut self,
        namespace: &ResolveResult<'_>,
        tag: &BytesStart<'_>,
        location: Location,
    ) -> Result<(), Error> {
        let name = tag.local_name().into_inner();
        let namespace = match namespace {
            ResolveResult::Bound(namespace) => Some(namespace.into_inner()),
            _ => None,
        };
        if self.scopes.len() == 1 {
            if name != "catalog" {
                return Err(Error::invalid(format!("expected an XML <catalog>, found <{name}>")));
            }
            self.namespace = namespace.map(str::to_owned);
        }
        let attributes = self.attributes(tag)?;
        let get = |name: &str| Some(&*attributes.iter().find(|(known, _)| *known == name)?.1);
        let outer = self.scopes.last().and_then(Option::as_ref);
        let scope = outer.filter(|_| namespace == self.namespace.as_deref()).map(|o| o.enter(get));
        self.entries
            .extend(scope.as_ref().and_then(|scope| Entry::new(name, get, scope, location)));
        self.scopes.push(scope.filter(|_| matches!(name, "catalog" | "group")));
        Ok(())
    }

    fn attributes<'t>(&mut self, tag: &'t BytesStart<'_>) -> Result<Vec<(&'t str, String)>, Error> {
        let lookup = &mut |name: &str| match self.dtd.entity(name) {
            None => Err(reference::undeclared(name, true, false, [])),
            entity => Ok(entity),
        };
        let each = tag.attributes().map(|attribute| {
            let (attribute, mut value) = (attribute.map_err(malformed)?, String::new());
            let (literal, expansion) = (&attribute.value, &mut self.expansion);
            attribute_value::normalize(literal, Version::V1_0, expansion, lookup, &mut value)
                .map_err(|fault| fault.error)?;
            Ok((attribute.key.into_inner(), value))
        });
        each.collect()
    }
}

fn malformed(cause: impl Display) -> Error {
    Error::syntax(format!("the catalog is malformed: {cause}"))
}
