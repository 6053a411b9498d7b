//! The bytes of a document, with a look at their start, and without DOS's mark at their end.

use std::collections::VecDeque;
use std::io::{self, Read};

/// Ctrl-Z.
const END_OF_FILE: u8 = 0x1A;

/// What has been taken from the source, and not handed on yet.
pub(super) struct Ahead(VecDeque<u8>);

impl Ahead {
    /// Takes the first `count` bytes of `source`, and gives a copy of them.
    pub fn of(source: &mut dyn Read, count: u64) -> io::Result<(Self, Vec<u8>)> {
        let mut head = Vec::new();
        source.take(count).read_to_end(&mut head)?;
        Ok((Self(head.clone().into()), head))
    }

    /// These bytes, and then the rest.
    pub fn before<'a>(&'a mut self, source: &'a mut dyn Read) -> impl Read {
        Bytes { ahead: &mut self.0, source }
    }
}

struct Bytes<'a> {
    ahead: &'a mut VecDeque<u8>,
    source: &'a mut dyn Read,
}

impl Read for Bytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (&mut *self.ahead).chain(&mut *self.source).read(buffer)?;
        let ends_in_mark = buffer[..count].ends_with(&[END_OF_FILE])
            && self.ahead.is_empty()
            && io::copy(&mut (&mut *self.source).take(1), self.ahead)? == 0;
        Ok(count - usize::from(ends_in_mark))
    }
}
