//! What the attributes of an `xi:include` ask for.

use dtd_core::internal::wording::quoted;

use super::pointer::Pointer;
use super::walk::Tag;
use crate::Error;

pub(super) struct Request<'t> {
    pub href: &'t str,
    pub is_text: bool,
    pub pointers: Vec<Pointer>,
}

impl<'t> Request<'t> {
    pub fn of(tag: &'t Tag) -> Result<Self, Error> {
        let (href, pointer) = (tag.get("href").unwrap_or_default(), tag.get("xpointer"));
        let fault = |what: &str, cure: &str| {
            Err(Error::syntax(format!("<{}> {what}", tag.name)).with_help(cure))
        };
        let is_text = match tag.get("parse") {
            None | Some("xml") => false,
            Some("text") => true,
            Some(other) => {
                return fault(&format!("has parse={}", quoted(other)), "write \"xml\" or \"text\"");
            }
        };
        match pointer {
            _ if href.contains('#') => {
                fault("has a `#` in its `href`", "name the part with `xpointer`")
            }
            Some(_) if is_text => fault("has a pointer into text", "remove `xpointer`, or `parse`"),
            None if href.is_empty() && !is_text => {
                fault("names nothing to include", "give it an `href`")
            }
            _ => Ok(Self {
                href,
                is_text,
                pointers: pointer.map_or(Ok(Vec::new()), Pointer::parse)?,
            }),
        }
    }
}
