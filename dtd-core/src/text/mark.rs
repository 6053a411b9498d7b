//! Lines and columns, counted only when someone asks.

/// An offset in a text, with its line and column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Default for Mark {
    fn default() -> Self {
        Self::START
    }
}

impl Mark {
    pub const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// The start of a text that follows `bytes`, which begin here.
    pub fn after(self, bytes: &[u8]) -> Self {
        let line = self.line + bytecount::count(bytes, b'\n');
        let column = match (line > self.line).then(|| memchr::memrchr(b'\n', bytes)).flatten() {
            Some(end) => 1 + bytecount::num_chars(&bytes[end + 1..]),
            None => self.column + bytecount::num_chars(bytes),
        };
        Self { offset: 0, line, column }
    }

    /// The line and column of a place whose own are counted from here, as from [`START`](Self::START).
    pub fn onward(self, line: usize, column: usize) -> (usize, usize) {
        (self.line + line - 1, if line == 1 { self.column + column - 1 } else { column })
    }

    /// The mark for `offset`, counted from this one. `start` is the mark of `text`'s first byte.
    pub fn moved_to(self, offset: usize, text: &str, start: Self) -> Self {
        let bytes = text.as_bytes();
        if offset >= self.offset {
            return Self { offset, ..self.after(&bytes[self.offset..offset]) };
        }
        let between = &bytes[offset..self.offset];
        let lines = bytecount::count(between, b'\n');
        let column = match lines {
            0 => self.column - bytecount::num_chars(between),
            _ => {
                let line_start = memchr::memrchr(b'\n', &bytes[..offset]);
                start.after(&bytes[line_start.unwrap_or(0)..offset]).column
            }
        };
        Self { offset, line: self.line - lines, column }
    }
}
