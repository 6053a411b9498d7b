//! The start of a marked section, in a DTD or in a document.

use std::io::Read;

use dtd_core::Error;

use super::Parameters;
use crate::grammar::Scope;
use crate::text::{Inputs, markup};

/// How a section is read. Of several keywords, the last in this order counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Include,
    Replaceable,
    Characters,
    Ignore,
}

/// Reads from after `<![` to after `[`, or else all of a section that is ignored.
pub(crate) fn open_section(
    inputs: &mut Inputs,
    source: &mut dyn Read,
    scope: Scope<'_>,
) -> Result<Status, Error> {
    const KEYWORDS: [&str; 5] = ["TEMP", "INCLUDE", "RCDATA", "CDATA", "IGNORE"];
    let statuses =
        [Status::Include, Status::Include, Status::Replaceable, Status::Characters, Status::Ignore];
    let (mut keywords, closer) = Parameters::read(inputs, source, scope, &["[", ">"])?;
    let status =
        std::iter::from_fn(|| keywords.one_of(&KEYWORDS)).map(|place| statuses[place]).max();
    if keywords.peek().is_some() || closer != "[" {
        let fault = keywords.expected("`INCLUDE`, `IGNORE`, `CDATA`, `RCDATA`, `TEMP` or `[`");
        return Err(inputs.locate(fault.error, fault.offset));
    }
    if status == Some(Status::Ignore) {
        let ((), length) = inputs.scan(source, markup::ignored_section)?;
        inputs.advance(length);
    }
    Ok(status.unwrap_or(Status::Include))
}
