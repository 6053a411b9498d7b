//! A source that is read on a thread of its own.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};
use std::{fmt, mem, thread};

const BUFFERS: usize = 4;
const BUFFER_SIZE: usize = 256 << 10;

/// Reads from a source on a thread of its own, up to 1 MiB ahead. Around a decompressor, it lets that
/// and the parser work at the same time.
///
/// If the system gives no thread, it reads directly. Once it is dropped, the thread ends after its
/// current read.
///
/// ```
/// use dtd_xml::{ReadAhead, prelude::*};
/// dtd_xml::dtd!(inline = "<!ELEMENT log (entry*)> <!ELEMENT entry (#PCDATA)>");
///
/// let slow_source = std::io::Cursor::new("<log><entry>up</entry></log>");
/// assert_eq!(Log::stream::<Entry>(ReadAhead::new(slow_source)).count(), 1);
/// ```
pub struct ReadAhead(Box<dyn Read + Send>);

impl ReadAhead {
    /// Begins to read `source`.
    pub fn new(source: impl Read + Send + 'static) -> Self {
        let source: Box<dyn Read + Send> = Box::new(source);
        let ((handover, handed), (filled, arrivals)) = (mpsc::channel(), mpsc::channel());
        let (emptied, buffers) = mpsc::channel();
        let serve = move || handed.into_iter().for_each(|source| fill(source, &buffers, &filled));
        if thread::Builder::new().name("dtd-xml".to_owned()).spawn(serve).is_err() {
            return Self(source);
        }
        let _is_running = handover.send(source);
        (1..BUFFERS).for_each(|_| _ = emptied.send(Vec::new()));
        Self(Box::new(Arrivals {
            arrivals,
            emptied,
            buffer: Vec::new(),
            unread: 0..0,
            is_over: false,
        }))
    }
}

/// A buffer, and how much of it a read has filled.
type Filled = (Vec<u8>, io::Result<usize>);

/// Reads until the end or an error, or until no more is wanted.
fn fill(mut source: Box<dyn Read + Send>, buffers: &Receiver<Vec<u8>>, filled: &Sender<Filled>) {
    for mut buffer in buffers {
        buffer.resize(BUFFER_SIZE, 0);
        let outcome = loop {
            match source.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome,
            }
        };
        let is_last = !matches!(outcome, Ok(1..));
        if filled.send((buffer, outcome)).is_err() || is_last {
            return;
        }
    }
}

struct Arrivals {
    arrivals: Receiver<Filled>,
    emptied: Sender<Vec<u8>>,
    buffer: Vec<u8>,
    unread: Range<usize>,
    is_over: bool,
}

impl Read for Arrivals {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() && !self.is_over {
            // A source that has failed or panicked must not seem to have ended.
            let gone = |_| io::Error::other("the source has stopped before its end");
            let (buffer, outcome) = self.arrivals.recv().map_err(gone)?;
            let _may_have_ended = self.emptied.send(mem::replace(&mut self.buffer, buffer));
            self.unread = 0..*outcome.as_ref().unwrap_or(&0);
            self.is_over = outcome? == 0;
        }
        let count = (&self.buffer[self.unread.clone()]).read(out)?;
        self.unread.start += count;
        Ok(count)
    }
}

impl Read for ReadAhead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl fmt::Debug for ReadAhead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReadAhead").finish_non_exhaustive()
    }
}
