//! Reads bytes, and turns them into checked text a piece at a time.

use std::io::{self, Read};
use std::ops::ControlFlow;

use super::clean::Cleaner;
use super::decode::Decoder;
use super::sniff::Family;
use super::{Role, Version};
use crate::Error;
use crate::limits::{Bound, Limit, Limits};

pub(super) const FIRST_READ: usize = 4 << 10;
const LARGEST_READ: usize = 32 << 10;

/// Whether more text can come and, if not, whether that is an error.
pub(super) type Flow = ControlFlow<Option<Error>>;

pub(super) struct Feed {
    bytes: Vec<u8>,
    /// How many of `bytes` are read and not yet decoded.
    held: usize,
    decoder: Decoder,
    cleaner: Cleaner,
    spare: String,
    role: Role,
    /// How many bytes have been read, which `bound` limits.
    total: usize,
    bound: Bound,
}

impl Feed {
    /// Goes on from `head`, whose first `mark` bytes are a byte-order mark.
    pub fn new(
        mut head: Vec<u8>,
        mark: usize,
        decoder: Decoder,
        version: Version,
        role: Role,
        limits: &Limits,
    ) -> Self {
        let limit = if role == Role::Document { Limit::InputSize } else { Limit::EntitySize };
        Self {
            bytes: head.split_off(mark),
            held: 0,
            decoder,
            cleaner: Cleaner::new(version),
            spare: String::new(),
            role,
            total: mark,
            bound: limit.within(limits),
        }
    }

    pub fn is_document(&self) -> bool {
        self.role == Role::Document
    }

    /// Appends the text of the bytes that it began with.
    pub fn decode_head(&mut self, text: &mut String) -> Flow {
        self.decode(self.bytes.len(), false, text)
    }

    /// Appends the text of one read.
    pub fn read(&mut self, source: &mut dyn Read, text: &mut String) -> Flow {
        // Small documents should not pay for a large buffer.
        let room = (2 * self.bytes.len()).clamp(FIRST_READ, LARGEST_READ);
        self.bytes.resize(room, 0);
        match read_some(source, &mut self.bytes[self.held..]) {
            Ok(count) => self.decode(count, count == 0, text),
            Err(error) => Flow::Break(Some(error)),
        }
    }

    fn decode(&mut self, count: usize, last: bool, text: &mut String) -> Flow {
        let total = self.total.saturating_add(count);
        self.held += count.saturating_sub(total.saturating_sub(self.bound.value()));
        self.total = total;
        let decoded = self.decoder.decode(&self.bytes[..self.held], last, &mut self.spare);
        let failure = self.cleaner.append(decoded.text, text).err().or(decoded.error);
        let used = decoded.used;
        self.bytes.copy_within(used..self.held, 0);
        self.held -= used;
        match failure.or_else(|| self.bound.check(total).err()) {
            None if !last => Flow::Continue(()),
            failure => Flow::Break(failure),
        }
    }
}

/// Reads enough of `source` to hold its declaration, if it has one.
pub(super) fn read_head(source: &mut dyn Read, bound: Bound) -> Result<(Vec<u8>, Family), Error> {
    let mut head = Vec::new();
    let mut more = |head: &mut Vec<u8>| {
        let mut piece = [0; 128];
        let count = read_some(source, &mut piece)?;
        head.extend_from_slice(&piece[..count]);
        Ok::<_, Error>(count > 0)
    };
    while head.len() < Family::SAMPLE && more(&mut head)? {}
    let family = Family::of(&head)?;
    if family.declaration(&head).is_some() {
        let (close, mut at) = (family.greater_than(), family.mark);
        while head.get(at..at + close.len()) != Some(close) {
            if at + close.len() <= head.len() {
                at += close.len();
                bound.check(at)?;
            } else if !more(&mut head)? {
                break;
            }
        }
    }
    Ok((head, family))
}

fn read_some(source: &mut dyn Read, buffer: &mut [u8]) -> Result<usize, Error> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result.map_err(|error| Error::io("read the input", error)),
        }
    }
}
