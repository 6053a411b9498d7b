//! What stands between declarations: comments, references and conditional sections.

use std::mem;

use super::comments::{Comments, Markup};
use super::{DtdParser, Result};
use crate::Error;
use crate::limits::Limit;
use crate::model::{Dtd, Span};
use crate::text::chars::{leading_name, space_length};
use crate::text::markup;

/// Where a construct began, to check that it ends in the same entity.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub span: Span,
    frame: usize,
    /// Its offset in that frame.
    pub pos: usize,
    /// How many frames were open.
    pub depth: usize,
    /// Whether it is outside the document, for `standalone`.
    pub is_external: bool,
}

impl DtdParser {
    pub(super) fn start(&self) -> Start {
        let (span, frame, depth) = (self.span(), self.frame().serial, self.frames.len());
        Start { span, frame, pos: self.frame().pos, depth, is_external: self.in_external_markup() }
    }

    /// Reads declarations up to the end of an external subset, or the `]` of the internal one.
    pub(super) fn declarations(&mut self) -> Result<()> {
        self.read_declarations()?;
        let described =
            self.comments.as_mut().map(|comments| mem::take(comments).finish(&self.dtd));
        for (id, comment) in described.unwrap_or_default() {
            self.element_mut(id).comment = Some(comment);
        }
        Ok(())
    }

    /// Takes a note for the comments, with the text that comes next, if they are wanted.
    fn note(&mut self, take: impl FnOnce(&mut Comments, &str, &Dtd)) {
        if let (Some(comments), Some(frame)) = (&mut self.comments, self.frames.last()) {
            take(comments, &frame.text[frame.pos..], &self.dtd);
        }
    }

    fn read_declarations(&mut self) -> Result<()> {
        let mut sections: Vec<Start> = Vec::new();
        loop {
            let space = space_length(self.rest());
            self.note(|comments, rest, _| comments.space(&rest[..space]));
            self.advance(space);

            let (start, rest) = (self.start(), self.rest());
            if rest.is_empty() {
                if let Some(section) = sections
                    .last()
                    .filter(|s| s.depth >= start.depth && self.frame().holds_declarations)
                {
                    return Err(self.locate_at(
                        markup::unclosed("conditional section", "]]>").error,
                        section.span,
                    ));
                }
                if start.depth == 1 {
                    return Ok(());
                }
                if self.frame().holds_declarations {
                    self.note(|comments, _, _| comments.leave_entity());
                }
                self.close_frame();
            } else if rest.starts_with('%') {
                self.open_reference(true)?;
                self.note(|comments, _, _| comments.enter_entity());
            } else if rest.starts_with("<!--") {
                self.comment()?;
            } else if rest.starts_with("<?") {
                let length = markup::instruction(rest).map_err(|fault| self.fault(fault))?;
                self.charge_if_expanded(4)?;
                self.dtd.instructions.push(self.rest()[..length].to_owned());
                self.advance(length);
            } else if rest.starts_with("<![") {
                self.conditional_section(start, &mut sections)?;
            } else if let Some(section) = sections.pop_if(|_| rest.starts_with("]]>")) {
                if self.frames.iter().skip(section.depth).any(|frame| frame.holds_declarations) {
                    return Err(self.expected("a declaration"));
                }
                self.check_nesting(section, "a conditional section");
                self.advance("]]>".len());
                self.note(|comments, _, _| comments.section_end());
            } else if rest.starts_with(']') && !start.is_external {
                return Ok(());
            } else {
                let declared = self.declaration(start)?;
                self.note(|comments, _, dtd| comments.declaration(declared, dtd));
            }
        }
    }

    /// Reads one declaration.
    fn declaration(&mut self, start: Start) -> Result<Markup> {
        let keyword = self.rest().strip_prefix("<!").and_then(leading_name);
        let Some(keyword) =
            ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"].into_iter().find(|k| keyword == Some(k))
        else {
            return Err(self.expected("a declaration such as `<!ELEMENT`"));
        };
        self.advance(2 + keyword.len());
        if !self.token_entities.is_empty() {
            self.token_entities = Default::default();
        }
        let declared = match keyword {
            "ELEMENT" => self.element_declaration(start)?.map_or(Markup::Other, Markup::Element),
            "ATTLIST" => self.attlist_declaration(start).map(|()| Markup::Attributes)?,
            "ENTITY" => self.entity_declaration(start).map(|()| Markup::Other)?,
            _ => self.notation_declaration(start).map(|()| Markup::Other)?,
        };
        self.skip_space()?;
        if !self.rest().starts_with('>') {
            return Err(self.expected("`>` to close the declaration"));
        }
        self.check_nesting(start, "a declaration");
        self.advance(1);
        Ok(declared)
    }

    pub(super) fn is_in_frame(&self, start: Start) -> bool {
        self.frame().serial == start.frame
    }

    pub(super) fn check_nesting(&mut self, start: Start, construct: &str) {
        if !self.is_in_frame(start) {
            let message = format!("{construct} must begin and end in the same parameter entity");
            self.report(Error::invalid(message), self.span());
        }
    }

    fn comment(&mut self) -> Result<()> {
        let (text, pos) = self.detach();
        let (body, length) = markup::comment(&text[pos..]).map_err(|fault| self.fault(fault))?;
        self.advance(length);
        self.note(|comments, _, _| comments.comment(body));
        let declared = self.dtd.declared.len();
        self.dtd.comments.extend(self.comments.is_some().then(|| (declared, body.to_owned())));
        Ok(())
    }

    fn conditional_section(&mut self, start: Start, sections: &mut Vec<Start>) -> Result<()> {
        if !self.frame().is_external {
            let error = Error::syntax("`<![` is not allowed in the internal subset");
            return Err(
                self.locate(error.with_help("conditional sections belong in an external DTD file"))
            );
        }
        self.check_section_depth(sections.len())?;
        self.advance("<![".len());
        self.skip_space()?;
        let included = self.eat_keyword("INCLUDE");
        if !included && !self.eat_keyword("IGNORE") {
            return Err(self.expected("`INCLUDE` or `IGNORE`"));
        }
        self.skip_space()?;
        if !self.eat("[") {
            return Err(self.expected("`[`"));
        }
        self.check_nesting(start, "a conditional section");
        if included {
            sections.push(start);
            return Ok(());
        }
        self.note(|comments, rest, _| comments.ignored_section(rest));
        self.skip_ignored(start, sections.len())
    }

    fn check_section_depth(&self, open: usize) -> Result<()> {
        let bound = Limit::SectionDepth.within(&self.expansion.limits);
        bound.check(open + 1).map_err(|error| self.locate(error))
    }

    fn skip_ignored(&mut self, start: Start, outer: usize) -> Result<()> {
        let mut open = 1;
        while open > 0 {
            match memchr::memchr2(b'<', b']', self.rest().as_bytes()) {
                Some(at) => self.advance(at),
                None if self.frame().holds_declarations => {
                    return Err(self.locate_at(
                        markup::unclosed("conditional section", "]]>").error,
                        start.span,
                    ));
                }
                None => {
                    self.close_frame();
                    continue;
                }
            }
            if self.eat("<![") {
                self.check_section_depth(outer + open)?;
                open += 1;
            } else if self.eat("]]>") {
                open -= 1;
            } else {
                self.advance(1);
            }
        }
        Ok(())
    }
}
