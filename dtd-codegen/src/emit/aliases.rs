//! The names that a user can guess, where the type itself is named for something else.

use super::docs::printable;
use super::{Emitter, line};
use crate::plan::UseKind;

impl Emitter<'_> {
    pub(super) fn aliases(&mut self) {
        let plan = self.plan;
        for named in &plan.uses {
            let what = match named.kind {
                _ if named.name == plan[named.target].name
                    || self.aliases.contains_key(&*named.name) =>
                {
                    continue;
                }
                UseKind::SharedStruct => continue,
                UseKind::Content => "The content",
                UseKind::Group => "A group in the content",
                UseKind::Attribute | UseKind::SharedAttribute => "The values of an attribute",
            };
            self.code.blank_line();
            line!(self, "/// {what} of `<{}>`.", printable(&named.owner.name));
            // There is one for each element and shared attribute, which would swamp the index.
            if named.kind == UseKind::SharedAttribute {
                line!(self, "#[doc(hidden)]");
            }
            line!(self, "#[rustfmt::skip]");
            line!(self, "#[allow(unused, nonstandard_style, clippy::all)]");
            let start = self.code.len();
            line!(self, "pub type {} = {};", named.name, plan[named.target].name);
            self.aliases.insert(&named.name, start..self.code.len());
        }
    }
}
