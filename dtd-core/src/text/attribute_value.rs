//! Attribute-value normalisation (XML, section 3.3.3).

use super::chars::Version;
use super::reference::{self, Reference};
use crate::error::{Error, Fault};
use crate::limits::{Expansion, Limit};
use crate::model::{Entity, EntityValue};

/// Finds an entity by name. `None` means that it is undeclared, and that the caller has noted so.
pub type Lookup<'f, 'e> = dyn FnMut(&str) -> Result<Option<&'e Entity>, Error> + 'f;

/// Appends the value that `literal` spells to `out`: references expanded, white space as spaces.
pub fn normalize<'e>(
    literal: &str,
    version: Version,
    expansion: &mut Expansion,
    lookup: &mut Lookup<'_, 'e>,
    out: &mut String,
) -> Result<(), Fault> {
    // The open entities, each with the text that follows its reference.
    let mut open: Vec<(&str, &str)> = Vec::new();
    let (mut rest, mut offset) = (literal, 0);
    loop {
        let special = |byte| matches!(byte, b'&' | b'<' | b'\t' | b'\n' | b'\r');
        let plain = rest.bytes().position(special).unwrap_or(rest.len());
        out.push_str(&rest[..plain]);
        rest = &rest[plain..];
        if open.is_empty() {
            offset = literal.len() - rest.len();
        }
        let here = |error: Error| error.at_offset(offset);
        match rest.bytes().next() {
            None => match open.pop() {
                Some((_, after)) => rest = after,
                None => return Ok(()),
            },
            Some(b'<') => return Err(here(less_than())),
            Some(b'&') => {
                let (reference, length) = reference::parse(rest, version).map_err(here)?;
                rest = &rest[length..];
                let name = match reference {
                    Reference::Char(c) => {
                        out.push(c);
                        continue;
                    }
                    Reference::Entity(name) => name,
                };
                if let Some(c) = reference::predefined(name) {
                    out.push(c);
                } else if let Some(entity) = lookup(name).map_err(here)? {
                    let EntityValue::Internal(text) = &entity.value else {
                        return Err(here(Error::syntax(format!(
                            "an attribute value cannot refer to the external entity `&{name};`"
                        ))));
                    };
                    expansion
                        .check_nesting(name, open.iter().map(|(name, _)| *name))
                        .map_err(here)?;
                    expansion.charge_entity(text).map_err(here)?;
                    let tag_size = Limit::TagSize.within(&expansion.limits);
                    tag_size.check(out.len() + text.len()).map_err(here)?;
                    open.push((name, rest));
                    rest = text;
                }
            }
            Some(_) => {
                out.push(' ');
                rest = &rest[1..];
            }
        }
    }
}

/// The error for a `<` in an attribute value.
pub fn less_than() -> Error {
    Error::syntax("`<` is not allowed in an attribute value")
        .with_help("write `&lt;`, or look for a missing quote")
}

/// Trims spaces and collapses their runs, as every type but `CDATA` asks. `None` if there is
/// nothing to do.
pub fn collapse(value: &str) -> Option<String> {
    (value.as_bytes().contains(&b' ') && value.split(' ').any(str::is_empty)).then(|| {
        let tokens = value.split(' ').filter(|token| !token.is_empty());
        tokens.flat_map(|token| [" ", token]).skip(1).collect()
    })
}
