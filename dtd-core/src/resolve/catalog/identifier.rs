//! Identifiers in the form in which catalogs compare them (sections 6.2 to 6.4, and 7.1.1).

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::entry::Key;
use crate::model::ExternalId;

const NOT_IN_URIS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// How a `urn:publicid:` spells a public identifier (RFC 3151).
const TRANSCRIPTION: [(&str, &str); 11] = [
    ("+", " "),
    (":", "//"),
    (";", "::"),
    ("%2B", "+"),
    ("%3A", ":"),
    ("%2F", "/"),
    ("%3B", ";"),
    ("%27", "'"),
    ("%3F", "?"),
    ("%23", "#"),
    ("%25", "%"),
];

/// What is looked up.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Query {
    pub public: Option<String>,
    pub system: Option<String>,
    /// What an SGML Open catalog can look up when neither helps.
    pub name: Option<(Key, String)>,
}

impl Query {
    pub fn as_written(id: &ExternalId) -> Self {
        Self {
            public: id.public_id().map(normal_public),
            system: id.system_id().map(normal_system),
            name: None,
        }
    }

    /// With each `urn:publicid:` as the public identifier that it stands for. Where there are then
    /// two, the one that was declared as public is kept, as the standard allows.
    pub fn unwrapped(id: &ExternalId) -> Self {
        let Self { public, system, name } = Self::as_written(id);
        let public = public.map(|public| unwrap_urn(&public).unwrap_or(public));
        match id.system_id().and_then(unwrap_urn) {
            Some(wrapped) => Self { public: public.or(Some(wrapped)), system: None, name },
            None => Self { public, system, name },
        }
    }
}

pub(super) fn normal_public(id: &str) -> String {
    id.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn normal_system(id: &str) -> String {
    utf8_percent_encode(id, NOT_IN_URIS).to_string()
}

fn unwrap_urn(id: &str) -> Option<String> {
    let mut rest = after(id, "urn:publicid:")?;
    let mut public = String::new();
    while let Some(c) = rest.chars().next() {
        let (plain, after_plain) = rest.split_at(c.len_utf8());
        let known = TRANSCRIPTION.iter().find_map(|(from, to)| Some((*to, after(rest, from)?)));
        let (text, next) = known.unwrap_or((plain, after_plain));
        public.push_str(text);
        rest = next;
    }
    Some(normal_public(&public))
}

/// What follows `start`, in either case.
fn after<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(start.len())?;
    head.eq_ignore_ascii_case(start).then_some(rest)
}
