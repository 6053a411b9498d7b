//! What a document holds before its root: the XML declaration and the DOCTYPE.

use std::io::Read;

use super::{DtdParser, Instructions, Result};
use crate::limits::{Limit, Limits};
use crate::model::{ExternalId, Source, Span};
use crate::text::{Declaration, Input, Origin, Role, Version, markup};
use crate::{Error, Location};

/// A document's prolog, except for the declarations of its internal subset.
#[derive(Clone, Debug, Default)]
pub struct Prolog {
    /// The version, if there is an XML declaration.
    pub version: Option<Version>,
    /// Whether it says `standalone="yes"`.
    pub standalone: bool,
    /// The processing instructions before the DOCTYPE, or all of them if there is none.
    pub before_doctype: Vec<String>,
    /// The DOCTYPE.
    pub doctype: Option<Doctype>,
    /// The processing instructions after the DOCTYPE.
    pub after_doctype: Vec<String>,
}

/// `<!DOCTYPE …>`.
#[derive(Clone, Debug)]
pub struct Doctype {
    /// The name that the root must have.
    pub root: String,
    /// The external subset.
    pub id: Option<ExternalId>,
    /// Where it begins.
    pub location: Location,
    pub(super) span: Span,
}

impl Prolog {
    /// Reads up to the root element. The internal subset goes to `parser`.
    pub fn read(
        source: &mut dyn Read,
        origin: &Origin,
        parser: &mut DtdParser,
        instructions: Instructions,
    ) -> Result<(Self, Input)> {
        let limits = parser.expansion.limits;
        let (mut input, declaration) = Input::open(source, origin, Role::Document, &limits)?;
        Ok((Self::of_document(&declaration, &mut input, source, parser, instructions)?, input))
    }

    /// As [`read`](Self::read), for an `input` that stands after its `declaration`.
    pub fn of_document(
        declaration: &Declaration,
        input: &mut Input,
        source: &mut dyn Read,
        parser: &mut DtdParser,
        instructions: Instructions,
    ) -> Result<Self> {
        parser.role = Role::Entity(declaration.version);
        Self::read_after(declaration, input, source, parser, instructions)
    }

    pub(crate) fn read_after(
        declaration: &Declaration,
        input: &mut Input,
        source: &mut dyn Read,
        parser: &mut DtdParser,
        instructions: Instructions,
    ) -> Result<Self> {
        let limits = &parser.expansion.limits.clone();
        let Declaration { version, standalone, length, .. } = *declaration;
        let mut prolog =
            Self { version: (length > 0).then_some(version), standalone, ..Self::default() };
        parser.standalone = standalone;
        prolog.before_doctype = instructions.read_misc(input, source, limits).map_err(|error| {
            let is_late = length == 0 && input.rest().starts_with("<?xml ");
            error.with_optional_help(is_late.then_some(markup::LATE_DECLARATION))
        })?;
        if at_doctype(input, source) {
            let end = doctype_end(input, source, limits)?.unwrap_or(input.end());
            prolog.doctype = Some(parser.doctype(input, end)?);
            prolog.after_doctype = instructions.read_misc(input, source, limits)?;
        }
        Ok(prolog)
    }
}

/// In any case, so that the wrong one gets its own message.
pub(crate) fn at_doctype(input: &mut Input, source: &mut dyn Read) -> bool {
    const OPENER: &str = "<!DOCTYPE";
    input.need(source, 2);
    if input.rest().starts_with("<!") {
        input.need(source, OPENER.len());
    }
    input.rest().get(..OPENER.len()).is_some_and(|start| start.eq_ignore_ascii_case(OPENER))
}

/// Fills the window with the whole DOCTYPE, and gives the offset of its end.
fn doctype_end(input: &mut Input, source: &mut dyn Read, limits: &Limits) -> Result<Option<usize>> {
    let bound = Limit::PrologSize.within(limits);
    let (mut from, mut in_subset) = (input.pos + 2, false);
    while let Some(at) = input.find_byte(source, from, bound, |byte| b"\"'[]<>".contains(&byte))? {
        from = at + 1;
        let (opener, closer) = match input.text().as_bytes()[at] {
            b'>' if !in_subset => return Ok(Some(from)),
            b'"' => ("\"", "\""),
            b'\'' => ("'", "'"),
            b'<' => {
                input.need(source, at - input.pos + "<!--".len());
                let mut pairs = [("<!--", "-->"), ("<?", "?>")].into_iter();
                let Some(pair) = pairs.find(|(opener, _)| input.text()[at..].starts_with(opener))
                else {
                    continue;
                };
                pair
            }
            byte => {
                in_subset = byte != b']';
                continue;
            }
        };
        let Some(end) = input.find_end_of(source, at + opener.len(), bound, closer)? else { break };
        from = end;
    }
    Ok(None)
}

impl DtdParser {
    /// Parses the DOCTYPE between `input`'s position and `end`.
    fn doctype(&mut self, input: &mut Input, end: usize) -> Result<Doctype> {
        let (file, text) = (input.file().cloned(), input.text()[..end].into());
        self.dtd.sources.push(Source { file, text, start: input.start(), inclusion: None });
        self.expansion.document_bytes = end as u64;
        self.open_root(self.dtd.sources.len() - 1, input.pos, false);
        let named = self.rest()["<!DOCTYPE".len()..].trim_start();
        let is_html = named.get(..4).is_some_and(|name| name.eq_ignore_ascii_case("html"));
        let (span, location) = (self.span(), input.location(input.pos));
        let (root, id) = self.doctype_head(span).map_err(|error: Error| {
            error.with_optional_help(is_html.then_some(markup::HTML_PAGE))
        })?;
        self.has_external_markup = id.is_some();
        if self.eat("[") {
            self.declarations()?;
            if !self.eat("]") {
                return Err(self.expected("`]>` to close the DOCTYPE"));
            }
            self.skip_space()?;
        }
        if !self.eat(">") {
            return Err(self.expected("`>` to close the DOCTYPE"));
        }
        input.pos = self.frame().pos;
        self.frames.clear();
        Ok(Doctype { root, id, location, span })
    }

    fn doctype_head(&mut self, span: Span) -> Result<(String, Option<ExternalId>)> {
        if !self.eat("<!DOCTYPE") {
            return Err(self.expected("`<!DOCTYPE`"));
        }
        self.require_space("`<!DOCTYPE`")?;
        let root = self.name("the name of the root element")?;
        self.skip_space()?;
        let id = self.external_id(span, true)?;
        self.skip_space()?;
        Ok((root, id))
    }
}
