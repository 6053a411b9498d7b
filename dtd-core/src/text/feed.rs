//! Reads bytes, and turns them into checked text a piece at a time.

use std::fmt;
use std::io::{self, Read};
use std::ops::ControlFlow;

use super::clean::Cleaner;
use super::decode::Decoder;
use super::head::Head;
use super::mend::{Mending, Repairs, for_forbidden};
use super::{Origin, Role};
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

/// Where text goes and, if it is to be mended, the warnings of that.
pub(super) struct Outlet<'a> {
    pub text: &'a mut String,
    pub repairs: Option<&'a mut Repairs>,
}

impl Feed {
    /// Goes on from `head`.
    pub fn new(mut head: Head, origin: &Origin, role: Role, limits: &Limits) -> Self {
        let limit = if role == Role::Document { Limit::InputSize } else { Limit::EntitySize };
        let version = if let Role::Entity(it) = role { it } else { head.declaration.version };
        Self {
            bytes: head.bytes.split_off(head.family.mark),
            held: 0,
            decoder: head.decoder,
            cleaner: Cleaner::new(version).with_one_line_end(origin.has_one_line_end),
            spare: String::new(),
            role,
            total: head.family.mark + head.skipped,
            bound: limit.within(limits),
        }
    }

    /// Another for a later part of the same bytes, if the encoding allows that.
    pub fn fork(&self) -> Option<Self> {
        Some(Self {
            bytes: Vec::new(),
            held: 0,
            decoder: self.decoder.fork()?,
            cleaner: Cleaner::new(self.cleaner.version()),
            spare: String::new(),
            role: self.role,
            total: 0,
            bound: self.bound,
        })
    }

    /// Whether the bytes of `fork` could come next, and within the limit.
    pub fn can_join(&self, fork: &Self) -> bool {
        self.held == 0 && self.total.saturating_add(fork.total) <= self.bound.value()
    }

    pub fn join(&mut self, fork: &Self) {
        self.total += fork.total;
    }

    pub fn is_document(&self) -> bool {
        self.role == Role::Document
    }

    /// Appends the text of the bytes that it began with.
    pub fn decode_head(&mut self, out: Outlet<'_>) -> Flow {
        self.decode(self.bytes.len(), false, out)
    }

    /// Appends the text of one read.
    pub fn read(&mut self, source: &mut dyn Read, out: Outlet<'_>) -> Flow {
        // Small documents should not pay for a large buffer.
        let room = (2 * self.bytes.len()).clamp(FIRST_READ, LARGEST_READ);
        self.bytes.resize(room, 0);
        match read_some(source, &mut self.bytes[self.held..]) {
            Ok(count) => self.decode(count, count == 0, out),
            Err(error) => Flow::Break(Some(error)),
        }
    }

    fn decode(&mut self, count: usize, last: bool, Outlet { text, repairs }: Outlet<'_>) -> Flow {
        let total = self.total.saturating_add(count);
        self.held += count.saturating_sub(total.saturating_sub(self.bound.value()));
        self.total = total;
        let used = match repairs {
            None => self.append(last, text),
            Some(repairs) => {
                let Self { decoder, cleaner, bytes, held, spare, .. } = self;
                let mending = Mending { decoder, cleaner, out: text, repairs };
                Ok(mending.append(&bytes[..*held], last, spare))
            }
        };
        match used.and_then(|used| self.bound.check(total).map(|()| used)) {
            Ok(used) if !last => {
                self.bytes.copy_within(used..self.held, 0);
                self.held -= used;
                Flow::Continue(())
            }
            outcome => Flow::Break(outcome.err()),
        }
    }

    /// Appends text up to the first fault. If there is none, tells how many bytes it used.
    fn append(&mut self, last: bool, text: &mut String) -> Result<usize, Error> {
        let bytes = &self.bytes[..self.held];
        let decoded = self.decoder.decode(bytes, last, &mut self.spare);
        let (error, repair) = match (self.cleaner.append(decoded.text, text), decoded.error) {
            (Ok(()), None) => return Ok(decoded.used),
            (Ok(()), Some(error)) => (error, self.decoder.pass_over(&bytes[decoded.used..]).0),
            (Err(rest), _) => {
                let code = rest.chars().next().map_or(0, u32::from);
                (self.cleaner.forbidden(rest), for_forbidden(code))
            }
        };
        Err(error.with_optional_help(self.is_document().then(|| repair.by("recover"))))
    }
}

pub(super) fn read_some(source: &mut dyn Read, buffer: &mut [u8]) -> Result<usize, Error> {
    loop {
        match source.read(buffer).map_err(io::Error::downcast) {
            Ok(count) => return Ok(count),
            Err(Ok(Passed(error))) => return Err(error),
            Err(Err(cause)) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(Err(cause)) => return Err(Error::io("read the input", cause)),
        }
    }
}

/// For a source of this crate's own: [`read_some`] will give `error` as it is.
pub(super) fn read_error(error: Error) -> io::Error {
    io::Error::other(Passed(error))
}

#[derive(Debug)]
struct Passed(Error);

impl fmt::Display for Passed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Passed {}
