//! From text to well-formed tokens. It knows XML's syntax, and nothing of any DTD.

mod outside;
mod references;
mod tags;

use std::io::Read;
use std::ops::Range;

use dtd_core::internal::limits::Limit;
use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::chars::space_length;
use dtd_core::internal::text::{Input, Version, markup};
use dtd_core::internal::wording::quoted;

use super::inputs::{Inputs, Piece};
use super::quick::scan;
use super::{Context, Open};
use crate::{Error, Location, Text};
pub(super) use outside::{begins_document, expect_root, read_epilog, second_document};
pub(super) use references::sole_reference;
pub(super) use tags::{TagPart, Values, given_twice, tag_part};

const CDATA: &str = "<![CDATA[";
const CDATA_END: &str = "]]>";

/// Offsets are in the window. `at` is where the token begins.
pub(super) enum Token {
    /// [`tag_part`] reads the rest of it.
    StartTag {
        at: usize,
        name: Range<usize>,
    },
    /// It matches the open element's.
    EndTag {
        at: usize,
    },
    Text {
        at: usize,
        text: Piece,
        form: Form,
    },
    /// White space where that is no data.
    Space(Range<usize>),
    /// To an entity other than XML's own five.
    Reference {
        at: usize,
        name: Range<usize>,
    },
    /// One comes next, and [`skip_comment`] takes it.
    Comment,
    /// One comes next, and [`skip_instruction`] or [`hold_instruction`] takes it.
    Instruction,
    /// It has only moved on, as at the end of an entity.
    Nothing,
    EndOfDocument,
}

/// How some text was written.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Plain,
    Character,
    Section,
}

/// An error that ends the reading.
pub(super) enum Fatal {
    /// In the markup at this offset in the window.
    At(Error, usize),
    /// It has its place already, as one in the bytes or outside the root does.
    OfInput(Error),
}

impl Fatal {
    /// Gives it its place, while the text that it is in is still being read.
    pub fn placed(self, context: &Context<'_, '_>, open: &dyn Open) -> Self {
        Self::OfInput(self.into_error(context, open))
    }

    pub fn into_error(self, context: &Context<'_, '_>, open: &dyn Open) -> Error {
        match self {
            Self::At(error, at) => context.locate(open, error, at),
            Self::OfInput(error) => error,
        }
    }
}

impl From<Error> for Fatal {
    fn from(error: Error) -> Self {
        Self::OfInput(error)
    }
}

type Result<T> = std::result::Result<T, Fatal>;

#[derive(Clone)]
pub(super) struct Tokenizer {
    part: Part,
    /// The root's name, as it was written.
    root: Text,
    /// Where the CDATA section began that has run past the window.
    open_section: Option<Location>,
    instructions: Instructions,
    epilog: Vec<String>,
}

/// How far through the document it is.
#[derive(Clone, PartialEq, Eq)]
enum Part {
    Prolog,
    Root,
    Finished,
}

impl Tokenizer {
    /// `instructions` is for those after the root.
    pub fn new(instructions: Instructions) -> Self {
        Self {
            part: Part::Prolog,
            root: Text::new(),
            open_section: None,
            instructions,
            epilog: Vec::new(),
        }
    }

    pub fn epilog(&self) -> &[String] {
        &self.epilog
    }

    /// The root's name, once it has ended.
    pub fn ended_root(&self) -> Option<&str> {
        (self.part == Part::Finished).then_some(&self.root)
    }

    pub fn is_in_section(&self) -> bool {
        self.open_section.is_some()
    }

    /// Forgets a CDATA section that will not be read to its end.
    pub fn abandon(&mut self) {
        self.open_section = None;
    }

    pub fn next(
        &mut self,
        inputs: &mut Inputs,
        source: &mut dyn Read,
        open: &impl Open,
        version: Version,
    ) -> Result<Token> {
        if open.depth() == 0 {
            return self.outside_root(inputs, source);
        }
        inputs.release();
        let window = inputs.window_mut();
        if self.open_section.is_some() {
            return self.rest_of_section(window, source);
        }
        window.need(source, 1);
        match window.rest().as_bytes().first() {
            None => end_of_input(inputs, open),
            Some(b'<') => self.markup(inputs, source, open),
            Some(b'&') => references::reference(inputs, source, version),
            Some(_) => characters(window, source, open),
        }
    }

    fn outside_root(&mut self, inputs: &mut Inputs, source: &mut dyn Read) -> Result<Token> {
        if self.part == Part::Prolog {
            self.part = Part::Root;
            expect_root(inputs.window_mut(), source)?;
            let token = tags::start_tag(inputs, source)?;
            if let Token::StartTag { name, .. } = &token {
                self.root = inputs.window().text()[name.clone()].into();
            }
            return Ok(token);
        }
        if std::mem::replace(&mut self.part, Part::Finished) == Part::Root {
            self.epilog = read_epilog(inputs, source, self.instructions, &self.root)?;
        }
        Ok(Token::EndOfDocument)
    }

    fn markup(
        &mut self,
        inputs: &mut Inputs,
        source: &mut dyn Read,
        open: &impl Open,
    ) -> Result<Token> {
        let window = inputs.window_mut();
        window.need(source, 2);
        match window.rest().as_bytes() {
            [_, b'/', ..] => tags::end_tag(inputs, source, open),
            [_, b'?', ..] => Ok(Token::Instruction),
            [_, b'!', ..] => {
                window.need(source, CDATA.len());
                if window.rest().starts_with("<!--") {
                    Ok(Token::Comment)
                } else {
                    self.section(inputs)
                }
            }
            _ => tags::start_tag(inputs, source),
        }
    }

