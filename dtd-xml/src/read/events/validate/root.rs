//! Which element may be the root.

use dtd_core::internal::text::markup::HTML_PAGE;
use dtd_core::internal::wording::alternatives;

use super::{Context, Elements, Fatal, Lenient, Name};
use crate::validity::messages;
use crate::{Error, Repair};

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
        name: &Name<'_>,
    ) -> Result<(), Fatal> {
        let (written, name) = (name.written(context.inputs), name.text(context.inputs));
        let (schema, rules) = (context.schema, context.schema.element(name));
        let html = name.eq_ignore_ascii_case("html").then_some(HTML_PAGE);
        let cause =
            || html.map(str::to_owned).or_else(|| messages::option_for_element(name, schema));
        if let Self::Among(roots) = self
            && !rules.is_some_and(|rules| roots.contains(&rules.id))
        {
            let expected = alternatives(roots.iter().map(|&id| format!("<{}>", schema.name(id))));
            let error = Error::invalid(format!("found <{name}>, expected {expected} as the root"));
            return Err(Fatal::At(error.with_optional_help(cause()), at));
        }
        let error = match &context.subset.prolog().doctype {
            None if !context.subset.schema_stands_in() => Error::invalid(
                "the document has no DOCTYPE, so there is no DTD to validate it against",
            )
            .with_help(html.unwrap_or("add one, or name the DTD with `--dtd`")),
            Some(doctype) if ![name, written].contains(&&*doctype.root) => {
                let root = &doctype.root;
                let error = Error::invalid(format!(
                    "found <{name}>, expected <{root}>, the root that the DOCTYPE names"
                ));
                if rules.is_some() {
                    misnamed(context, open, error.with_optional_help(html), at);
                    return Ok(());
                }
                error.with_optional_help(cause())
            }
            _ if rules.is_none() => {
                let near = messages::near_element(name, open.top().state, schema);
                Error::invalid(format!("found the root <{name}>, which is not declared"))
                    .with_optional_help(cause().or(near))
            }
            _ => return Ok(()),
        };
        context.report(open, error, at, Lenient::Fails);
        Ok(())
    }
}

/// No change to a DTD can make such a document valid, so recovery passes over this too.
fn misnamed(context: &mut Context<'_, '_>, open: &Elements<'_>, error: Error, at: usize) {
    let policy = context.problems.policy();
    match policy.recovers && !policy.is_lenient {
        true => context.warn(open, error.with_repair(Repair::Kept), at),
        false => context.report(open, error, at, Lenient::Repairs(Repair::Kept)),
    }
}
