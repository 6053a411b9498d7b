//! Input that may be compressed.

use std::io::{self, BufRead, BufReader, Read};

use dtd_xml::ReadAhead;
use flate2::bufread::GzDecoder;

const MAGIC: [u8; 2] = [0x1F, 0x8B];
const BUFFER: usize = 64 << 10;

pub type Source = Box<dyn Read + Send>;

/// Where gzip is inflated.
#[derive(Clone, Copy)]
pub enum Inflating {
    Inline,
    OnItsOwnThread,
}

impl Inflating {
    /// For a file that may keep this many `threads` busy.
    pub fn with(threads: usize) -> Self {
        if threads > 1 { Self::OnItsOwnThread } else { Self::Inline }
    }
}

/// What `source` holds, inflated if it begins as gzip does.
pub fn inflated(mut source: impl Read + Send + 'static, how: Inflating) -> io::Result<Source> {
    let mut head = Vec::new();
    source.by_ref().take(MAGIC.len() as u64).read_to_end(&mut head)?;
    let (is_gzip, whole) = (head == MAGIC, io::Cursor::new(head).chain(source));
    if !is_gzip {
        return Ok(Box::new(whole));
    }
    let members = Members(Some(GzDecoder::new(BufReader::with_capacity(BUFFER, whole))));
    Ok(match how {
        Inflating::Inline => Box::new(members),
        Inflating::OnItsOwnThread => Box::new(ReadAhead::new(members)),
    })
}

/// Reads each member of a gzip file in turn. Unlike flate2's `MultiGzDecoder`, and like gzip, it
/// takes the zeros with which tar and tape tools fill a file's last block.
struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            let ended = self.0.take().filter(|_| has_more);
            self.0 = ended.map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// Tells whether anything follows them.
fn skip_zeros(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = source.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => source.consume(zeros),
        }
    }
}
