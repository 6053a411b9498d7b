//! Text, joined from its pieces.

use dtd_core::internal::Limit;

use crate::Text;
use crate::parse::{AnyParser, END, Mode, Piece, TEXT, USED};

impl AnyParser<'_, '_> {
    #[inline]
    pub(super) fn buffer_of(&self, piece: Piece) -> &str {
        if piece.in_spare { &self.spare } else { self.input.padded() }
    }

    #[inline]
    pub(in crate::parse) fn piece(&self, piece: Piece) -> &str {
        &self.buffer_of(piece)[piece.start..piece.end]
    }

    /// All of a `(#PCDATA)` element's text. Its end is then the next token.
    #[inline(never)]
    pub fn text(&mut self) -> Text {
        let start = self.input.pos;
        if self.token == USED
            && let Some(end) = self.quick_text_and_end()
        {
            self.token = END;
            self.hold(end - start);
            return Text::of_range(self.input.padded(), start, end);
        }
        self.any_text()
    }

    #[inline(never)]
    fn any_text(&mut self) -> Text {
        if self.settings.entity_codes
            && self.token == USED
            && self.top.mode != Mode::Close
            && let Some(name) = self.entity_code()
        {
            return name;
        }
        self.text_run()
    }

    /// The text up to the next tag, however many references, sections and comments break it up.
    #[inline(never)]
    pub fn text_run(&mut self) -> Text {
        if self.peek() != TEXT {
            return Text::new();
        }
        self.consume();
        let is_whole = match self.input.padded().as_bytes()[self.input.pos..] {
            [b'<', b'!' | b'?' | 0, ..] => false,
            // Lenient reading joins the text in an element that it drops to the text around it.
            [b'<', ..] => !self.settings.lenient,
            _ => false,
        };
        let Piece { start, end, .. } = self.text;
        if is_whole && end - start <= self.bound(Limit::TextSize).value() {
            self.hold(end - start);
            return Text::of_range(self.buffer_of(self.text), start, end);
        }
        self.joined_text()
    }

    fn joined_text(&mut self) -> Text {
        /// A longer text takes the buffer with it, and is not copied.
        const LONGEST_COPY: usize = 64 << 10;
        let mut joined = std::mem::take(&mut self.joined);
        joined.clear();
        loop {
            let piece = self.piece(self.text);
            if let Err(error) = self.bound(Limit::TextSize).check(joined.len() + piece.len()) {
                // The same place, however the text was cut into pieces.
                let room = self.bound(Limit::TextSize).value() - joined.len();
                let fitting = (0..=room).rfind(|&at| piece.is_char_boundary(at)).unwrap_or(0);
                let at =
                    if self.text.in_spare { self.input.pos } else { self.text.start + fitting };
                self.fail(error, at);
                return Text::new();
            }
            self.hold(piece.len());
            joined.push_str(piece);
            if self.peek() != TEXT {
                break;
            }
            self.consume();
        }
        if joined.len() > LONGEST_COPY {
            return joined.into();
        }
        self.joined = joined;
        self.joined.as_str().into()
    }
}
