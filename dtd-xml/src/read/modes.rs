//! The options for documents that stray, which typed reading and validation share.

use std::sync::Arc;

use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::Origin;

use super::events::{Policy, Recovery, Roots, Settings};
use crate::{Error, Limits};

#[derive(Clone, Debug, Default)]
pub(super) struct Modes {
    pub lenient: bool,
    pub namespaces: bool,
    pub xinclude: bool,
    pub recovery: Option<Recovery>,
    pub encoding: Option<Arc<str>>,
}

impl Modes {
    /// `origin`, to be decoded in these modes.
    pub fn decoding(&self, origin: &Origin) -> Origin {
        let mut origin = origin.clone();
        (origin.encoding, origin.is_mended) = (self.encoding.clone(), self.recovery.is_some());
        origin
    }

    /// For a sink that takes any root, keeps one error and no warning, and gives out nothing early.
    pub fn settings(&self, limits: Limits) -> Settings {
        Settings {
            roots: Roots::Any,
            instructions: Instructions::Skip,
            problems: Policy {
                is_lenient: self.lenient,
                recovers: self.recovery.is_some(),
                can_withdraw: true,
                most_errors: 1,
                most_warnings: 0,
            },
            namespaces: self.namespaces || self.lenient,
            xinclude: self.xinclude,
            recovery: self.recovery,
            limits,
        }
    }
}

pub(super) fn only_for_xml(option: &str) -> Error {
    Error::usage(format!("{option} is only for XML, and the DTD is SGML"))
        .with_help("leave it out, or convert the documents with `dtd convert --sgml --to xml`")
}
