//! Lines of source, indented by their brackets.

use std::fmt::{self, Write};

#[derive(Default)]
pub(super) struct Code {
    text: String,
    depth: usize,
}

/// Adds a formatted line to an emitter's code.
macro_rules! line_of_code {
    ($emitter:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $emitter.code.line(&line)
    }};
}
pub(super) use line_of_code as line;

impl Code {
    pub fn line(&mut self, line: &str) {
        let bytes = line.as_bytes();
        if matches!(bytes, [b'}' | b']' | b')', ..]) {
            self.depth -= 1;
        }
        for _ in 0..self.depth {
            self.text.push_str("    ");
        }
        self.text.push_str(line);
        self.text.push('\n');
        if matches!(bytes, [first, .., b'{' | b'[' | b'('] if *first != b'/') {
            self.depth += 1;
        }
    }

    pub fn blank_line(&mut self) {
        self.text.push('\n');
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether every line but the comments is ASCII.
    pub fn is_ascii(&self) -> bool {
        self.text.is_ascii()
            || self.text.lines().all(|line| line.is_ascii() || line.trim_start().starts_with("//"))
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// Displays text as a string literal. It is ASCII, so that no tool can change it or hide in it.
pub(super) struct Literal<'a>(pub &'a str);

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut rest = self.0;
        while let Some(at) =
            rest.bytes().position(|byte| matches!(byte, ..b' ' | b'"' | b'\\' | 0x7F..))
        {
            let mut special = rest[at..].chars();
            f.write_str(&rest[..at])?;
            special.next().map_or(Ok(()), |c| c.escape_default().fmt(f))?;
            rest = special.as_str();
        }
        f.write_str(rest)?;
        f.write_char('"')
    }
}
