//! Keeps the bytes that the reader takes, so that its limits apply before they are held.

use std::io::{self, Read};

pub(crate) struct Recorder<'a> {
    source: &'a mut dyn Read,
    bytes: Vec<u8>,
}

impl<'a> Recorder<'a> {
    pub fn new(source: &'a mut dyn Read) -> Self {
        Self { source, bytes: Vec::new() }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.bytes.try_reserve(count)?;
        self.bytes.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