    fn section(&mut self, inputs: &mut Inputs) -> Result<Token> {
        let window = inputs.window_mut();
        let at = window.pos;
        if !window.rest().starts_with(CDATA) {
            window.check_cut(CDATA.len())?;
            let error =
                Error::syntax("`<!` must begin a comment, `<!--`, or a section, `<![CDATA[`")
                    .with_help(
                        "declarations belong before the root element; in text, write `&lt;!`",
                    );
            return Err(Fatal::At(error, at));
        }
        window.pos += CDATA.len();
        let (text, is_closed) = section_in_window(window);
        self.open_section = (!is_closed).then(|| inputs.location(at));
        Ok(Token::Text { at, text, form: Form::Section })
    }

    /// The quick path cannot come between two pieces of a section: the position is then at a `]` or
    /// at the end of the window.
    fn rest_of_section(&mut self, window: &mut Input, source: &mut dyn Read) -> Result<Token> {
        let at = window.pos;
        if !window.fill(source) {
            window.check_end()?;
            let error = markup::unclosed("CDATA section", CDATA_END).error;
            return Err(Fatal::At(self.open_section.take().into_iter().fold(error, Error::at), at));
        }
        let (text, is_closed) = section_in_window(window);
        self.open_section.take_if(|_| is_closed);
        Ok(Token::Text { at, text, form: Form::Section })
    }
}

/// Takes as much of the open section as has been read, and tells whether that is all.
fn section_in_window(window: &mut Input) -> (Piece, bool) {
    let (start, (length, is_closed)) = (window.pos, markup::cdata_length(window.rest()));
    window.pos += length + if is_closed { CDATA_END.len() } else { 0 };
    (Piece::in_window(start..start + length), is_closed)
}

fn characters(window: &mut Input, source: &mut dyn Read, open: &impl Open) -> Result<Token> {
    let (at, space) = (window.pos, space_length(window.rest()));
    if space > 0 && open.ignores_space() {
        window.pos += space;
        return Ok(Token::Space(at..window.pos));
    }
    if window.rest().starts_with(']') {
        window.need(source, CDATA_END.len());
        if window.rest().starts_with(CDATA_END) {
            let error = Error::syntax("`]]>` is not allowed in text").with_help("write `]]&gt;`");
            return Err(Fatal::At(error, at));
        }
    }
    window.pos = scan::text_end(window.padded().as_bytes(), at + 1).unwrap_or(window.end());
    Ok(Token::Text { at, text: Piece::in_window(at..window.pos), form: Form::Plain })
}

fn end_of_input(inputs: &mut Inputs, open: &impl Open) -> Result<Token> {
    let (name, window) = (open.name(), inputs.window());
    let error = match inputs.entity_depth() {
        Some(depth) if depth == open.depth() => {
            inputs.close_entity();
            return Ok(Token::Nothing);
        }
        Some(_) => {
            Error::syntax(format!("<{name}> starts in an entity, so it must end in the same one"))
        }
        None => {
            window.check_end()?;
            Error::syntax(format!("the input ends before </{name}>"))
                .with_help("the file may be cut off")
        }
    };
    Err(Fatal::At(error, window.pos))
}

pub(super) fn skip_comment(inputs: &mut Inputs, source: &mut dyn Read) -> Result<()> {
    markup::skip_comment(inputs.window_mut(), source).map_err(|error| from_window(inputs, error))
}

pub(super) fn skip_instruction(inputs: &mut Inputs, source: &mut dyn Read) -> Result<()> {
    let limits = inputs.limits();
    let skipped = markup::skip_instruction(inputs.window_mut(), source, &limits);
    skipped.map_err(|error| from_window(inputs, error))
}

pub(super) fn hold_instruction(inputs: &mut Inputs, source: &mut dyn Read) -> Result<Piece> {
    let bound = inputs.bound(Limit::TextSize);
    let held = markup::hold_instruction(inputs.window_mut(), source, bound);
    held.map(Piece::in_window).map_err(|error| from_window(inputs, error))
}

/// Whether a start or end tag comes next, as far as can be told without reading more.
#[inline]
pub(super) fn is_at_tag(window: &Input) -> bool {
    matches!(window.padded().as_bytes()[window.pos..], [b'<', next, ..] if !matches!(next, b'!' | b'?' | 0))
}

/// For an error that the window has placed in its own text.
fn from_window(inputs: &Inputs, error: Error) -> Fatal {
    Fatal::At(inputs.keep_useful_place(error), inputs.window().pos)
}

impl Form {
    /// Words for the text of this form at `at`, which are the same however the reads were split.
    pub fn describe(self, inputs: &mut Inputs, source: &mut dyn Read, at: usize) -> String {
        const CHARACTERS: usize = 24;
        match self {
            Self::Character => "a character reference".to_owned(),
            Self::Section => "a CDATA section".to_owned(),
            Self::Plain => {
                let window = inputs.window_mut();
                window.need(
                    source,
                    (at + CHARACTERS * char::MAX.len_utf8()).saturating_sub(window.pos),
                );
                let sample = window.text()[at..].chars().take(CHARACTERS).take_while(|&c| c != '<');
                format!("the text {}", quoted(&String::from_iter(sample)))
            }
        }
    }
}
