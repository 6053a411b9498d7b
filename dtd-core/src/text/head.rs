//! The first bytes of a file: its byte-order mark, its declaration, and so its encoding.

use std::io::Read;

use super::decode::Decoder;
use super::feed::read_some;
use super::label::is_label;
use super::landmarks::junk_length;
use super::mark::Mark;
use super::sniff::Family;
use super::{Codec, Declaration, Origin, Role};
use crate::error::{Error, Fault, Location, Repair};
use crate::limits::{Bound, Limit, Limits};

/// How far a declaration that is not at the start is looked for.
const LONGEST_JUNK: usize = 64 << 10;

pub(super) struct Head {
    /// All that has been read, less any junk. The declaration is whole.
    pub bytes: Vec<u8>,
    pub family: Family,
    pub declaration: Declaration,
    pub decoder: Decoder,
    pub codec: Codec,
    /// Where the text begins, and how many bytes of junk came before it.
    pub start: Mark,
    pub skipped: usize,
    /// Warnings of what was mended.
    pub repairs: Vec<Error>,
}

impl Head {
    pub fn read(
        source: &mut dyn Read,
        origin: &Origin,
        role: Role,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let locate = |start: Mark, text: &str, Fault { error, offset }| {
            let Mark { line, column, .. } = start.moved_to(offset, text, start);
            error.at(Location::new(origin.file.clone(), (line, column), text, offset))
        };
        let at_start = |error: Error| locate(origin.start, "", error.at_offset(0));
        let mut sample = Sample { source, bytes: Vec::new() };
        sample.fill_to(Family::SAMPLE).map_err(at_start)?;
        let family = Family::of(&sample.bytes).map_err(at_start)?;

        let (mut start, mut skipped, mut repairs) = (origin.start, 0, Vec::new());
        if origin.is_mended && role != Role::Text && family.declaration(&sample.bytes).is_none() {
            let junk = sample.take_junk(family).map_err(at_start)?;
            let error = Error::syntax(format!("found {} bytes before `<?xml`", junk.len()));
            repairs
                .extend((!junk.is_empty()).then(|| at_start(error.with_repair(Repair::Dropped))));
            (start, skipped) = (start.after(&family.narrowed(&junk)), junk.len());
        }

        let text = match role {
            Role::Text => None,
            _ => sample.declaration(family, Limit::PrologSize.within(limits)).map_err(at_start)?,
        };
        let forced = origin.encoding.as_deref().filter(|_| !origin.is_string);
        let is_label = if origin.is_mended || forced.is_some() { |_: &str| true } else { is_label };
        let text = text.unwrap_or_default();
        let declaration = match &*text {
            "" => Declaration::default(),
            _ => {
                Declaration::parse(&text, role, is_label).map_err(|it| locate(start, &text, it))?
            }
        };

        let at_declaration = |error: Error| locate(start, &text, error.at_offset(0));
        let label = declaration.encoding.as_deref().filter(|_| !origin.is_string);
        let guess = Repair::Decoded(family.name().to_owned());
        let (decoder, label) = match forced.ok_or_else(|| family.decoder(label)) {
            Ok(forced) => (family.forced_decoder(forced).map_err(at_declaration)?, Some(forced)),
            Err(Ok(decoder)) => (decoder, label),
            Err(Err(error)) if origin.is_mended => {
                repairs.push(at_declaration(error.with_repair(guess)));
                (family.own_decoder(), None)
            }
            Err(Err(error)) if role == Role::Document => {
                return Err(at_declaration(error.with_help(guess.by("recover"))));
            }
            Err(Err(error)) => return Err(at_declaration(error)),
        };
        let (bytes, codec) = (sample.bytes, family.codec(label));
        Ok(Self { bytes, family, declaration, decoder, codec, start, skipped, repairs })
    }
}

/// The bytes that have been read of a source.
struct Sample<'a> {
    source: &'a mut dyn Read,
    bytes: Vec<u8>,
}

impl Sample<'_> {
    /// False if the source has fewer bytes than `length`.
    fn fill_to(&mut self, length: usize) -> Result<bool, Error> {
        while self.bytes.len() < length {
            let mut piece = [0; 128];
            match read_some(self.source, &mut piece)? {
                0 => return Ok(false),
                count => self.bytes.extend_from_slice(&piece[..count]),
            }
        }
        Ok(true)
    }

    /// Takes out what stands between the byte-order mark and a declaration that comes late.
    fn take_junk(&mut self, family: Family) -> Result<Vec<u8>, Error> {
        self.fill_to(LONGEST_JUNK)?;
        let ahead = &self.bytes[family.mark..self.bytes.len().min(LONGEST_JUNK)];
        let length = junk_length(&family.narrowed(ahead)) * family.width();
        Ok(self.bytes.drain(family.mark..family.mark + length).collect())
    }

    /// Reads on to the end of the declaration, if there is one.
    fn declaration(&mut self, family: Family, bound: Bound) -> Result<Option<String>, Error> {
        if family.declaration(&self.bytes).is_none() {
            return Ok(None);
        }
        let (close, mut at) = (family.greater_than(), family.mark);
        while self.fill_to(at + close.len())? && !self.bytes[at..].starts_with(close) {
            at += close.len();
            bound.check(at)?;
        }
        Ok(family.declaration(&self.bytes))
    }
}
