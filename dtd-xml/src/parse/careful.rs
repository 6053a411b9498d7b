//! One step of any kind: refills the window, and handles what is not a tag.

use dtd_core::internal::chars::space_length;
use dtd_core::internal::{Limit, markup, quoted};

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
        self.check_limit(Limit::RecordSize, self.record_size(), self.input.pos)?;
        self.input.discard();
        if self.open_section.is_some() {
            return self.rest_of_cdata();
        }
        self.input.need(&mut self.source, 1);
        match self.input.rest().as_bytes().first() {
            None => self.end_of_input(),
            Some(b'<') => self.markup(),
            Some(b'&') => self.reference(),
            Some(_) => self.characters(),
        }
    }

    /// In an entity every tag takes the careful path, which checks that they balance there. So does
    /// all that could be beyond a limit.
    fn find_whole_tags(&mut self) {
        if self.entities.is_empty() {
            let [tag, text] =
                [Limit::TagSize, Limit::TextSize].map(|limit| self.bound(limit).value());
            self.input.find_whole_tags(tag.min(text));
        }
    }

    fn markup(&mut self) -> Result<Token> {
        self.input.need(&mut self.source, 2);
        let is_instruction = match self.input.rest().as_bytes() {
            [_, b'/', ..] => return self.end_tag(),
            [_, b'?', ..] => true,
            [_, b'!', ..] => {
                self.input.need(&mut self.source, CDATA.len());
                if !self.input.rest().starts_with("<!--") {
                    return self.cdata();
                }
                false
            }
            _ => return self.start_tag(),
        };
        if self.top.rules.holds == Holds::Nothing {
            self.stray("a comment or processing instruction", self.input.pos);
        }
        #[cfg(test)]
        if is_instruction {
            self.note_instruction();
        }
        let skipped = match is_instruction {
            true => {
                markup::skip_instruction(&mut self.input, &mut self.source, &self.expansion.limits)
            }
            false => markup::skip_comment(&mut self.input, &mut self.source),
        };
        skipped.map(|()| USED).map_err(|error| self.relocate(error))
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
        self.input.pos += CDATA.len();
        let (text, is_closed) = self.cdata_in_window();
        self.open_section = (!is_closed).then(|| self.location(at));
        Ok(self.deliver(text, "a CDATA section", at))
    }

    /// The quick path cannot come between two pieces of a section: the position is then at a `]` or
    /// at the end of the window.
    fn rest_of_cdata(&mut self) -> Result<Token> {
        if !self.input.fill(&mut self.source) {
            self.input.check_end()?;
            let error = markup::unclosed("CDATA section", "]]>").error;
            let error = self.open_section.take().into_iter().fold(error, Error::at);
            return Err(self.locate(error, self.input.pos));
        }
        let (text, is_closed) = self.cdata_in_window();
        self.open_section.take_if(|_| is_closed);
        Ok(self.deliver(text, "a CDATA section", text.start))
    }

    /// Takes as much of the open section as has been read, and tells whether that is all.
    fn cdata_in_window(&mut self) -> (Piece, bool) {
        let (start, (length, is_closed)) =
            (self.input.pos, markup::cdata_length(self.input.rest()));
        self.input.pos += length + if is_closed { "]]>".len() } else { 0 };
        (Piece { start, end: start + length, in_spare: false }, is_closed)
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
        if self.dangling.is_none() {
            self.read_epilog()?;
        }
        let dangling = self.dangling.get_or_insert_with(|| self.ids.dangling());
        let Some((error, (location, steps))) = dangling.next() else { return Ok(FINISHED) };
        let path = self.keeps(Lenient::PassesOver).then(|| steps.path(self.schema));
        self.raise(error.at(location).with_path(path.unwrap_or_default()), Lenient::PassesOver);
        Ok(USED)
    }

    fn read_epilog(&mut self) -> Result<()> {
        let (instructions, limits) = (self.settings.instructions, &self.expansion.limits);
        self.epilog = instructions.read_misc(&mut self.input, &mut self.source, limits)?;
        self.input.check_cut("<!--".len())?;
        if !self.input.rest().is_empty() {
            let error = Error::syntax("found more content after the root element has ended")
                .with_help("a document has one root; only comments and processing instructions may follow it");
            return Err(self.locate(error, self.input.pos));
        }
        Ok(())
    }
}
