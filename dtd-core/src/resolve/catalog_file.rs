//! Reads the entries of one catalog file.
//!
//! Catalogs are needed before any document can be read, so this is a scanner of its own that
//! looks only at tags.

use std::path::{Path, PathBuf};

use super::files::{Files, folder_of, open_file};
use super::uri;
use crate::error::{Error, Fault};
use crate::limits::{Expansion, Limits};
use crate::model::Dtd;
use crate::parse::{DtdParser, Prolog};
use crate::text::chars::{leading_name, space_length};
use crate::text::{Origin, Version, attribute_value, markup, reference};

pub(super) struct Entry {
    pub key: Key,
    pub rule: Rule,
    pub pattern: String,
    pub target: PathBuf,
    pub prefers_public: bool,
}

/// Which identifier an entry looks at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    Public,
    System,
}

/// In the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rule {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
    Next,
}

/// What an element inherits from those around it.
#[derive(Clone)]
struct Scope {
    /// `None` where `xml:base` is not on this machine.
    folder: Option<PathBuf>,
    prefers_public: bool,
}

pub(super) fn read(path: &Path) -> Result<Vec<Entry>, Error> {
    let mut file = open_file(path)?;
    let mut parser = DtdParser::new(Files::default(), Limits::new());
    let (_, mut input) = Prolog::read(&mut file, &Origin::file(path), &mut parser)?;
    input.read_to_end(&mut file)?;
    let (dtd, _, mut expansion) = parser.finish();
    let mut scopes =
        vec![Scope { folder: Some(folder_of(Some(path)).to_owned()), prefers_public: true }];
    let mut entries = Vec::new();
    while let Some(open) = input.rest().find('<') {
        input.pos += open;
        let rest = input.rest();
        let length = if rest.starts_with("<!--") {
            markup::comment(rest).map(|(_, length)| length)
        } else if rest.starts_with("<?") {
            markup::instruction(rest)
        } else if rest.starts_with("</") {
            scopes.truncate((scopes.len() - 1).max(1));
            Ok(2)
        } else {
            Tag::parse(rest, &dtd, &mut expansion).and_then(|tag| {
                if scopes.len() == 1 && tag.name != "catalog" {
                    let message = format!("expected an XML <catalog>, found <{}>", tag.name);
                    return Err(Error::invalid(message).at_offset(0));
                }
                let scope = tag.scope(&scopes[scopes.len() - 1]);
                entries.extend(tag.entry(&scope));
                scopes.extend((!tag.is_empty).then_some(scope));
                Ok(tag.length)
            })
        };
        input.pos += length.map_err(|fault| input.locate(fault))?;
    }
    match scopes.len() {
        1 => Ok(entries),
        _ => Err(input.locate(markup::unclosed("catalog", "</catalog>"))),
    }
}

struct Tag<'a> {
    /// Without its prefix.
    name: &'a str,
    attributes: Vec<(&'a str, String)>,
    is_empty: bool,
    length: usize,
}

impl<'a> Tag<'a> {
    fn parse(text: &'a str, dtd: &Dtd, expansion: &mut Expansion) -> Result<Self, Fault> {
        let malformed = || Error::syntax("this tag is malformed").at_offset(0);
        let trim = |text: &'a str| &text[space_length(text)..];
        let name = leading_name(&text[1..]).ok_or_else(malformed)?;
        let mut rest = trim(&text[1 + name.len()..]);
        let mut attributes = Vec::new();
        while let Some(attribute) = leading_name(rest) {
            let quoted =
                trim(trim(&rest[attribute.len()..]).strip_prefix('=').ok_or_else(malformed)?);
            let quote =
                quoted.chars().next().filter(|c| matches!(c, '"' | '\'')).ok_or_else(malformed)?;
            let (literal, after) = quoted[1..].split_once(quote).ok_or_else(malformed)?;
            let mut value = String::new();
            let lookup = &mut |name: &str| match dtd.entity(name) {
                None => Err(reference::undeclared(name, true, false, [])),
                entity => Ok(entity),
            };
            attribute_value::normalize(literal, Version::V1_0, expansion, lookup, &mut value)
                .map_err(|fault| fault.error.at_offset(0))?;
            attributes.push((attribute, value));
            rest = trim(after);
        }
        let is_empty = rest.starts_with('/');
        let after = rest[usize::from(is_empty)..].strip_prefix('>').ok_or_else(malformed)?;
        let name = name.rsplit(':').next().unwrap_or(name);
        Ok(Self { name, attributes, is_empty, length: text.len() - after.len() })
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| *known == name).map(|(_, value)| &**value)
    }

    fn scope(&self, outer: &Scope) -> Scope {
        let mut scope = outer.clone();
        if let Some(base) = self.get("xml:base") {
            let folder = &base[..base.rfind('/').map_or(0, |slash| slash + 1)];
            scope.folder = scope.folder.and_then(|outer| uri::local_path(folder, &outer));
        }
        if let Some(prefer) = self.get("prefer") {
            scope.prefers_public = prefer == "public";
        }
        scope
    }

    fn entry(&self, scope: &Scope) -> Option<Entry> {
        let (key, rule, pattern, target) = match self.name {
            "public" => (Key::Public, Rule::Exact, self.get("publicId")?, "uri"),
            "system" => (Key::System, Rule::Exact, self.get("systemId")?, "uri"),
            "rewriteSystem" => {
                (Key::System, Rule::Rewrite, self.get("systemIdStartString")?, "rewritePrefix")
            }
            "systemSuffix" => (Key::System, Rule::Suffix, self.get("systemIdSuffix")?, "uri"),
            "delegatePublic" => {
                (Key::Public, Rule::Delegate, self.get("publicIdStartString")?, "catalog")
            }
            "delegateSystem" => {
                (Key::System, Rule::Delegate, self.get("systemIdStartString")?, "catalog")
            }
            "nextCatalog" => (Key::System, Rule::Next, "", "catalog"),
            _ => return None,
        };
        let collapsed = attribute_value::collapse(pattern).filter(|_| key == Key::Public);
        Some(Entry {
            key,
            rule,
            pattern: collapsed.unwrap_or_else(|| pattern.to_owned()),
            target: uri::local_path(self.get(target)?, scope.folder.as_ref()?)?,
            prefers_public: scope.prefers_public,
        })
    }
}
