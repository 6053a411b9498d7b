//! One step of any kind: refills the window, and handles what is not a tag.

use dtd_core::internal::chars::space_length;
use dtd_core::internal::{markup, quoted, read_misc};

use super::problems::Lenient;
use super::{AnyParser, FINISHED, Mode, Piece, Result, TEXT, Token, USED, scan};
use crate::Error;
use crate::check::messages;
use crate::schema::Holds;

const CDATA: &str = "<![CDATA[";

impl AnyParser<'_, '_> {
    /// Gives [`USED`] if it has only moved on.
    #[inline(never)]
    pub(super) fn careful_step(&mut self) -> Token {
        let outcome = self.any_step();
        self.find_whole_tags();
        self.settle(outcome)
    }

    fn any_step(&mut self) -> Result<Token> {
        if self.top.mode == Mode::Close {
            return Ok(self.end_element(self.tag_start));
        }
        if self.depth() == 0 {
            return if self.root_seen { self.after_root() } else { self.root() };
        }
        if !self.pinned {
            self.searched = self.searched.saturating_sub(self.discard());
        }
        self.input.need(&mut self.source, 1);
        match self.input.rest().as_bytes().first() {
            None => self.end_of_input(),
            Some(b'<') => self.markup(),
            Some(b'&') => self.reference(),
            Some(_) => self.characters(),
        }
    }

    fn discard(&mut self) -> usize {
        let moved = self.input.discard();
        self.whole_tags_end = self.whole_tags_end.saturating_sub(moved);
        moved
    }

    /// In an entity every tag takes the careful path, which checks that they balance there.
    fn find_whole_tags(&mut self) {
        let end = self.input.end();
        if self.entities.is_empty() && self.searched < end {
            if let Some(at) = memchr::memrchr(b'<', &self.input.text().as_bytes()[self.searched..])
            {
                self.whole_tags_end = self.searched + at;
            }
            self.searched = end;
        }
    }

    fn markup(&mut self) -> Result<Token> {
        self.input.need(&mut self.source, 2);
        let start = self.input.pos;
        match self.input.rest().as_bytes() {
            [_, b'/', ..] => return self.end_tag(),
            [_, b'?', ..] => {
                markup::skip_instruction(&mut self.input, &mut self.source)
                    .map_err(|e| self.relocate(e))?;
                #[cfg(test)]
                self.note_dropped(start);
            }
            [_, b'!', ..] => {
                self.input.need(&mut self.source, CDATA.len());
                if !self.input.rest().starts_with("<!--") {
                    return self.cdata();
                }
                markup::skip_comment(&mut self.input, &mut self.source)
                    .map_err(|e| self.relocate(e))?;
            }
            _ => return self.start_tag(),
        }
        if self.top.rules.holds == Holds::Nothing {
            self.stray("a comment or processing instruction", start);
        }
        Ok(USED)
    }

    fn cdata(&mut self) -> Result<Token> {
        let at = self.input.pos;
        if !self.input.rest().starts_with(CDATA) {
            self.input.check_cut(CDATA.len())?;
            let error =
                Error::syntax("`<!` must begin a comment, `<!--`, or a section, `<![CDATA[`")
                    .with_help(
                        "declarations belong before the root element; in text, write `&lt;!`",
                    );
            return Err(self.locate(error, at));
        }
        let start = at + CDATA.len();
        let Some(after) = self.input.find_end_of(&mut self.source, start, "]]>")? else {
            return Err(self.locate(markup::unclosed("CDATA section", "]]>").error, at));
        };
        self.input.pos = after;
        Ok(self.deliver(
            Piece { start, end: after - "]]>".len(), in_spare: false },
            "a CDATA section",
            at,
        ))
    }

    fn characters(&mut self) -> Result<Token> {
        let (start, space) = (self.input.pos, space_length(self.input.rest()));
        if space > 0 && self.top.rules.holds == Holds::Children {
            self.input.pos += space;
            self.check_standalone_space(start);
            #[cfg(test)]
            self.note_dropped(start);
            return Ok(USED);
        }
        if self.input.rest().starts_with(']') {
            self.input.need(&mut self.source, "]]>".len());
            if self.input.rest().starts_with("]]>") {
                let error =
                    Error::syntax("`]]>` is not allowed in text").with_help("write `]]&gt;`");
                return Err(self.locate(error, start));
            }
        }
        let what = if self.takes_text() { String::new() } else { self.describe_text() };
        let end =
            scan::text_end(self.input.padded().as_bytes(), start + 1).unwrap_or(self.input.end());
        self.input.pos = end;
        Ok(self.deliver(Piece { start, end, in_spare: false }, &what, start))
    }

    /// Quotes the same text however the reads were split.
    fn describe_text(&mut self) -> String {
        const CHARACTERS: usize = 24;
        self.input.need(&mut self.source, CHARACTERS * char::MAX.len_utf8());
        let sample = self.input.rest().chars().take(CHARACTERS).take_while(|&c| c != '<');
        format!("the text {}", quoted(&String::from_iter(sample)))
    }

    pub(super) fn takes_text(&self) -> bool {
        matches!(self.top.rules.holds, Holds::Text | Holds::Anything | Holds::Unchecked)
    }

    /// Hands on `text` from the construct at `at`, or reports `what` if text may not stand here.
    pub(super) fn deliver(&mut self, text: Piece, what: &str, at: usize) -> Token {
        if !self.takes_text() {
            self.stray(what, at);
            return USED;
        }
        self.text = text;
        let is_kept = self.top.rules.holds != Holds::Unchecked || self.top.mode == Mode::Inlined;
        if is_kept && text.start < text.end { TEXT } else { USED }
    }

    /// Reports `what`, which is no element and may not stand here, once for each run.
    pub(super) fn stray(&mut self, what: &str, at: usize) {
        let run = (self.tag_number, self.depth());
        if std::mem::replace(&mut self.last_stray, run) != run {
            let error = messages::unexpected(what, self.top.rules, self.top.state, self.schema);
            self.report(error, at, Lenient::PassesOver);
        }
    }

    fn end_of_input(&mut self) -> Result<Token> {
        if !self.entities.is_empty() {
            return self.close_entity().map(|()| USED);
        }
        self.input.check_end()?;
        let error = Error::syntax(format!("the input ends before </{}>", self.open_name()));
        Err(self.locate(error.with_help("the file may be cut off"), self.input.pos))
    }

    fn after_root(&mut self) -> Result<Token> {
        self.epilog.extend(read_misc(&mut self.input, &mut self.source)?);
        self.input.check_cut("<!--".len())?;
        if !self.input.rest().is_empty() {
            let error = Error::syntax("found more content after the root element has ended")
                .with_help("a document has one root; only comments and processing instructions may follow it");
            return Err(self.locate(error, self.input.pos));
        }
        // A stream gives one error for each record, but all of these.
        self.settings.most_errors = usize::MAX;
        for (error, (location, steps)) in self.ids.dangling() {
            self.raise(error.at(location).with_path(steps.path(self.schema)), Lenient::PassesOver);
        }
        Ok(FINISHED)
    }
}
