//! Standard output, which may lose its reader at any time.

use std::io::{self, Write};

/// Drops what is written once the reader has gone, as after `| head -1`. The command then does
/// the rest of its work, so its exit status means what it always does.
pub struct Output<W>(pub W);

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_unread(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_unread(self.0.flush(), ())
    }
}

fn unless_unread<T>(outcome: io::Result<T>, as_if_written: T) -> io::Result<T> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(as_if_written),
        outcome => outcome,
    }
}
