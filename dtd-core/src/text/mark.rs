//! Lines and columns, counted only when someone asks.

/// An offset in a text, with its line and column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Mark {
    pub const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// The mark for `offset`, counted from this one. `start` is the mark of `text`'s first byte.
    pub fn moved_to(self, offset: usize, text: &str, start: Self) -> Self {
        let lines_in = |text: &str| memchr::memchr_iter(b'\n', text.as_bytes()).count();
        let between = &text[offset.min(self.offset)..offset.max(self.offset)];
        let (line, column) = match (offset >= self.offset, lines_in(between)) {
            (true, 0) => (self.line, self.column + between.chars().count()),
            (false, 0) => (self.line, self.column - between.chars().count()),
            (forward, lines) => {
                let line = if forward { self.line + lines } else { self.line - lines };
                match text[..offset].rsplit_once('\n') {
                    Some((_, last_line)) => (line, 1 + last_line.chars().count()),
                    None => (line, start.column + text[..offset].chars().count()),
                }
            }
        };
        Self { offset, line, column }
    }
}
