//! What comes before the root: the XML declaration, processing instructions and the DOCTYPE.

use dtd_core::internal::chars::is_public_id_char;
use dtd_core::internal::{Version, quoted};

use crate::parse::Subset;
use crate::{Error, ErrorKind, ExternalId, WriteOptions};

/// What stood around the root of a document that was read.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    pub subset: &'a Subset,
    pub epilog: &'a [String],
}

/// The prolog for the element `root`. Each part ends its line.
pub(super) fn prolog(root: &str, subset: &Subset, options: &WriteOptions) -> Result<String, Error> {
    let Subset { prolog, dtd, .. } = subset;
    let mut lines = Vec::new();
    // XML 1.1 cannot do without its declaration.
    if subset.version() == Version::V1_1 {
        lines.push(r#"<?xml version="1.1" encoding="UTF-8"?>"#.to_owned());
    } else if options.declaration.unwrap_or(prolog.version.is_some()) {
        lines.push(r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned());
    }
    lines.extend_from_slice(&prolog.before_doctype);
    if options.doctype.is_some() || prolog.doctype.is_some() {
        options.doctype.as_ref().map_or(Ok(()), check_id)?;
        let id = options.doctype.as_ref().or_else(|| prolog.doctype.as_ref()?.id.as_ref());
        let instructions =
            dtd.processing_instructions().iter().flat_map(|instruction| [instruction, "\n"]);
        let declarations = String::from_iter(instructions) + &dtd.to_string();
        let id = id.map(|id| format!(" {id}")).unwrap_or_default();
        lines.push(match declarations.is_empty() {
            true => format!("<!DOCTYPE {root}{id}>"),
            false => format!("<!DOCTYPE {root}{id} [\n{declarations}]>"),
        });
    }
    lines.extend_from_slice(&prolog.after_doctype);
    Ok(lines.into_iter().map(|line| line + "\n").collect())
}

/// XML has no escapes in these literals, so some strings cannot be written at all.
fn check_id(id: &ExternalId) -> Result<(), Error> {
    let (public, system) = (id.public_id().unwrap_or_default(), id.system_id().unwrap_or_default());
    let has_both_quotes = system.contains('"') && system.contains('\'');
    let bad = if !public.chars().all(is_public_id_char) {
        public
    } else if has_both_quotes || system.chars().any(|c| c.is_control() || !Version::V1_0.allows(c))
    {
        system
    } else {
        return Ok(());
    };
    Err(Error::new(
        ErrorKind::Usage,
        format!("{} has characters that a DOCTYPE identifier cannot hold", quoted(bad)),
    ))
}
