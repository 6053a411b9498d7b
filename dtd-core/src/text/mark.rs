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

    /// The start of a text that follows `bytes`, which begin here and are not decoded.
    pub fn after(self, bytes: &[u8]) -> Self {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        let line = self.line + memchr::memchr_iter(b'\n', bytes).count();
        let column = match memchr::memrchr(b'\n', bytes) {
            Some(end) => 1 + characters(&bytes[end + 1..]),
            None => self.column + characters(bytes),
        };
        Self { offset: 0, line, column }
    }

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
