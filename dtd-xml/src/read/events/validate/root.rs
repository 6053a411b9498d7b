//! Which element may be the root.

use std::ops::Range;

use dtd_core::internal::text::markup::HTML_PAGE;
use dtd_core::internal::wording::alternatives;

use super::{Context, Elements, Fatal, Lenient};
use crate::Error;
use crate::validity::messages;

/// The elements that the reader can take as a root. The DOCTYPE narrows that to one.
#[derive(Clone, Copy)]
pub(crate) enum Roots {
    Any,
    /// Those that the root's type can hold.
    Among(&'static [u32]),
}

impl Roots {
    pub(super) fn check(
        self,
        context: &mut Context<'_, '_>,
        open: &Elements<'_>,
        at: usize,
        name: Range<usize>,
    ) -> Result<(), Fatal> {
        let (schema, name) = (context.schema, &context.inputs.window().text()[name]);
        let (rules, html) =
            (schema.element(name), name.eq_ignore_ascii_case("html").then_some(HTML_PAGE));
        if let Self::Among(roots) = self
            && !rules.is_some_and(|rules| roots.contains(&rules.id))
        {
            let expected = alternatives(roots.iter().map(|&id| format!("<{}>", schema.name(id))));
            let error = Error::invalid(format!("found <{name}>, expected {expected} as the root"));
            return Err(Fatal::At(error.with_optional_help(html), at));
        }
        let error = match &context.subset.prolog().doctype {
            None if !context.subset.schema_stands_in() => Error::invalid(
                "the document has no DOCTYPE, so there is no DTD to validate it against",
            )
            .with_help(html.unwrap_or("add one, or name the DTD with `--dtd`")),
            Some(doctype) if doctype.root != name => {
                let root = &doctype.root;
                Error::invalid(format!(
                    "found <{name}>, expected <{root}>, the root that the DOCTYPE names"
                ))
                .with_optional_help(html)
            }
            _ if rules.is_none() => {
                let near = messages::near_element(name, open.top().state, schema);
                Error::invalid(format!("found the root <{name}>, which is not declared"))
                    .with_optional_help(html.map(str::to_owned).or(near))
            }
            _ => return Ok(()),
        };
        context.report(open, error, at, Lenient::Fails);
        Ok(())
    }
}
