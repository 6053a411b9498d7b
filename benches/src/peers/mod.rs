//! The other parsers' side: event loops, trees, and structs for quick-xml with serde.

#[cfg(corpus)]
pub mod dblp;
#[cfg(corpus)]
pub mod kanjidic;
mod mixed;
#[cfg(corpus)]
pub mod pubmed;
pub mod pugixml;
pub mod shipments;

use std::collections::HashMap;
use std::convert::Infallible;

use dtd_xml::Dtd;
use quick_xml::de::{Deserializer, EntityResolver};
use quick_xml::events::{BytesText, Event};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Result;
use crate::measure::Task;

/// Structs for serde, from `Name { "xml name" => field: Type, … }`. An `opt` or `many` field may
/// be absent.
macro_rules! structs {
    ($($name:ident { $($key:literal => $field:ident: $($wrapper:ident)?($type:ty)),* $(,)? })*) => {
        $(structs!(@fields $name [] $($key $field $($wrapper)? ($type))*);)*
    };
    (@fields $name:ident [$($done:tt)*]) => {
        #[derive(serde::Deserialize, serde::Serialize)]
        pub struct $name { $($done)* }
    };
    (@fields $name:ident [$($done:tt)*] $key:literal $field:ident opt ($type:ty) $($rest:tt)*) => {
        structs!(@fields $name [$($done)* #[serde(rename = $key, skip_serializing_if = "Option::is_none")] $field: Option<$type>,] $($rest)*);
    };
    (@fields $name:ident [$($done:tt)*] $key:literal $field:ident many ($type:ty) $($rest:tt)*) => {
        structs!(@fields $name [$($done)* #[serde(rename = $key, default)] $field: Vec<$type>,] $($rest)*);
    };
    (@fields $name:ident [$($done:tt)*] $key:literal $field:ident ($type:ty) $($rest:tt)*) => {
        structs!(@fields $name [$($done)* #[serde(rename = $key)] $field: $type,] $($rest)*);
    };
}
use structs;

/// The root of a file of records, for serde.
pub trait Root: DeserializeOwned + Serialize + 'static {
    /// How many of the counted element it holds.
    fn count(&self) -> usize;
}

pub struct Peer {
    pub read: fn(&str, &Entities) -> Result<usize>,
    pub writer: fn(&str, &Entities) -> Result<Task<'static>>,
}

impl Peer {
    pub fn of<T: Root>() -> Self {
        fn read<T: Root>(xml: &str, entities: &Entities) -> Result<T> {
            Ok(T::deserialize(&mut Deserializer::from_str_with_resolver(xml, entities))?)
        }
        Self {
            read: |xml, entities| Ok(read::<T>(xml, entities)?.count()),
            writer: |xml, entities| {
                let root = read::<T>(xml, entities)?;
                Ok(Box::new(move || Ok(quick_xml::se::to_string(&root)?.len())))
            },
        }
    }
}

/// The DTD's entities that a document uses, which the peers cannot find by themselves.
pub struct Entities {
    values: HashMap<String, String>,
    declarations: String,
}

impl Entities {
    pub fn used_in(xml: &str, dtd: &Dtd) -> Result<Self> {
        let mut names =
            Vec::from_iter(xml.split('&').skip(1).filter_map(|rest| Some(rest.split_once(';')?.0)));
        names.sort_unstable();
        names.dedup();
        let declared = names
            .iter()
            .filter(|name| quick_xml::escape::resolve_predefined_entity(name).is_none());
        let declared = Vec::from_iter(declared.filter_map(|name| dtd.entity(name)));
        let declarations = String::from_iter(declared.iter().map(ToString::to_string));
        let mut values = HashMap::new();
        for entity in declared {
            let probe = format!("<!DOCTYPE a [{declarations}]><a>&{};</a>", entity.name);
            values.insert(
                entity.name.clone(),
                roxmltree(&probe)?.root_element().text().unwrap_or_default().to_owned(),
            );
        }
        Ok(Self { values, declarations })
    }

    /// `xml` with the entities declared in its DOCTYPE, for roxmltree.
    pub fn declared_in(&self, xml: &str) -> String {
        match xml.find("<!DOCTYPE").and_then(|start| Some(start + xml[start..].find('>')?)) {
            Some(end) if !self.values.is_empty() => {
                format!("{} [{}]{}", &xml[..end], self.declarations, &xml[end..])
            }
            _ => xml.to_owned(),
        }
    }
}

impl EntityResolver for &Entities {
    type Error = Infallible;

    fn capture(&mut self, _: BytesText) -> std::result::Result<(), Infallible> {
        Ok(())
    }

    fn resolve(&self, entity: &str) -> Option<&str> {
        quick_xml::escape::resolve_predefined_entity(entity)
            .or_else(|| self.values.get(entity).map(String::as_str))
    }
}

/// quick-xml's bare event loop, which looks at no attribute or text. Gives how many elements are
/// named `counted`.
pub fn events(xml: &str, counted: &str) -> Result<usize> {
    let (mut reader, mut count) = (quick_xml::Reader::from_str(xml), 0);
    loop {
        match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => {
                count += usize::from(tag.name().as_ref() == counted)
            }
            Event::Eof => return Ok(count),
            _ => {}
        }
    }
}

pub fn roxmltree(xml: &str) -> Result<roxmltree::Document<'_>> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    Ok(roxmltree::Document::parse_with_options(xml, options)?)
}

/// simdxml's index of the tags. Unless `counted` is empty, gives how many elements have that name.
pub fn simdxml(xml: &str, counted: &str) -> Result<usize> {
    let index = simdxml::parse(xml.as_bytes())?;
    Ok(if counted.is_empty() { 0 } else { index.xpath(&format!("//{counted}"))?.len() })
}
